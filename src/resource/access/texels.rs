//! Moves the words of texels between memory and lanes.
#![allow(unsafe_code)]

use std::ptr;

use super::Texture;
use crate::format::DecodedBlock;
use crate::simd::{Int, Row, Simd};

/// The words of a texel in each lane. Those past its `bytes` hold anything.
///
/// # Safety
/// Each lane's texel, at its offset from `address`, must lie in device memory.
#[inline(always)]
pub unsafe fn load_words<S: Simd>(address: usize, offsets: Int<S>, bytes: u32) -> [Int<S>; 4] {
    // SAFETY: the caller's promise, and the memory's slack for the rest of the last word or two.
    unsafe {
        match bytes {
            ..=4 => [offsets.gather::<1>(address)[0]; 4],
            5..=8 => {
                let [first, second] = offsets.gather(address);
                [first, second, first, second]
            }
            _ => offsets.gather(address),
        }
    }
}

/// Stores the texels of the lanes in `mask`, the lowest first.
///
/// # Safety
/// Those texels, at their offsets from `address`, must be writable.
#[inline(always)]
pub unsafe fn store_words<S: Simd>(address: usize, offsets: Int<S>, words: &[Int<S>; 4], bytes: u32, mask: u32) {
    let base = ptr::with_exposed_provenance_mut::<u8>(address);
    let mask = mask & ((1 << S::LANES) - 1);
    let first = offsets.to_row()[0];
    if bytes == 4 && mask.count_ones() == S::LANES as u32 && offsets.equals(Int::lane_index() * 4 + first).all() {
        // SAFETY: these are the lanes' texels, side by side.
        return words[0].store_bytes(unsafe { std::slice::from_raw_parts_mut(base.add(first as usize), S::LANES * 4) });
    }
    let (offsets, rows) =
        (offsets.to_row(), [words[0].to_row(), words[1].to_row(), words[2].to_row(), words[3].to_row()]);
    let scatter = match bytes {
        1 => scatter::<1>,
        2 => scatter::<2>,
        3 => scatter::<3>,
        4 => scatter::<4>,
        6 => scatter::<6>,
        8 => scatter::<8>,
        12 => scatter::<12>,
        _ => scatter::<16>,
    };
    // SAFETY: the caller's promise.
    unsafe { scatter(base, &offsets, &rows, mask) }
}

/// # Safety
/// As for [`store_words`].
unsafe fn scatter<const BYTES: usize>(base: *mut u8, offsets: &Row, words: &[Row; 4], mut mask: u32) {
    while mask != 0 {
        let lane = mask.trailing_zeros() as usize % offsets.len();
        let texel = [words[0][lane], words[1][lane], words[2][lane], words[3][lane]];
        // SAFETY: the caller's promise, and no texel is longer than four words.
        unsafe { ptr::copy_nonoverlapping(texel.as_ptr().cast(), base.add(offsets[lane] as usize), BYTES) };
        mask &= mask - 1;
    }
}

/// The offset of a texel that a [`Texture`] has, in every lane. Making one is the only way to read from a texture.
#[derive(Clone, Copy)]
pub struct Offsets<S: Simd>(Int<S>);

/// A level for each lane, which the texture has.
#[derive(Clone, Copy)]
pub struct Level<S: Simd> {
    index: Int<S>,
    /// The last is layers, faces or slices.
    pub size: [Int<S>; 3],
}

impl Texture {
    #[inline(always)]
    pub(super) fn level<S: Simd>(&self, index: Int<S>) -> Level<S> {
        let (index, [width, height, depth]) = (index.umin(self.level_count - 1), &self.levels.size);
        Level { index, size: [index.lookup(width), index.lookup(height), index.lookup(depth)] }
    }

    /// Any coordinate out of range is taken as the last one, and this is what makes every access safe.
    #[inline(always)]
    pub(super) fn offsets<S: Simd>(&self, level: &Level<S>, [x, y, slice]: [Int<S>; 3]) -> Offsets<S> {
        let [width, height, depth] = level.size;
        let slice = slice.umin(depth - 1) * level.index.lookup(&self.levels.slice_pitch);
        let row = y.umin(height - 1) * level.index.lookup(&self.levels.row_pitch);
        Offsets(level.index.lookup(&self.levels.offset) + slice + row + x.umin(width - 1) * self.codec.bytes)
    }

