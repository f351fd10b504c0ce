//! The source section of a binary, which every later release must be able to read.
//!
//! It is a line of JSON and then the SPIR-V. The shader (SPIR-V, entry point and specialization) is the application's
//! own and keeps its form for good. The layout and the state are in the terms of the release that wrote them, so a
//! pipeline made from another release's binary takes those from its create info, and they are free to change.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::BinaryError;
use crate::pipeline::{Recipe, ShaderModule, ShaderRecipe, StageSource, StageState};
use crate::resource::ShaderLayout;

#[derive(Serialize, Deserialize)]
struct Description<Layout, State> {
    /// Null if the stage has no shader.
    entry_point: Option<String>,
    specialization: Vec<(u32, u64)>,
    layout: Layout,
    state: State,
    subgroup_size: Option<u32>,
}

/// The source that a binary carries.
#[derive(Debug)]
pub struct EmbeddedSource {
    pub shader: Option<EmbeddedShader>,
    pub layout: Value,
    pub state: Value,
    /// `None` if the stage has no shader, or its release had one size for each tier.
    pub subgroup_size: Option<u32>,
}

#[derive(Debug)]
pub struct EmbeddedShader {
    pub module: ShaderModule,
    pub entry_point: String,
    pub specialization: Vec<(u32, u64)>,
}

/// Reads [`EmbeddedSource::layout`], if it is in the terms of this release.
pub fn stored_layout(layout: Value) -> Result<ShaderLayout, BinaryError> {
    let layout: ShaderLayout = serde_json::from_value(layout).map_err(BinaryError::Description)?;
    layout.is_possible().then_some(layout).ok_or(BinaryError::ImpossibleState)
}

pub(super) fn encode(source: &StageSource) -> Vec<u8> {
    let shader = source.recipe.shader.as_ref();
    let description = Description {
        entry_point: shader.map(|shader| shader.entry_point.clone()),
        specialization: shader.map(|shader| shader.specialization.clone()).unwrap_or_default(),
        layout: shader.map(|shader| &shader.layout),
        state: &source.recipe.state,
        subgroup_size: shader.map(|shader| shader.subgroup_size),
    };
    let mut bytes = serde_json::to_vec(&description).expect("plain data serializes");
    bytes.push(b'\n');
    bytes.extend(source.spirv.iter().flat_map(|word| word.to_le_bytes()));
    bytes
}

impl EmbeddedSource {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, BinaryError> {
        let mut parts = bytes.splitn(2, |&byte| byte == b'\n');
        let (description, spirv) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let Description { entry_point, specialization, layout, state, subgroup_size } =
            serde_json::from_slice(description).map_err(BinaryError::Description)?;
        let shader = entry_point.map(|entry_point| {
            let words: Vec<u32> = spirv.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
            EmbeddedShader { module: ShaderModule::new(&words), entry_point, specialization }
        });
        Ok(Self { shader, layout, state, subgroup_size })
    }

    /// The stage as it was compiled. Fails if the layout or the state is in terms that this release has dropped.
    pub fn into_stage(self) -> Result<StageSource, BinaryError> {
        let state: StageState = serde_json::from_value(self.state).map_err(BinaryError::Description)?;
        state.is_possible().then_some(()).ok_or(BinaryError::ImpossibleState)?;
        let Some(EmbeddedShader { module, entry_point, specialization }) = self.shader else {
            return Ok(StageSource::new(Recipe { shader: None, state }, None));
        };
        let layout = stored_layout(self.layout)?;
        let shader =
            ShaderRecipe::new(module.id, entry_point, &specialization, layout).with_subgroup_size(self.subgroup_size);
        Ok(StageSource::new(Recipe { shader: Some(shader), state }, Some(&module)))
    }
}
