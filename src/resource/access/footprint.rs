//! Which texels of a level a lookup reads, and with what weights.
//!
//! Positions in a level are in fixed point, with [`FILTER_PRECISION_BITS`] below the texel.

use super::cube::cross_edge;
use super::position::Position;
use super::routines::Call;
use super::texels::{Level, Offsets};
use super::texture::Shape;
use crate::resource::FILTER_PRECISION_BITS;
use crate::resource::sampler::AddressMode;
use crate::simd::{Float, Int, Mask, Simd};

/// One texel, and the weight that takes all of the second of two values.
pub const WHOLE: u32 = 1 << FILTER_PRECISION_BITS;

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
pub struct Grid<'a, S: Simd> {
    pub call: &'a Call<'a>,
    pub shape: Shape,
    pub position: &'a Position<S>,
    pub level: Level<S>,
    pub taps: Taps<S>,
}

impl<S: Simd> Grid<'_, S> {
    #[inline(always)]
    fn is_seamless(&self) -> bool {
        self.shape == Shape::Cube && self.call.sampler.seamless
    }

    /// Wraps the neighbours into the image. Those in a border or over the edge of a seamless cube stay outside.
    #[inline(always)]
    pub fn axis(&self, axis: usize) -> Axis<S> {
        let size = self.level.size[axis];
        let mode = if self.is_seamless() { AddressMode::Border } else { self.call.sampler.address_modes[axis] };
        let mut fixed = self.fixed_point(axis, mode);
        let shifted = self.call.request().offset;
        if shifted {
            fixed = fixed + (self.position.offsets[axis] << FILTER_PRECISION_BITS);
        }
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
    fn fixed_point(&self, axis: usize, mode: AddressMode) -> Int<S> {
        let (coordinate, size) = (self.position.coordinates[axis], self.level.size[axis]);
        let unnormalized = self.call.sampler.unnormalized;
        let reduced = match mode {
            AddressMode::Repeat => fraction(coordinate),
            AddressMode::Mirror => fraction(coordinate * 0.5) * 2.0,
            // Far outside any image, and well inside an integer.
            _ if unnormalized => coordinate.clamp(-1e6, 1e6),
            _ => coordinate.clamp(-256.0, 256.0),
        };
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
            missing = self.find_missing(&mut texels);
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
    fn find_missing(&self, texels: &mut [[Int<S>; 3]; 4]) -> Missing<S> {
        let mut masks = [Mask::from(false); 4];
        for (texel, mask) in texels.iter_mut().zip(&mut masks) {
            if self.is_seamless() {
                let ([x, y, face], corner) = cross_edge([texel[0], texel[1], self.position.face], self.level.size[0]);
                (*texel, *mask) = ([x, y, self.position.slice + face], corner);
            } else {
                *mask = self.is_outside(*texel);
            }
        }
        if self.is_seamless() { Missing::CubeCorner(masks) } else { Missing::Border(masks) }
    }

    #[inline(always)]
    fn is_outside(&self, [x, y, slice]: [Int<S>; 3]) -> Mask<S> {
        let [width, height, depth] = self.level.size;
        !(x.is_below(width) & y.is_below(height) & slice.is_below(depth))
    }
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