    /// The offsets of each lane's texel and of the one below it, if every lane is at least `margins` texels from the
    /// right and bottom of its level. Without a margin below, the second is the first.
    #[inline(always)]
    pub(super) fn interior<S: Simd>(
        &self,
        level: &Level<S>,
        [x, y]: [Int<S>; 2],
        slice: Option<Int<S>>,
        margins: [u32; 2],
    ) -> Option<[Offsets<S>; 2]> {
        let [width, height, depth] = level.size;
        if !(x.is_below(width - margins[0]) & y.is_below(height - margins[1])).all() {
            return None;
        }
        let pitch = level.index.lookup(&self.levels.row_pitch);
        let mut start = level.index.lookup(&self.levels.offset);
        if let Some(slice) = slice {
            start = start + slice.umin(depth - 1) * level.index.lookup(&self.levels.slice_pitch);
        }
        let top = start + x * self.codec.bytes + y * pitch;
        Some([Offsets(top), Offsets(top + pitch * margins[1])])
    }

    #[inline(always)]
    pub(super) fn of_sample<S: Simd>(&self, offsets: Offsets<S>, sample: Int<S>) -> Offsets<S> {
        Offsets(offsets.0 + sample.umin(self.samples - 1) * self.sample_pitch)
    }

    /// The words of each lane's texel. Those past its size hold anything.
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, offsets: Offsets<S>) -> [Int<S>; 4] {
        if !S::NATIVE && !self.blocks.is_empty() {
            return Int::load_rows(&self.decode_blocks(&offsets.0.to_row()[..S::LANES]));
        }
        // SAFETY: the texture has these texels.
        unsafe { load_words(self.base, offsets.0, self.codec.bytes) }
    }

    /// `N` words from each lane's texel on, which may take in its right neighbour or whatever follows its row. Only
    /// for a texture without `blocks`.
    #[inline(always)]
    pub(super) fn load_run<S: Simd, const N: usize>(&self, offsets: Offsets<S>) -> [Int<S>; N] {
        // SAFETY: the texture has these texels, and four words fit in the slack after the last.
        unsafe { offsets.0.gather(self.base) }
    }

    /// As [`Self::load_run`], for a texel of four words or else for what follows it.
    #[inline(always)]
    pub(super) fn load_long<S: Simd>(&self, offsets: Offsets<S>, following: bool) -> [Int<S>; 4] {
        // SAFETY: the texture has these texels, and eight words fit in the slack after the last.
        unsafe { offsets.0.gather(self.base + 16 * usize::from(following)) }
    }

    /// As [`Self::load_run`], for two rows. Most often all lanes have the same step from one to the other, and the loads
    /// can share their offsets.
    #[inline(always)]
    pub(super) fn load_runs<S: Simd, const N: usize>(&self, top: Offsets<S>, bottom: Offsets<S>) -> [[Int<S>; N]; 2] {
        let steps = bottom.0 - top.0;
        let step = steps.to_row()[0] as i32;
        if steps.equals(step).all() {
            // SAFETY: these are the addresses of `bottom`.
            [self.load_run(top), unsafe { top.0.gather(self.base.wrapping_add_signed(step as isize)) }]
        } else {
            [self.load_run(top), self.load_run(bottom)]
        }
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&self, offsets: Offsets<S>, words: &[Int<S>; 4], mask: u32) {
        // SAFETY: the texture has these texels.
        unsafe { store_words(self.base, offsets.0, words, self.codec.bytes, mask) }
    }

    /// Works back from the offsets that decoded texels would have to their blocks.
    fn decode_blocks(&self, offsets: &[u32]) -> [Row; 4] {
        let mut words = [Row::default(); 4];
        let (mut decoded, mut current) = (DecodedBlock::default(), 0);
        let bytes = self.codec.bytes as usize;
        for (lane, &offset) in offsets.iter().enumerate() {
            let level = self.levels.offset[..self.blocks.len()].partition_point(|&start| start <= offset) - 1;
            let (slice_pitch, row_pitch) = (self.levels.slice_pitch[level], self.levels.row_pitch[level]);
            let offset = offset - self.levels.offset[level];
            let (slice, offset) = (offset / slice_pitch, offset % slice_pitch);
            let (y, x) = (offset / row_pitch, offset % row_pitch / self.codec.bytes);
            let surface = &self.blocks[level];
            let [width, height] = surface.format.block();
            let address = surface.texel_address(x / width, y / height, slice);
            if address != current {
                // SAFETY: the image has this block.
                let block = unsafe {
                    std::slice::from_raw_parts(ptr::with_exposed_provenance(address), surface.format.bytes() as usize)
                };
                surface.format.decode_block(block, &mut decoded);
                current = address;
            }
            let mut texel = [0u32; 4];
            let start = (y % height * width + x % width) as usize * bytes;
            bytemuck::bytes_of_mut(&mut texel)[..bytes].copy_from_slice(&decoded.bytes()[start..start + bytes]);
            words.iter_mut().zip(texel).for_each(|(row, word)| row[lane] = word);
        }
        words
    }
}

impl<S: Simd> Offsets<S> {
    #[inline(always)]
    pub fn get(self) -> Int<S> {
        self.0
    }
}
