//! Boxes along the axes.

use bytemuck::{Pod, Zeroable};

pub type Vector = [f32; 3];
/// Rows, with the translation last.
pub type Transform = [[f32; 4]; 3];

/// Covers the roundings of a triangle's test, as a share of the distances that go into it.
pub const TOLERANCE: f32 = 1.0 / (1 << 21) as f32;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Bounds {
    pub min: Vector,
    pub max: Vector,
}

impl Bounds {
    /// No ray meets it.
    pub const EMPTY: Self = Self { min: [f32::INFINITY; 3], max: [f32::NEG_INFINITY; 3] };

    /// Empty unless all are finite.
    #[inline]
    pub fn around<const N: usize>(points: [Vector; N]) -> Self {
        let is_finite = points.as_flattened().iter().fold(true, |all, value| all & value.is_finite());
        let bounds =
            points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }));
        if is_finite { bounds } else { Self::EMPTY }
    }

    pub fn is_empty(&self) -> bool {
        self.min[0] > self.max[0]
    }

    /// Plain comparisons pick the same zero on every CPU.
    #[inline]
    pub fn union(mut self, other: Self) -> Self {
        for axis in 0..3 {
            self.min[axis] = if other.min[axis] < self.min[axis] { other.min[axis] } else { self.min[axis] };
            self.max[axis] = if other.max[axis] > self.max[axis] { other.max[axis] } else { self.max[axis] };
        }
        self
    }

    /// So that a ray which a triangle's test takes for a hit is sure to enter the box.
    pub fn widened(self) -> Self {
        if self.is_empty() {
            return self;
        }
        let margin: f32 = (0..3).map(|axis| self.max[axis] * TOLERANCE - self.min[axis] * TOLERANCE).sum();
        Self {
            min: self.min.map(|low| (low - margin).next_down()),
            max: self.max.map(|high| (high + margin).next_up()),
        }
    }

    pub fn transformed(self, transform: &Transform) -> Self {
        let corner = |index: usize| std::array::from_fn(|axis| [self.min, self.max][index >> axis & 1][axis]);
        let bounds = Self::around::<8>(std::array::from_fn(|index| apply(transform, corner(index))));
        if bounds.is_empty() {
            return bounds;
        }
        // A ray is moved the other way, with roundings as large as the coordinates.
        let margin = |axis: usize| bounds.min[axis].abs().max(bounds.max[axis].abs()) * TOLERANCE;
        Self {
            min: [0, 1, 2].map(|axis| bounds.min[axis] - margin(axis)),
            max: [0, 1, 2].map(|axis| bounds.max[axis] + margin(axis)),
        }
    }
}

#[inline(always)]
pub fn turn([first, second, third]: &Transform, [x, y, z]: Vector) -> Vector {
    [
        first[0] * x + first[1] * y + first[2] * z,
        second[0] * x + second[1] * y + second[2] * z,
        third[0] * x + third[1] * y + third[2] * z,
    ]
}

#[inline(always)]
pub fn apply(transform: &Transform, point: Vector) -> Vector {
    let [x, y, z] = turn(transform, point);
    [x + transform[0][3], y + transform[1][3], z + transform[2][3]]
}

/// Zeros if there is none, which no ray survives.
pub fn inverse(transform: &Transform) -> Transform {
    let at = |row: usize, column: usize| f64::from(transform[row % 3][column % 3]);
    let cofactor = |row: usize, column: usize| {
        at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1)
    };
    let determinant: f64 = (0..3).map(|column| at(0, column) * cofactor(0, column)).sum();
    let inverse = [0, 1, 2].map(|row| {
        let [x, y, z] = [0, 1, 2].map(|column| cofactor(column, row) / determinant);
        let [a, b, c] = transform.map(|row| f64::from(row[3]));
        [x, y, z, -(x * a + y * b + z * c)].map(|value| value as f32)
    });
    if inverse.as_flattened().iter().all(|value| value.is_finite()) { inverse } else { Transform::default() }
}
