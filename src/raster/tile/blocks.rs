//! Coverage a block of four quads at a time, which is a vector.

use std::array::from_fn;

use super::coverage::{Edges, quad_index};
use crate::pipeline::MAX_SAMPLES;
use crate::pipeline::kernel::params::{Block, tile};
use crate::raster::bins::SMALL_QUADS;
use crate::raster::rect::Rect;
use crate::simd::{Int, Simd};

/// In pixels. A block is two high.
pub const BLOCK_WIDTH: i32 = 8;

const QUADS_PER_BLOCK: usize = BLOCK_WIDTH as usize / 2;
pub const BLOCKS: usize = tile::QUADS / QUADS_PER_BLOCK;

/// Covers nothing, and lies in a plane's spare quads.
pub const NO_BLOCK: Block = Block { offset: 16 * tile::QUADS as u32, position: [0.0; 2], coverage: [0; MAX_SAMPLES] };

/// Every block of a tile, with every sample.
pub static WHOLE_TILE: [Block; BLOCKS] = {
    let mut blocks = [Block { offset: 0, position: [0.0; 2], coverage: [u16::MAX; MAX_SAMPLES] }; BLOCKS];
    let mut quad = 0;
    while quad < tile::QUADS as u32 {
        let block = &mut blocks[quad as usize / QUADS_PER_BLOCK];
        block.offset = 16 * quad;
        block.position = [(quad % tile::QUADS_PER_ROW * 2) as f32, (quad / tile::QUADS_PER_ROW * 2) as f32];
        quad += QUADS_PER_BLOCK as u32;
    }
    blocks
};

impl<const SAMPLES: usize> Edges<SAMPLES> {
    /// A function's lowest and highest value over a rectangle of this size at the corner.
    #[inline(always)]
    fn range_over(&self, edge: usize, size: [i32; 2]) -> [i32; 2] {
        let (mut low, mut high) = (i32::MAX, i32::MIN);
        for starts in &self.starts {
            (low, high) = (low.min(starts[edge]), high.max(starts[edge]));
        }
        let [across, down] = [self.steps[0][edge] * (size[0] - 1), self.steps[1][edge] * (size[1] - 1)];
        [low + across.min(0) + down.min(0), high + across.max(0) + down.max(0)]
    }

    /// Whether the triangle covers all of its bounds.
    pub fn covers_bounds(&self) -> bool {
        let size = [self.bounds.end[0] - self.corner[0], self.bounds.end[1] - self.corner[1]];
        (0..3).all(|edge| self.range_over(edge, size)[0] >= 0)
    }

    /// How each function changes from the corner to each lane's pixel.
    #[inline(always)]
    fn changes<S: Simd>(&self, [x, y]: [Int<S>; 2]) -> [Int<S>; 3] {
        let [across, down] = self.steps;
        [x * across[0] + y * down[0], x * across[1] + y * down[1], x * across[2] + y * down[2]]
    }

    /// A bit for each lane and sample of the block that lies this far from the corner. `changes` are those to the pixels
    /// of a block.
    #[inline(always)]
    fn block_coverage<S: Simd>(&self, changes: &[Int<S>; 3], x: i32, y: i32) -> [u16; SAMPLES] {
        let mut beyond = Int::from(0);
        if self.is_cut {
            let (Rect { min, end }, [xs, ys]) = (self.bounds.relative_to(self.corner), pixels_of_block::<S>());
            beyond = (xs + (x - min[0]))
                | (ys + (y - min[1]))
                | (Int::from(end[0] - 1 - x) - xs)
                | (Int::from(end[1] - 1 - y) - ys);
        }
        let mut coverage = [0; SAMPLES];
        for (covered, starts) in coverage.iter_mut().zip(&self.starts) {
            let mut signs = beyond;
            for edge in 0..3 {
                signs = signs | (changes[edge] + (starts[edge] + self.steps[0][edge] * x + self.steps[1][edge] * y));
            }
            *covered = !signs.lt(0).bits() as u16;
        }
        coverage
    }

