//! Memory, buffers, images, samplers and descriptors.

#[cfg(unix)]
mod arena;
mod bindings;
mod buffer;
mod conversion;
mod decoded;
mod decoder;
mod descriptor;
mod heap_layout;
mod image;
mod image_blocks;
mod interned;
mod layout;
mod memory;
mod numbering;
mod placement;
mod sampler;
mod set_layout;
mod span;
mod sparse;
mod surface;
#[cfg(test)]
mod tests;
mod texture;
mod view;

pub use bindings::{Bindings, MAX_DYNAMIC_BUFFERS, MAX_PUSH_CONSTANT_BYTES, MAX_SETS};
pub use buffer::{Buffer, BufferView, MAX_TEXEL_BUFFER_ELEMENTS};
pub use conversion::Conversion;
pub use decoded::DecodedCopy;
pub use descriptor::{
    Descriptor, DescriptorSet, Element, FACTS_NUMBER_SHIFT, RawDescriptor, SAMPLER_POINTER_OFFSET, VIEW_POINTER_OFFSET,
};
pub use heap_layout::{
    EMBEDDED_SAMPLERS, HeapLayout, HeapPlace, Location, Mapping, MappingSource, RESOURCE_HEAP, SAMPLER_HEAP,
};
pub use image::{Image, ImageDescription};
pub use image_blocks::Block;
pub use interned::Interned;
pub use layout::{BindingKind, DESCRIPTOR_BYTES, MAX_SET_DESCRIPTORS, ShaderBinding, ShaderLayout};
pub use memory::{Counters, HOST_POINTER_ALIGNMENT, MEMORY_ALIGNMENT, MEMORY_TYPE_COUNT, Memory, requirements};
pub use placement::{Placement, SPARSE_BLOCK_BYTES};
pub use sampler::{
    AddressMode, FILTER_PRECISION_BITS, MAX_ANISOTROPY, MAX_LOD, MAX_LOD_BIAS, Reduction, Sampler, SamplerDescription,
    SamplerFacts, SamplerWords, WHOLE,
};
pub use set_layout::{BindingDescription, MAX_INLINE_BLOCK_BYTES, PipelineLayout, SetLayout};
pub use span::{RawSpan, Span};
pub use sparse::Reservation;
pub use surface::{RawSurface, Surface};
pub use texture::{LevelPlace, Planes, Shape, Source, Storage, Texture, ViewFacts};
pub use view::{ImageView, ViewDescription, ViewOptions};
