//! The geometry phase: one batch from indices to binned triangles.

mod clip;
mod control;
mod evaluation;
mod invocations;
mod mesh;
mod meshlets;
mod outline;
mod output;
mod primitives;
mod small;
mod stipple;
mod strips;
mod tessellator;
mod vertices;

use self::control::Control;
use self::evaluation::Evaluation;
use self::invocations::Source;
use self::meshlets::Meshlets;
use self::output::{Output, Rasterizer};
use self::strips::Strips;
pub use self::tessellator::MAX_LEVEL as MAX_TESSELLATION_LEVEL;
use self::vertices::Vertices;
use super::Clear;
use super::bins::{Batch, Triangle};
use super::pass::Pass;
use super::records::Store;
use super::setup::BATCH_PRIMITIVES;
use super::work::{Item, Segment};
use crate::abi::Isa;

/// One worker's buffers, on cache lines of their own.
#[repr(align(128))]
pub struct Geometry {
    vertices: Vertices,
    /// Made when first needed.
    later_stages: Option<Box<LaterStages>>,
    meshlets: Meshlets,
    rasterizer: Rasterizer,
}

#[derive(Default)]
struct LaterStages {
    control: Control,
    evaluation: Evaluation,
    strips: Strips,
    /// The records of the vertex and evaluation stages, if another stage follows them.
    shaded: Store,
    evaluated: Store,
}

impl Geometry {
    pub fn new(isa: Isa) -> Self {
        Self {
            vertices: Vertices::default(),
            later_stages: None,
            meshlets: Meshlets::default(),
            rasterizer: Rasterizer::new(isa),
        }
    }

    pub fn run(&mut self, pass: &Pass, items: &[Item], segments: &[Segment], batch: &mut Batch) {
        batch.clear();
        for segment in segments {
            let item = match &items[segment.item as usize] {
                Item::Draw(item) => item,
                Item::Clear(clear) => {
                    self.bin_clear(pass, clear, segment, batch);
                    continue;
                }
            };
            let mut output = Output::new(&mut self.rasterizer, pass, item, segment, batch);
            if let Some(tasks) = &item.tasks {
                self.meshlets.run(tasks, segment, &mut output);
                continue;
            }
            for first in segment.primitives.clone().step_by(BATCH_PRIMITIVES as usize) {
                let primitives = first..segment.primitives.end.min(first.saturating_add(BATCH_PRIMITIVES));
                let part = Segment { primitives, ..segment.clone() };
                if item.setup.has_later_stages {
                    self.later_stages.get_or_insert_default().run(&mut self.vertices, &part, &mut output);
                } else {
                    let mesh = self.vertices.shade(item, &part, output.read_locations(), &mut output.batch.records);
                    output.take(&mesh, 0);
                }
            }
        }
    }

    fn bin_clear(&mut self, pass: &Pass, clear: &Clear, segment: &Segment, batch: &mut Batch) {
        let bounds = pass.area.intersect(clear.rect.into());
        let layers = if pass.view_mask == 0 { clear.layers.clone() } else { segment.view..segment.view + 1 };
        for layer in layers.take_while(|&layer| layer < pass.layers && !bounds.is_empty()) {
            let clear = Triangle { item: segment.item, bounds, ..Triangle::default() };
            self.rasterizer.binner.add(batch, pass, clear, layer, |_| true);
        }
    }
}

impl LaterStages {
    fn run(&mut self, vertices: &mut Vertices, segment: &Segment, output: &mut Output<'_>) {
        let (item, view) = (output.item, output.item.view_index(segment));
        let program = &*item.program;
        let Some(second) = program.tessellation.as_ref().map(|[control, _]| control).or(program.geometry.as_ref())
        else {
            return;
        };
        self.shaded.used_rows = 0;
        let mesh = vertices.shade(item, segment, second.interface.input_locations, &mut self.shaded);
        let source = Source { item, view, store: &self.shaded, mesh, layout: &program.vertex.interface.records };
        let Some([control, evaluation]) = &program.tessellation else {
            return self.strips.run(second, &source, output);
        };
        self.control.run(control, &source, |patch| match &program.geometry {
            None => {
                let mesh = self.evaluation.run(evaluation, patch, output.read_locations(), &mut output.batch.records);
                output.take(&mesh, 0);
            }
            Some(geometry) => {
                self.evaluated.used_rows = 0;
                let mesh =
                    self.evaluation.run(evaluation, patch, geometry.interface.input_locations, &mut self.evaluated);
                let source = Source { store: &self.evaluated, mesh, layout: &evaluation.interface.records, ..source };
                self.strips.run(geometry, &source, output);
            }
        });
    }
}
