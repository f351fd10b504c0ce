//! The faces of a cube and how they meet.

use crate::ir::{Expr, Type};

/// The face that each lane's direction points at.
#[derive(Clone, Copy)]
pub struct Face<'b> {
    y_major: Expr<'b>,
    z_major: Expr<'b>,
    /// The sign bit of the major axis.
    sign: Expr<'b>,
}

impl<'b> Face<'b> {
    pub fn new([x, y, z]: [Expr<'b>; 3]) -> Self {
        let z_major = x.abs().le(z.abs()) & y.abs().le(z.abs());
        let y_major = x.abs().le(y.abs()) & !z_major;
        Self { y_major, z_major, sign: z_major.select(z, y_major.select(y, x)).as_int() & i32::MIN }
    }

    pub fn index(&self) -> Expr<'b> {
        self.z_major.select(4, self.y_major.select(2, 0)) + (self.sign >> 31)
    }

    /// A vector along the face's s, t and normal.
    pub fn project(&self, [x, y, z]: [Expr<'b>; 3]) -> [Expr<'b>; 3] {
        let [signed_x, signed_y, signed_z] = [x, y, z].map(|axis| (axis.as_int() ^ self.sign).as_float());
        [
            self.z_major.select(signed_x, self.y_major.select(x, -signed_z)),
            self.y_major.select(signed_z, -y),
            self.z_major.select(signed_z, self.y_major.select(signed_y, signed_x)),
        ]
    }
}

/// Each face's normal, s and t, where 1, 2 and 3 are the axes x, y and z.
const AXES: [[i8; 3]; 6] = [[1, -3, -2], [-1, 3, -2], [2, 1, 3], [-2, 1, -3], [3, 1, -2], [-3, -1, -2]];

/// The direction that leaves a face over its left, right, top or bottom edge, and the one along that edge.
const fn edge_axes(face: usize, edge: usize) -> (i8, i8) {
    let across = AXES[face][1 + edge / 2];
    (if edge.is_multiple_of(2) { -across } else { across }, AXES[face][2 - edge / 2])
}

const FAR: u32 = 1 << 3;
const HORIZONTAL: u32 = 1 << 4;
const REVERSED: u32 = 1 << 5;

/// By face, a byte for each edge: the face beyond it, which of that face's edges it is, and whether it runs backwards.
const NEIGHBOURS: [u32; 6] = {
    let mut table = [0; 6];
    let mut pair = 0;
    while pair < 24 * 24 {
        let (face, edge, other, other_edge) = (pair / 96, pair / 24 % 4, pair / 4 % 6, pair % 4);
        let ((out, along), (other_out, other_along)) = (edge_axes(face, edge), edge_axes(other, other_edge));
        if out == AXES[other][0] && other_out == AXES[face][0] {
            let reversed = if along == other_along { 0 } else { REVERSED };
            table[face] |= (other as u32 | (other_edge as u32 * FAR) | reversed) << (edge * 8);
        }
        pair += 1;
    }
    table
};

/// The way off each lane's face, over any of its edges.
pub struct Edges<'b> {
    face: Expr<'b>,
    neighbours: Expr<'b>,
    size: Expr<'b>,
}

impl<'b> Edges<'b> {
    /// `face` is below six.
    pub fn new(face: Expr<'b>, size: Expr<'b>) -> Self {
        Self { face, neighbours: face.builder().data(&NEIGHBOURS).read(face * 4, Type::I32), size }
    }

    /// Moves a texel that is one step off its face to the face beyond, and gives x, y and face. Off a corner there is no
    /// such texel, and a nearby one stands in.
    pub fn cross(&self, [x, y]: [Expr<'b>; 2]) -> [Expr<'b>; 3] {
        let last = self.size - 1;
        let (off_x, off_y) = (self.size.ule(x), self.size.ule(y));
        let edge_shift = off_x.select(x.lt(0).select(0, 8), y.lt(0).select(16, 24));
        let neighbour = self.neighbours >> edge_shift;
        let along = off_x.select(y, x).clamp(0, last);
        let along = (neighbour & REVERSED).equals(0).select(along, last - along);
        let across = (neighbour & FAR).equals(0).select(0, last);
        let (off, vertical) = (off_x | off_y, (neighbour & HORIZONTAL).equals(0));
        [
            off.select(vertical.select(across, along), x),
            off.select(vertical.select(along, across), y),
            off.select(neighbour & 7, self.face),
        ]
    }
}
