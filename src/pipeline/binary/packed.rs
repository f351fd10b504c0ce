//! The part of a binary that a second compilation needs.

use std::fmt::{self, Display};
use std::sync::Arc;

use ash::vk::ShaderStageFlags as Stages;

use super::{Binary, EmbeddedSource, Header, decompress};
use crate::abi::Isa;
use crate::codegen::with_default_float_mode;
use crate::lookup::Known;
use crate::pipeline::compile::compile_knowing;
use crate::pipeline::{FragmentState, Key, StageState, stage_name};

/// A copy of the source section, still compressed, since a pipeline may outlive its binaries.
#[derive(Clone)]
pub struct PackedSource {
    header: Header,
    isa: Isa,
    section: Arc<[u8]>,
    /// For a fragment shader that was compiled alone, what it is fused with.
    output: Option<FragmentState>,
}

impl PackedSource {
    /// `None` but for fragment and compute shaders, where nearly all time goes.
    pub(super) fn of(binary: &Binary) -> Option<Self> {
        let header = *binary.header();
        let isa = Isa::ALL.into_iter().find(|isa| isa.name() == header.tier())?;
        let is_worth_it = header.module().is_some() && (Stages::FRAGMENT | Stages::COMPUTE).contains(header.stage());
        is_worth_it.then(|| Self { header, isa, section: binary.sections().source.into(), output: None })
    }

    pub fn with_output(&self, output: &FragmentState) -> Self {
        Self { output: Some(output.clone()), ..self.clone() }
    }

    pub fn variant_key(&self, known: &Known) -> Key {
        Key::derive("Kiln variant key", &(self.header.stage_key, known, &self.output))
    }

    /// A binary without a source, whose stage key is the variant's key. The error is a message.
    pub fn compile_again(&self, known: &Known) -> Result<Binary, String> {
        let compile = || -> Result<_, Box<dyn std::error::Error>> {
            let source = EmbeddedSource::decode(&decompress(&self.section)?)?.into_stage()?;
            let state = self.output.clone().map_or_else(|| source.recipe.state.clone(), StageState::Fragment);
            let stage = compile_knowing(source.shader().as_ref(), &state, self.isa, Some(known))?;
            let code = postcard::to_stdvec(&stage)?;
            Ok(Binary::of_sections_under(Some(self.variant_key(known)), &source.recipe, self.isa, &code, &[]))
        };
        with_default_float_mode(compile).map_err(|error| error.to_string())
    }
}

impl Display for PackedSource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.header.name().fmt(formatter)
    }
}

impl Header {
    /// As messages and profilers give it.
    pub(super) fn name(&self) -> String {
        format!("{} stage {:.16}", stage_name(self.stage()), self.stage_key)
    }
}
