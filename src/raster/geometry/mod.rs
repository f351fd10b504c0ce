//! The geometry phase: one batch from indices to binned triangles.

mod clip;
mod outline;
mod primitives;
mod small;
mod vertices;

use self::primitives::Primitives;
use self::small::Points;
use self::vertices::Vertices;
use super::bins::{Batch, Binner, Triangle};
use super::pass::Pass;
use super::work::{Item, Segment};
use crate::abi::Isa;

/// One worker's buffers.
pub struct Geometry {
    vertices: Vertices,
    points: Box<Points>,
    binner: Binner,
    isa: Isa,
}

impl Geometry {
    pub fn new(isa: Isa) -> Self {
        Self { vertices: Vertices::default(), points: bytemuck::zeroed_box(), binner: Binner::default(), isa }
    }

    pub fn run(&mut self, pass: &Pass, items: &[Item], segments: &[Segment], batch: &mut Batch) {
        batch.clear();
        for segment in segments {
            match &items[segment.item as usize] {
                Item::Draw(item) => {
                    let records = self.vertices.shade(item, segment, batch);
                    if let Some(fragment) = item.fragment() {
                        Primitives::new(pass, item, fragment, segment, records.rows, batch, &mut self.binner).draw(
                            &records,
                            &mut self.points,
                            self.isa,
                        );
                    }
                }
                Item::Clear(clear) => {
                    let bounds = pass.area.intersect(clear.rect.into());
                    let layers =
                        if pass.view_mask == 0 { clear.layers.clone() } else { segment.view..segment.view + 1 };
                    for layer in layers.take_while(|&layer| layer < pass.layers && !bounds.is_empty()) {
                        self.binner.add(
                            batch,
                            pass,
                            Triangle { item: segment.item, bounds, ..Triangle::default() },
                            layer,
                        );
                    }
                }
            }
        }
    }
}
