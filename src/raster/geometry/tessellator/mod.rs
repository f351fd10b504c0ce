//! The tessellator: from a patch's levels to points in its domain, and the primitives between them.
//!
//! [`spacing`] cuts an edge into stops. The patch's border is a ring of vertices on the stops of the outer levels, so two
//! patches that give a shared edge one level meet without a crack. The inner levels make the rest: a grid for a quad, and
//! rings within rings for a triangle, each with two segments fewer on a side.
//!
//! Neighbouring rings need not have as many vertices, so the band between them is stitched. A walk along both sides takes
//! whichever next segment has its middle first, and makes a triangle of it and the other side's current vertex:
//!
//! ```text
//! outer  A─────B─────C─────D     middles: AB 1/6, BC 3/6, CD 5/6
//! inner     x─────y─────z                 xy 2/6, yz 4/6
//!
//! triangles: A B x,  B y x,  B C y,  C z y,  C D z
//! ```

mod spacing;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use self::spacing::{ONE, Stops, stops};
use crate::abi::MAX_LANES;
use crate::shader::{Domain, Spacing};

pub use self::spacing::MAX_LEVEL;

#[derive(Clone, Copy, PartialEq)]
pub struct Rules {
    pub domain: Domain,
    pub spacing: Spacing,
    pub makes_points: bool,
    /// The winding of triangles, by their signed area in u and v.
    pub has_positive_area: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Levels {
    pub outer: [f32; 4],
    pub inner: [f32; 2],
}

#[derive(Default)]
pub struct Pattern {
    /// u and v, with padding after the vertices.
    pub coordinates: [Vec<f32>; 2],
    pub vertex_count: usize,
    /// Which vertex each corner of each primitive is.
    pub corners: Vec<u32>,
}

/// Keeps its last pattern, since patches mostly have the levels of the one before.
#[derive(Default)]
pub struct Tessellator {
    last: Option<(Rules, Levels)>,
    pattern: Pattern,
}

/// A vertex of a ring.
#[derive(Clone, Copy)]
struct Post {
    vertex: u32,
    /// Its place along the patch's edge, up to [`ONE`].
    at: u32,
}

/// One side of a ring, from corner to corner.
type Side = SmallVec<[Post; MAX_LEVEL as usize + 1]>;

impl Tessellator {
    /// The pattern is empty if an outer level discards the patch.
    pub fn run(&mut self, rules: Rules, levels: Levels) -> &Pattern {
        if self.last.replace((rules, levels)) != Some((rules, levels)) {
            self.pattern.rebuild(rules, levels);
        }
        &self.pattern
    }
}

impl Pattern {
    fn rebuild(&mut self, rules: Rules, Levels { outer, inner }: Levels) {
        self.coordinates.iter_mut().for_each(Vec::clear);
        self.corners.clear();
        self.vertex_count = 0;
        let outer_stops = |index: usize| stops(outer[index], rules.spacing);
        let edges = match rules.domain {
            Domain::Isolines => 2,
            Domain::Triangles => 3,
            Domain::Quads => 4,
        };
        match rules.domain {
            _ if !outer[..edges].iter().all(|&level| level > 0.0) => {}
            Domain::Isolines => self.isolines(&stops(outer[0], Spacing::Equal), &outer_stops(1)),
            Domain::Triangles => self.triangle([1, 2, 0].map(outer_stops), inner[0], rules.spacing),
            Domain::Quads => self.quad([1, 2, 3, 0].map(outer_stops), inner, rules.spacing),
        }
        if rules.makes_points {
            self.corners.clear();
            self.corners.extend(0..self.vertex_count as u32);
            if rules.domain == Domain::Triangles && self.vertex_count > 0 {
                // The order is open, but programs count on Direct3D's: from v = 1, which starts the third side.
                let sides = [1, 2, 0].map(|edge| outer_stops(edge).len() - 1);
                self.corners[..sides.iter().sum()].rotate_right(sides[2]);
            }
        } else if rules.domain != Domain::Isolines && !rules.has_positive_area {
            self.corners.chunks_exact_mut(3).for_each(|triangle| triangle.swap(1, 2));
        }
        debug_assert!(self.corners.iter().all(|&corner| (corner as usize) < self.vertex_count));
        self.coordinates.iter_mut().for_each(|axis| axis.extend([0.0; 2 * MAX_LANES]));
    }

    fn vertex(&mut self, point: [u32; 2]) -> u32 {
        self.coordinates.iter_mut().zip(point).for_each(|(axis, at)| axis.push(at as f32 / ONE as f32));
        self.vertex_count += 1;
        self.vertex_count as u32 - 1
    }

    fn isolines(&mut self, lines: &[u32], along: &[u32]) {
        for &v in &lines[..lines.len() - 1] {
            self.vertex([0, v]);
            for &u in &along[1..] {
                let end = self.vertex([u, v]);
                self.corners.extend([end - 1, end]);
            }
        }
    }

    /// `point` takes a side and the index of one of its stops. Each side ends at the first vertex of the next.
    fn ring<const N: usize>(&mut self, stops: [&[u32]; N], point: impl Fn(usize, usize) -> [u32; 2]) -> [Side; N] {
        let first = self.vertex_count as u32;
        std::array::from_fn(|side| {
            let (&end, before) = stops[side].split_last().expect("a side has a stop");
            let mut vertices: Side =
                (0..).zip(before).map(|(index, &at)| Post { vertex: self.vertex(point(side, index)), at }).collect();
            vertices.push(Post { vertex: if side + 1 == N { first } else { self.vertex_count as u32 }, at: end });
            vertices
        })
    }

