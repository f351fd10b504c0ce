//! How a shader's sets and bindings lead into descriptor heaps, in place of a pipeline layout.

use serde::{Deserialize, Serialize};

use super::SamplerWords;

/// The heaps take the places of these sets. The third has the samplers that are part of the shader.
pub const RESOURCE_HEAP: u32 = 0;
pub const SAMPLER_HEAP: u32 = 1;
pub const EMBEDDED_SAMPLERS: u32 = 2;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HeapLayout {
    pub mappings: Vec<Mapping>,
    pub embedded_samplers: Vec<SamplerWords>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mapping {
    pub set: u32,
    pub first_binding: u32,
    pub binding_count: u32,
    /// `VkSpirvResourceTypeFlagsEXT`: the kinds of variable that it applies to.
    pub resources: u32,
    pub source: MappingSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MappingSource {
    Descriptors {
        resource: HeapPlace,
        /// For the second half of a combined image and sampler.
        sampler: HeapPlace,
        /// An index into the layout's, which takes the place of any sampler in the heap.
        embedded_sampler: Option<u32>,
    },
    /// A uniform buffer that lies in the resource heap itself.
    HeapData(HeapPlace),
    /// A uniform buffer that lies here.
    Data(Location),
    /// A buffer or an acceleration structure whose address lies here.
    Address(Location),
}

/// The offset in a heap of element `i` of a mapping is `offset + i × array_stride + index × index_stride`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HeapPlace {
    pub offset: u32,
    pub array_stride: u32,
    /// Where the index is read. Without one it is zero.
    pub index: Option<Location>,
    pub index_stride: u32,
    /// Each element has an index of its own, in the words that follow the first.
    pub has_index_array: bool,
    /// The index is in one word with another, which leaves out this many low bits and high bits.
    pub unused_bits: [u8; 2],
}

/// Offsets are in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Location {
    Pushed(u32),
    /// Past an address that was pushed.
    Indirect {
        address: u32,
        offset: u32,
    },
    /// After the handle of a ray tracing stage's record.
    InRecord(u32),
}
