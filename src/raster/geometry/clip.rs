//! Clipping, for the few primitives that cross the near or far plane, the guard band or a shader's own plane.

use ash::vk;
use smallvec::SmallVec;

use super::primitives::{Primitives, Vertex, doubled_area};
use crate::pipeline::kernel::params::{SUBPIXELS, outcode, row};
use crate::pipeline::kernel::record::MAX_DISTANCES;

type Polygon = SmallVec<[Vertex; 12]>;

#[derive(Clone, Copy)]
enum Plane {
    /// Inside is where the dot product with the position, plus the constant, is not negative.
    Fixed([f64; 4], f64),
    Distance(usize),
}

pub fn snap(pixels: f64) -> f32 {
    // Adding and taking away a number whose last bit is one sub-pixel rounds to even, with no call.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64 / SUBPIXELS as f64;
    (pixels + ROUNDER - ROUNDER) as f32
}

fn fan(polygon: &[Vertex]) -> impl Iterator<Item = [Vertex; 3]> {
    (2..polygon.len()).map(|last| [polygon[0], polygon[last - 1], polygon[last]])
}

impl Primitives<'_> {
    fn planes(&self, outcodes: u32) -> SmallVec<[Plane; 16]> {
        let (uniforms, mut planes) = (&self.setup.uniforms, SmallVec::new());
        if outcodes & outcode::NEAR != 0 {
            planes.push(Plane::Fixed([0.0, 0.0, 1.0, -f64::from(uniforms.near_plane)], 0.0));
        }
        if outcodes & outcode::FAR != 0 {
            planes.push(Plane::Fixed([0.0, 0.0, -1.0, 1.0], 0.0));
        }
        let viewport = &uniforms.viewports[self.viewport];
        for axis in 0..2 {
            let limits = [viewport.guard_min[axis], viewport.guard_max[axis]];
            let [a, b] =
                limits.map(|pixels| f64::from(pixels - viewport.offset[axis]) / f64::from(viewport.scale[axis]));
            let limit = if self.setup.is_outlined { 1.0 } else { f64::INFINITY };
            for (sign, bound) in [(1.0, -a.min(b)), (-1.0, a.max(b))] {
                let mut normal = [0.0, 0.0, 0.0, bound.min(limit)];
                normal[axis] = sign;
                planes.push(Plane::Fixed(normal, 0.0));
            }
        }
        if outcodes & outcode::BEHIND_EYE != 0 {
            planes.push(Plane::Fixed([0.0, 0.0, 0.0, 1.0], -f64::from(outcode::MIN_W)));
        }
        let distances =
            (0..MAX_DISTANCES as usize).filter(|index| outcodes & outcode::FIRST_CLIP_DISTANCE << index != 0);
        planes.extend(distances.map(Plane::Distance));
        planes
    }

    fn distance(&self, vertex: Vertex, plane: Plane) -> f64 {
        match plane {
            Plane::Fixed(normal, constant) => self
                .floats(vertex, row::CLIP)
                .iter()
                .zip(normal)
                .fold(constant, |sum, (&at, factor)| sum + f64::from(at) * factor),
            Plane::Distance(index) => {
                self.floats(vertex, self.outputs.distance_row as usize + index / 4)[index % 4].into()
            }
        }
    }

    /// Where an edge meets a plane. It always goes from the inside out, so that neighbours agree on the point.
    fn cut(&mut self, (inside, inside_distance): (Vertex, f64), (outside, outside_distance): (Vertex, f64)) -> Vertex {
        let vertex = self.mix([inside, outside], [-outside_distance, inside_distance]);
        self.project(vertex);
        vertex
    }

    /// A new record between two, by their weights in clip space. Its screen row is for the caller to set.
    pub fn mix(&mut self, ends: [Vertex; 2], weights: [f64; 2]) -> Vertex {
        // Both weights are kept, since one minus the other would lose a point very near the eye.
        let normalized = |weights: [f64; 2]| weights.map(|weight| weight / (weights[0] + weights[1]));
        let mix = |from: f32, to: f32, [a, b]: [f64; 2]| (f64::from(from) * a + f64::from(to) * b) as f32;
        let share = normalized(weights);
        let screen_share = normalized([0, 1].map(|end| share[end] * f64::from(self.floats(ends[end], row::CLIP)[3])));
        let vertex = self.copy(ends[0]);
        for index in std::iter::once(row::CLIP).chain(row::VARYINGS..self.mesh.records.rows as usize) {
            let [mut values, others] = [vertex, ends[1]].map(|vertex| self.floats(vertex, index));
            for (word, value) in values.iter_mut().enumerate() {
                let bit = index
                    .checked_sub(row::VARYINGS)
                    .and_then(|location| 1u128.checked_shl((4 * location + word) as u32));
                let is = |words: u128| bit.is_some_and(|bit| words & bit != 0);
                if !is(self.inputs.flat_words) {
                    *value = mix(*value, others[word], if is(self.inputs.linear_words) { screen_share } else { share });
                }
            }
            self.set_floats(vertex, index, values);
        }
        vertex
    }

    fn project(&mut self, vertex: Vertex) {
        let viewport = &self.setup.uniforms.viewports[self.viewport];
        let clip = self.floats(vertex, row::CLIP).map(f64::from);
        let w = clip[3].max(outcode::MIN_W.into());
        let [x, y, z] =
            [0, 1, 2].map(|axis| clip[axis] / w * f64::from(viewport.scale[axis]) + f64::from(viewport.offset[axis]));
        self.set_floats(vertex, row::SCREEN, [snap(x), snap(y), z as f32, (1.0 / w) as f32]);
    }

    /// Rounding can leave a vertex a little outside the guard band, and one at the eye anywhere. Returns a vertex that
    /// the rasterizer's integers hold, or `None` if the position is no number.
    fn within_band(&mut self, vertex: Vertex) -> Option<Vertex> {
        let viewport = &self.setup.uniforms.viewports[self.viewport];
        let mut screen = self.floats(vertex, row::SCREEN);
        for (axis, value) in screen[..2].iter_mut().enumerate() {
            if value.is_nan() {
                return None;
            }
            *value = snap(value.max(viewport.guard_min[axis]).min(viewport.guard_max[axis]).into());
        }
        let copy = self.copy(vertex);
        self.set_floats(copy, row::SCREEN, screen);
        Some(copy)
    }

    /// For a triangle that needs clipping, or is drawn as lines or points.
    pub fn clip_triangle(&mut self, vertices: [Vertex; 3], outcodes: u32) -> Option<()> {
        if outcodes & (outcode::CLIP | outcode::SIDES) == 0 {
            return self.outline(&vertices, |_| true);
        }
        let clipped = self.clip_polygon(vertices, outcodes);
        let polygon: Polygon = clipped.iter().map(|&vertex| self.within_band(vertex)).collect::<Option<_>>()?;
        if self.setup.is_outlined {
            // The corners that clipping made are not the application's.
            return self.outline(&polygon, |corner| vertices.contains(&clipped[corner]));
        }
        fan(&polygon).for_each(|triangle| self.fill(triangle));
        Some(())
    }

    #[cold]
    fn clip_polygon(&mut self, vertices: [Vertex; 3], outcodes: u32) -> Polygon {
        let mut polygon = Polygon::from_slice(&vertices);
        for plane in self.planes(outcodes) {
            let corners: SmallVec<[_; 12]> =
                polygon.drain(..).map(|vertex| (vertex, self.distance(vertex, plane))).collect();
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                if from.1 >= 0.0 {
                    polygon.push(from.0);
                }
                if from.1 > 0.0 && to.1 < 0.0 {
                    polygon.push(self.cut(from, to));
                } else if from.1 < 0.0 && to.1 > 0.0 {
                    polygon.push(self.cut(to, from));
                }
            }
        }
        polygon
    }

    /// Draws the edges of a polygon, or those of its corners that `is_point` picks by their position.
    fn outline(&mut self, polygon: &[Vertex], is_point: impl Fn(usize) -> bool) -> Option<()> {
        let area = |&[a, b, c]: &[Vertex; 3]| doubled_area([self.position(a), self.position(b), self.position(c)]);
        let facing = self.facing(fan(polygon).map(|triangle| area(&triangle)).sum())?;
        self.slope = self.depth_slope(fan(polygon).max_by_key(|triangle| area(triangle).abs())?);
        self.stipple = Default::default();
        for (corner, (&vertex, &next)) in polygon.iter().zip(polygon.iter().cycle().skip(1)).enumerate() {
            match self.setup.state.polygon_mode {
                vk::PolygonMode::LINE => self.line([vertex, next], facing),
                _ if is_point(corner) => self.point(vertex, facing),
                _ => {}
            }
        }
        Some(())
    }

    pub fn clip_line(&mut self, mut ends: [Vertex; 2], outcodes: u32) -> Option<()> {
        if outcodes & (outcode::CLIP | outcode::SIDES) != 0 {
            for plane in self.planes(outcodes) {
                let [from, to] = ends.map(|vertex| (vertex, self.distance(vertex, plane)));
                match (from.1 >= 0.0, to.1 >= 0.0) {
                    (true, true) => {}
                    (true, false) => ends[1] = self.cut(from, to),
                    (false, true) => ends[0] = self.cut(to, from),
                    (false, false) => return None,
                }
            }
            ends = [self.within_band(ends[0])?, self.within_band(ends[1])?];
        }
        self.line(ends, 0);
        Some(())
    }
}