    /// Fills the band between two rings with triangles.
    fn stitch(&mut self, outer: &[Side], inner: &[Side]) {
        for (mut outer, mut inner) in outer.iter().zip(inner).map(|(outer, inner)| (&outer[..], &inner[..])) {
            // Twice the middle of the next segment. A side that has none left is never taken.
            let next_middle = |side: &[Post]| side.get(1).map_or(u32::MAX, |next| side[0].at + next.at);
            while outer.len() + inner.len() > 2 {
                // A tie goes the same way from either end of the side.
                let outer_wins_tie = next_middle(inner) < ONE;
                if next_middle(outer) < next_middle(inner).saturating_add(outer_wins_tie.into()) {
                    self.corners.extend([outer[0].vertex, outer[1].vertex, inner[0].vertex]);
                    outer = &outer[1..];
                } else {
                    self.corners.extend([outer[0].vertex, inner[1].vertex, inner[0].vertex]);
                    inner = &inner[1..];
                }
            }
        }
    }

    /// The sides run from w = 1 to u = 1 to v = 1.
    fn triangle(&mut self, edges: [Stops; 3], inner: f32, spacing: Spacing) {
        // The weights of a side's own two corners and of the third, as u and v.
        let point = |side: usize, weights: [u32; 3]| [weights[(4 - side) % 3], weights[(5 - side) % 3]];
        let on_edge = |side: usize, index: usize| point(side, [ONE - edges[side][index], edges[side][index], 0]);
        let mut outer = self.ring(edges.each_ref().map(|edge| &edge[..]), on_edge);
        if is_undivided(&edges, &[inner], spacing) {
            return self.corners.extend([0, 1, 2]);
        }
        let all = inner_stops(inner, spacing);
        for depth in 1..all.len().div_ceil(2) {
            let stops = &all[depth..all.len() - depth];
            // A ring's vertices lie square to the edge above their stops, as in an equilateral triangle.
            let half_inset = stops[0] / 3;
            let on_ring = |side: usize, index: usize| {
                let along = if index == 0 { 2 * half_inset } else { stops[index] - half_inset };
                point(side, [ONE - along - 2 * half_inset, along, 2 * half_inset])
            };
            let ring = self.ring([stops; 3], on_ring);
            match stops.len() {
                1 => _ = self.vertex([ONE / 3; 2]),
                2 => self.corners.extend(ring.each_ref().map(|side| side[0].vertex)),
                _ => {}
            }
            self.stitch(&outer, &ring);
            outer = ring;
        }
    }

    /// The sides run from the origin along u first.
    fn quad(&mut self, edges: [Stops; 4], inner: [f32; 2], spacing: Spacing) {
        let on_edge = |side: usize, index: usize| {
            let at = edges[side][index];
            [[at, 0], [ONE, at], [ONE - at, ONE], [0, ONE - at]][side]
        };
        let outer = self.ring(edges.each_ref().map(|edge| &edge[..]), on_edge);
        if is_undivided(&edges, &inner, spacing) {
            return self.corners.extend([0, 1, 2, 0, 2, 3]);
        }
        let all = inner.map(|level| inner_stops(level, spacing));
        let [across, down] = all.each_ref().map(|stops| &stops[1..stops.len() - 1]);
        let (first, [right, bottom]) = (self.vertex_count, [across.len() - 1, down.len() - 1]);
        let grid = |column: usize, row: usize| (first + row * across.len() + column) as u32;
        for (row, &v) in down.iter().enumerate() {
            for (column, &u) in across.iter().enumerate() {
                let last = self.vertex([u, v]);
                if row > 0 && column > 0 {
                    let (above, left, opposite) = (grid(column, row - 1), last - 1, grid(column - 1, row - 1));
                    // Diagonals lead toward the centre, which keeps the rings around it whole.
                    self.corners.extend(match (2 * column <= right) == (2 * row <= bottom) {
                        true => [opposite, above, last, opposite, last, left],
                        false => [opposite, above, left, above, last, left],
                    });
                }
            }
        }
        let side = |stops: &[u32], vertex: &dyn Fn(usize) -> u32| {
            (0..).zip(stops).map(|(step, &at)| Post { vertex: vertex(step), at }).collect()
        };
        let border: [Side; 4] = [
            side(across, &|step| grid(step, 0)),
            side(down, &|step| grid(right, step)),
            side(across, &|step| grid(right.saturating_sub(step), bottom)),
            side(down, &|step| grid(0, bottom.saturating_sub(step))),
        ];
        self.stitch(&outer, &border);
    }
}

fn is_undivided(edges: &[Stops], inner: &[f32], spacing: Spacing) -> bool {
    edges.iter().all(|edge| edge.len() == 2) && inner.iter().all(|&level| stops(level, spacing).len() == 2)
}

/// Once anything is divided, an inner level of one counts as a little more.
fn inner_stops(level: f32, spacing: Spacing) -> Stops {
    stops(level.max(1f32.next_up()), spacing)
}
