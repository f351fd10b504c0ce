//! Copies between buffers and images.
#![allow(unsafe_code)]

use ash::vk;

use super::lines::{self, Line, copy_bytes, for_lines, for_ranges, write_bytes};
use crate::resource::{Image, RawSurface, Span, Surface};
use crate::workers::Workers;

/// Copies as many bytes as the shorter span has.
pub fn copy_buffer(workers: &Workers, source: Span, target: Span) {
    for_ranges(workers, source.size.min(target.size), 1, &|range| {
        let part = |span: Span| span.skip(range.start).take(range.len());
        copy_bytes(part(source), part(target));
    });
}

pub fn update_buffer(target: Span, bytes: &[u8]) {
    write_bytes(target, bytes);
}

/// `buffer` is the whole buffer: the region has the offset.
pub fn copy_buffer_to_image(workers: &Workers, buffer: Span, image: &Image, region: &vk::BufferImageCopy) {
    let (in_buffer, in_image) = sides(buffer, image, region);
    copy_surface(workers, &in_buffer, &in_image);
    mark_stale(image, &region.image_subresource, region.image_offset, &in_image);
}

/// As [`copy_buffer_to_image`], the other way.
pub fn copy_image_to_buffer(workers: &Workers, image: &Image, buffer: Span, region: &vk::BufferImageCopy) {
    let (in_buffer, in_image) = sides(buffer, image, region);
    copy_surface(workers, &in_image, &in_buffer);
}

/// Copies bits and converts nothing. A compressed target is decoded again when it is next sampled.
pub fn copy_image(workers: &Workers, source: &Image, target: &Image, region: &vk::ImageCopy) {
    for (read, written) in lines::pairs(source, target, region) {
        copy_surface(workers, &read, &written);
        mark_stale(target, &region.dst_subresource, region.dst_offset, &written);
    }
}

/// In every layer of two surfaces that differ only in their samples, of which `source` has one.
pub fn copy_to_each_sample(
    workers: &Workers,
    source: &Surface,
    target: &Surface,
    vk::Rect2D { offset, extent }: vk::Rect2D,
) {
    let [source, target] = [source, target]
        .map(|it| it.crop([offset.x as u32, offset.y as u32, 0], [extent.width, extent.height, u32::MAX]));
    // SAFETY: each surface is part of an image that the running command uses.
    for_lines(workers, &target, 1, &|line| unsafe {
        copy_bytes(Line { sample: 0, ..line }.span(&source), line.span(&target))
    });
}

pub(super) fn copy_surface(workers: &Workers, source: &Surface, target: &Surface) {
    // SAFETY: each surface is part of an image or a span that the transfer was given.
    for_lines(workers, target, 1, &|line| unsafe { copy_bytes(line.span(source), line.span(target)) });
}

/// A region's texels in the buffer and in the image.
fn sides(buffer: Span, image: &Image, region: &vk::BufferImageCopy) -> (Surface, Surface) {
    let (layers, extent) = (&region.image_subresource, region.image_extent);
    let origin = lines::origin(image, layers, region.image_offset);
    let in_image = image.surface(layers.aspect_mask, layers.mip_level).crop(origin, lines::size(image, layers, extent));
    let stored = vk::Extent3D {
        width: region.buffer_row_length.max(extent.width),
        height: region.buffer_image_height.max(extent.height),
        ..extent
    };
    let [width, height, _] = lines::size(image, layers, stored);
    let row_pitch = width as usize * in_image.format.bytes() as usize;
    let address = buffer.address + region.buffer_offset as usize;
    let rows = RawSurface { address, row_pitch, layer_pitch: row_pitch * height as usize, ..*in_image };
    (Surface::within(buffer, rows).expect("a copy runs past the end of its buffer"), in_image)
}

/// Tells a compressed image's decoded copy of the blocks just written at `offset`.
fn mark_stale(image: &Image, layers: &vk::ImageSubresourceLayers, offset: vk::Offset3D, blocks: &Surface) {
    if let Some(copy) = image.decoded_copy() {
        // SAFETY: the application keeps a transfer's target alive.
        unsafe {
            copy.mark_stale(layers.mip_level, lines::origin(image, layers, offset), lines::size_of_surface(blocks))
        };
    }
}
