//! Memory, buffers, images, samplers and descriptors, and the routines through which shaders reach images.

pub mod access;
mod bindings;
mod buffer;
mod descriptor;
#[cfg(test)]
pub mod fixture;
mod image;
mod layout;
mod memory;
mod pool;
mod sampler;
mod set_layout;
mod surface;
#[cfg(test)]
mod tests;
mod view;

pub use bindings::{Bindings, MAX_DYNAMIC_BUFFERS, MAX_PUSH_CONSTANT_BYTES, MAX_SETS, Span};
pub use buffer::{Buffer, BufferView, MAX_TEXEL_BUFFER_ELEMENTS};
pub use descriptor::{
    DESCRIPTOR_BYTES, Descriptor, DescriptorSet, Element, SAMPLER_POINTER_OFFSET, VIEW_POINTER_OFFSET,
};
pub use image::{Image, ImageDescription};
pub use layout::{BindingKind, ShaderBinding, ShaderLayout};
pub use memory::{HOST_POINTER_ALIGNMENT, MEMORY_ALIGNMENT, Memory};
pub use pool::DescriptorPool;
pub use sampler::{FILTER_PRECISION_BITS, MAX_ANISOTROPY, MAX_LOD_BIAS, Sampler, SamplerDescription};
pub use set_layout::{BindingDescription, MAX_INLINE_BLOCK_BYTES, MAX_SET_DESCRIPTORS, PipelineLayout, SetLayout};
pub use surface::Surface;
pub use view::{ImageView, ViewDescription, ViewOptions};
