//! The arithmetic that blends texels.

use ash::vk;
use smallvec::smallvec;

use super::footprint::{Footprint, Tap};
use super::{Access, row, texel};
use crate::format::{Channel, Numeric};
use crate::ir::{Expr, Exprs, field};
use crate::resource::{AddressMode, FILTER_PRECISION_BITS, Reduction, Sampler, Shape, WHOLE};

/// Holds a texel on its way in a few words. A weight of zero gives exactly the first value, whatever the second is.
#[derive(Clone, Copy)]
pub enum Filter<'a, 'b> {
    /// For plain weighted averages of four 8-bit channels: two words of two channels, each with 8 more bits of precision.
    FixedPoint(&'a Access<'b>),
    /// For every format and sampler: a word for each of red, green, blue and alpha. Integers pass through unchanged,
    /// since they are never blended.
    FloatingPoint(&'a Access<'b>),
}

impl<'a, 'b> Filter<'a, 'b> {
    pub fn new(access: &'a Access<'b>) -> Self {
        let (view, sampler) = (access.view.facts, access.sampler);
        let suits_fixed_point = view.format.is_unorm8()
            && view.format.bytes() == 4
            && view.shape == Shape::Plane
            && !sampler.address_modes.contains(&AddressMode::Border)
            && sampler.reduction == Reduction::Average
            && !access.request.compare;
        if suits_fixed_point { Self::FixedPoint(access) } else { Self::FloatingPoint(access) }
    }

    pub fn read(self, tap: &Tap<'b>) -> Exprs<'b> {
        match self {
            Self::FixedPoint(_) => smallvec![tap.words[0] << 8 & 0xff00_ff00u32, tap.words[0] & 0xff00_ff00u32],
            Self::FloatingPoint(access) => (0..4).map(|component| access.value_of(tap, component)).collect(),
        }
    }

    pub fn mix(self, first: &[Expr<'b>], second: &[Expr<'b>], weight: Expr<'b>) -> Exprs<'b> {
        let in_both_halves = weight << (16 - FILTER_PRECISION_BITS) | weight << (32 - FILTER_PRECISION_BITS);
        let mix = |(&a, &b): (&Expr<'b>, &Expr<'b>)| match self {
            _ if weight.as_literal() == Some(0) => a,
            // Neither half can borrow or carry, so whole words are added.
            Self::FixedPoint(_) => a - a.mul_high_halves(in_both_halves) + b.mul_high_halves(in_both_halves),
            Self::FloatingPoint(access) => access.blend(a, b, weight),
        };
        first.iter().zip(second).map(mix).collect()
    }

    pub fn bilinear(self, footprint: &Footprint<'b>, [across, down]: [Expr<'b>; 2]) -> Exprs<'b> {
        let [top_left, top_right, bottom_left, bottom_right] = self.read_all(footprint);
        self.mix(&self.mix(&top_left, &top_right, across), &self.mix(&bottom_left, &bottom_right, across), down)
    }

    /// Three faces meet at a cube's corner, and the fourth texel is the mean of theirs.
    fn read_all(self, footprint: &Footprint<'b>) -> [Exprs<'b>; 4] {
        let texels = footprint.taps.each_ref().map(|tap| self.read(tap));
        let Some(corners) = footprint.off_corner else { return texels };
        let b = corners[0].builder();
        let filled = |index: usize| {
            let two = self.mix(&texels[index ^ 1], &texels[index ^ 2], b.int(WHOLE / 2));
            let three = self.mix(&two, &texels[index ^ 3], b.int(WHOLE / 3));
            three.into_iter().zip(texels[index].clone()).map(move |(mean, own)| corners[index].select(mean, own))
        };
        let words = b.either(
            (corners[0] | corners[1] | corners[2] | corners[3]).in_any_lane(),
            || (0..4).flat_map(filled).collect(),
            || texels.iter().flatten().copied().collect(),
        );
        [0, 1, 2, 3].map(|index| words[4 * index..][..4].into())
    }

    /// Red, green, blue and alpha, of which those that the format lacks hold anything.
    pub fn finish(self, texel: &[Expr<'b>]) -> Exprs<'b> {
        let Self::FixedPoint(access) = self else { return texel.into() };
        let channel = |channel: Option<Channel>| {
            let byte = channel.map_or(0, |channel| channel.shift as usize / 8);
            let bits = if byte < 2 { texel[byte] & 0xffff } else { texel[byte - 2] >> 16 };
            bits.signed_to_float() * (1.0 / 255.0 / 256.0)
        };
        access.view.channels().into_iter().map(channel).collect()
    }
}

impl<'b> Access<'b> {
    /// Decodes a channel, puts in the border and compares.
    pub(super) fn value_of(&self, tap: &Tap<'b>, component: usize) -> Expr<'b> {
        let Some(channel) = self.view.channels()[component] else { return self.builder().float(0.0) };
        let decoded = texel::decode_for_lookup(&tap.words, channel);
        let border = field!(self.sampler_address, Sampler.border[component as u32]).cast(decoded.ty());
        let value = tap.in_border.select(within_range(channel, border), decoded);
        if !self.request.compare {
            return value;
        }
        let reference = within_range(channel, self.float(row::REFERENCE));
        compare(vk::CompareOp::from_raw(self.sampler.compare), reference, value.as_float()).select(1.0, 0.0)
    }

    fn blend(&self, first: Expr<'b>, second: Expr<'b>, weight: Expr<'b>) -> Expr<'b> {
        let share = weight.signed_to_float() * (1.0 / WHOLE as f32);
        let blended = match self.sampler.reduction {
            Reduction::Average => second.mul_add(share, first * (self.builder().float(1.0) - share)),
            Reduction::Min => first.min(second),
            Reduction::Max => first.max(second),
        };
        let has_floats = matches!(self.view.facts.format.numeric(), Numeric::Sfloat | Numeric::Ufloat);
        // Zero times an infinity or a NaN is not zero.
        let zero_cancels = self.sampler.reduction == Reduction::Average && (!has_floats || self.request.compare);
        if zero_cancels { blended } else { weight.equals(0).select(first, blended) }
    }
}

fn within_range(channel: Channel, value: Expr<'_>) -> Expr<'_> {
    match channel.numeric {
        Numeric::Unorm | Numeric::Srgb => value.clamp(0.0, 1.0),
        Numeric::Snorm => value.clamp(-1.0, 1.0),
        _ => value,
    }
}

fn compare<'b>(op: vk::CompareOp, reference: Expr<'b>, depth: Expr<'b>) -> Expr<'b> {
    match op {
        vk::CompareOp::LESS => reference.lt(depth),
        vk::CompareOp::EQUAL => reference.equals(depth),
        vk::CompareOp::LESS_OR_EQUAL => reference.le(depth),
        vk::CompareOp::GREATER => reference.gt(depth),
        vk::CompareOp::NOT_EQUAL => reference.differs(depth),
        vk::CompareOp::GREATER_OR_EQUAL => reference.ge(depth),
        op => depth.builder().bool(op == vk::CompareOp::ALWAYS),
    }
}
