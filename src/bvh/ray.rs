//! A ray, and its test against the eight boxes of a node.

use bytemuck::{Pod, Zeroable};

use super::bounds::{TOLERANCE, Transform, Vector, apply, turn};
use super::layout::{Node, WIDTH};
use crate::simd::{Float, Int, Mask, Simd};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Ray {
    pub origin: Vector,
    pub direction: Vector,
}

impl Ray {
    #[inline(always)]
    pub fn transformed(&self, transform: &Transform) -> Self {
        Self { origin: apply(transform, self.origin), direction: turn(transform, self.direction) }
    }

    /// Any other ray hits nothing.
    #[inline(always)]
    pub fn is_proper(&self) -> bool {
        let ([a, b, c], [x, y, z]) = (self.origin, self.direction);
        let length = x.abs() + y.abs() + z.abs();
        length > 0.0 && length + (a.abs() + b.abs() + c.abs()) < f32::INFINITY
    }
}

#[inline(always)]
pub fn load<S: Simd, T: Pod>(lanes: &[T]) -> Float<S> {
    Int::load_bytes(bytemuck::cast_slice(lanes)).as_float()
}

/// Rays as narrow cones, which cover the roundings of the tests against boxes and triangles. Along each axis, one enters a
/// box as a slightly steeper ray would, and leaves it as a shallower one. These are the distances for a step along the
/// axis, for entering and for leaving.
#[inline(always)]
pub fn cone<S: Simd>(direction: [Float<S>; 3]) -> [[Float<S>; 3]; 2] {
    let spread = (direction[0].abs() + direction[1].abs() + direction[2].abs()) * TOLERANCE;
    let mut factors = [direction; 2];
    for axis in 0..3 {
        [factors[0][axis], factors[1][axis]] = cone_along(direction[axis], spread);
    }
    factors
}

#[inline(always)]
fn cone_along<S: Simd>(direction: Float<S>, spread: Float<S>) -> [Float<S>; 2] {
    let (size, sign) = (direction.abs(), ((direction.bits() & (1u32 << 31)) | 1f32.to_bits()).as_float());
    [sign / (size + spread + f32::MIN_POSITIVE), sign / (size - spread).max(f32::MIN_POSITIVE)]
}

/// The [`cone`] of one ray.
#[derive(Clone, Copy, Default)]
pub struct Cone {
    pub origin: Vector,
    pub factors: [Vector; 2],
    pub first_plane: [usize; 3],
}

impl Cone {
    #[inline(always)]
    pub fn slabs<S: Simd>(&self) -> Slabs<S> {
        Slabs::from_parts([self.origin; 2], self.factors, self.first_plane)
    }
}

/// A [`Cone`], or a beam around several, in every lane.
pub struct Slabs<S: Simd> {
    /// For entering and for leaving, like the factors.
    origins: [[Float<S>; 3]; 2],
    factors: [[Float<S>; 3]; 2],
    /// The plane of a node through which it enters.
    first_plane: [usize; 3],
}

impl<S: Simd> Slabs<S> {
    /// One division serves the three axes, a lane each.
    #[inline(always)]
    pub fn new(&Ray { origin, direction: [x, y, z] }: &Ray) -> Self {
        let by_lane = Int::<S>::lane_index();
        let direction = by_lane.equals(0).select_float(x, by_lane.equals(1).select_float(y, z));
        let [entering, leaving] = cone_along(direction, ((x.abs() + y.abs() + z.abs()) * TOLERANCE).into());
        let mut factors = [[0.0; WIDTH]; 2];
        entering.bits().store_bytes(bytemuck::bytes_of_mut(&mut factors[0]));
        leaving.bits().store_bytes(bytemuck::bytes_of_mut(&mut factors[1]));
        let [[a, b, c, ..], [d, e, f, ..]] = factors;
        let first_plane = [x.is_sign_negative().into(), y.is_sign_negative().into(), z.is_sign_negative().into()];
        Self::from_parts([origin; 2], [[a, b, c], [d, e, f]], first_plane)
    }

    #[inline(always)]
    pub fn from_parts(origins: [Vector; 2], factors: [Vector; 2], first_plane: [usize; 3]) -> Self {
        let zero = [[Float::from(0.0); 3]; 2];
        let mut slabs = Self { origins: zero, factors: zero, first_plane };
        for side in 0..2 {
            for axis in 0..3 {
                slabs.origins[side][axis] = origins[side][axis].into();
                slabs.factors[side][axis] = factors[side][axis].into();
            }
        }
        slabs
    }

    /// A bit for each child that it meets between two distances, and where it enters them.
    #[inline(always)]
    pub fn test(&self, node: &Node, start: Float<S>, end: Float<S>) -> (u32, Float<S>) {
        let (met, distances) = self.meet(node, start, end);
        (met.bits(), distances)
    }

    #[inline(always)]
    pub fn meet(&self, node: &Node, start: Float<S>, end: Float<S>) -> (Mask<S>, Float<S>) {
        let (mut near, mut far) = ([start; 3], [end; 3]);
        for axis in 0..3 {
            let side = self.first_plane[axis] & 1;
            near[axis] = (load::<S, _>(&node.planes[2 * axis + side]) - self.origins[0][axis]) * self.factors[0][axis];
            far[axis] =
                (load::<S, _>(&node.planes[2 * axis + (side ^ 1)]) - self.origins[1][axis]) * self.factors[1][axis];
        }
        let near = near[0].max(near[1]).max(near[2].max(start));
        (near.le(far[0].min(far[1]).min(far[2].min(end))), near)
    }
}
