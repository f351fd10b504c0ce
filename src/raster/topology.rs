//! Which vertices of a run make up each primitive.

use ash::vk::PrimitiveTopology as Kind;

#[derive(Clone, Copy, Debug)]
pub struct Topology {
    kind: Kind,
    pub provokes_last: bool,
}

impl Topology {
    pub fn new(kind: Kind, provokes_last: bool) -> Self {
        Self { kind, provokes_last }
    }

    pub fn corners(self) -> usize {
        match self.kind {
            Kind::POINT_LIST => 1,
            Kind::LINE_LIST | Kind::LINE_STRIP | Kind::LINE_LIST_WITH_ADJACENCY | Kind::LINE_STRIP_WITH_ADJACENCY => 2,
            _ => 3,
        }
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
            _ => (3, 3),
        }
    }

    pub fn primitive_count(self, vertices: u32) -> u32 {
        let (first, step) = self.spacing();
        vertices.checked_sub(first).map_or(0, |rest| rest / step + 1)
    }

    /// Whether the corners of one primitive after another are just the run's vertices in order.
    pub fn is_plain_list(self) -> bool {
        matches!(self.kind, Kind::POINT_LIST | Kind::LINE_LIST)
            || self.kind == Kind::TRIANGLE_LIST && !self.provokes_last
    }

    /// Positions in the run, of which [`Self::corners`] count. A triangle starts at its provoking vertex and keeps
    /// its winding. A line keeps its direction.
    pub fn primitive(self, index: u32) -> [u32; 3] {
        let (start, odd) = (index * self.spacing().1, index & 1);
        let strip = if self.provokes_last { [2, odd, 1 - odd] } else { [0, 1 + odd, 2 - odd] };
        let list = if self.provokes_last { [2, 0, 1] } else { [0, 1, 2] };
        match self.kind {
            Kind::POINT_LIST | Kind::LINE_LIST | Kind::LINE_STRIP => [start, start + 1, 0],
            Kind::LINE_LIST_WITH_ADJACENCY | Kind::LINE_STRIP_WITH_ADJACENCY => [start + 1, start + 2, 0],
            Kind::TRIANGLE_FAN if self.provokes_last => [start + 2, 0, start + 1],
            Kind::TRIANGLE_FAN => [start + 1, start + 2, 0],
            Kind::TRIANGLE_STRIP => strip.map(|step| start + step),
            Kind::TRIANGLE_STRIP_WITH_ADJACENCY => strip.map(|step| start + 2 * step),
            Kind::TRIANGLE_LIST_WITH_ADJACENCY => list.map(|step| start + 2 * step),
            _ => list.map(|step| start + step),
        }
    }
}
