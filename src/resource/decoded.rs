//! The decoded copy of a compressed image, which is filled as lookups reach it.
//!
//! Programs upload far more texels than they draw, so an upload only marks pages of the copy as stale. A lookup checks
//! the state of its page first, and has it decoded unless it is fresh. The states lie in the image's own memory, so
//! images that alias each other share them.
#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering};
use std::{ptr, slice};

use parking_lot::{Mutex, MutexGuard};

use super::Surface;
use crate::format::DecodedBlock;

/// Keep the decoding of a page and its marking as stale apart. Pages share them by address.
static LOCKS: [Mutex<()>; 64] = [const { Mutex::new(()) }; _];

pub struct DecodedCopy {
    /// The blocks of each level, and the texels that they decode to.
    levels: Vec<(Surface, Surface)>,
    /// A byte for each page.
    states: Range<usize>,
}

impl DecodedCopy {
    pub const PAGE_SHIFT: u32 = 17;
    /// Every other state is stale, that of new memory among them.
    pub const FRESH: u8 = 0xa5;

    pub(super) fn new(levels: Vec<(Surface, Surface)>, states: Range<usize>) -> Self {
        Self { levels, states }
    }

    pub(super) fn page_count(bytes: usize) -> usize {
        bytes.div_ceil(1 << Self::PAGE_SHIFT)
    }

    /// Where the first page starts.
    pub fn start(&self) -> usize {
        self.levels[0].1.address
    }

    pub fn states(&self) -> usize {
        self.states.start
    }

    pub fn texels(&self, level: u32) -> Surface {
        self.levels[level as usize].1
    }

    /// # Safety
    ///
    /// The image's memory is alive, and stays so while the result is used.
    unsafe fn lock(&self, page: usize) -> Option<(MutexGuard<'static, ()>, &AtomicU8)> {
        let address = self.states.clone().nth(page)?;
        // SAFETY: the caller's promise, and states are only ever accessed atomically.
        let state = unsafe { AtomicU8::from_ptr(ptr::with_exposed_provenance_mut(address)) };
        Some((LOCKS[address % LOCKS.len()].lock(), state))
    }

    /// To be called after a box of blocks was written, whose third axis is layers or slices.
    ///
    /// # Safety
    ///
    /// The image's memory is alive.
    pub unsafe fn mark_stale(&self, level: u32, origin: [u32; 3], size: [u32; 3]) {
        let (blocks, texels) = self.levels[level as usize];
        let [top, bottom] = [origin[1], origin[1] + size[1]].map(|y| (y * blocks.format.block()[1]).min(texels.height));
        for layer in origin[2]..origin[2] + size[2] {
            let [start, end] = [top, bottom].map(|y| texels.texel_address(0, y, layer) - self.start());
            for page in start >> Self::PAGE_SHIFT..Self::page_count(end) {
                // SAFETY: the caller's promise.
                if let Some((_lock, state)) = unsafe { self.lock(page) } {
                    state.store(0, Ordering::Relaxed);
                }
            }
        }
    }

    /// Decodes every row of blocks that has a texel on the page, unless the page is fresh. So a fresh texel's whole row
    /// is right. Rows on two pages are written twice, with the same bytes.
    ///
    /// # Safety
    ///
    /// The image's memory is alive.
    pub unsafe fn refresh(&self, page: usize) {
        // SAFETY: the caller's promise.
        let Some((_lock, state)) = (unsafe { self.lock(page) }) else { return };
        if state.load(Ordering::Relaxed) == Self::FRESH {
            return;
        }
        let [start, end] = [page, page + 1].map(|page| self.start() + (page << Self::PAGE_SHIFT));
        for (blocks, texels) in &self.levels {
            // Which of `count` stretches, `pitch` bytes apart from `first` on, touch the page.
            let touching = |first: usize, pitch: usize, count: u32| {
                let clamp = |index: usize| index.min(count as usize) as u32;
                clamp(start.saturating_sub(first) / pitch)..clamp(end.saturating_sub(first).div_ceil(pitch))
            };
            let band_pitch = texels.row_pitch * blocks.format.block()[1] as usize;
            for layer in touching(texels.address, texels.layer_pitch, texels.layers) {
                for band in touching(texels.texel_address(0, 0, layer), band_pitch, blocks.height) {
                    // SAFETY: the caller's promise, and the level has this row.
                    unsafe { decode_row(blocks, texels, band, layer) };
                }
            }
        }
        state.store(Self::FRESH, Ordering::Release);
    }
}

/// # Safety
///
/// Both surfaces are alive, and have the layer and the row of blocks.
unsafe fn decode_row(blocks: &Surface, texels: &Surface, band: u32, layer: u32) {
    let (format, mut decoded) = (blocks.format, DecodedBlock::default());
    let ([width, height], texel_bytes) = (format.block(), texels.format.bytes() as usize);
    for column in 0..blocks.width {
        let block = ptr::with_exposed_provenance(blocks.texel_address(column, band, layer));
        // SAFETY: the caller's promise.
        format.decode_block(unsafe { slice::from_raw_parts(block, format.bytes() as usize) }, &mut decoded);
        let target = texels.crop([column * width, band * height, layer], [width, height, 1]);
        for (y, row) in (0..target.height).zip(decoded.bytes().chunks_exact(width as usize * texel_bytes)) {
            let to = ptr::with_exposed_provenance_mut(target.texel_address(0, y, 0));
            // SAFETY: the caller's promise, and the cropping keeps to the level's texels.
            unsafe { ptr::copy_nonoverlapping(row.as_ptr(), to, target.width as usize * texel_bytes) };
        }
    }
}
