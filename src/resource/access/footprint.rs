//! Which texels of a level a lookup reads, and with what weights.
//!
//! Positions in a level are in fixed point, with [`FILTER_PRECISION_BITS`] below the texel.

use super::cube::cross_edge;
use super::position::Position;
use super::routines::Call;
use super::row;
use super::texels::{Level, Offsets};
use super::texture::Shape;
use crate::abi::Rows;
use crate::resource::sampler::{AddressMode, FILTER_PRECISION_BITS, WHOLE};
use crate::simd::{Float, Int, Mask, Simd, outlined};

/// Two neighbours along one axis.
#[derive(Clone, Copy)]
pub struct Axis<S: Simd> {
    pub index: [Int<S>; 2],
    /// Of the second, and less than [`WHOLE`].
    pub weight: Int<S>,
}

/// Which texels the lanes want.
#[derive(Clone, Copy)]
pub enum Taps<S: Simd> {
    Nearest,
    Linear,
    /// Linear in these lanes, and nearest in the others.
    Mixed(Mask<S>),
    /// Those of `Linear`, even where their weight is zero.
    Gather,
}

/// Two by two texels of one slice: top left, top right, bottom left, bottom right.
#[derive(Clone, Copy)]
pub struct Footprint<S: Simd> {
    pub offsets: [Offsets<S>; 4],
    pub weights: [Int<S>; 2],
    /// Whether every right texel that counts follows its left one in memory.
    pub paired: bool,
    pub missing: Missing<S>,
}

/// Where the image has no texel.
#[derive(Clone, Copy)]
pub enum Missing<S: Simd> {
    Nowhere,
    Border([Mask<S>; 4]),
    CubeCorner([Mask<S>; 4]),
}

/// A lookup on one level.
#[derive(Clone, Copy)]
pub struct Grid<'a, S: Simd> {
    pub rows: &'a Rows,
    pub call: &'a Call<'a>,
    pub shape: Shape,
    pub position: Position<S>,
    pub level: Level<S>,
    pub taps: Taps<S>,
}

