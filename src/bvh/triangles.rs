//! The watertight test of a ray against the triangles of a leaf (Woop, Benthin and Wald 2013).
//!
//! The vertices are sheared so that the ray runs along an axis through the origin. A vertex moves the same way in every
//! triangle that has it, so what is left is an exact question in the plane: is the origin on the same side of all three
//! edges? In single precision a side comes out right, or as zero. Zeros are worked out again exactly, and an origin that
//! does lie on an edge is moved by an infinitely small step. So of the triangles around an edge or a vertex, one is hit.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::layout::{Leaf, VERTEX_ROWS, WIDTH};
use super::ray::{Ray, load};
use crate::simd::{Float, Simd};

#[derive(Clone, Copy, Default)]
pub struct Shear {
    /// The ray is longest along the last.
    axes: [usize; 3],
    origin: [f32; 3],
    /// How much the first two coordinates lose for each step of the last, and the distance that such a step is.
    slopes: [f32; 3],
}

/// By triangle of a leaf.
#[derive(Default)]
pub struct Crossings {
    pub distances: [f32; WIDTH],
    /// Of the second and the third vertex, and then the sum for all three, whose sign says which face is met.
    weights: [[f32; WIDTH]; 3],
}

impl Shear {
    #[inline(always)]
    pub fn new(Ray { origin, direction }: &Ray) -> Self {
        let [x, y, z] = [direction[0].abs(), direction[1].abs(), direction[2].abs()];
        // No branch, since scattered rays would mispredict it.
        let longest = select_unpredictable((x > y) & (x > z), 0, 2 - usize::from(y > z));
        let axes = [[1, 2, 0], [2, 0, 1], [0, 1, 2]][longest];
        let step = 1.0 / direction[axes[2]];
        Self {
            axes,
            origin: [origin[axes[0]], origin[axes[1]], origin[axes[2]]],
            slopes: [-direction[axes[0]] * step, -direction[axes[1]] * step, step],
        }
    }

    /// Which of the triangles in `lanes` the ray crosses strictly between two distances. The leaf has `count`.
    #[inline(always)]
    pub fn test<S: Simd>(
        &self,
        leaf: &Leaf,
        count: usize,
        lanes: u32,
        [start, end]: [f32; 2],
        crossings: &mut Crossings,
    ) -> u32 {
        let mut corners = [[Float::<S>::from(0.0); 3]; 3];
        for (vertex, corner) in corners.iter_mut().enumerate() {
            for (place, value) in corner.iter_mut().enumerate() {
                let row = VERTEX_ROWS + 3 * vertex + self.axes[place].min(2);
                *value = load::<S, _>(&leaf[row * count.min(WIDTH)..]) - self.origin[place];
            }
            corner[0] = corner[2].mul_add(self.slopes[0], corner[0]);
            corner[1] = corner[2].mul_add(self.slopes[1], corner[1]);
        }
        let [a, b, c] = corners;
        let (u, v, w) = (c[0] * b[1] - c[1] * b[0], a[0] * c[1] - a[1] * c[0], b[0] * a[1] - b[1] * a[0]);
        let (least, greatest, zero) = (u.min(v).min(w), u.max(v).max(w), Float::from(0.0));
        let near = (zero.le(least) | greatest.le(0.0)).bits() & lanes;
        if near == 0 {
            return 0;
        }
        let sum = u + v + w;
        // Taken from one vertex, the depth of a triangle that lies across the axis is exact.
        let distances = (v.mul_add(b[2] - a[2], w * (c[2] - a[2])) / sum + a[2]) * self.slopes[2];
        let [second, third, sums] = &mut crossings.weights;
        for (values, place) in [(distances, &mut crossings.distances), (v, second), (w, third), (sum, sums)] {
            values.bits().store_bytes(bytemuck::bytes_of_mut(place));
        }
        // Products that have lost bits to underflow, or have overflowed, are no better than zeros.
        let is_sure = (Float::from(f32::MIN_POSITIVE).lt(least) | greatest.lt(-f32::MIN_POSITIVE))
            & (distances.abs() + sum.abs()).lt(f32::INFINITY);
        let crossed = (is_sure & Float::from(start).lt(distances) & distances.lt(end)).bits() & near;
        let unsure = near & !is_sure.bits();
        if unsure == 0 {
            return crossed;
        }
        let mut sheared = [[[0.0; WIDTH]; 3]; 3];
        for (values, place) in corners.as_flattened().iter().zip(sheared.as_flattened_mut()) {
            values.bits().store_bytes(bytemuck::bytes_of_mut(place));
        }
        crossed | self.test_exactly(&sheared, unsure, [start, end], crossings)
    }

    #[cold]
    fn test_exactly(
        &self,
        sheared: &[[[f32; WIDTH]; 3]; 3],
        lanes: u32,
        [start, end]: [f32; 2],
        crossings: &mut Crossings,
    ) -> u32 {
        let mut crossed = 0;
        for lane in (0..WIDTH).filter(|lane| lanes >> lane & 1 != 0) {
            let [a, b, c] = sheared.map(|corner| corner.map(|values| f64::from(values[lane])));
            let [(u, first), (v, second), (w, third)] = [side(c, b), side(a, c), side(b, a)];
            let sum = u + v + w;
            let distance = (((v * (b[2] - a[2]) + w * (c[2] - a[2])) / sum + a[2]) * f64::from(self.slopes[2])) as f32;
            if first.is_some() && first == second && second == third && start < distance && distance < end {
                crossings.distances[lane] = distance;
                (0..3).for_each(|index| crossings.weights[index][lane] = ([v, w, sum][index] / sum.abs()) as f32);
                crossed |= 1 << lane;
            }
        }
        crossed
    }

    /// The barycentric coordinates of a crossing, and whether it is of the front face.
    #[inline(always)]
    pub fn describe(
        &self,
        Crossings { weights: [second, third, sums], .. }: &Crossings,
        lane: usize,
    ) -> ([f32; 2], bool) {
        (
            [(second[lane] / sums[lane]).abs(), (third[lane] / sums[lane]).abs()],
            (sums[lane] > 0.0) == (self.slopes[2] > 0.0),
        )
    }
}

/// Twice the area between an edge and the origin, and its sign once the origin has moved by (ε, ε²).
fn side([px, py, _]: [f64; 3], [qx, qy, _]: [f64; 3]) -> (f64, Option<Ordering>) {
    let area = px * qy - py * qx;
    (area, [area, py - qy, qx - px].into_iter().find(|&term| term != 0.0).and_then(|term| term.partial_cmp(&0.0)))
}
