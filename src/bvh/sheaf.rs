//! The rays of a group, a lane each, and their tests against boxes.

use super::bounds::Transform;
use super::layout::Node;
use super::ray::{Cone, Ray, Slabs, cone};
use super::triangles::Shear;
use crate::abi::MAX_LANES;
use crate::simd::{Float, Int, Pair, Row, Simd};

/// For x, y and z.
type Vectors = [Row; 3];

#[derive(Default)]
pub struct Rays {
    pub origins: Vectors,
    pub directions: Vectors,
}

#[inline(always)]
fn floats<S: Simd>(row: &Row) -> Float<Pair<S>> {
    Int::load(row).as_float()
}

#[inline(always)]
fn vector_of(rows: &Vectors, lane: usize) -> [f32; 3] {
    [f32::from_bits(rows[0][lane]), f32::from_bits(rows[1][lane]), f32::from_bits(rows[2][lane])]
}

impl Rays {
    #[inline(always)]
    pub fn of(&self, lane: usize) -> Ray {
        Ray { origin: vector_of(&self.origins, lane), direction: vector_of(&self.directions, lane) }
    }

    #[inline(always)]
    pub fn shears(&self) -> [Shear; MAX_LANES] {
        let mut shears = [Shear::default(); MAX_LANES];
        for (lane, shear) in shears.iter_mut().enumerate() {
            *shear = Shear::new(&self.of(lane));
        }
        shears
    }

    /// With the roundings of [`Ray::transformed`], and with the lanes in which the result is proper.
    #[inline(always)]
    pub fn transformed<S: Simd>(&self, transform: &Transform) -> (Self, u32) {
        let (mut moved, mut length, mut distance) = (Self::default(), Float::from(0.0), Float::from(0.0));
        for (axis, &[x, y, z, offset]) in transform.iter().enumerate() {
            let ([a, b, c], [d, e, f]) = (&self.origins, &self.directions);
            let origin = floats::<S>(a) * x + floats::<S>(b) * y + floats::<S>(c) * z + offset;
            let direction = floats::<S>(d) * x + floats::<S>(e) * y + floats::<S>(f) * z;
            origin.bits().store(&mut moved.origins[axis]);
            direction.bits().store(&mut moved.directions[axis]);
            (length, distance) = (length + direction.abs(), distance + origin.abs());
        }
        (moved, (Float::from(0.0).lt(length) & (length + distance).lt(f32::INFINITY)).bits())
    }
}

/// Rays as [`cone`] widens them.
pub struct Cones<'a> {
    origins: &'a Vectors,
    /// For entering and for leaving.
    factors: [Vectors; 2],
    /// The lanes that run against each axis.
    backwards: [u32; 3],
}

/// Those of the cones that enter boxes through the same three planes.
pub struct Sheaf<'a> {
    cones: &'a Cones<'a>,
    pub lanes: u32,
    first_plane: [usize; 3],
}

impl<'a> Cones<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(Rays { origins, directions }: &'a Rays) -> Self {
        let mut cones = Self { origins, factors: Default::default(), backwards: [0; 3] };
        let [entering, leaving] =
            cone([floats::<S>(&directions[0]), floats::<S>(&directions[1]), floats::<S>(&directions[2])]);
        for axis in 0..3 {
            entering[axis].bits().store(&mut cones.factors[0][axis]);
            leaving[axis].bits().store(&mut cones.factors[1][axis]);
            cones.backwards[axis] = Int::<Pair<S>>::load(&directions[axis]).lt(0).bits();
        }
        cones
    }

    #[inline(always)]
    pub fn of(&self, lane: usize) -> Cone {
        let ([entering, leaving], [x, y, z]) = (&self.factors, self.backwards);
        Cone {
            origin: vector_of(self.origins, lane),
            factors: [vector_of(entering, lane), vector_of(leaving, lane)],
            first_plane: [(x >> lane & 1) as usize, (y >> lane & 1) as usize, (z >> lane & 1) as usize],
        }
    }

    /// The first of the lanes, and those that go with it.
    #[inline(always)]
    pub fn first_sheaf(&self, lanes: u32) -> Sheaf<'_> {
        let mut sheaf = Sheaf { cones: self, lanes, first_plane: [0; 3] };
        for (plane, backwards) in sheaf.first_plane.iter_mut().zip(self.backwards) {
            *plane = (backwards >> lanes.trailing_zeros() & 1) as usize;
            sheaf.lanes &= if *plane == 1 { backwards } else { !backwards };
        }
        sheaf
    }
}

impl Sheaf<'_> {
    #[inline(always)]
    pub fn ray<S: Simd>(&self, lane: usize) -> Slabs<S> {
        Cone { first_plane: self.first_plane, ..self.cones.of(lane) }.slabs()
    }

    /// It enters a box no later than any of the rays, and leaves it no sooner.
    #[inline(always)]
    pub fn beam<S: Simd>(&self) -> Slabs<S> {
        let (mut origins, mut factors) = ([[0.0; 3]; 2], [[0.0; 3]; 2]);
        for axis in 0..3 {
            for side in 0..2 {
                let is_foremost = side == self.first_plane[axis];
                origins[side][axis] = extreme::<S>(&self.cones.origins[axis], self.lanes, is_foremost);
                factors[side][axis] = extreme::<S>(&self.cones.factors[side][axis], self.lanes, !is_foremost);
            }
        }
        Slabs::from_parts(origins, factors, self.first_plane)
    }

    /// The lanes whose rays meet one child's box between their two distances.
    #[inline(always)]
    pub fn meeting<S: Simd>(&self, node: &Node, slot: usize, [starts, ends]: [&Row; 2]) -> u32 {
        let (mut near, mut far) = (floats::<S>(starts), floats::<S>(ends));
        for axis in 0..3 {
            let (origin, side) = (floats::<S>(&self.cones.origins[axis]), self.first_plane[axis] & 1);
            let [first, last] = [node.planes[2 * axis + side][slot], node.planes[2 * axis + (side ^ 1)][slot]];
            near = ((Float::from(first) - origin) * floats::<S>(&self.cones.factors[0][axis])).max(near);
            far = ((Float::from(last) - origin) * floats::<S>(&self.cones.factors[1][axis])).min(far);
        }
        near.le(far).bits() & self.lanes
    }
}

/// The greatest or the least float in some lanes.
#[inline(always)]
pub fn extreme<S: Simd>(row: &Row, lanes: u32, is_greatest: bool) -> f32 {
    let sign = u32::from(is_greatest) << 31;
    let is_out = (Int::<Pair<S>>::from(lanes) >> Int::lane_index() & 1).equals(0);
    let values = is_out.select(f32::INFINITY.to_bits(), Int::load(row) ^ sign).to_row();
    let [a, b, c, d]: [wide::f32x4; 4] = bytemuck::cast(values);
    let [a, b, c, d] = a.fast_min(b).fast_min(c.fast_min(d)).to_array();
    let least = |a: f32, b: f32| if a < b { a } else { b };
    f32::from_bits(least(least(a, b), least(c, d)).to_bits() ^ sign)
}
