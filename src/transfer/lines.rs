//! The rows of surfaces as slices, and how they are shared out among the workers.
#![allow(unsafe_code)]

use std::ops::Range;
use std::ptr;

use ash::vk;

use super::words::{load_words, store_words};
use crate::format::Codec;
use crate::resource::{Image, Span, Surface};
use crate::simd::{Int, Simd};
use crate::workers::Workers;

/// Enough to be worth waking a worker for.
const TASK_BYTES: usize = 256 << 10;

/// One row of one sample of one layer.
#[derive(Clone, Copy)]
pub struct Line {
    pub y: u32,
    pub layer: u32,
    pub sample: u32,
}

impl Line {
    /// # Safety
    ///
    /// The surface's memory meets the contract of [`Span::new`], as that of an image in a running command does.
    pub unsafe fn span(self, surface: &Surface) -> Span {
        assert!(self.y < surface.height && self.layer < surface.layers && self.sample < surface.samples);
        let address = surface.texel_address(0, self.y, self.layer) + self.sample as usize * surface.sample_pitch;
        // SAFETY: the line lies in the surface.
        unsafe { Span::new(address, surface.width as usize * surface.format.bytes() as usize) }
    }
}

/// As many bytes as the shorter has. They may overlap, as aliased resources can.
pub fn copy_bytes(source: Span, target: Span) {
    let (from, to) =
        (ptr::with_exposed_provenance::<u8>(source.address), ptr::with_exposed_provenance_mut(target.address));
    let _shown = crate::sanitizer::shown();
    // SAFETY: the contract of both spans.
    unsafe { ptr::copy(from, to, source.size.min(target.size)) }
}

/// As many bytes as the shorter has.
#[inline]
pub fn write_bytes(target: Span, bytes: &[u8]) {
    // SAFETY: the span's contract.
    unsafe { ptr::copy(bytes.as_ptr(), ptr::with_exposed_provenance_mut(target.address), bytes.len().min(target.size)) }
}

/// Splits `count` items into tasks. Each costs about as much as copying `cost` bytes.
pub fn for_ranges(workers: &Workers, count: usize, cost: usize, task: &(dyn Fn(Range<usize>) + Sync)) {
    let step = TASK_BYTES.div_ceil(cost.max(1));
    workers.run_in_shares(count.div_ceil(step), |_, index| task(index * step..count.min((index + 1) * step)));
}

/// Visits every line of a surface. A byte of it costs about as much as copying `cost` bytes.
pub fn for_lines(workers: &Workers, surface: &Surface, cost: usize, visit: &(dyn Fn(Line) + Sync)) {
    let (height, samples) = (surface.height as usize, surface.samples as usize);
    let count = if surface.width == 0 { 0 } else { height * samples * surface.layers as usize };
    for_ranges(workers, count, surface.width as usize * surface.format.bytes() as usize * cost, &|lines| {
        for index in lines {
            let (y, plane) = (index % height, index / height);
            visit(Line { y: y as u32, layer: (plane / samples) as u32, sample: (plane % samples) as u32 });
        }
    });
}

/// Each single aspect of a mask.
pub fn aspects(mask: vk::ImageAspectFlags) -> impl Iterator<Item = vk::ImageAspectFlags> {
    use vk::ImageAspectFlags as Aspects;
    let all = [Aspects::COLOR, Aspects::DEPTH, Aspects::STENCIL, Aspects::PLANE_0, Aspects::PLANE_1, Aspects::PLANE_2];
    all.into_iter().filter(move |&aspect| mask.contains(aspect))
}

/// Where a region starts in an image, in blocks and in layers or slices.
pub fn origin(image: &Image, layers: &vk::ImageSubresourceLayers, offset: vk::Offset3D) -> [u32; 3] {
    let [width, height] = image.description.format.block();
    [offset.x as u32 / width, offset.y as u32 / height, layers.base_array_layer.saturating_add(offset.z as u32)]
}

/// A region's size in an image, in blocks and in layers or slices.
pub fn size(image: &Image, layers: &vk::ImageSubresourceLayers, extent: vk::Extent3D) -> [u32; 3] {
    let [width, height] = image.description.format.block();
    let depth = if image.is_volume() { extent.depth } else { layers.layer_count };
    [extent.width.div_ceil(width), extent.height.div_ceil(height), depth]
}

pub fn size_of_surface(surface: &Surface) -> [u32; 3] {
    [surface.width, surface.height, surface.layers]
}

/// The two sides of a copy or resolve between images for each aspect, cut to the same size.
pub fn pairs(source: &Image, target: &Image, region: &vk::ImageCopy) -> impl Iterator<Item = (Surface, Surface)> {
    let (from, to) = (region.src_subresource, region.dst_subresource);
    aspects(from.aspect_mask).zip(aspects(to.aspect_mask)).map(move |(from_aspect, to_aspect)| {
        let start = origin(source, &from, region.src_offset);
        let read = source.surface(from_aspect, from.mip_level).crop(start, size(source, &from, region.extent));
        let start = origin(target, &to, region.dst_offset);
        let written = target.surface(to_aspect, to.mip_level).crop(start, size_of_surface(&read));
        (read.crop([0; 3], size_of_surface(&written)), written)
    })
}

/// A surface that is read or written a vector of texels at a time.
pub struct Texels {
    surface: Surface,
    codec: Codec,
}

impl Texels {
    /// # Safety
    ///
    /// As for [`Line::span`], for as long as the result lives.
    pub unsafe fn new(surface: Surface) -> Self {
        Self { surface, codec: Codec::new(surface.format) }
    }

    #[inline(always)]
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    #[inline(always)]
    pub fn codec(&self) -> &Codec {
        &self.codec
    }

    #[inline(always)]
    pub fn span(&self, line: Line) -> Span {
        // SAFETY: the contract of `new`.
        unsafe { line.span(&self.surface) }
    }

    /// Lanes past the end of the line repeat its last texel.
    #[inline(always)]
    fn offsets<S: Simd>(&self, x: u32) -> Int<S> {
        assert!(x < self.surface.width);
        (Int::lane_index() + x).umin(self.surface.width - 1) * self.codec.bytes
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, line: Line, x: u32) -> [Int<S>; 4] {
        // SAFETY: the texels are in the line.
        unsafe { load_words(self.span(line).address, self.offsets(x), self.codec.bytes) }
    }

    #[inline(always)]
    pub fn store<S: Simd>(&self, line: Line, x: u32, words: &[Int<S>; 4]) {
        let mask = (Int::<S>::lane_index() + x).lt(self.surface.width).bits();
        // SAFETY: the texels are in the line.
        unsafe { store_words(self.span(line).address, self.offsets(x), words, self.codec.bytes, mask) }
    }
}
