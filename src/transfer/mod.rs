//! Copies, fills, blits, clears and resolves. Large ones run on the worker pool.
//!
//! Regions may use `vk::REMAINING_ARRAY_LAYERS` and `vk::REMAINING_MIP_LEVELS`.

use ash::vk;

use crate::abi::Isa;
use crate::resource::{Image, Span, Surface};
use crate::workers::Workers;

/// Copies as many bytes as the shorter span has.
pub fn copy_buffer(workers: &Workers, source: Span, target: Span) {
    todo!()
}

pub fn update_buffer(target: Span, bytes: &[u8]) {
    todo!()
}

/// Fills the whole words of `target`.
pub fn fill_buffer(workers: &Workers, target: Span, word: u32) {
    todo!()
}

/// `buffer` is the whole buffer: the region has the offset.
pub fn copy_buffer_to_image(workers: &Workers, buffer: Span, image: &Image, region: &vk::BufferImageCopy) {
    todo!()
}

pub fn copy_image_to_buffer(workers: &Workers, image: &Image, buffer: Span, region: &vk::BufferImageCopy) {
    todo!()
}

pub fn copy_image(workers: &Workers, source: &Image, target: &Image, region: &vk::ImageCopy) {
    todo!()
}

pub fn blit_image(
    workers: &Workers,
    isa: Isa,
    source: &Image,
    target: &Image,
    region: &vk::ImageBlit,
    filter: vk::Filter,
) {
    todo!()
}

pub fn resolve_image(workers: &Workers, source: &Image, target: &Image, region: &vk::ImageResolve) {
    todo!()
}

/// `color` is the bits of a `vk::ClearColorValue`.
pub fn clear_color(workers: &Workers, image: &Image, color: [u32; 4], range: &vk::ImageSubresourceRange) {
    todo!()
}

pub fn clear_depth_stencil(
    workers: &Workers,
    image: &Image,
    value: vk::ClearDepthStencilValue,
    range: &vk::ImageSubresourceRange,
) {
    todo!()
}

/// Resolves `rect` of one layer to the same place in `target`, on this thread. Integer formats take sample zero when
/// asked for an average.
pub fn resolve(source: &Surface, target: &Surface, rect: vk::Rect2D, layer: u32, mode: vk::ResolveModeFlags) {
    todo!()
}
