//! A ray tracing pipeline: groups of shaders, which a shader binding table names by their handles.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use spirv::RayFlags;

use super::{Executable, Key, Recipe};
use crate::shader::RayStage;

pub type GroupHandle = [u8; 32];

/// By [`RayStage`].
#[derive(Default)]
pub struct Group(pub [Option<Arc<Executable>>; RayStage::ALL.len()]);

pub struct RayPipeline {
    pub groups: FxHashMap<GroupHandle, Group>,
    /// Added to those of every ray.
    pub flags: RayFlags,
}

/// It depends on the group's stages alone: not on the pipeline or library that has it, the process or the tier. So a
/// table that was filled for one pipeline serves any other with the same shaders, however that was made.
pub fn group_handle(stages: &[Recipe]) -> GroupHandle {
    Key::derive("Kiln group handle", &stages).0
}
