//! What the geometry phase leaves for the tiles: triangles, and for each tile the ones that may touch it.
//!
//! Workers bin different batches at once, and yet each tile must see its triangles in drawing order. So no tile has a
//! list that workers share. A batch keeps its own triangles, and notes [`Run`]s of them: neighbours in a mesh mostly fall
//! in the same tile, so one run stands for many. When all batches are done, one stable sort of the runs by tile gives
//! every tile its bin, with no lock taken and no triangle moved.
//!
//! ```text
//! batch   tiles of its triangles     its runs, as tile: triangles
//!   0     7, 7, 7 and 8, 8           7: 0..3    8: 2..4
//!   1     8, 7                       8: 0..1    7: 1..2
//!
//! bin of tile 7: batch 0's 0..3, then batch 1's 1..2
//! bin of tile 8: batch 0's 2..4, then batch 1's 0..1
//! ```

use std::ops::Range;

use super::pass::Pass;
use super::records::{Row, Store};
use super::rect::Rect;
use crate::pipeline::kernel::params::{SUBPIXELS, tile};

/// The side, in quads, of the square that a [`Triangle::coverage`] describes.
pub const SMALL_QUADS: i32 = 4;

/// A triangle that faces the right way and whose bounds hold a sample. For a clear, only `item` and `bounds` count.
#[derive(Clone, Copy, Default)]
pub struct Triangle {
    /// If it is known, the covered pixels of the quads from the corner of the bounds on: [`SMALL_QUADS`] rows of as many
    /// quads, with four bits for each. Otherwise zero.
    pub coverage: u64,
    pub bounds: Rect,
    /// The first row of each vertex's record, from the provoking one on.
    pub records: [u32; 3],
    /// The primitive's id, above one bit that is set for a back face.
    pub flags: u32,
    /// Its draw or clear, among those that wait.
    pub item: u32,
    pub viewport: u8,
    /// The scissor cuts it, so its edges alone do not bound it.
    pub is_cut: bool,
    pub is_clockwise: bool,
    /// It covers all of its bounds, and its corners only serve to interpolate. Such a one is also cut.
    pub is_rectangle: bool,
}

/// The [`Triangle::coverage`] of a rectangle, or zero if it is too large for one.
pub fn coverage_of(bounds: Rect) -> u64 {
    let Rect { min, end } = bounds.relative_to([bounds.min[0] & !1, bounds.min[1] & !1]);
    if end[0].max(end[1]) > 2 * SMALL_QUADS {
        return 0;
    }
    // The bit of a pixel is the sum of a part for x and a part for y, so a product puts the columns in every row.
    const TOP_ROW: u64 = 0x3333;
    const LEFT_COLUMN: u64 = 0x0005_0005_0005_0005;
    let below = |bit: i32| 1u64.unbounded_shl(bit as u32).wrapping_sub(1);
    let (left_of, above) = (|x: i32| below(x / 2 * 4 + x % 2), |y: i32| below(y / 2 * 16 + y % 2 * 2));
    let columns = (left_of(end[0]) ^ left_of(min[0])) & TOP_ROW;
    let rows = (above(end[1]) ^ above(min[1])) & LEFT_COLUMN;
    columns * rows
}

/// The position in a record's screen row, in sub-pixels.
#[inline]
pub fn subpixels(screen: Row) -> [i32; 2] {
    let [x, y, ..] = (bytemuck::cast::<_, wide::f32x4>(screen) * SUBPIXELS as f32).fast_trunc_int().to_array();
    [x, y]
}

/// Consecutive triangles of a batch in one tile.
#[derive(Clone, Copy, Default)]
pub struct Run {
    tile: u32,
    batch: u32,
    first: u32,
    end: u32,
}

/// Primitives of one stream of a draw.
pub struct Captured {
    pub item: u32,
    pub stream: u32,
    /// Of [`Batch::captured_vertices`].
    pub vertices: Range<usize>,
}

/// One batch's results. Its buffers are used again and again.
#[derive(Default)]
pub struct Batch {
    pub records: Store,
    pub captured: Vec<Captured>,
    /// The first row of each one's record.
    pub captured_vertices: Vec<u32>,
    pub triangles: Vec<Triangle>,
    runs: Vec<Run>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.records.used_rows = 0;
        self.captured.clear();
        self.captured_vertices.clear();
        self.triangles.clear();
        self.runs.clear();
    }

    /// Counts each run twice, since sorting copies it.
    pub fn bytes(&self) -> usize {
        self.records.used_rows * size_of::<Row>() + size_of_val(&self.triangles[..]) + 2 * size_of_val(&self.runs[..])
    }
}

