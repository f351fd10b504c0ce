//! Which vertices of a run make up each primitive.

use ash::vk::PrimitiveTopology as Kind;

use crate::pipeline::DynamicState;
use crate::shader::MAX_PATCH_VERTICES;

#[derive(Clone, Copy, Debug)]
pub struct Topology {
    kind: Kind,
    patch_vertices: u32,
    /// A geometry shader takes the primitives, with their adjacent vertices and in the specification's order.
    is_for_shader: bool,
    pub provokes_last: bool,
}

impl Topology {
    pub fn new(state: &DynamicState, tessellates: bool, has_geometry_shader: bool) -> Self {
        let kind = match state.topology {
            _ if tessellates => Kind::PATCH_LIST,
            Kind::PATCH_LIST => Kind::POINT_LIST,
            kind => kind,
        };
        let patch_vertices = state.patch_control_points.clamp(1, MAX_PATCH_VERTICES);
        Self { kind, patch_vertices, is_for_shader: has_geometry_shader, provokes_last: state.provoking_vertex_last }
    }

    /// That of what a mesh shader emits, if its primitives have this many corners.
    pub fn of_lists(self, corners: usize) -> Self {
        Self { kind: [Kind::POINT_LIST, Kind::LINE_LIST, Kind::TRIANGLE_LIST][corners - 1], ..self }
    }

    /// That of what a geometry shader emits, if its primitives have this many corners.
    pub fn of_strips(self, corners: usize) -> Self {
        let kind = [Kind::POINT_LIST, Kind::LINE_STRIP, Kind::TRIANGLE_STRIP][corners - 1];
        Self { kind, is_for_shader: false, ..self }
    }

    /// The vertices that [`Self::primitive`] gives.
    pub fn corners(self) -> usize {
        match self.kind {
            Kind::LINE_LIST_WITH_ADJACENCY | Kind::LINE_STRIP_WITH_ADJACENCY if !self.is_for_shader => 2,
            Kind::TRIANGLE_LIST_WITH_ADJACENCY | Kind::TRIANGLE_STRIP_WITH_ADJACENCY if !self.is_for_shader => 3,
            _ => self.spacing().0 as usize,
        }
    }

    pub fn joins_lines(self) -> bool {
        matches!(self.kind, Kind::LINE_STRIP | Kind::LINE_STRIP_WITH_ADJACENCY)
    }

    /// The vertices that the first primitive takes, and that each further one adds.
    fn spacing(self) -> (u32, u32) {
        match self.kind {
            Kind::POINT_LIST => (1, 1),
            Kind::LINE_LIST => (2, 2),
            Kind::LINE_STRIP => (2, 1),
            Kind::TRIANGLE_STRIP | Kind::TRIANGLE_FAN => (3, 1),
            Kind::LINE_LIST_WITH_ADJACENCY => (4, 4),
            Kind::LINE_STRIP_WITH_ADJACENCY => (4, 1),
            Kind::TRIANGLE_LIST_WITH_ADJACENCY => (6, 6),
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY => (6, 2),
            Kind::PATCH_LIST => (self.patch_vertices, self.patch_vertices),
            _ => (3, 3),
        }
    }

    pub fn primitive_count(self, vertices: u32) -> u32 {
        let (first, step) = self.spacing();
        vertices.checked_sub(first).map_or(0, |rest| rest / step + 1)
    }

    /// Whether the corners of one primitive after another are just the run's vertices in order.
    pub fn is_plain_list(self) -> bool {
        let (first, step) = self.spacing();
        first == step && first as usize == self.corners() && !self.rotates()
    }

    /// The rasterizer takes a triangle from its provoking vertex on. If this holds, the specification has that last.
    fn rotates(self) -> bool {
        self.provokes_last && !self.is_for_shader && self.corners() == 3 && self.kind != Kind::PATCH_LIST
    }

    /// Positions in a run of `vertices`, of which [`Self::corners`] count. Not for patches, which are a plain list.
    pub fn primitive(self, index: u32, vertices: u32) -> [u32; 6] {
        let (start, odd) = (index * self.spacing().1, index & 1);
        let strip = if self.provokes_last { [odd, 1 - odd, 2] } else { [0, 1 + odd, 2 - odd] };
        let [a, b, c] = match self.kind {
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY if self.is_for_shader => {
                return self.adjacent_in_strip(index, vertices);
            }
            Kind::TRIANGLE_FAN if self.provokes_last => [0, start + 1, start + 2],
            Kind::TRIANGLE_FAN => [start + 1, start + 2, 0],
            Kind::TRIANGLE_STRIP => strip.map(|step| start + step),
            _ if self.is_for_shader => return [0, 1, 2, 3, 4, 5].map(|step| start + step),
            Kind::LINE_LIST_WITH_ADJACENCY | Kind::LINE_STRIP_WITH_ADJACENCY => [start + 1, start + 2, 0],
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY => strip.map(|step| start + 2 * step),
            Kind::TRIANGLE_LIST_WITH_ADJACENCY => [start, start + 2, start + 4],
            _ => [start, start + 1, start + 2],
        };
        if self.rotates() { [c, a, b, 0, 0, 0] } else { [a, b, c, 0, 0, 0] }
    }

    fn adjacent_in_strip(self, index: u32, vertices: u32) -> [u32; 6] {
        let start = 2 * index;
        let before = if index == 0 { 1 } else { start - 2 };
        let after = start + if index + 1 == self.primitive_count(vertices) { 5 } else { 6 };
        match (index & 1, self.provokes_last) {
            (0, _) => [start, before, start + 2, after, start + 4, start + 3],
            (_, false) => [start, start + 3, start + 4, after, start + 2, before],
            (_, true) => [start + 2, before, start, start + 3, start + 4, after],
        }
    }
}
