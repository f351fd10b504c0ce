//! A pipeline create info, as owned values.

use std::sync::Arc;

use crate::pipeline::{Binary, ModuleId, Recipe, ShaderModule, ShaderRecipe, StageState, StaticState};
use crate::resource::ShaderLayout;

pub struct PipelineRequest {
    /// In the order in which they run, which is also the order of binaries.
    pub stages: Vec<StageRequest>,
    pub kind: Kind,
    /// If there are any, they take the place of the shader modules.
    pub binaries: Vec<Arc<Binary>>,
    pub may_compile: bool,
    pub is_library: bool,
}

pub enum Kind {
    Compute,
    Graphics(Box<StaticState>),
    Rays(RayRequest),
    /// A shader object.
    Shader,
}

#[derive(Clone)]
pub struct StageRequest {
    pub shader: Option<ShaderRequest>,
    pub state: StageState,
    /// What a library made of this stage, perhaps with other state.
    pub from_library: Option<Arc<Binary>>,
}

#[derive(Clone)]
pub struct ShaderRequest {
    pub code: ShaderCode,
    pub entry_point: String,
    /// As the application gave them.
    pub constants: Vec<(u32, u64)>,
    pub layout: ShaderLayout,
    pub required_subgroup_size: Option<u32>,
}

#[derive(Clone)]
pub enum ShaderCode {
    Module(ShaderModule),
    Identifier(ModuleId),
    InBinary,
}

impl StageRequest {
    /// `None` if the request has no SPIR-V: no shader, only an identifier, or one that lies in a binary.
    pub fn module(&self) -> Option<&ShaderModule> {
        match &self.shader.as_ref()?.code {
            ShaderCode::Module(module) => Some(module),
            ShaderCode::Identifier(_) | ShaderCode::InBinary => None,
        }
    }

    pub fn recipe(&self) -> Recipe {
        self.recipe_with(match self.shader.as_ref().map(|shader| &shader.code) {
            Some(ShaderCode::Module(module)) => module.id,
            Some(ShaderCode::Identifier(id)) => *id,
            Some(ShaderCode::InBinary) | None => {
                self.from_library.as_ref().and_then(|binary| binary.header().module()).unwrap_or(ModuleId::NONE)
            }
        })
    }

    /// The recipe that it would be with this module.
    pub fn recipe_with(&self, module: ModuleId) -> Recipe {
        let shader = self.shader.as_ref().map(
            |ShaderRequest { entry_point, constants, layout, required_subgroup_size, .. }| {
                ShaderRecipe::new(module, entry_point.clone(), constants, layout.clone())
                    .with_subgroup_size(*required_subgroup_size)
            },
        );
        Recipe { shader, state: self.state.clone() }
    }
}

#[derive(Clone)]
pub struct GroupRequest {
    /// Among the pipeline's.
    pub stages: Vec<usize>,
    /// Set if it is being replayed, or comes from a library.
    pub handle: Option<crate::pipeline::GroupHandle>,
}

pub struct RayRequest {
    pub groups: Vec<GroupRequest>,
    pub flags: spirv::RayFlags,
}
