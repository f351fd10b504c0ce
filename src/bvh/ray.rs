//! A ray, and its test against the eight boxes of a node.

use bytemuck::{Pod, Zeroable};

use super::bounds::{TOLERANCE, Transform, Vector, apply, turn};
use super::layout::Node;
use crate::simd::{Float, Int, Simd};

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
        length > 0.0 && (length + a.abs() + b.abs() + c.abs()).is_finite()
    }
}

#[inline(always)]
pub fn load<S: Simd, T: Pod>(lanes: &[T]) -> Float<S> {
    Int::load_bytes(bytemuck::cast_slice(lanes)).as_float()
}

/// A ray as a narrow cone, which covers the roundings of this test and of the triangles'. Along each axis, it enters a box
/// as a slightly steeper ray would, and leaves it as a shallower one.
pub struct Slabs<S: Simd> {
    origin: [Float<S>; 3],
    entering: [Float<S>; 3],
    leaving: [Float<S>; 3],
    /// The plane of a node through which it enters.
    first_plane: [usize; 3],
}

impl<S: Simd> Slabs<S> {
    #[inline(always)]
    pub fn new(Ray { origin, direction }: &Ray) -> Self {
        let spread = (direction[0].abs() + direction[1].abs() + direction[2].abs()) * TOLERANCE;
        let zero = [Float::from(0.0); 3];
        let mut slabs = Self { origin: zero, entering: zero, leaving: zero, first_plane: [0; 3] };
        for axis in 0..3 {
            let (size, sign) = (direction[axis].abs(), 1f32.copysign(direction[axis]));
            let shallower = if size - spread > f32::MIN_POSITIVE { size - spread } else { f32::MIN_POSITIVE };
            slabs.origin[axis] = origin[axis].into();
            slabs.entering[axis] = (sign / (size + spread + f32::MIN_POSITIVE)).into();
            slabs.leaving[axis] = (sign / shallower).into();
            slabs.first_plane[axis] = usize::from(direction[axis].is_sign_negative());
        }
        slabs
    }

    /// A bit for each child that it meets between two distances, and where it enters them.
    #[inline(always)]
    pub fn test(&self, node: &Node, start: Float<S>, end: Float<S>) -> (u32, Float<S>) {
        let (mut near, mut far) = ([start; 3], [end; 3]);
        for axis in 0..3 {
            let side = self.first_plane[axis] & 1;
            near[axis] = (load::<S, _>(&node.planes[2 * axis + side]) - self.origin[axis]) * self.entering[axis];
            far[axis] = (load::<S, _>(&node.planes[2 * axis + (side ^ 1)]) - self.origin[axis]) * self.leaving[axis];
        }
        let near = near[0].max(near[1]).max(near[2].max(start));
        (near.le(far[0].min(far[1]).min(far[2].min(end))).bits(), near)
    }
}
