//! An attachment's planes in a tile: clearing, loading, resolving and storing them.
#![allow(unsafe_code)]

use ash::vk;

use super::texels::{Quad, locate, quad_row, transfer_texels};
use crate::abi::Isa;
use crate::format::Codec;
use crate::pipeline::kernel::params::tile::{self, PLANE_QUADS};
use crate::raster::PackedTexel;
use crate::raster::pass::Slot;
use crate::raster::rect::Rect;
use crate::resource::Surface;
use crate::simd::{Int, Simd, outlined, with_tier};
use crate::transfer;

/// One attachment in one tile.
pub struct Planes<'a> {
    quads: &'a mut [Quad],
    words: usize,
    samples: usize,
    /// Of the tile, in the image.
    origin: [i32; 2],
    layer: u32,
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

    pub fn load(&mut self, surface: &Surface, rect: Rect) {
        self.transfer::<false>(surface, rect);
    }

    /// A surface with one sample gets sample 0.
    pub fn store(&mut self, surface: &Surface, rect: Rect) {
        self.transfer::<true>(surface, rect);
    }

    /// Leaves the resolved texels as sample 0, unless they are minima or maxima. Returns whether it did.
    pub fn resolve(&mut self, surface: &Surface, mode: vk::ResolveModeFlags) -> bool {
        if mode == vk::ResolveModeFlags::SAMPLE_ZERO
            || surface.format.is_integer() && mode == vk::ResolveModeFlags::AVERAGE
        {
            return true;
        }
        match mode {
            vk::ResolveModeFlags::AVERAGE if surface.format.is_unorm8() && self.samples == 4 => {
                self.average_four_bytes()
            }
            vk::ResolveModeFlags::AVERAGE => {
                let codec = &Codec::new(surface.format);
                with_tier!(Isa::best(), Tier => outlined!(Tier, self.average::<Tier>(codec)));
            }
            _ => return false,
        }
        true
    }

    fn average_four_bytes(&mut self) {
        const EVEN: u32 = 0x00ff_00ff;
        let [first, b, c, d] = self.quads.as_flattened_mut().as_chunks_mut::<{ 4 * PLANE_QUADS }>().0 else {
            unreachable!("bytes take one plane for each sample");
        };
        for (index, texel) in first.iter_mut().enumerate() {
            let samples = [*texel, b[index], c[index], d[index]];
            let average =
                |shift: u32| samples.iter().fold(0x0002_0002, |sum, sample| sum + (sample >> shift & EVEN)) >> 2 & EVEN;
            *texel = average(0) | average(8) << 8;
        }
    }

    #[inline(always)]
    fn average<S: Simd>(&mut self, codec: &Codec) {
        let (bytes, count): (&mut [u8], _) = (bytemuck::cast_slice_mut(self.quads), self.words);
        for start in (0..tile::QUADS * size_of::<Quad>()).step_by(4 * S::LANES) {
            let place = |plane: usize| start + plane * tile::PLANE_BYTES as usize;
            let words = transfer::mean::<S>(
                codec,
                self.samples as u32,
                #[inline(always)]
                |sample| {
                    let mut words = [Int::from(0); 4];
                    for (index, word) in words.iter_mut().enumerate() {
                        *word = Int::load_bytes(&bytes[place(sample as usize * count + index.min(count - 1))..]);
                    }
                    words
                },
            );
            for (index, word) in words.iter().enumerate().take(count) {
                word.store_bytes(&mut bytes[place(index)..]);
            }
        }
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
                1 => transfer_texels::<1, STORE>(planes, rect, row),
                2 => transfer_texels::<2, STORE>(planes, rect, row),
                4 => transfer_texels::<4, STORE>(planes, rect, row),
                8 => transfer_texels::<8, STORE>(planes, rect, row),
                12 => transfer_texels::<12, STORE>(planes, rect, row),
                _ => transfer_texels::<16, STORE>(planes, rect, row),
            }
        }
    }
}
