//! Moves texels between a tile's planes and the rows of an image.
#![allow(unsafe_code)]

use ash::vk;

use crate::format::Numeric;
use crate::pipeline::kernel::params::tile::{PLANE_QUADS, QUADS_PER_ROW};
use crate::raster::PackedTexel;
use crate::raster::pass::Slot;
use crate::raster::rect::Rect;
use crate::resource::Surface;

pub type Quad = [u32; 4];

/// One attachment in one tile.
pub struct Planes<'a> {
    quads: &'a mut [Quad],
    words: usize,
    samples: usize,
    /// Of the tile, in the image.
    origin: [i32; 2],
    layer: u32,
}

fn row_start(y: i32) -> usize {
    y as usize / 2 * QUADS_PER_ROW as usize
}

/// A pixel's quad in a plane, and its place there.
fn locate(x: i32, y: i32) -> (usize, usize) {
    (row_start(y) + x as usize / 2, ((y & 1) * 2 + (x & 1)) as usize)
}

/// The quads from pixel `y` of the tile down, for a rectangle of whole quads.
fn quad_row(rect: Rect, y: i32) -> std::ops::Range<usize> {
    row_start(y) + rect.min[0] as usize / 2..row_start(y) + rect.end[0] as usize / 2
}

/// Rectangles are within the tile, and lie inside every surface that they are used with.
impl<'a> Planes<'a> {
    pub fn new(tile: &'a mut [Quad], slot: &Slot, origin: [i32; 2], layer: u32) -> Self {
        let (words, samples) = (slot.words, slot.attachment.surface.samples as usize);
        Self {
            quads: &mut tile[slot.first_plane * PLANE_QUADS..][..words * samples * PLANE_QUADS],
            words,
            samples,
            origin,
            layer,
        }
    }

    pub fn fill(&mut self, rect: Rect, texel: PackedTexel) {
        for (plane, &word) in self.quads.chunks_exact_mut(PLANE_QUADS).zip(texel[..self.words].iter().cycle()) {
            if rect.is_whole_quads() {
                (rect.min[1]..rect.end[1]).step_by(2).for_each(|y| plane[quad_row(rect, y)].fill([word; 4]));
                continue;
            }
            for (quad, lane) in
                (rect.min[1]..rect.end[1]).flat_map(|y| (rect.min[0]..rect.end[0]).map(move |x| locate(x, y)))
            {
                plane[quad][lane] = word;
            }
        }
    }

    /// A tile's rows are too short for the CPU to foresee, so without this their cache misses come one by one.
    pub fn prefetch(&self, surface: &Surface, rect: Rect) {
        let [x, top] = [0, 1].map(|axis| (self.origin[axis] + rect.min[axis]) as u32);
        let bytes = rect.size()[0] as usize * surface.format.bytes() as usize;
        for y in top..top + rect.size()[1] as u32 {
            let start = surface.texel_address(x, y, self.layer);
            (start & !63..start + bytes).step_by(64).for_each(crate::simd::prefetch);
        }
    }

    pub fn load(&mut self, surface: &Surface, rect: Rect) {
        self.transfer::<false>(surface, rect);
    }

    /// A surface with one sample gets sample 0.
    pub fn store(&mut self, surface: &Surface, rect: Rect) {
        self.transfer::<true>(surface, rect);
    }

    /// Leaves the resolved texels as sample 0, if that takes no decoding. Returns whether it did.
    pub fn resolve(&mut self, surface: &Surface, mode: vk::ResolveModeFlags) -> bool {
        if mode == vk::ResolveModeFlags::SAMPLE_ZERO
            || surface.format.is_integer() && mode == vk::ResolveModeFlags::AVERAGE
        {
            return true;
        }
        let is_bytes = surface
            .format
            .channels()
            .iter()
            .flatten()
            .all(|channel| channel.numeric == Numeric::Unorm && channel.bits == 8);
        if mode != vk::ResolveModeFlags::AVERAGE || !is_bytes || self.samples != 4 {
            return false;
        }
        const EVEN: u32 = 0x00ff_00ff;
        let [first, b, c, d] = self.quads.as_flattened_mut().as_chunks_mut::<{ 4 * PLANE_QUADS }>().0 else {
            return false;
        };
        for (index, texel) in first.iter_mut().enumerate() {
            let samples = [*texel, b[index], c[index], d[index]];
            let average =
                |shift: u32| samples.iter().fold(0x0002_0002, |sum, sample| sum + (sample >> shift & EVEN)) >> 2 & EVEN;
            *texel = average(0) | average(8) << 8;
        }
        true
    }

    fn transfer<const STORE: bool>(&mut self, surface: &Surface, rect: Rect) {
        if self.layer >= surface.layers {
            return;
        }
        let texel_bytes = surface.format.bytes() as usize;
        let samples = self.quads.chunks_exact_mut(self.words * PLANE_QUADS).take(surface.samples as usize);
        for (sample, planes) in samples.enumerate() {
            let corner = surface.address
                + self.layer as usize * surface.layer_pitch
                + sample * surface.sample_pitch
                + (self.origin[0] + rect.min[0]) as usize * texel_bytes;
            let row = |y: i32| {
                let start = corner + (self.origin[1] + y) as usize * surface.row_pitch;
                // SAFETY: the row lies inside the surface, which the application keeps alive, and in this tile, which
                // no other worker has. Each row is borrowed once.
                unsafe { std::slice::from_raw_parts_mut(start as *mut u8, rect.size()[0] as usize * texel_bytes) }
            };
            match texel_bytes {
                4 if rect.is_whole_quads() && rect.size()[0] % 4 == 0 => (rect.min[1]..rect.end[1])
                    .step_by(2)
                    .for_each(|y| transfer_quads::<STORE>(&mut planes[quad_row(rect, y)], row(y), row(y + 1))),
                1 => transfer_texels::<1, STORE>(planes, rect, row),
                2 => transfer_texels::<2, STORE>(planes, rect, row),
                4 => transfer_texels::<4, STORE>(planes, rect, row),
                8 => transfer_texels::<8, STORE>(planes, rect, row),
                _ => transfer_texels::<16, STORE>(planes, rect, row),
            }
        }
    }
}

/// Two quads at a time, which makes whole vectors of the rows too.
#[inline]
fn transfer_quads<const STORE: bool>(quads: &mut [Quad], upper: &mut [u8], lower: &mut [u8]) {
    let pairs = quads.as_chunks_mut().0.iter_mut();
    for (([left, right], upper), lower) in pairs.zip(upper.as_chunks_mut::<16>().0).zip(lower.as_chunks_mut::<16>().0) {
        let exchange = wide::f64x2::transpose;
        if STORE {
            [*upper, *lower] = bytemuck::cast(exchange(bytemuck::cast([*left, *right])));
        } else {
            [*left, *right] = bytemuck::cast(exchange(bytemuck::cast([*upper, *lower])));
        }
    }
}

fn transfer_texels<'a, const BYTES: usize, const STORE: bool>(
    planes: &mut [Quad],
    rect: Rect,
    row: impl Fn(i32) -> &'a mut [u8],
) {
    for y in rect.min[1]..rect.end[1] {
        for (x, texel) in (rect.min[0]..).zip(row(y).as_chunks_mut::<BYTES>().0) {
            let (quad, lane) = locate(x, y);
            for (plane, bytes) in texel.chunks_mut(4).enumerate() {
                let word = &mut planes[plane * PLANE_QUADS + quad][lane];
                if STORE {
                    bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
                } else {
                    *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
                }
            }
        }
    }
}
