//! Fills of buffers and clears of images.
#![allow(unsafe_code)]

use ash::vk;

use super::lines::{aspects, for_lines, for_ranges, write_bytes};
use crate::resource::{Image, Span};
use crate::workers::Workers;

/// A texel repeated over a length that every size of texel divides.
struct Pattern([u8; 1536]);

impl Pattern {
    fn new(texel: &[u8]) -> Self {
        let mut pattern = Self([0; _]);
        pattern.0.chunks_exact_mut(texel.len()).for_each(|chunk| chunk.copy_from_slice(texel));
        pattern
    }

    fn fill(&self, target: Span) {
        (0..target.size).step_by(self.0.len()).for_each(|offset| write_bytes(target.skip(offset), &self.0));
    }
}

/// Fills the whole words of `target`.
pub fn fill_buffer(workers: &Workers, target: Span, word: u32) {
    let pattern = Pattern::new(&word.to_ne_bytes());
    for_ranges(workers, target.size / 4, 4, &|words| {
        pattern.fill(target.skip(words.start * 4).take(words.len() * 4));
    });
}

/// `color` is the bits of a `vk::ClearColorValue`.
pub fn clear_color(workers: &Workers, image: &Image, color: [u32; 4], range: &vk::ImageSubresourceRange) {
    clear(workers, image, vk::ImageAspectFlags::COLOR, color, range);
}

/// Leaves out the aspects that the format lacks.
pub fn clear_depth_stencil(
    workers: &Workers,
    image: &Image,
    value: vk::ClearDepthStencilValue,
    range: &vk::ImageSubresourceRange,
) {
    for aspect in aspects(range.aspect_mask & image.description.format.aspects()) {
        let component = if aspect == vk::ImageAspectFlags::DEPTH { value.depth.to_bits() } else { value.stencil };
        clear(workers, image, aspect, [component, 0, 0, 0], range);
    }
}

fn clear(
    workers: &Workers,
    image: &Image,
    aspect: vk::ImageAspectFlags,
    components: [u32; 4],
    range: &vk::ImageSubresourceRange,
) {
    let format = image.surface(aspect, 0).format;
    let pattern = Pattern::new(&bytemuck::bytes_of(&format.pack(components))[..format.bytes() as usize]);
    for level in image.levels(range) {
        let whole = image.surface(aspect, level);
        let surface =
            if image.is_volume() { whole } else { whole.layer_range(range.base_array_layer, range.layer_count) };
        // SAFETY: the surface is part of the image.
        for_lines(workers, &surface, 1, &|line| pattern.fill(unsafe { line.span(&surface) }));
    }
}
