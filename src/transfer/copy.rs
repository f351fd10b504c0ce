//! Copies between buffers and images.

use ash::vk;

use super::lines::{self, Line, bytes, bytes_mut, copy_bytes, for_lines, for_ranges};
use crate::format::DecodedBlock;
use crate::resource::{Image, Span, Surface};
use crate::workers::Workers;

/// Decoding a byte of a block takes about as long as copying this many.
const DECODE_COST: usize = 64;

/// Copies as many bytes as the shorter span has.
pub fn copy_buffer(workers: &Workers, source: Span, target: Span) {
    for_ranges(workers, source.size.min(target.size), 1, &|range| {
        let part = |span: Span| Span { address: span.address + range.start, size: range.len() };
        copy_bytes(part(source), part(target));
    });
}

pub fn update_buffer(target: Span, bytes: &[u8]) {
    copy_bytes(Span { address: bytes.as_ptr().expose_provenance(), size: bytes.len() }, target);
}

/// `buffer` is the whole buffer: the region has the offset.
pub fn copy_buffer_to_image(workers: &Workers, buffer: Span, image: &Image, region: &vk::BufferImageCopy) {
    let (in_buffer, in_image) = sides(buffer, image, region);
    copy_surface(workers, &in_buffer, &in_image);
    update_decoded(workers, image, &region.image_subresource, region.image_offset, &in_image);
}

pub fn copy_image_to_buffer(workers: &Workers, image: &Image, buffer: Span, region: &vk::BufferImageCopy) {
    let (in_buffer, in_image) = sides(buffer, image, region);
    copy_surface(workers, &in_image, &in_buffer);
}

pub fn copy_image(workers: &Workers, source: &Image, target: &Image, region: &vk::ImageCopy) {
    for (read, written) in lines::pairs(source, target, region) {
        copy_surface(workers, &read, &written);
        update_decoded(workers, target, &region.dst_subresource, region.dst_offset, &written);
    }
}

pub(super) fn copy_surface(workers: &Workers, source: &Surface, target: &Surface) {
    for_lines(workers, target, 1, &|line| copy_bytes(line.span(source), line.span(target)));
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
    let in_buffer = Surface { address, row_pitch, layer_pitch: row_pitch * height as usize, ..in_image };
    let end = in_buffer.texel_address(in_buffer.width, in_buffer.height.max(1) - 1, in_buffer.layers.max(1) - 1);
    assert!(end <= buffer.address + buffer.size, "a copy runs past the end of its buffer");
    (in_buffer, in_image)
}

/// Brings a compressed image's decoded copy up to date with blocks that no copy has written.
pub fn decode_blocks(workers: &Workers, image: &Image, range: &vk::ImageSubresourceRange) {
    let &vk::ImageSubresourceRange { aspect_mask, base_array_layer, layer_count, .. } = range;
    for mip_level in image.levels(range) {
        let whole = image.surface(aspect_mask, mip_level);
        let blocks = if image.is_volume() { whole } else { whole.layer_range(base_array_layer, layer_count) };
        let layers = vk::ImageSubresourceLayers { aspect_mask, mip_level, base_array_layer, layer_count };
        update_decoded(workers, image, &layers, vk::Offset3D::default(), &blocks);
    }
}

/// Brings a compressed image's decoded copy up to date with the blocks just written at `offset`.
fn update_decoded(
    workers: &Workers,
    image: &Image,
    layers: &vk::ImageSubresourceLayers,
    offset: vk::Offset3D,
    blocks: &Surface,
) {
    let Some(decoded) = image.decoded_surface(layers.mip_level) else { return };
    let [first_x, first_y, first_layer] = lines::origin(image, layers, offset);
    let [width, height] = blocks.format.block();
    let block_pitch = (width * decoded.format.bytes()) as usize;
    for_lines(workers, blocks, DECODE_COST, &|line| {
        let origin = [first_x * width, (first_y + line.y) * height, first_layer + line.layer];
        let band = decoded.crop(origin, [blocks.width * width, height, 1]);
        let mut texels = DecodedBlock::default();
        for (index, block) in bytes(line.span(blocks)).chunks_exact(blocks.format.bytes() as usize).enumerate() {
            blocks.format.decode_block(block, &mut texels);
            for (y, row) in (0..band.height).zip(texels.bytes().chunks_exact(block_pitch)) {
                let rest = &mut bytes_mut(Line { y, layer: 0, sample: 0 }.span(&band))[index * block_pitch..];
                let length = rest.len().min(block_pitch);
                rest[..length].copy_from_slice(&row[..length]);
            }
        }
    });
}
