//! Tessellates a patch, and runs the evaluation kernel on its vertices.
#![allow(unsafe_code)]

use ash::vk;

use super::control::Patch;
use super::invocations::Corners;
use super::mesh::{Ids, Mesh};
use super::tessellator::{Levels, Rules, Tessellator};
use crate::codegen::Line;
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::{PrimitiveParams, row};
use crate::raster::Counter;
use crate::raster::records::Store;
use crate::raster::setup::tessellated_corners;
use crate::shader::{Domain, Spacing};

#[derive(Default)]
pub struct Evaluation {
    tessellator: Tessellator,
    corners: Corners,
    workspace: Vec<Line>,
}

impl Evaluation {
    pub fn run(&mut self, shader: &Executable, patch: &Patch<'_>, read_locations: u32, store: &mut Store) -> Mesh<'_> {
        let Patch { source, record } = patch;
        let (modes, state) = (source.item.setup.tessellation, &source.item.setup.state);
        let is_upper_left = state.domain_origin == vk::TessellationDomainOrigin::UPPER_LEFT;
        let rules = Rules {
            domain: modes.domain.unwrap_or(Domain::Triangles),
            spacing: modes.spacing.unwrap_or(Spacing::Equal),
            makes_points: modes.output_corners == Some(1),
            has_positive_area: modes.is_clockwise.unwrap_or(false) == is_upper_left,
        };
        let [outer, [first, second, ..]] =
            [row::OUTER_LEVELS, row::INNER_LEVELS].map(|row| record[row].map(f32::from_bits));
        let pattern = self.tessellator.run(rules, Levels { outer, inner: [first, second] });
        let records = store.allocate(&shader.interface.records, read_locations, pattern.vertex_count);
        if pattern.vertex_count > 0 {
            source.item.count(Counter::EVALUATION_INVOCATIONS, pattern.vertex_count);
            let (frame, private) = shader.workspace(&mut self.workspace, 1);
            let params = PrimitiveParams {
                count: records.count,
                patches: record.as_ptr() as usize,
                coordinates: pattern.coordinates.each_ref().map(|axis| axis.as_ptr() as usize),
                has_w: (rules.domain == Domain::Triangles).into(),
                records: store.address(records),
                record_bytes: records.bytes_of_each(),
                ..source.params(shader, 0..1, 1, &mut self.corners, private)
            };
            // SAFETY: an evaluation kernel, with padded coordinates and room for as many records. The application
            // keeps what the bindings name alive.
            unsafe { shader.kernel.start(frame, &params) };
        }
        let id = source.mesh.id(0);
        Mesh { records, corners: &pattern.corners, corners_of_each: tessellated_corners(modes), ids: Ids::All(id) }
    }
}
