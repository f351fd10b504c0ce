//! A pass's attachments, and its grid of tiles.

use super::rect::Rect;
use super::{Attachment, Target, Targets};
use crate::pipeline::kernel::params::{Planes, tile};
use crate::pipeline::{AttachmentFormats, MAX_COLOR_ATTACHMENTS, MAX_SAMPLES};

/// Colours come first, then these.
pub const DEPTH_SLOT: usize = MAX_COLOR_ATTACHMENTS;
pub const STENCIL_SLOT: usize = DEPTH_SLOT + 1;
const SLOTS: usize = STENCIL_SLOT + 1;

/// Where kernels write for an attachment that the pass lacks.
const SPARE_PLANES: usize = 4 * MAX_SAMPLES;

pub fn slot_of(target: Target) -> usize {
    match target {
        Target::Color(index) => index as usize,
        Target::Depth => DEPTH_SLOT,
        Target::Stencil => STENCIL_SLOT,
    }
}

/// An attachment and its place in a tile.
#[derive(Clone, Copy)]
pub struct Slot {
    pub attachment: Attachment,
    pub first_plane: usize,
    pub words: usize,
}

#[derive(Default)]
pub struct Pass {
    pub slots: [Option<Slot>; SLOTS],
    pub plane_count: usize,
    pub formats: AttachmentFormats,
    pub area: Rect,
    pub layers: u32,
    pub view_mask: u32,
    /// Tiles across and down, from the framebuffer's corner.
    grid: [u32; 2],
}

impl Pass {
    pub fn new(targets: &Targets) -> Self {
        let layers = if targets.view_mask == 0 { targets.layers } else { targets.view_mask.ilog2() + 1 };
        let mut pass = Self {
            formats: targets.formats(),
            layers,
            view_mask: targets.view_mask,
            area: targets.area.into(),
            ..Self::default()
        };
        let colors = (0..MAX_COLOR_ATTACHMENTS).map(|index| targets.colors.get(index).copied().flatten());
        for (slot, attachment) in pass.slots.iter_mut().zip(colors.chain([targets.depth, targets.stencil])) {
            let Some(attachment) = attachment else { continue };
            let words = attachment.surface.format.bytes().div_ceil(4) as usize;
            *slot = Some(Slot { attachment, first_plane: pass.plane_count, words });
            pass.plane_count += words * attachment.surface.samples as usize;
            for surface in
                [Some(attachment.surface), attachment.resolve.map(|(surface, _)| surface)].into_iter().flatten()
            {
                pass.area =
                    pass.area.intersect(Rect { min: [0, 0], end: [surface.width as i32, surface.height as i32] });
            }
        }
        pass.plane_count += SPARE_PLANES;
        if !pass.area.is_empty() {
            pass.grid = pass.area.end.map(|end| (end as u32).div_ceil(tile::SIZE));
        }
        pass
    }

    /// A bit for each slot whose attachment passes the test.
    pub fn slots_where(&self, test: impl Fn(&Attachment) -> bool) -> u32 {
        let passes = |slot: &Option<Slot>| slot.as_ref().is_some_and(|slot| test(&slot.attachment));
        self.slots.iter().enumerate().map(|(index, slot)| u32::from(passes(slot)) << index).sum()
    }

    pub fn planes(&self) -> Planes {
        let offset = |slot: usize| {
            self.slots[slot].map_or(self.plane_count - SPARE_PLANES, |slot| slot.first_plane) as u32 * tile::PLANE_BYTES
        };
        Planes { colors: std::array::from_fn(offset), depth: offset(DEPTH_SLOT), stencil: offset(STENCIL_SLOT) }
    }

    /// Just view 0 without multiview.
    pub fn views(&self) -> impl Iterator<Item = u32> + use<> {
        let mask = self.view_mask.max(1);
        (0..=mask.ilog2()).filter(move |view| mask >> view & 1 != 0)
    }

    pub fn tile_count(&self) -> usize {
        self.grid[0] as usize * self.grid[1] as usize * self.layers as usize
    }

    pub fn tile_index(&self, [column, row]: [u32; 2], layer: u32) -> u32 {
        (layer * self.grid[1] + row) * self.grid[0] + column
    }

    /// The indices of the tiles that the render area touches, in order.
    pub fn tiles(&self) -> impl Iterator<Item = u32> {
        let [left, top] = self.area.min.map(|pixel| pixel.max(0) as u32 / tile::SIZE);
        let rows = (0..self.layers).flat_map(move |layer| (top..self.grid[1]).map(move |row| (layer, row)));
        rows.flat_map(move |(layer, row)| (left..self.grid[0]).map(move |column| self.tile_index([column, row], layer)))
    }

    /// The tile's pixels and its layer, if the pass draws there.
    pub fn tile(&self, index: u32) -> Option<(Rect, u32)> {
        let (row, column) = (index / self.grid[0], index % self.grid[0]);
        let (rect, layer) = (Rect::of_tile([column, row % self.grid[1]]), row / self.grid[1]);
        let is_drawn = self.view_mask == 0 || self.view_mask >> layer & 1 != 0;
        (is_drawn && !rect.intersect(self.area).is_empty()).then_some((rect, layer))
    }
}
