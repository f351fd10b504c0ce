//! Sets up a vector of triangles at once. Those that fit in 8×8 pixels get their coverage here, so the many that miss
//! every sample never reach a bin.
#![allow(unsafe_code)]

use ash::vk;

use super::primitives::Primitives;
use super::tessellator::MAX_LEVEL;
use crate::abi::{Isa, MAX_LANES};
use crate::pipeline::kernel::params::{BACK_FACING, SUBPIXELS, outcode, row};
use crate::raster::bins::{SMALL_QUADS, Triangle, subpixels};
use crate::raster::rect::Rect;
use crate::simd::{Int, Mask, Row, Simd, outlined, with_tier};

/// Below this, a vector would be mostly empty.
pub const FEWEST_TRIANGLES: usize = 6;
const SHIFT: u32 = SUBPIXELS.ilog2();
/// The position of a vertex that may need clipping or culling, far outside the guard band.
const UNUSUAL: i32 = -1 << 29;

/// The most vertices that a mesh has are those of a finely divided patch.
const CAPACITY: usize = ((MAX_LEVEL as usize + 1) * (MAX_LEVEL as usize + 1)).next_power_of_two();

/// Each distinct vertex's position in sub-pixels.
pub type Points = [[i32; 2]; CAPACITY];

/// What became of one vector of triangles.
#[derive(Default)]
struct Outcome {
    /// A bit for each lane that is ready to be binned, for each that needs the general path, and for each back face.
    ready: u32,
    general: u32,
    back: u32,
    bounds: [Row; 4],
    coverage: [Row; 2],
}

impl Primitives<'_> {
    /// For filled triangles with one sample, all in one layer and viewport.
    pub fn draw_by_vectors(&mut self, points: &mut Points, isa: Isa) {
        let records = self.mesh.records;
        let rows = self.batch.records.get(records).chunks_exact(records.rows as usize);
        for (point, record) in points.iter_mut().zip(rows) {
            let is_usual = record[row::HEADER][row::OUTCODE] & !outcode::SIDES == 0;
            *point = if is_usual { subpixels(record[row::SCREEN]) } else { [UNUSUAL; 2] };
        }
        let triangles = self.mesh.corners.as_chunks::<3>().0;
        let mut outcome = Outcome::default();
        for (first, triangles) in (0..).step_by(MAX_LANES).zip(triangles.chunks(MAX_LANES)) {
            let mut corners = [0; 3 * MAX_LANES + 1];
            match triangles.first_chunk::<MAX_LANES>() {
                Some(all) => corners[..3 * MAX_LANES].copy_from_slice(all.as_flattened()),
                None => corners[..3 * triangles.len()].copy_from_slice(triangles.as_flattened()),
            }
            let (this, corners, points, result) = (&*self, &corners, &*points, &mut outcome);
            with_tier!(isa, Tier => outlined!(Tier, this.set_up::<Tier>(corners, points, result)));
            self.bin_outcome(triangles, first, &outcome);
        }
    }

    fn bin_outcome(&mut self, triangles: &[[u32; 3]], first: u32, outcome: &Outcome) {
        let records = self.mesh.records;
        let mut lanes = (outcome.ready | outcome.general) & ((1 << triangles.len()) - 1);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % MAX_LANES;
            lanes &= lanes - 1;
            let (primitive, vertices) = (first + lane as u32, triangles[lane].map(|corner| records.first_row(corner)));
            if outcome.general >> lane & 1 != 0 {
                self.primitive(primitive, vertices, Self::triangle);
                continue;
            }
            let [left, top, right, bottom] = &outcome.bounds;
            self.add(Triangle {
                bounds: Rect {
                    min: [left[lane] as i32, top[lane] as i32],
                    end: [right[lane] as i32, bottom[lane] as i32],
                },
                coverage: u64::from(outcome.coverage[0][lane]) | u64::from(outcome.coverage[1][lane]) << 32,
                ..self.new_triangle(self.mesh.id(primitive), vertices, (outcome.back >> lane & 1) * BACK_FACING)
            });
        }
    }

    #[inline(always)]
    fn set_up<S: Simd>(&self, corners: &[u32; 3 * MAX_LANES + 1], points: &Points, outcome: &mut Outcome) {
        // SAFETY: the last lane's four words end with the array, and each index is wrapped into `points`.
        let [a, b, c] = unsafe {
            let [a, b, c, _] = (Int::<S>::lane_index() * 12).gather::<4>(corners.as_ptr().expose_provenance());
            let (points, wrap) = (points.as_ptr().expose_provenance(), CAPACITY as u32 - 1);
            [((a & wrap) << 3).gather::<2>(points), ((b & wrap) << 3).gather(points), ((c & wrap) << 3).gather(points)]
        };
        let scissor = self.setup.scissors[0];
        let (mut min, mut end) = (a, a);
        let (mut is_empty, mut is_small) = (Mask::from(false), Mask::from(true));
        for axis in 0..2 {
            min[axis] = (a[axis].min(b[axis]).min(c[axis]) + (SUBPIXELS / 2 - 1)).sar(SHIFT);
            end[axis] = (a[axis].max(b[axis]).max(c[axis]) + SUBPIXELS / 2).sar(SHIFT);
            is_empty = is_empty | !end[axis].min(scissor.end[axis]).gt(min[axis].max(scissor.min[axis]));
            let is_cut = min[axis].lt(scissor.min[axis]) | end[axis].gt(scissor.end[axis]);
            min[axis] = min[axis] & !1;
            is_small = is_small & !is_cut & (end[axis] - min[axis]).lt(2 * SMALL_QUADS + 1);
            min[axis].store(&mut outcome.bounds[axis]);
            end[axis].store(&mut outcome.bounds[2 + axis]);
        }
        let is_unusual = min[0].lt(UNUSUAL >> (SHIFT + 1));
        outcome.general = (is_unusual | !is_empty & !is_small).bits();

        let area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
        let state = &self.setup.state;
        let is_front = if state.front_face == vk::FrontFace::CLOCKWISE { area.gt(0) } else { area.lt(0) };
        let is_culled = is_front & Mask::from(state.cull_mode.contains(vk::CullModeFlags::FRONT))
            | !is_front & Mask::from(state.cull_mode.contains(vk::CullModeFlags::BACK));
        let wanted = is_small & !(is_empty | is_unusual | is_culled | area.equals(0));
        let clockwise = area.gt(0);
        let second = [clockwise.select(b[0], c[0]), clockwise.select(b[1], c[1])];
        let third = [clockwise.select(c[0], b[0]), clockwise.select(c[1], b[1])];
        let size = [wanted.select(end[0] - min[0], 0), wanted.select(end[1] - min[1], 0)];
        let [low, high] = coverage([a, second, third], min, size);
        low.store(&mut outcome.coverage[0]);
        high.store(&mut outcome.coverage[1]);
        outcome.ready = (wanted & !(low | high).equals(0)).bits();
        outcome.back = (!is_front).bits();
    }
}

