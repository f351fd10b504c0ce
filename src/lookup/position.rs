//! Where a lookup with a sampler lands, before its level is known.

use super::cube::Face;
use super::{Access, row};
use crate::ir::{Expr, field};
use crate::resource::{AddressMode, Shape, Texture};

#[derive(Clone, Copy)]
pub struct Position<'b> {
    /// On a cube's face, or in the image.
    pub coordinates: [Expr<'b>; 3],
    /// The layer, or the first face of the cube.
    pub slice: Expr<'b>,
    pub face: Expr<'b>,
}

impl<'b> Access<'b> {
    pub(super) fn position(&self) -> Position<'b> {
        let (given, zero, shape) = (self.vector(row::COORDINATES), self.builder().int(0), self.view.facts.shape);
        let mut position = Position { coordinates: given, slice: zero, face: zero };
        if self.view.facts.arrayed {
            let layer = match shape {
                Shape::Line => given[1],
                Shape::Plane | Shape::Volume => given[2],
                Shape::Cube => self.float(row::COORDINATES + 3),
            };
            let last = (field!(self.view.address, Texture.layers) - 1).signed_to_float();
            position.slice = layer.clamp(0.0, last).round_to_signed();
        }
        if shape == Shape::Cube {
            let face = Face::new(given);
            let [s, t, major] = face.project(given);
            position.coordinates[0] = (s / major).mul_add(0.5, 0.5).clamp(0.0, 1.0);
            position.coordinates[1] = (t / major).mul_add(0.5, 0.5).clamp(0.0, 1.0);
            position.slice = position.slice * 6;
            position.face = face.index();
        }
        position
    }

    /// Brings the coordinates into the first period of their address modes, or else near the image.
    pub(super) fn reduce(&self, position: Position<'b>) -> Position<'b> {
        // Far outside any image, and well inside an integer.
        let far = if self.sampler.unnormalized { 1e6 } else { 256.0 };
        let coordinates = [0, 1, 2].map(|axis| {
            let coordinate = position.coordinates[axis];
            match self.sampler.address_modes[axis] {
                _ if self.sampler.seamless => coordinate,
                AddressMode::Repeat => fraction(coordinate),
                AddressMode::Mirror => fraction(coordinate * 0.5) * 2.0,
                _ => coordinate.clamp(-far, far),
            }
        });
        Position { coordinates, ..position }
    }
}

/// Below one even for a tiny negative number, or a NaN.
fn fraction(value: Expr<'_>) -> Expr<'_> {
    (value - value.floor()).min(1f32.next_down())
}
