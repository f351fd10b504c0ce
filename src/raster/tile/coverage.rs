//! Which samples of a tile a triangle covers, by exact integer edge functions and the top-left rule.
//!
//! The edge from `p` to `q` has the function `E(s) = a·(s.x − p.x) + b·(s.y − p.y)`, with `a = p.y − q.y` and
//! `b = q.x − p.x`. It is twice the area of the triangle `p q s`: zero on the edge, and positive on the inner side if the
//! corners run clockwise. One pixel to the right adds `a` and one down adds `b`, so a walk needs only additions, and the
//! sign bit of `E₀ | E₁ | E₂` says "outside".
//!
//! A sample right on an edge that two triangles share must belong to one of them. It goes to the one for which that is a
//! left edge (`a > 0`) or a level top edge (`a = 0`, `b > 0`). Every other edge has one taken from its function, which
//! turns only its zeros negative.
//!
//! ```text
//! (0,0)───(4,0)    The diagonal is the right side of A: from (4,0) to (0,4), a = −4, b = −4. It loses its zeros.
//!   │ A  ╱  │      It is the left side of B: from (0,4) to (4,0), a = 4, b = 4. It keeps them.
//!   │  ╱  B │      At the sample (2.5, 1.5) both functions are zero, so B draws it and A does not.
//! (0,4)───(4,4)
//! ```
//!
//! Corners are snapped to sub-pixels, so all of this is exact. Only the first value in a tile needs 64 bits.

use std::array::from_fn;

use wide::i32x4;

use crate::pipeline::kernel::params::{SUBPIXELS, row, tile};
use crate::raster::bins::{SMALL_QUADS, Triangle, subpixels};
use crate::raster::records::Row;
use crate::raster::rect::Rect;
use crate::simd::{Int, Simd};

/// No edge function changes by this much across a tile, so one that starts further from zero keeps its sign.
const FAR_FROM_EDGE: i64 = 1 << 30;

/// A triangle's three edge functions over part of a tile. A sample is inside if none is negative there.
pub struct Edges<const SAMPLES: usize> {
    /// Within the tile.
    pub bounds: Rect,
    pub is_cut: bool,
    /// The pixel, within the tile, at which `starts` hold.
    pub corner: [i32; 2],
    pub starts: [[i32; 3]; SAMPLES],
    /// The change of each function with one pixel in x, and in y.
    pub steps: [[i32; 3]; 2],
}

/// The index of the quad at a pixel of the tile.
pub fn quad_index(x: i32, y: i32) -> u32 {
    (y as u32 / 2) * tile::QUADS_PER_ROW + x as u32 / 2
}

/// Calls `visit` with the index and the coverage of each quad of a [`Triangle::coverage`] that lies in the tile.
/// `corner` is the pixel, within the tile, at which it starts.
#[inline(always)]
pub fn for_each_known_quad(mut coverage: u64, corner: [i32; 2], mut visit: impl FnMut(u32, u32)) {
    const LAST_WHOLE: i32 = tile::QUADS_PER_ROW as i32 - SMALL_QUADS;
    let [x, y] = [corner[0] >> 1, corner[1] >> 1];
    // A column of quads is 4 bits in each row, and a row is 16.
    const IN_EVERY_ROW: u64 = 0x0001_0001_0001_0001;
    let columns_in_tile = 0xffff << (4 * (-x).max(0)) & 0xffff >> (4 * (x - LAST_WHOLE).max(0));
    let rows_in_tile = u64::MAX << (16 * (-y).max(0)) & u64::MAX >> (16 * (y - LAST_WHOLE).max(0));
    coverage &= (columns_in_tile * IN_EVERY_ROW) & rows_in_tile;
    let first = (y * tile::QUADS_PER_ROW as i32 + x) as u32;
    while coverage != 0 {
        let shift = coverage.trailing_zeros() & !3;
        visit(first.wrapping_add(shift / 16 * tile::QUADS_PER_ROW + shift / 4 % 4), (coverage >> shift) as u32 & 0xf);
        coverage &= !(0xf << shift);
    }
}

