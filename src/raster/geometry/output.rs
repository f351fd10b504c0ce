//! Where the last stage's primitives go: to queries, to transform feedback and to the rasterizer.

use super::mesh::Mesh;
use super::primitives::Primitives;
use super::small::Points;
use super::stipple::Stipple;
use crate::abi::Isa;
use crate::pipeline::kernel::params::{outcode, row};
use crate::raster::Counter;
use crate::raster::bins::{Batch, Binner, Captured};
use crate::raster::pass::Pass;
use crate::raster::work::{DrawItem, Segment};

/// One worker's buffers.
pub struct Rasterizer {
    pub binner: Binner,
    points: Box<Points>,
    isa: Isa,
}

impl Rasterizer {
    pub fn new(isa: Isa) -> Self {
        Self { binner: Binner::default(), points: bytemuck::zeroed_box(), isa }
    }
}

/// For one segment.
pub struct Output<'a> {
    rasterizer: &'a mut Rasterizer,
    pass: &'a Pass,
    pub item: &'a DrawItem,
    segment: &'a Segment,
    pub batch: &'a mut Batch,
    stipple: Stipple,
}

impl<'a> Output<'a> {
    pub fn new(
        rasterizer: &'a mut Rasterizer,
        pass: &'a Pass,
        item: &'a DrawItem,
        segment: &'a Segment,
        batch: &'a mut Batch,
    ) -> Self {
        Self { rasterizer, pass, item, segment, batch, stipple: Stipple::default() }
    }

    /// Those that the fragment shader reads.
    pub fn read_locations(&self) -> u32 {
        self.item.fragment().map_or(0, |fragment| fragment.interface.input_locations)
    }

    /// The mesh's records are in the batch.
    pub fn take(&mut self, mesh: &Mesh<'_>, stream: u32) {
        let item = self.item;
        let is_rasterized = stream == item.setup.state.rasterization_stream || item.tasks.is_some();
        if item.counters.is_some() {
            item.count(Counter::PRIMITIVES_GENERATED.of_stream(stream), mesh.primitive_count());
            if is_rasterized {
                self.count_clipping(mesh);
            }
        }
        if item.feedback.is_some() {
            self.capture(mesh, stream);
        }
        if let Some(fragment) = item.fragment().filter(|_| is_rasterized) {
            let Rasterizer { binner, points, isa } = self.rasterizer;
            let mut primitives = Primitives::new(self.pass, item, fragment, self.segment, mesh, self.batch, binner);
            primitives.stipple = self.stipple;
            primitives.draw(points, *isa);
            self.stipple = primitives.stipple;
        }
    }

    fn count_clipping(&self, mesh: &Mesh<'_>) {
        let outcode = |&corner: &u32| {
            self.batch.records.rows[mesh.records.first_row(corner) as usize + row::HEADER][row::OUTCODE]
        };
        let is_kept = |corners: &&[u32]| corners.iter().map(outcode).fold(outcode::REJECT, |all, code| all & code) == 0;
        self.item.count(Counter::CLIPPING_INVOCATIONS, mesh.primitive_count());
        self.item
            .count(Counter::CLIPPING_PRIMITIVES, mesh.corners.chunks(mesh.corners_of_each).filter(is_kept).count());
    }

    fn capture(&mut self, mesh: &Mesh<'_>, stream: u32) {
        let vertices = &mut self.batch.captured_vertices;
        let start = vertices.len();
        vertices.extend(mesh.corners.iter().map(|&corner| mesh.records.first_row(corner)));
        if mesh.corners_of_each == 3 && self.item.setup.topology.provokes_last {
            vertices[start..].chunks_exact_mut(3).for_each(|triangle| triangle.rotate_left(1));
        }
        self.batch.captured.push(Captured { item: self.segment.item, stream, vertices: start..vertices.len() });
    }
}
