//! Asks for memory before a tile needs it. A tile's rows and runs are too short for the CPU to foresee, so without this
//! their cache misses come one by one.

use std::ops::Range;

use super::Visit;
use crate::pipeline::kernel::params::{row, tile};
use crate::raster::bins::Triangle;
use crate::raster::records::Row;
use crate::raster::rect::Rect;
use crate::raster::work::{Item, Work};
use crate::resource::Surface;
use crate::simd::prefetch;

/// Past this much of a run, the CPU has seen the pattern.
const RUN_BYTES: usize = 2048;

fn prefetch_bytes(addresses: Range<usize>) {
    (addresses.start & !63..addresses.end).step_by(64).for_each(prefetch);
}

pub fn prefetch_texels(surface: &Surface, rect: Rect, layer: u32) {
    let bytes = rect.size()[0] as usize * surface.format.bytes() as usize;
    for y in rect.min[1]..rect.end[1] {
        let start = surface.texel_address(rect.min[0] as u32, y as u32, layer);
        prefetch_bytes(start..start + bytes);
    }
}

/// The kernel reads them only once the list of quads is full.
#[inline(always)]
pub fn prefetch_records(addresses: [usize; 3]) {
    addresses.into_iter().for_each(|record| prefetch(record + row::SCREEN * row::BYTES));
}

/// Reads the start of each run. Many small draws lie scattered in memory, and here their cache misses overlap.
pub fn warm_up<'a>(work: &Work, runs: impl Iterator<Item = (&'a [Triangle], &'a [Row])>) {
    for (first, rows) in runs.filter_map(|(triangles, rows)| Some((triangles.first()?, rows))) {
        if let Item::Draw(item) = &work.items[first.item as usize] {
            let words = first.records.map(|record| rows[record as usize + row::SCREEN][0]);
            std::hint::black_box((words, item.bindings.sets[0], item.bindings.push_constants[0]));
        }
    }
}

/// The same runs. Taking one asks for the triangles of the next, and for its share of the rows of the next tile, which
/// probably loads the same slots as this one.
pub fn looking_ahead<'a>(
    visit: &Visit<'_>,
    loaded_slots: u32,
    runs: impl ExactSizeIterator<Item = (&'a [Triangle], &'a [Row])> + Clone,
) -> impl Iterator<Item = (&'a [Triangle], &'a [Row])> {
    let rows_per_run = (tile::SIZE as usize).div_ceil(runs.len().max(1)) as i32;
    let (mut next_tile, mut later_runs) = (visit.next.filter(|_| loaded_slots != 0), runs.clone().skip(1));
    runs.inspect(move |_| {
        if let Some((triangles, _)) = later_runs.next() {
            let start = triangles.as_ptr() as usize;
            prefetch_bytes(start..start + size_of_val(triangles).min(RUN_BYTES));
        }
        let Some((rest, layer)) = next_tile.as_mut().filter(|(rest, _)| !rest.is_empty()) else { return };
        let rows = Rect { end: [rest.end[0], rest.end[1].min(rest.min[1] + rows_per_run)], ..*rest };
        rest.min[1] = rows.end[1];
        let loaded = visit.pass.slots.iter().enumerate().filter(|(index, _)| loaded_slots >> index & 1 != 0);
        loaded.flat_map(|(_, slot)| slot).for_each(|slot| prefetch_texels(&slot.attachment.surface, rows, *layer));
    })
}
