//! Points and lines, as rectangles and pairs of triangles.

use ash::vk::LineRasterizationModeKHR as Mode;

use super::clip::snap;
use super::primitives::{Primitives, Vertex, doubled_area};
use crate::pipeline::kernel::params::{SUBPIXELS, row};

/// With the guard band, this keeps corners within the rasterizer's integers.
const MAX_SIZE: f32 = 1024.0;

impl Primitives<'_> {
    /// A copy of a vertex, moved on the screen.
    fn moved(&mut self, vertex: Vertex, by: [f32; 2]) -> Vertex {
        let ([x, y, z, inverse_w], corner) = (self.floats(vertex, row::SCREEN), self.copy(vertex));
        self.set_floats(corner, row::SCREEN, [x + by[0], y + by[1], z, inverse_w]);
        self.batch.records.rows[corner as usize + row::HEADER][row::SLOPE] = self.slope.to_bits();
        corner
    }

    /// The steeper of a triangle's slopes along x and y.
    pub fn depth_slope(&self, triangle: [Vertex; 3]) -> f32 {
        let [a, b, c] = triangle.map(|vertex| self.floats(vertex, row::SCREEN).map(f64::from));
        let cross = |u: usize, v: usize| ((b[u] - a[u]) * (c[v] - a[v]) - (c[u] - a[u]) * (b[v] - a[v])).abs();
        if cross(0, 1) == 0.0 { 0.0 } else { (cross(0, 2).max(cross(1, 2)) / cross(0, 1)) as f32 }
    }

    fn quad(&mut self, [a, b, c, d]: [Vertex; 4], facing: u32) {
        for triangle in [[a, b, c], [c, b, d]] {
            let points = [self.position(triangle[0]), self.position(triangle[1]), self.position(triangle[2])];
            self.bin(triangle, points, doubled_area(points), facing);
        }
    }

    pub fn point(&mut self, centre: Vertex, facing: u32) {
        let has_one_sample = self.inputs.samples == 1;
        let size = self.floats(centre, row::HEADER)[row::POINT_SIZE];
        let radius = snap(f64::from(if size > 1.0 { size.min(MAX_SIZE) } else { 1.0 }) / 2.0);
        let mut corner = |s: f32, t: f32| {
            let corner = self.moved(centre, [(2.0 * s - 1.0) * radius, (2.0 * t - 1.0) * radius]);
            self.set_floats(corner, row::CLIP, [s, t, 0.0, 0.0]);
            corner
        };
        let [a, b, c] = [corner(0.0, 0.0), corner(1.0, 0.0), corner(0.0, 1.0)];
        if has_one_sample {
            return self.bin_rectangle([a, b, c], facing);
        }
        let d = corner(1.0, 1.0);
        self.quad([a, b, c, d], facing);
    }

    pub fn line(&mut self, ends: [Vertex; 2], facing: u32) {
        let [from, to] = ends.map(|vertex| self.position(vertex).map(f64::from));
        let way = [to[0] - from[0], to[1] - from[1]];
        match self.setup.state.line_stipple_enable {
            _ if way == [0.0; 2] => {}
            true => self.dashes(ends, way, facing),
            false => self.stroke(ends, way, facing),
        }
    }

    fn line_width(&self) -> f64 {
        let width = self.setup.state.line_width;
        f64::from(if width > 0.0 { width.min(MAX_SIZE) } else { 0.0 })
    }

    /// In whole pixels.
    pub fn bresenham_width(&self) -> f64 {
        ((self.line_width() + 0.5) as u32).max(1).into()
    }

    /// A rectangle, or for Bresenham lines a parallelogram as wide as the line along its minor axis.
    pub fn stroke(&mut self, ends: [Vertex; 2], [run, rise]: [f64; 2], facing: u32) {
        let mode = self.setup.state.line_mode;
        // A smooth line fades out over the half pixel around it.
        let margin = if mode == Mode::RECTANGULAR_SMOOTH { 0.5 } else { 0.0 };
        let direction = [run, rise].map(|step| step / (run * run + rise * rise).sqrt());
        let reach = self.line_width() / 2.0 + margin;
        let across = match (mode, self.bresenham_width() / 2.0) {
            (Mode::BRESENHAM, half) if run.abs() >= rise.abs() => [0.0, half],
            (Mode::BRESENHAM, half) => [half, 0.0],
            _ => [-direction[1] * reach, direction[0] * reach],
        };
        let [from, to] = ends.map(|vertex| self.floats(vertex, row::SCREEN).map(f64::from));
        let half_length = ((to[0] - from[0]) * direction[0] + (to[1] - from[1]) * direction[1]) / 2.0 + margin;
        let [across, along] = [[snap(across[0]), snap(across[1])], [0, 1].map(|axis| snap(direction[axis] * margin))];
        let nudges =
            [from, to].map(|[x, y, ..]| if mode == Mode::BRESENHAM { nudge([x, y], [run, rise]) } else { [0.0; 2] });
        let (reach, half_length, mut corners) = (reach as f32, half_length as f32, [0; 4]);
        for (index, corner) in corners.iter_mut().enumerate() {
            let [way, side] = [[-1.0, 1.0][index / 2], [-1.0, 1.0][index % 2]];
            let by = [0, 1].map(|axis| across[axis] * side + along[axis] * way + nudges[index / 2][axis]);
            *corner = self.moved(ends[index / 2], by);
            self.set_floats(*corner, row::CLIP, [reach * side, half_length * way, reach, half_length]);
        }
        self.quad(corners, facing);
    }
}

/// A Bresenham line draws the pixel at whose centre it starts, and not the one at whose centre it ends. The fill rule of
/// triangles gives that going right or down. Going left or up, such an end must move back by a sub-pixel.
fn nudge(end: [f64; 2], way: [f64; 2]) -> [f32; 2] {
    let (major, mut by) = (usize::from(way[1].abs() > way[0].abs()), [0.0; 2]);
    if way[major] < 0.0 && end[major] - end[major].floor() == 0.5 {
        by[major] = 1.0 / SUBPIXELS as f32;
    }
    by
}
