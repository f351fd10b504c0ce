//! The front end: SPIR-V, through the legalizer and naga, to lane IR.
//!
//! [`module`] reads the declarations and specializes them. [`flow`] has naga structure each function that can run.
//! [`usage`], [`homes`] and [`ports`] place the variables. [`lower`] then inlines and translates every instruction,
//! with [`number`] for the widths and functions that the IR lacks.

mod error;
mod flow;
mod homes;
mod interface;
mod lower;
mod module;
mod number;
mod ports;
mod ray_context;
mod services;
mod usage;

use std::cell::RefCell;
use std::collections::BTreeSet;

pub use error::Error;
pub use interface::{
    BuiltIn, Capture, Domain, Environment, Info, Inputs, Interpolation, MAX_GEOMETRY_INVOCATIONS,
    MAX_GEOMETRY_VERTICES, MAX_MESH_OUTPUTS, MAX_PATCH_VERTICES, MAX_STREAMS, Modes, Output, Outputs, Patch, Position,
    Primitive, RayStage, Slot, Spacing, Stage, Strips,
};
pub use ray_context::{ATTRIBUTE_WORDS, RayCall, RayContext, Verdict, Verdicts, call_row};
use serde::{Deserialize, Serialize};
pub use services::SERVICES;

use crate::abi::{MAX_LANES, MIN_LANES};
use crate::ir::Builder;
use crate::lookup::{Known, Wanted};
use crate::resource::ShaderLayout;

/// All that decides what a shader does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub stage: Stage,
    /// Without non-semantic instructions.
    pub spirv: std::sync::Arc<[u32]>,
    pub entry_point: String,
    /// Each constant's id and its little-endian bits, by id.
    pub specialization: Vec<(u32, u64)>,
    pub layout: ShaderLayout,
    pub subgroup_size: u32,
}

impl Source {
    /// Whether the shader can tell which invocations run together, so that its vectors must follow its subgroups.
    pub fn observes_subgroups(&self) -> bool {
        use spirv::Capability::{
            CooperativeMatrixKHR, GroupNonUniform, GroupNonUniformQuad, GroupNonUniformRotateKHR, SubgroupBallotKHR,
            SubgroupVoteKHR,
        };
        const DECLARATION: u32 = 2 << 16 | spirv::Op::Capability as u32;
        let declarations = self.spirv.get(module::HEADER_WORDS..).unwrap_or_default().as_chunks().0;
        declarations.iter().take_while(|[first, _]| *first == DECLARATION).any(|&[_, capability]| {
            (GroupNonUniform as u32..=GroupNonUniformQuad as u32).contains(&capability)
                || [
                    SubgroupBallotKHR as u32,
                    SubgroupVoteKHR as u32,
                    GroupNonUniformRotateKHR as u32,
                    CooperativeMatrixKHR as u32,
                ]
                .contains(&capability)
        })
    }
}

/// How many invocations run side by side. It is the same on every tier, so subgroups have the same members on each.
fn lanes_for(source: &Source, workgroup_size: u32) -> u32 {
    let is_of_rays = matches!(source.stage, Stage::Ray(_));
    let wanted = if source.observes_subgroups() && !is_of_rays { source.subgroup_size } else { MAX_LANES as u32 };
    // Only shaders with workgroups can ask for full subgroups. In the other stages, those above 16 have inactive invocations.
    let most = if source.stage.has_workgroups() { workgroup_size.next_power_of_two() } else { MAX_LANES as u32 };
    wanted.min(most).max(MIN_LANES)
}

/// A shader that has been legalized and parsed.
pub struct Program {
    pub info: Info,
    /// What its kernel must have. One that cannot see its subgroups may also run in pairs of such vectors.
    pub lanes: u32,
    subgroup_size: u32,
    layout: ShaderLayout,
    module: module::Module,
    usage: usage::Usage,
    homes: homes::Homes,
    ports: ports::Ports,
    /// In the second compilation: the descriptors whose lookups are inlined.
    known: Option<Known>,
    wanted: RefCell<Wanted>,
}

impl Program {
    /// Takes any words. `known` has the facts of descriptors, in a second compilation.
    pub fn parse(source: &Source, known: Option<Known>) -> Result<Self, Error> {
        // Folding constants rounds.
        let module = crate::codegen::with_default_float_mode(|| module::Module::parse(source))?;
        let module::EntryPoint { workgroup_size, has_quads, early_fragment_tests, post_depth_coverage, modes, .. } =
            module.entry;
        let invocations = match source.stage {
            Stage::TessControl => modes.output_vertices.unwrap_or(MAX_PATCH_VERTICES),
            _ => workgroup_size.into_iter().fold(1, u32::saturating_mul),
        };
        error::Limit::Invocations.check(invocations)?;
        let mut info =
            Info { workgroup_size, has_quads, early_fragment_tests, post_depth_coverage, modes, ..Info::default() };
        let usage = usage::Usage::survey(&module, &mut info)?;
        let (lanes, subgroup_size) = (lanes_for(source, invocations), source.subgroup_size);
        // The lanes of one vector always run in step.
        info.has_barrier &= invocations > lanes;
        let homes = homes::Homes::assign(&module, &usage, lanes.min(subgroup_size), &mut info)?;
        let ports = ports::Ports::connect(&module, &usage, &mut info)?;
        Ok(Self {
            info,
            lanes,
            subgroup_size,
            layout: source.layout.clone(),
            module,
            usage,
            homes,
            ports,
            known,
            wanted: RefCell::default(),
        })
    }

    /// Of the inputs that it declares, in ascending order.
    pub fn input_locations(&self) -> BTreeSet<u32> {
        self.ports.input_locations.clone()
    }

    /// What [`Self::emit`] has asked about since the last call.
    pub fn take_wanted(&self) -> Wanted {
        self.wanted.take()
    }

    /// Builds the shader at the builder's current point. Every lane that enters comes out, discarded ones too.
    pub fn emit<'b>(&self, builder: &'b Builder, environment: &Environment<'_, 'b>) -> Result<Outputs<'b>, Error> {
        lower::lower(self, builder, environment)
    }
}