impl<S: Simd> Grid<'_, S> {
    #[inline(always)]
    fn is_seamless(&self) -> bool {
        self.shape == Shape::Cube && self.call.sampler.seamless
    }

    #[inline(always)]
    fn is_shifted(&self, axis: usize) -> bool {
        self.call.request().offset && self.shape != Shape::Cube && (axis == 0 || self.shape != Shape::Line)
    }

    #[inline(always)]
    fn shifted(&self, axis: usize) -> Int<S> {
        let fixed = self.fixed_point(axis);
        if self.is_shifted(axis) {
            fixed + (Int::load(&self.rows.0[row::OFFSET + axis]) << FILTER_PRECISION_BITS)
        } else {
            fixed
        }
    }

    /// The shortcut for a line, plane or face on which no lane comes near an edge, so that address modes do not matter. Only
    /// the left texels have offsets. `taps` is nearest or linear.
    #[inline(always)]
    pub fn interior(&self) -> Option<Footprint<S>> {
        let is_sliced = self.call.texture.arrayed || self.shape == Shape::Cube;
        self.interior_of(if is_sliced { Some(self.position.slice + self.position.face) } else { None })
    }

    #[inline(always)]
    pub fn interior_of(&self, slice: Option<Int<S>>) -> Option<Footprint<S>> {
        let (texture, x, y) = (self.call.texture, self.shifted(0), self.shifted(1));
        let margin = u32::from(matches!(self.taps, Taps::Linear));
        let margins = [margin, if self.shape == Shape::Line { 0 } else { margin }];
        let [top, bottom] =
            texture.interior(&self.level, [x >> FILTER_PRECISION_BITS, y >> FILTER_PRECISION_BITS], slice, margins)?;
        let weights = [x & (WHOLE - 1), y & (WHOLE - 1)];
        Some(Footprint { offsets: [top, top, bottom, bottom], weights, paired: true, missing: Missing::Nowhere })
    }

    /// Wraps the neighbours into the image. Those in a border or over the edge of a seamless cube stay outside.
    #[inline(always)]
    pub fn axis(&self, axis: usize) -> Axis<S> {
        let size = self.level.size[axis];
        let mode = address_mode(self.call, self.shape, axis);
        let (mut fixed, shifted) = (self.shifted(axis), self.is_shifted(axis));
        if mode == AddressMode::Edge && !matches!(self.taps, Taps::Gather) {
            // This leaves no weight on a texel past the edge, so the edge needs no loads of its own.
            fixed = fixed.clamp(0, (size - 1) << FILTER_PRECISION_BITS);
        }
        let first = fixed.sar(FILTER_PRECISION_BITS);
        let index = match mode {
            AddressMode::Border => [first, first + 1],
            AddressMode::Edge => [first.max(0), (first + 1).max(0)],
            AddressMode::MirrorOnce => [mirror(first), mirror(first + 1)],
            AddressMode::Repeat => repeat(first, size, shifted),
            AddressMode::Mirror => {
                let ([first, second], last) = (repeat(first, size + size, shifted), size + size - 1);
                [first.min(last - first), second.min(last - second)]
            }
        };
        let clamps = matches!(mode, AddressMode::Edge | AddressMode::MirrorOnce);
        let index = if clamps { [index[0].min(size - 1), index[1].min(size - 1)] } else { index };
        Axis { index, weight: fixed & (WHOLE - 1) }
    }

    /// Of the first neighbour. In a mode that repeats, it is at most a texel before the first period.
    #[inline(always)]
    fn fixed_point(&self, axis: usize) -> Int<S> {
        let (reduced, size) = (self.position.coordinates[axis], self.level.size[axis]);
        let unnormalized = self.call.sampler.unnormalized;
        let scale = if unnormalized { Float::from(WHOLE as f32) } else { (size << FILTER_PRECISION_BITS).to_float() };
        let linear = reduced.mul_add(scale, -0.5 * WHOLE as f32).round_to_int();
        let linear_lanes = match self.taps {
            Taps::Linear | Taps::Gather => return linear,
            Taps::Nearest => Mask::from(false),
            Taps::Mixed(lanes) => lanes,
        };
        let mut nearest = (reduced * scale).floor().round_to_int() & !(WHOLE - 1);
        if self.is_seamless() {
            nearest = nearest.min((size - 1) << FILTER_PRECISION_BITS);
        }
        linear_lanes.select(linear, nearest)
    }

    /// The first neighbour on each axis, and where it is in the border if there is one.
    #[inline(always)]
    pub fn nearest(&self, [x, y]: &[Axis<S>; 2], slice: Int<S>) -> (Offsets<S>, Option<Mask<S>>) {
        let texel = [x.index[0], y.index[0], slice];
        let border = if self.call.sampler.has_border { Some(self.is_outside(texel)) } else { None };
        (self.call.texture.offsets(&self.level, texel), border)
    }

    #[inline(always)]
    pub fn footprint(&self, [x, y]: &[Axis<S>; 2], slice: Int<S>) -> Footprint<S> {
        let (texture, ([left, right], [top, bottom])) = (self.call.texture, (x.index, y.index));
        let mut texels = [[left, top, slice], [right, top, slice], [left, bottom, slice], [right, bottom, slice]];
        let mut follows = right.equals(left + 1);
        let mut missing = Missing::Nowhere;
        let bounded = self.is_seamless() || self.call.sampler.has_border;
        if bounded && (self.is_outside(texels[0]) | self.is_outside(texels[3])).any() {
            let grid = *self;
            (texels, missing) = outlined!(S, grid.find_missing(texels));
            follows = Mask::from(false);
        } else if !matches!(self.taps, Taps::Gather) {
            follows = follows | x.weight.equals(0);
        }
        let offsets = [
            texture.offsets(&self.level, texels[0]),
            texture.offsets(&self.level, texels[1]),
            texture.offsets(&self.level, texels[2]),
            texture.offsets(&self.level, texels[3]),
        ];
        Footprint { offsets, weights: [x.weight, y.weight], paired: follows.all(), missing }
    }

    #[inline(always)]
    fn find_missing(&self, mut texels: [[Int<S>; 3]; 4]) -> ([[Int<S>; 3]; 4], Missing<S>) {
        let mut masks = [Mask::from(false); 4];
        for (texel, mask) in texels.iter_mut().zip(&mut masks) {
            if self.is_seamless() {
                let ([x, y, face], corner) = cross_edge([texel[0], texel[1], self.position.face], self.level.size[0]);
                (*texel, *mask) = ([x, y, self.position.slice + face], corner);
            } else {
                *mask = self.is_outside(*texel);
            }
        }
        (texels, if self.is_seamless() { Missing::CubeCorner(masks) } else { Missing::Border(masks) })
    }

    #[inline(always)]
    fn is_outside(&self, [x, y, slice]: [Int<S>; 3]) -> Mask<S> {
        let [width, height, depth] = self.level.size;
        !(x.is_below(width) & y.is_below(height) & slice.is_below(depth))
    }
}

#[inline(always)]
fn address_mode(call: &Call, shape: Shape, axis: usize) -> AddressMode {
    if shape == Shape::Cube && call.sampler.seamless { AddressMode::Border } else { call.sampler.address_modes[axis] }
}

/// Brings the coordinates into the first period of their address modes, or else near the image, as a [`Grid`] needs.
#[inline(always)]
pub fn reduce<S: Simd>(mut position: Position<S>, call: &Call, shape: Shape) -> Position<S> {
    // Far outside any image, and well inside an integer.
    let far = if call.sampler.unnormalized { 1e6 } else { 256.0 };
    for axis in 0..3 {
        let coordinate = position.coordinates[axis];
        position.coordinates[axis] = match address_mode(call, shape, axis) {
            _ if axis == 2 && shape != Shape::Volume => coordinate,
            AddressMode::Repeat => fraction(coordinate),
            AddressMode::Mirror => fraction(coordinate * 0.5) * 2.0,
            _ => coordinate.clamp(-far, far),
        };
    }
    position
}

/// Below one even for a tiny negative number.
#[inline(always)]
fn fraction<S: Simd>(value: Float<S>) -> Float<S> {
    (value - value.floor()).min(1f32.next_down())
}

#[inline(always)]
fn mirror<S: Simd>(index: Int<S>) -> Int<S> {
    index ^ index.sar(31)
}

/// An index and the next, modulo `period`. Unless `far`, the index is from -1 up to the period.
#[inline(always)]
fn repeat<S: Simd>(index: Int<S>, period: Int<S>, far: bool) -> [Int<S>; 2] {
    let first = if far {
        index - ((index.to_float() + 0.5) / period.to_float()).floor().round_to_int() * period
    } else {
        index.umin(period - 1)
    };
    [first, (first + 1).umin(first + 1 - period)]
}