/// Sorts triangles into tiles.
pub struct Binner {
    /// By tile, modulo its length: a guess at that tile's latest run. A wrong one only starts a run too many.
    latest_runs: Box<[u32; 1024]>,
}

impl Default for Binner {
    fn default() -> Self {
        Self { latest_runs: Box::new([0; 1024]) }
    }
}

impl Binner {
    /// To the tiles of its bounds, by column and row, that `may_touch` lets through.
    #[inline(always)]
    pub fn add(
        &mut self,
        batch: &mut Batch,
        pass: &Pass,
        triangle: Triangle,
        layer: u32,
        may_touch: impl Fn([u32; 2]) -> bool,
    ) {
        debug_assert!(triangle.bounds.min.iter().all(|&pixel| pixel >= 0), "the scissor keeps to the render area");
        let index = batch.triangles.len() as u32;
        batch.triangles.push(triangle);
        let [left, top] = triangle.bounds.min.map(|pixel| pixel as u32 / tile::SIZE);
        let [right, bottom] = triangle.bounds.end.map(|pixel| (pixel as u32).div_ceil(tile::SIZE));
        for row in top..bottom {
            for column in (left..right).filter(|&column| may_touch([column, row])) {
                let tile = pass.tile_index([column, row], layer);
                let latest = &mut self.latest_runs[tile as usize % self.latest_runs.len()];
                match batch.runs.get_mut(*latest as usize) {
                    Some(run) if run.tile == tile && run.end == index => run.end += 1,
                    _ => {
                        *latest = batch.runs.len() as u32;
                        batch.runs.push(Run { tile, batch: 0, first: index, end: index + 1 });
                    }
                }
            }
        }
    }
}

/// The runs of several batches, by tile and then in drawing order.
#[derive(Default)]
pub struct Bins {
    runs: Vec<Run>,
    /// The tiles that have runs, in order.
    busy_tiles: Vec<u32>,
    /// By tile, where its runs start and end. Zeros except at `busy_tiles`, so that sorting never looks at the others.
    bounds: Vec<[u32; 2]>,
}

impl Bins {
    /// Replaces the bins with those of `batches`, which are in drawing order. It is a counting sort.
    pub fn sort(&mut self, batches: &[Batch], tile_count: usize) {
        self.busy_tiles.drain(..).for_each(|tile| self.bounds[tile as usize] = [0; 2]);
        if self.bounds.len() < tile_count {
            self.bounds = vec![[0; 2]; tile_count];
        }
        for run in batches.iter().flat_map(|batch| &batch.runs) {
            let [_, count] = &mut self.bounds[run.tile as usize];
            if *count == 0 {
                self.busy_tiles.push(run.tile);
            }
            *count += 1;
        }
        self.busy_tiles.sort_unstable();
        let mut total = 0;
        for &tile in &self.busy_tiles {
            let [_, count] = std::mem::replace(&mut self.bounds[tile as usize], [total; 2]);
            total += count;
        }
        self.runs.resize(total as usize, Run::default());
        for (batch, Batch { runs, .. }) in (0..).zip(batches) {
            for run in runs {
                let [_, end] = &mut self.bounds[run.tile as usize];
                self.runs[*end as usize] = Run { batch, ..*run };
                *end += 1;
            }
        }
        debug_assert!(self.runs.is_sorted_by_key(|run| (run.tile, run.batch, run.first)));
    }

    /// Those whose bins are not empty, in order.
    pub fn busy_tiles(&self) -> &[u32] {
        &self.busy_tiles
    }

    fn range(&self, tile: u32) -> Range<usize> {
        let [start, end] = self.bounds[tile as usize];
        start as usize..end as usize
    }

    pub fn has_work(&self, tile: u32) -> bool {
        !self.range(tile).is_empty()
    }

    /// Each run's triangles, with the rows of their batch.
    pub fn runs<'a>(
        &'a self,
        tile: u32,
        batches: &'a [Batch],
    ) -> impl ExactSizeIterator<Item = (&'a [Triangle], &'a [Row])> + Clone {
        self.runs[self.range(tile)].iter().map(|run| {
            let batch = &batches[run.batch as usize];
            (&batch.triangles[run.first as usize..run.end as usize], &batch.records.rows[..])
        })
    }
}
