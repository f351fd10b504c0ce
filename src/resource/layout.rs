//! Where descriptors lie in their sets.

use serde::{Deserialize, Serialize};

use super::{HeapLayout, MAX_DYNAMIC_BUFFERS, MAX_SETS};

pub const DESCRIPTOR_BYTES: u32 = 16;
/// Bounds `maxPerSetDescriptors`, and keeps offsets in a set far below 2³¹.
pub const MAX_SET_DESCRIPTORS: u32 = 1 << 22;

/// The part of a pipeline layout that a stage's code depends on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShaderLayout {
    /// The bindings that the stage may use, by set and binding.
    pub bindings: Vec<ShaderBinding>,
    /// Set if the stage uses descriptor heaps, and then it has no bindings.
    #[serde(default)]
    pub heaps: Option<HeapLayout>,
}

impl ShaderLayout {
    pub fn has_raw_descriptors(&self) -> bool {
        self.heaps.is_some() || self.bindings.iter().any(|binding| binding.is_raw)
    }

    /// Whether it keeps within the device's limits, as one that was read from a file might not.
    pub fn is_possible(&self) -> bool {
        self.bindings.iter().all(|binding| {
            let first_dynamic = if let BindingKind::DynamicBuffers(first) = binding.kind { first } else { 0 };
            (binding.set as usize) < MAX_SETS
                && (first_dynamic as usize) < MAX_DYNAMIC_BUFFERS
                && binding.count.max(binding.offset / DESCRIPTOR_BYTES) <= MAX_SET_DESCRIPTORS
        })
    }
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
    /// Descriptors that the shader does not reach may be stale or of another kind, so it must not follow one ahead of time.
    pub partially_bound: bool,
    /// The set is in the application's memory, and has no first word. Any descriptor in it may be stale.
    #[serde(default)]
    pub is_raw: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BindingKind {
    Descriptors,
    /// Buffers whose offsets start at this index of their set's [`super::Bindings::dynamic_offsets`].
    DynamicBuffers(u32),
    InlineBlock,
}