/// The two words of [`Triangle::coverage`] for clockwise triangles, from the pixel `corner` on and for at least `size`
/// pixels. `tile/coverage.rs` explains the edge functions.
#[inline(always)]
fn coverage<S: Simd>(points: [[Int<S>; 2]; 3], corner: [Int<S>; 2], size: [Int<S>; 2]) -> [Int<S>; 2] {
    let zero = Int::from(0);
    let (mut row, mut across, mut down) = ([zero; 3], [zero; 3], [zero; 3]);
    for edge in 0..3 {
        let (from, to) = (points[edge], points[(edge + 1) % 3]);
        let (a, b) = (from[1] - to[1], to[0] - from[0]);
        // The top-left rule: `a > 0`, or `a == 0` and `b > 0`. Other edges do not own the samples that lie on them.
        let is_top_or_left = (a + a + b.gt(0).select(1, 0)).gt(0);
        let bias = is_top_or_left.select(0, 1);
        let centre = [(corner[0] << SHIFT) + SUBPIXELS / 2, (corner[1] << SHIFT) + SUBPIXELS / 2];
        row[edge] = a * (centre[0] - from[0]) + b * (centre[1] - from[1]) - bias;
        (across[edge], down[edge]) = (a << SHIFT, b << SHIFT);
    }
    let mut words = [zero; 2];
    for y in 0..2 * SMALL_QUADS as u32 {
        if !size[1].gt(y).any() {
            break;
        }
        let (mut values, mut inside) = (row, zero);
        for quad in 0..SMALL_QUADS as u32 {
            if !size[0].gt(2 * quad).any() {
                break;
            }
            for x in 0..2 {
                let none_is_negative = ((values[0] | values[1] | values[2]) ^ u32::MAX) >> 31;
                inside = inside | none_is_negative << (4 * quad + x);
                values = [values[0] + across[0], values[1] + across[1], values[2] + across[2]];
            }
        }
        words[y as usize / 4] = words[y as usize / 4] | inside << (y / 2 % 2 * 16 + y % 2 * 2);
        row = [row[0] + down[0], row[1] + down[1], row[2] + down[2]];
    }
    words
}
