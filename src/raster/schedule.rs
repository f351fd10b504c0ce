//! Decides which tiles to visit, and which load operations are due in each.
//!
//! Loads are lazy: a tile is cleared or loaded when something is first drawn in it. So most visits go to just the tiles
//! that have triangles, and cost nothing for the rest of a large target. Only a clear that somebody can see, or a
//! resolve, takes the whole render area. Sets of attachments are masks with a bit for each slot of the pass.

use super::pass::Pass;
use super::rect::Rect;
use super::{Attachment, Load};

/// Why the tiles are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The draws so far have to finish, or to make room for more.
    Draws,
    /// Shaders may read the attachments next.
    Barrier,
    /// The pass goes on as another that loads every attachment.
    Suspension,
    EndOfPass,
}

pub struct DueTile {
    pub index: u32,
    pub rect: Rect,
    pub layer: u32,
    /// The slots whose load operation this visit carries out.
    pub starting: u32,
}

#[derive(Default)]
pub struct Schedule {
    /// The slots whose load operation is done in all tiles.
    started_everywhere: u32,
    /// The same for each tile. It is zero except at `touched`, so that a new pass need not go through it.
    started: Vec<u32>,
    touched: Vec<u32>,
}

impl Schedule {
    pub fn begin(&mut self, pass: &Pass) {
        self.started_everywhere = 0;
        self.touched.drain(..).for_each(|tile| self.started[tile as usize] = 0);
        if self.started.len() < pass.tile_count() {
            self.started = vec![0; pass.tile_count()];
        }
    }

    /// The tiles to visit now, in order. `busy` lists in order those with work, which uses `used_slots`.
    pub fn take_due(&mut self, pass: &Pass, reason: Reason, busy: &[u32], used_slots: u32) -> Vec<DueTile> {
        // The slots whose memory somebody may look at next.
        let exposed = match reason {
            Reason::Draws => 0,
            Reason::Barrier => pass.slots_where(|attachment| attachment.is_readable),
            Reason::Suspension => u32::MAX,
            Reason::EndOfPass => pass.slots_where(|attachment| attachment.store || attachment.resolve.is_some()),
        };
        let is_cleared = |attachment: &Attachment| matches!(attachment.load, Load::Clear(_));
        let clears = pass.slots_where(is_cleared) & exposed & !self.started_everywhere != 0;
        let resolves = reason == Reason::EndOfPass && pass.slots_where(|attachment| attachment.resolve.is_some()) != 0;

        let visit = |index: u32| {
            let (rect, layer) = pass.tile(index)?;
            let slots = if busy.binary_search(&index).is_ok() { exposed | used_slots } else { exposed };
            let started = &mut self.started[index as usize];
            let starting = slots & !*started & !self.started_everywhere;
            if *started == 0 && starting != 0 {
                self.touched.push(index);
            }
            *started |= starting;
            Some(DueTile { index, rect, layer, starting })
        };
        let due = match clears || resolves {
            true => pass.tiles().filter_map(visit).collect(),
            false => busy.iter().copied().filter_map(visit).collect(),
        };
        self.started_everywhere |= exposed;
        due
    }
}

#[cfg(test)]
mod tests {
    use ash::vk;

    use super::*;
    use crate::format::Format;
    use crate::raster::Targets;
    use crate::resource::{RawSurface, Surface};

    const SIDE: u32 = 16384;
    const ALL_TILES: usize = 256 * 256;
    const CLEAR: Load = Load::Clear([0; 4]);

    fn attachment(load: Load, store: bool) -> Attachment {
        let raw = RawSurface { height: SIDE, ..RawSurface::row(0, Format::known(vk::Format::R32_UINT), SIDE) };
        #[allow(unsafe_code)]
        // SAFETY: a schedule accesses no texel.
        let surface = unsafe { Surface::new(raw) };
        Attachment { surface, load, store, resolve: None, is_readable: false }
    }

    fn pass(attachment: Attachment, area: vk::Rect2D) -> Pass {
        Pass::new(&Targets { area, layers: 1, colors: vec![Some(attachment)], ..Targets::default() })
    }

    fn whole() -> vk::Rect2D {
        vk::Extent2D { width: SIDE, height: SIDE }.into()
    }

    /// How many tiles two barriers and the end of the pass visit, if each follows a draw in the last tile.
    fn visits(attachment: Attachment, area: vk::Rect2D) -> [usize; 3] {
        let (pass, mut schedule) = (pass(attachment, area), Schedule::default());
        schedule.begin(&pass);
        let reasons = [Reason::Barrier, Reason::Barrier, Reason::EndOfPass];
        reasons.map(|reason| schedule.take_due(&pass, reason, &[ALL_TILES as u32 - 1], 1).len())
    }

    #[test]
    fn a_small_draw_on_a_large_target_visits_one_tile() {
        assert_eq!(visits(attachment(Load::Keep, true), whole()), [1; 3]);
        assert_eq!(visits(Attachment { is_readable: true, ..attachment(Load::DontCare, true) }, whole()), [1; 3]);
        assert_eq!(visits(attachment(CLEAR, false), whole()), [1; 3]);
    }

    #[test]
    fn a_clear_or_resolve_that_can_be_seen_takes_the_render_area_once() {
        let cleared = attachment(CLEAR, true);
        assert_eq!(visits(cleared, whole()), [1, 1, ALL_TILES]);
        assert_eq!(visits(Attachment { is_readable: true, ..cleared }, whole()), [ALL_TILES, 1, 1]);
        let resolve = Some((cleared.surface, vk::ResolveModeFlags::AVERAGE));
        assert_eq!(visits(Attachment { resolve, ..attachment(Load::Keep, false) }, whole()), [1, 1, ALL_TILES]);
        let offset = vk::Offset2D { x: SIDE as i32 - 65, y: SIDE as i32 - 8 };
        assert_eq!(visits(cleared, vk::Rect2D { offset, ..whole() }), [1, 1, 2]);
    }

    #[test]
    fn a_tile_is_cleared_once_in_each_pass() {
        let (pass, mut schedule) = (pass(attachment(CLEAR, true), whole()), Schedule::default());
        for _ in 0..2 {
            schedule.begin(&pass);
            let mut starting = |reason| {
                Vec::from_iter(schedule.take_due(&pass, reason, &[1], 1).iter().take(3).map(|tile| tile.starting))
            };
            assert_eq!(
                [Reason::Draws, Reason::Draws, Reason::EndOfPass].map(&mut starting),
                [&[1][..], &[0], &[1, 0, 1]]
            );
        }
    }
}
