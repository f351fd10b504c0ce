//! Which texels of a level a lookup reads, and with what weights.
//!
//! Positions in a level are in fixed point, with [`FILTER_PRECISION_BITS`] below the texel. Every index that leaves this
//! file is one that the level has, whatever the coordinates were, and that is what keeps lookups in bounds.

use super::cube::Edges;
use super::position::Position;
use super::view::Level;
use super::{Access, row};
use crate::ir::{Expr, Exprs};
use crate::resource::{AddressMode, FILTER_PRECISION_BITS, Shape, WHOLE};

/// Which texels the lanes want.
#[derive(Clone, Copy)]
pub enum Taps<'b> {
    Nearest,
    Linear,
    /// Linear in these lanes, and nearest in the others.
    Mixed(Expr<'b>),
    /// Those of `Linear`, even where their weight is zero.
    Gather,
}

/// Two neighbours along one axis.
#[derive(Clone, Copy)]
pub struct Axis<'b> {
    /// Before they were moved into the level, if they may lie in a border or over the edge of a seamless cube.
    unconfined: [Expr<'b>; 2],
    pub index: [Expr<'b>; 2],
    /// Whether they do lie there.
    pub outside: [Expr<'b>; 2],
    /// Of the second, and less than [`WHOLE`].
    pub weight: Expr<'b>,
}

/// A texel as it was loaded.
#[derive(Clone)]
pub struct Tap<'b> {
    pub words: Exprs<'b>,
    /// Whether the border stands in for it.
    pub in_border: Expr<'b>,
}

/// Two by two texels of one slice: top left, top right, bottom left, bottom right.
pub struct Footprint<'b> {
    pub taps: [Tap<'b>; 4],
    /// Of a seamless cube: whether each lies off a corner, where there is no texel.
    pub off_corner: Option<[Expr<'b>; 4]>,
}

/// A lookup on one level.
pub struct Grid<'a, 'b> {
    access: &'a Access<'b>,
    /// Reduced.
    position: Position<'b>,
    level: Level<'b>,
    taps: Taps<'b>,
    pub axes: [Axis<'b>; 3],
}

impl<'a, 'b> Grid<'a, 'b> {
    pub fn new(access: &'a Access<'b>, position: Position<'b>, level: Level<'b>, taps: Taps<'b>) -> Self {
        let fixed = |index: Expr<'b>| {
            let b = access.builder();
            Axis { unconfined: [index; 2], index: [index; 2], outside: [b.bool(false); 2], weight: b.int(0) }
        };
        let (only_row, slice) = (fixed(access.builder().int(0)), fixed(position.slice + position.face));
        let mut grid = Self { access, position, level, taps, axes: [only_row, only_row, slice] };
        for axis in 0..access.view.facts.shape.dimensions() {
            grid.axes[axis] = grid.axis(axis);
        }
        grid
    }

    fn is_shifted(&self) -> bool {
        self.access.request.offset && self.access.view.facts.shape != Shape::Cube
    }

    /// Of the first neighbour, before any offset. In a mode that repeats, it is at most a texel before the first period.
    fn fixed_point(&self, axis: usize) -> Expr<'b> {
        let (reduced, size, sampler) = (self.position.coordinates[axis], self.level.size[axis], self.access.sampler);
        let scale = if sampler.unnormalized { reduced.builder().int(1) } else { size };
        let scale = (scale << FILTER_PRECISION_BITS).signed_to_float();
        let linear = reduced.mul_add(scale, -0.5 * WHOLE as f32).round_to_signed();
        let mut nearest = (reduced * scale).floor().round_to_signed() & !(WHOLE - 1);
        if sampler.seamless {
            nearest = nearest.min((size - 1) << FILTER_PRECISION_BITS);
        }
        match self.taps {
            Taps::Linear | Taps::Gather => linear,
            Taps::Nearest => nearest,
            Taps::Mixed(lanes) => lanes.select(linear, nearest),
        }
    }

    fn axis(&self, axis: usize) -> Axis<'b> {
        let (size, sampler) = (self.level.size[axis], self.access.sampler);
        let mode = if sampler.seamless { AddressMode::Border } else { sampler.address_modes[axis] };
        let (mut fixed, last) = (self.fixed_point(axis), size - 1);
        if self.is_shifted() {
            fixed = fixed + (self.access.int(row::OFFSET + axis) << FILTER_PRECISION_BITS);
        }
        let stops_at_edge = mode == AddressMode::Edge && !matches!(self.taps, Taps::Gather);
        if stops_at_edge {
            // This leaves no weight on a texel past the edge, so the edge needs no loads of its own.
            fixed = fixed.clamp(0, last << FILTER_PRECISION_BITS);
        }
        let first = fixed.sar(FILTER_PRECISION_BITS);
        let unconfined = [first, first + 1];
        let is_far = self.is_shifted() || sampler.unnormalized;
        let index = match mode {
            AddressMode::Edge if stops_at_edge => [first, (first + 1).umin(last)],
            AddressMode::Edge => unconfined.map(|index| index.clamp(0, last)),
            AddressMode::Border => unconfined.map(|index| index.umin(last)),
            AddressMode::MirrorOnce => unconfined.map(|index| (index ^ index.sar(31)).umin(last)),
            AddressMode::Repeat => repeat(first, size, is_far),
            AddressMode::Mirror => repeat(first, size + size, is_far).map(|index| index.min(size + last - index)),
        };
        let never = size.builder().bool(false);
        let outside = unconfined.map(|index| if mode == AddressMode::Border { size.ule(index) } else { never });
        Axis { unconfined, index, outside, weight: fixed & (WHOLE - 1) }
    }

    /// One of the two neighbours on each axis.
    fn texel(&self, sides: [usize; 3]) -> [Expr<'b>; 3] {
        [0, 1, 2].map(|axis| self.axes[axis].index[sides[axis]])
    }

    fn is_outside(&self, [x, y, z]: [usize; 3]) -> Expr<'b> {
        self.axes[0].outside[x] | self.axes[1].outside[y] | self.axes[2].outside[z]
    }

    fn in_border(&self, sides: [usize; 3]) -> Expr<'b> {
        if self.access.sampler.seamless { self.access.builder().bool(false) } else { self.is_outside(sides) }
    }

    pub fn nearest(&self) -> Tap<'b> {
        Tap { words: self.level.load(self.texel([0; 3])), in_border: self.in_border([0; 3]) }
    }

    /// `depth` picks the nearer or the further slice of a volume.
    pub fn footprint(&self, depth: usize) -> Footprint<'b> {
        let (b, sampler, [x, y, _]) = (self.access.builder(), self.access.sampler, self.axes);
        let sides = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, y]| [x, y, depth]);
        // A line is a plane whose two rows are one.
        let rows = if self.access.view.facts.shape == Shape::Line { 1 } else { 2 };
        let in_pairs =
            || (0..rows).flat_map(|row| self.level.load_pair(self.texel(sides[2 * row]))).flatten().collect();
        let one_by_one = || self.texels(&sides[..2 * rows]).into_iter().flat_map(|at| self.level.load(at)).collect();

        let is_gather = matches!(self.taps, Taps::Gather);
        let words: Exprs<'b> = if !self.access.view.loads_pairs() {
            one_by_one()
        } else if sampler.seamless {
            b.either((self.is_outside(sides[0]) | self.is_outside(sides[3])).in_any_lane(), one_by_one, in_pairs)
        } else if sampler.address_modes[0] == AddressMode::Edge && !is_gather {
            in_pairs()
        } else {
            // A right texel needs a load of its own if it counts and does not follow the left one.
            let counts = if is_gather { b.bool(true) } else { x.weight.differs(0) } & !x.outside[1];
            b.either((counts & x.index[1].differs(x.index[0] + 1)).in_any_lane(), one_by_one, in_pairs)
        };
        let each = words.len() / (2 * rows);
        let tap = |index: usize| Tap {
            words: words[index % (2 * rows) * each..][..each].into(),
            in_border: self.in_border(sides[index]),
        };
        let off_corner = sampler.seamless.then(|| sides.map(|[left, top, _]| x.outside[left] & y.outside[top]));
        Footprint { taps: [0, 1, 2, 3].map(tap), off_corner }
    }

    fn texels(&self, sides: &[[usize; 3]]) -> Vec<[Expr<'b>; 3]> {
        if !self.access.sampler.seamless {
            return sides.iter().map(|&sides| self.texel(sides)).collect();
        }
        let edges = Edges::new(self.position.face, self.level.size[0]);
        let beyond_edge = |&[left, top, _]: &[usize; 3]| {
            let [x, y, face] = edges.cross([self.axes[0].unconfined[left], self.axes[1].unconfined[top]]);
            self.level.confine([x, y, self.position.slice + face])
        };
        sides.iter().map(beyond_edge).collect()
    }
}

/// An index and the next, modulo `period`. Unless `is_far`, the index is from -1 up to the period.
fn repeat<'b>(mut index: Expr<'b>, period: Expr<'b>, is_far: bool) -> [Expr<'b>; 2] {
    if is_far {
        let periods = ((index.signed_to_float() + 0.5) / period.signed_to_float()).floor();
        index = index - periods.round_to_signed() * period;
    }
    // As an unsigned number, -1 is past the end.
    let first = index.umin(period - 1);
    [first, (first + 1).umin(first + 1 - period)]
}
