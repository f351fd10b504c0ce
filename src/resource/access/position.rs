//! Where a lookup with a sampler lands, before its level is known.

use super::cube::Face;
use super::routines::Call;
use super::row;
use super::texture::Shape;
use crate::abi::Rows;
use crate::simd::{Float, Int, Simd};

#[derive(Clone, Copy)]
pub struct Position<S: Simd> {
    /// On a cube's face, or in the image.
    pub coordinates: [Float<S>; 3],
    /// The layer, or the first face of the cube.
    pub slice: Int<S>,
    pub face: Int<S>,
}

impl<S: Simd> Position<S> {
    #[inline(always)]
    pub fn new(rows: &Rows, call: &Call, shape: Shape) -> Self {
        let given = vector(rows, row::COORDINATES);
        let mut position = Self { coordinates: given, slice: Int::from(0), face: Int::from(0) };
        if call.texture.arrayed {
            let layer = match shape {
                Shape::Line => given[1],
                Shape::Plane | Shape::Volume => given[2],
                Shape::Cube => Float::load(&rows.0[row::COORDINATES + 3]),
            };
            position.slice = layer.clamp(0.0, (call.texture.layers - 1) as f32).round_to_int();
        }
        if shape == Shape::Line {
            position.coordinates[1] = Float::from(0.5);
        } else if shape == Shape::Cube {
            let face = Face::new(given);
            let [s, t, major] = face.project(given);
            position.coordinates[0] = (s / major).mul_add(0.5, 0.5).clamp(0.0, 1.0);
            position.coordinates[1] = (t / major).mul_add(0.5, 0.5).clamp(0.0, 1.0);
            position.slice = position.slice * 6;
            position.face = face.index();
        }
        position
    }
}

#[inline(always)]
pub fn vector<S: Simd>(rows: &Rows, first: usize) -> [Float<S>; 3] {
    [Float::load(&rows.0[first]), Float::load(&rows.0[first + 1]), Float::load(&rows.0[first + 2])]
}