    /// Calls `visit` with a [`Triangle::coverage`] for sample 0 and its corner, for each 8×8 pixels of the bounds.
    #[inline(always)]
    pub fn for_each_square<S: Simd>(&self, mut visit: impl FnMut(u64, [i32; 2])) {
        let (changes, end) = (self.changes(pixels_of_block::<S>()), self.bounds.relative_to(self.corner).end);
        for y in (0..end[1]).step_by(2 * SMALL_QUADS as usize) {
            for x in (0..end[0]).step_by(BLOCK_WIDTH as usize) {
                let mut coverage = 0;
                for row in 0..SMALL_QUADS {
                    coverage |= u64::from(self.block_coverage(&changes, x, y + 2 * row)[0]) << (16 * row);
                }
                visit(coverage, [self.corner[0] + x, self.corner[1] + y]);
            }
        }
    }

    /// Writes the blocks that hold a sample, and returns how many there are.
    #[inline(always)]
    pub fn find_blocks<S: Simd>(&self, sample_mask: u32, blocks: &mut [Block; BLOCKS]) -> usize {
        let (masks, end) = (sample_bits(sample_mask), self.bounds.relative_to(self.corner).end);
        let (changes, mut count) = (self.changes(pixels_of_block::<S>()), 0);
        for top in (0..end[1]).step_by(16) {
            let [touched, covered] = self.classify_blocks::<S>(top);
            let first = quad_index(self.corner[0], self.corner[1] + top) as usize / QUADS_PER_BLOCK;
            for index in ones(covered) {
                blocks[count % BLOCKS] = Block { coverage: masks, ..WHOLE_TILE[(first + index) % BLOCKS] };
                count += 1;
            }
            for index in ones(touched & !covered) {
                let (block, mut any) = (&mut blocks[count % BLOCKS], 0);
                *block = WHOLE_TILE[(first + index) % BLOCKS];
                let coverage =
                    self.block_coverage(&changes, index as i32 % 8 * BLOCK_WIDTH, top + index as i32 / 8 * 2);
                for sample in 0..SAMPLES {
                    block.coverage[sample] = coverage[sample] & masks[sample];
                    any |= block.coverage[sample];
                }
                count += usize::from(any != 0);
            }
        }
        count
    }

    /// Of eight rows of eight blocks from `top` pixels below the corner on: those that the triangle may touch, and those
    /// that it covers.
    #[inline(always)]
    fn classify_blocks<S: Simd>(&self, top: i32) -> [u64; 2] {
        let Rect { min, end } = self.bounds.relative_to(self.corner);
        let [xs, mut ys] = [(Int::<S>::lane_index() & 7) << BLOCK_WIDTH.ilog2(), (Int::lane_index() >> 3 << 1) + top];
        let (mut changes, mut touched, mut covered) = (self.changes([xs, ys]), 0, 0);
        for shift in [0, 16, 32, 48] {
            // Negative where some of a block is outside, and where all of it is.
            let mut some =
                (xs - min[0]) | (ys - min[1]) | (Int::from(end[0] - BLOCK_WIDTH) - xs) | (Int::from(end[1] - 2) - ys);
            let mut all = (Int::from(end[0] - 1) - xs) | (Int::from(end[1] - 1) - ys);
            for (edge, change) in changes.iter_mut().enumerate() {
                let [low, high] = self.range_over(edge, [BLOCK_WIDTH, 2]);
                (some, all, *change) =
                    (some | (*change + low), all | (*change + high), *change + 4 * self.steps[1][edge]);
            }
            touched |= u64::from(all.gt(-1).bits()) << shift;
            covered |= u64::from(some.gt(-1).bits()) << shift;
            ys = ys + 4;
        }
        [touched, covered]
    }
}

/// Each lane's pixel in a block.
#[inline(always)]
fn pixels_of_block<S: Simd>() -> [Int<S>; 2] {
    let lane = Int::lane_index();
    [lane & 1 | lane >> 2 << 1, lane >> 1 & 1]
}

/// The coverage of a whole block, with only the samples of the mask.
#[inline]
fn sample_bits(sample_mask: u32) -> [u16; MAX_SAMPLES] {
    from_fn(|sample| u16::MAX * (sample_mask >> sample & 1) as u16)
}

/// The positions of the set bits.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
