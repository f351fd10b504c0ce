//! Where descriptors lie in their sets.

use serde::{Deserialize, Serialize};

/// The part of a pipeline layout that a stage's code depends on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShaderLayout {
    /// The bindings that the stage may use, by set and binding.
    pub bindings: Vec<ShaderBinding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShaderBinding {
    pub set: u32,
    pub binding: u32,
    pub kind: BindingKind,
    /// Of the first descriptor, from the start of the set.
    pub offset: u32,
    /// Descriptors, or the bytes of an inline block.
    pub count: u32,
    /// The set may hold fewer than `count`: its first word says how many.
    pub variable_count: bool,
    /// Descriptors that the shader does not reach may be stale, so it must not follow one ahead of time.
    pub partially_bound: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BindingKind {
    Descriptors,
    /// Buffers whose offsets start at this index of [`super::Bindings::dynamic_offsets`].
    DynamicBuffers(u32),
    InlineBlock,
}
