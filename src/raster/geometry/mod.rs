//! The geometry phase: one batch from indices to binned triangles.

mod clip;
mod outline;
mod primitives;
mod vertices;

use self::primitives::Primitives;
use self::vertices::Vertices;
use super::bins::{Batch, Binner, Triangle};
use super::pass::Pass;
use super::work::{Item, Segment};

/// One worker's buffers.
#[derive(Default)]
pub struct Geometry {
    vertices: Vertices,
    binner: Binner,
}

impl Geometry {
    pub fn run(&mut self, pass: &Pass, items: &[Item], segments: &[Segment], batch: &mut Batch) {
        batch.clear();
        for segment in segments {
            match &items[segment.item as usize] {
                Item::Draw(item) => {
                    let records = self.vertices.shade(item, segment, batch);
                    if let Some(fragment) = item.fragment() {
                        Primitives::new(pass, item, fragment, segment, records.rows, batch, &mut self.binner)
                            .draw(&records);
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
