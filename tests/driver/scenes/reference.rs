//! The specification's rules, written down as plainly as possible.

use ash::vk;

use super::canvas::{HEIGHT, Vertex, WIDTH, at};

/// For each corner, twice the area that a point spans with the opposite edge, and whether that is a top or left edge.
fn edges(triangle: &[Vertex], x: f32, y: f32) -> [(f64, bool); 3] {
    let corners = [0, 1, 2].map(|i| triangle[i].pixel());
    let cross = |a: [f64; 2], b: [f64; 2], p: [f64; 2]| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
    let clockwise = cross(corners[0], corners[1], corners[2]) > 0.0;
    [(1, 2), (2, 0), (0, 1)].map(|(from, to)| {
        let (a, b) = if clockwise { (corners[from], corners[to]) } else { (corners[to], corners[from]) };
        (cross(a, b, [x.into(), y.into()]), b[1] < a[1] || (b[1] == a[1] && b[0] > a[0]))
    })
}

/// Whether a triangle covers a point, by the top-left rule. Exact for corners on the sub-pixel grid.
pub fn covers(triangle: &[Vertex], x: f32, y: f32) -> bool {
    edges(triangle, x, y).iter().all(|&(area, owned)| area > 0.0 || (area == 0.0 && owned))
}

/// The barycentric coordinates of a point on the screen.
pub fn weights(triangle: &[Vertex], x: f32, y: f32) -> [f64; 3] {
    let areas = edges(triangle, x, y).map(|(area, _)| area);
    areas.map(|area| area / areas.iter().sum::<f64>())
}

pub fn mix(triangle: &[Vertex], weights: [f64; 3]) -> [f32; 4] {
    std::array::from_fn(|c| (0..3).map(|i| weights[i] * f64::from(triangle[i].value[c])).sum::<f64>() as f32)
}

/// The value at a point with perspective correction, and `1 / w` there.
pub fn perspective(triangle: &[Vertex], x: f32, y: f32) -> ([f32; 4], f32) {
    let screen = weights(triangle, x, y);
    let divided = [0, 1, 2].map(|i| screen[i] / f64::from(triangle[i].position[3]));
    let sum: f64 = divided.iter().sum();
    (mix(triangle, divided.map(|weight| weight / sum)), sum as f32)
}

pub fn compare_ops() -> impl Iterator<Item = vk::CompareOp> {
    (0..8).map(vk::CompareOp::from_raw)
}

pub fn passes<T: PartialOrd>(op: vk::CompareOp, new: T, old: T) -> bool {
    [false, new < old, new == old, new <= old, new > old, new != old, new >= old, true][op.as_raw() as usize]
}

/// Numbers that are the same in every run.
pub struct Random(pub u64);

impl Random {
    /// A multiple of `step` from zero up to `end`.
    pub fn below(&mut self, end: f32, step: f32) -> f32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 33) % (end / step) as u64) as f32 * step
    }

    /// Triangles up to `size` across, on a grid of `step`, that need no clipping. Each has its number as its value.
    pub fn triangles(&mut self, count: usize, size: f32, step: f32) -> Vec<Vertex> {
        let mut vertices = Vec::new();
        for number in 1..=count {
            let [x, y] = [WIDTH, HEIGHT].map(|side| (self.below(side as f32, 1.0) - size / 2.0).max(0.0));
            let corner = |_| at(x + self.below(size, step), y + self.below(size, step)).value([number as f32; 4]);
            vertices.extend([0; 3].map(corner));
        }
        vertices
    }
}