impl<const SAMPLES: usize> Edges<SAMPLES> {
    /// The walk starts at a multiple of `width` pixels.
    #[inline(always)]
    pub fn new(
        triangle: &Triangle,
        rows: &[Row],
        origin: [i32; 2],
        bounds: Rect,
        width: i32,
        locations: &[[u8; 2]],
    ) -> Self {
        debug_assert!((width as u32).is_power_of_two());
        let corner = [bounds.min[0] & -width, bounds.min[1] & -2];
        let mut edges = Self { bounds, is_cut: triangle.is_cut, corner, starts: [[0; 3]; SAMPLES], steps: [[0; 3]; 2] };
        if triangle.is_rectangle {
            return edges;
        }
        let [a, b, c] = triangle.records;
        let (b, c) = std::hint::select_unpredictable(triangle.is_clockwise, (b, c), (c, b));
        let point = |record: u32| subpixels(rows[record as usize + row::SCREEN]);
        let points = [point(a), point(b), point(c)];
        for edge in 0..3 {
            let (from, to) = (points[edge], points[(edge + 1) % 3]);
            (edges.steps[0][edge], edges.steps[1][edge]) = (from[1] - to[1], to[0] - from[0]);
            let [a, b] = [i64::from(edges.steps[0][edge]), i64::from(edges.steps[1][edge])];
            let way = |axis: usize| i64::from((origin[axis] + corner[axis]) * SUBPIXELS - from[axis]);
            // `a > 0 || a == 0 && b > 0`, without a branch.
            let is_top_or_left = 2 * a + i64::from(b > 0) > 0;
            let at_corner = a * way(0) + b * way(1) - i64::from(!is_top_or_left);
            for (starts, &[x, y]) in edges.starts.iter_mut().zip(&locations[..SAMPLES]) {
                let value = at_corner + (a * i64::from(x) + b * i64::from(y)) * i64::from(SUBPIXELS / 16);
                // Samples are whole pixels apart, so the fraction that this drops never changes a sign.
                starts[edge] = (value >> SUBPIXELS.ilog2()).clamp(-FAR_FROM_EDGE, FAR_FROM_EDGE) as i32;
            }
        }
        edges
    }

    /// Each function at the four pixels of the quad this far from the corner, for sample 0.
    #[inline(always)]
    fn at_quad(&self, x: i32, y: i32) -> [i32x4; 3] {
        from_fn(|edge| {
            let [a, b] = [self.steps[0][edge], self.steps[1][edge]];
            i32x4::splat(self.starts[0][edge] + a * x + b * y) + i32x4::from_array([0, a, b, a + b])
        })
    }

    #[inline(always)]
    fn step(&self, values: &mut [i32x4; 3], axis: usize) {
        *values = from_fn(|edge| values[edge] + i32x4::splat(2 * self.steps[axis][edge]));
    }

    /// Negative at the pixels of the quad at a pixel of the tile that the scissor cuts off.
    #[inline(always)]
    fn beyond(&self, x: i32, y: i32) -> i32x4 {
        if !self.is_cut {
            return i32x4::ZERO;
        }
        let Rect { min, end } = self.bounds;
        let (xs, ys) =
            (i32x4::splat(x) + i32x4::from_array([0, 1, 0, 1]), i32x4::splat(y) + i32x4::from_array([0, 0, 1, 1]));
        (xs - i32x4::splat(min[0]))
            | (i32x4::splat(end[0] - 1) - xs)
            | (ys - i32x4::splat(min[1]))
            | (i32x4::splat(end[1] - 1) - ys)
    }

    /// Four bits for each sample, of the quad at a pixel of the tile.
    #[inline(always)]
    fn coverage(&self, values: &[i32x4; 3], x: i32, y: i32) -> u32 {
        let beyond = self.beyond(x, y);
        (0..SAMPLES).fold(0, |bits, sample| {
            let moved =
                |edge: usize| values[edge] + i32x4::splat(self.starts[sample][edge].wrapping_sub(self.starts[0][edge]));
            bits | ((beyond | moved(0) | moved(1) | moved(2)).to_bitmask() ^ 0xf) << (4 * sample)
        })
    }

    /// As [`Self::for_each_quad`] for four samples, which make a vector of a quad.
    #[inline(always)]
    pub fn for_each_quad_of_four<S: Simd>(&self, mut visit: impl FnMut(u32, u32)) {
        let (lane, [across, down]) = (Int::<S>::lane_index(), self.steps);
        let mut row = [lane; 3];
        for edge in 0..3 {
            let mut start = Int::from(self.starts[0][edge]);
            for sample in 1..SAMPLES {
                start = (lane >> 2).equals(sample as i32).select(self.starts[sample][edge], start);
            }
            row[edge] =
                start + (lane & 1).equals(0).select(0, across[edge]) + (lane & 2).equals(0).select(0, down[edge]);
        }
        let mut y = self.corner[1];
        while y < self.bounds.end[1] {
            let ([mut a, mut b, mut c], mut x) = (row, self.corner[0]);
            while x < self.bounds.end[0] {
                let outside = (a | b | c).lt(0).bits() | (self.beyond(x, y).to_bitmask() * 0x1111);
                visit(quad_index(x, y), outside ^ 0xffff);
                ([a, b, c], x) = ([a + 2 * across[0], b + 2 * across[1], c + 2 * across[2]], x + 2);
            }
            (row, y) = ([row[0] + 2 * down[0], row[1] + 2 * down[1], row[2] + 2 * down[2]], y + 2);
        }
    }

    /// Calls `visit` with the index and the coverage of every quad in the bounds, empty ones too.
    #[inline(always)]
    pub fn for_each_quad(&self, mut visit: impl FnMut(u32, u32)) {
        let (mut row, mut y) = (self.at_quad(0, 0), self.corner[1]);
        while y < self.bounds.end[1] {
            let (mut values, mut x) = (row, self.corner[0]);
            while x < self.bounds.end[0] {
                visit(quad_index(x, y), self.coverage(&values, x, y));
                self.step(&mut values, 0);
                x += 2;
            }
            self.step(&mut row, 1);
            y += 2;
        }
    }
}
