//! Cuts a set of primitives in two, by the surface area heuristic.
//!
//! A random ray meets a box in proportion to its area. So the best cut is the one with the least sum, over both sides, of
//! area times the leaves that the side needs. The primitives are sorted by their centres into a few bins along each axis,
//! and only cuts between bins are tried (Wald 2007). A sample stands in for a large set, which leaves one pass over it.

use bytemuck::{Pod, Zeroable};
use wide::{f32x4, i32x4};

use super::bounds::Bounds;

const MOST_BINS: usize = 16;
const SAMPLE_SIZE: usize = 256;
const FEWEST_TO_SAMPLE: usize = 96;
/// Keeps areas finite. Only the choice of cuts sees it.
const FAR: f32 = 1e15;
/// Makes a number's bits those of a normal float, so that arithmetic on its lane is not slow.
const TAG: u32 = 1 << 30;

/// A primitive's box, with its geometry and its index in the two spare lanes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Reference {
    min: f32x4,
    max: f32x4,
}

impl Reference {
    const EMPTY: Self =
        Self { min: f32x4::from_array([f32::INFINITY; 4]), max: f32x4::from_array([f32::NEG_INFINITY; 4]) };

    /// Inactive primitives gather at the origin.
    #[inline]
    pub fn new(bounds: Bounds, geometry: u32, primitive: u32) -> Self {
        let Bounds { min, max } = if bounds.is_empty() { Bounds::zeroed() } else { bounds };
        let limit = f32x4::from_array([FAR, FAR, FAR, f32::MAX]);
        let lanes = |[x, y, z]: [f32; 3], number: u32| {
            f32x4::from_array([x, y, z, f32::from_bits(number | TAG)]).fast_max(-limit).fast_min(limit)
        };
        Self { min: lanes(min, geometry), max: lanes(max, primitive) }
    }

    /// The geometry and the primitive.
    pub fn numbers(&self) -> [u32; 2] {
        [self.min, self.max].map(|lanes| lanes.to_array()[3].to_bits() & !TAG)
    }

    /// Doubled.
    #[inline]
    fn center(&self) -> f32x4 {
        self.min + self.max
    }

    #[inline]
    fn union(self, other: &Self) -> Self {
        Self { min: self.min.fast_min(other.min), max: self.max.fast_max(other.max) }
    }

    /// Halved.
    #[inline]
    fn area(&self) -> f32 {
        let [x, y, z, _] = (self.max - self.min).to_array();
        x * (y + z) + y * z
    }
}

/// The first side's length, and an estimate of each side's area.
pub struct Cut {
    pub length: usize,
    pub areas: [f32; 2],
}

/// Reorders at least two references so that neither side is empty. With `must_halve`, it bounds the depth of the tree.
pub fn split(references: &mut [Reference], leaf_size: usize, must_halve: bool) -> Cut {
    // An odd step keeps clear of the patterns in a mesh.
    let step = if references.len() < FEWEST_TO_SAMPLE { 1 } else { (references.len() / SAMPLE_SIZE).max(2) | 1 };
    let sample = || references.iter().step_by(step);
    let centers =
        sample().fold(Reference::EMPTY, |all, it| all.union(&Reference { min: it.center(), max: it.center() }));
    let (extent, bins) = ((centers.max - centers.min).to_array(), (4 + references.len() / 8).min(MOST_BINS));
    let scale = f32x4::from_array(extent.map(|extent| if extent > 1e-30 { bins as f32 * 0.999 / extent } else { 0.0 }));
    let (mut boxes, mut counts) = ([[Reference::EMPTY; MOST_BINS]; 3], [[0u32; MOST_BINS]; 3]);
    for reference in sample() {
        let places: i32x4 = ((reference.center() - centers.min) * scale).fast_trunc_int();
        for (axis, &place) in places.to_array()[..3].iter().enumerate() {
            let bin = place as usize % MOST_BINS;
            boxes[axis][bin] = boxes[axis][bin].union(reference);
            counts[axis][bin] += 1;
        }
    }
    let leaves = |count: u32| ((count as usize * step + leaf_size - 1) >> leaf_size.trailing_zeros()) as u32 as f32;
    let (mut least, mut best) = (f32::INFINITY, None);
    for axis in (0..3).filter(|_| !must_halve) {
        let (mut after, mut side) = ([(0.0, 0); MOST_BINS], (Reference::EMPTY, 0));
        for bin in (1..bins).rev() {
            side = (side.0.union(&boxes[axis][bin]), side.1 + counts[axis][bin]);
            after[bin] = (side.0.area(), side.1);
        }
        side = (Reference::EMPTY, 0);
        for (bin, &(area, count)) in after.iter().enumerate().take(bins).skip(1) {
            side = (side.0.union(&boxes[axis][bin - 1]), side.1 + counts[axis][bin - 1]);
            // An empty side has an infinite area and no leaves, which makes a NaN.
            let cost = side.0.area() * leaves(side.1) + area * leaves(count);
            if cost < least {
                (least, best) = (cost, Some((axis, bin, [side.0.area(), area])));
            }
        }
    }
    let Some((axis, bin, areas)) = best else { return halve(references, extent) };
    let (start, scale) = (centers.min.to_array()[axis], scale.to_array()[axis]);
    let is_before = |it: &Reference| (it.min.as_array()[axis] + it.max.as_array()[axis] - start) * scale < bin as f32;
    Cut { length: partition(references, is_before), areas }
}

/// Puts floors, walls and the like first, if there are any. A sample would overlook them, and they would then swell the
/// box of every node above the leaves in which they ended.
pub fn set_giants_apart(references: &mut [Reference]) -> Option<Cut> {
    const TIMES_THE_FAIR_SHARE: f32 = 1024.0;
    let whole = references.iter().fold(Reference::EMPTY, Reference::union).area();
    let (limit, mut length) = (whole / references.len() as f32 * TIMES_THE_FAIR_SHARE, 0);
    for index in 0..references.len() {
        if references[index].area() > limit {
            references.swap(index, length);
            length += 1;
        }
    }
    // The giants get one child, and the rest all the others.
    (1..references.len() / 8).contains(&length).then_some(Cut { length, areas: [0.0, whole] })
}

/// Swaps every reference, which spares a branch that nothing predicts.
fn partition(references: &mut [Reference], is_before: impl Fn(&Reference) -> bool) -> usize {
    let mut length = 0;
    for index in 0..references.len() {
        let moves = is_before(&references[index]);
        references.swap(index, length);
        length += usize::from(moves);
    }
    length
}

/// Along the longest axis. The order is total, so the result does not depend on how the library sorts.
#[cold]
fn halve(references: &mut [Reference], extent: [f32; 4]) -> Cut {
    let axis = (0..3).fold(0, |best, axis| if extent[axis] > extent[best] { axis } else { best });
    let center = |it: &Reference| it.center().to_array()[axis] + 0.0;
    references.sort_unstable_by(|a, b| center(a).total_cmp(&center(b)).then_with(|| a.numbers().cmp(&b.numbers())));
    let length = references.len() / 2;
    // The larger side is always split next.
    Cut { length, areas: [length, references.len() - length].map(|count| count as f32) }
}
