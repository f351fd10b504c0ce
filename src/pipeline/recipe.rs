//! What a stage is made from.

use std::sync::Arc;

use serde::Serialize;

use super::{BUILD_ID, FORMAT_VERSION, Key, ModuleId, ShaderModule, StageState};
use crate::abi::{DEFAULT_SUBGROUP_SIZE, Isa, subgroup_size};
use crate::resource::ShaderLayout;
use crate::shader;

impl Key {
    /// Equal wherever machine code can be shared. No device feature changes code, so none is part of it.
    pub fn global(isa: Isa) -> Self {
        Self::derive("Kiln global key", &(FORMAT_VERSION, *BUILD_ID, isa.name()))
    }
}

/// All that decides a stage's code, with its module named by an identifier.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Recipe {
    /// Only a fragment stage can be without one.
    pub shader: Option<ShaderRecipe>,
    pub state: StageState,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ShaderRecipe {
    pub module: ModuleId,
    pub entry_point: String,
    /// Each constant's id and its little-endian bits, by id.
    pub specialization: Vec<(u32, u64)>,
    pub layout: ShaderLayout,
    pub subgroup_size: u32,
}

/// A recipe with the SPIR-V that it names: enough to compile.
#[derive(Clone, Debug)]
pub struct StageSource {
    pub recipe: Recipe,
    /// Empty if the stage has no shader.
    pub spirv: Arc<[u32]>,
}

impl ShaderRecipe {
    /// Takes constants in any order, and leaves out those that the module lacks.
    pub fn new(module: ModuleId, entry_point: String, constants: &[(u32, u64)], layout: ShaderLayout) -> Self {
        let mut specialization: Vec<_> = constants.iter().copied().filter(|&(id, _)| module.may_declare(id)).collect();
        specialization.sort_unstable();
        Self { module, entry_point, specialization, layout, subgroup_size: DEFAULT_SUBGROUP_SIZE }
    }

    pub fn with_subgroup_size(self, required: Option<u32>) -> Self {
        Self { subgroup_size: subgroup_size(required), ..self }
    }
}

impl Recipe {
    /// The stage key, under which caches hold the stage.
    pub fn key(&self, global_key: Key) -> Key {
        Key::derive("Kiln stage key", &(global_key, self))
    }
}

impl StageSource {
    pub fn new(recipe: Recipe, module: Option<&ShaderModule>) -> Self {
        Self { recipe, spirv: module.map(|module| module.spirv.clone()).unwrap_or_default() }
    }

    /// The input of the front end.
    pub fn shader(&self) -> Option<shader::Source> {
        let ShaderRecipe { entry_point, specialization, layout, subgroup_size, .. } = self.recipe.shader.clone()?;
        let stage = self.recipe.state.stage();
        Some(shader::Source { stage, spirv: self.spirv.clone(), entry_point, specialization, layout, subgroup_size })
    }
}
