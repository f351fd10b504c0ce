//! The tile phase: one tile from its load, through its bin in drawing order, to its store.

mod ahead;
mod blocks;
mod coverage;
mod planes;
mod shading;
mod texels;

use std::sync::Arc;

use self::ahead::{looking_ahead, prefetch_texels, warm_up};
use self::planes::Planes;
use self::shading::{Buffers, Shading};
use self::texels::Quad;
use super::Load;
use super::bins::Triangle;
use super::pass::{Pass, slot_of};
use super::records::Row;
use super::rect::Rect;
use super::work::{Item, Work};
use crate::abi::Isa;
use crate::pipeline::Recompiler;
use crate::pipeline::kernel::params::{FragmentParams, tile::PLANE_QUADS};
use crate::transfer;

/// One visit to a tile. A pass with more geometry than the bins hold visits it several times.
pub struct Visit<'a> {
    pub pass: &'a Pass,
    pub work: &'a Work,
    pub rect: Rect,
    pub layer: u32,
    /// The rectangle and the layer of the tile that this worker probably visits next.
    pub next: Option<(Rect, u32)>,
    pub has_work: bool,
    /// A bit for each slot whose load operation is due.
    pub starting: u32,
    pub is_last: bool,
}

/// One worker's tile, on cache lines of its own.
#[repr(align(128))]
pub struct Tile {
    /// Zeroed by the system, so planes that nobody touches cost nothing.
    memory: Vec<Quad>,
    buffers: Buffers,
}

impl Tile {
    pub fn new(isa: Isa, recompiler: Arc<Recompiler>) -> Self {
        Self { memory: vec![], buffers: Buffers::new(isa, recompiler) }
    }

    pub fn visit<'a>(
        &mut self,
        visit: &Visit<'_>,
        runs: impl ExactSizeIterator<Item = (&'a [Triangle], &'a [Row])> + Clone,
    ) {
        let &Visit { pass, rect, layer, .. } = visit;
        let needed = pass.plane_count * PLANE_QUADS + 4;
        if self.memory.len() < needed {
            self.memory = vec![Quad::default(); needed];
        }
        let misalignment = (self.memory.as_ptr() as usize).wrapping_neg() % 64 / size_of::<Quad>();
        let quads = &mut self.memory[misalignment..];
        let in_image = rect.intersect(pass.area);
        let area = in_image.relative_to(rect.min);

        let (used, mut changed) =
            if visit.has_work { (visit.work.used_slots, visit.work.written_slots) } else { (0, 0) };
        let mut loaded = 0;
        for (index, slot) in pass.slots.iter().enumerate() {
            let Some(slot) = slot else { continue };
            let (attachment, mut planes) = (&slot.attachment, Planes::new(quads, slot, rect.min, layer));
            let is_first = visit.starting >> index & 1 != 0;
            let is_read = used >> index & 1 != 0 || visit.is_last && attachment.resolve.is_some();
            let is_stored = attachment.store || !visit.is_last;
            if let Some((target, _)) = attachment.resolve.filter(|_| visit.is_last) {
                prefetch_texels(&target, in_image, layer);
            }
            let texel = match attachment.load {
                Load::Clear(texel) if is_first && (is_read || is_stored) => texel,
                Load::DontCare if is_first && is_read => [0; 4],
                _ if is_read => {
                    planes.load(&attachment.surface, area);
                    loaded |= 1 << index;
                    continue;
                }
                _ => continue,
            };
            if is_stored {
                prefetch_texels(&attachment.surface, in_image, layer);
            }
            planes.fill(area, texel);
            changed |= 1 << index;
        }

        warm_up(visit.work, runs.clone());
        draw(visit, quads, &mut self.buffers, looking_ahead(visit, loaded, runs));

        for (index, slot) in pass.slots.iter().enumerate() {
            let Some(slot) = slot else { continue };
            let (attachment, mut planes) = (&slot.attachment, Planes::new(quads, slot, rect.min, layer));
            let mut is_stale = changed >> index & 1 != 0;
            if is_stale && (attachment.store || !visit.is_last) {
                planes.store(&attachment.surface, area);
                is_stale = false;
            }
            let Some((target, mode)) = attachment.resolve.filter(|_| visit.is_last) else { continue };
            if planes.resolve(&attachment.surface, mode) {
                planes.store(&target, area);
                continue;
            }
            if is_stale {
                planes.store(&attachment.surface, area);
            }
            transfer::resolve(&attachment.surface, &target, in_image.into(), layer, mode);
        }
    }
}

/// Stores what has been drawn in a part of the tile, since input attachments read memory.
#[cold]
fn expose(&Visit { pass, rect, layer, .. }: &Visit<'_>, quads: &mut [Quad], part: Rect) {
    let part = part.intersect(rect).intersect(pass.area).relative_to(rect.min);
    for slot in pass.slots.iter().flatten().filter(|slot| slot.attachment.is_readable && !part.is_empty()) {
        Planes::new(quads, slot, rect.min, layer).store(&slot.attachment.surface, part);
    }
}

fn draw<'a>(
    visit: &Visit<'_>,
    quads: &mut [Quad],
    buffers: &mut Buffers,
    runs: impl Iterator<Item = (&'a [Triangle], &'a [Row])>,
) {
    let &Visit { pass, rect, layer, .. } = visit;
    let mut params = FragmentParams {
        planes: pass.planes(),
        origin: rect.min.map(|pixel| pixel as f32),
        layer: if pass.view_mask == 0 { layer } else { 0 },
        attachment_layer: layer,
        ..FragmentParams::default()
    };
    let mut runs = runs.fuse();
    let (mut triangles, mut rows) = runs.next().unwrap_or_default();
    while let Some(first) = triangles.first() {
        let mut is_alone = false;
        let mut shading = match &visit.work.items[first.item as usize] {
            Item::Draw(item) => {
                is_alone = item.setup.state.orders_attachment_reads();
                if is_alone {
                    expose(visit, quads, first.bounds);
                }
                params.tile = quads.as_mut_ptr() as usize;
                params.view = if pass.view_mask == 0 || item.setup.state.fragment_hides_view { 0 } else { layer };
                Shading::new(buffers, &mut params, item, rect, first.viewport)
            }
            Item::Clear(clear) => {
                if let Some(Some(slot)) = pass.slots.get(slot_of(clear.target)) {
                    Planes::new(quads, slot, rect.min, layer)
                        .fill(first.bounds.intersect(rect).relative_to(rect.min), clear.texel);
                }
                None
            }
        };
        // One draw's quads share vectors even across batches.
        while let Some((next, rest)) =
            triangles.split_first().filter(|(next, _)| (next.item, next.viewport) == (first.item, first.viewport))
        {
            if let Some(shading) = &mut shading {
                shading.draw(next, rows);
            }
            triangles = rest;
            if rest.is_empty() {
                (triangles, rows) = runs.next().unwrap_or_default();
            }
            if is_alone {
                break;
            }
        }
        shading.into_iter().for_each(Shading::finish);
    }
}
