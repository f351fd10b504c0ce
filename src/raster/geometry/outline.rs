//! Points and lines, each as two triangles.

use super::clip::snap;
use super::primitives::{Primitives, Vertex, doubled_area};
use crate::pipeline::kernel::params::row;

/// With the guard band, this keeps corners within the rasterizer's integers.
const MAX_SIZE: f32 = 1024.0;

impl Primitives<'_> {
    /// A copy of a vertex, moved on the screen.
    fn moved(&mut self, vertex: Vertex, by: [f32; 2]) -> Vertex {
        let ([x, y, z, inverse_w], corner) = (self.floats(vertex, row::SCREEN), self.copy(vertex));
        self.set_floats(corner, row::SCREEN, [x + by[0], y + by[1], z, inverse_w]);
        corner
    }

    fn quad(&mut self, [a, b, c, d]: [Vertex; 4], facing: u32) {
        for triangle in [[a, b, c], [c, b, d]] {
            let points = triangle.map(|vertex| self.position(vertex));
            self.bin(triangle, points, doubled_area(points), facing);
        }
    }

    pub fn point(&mut self, centre: Vertex, facing: u32) {
        let size = self.floats(centre, row::HEADER)[row::POINT_SIZE];
        let radius = snap(f64::from(if size > 1.0 { size.min(MAX_SIZE) } else { 1.0 }) / 2.0);
        let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|[s, t]: [f32; 2]| {
            let corner = self.moved(centre, [s, t].map(|along| (2.0 * along - 1.0) * radius));
            self.set_floats(corner, row::CLIP, [s, t, 0.0, 0.0]);
            corner
        });
        self.quad(corners, facing);
    }

    /// A rectangle, or for Bresenham lines a parallelogram as wide as the line along its minor axis.
    pub fn line(&mut self, ends: [Vertex; 2], facing: u32) {
        let [from, to] = ends.map(|vertex| self.position(vertex).map(f64::from));
        let (run, rise) = (to[0] - from[0], to[1] - from[1]);
        let width = self.setup.state.line_width;
        let width = f64::from(if width > 0.0 { width.min(MAX_SIZE) } else { 0.0 });
        let length = (run * run + rise * rise).sqrt();
        let across = if length == 0.0 {
            return;
        } else if self.setup.draws_bresenham_lines() {
            let pixels = f64::from(((width + 0.5) as u32).max(1));
            if run.abs() >= rise.abs() { [0.0, pixels] } else { [pixels, 0.0] }
        } else {
            [-rise, run].map(|step| step / length * width)
        };
        let half = across.map(|step| snap(step / 2.0));
        let corners = [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)]
            .map(|(end, side)| self.moved(ends[end], half.map(|step| step * side)));
        self.quad(corners, facing);
    }
}
