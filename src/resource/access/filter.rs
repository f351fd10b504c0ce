//! Reads texels and blends them.

use ash::vk;

use super::footprint::{Footprint, Missing};
use super::routines::Call;
use super::row;
use super::texels::Offsets;
use super::texture::Shape;
use crate::abi::Rows;
use crate::format::{Codec, Common, Field};
use crate::resource::sampler::{FILTER_PRECISION_BITS, Reduction, WHOLE};
use crate::simd::{Float, Int, Mask, Row, Simd, outlined};

/// A kind of arithmetic on texels. A weight of zero gives exactly the first value, whatever the second is.
pub trait Filter<S: Simd>: Copy {
    type Texel: Copy;

    /// The one shape that it is used for, if the compiler should know.
    const SHAPE: Option<Shape> = None;

    /// Itself with its rare cases compiled out, if it can do without them and without the right texels' offsets.
    fn for_interior(self) -> Option<Self>;

    fn nearest(&self, offsets: Offsets<S>, border: Option<Mask<S>>) -> Self::Texel;
    fn bilinear(&self, footprint: &Footprint<S>) -> Self::Texel;
    fn mix(&self, first: Self::Texel, second: Self::Texel, weight: Int<S>) -> Self::Texel;
    /// The components of the codec's fields.
    fn finish(&self, texel: Self::Texel) -> [Int<S>; 4];
}

/// For plain weighted averages of four 8-bit channels, two to a lane with 8 more bits of precision.
#[derive(Clone, Copy)]
pub struct FixedPoint<'a>(pub &'a Call<'a>);

impl FixedPoint<'_> {
    #[inline(always)]
    pub fn suits(call: &Call) -> bool {
        call.texture.codec.common == Some(Common::Unorm8x4)
            && call.texture.blocks.is_empty()
            && call.texture.shape == Shape::Plane
            && !call.sampler.has_border
            && call.sampler.reduction == Reduction::Average
            && !call.request().compare
    }

    /// The even bytes and the odd ones.
    #[inline(always)]
    fn widen<S: Simd>(word: Int<S>) -> [Int<S>; 2] {
        [word << 8 & 0xff00_ff00u32, word & 0xff00_ff00u32]
    }
}

impl<S: Simd> Filter<S> for FixedPoint<'_> {
    type Texel = [Int<S>; 2];

    const SHAPE: Option<Shape> = Some(Shape::Plane);

    #[inline(always)]
    fn for_interior(self) -> Option<Self> {
        Some(self)
    }

    #[inline(always)]
    fn nearest(&self, offsets: Offsets<S>, _: Option<Mask<S>>) -> Self::Texel {
        Self::widen(self.0.texture.load_run::<S, 1>(offsets)[0])
    }

    #[inline(always)]
    fn bilinear(&self, footprint: &Footprint<S>) -> Self::Texel {
        let (texture, [top_left, top_right, bottom_left, bottom_right]) = (self.0.texture, footprint.offsets);
        let [[a, b], [c, d]] = if footprint.paired {
            texture.load_runs(top_left, bottom_left)
        } else {
            let ([[a], [c]], [[b], [d]]) =
                (texture.load_runs(top_left, bottom_left), texture.load_runs(top_right, bottom_right));
            [[a, b], [c, d]]
        };
        let [across, down] = footprint.weights;
        let (top, bottom) =
            (self.mix(Self::widen(a), Self::widen(b), across), self.mix(Self::widen(c), Self::widen(d), across));
        self.mix(top, bottom, down)
    }

    /// Neither half can borrow or carry, so whole words are added.
    #[inline(always)]
    fn mix(&self, [a, b]: Self::Texel, [c, d]: Self::Texel, weight: Int<S>) -> Self::Texel {
        let weight = weight << (16 - FILTER_PRECISION_BITS) | weight << (32 - FILTER_PRECISION_BITS);
        [
            a - a.mul_high_halves(weight) + c.mul_high_halves(weight),
            b - b.mul_high_halves(weight) + d.mul_high_halves(weight),
        ]
    }

    #[inline(always)]
    fn finish(&self, [even, odd]: Self::Texel) -> [Int<S>; 4] {
        let mut fields = [even & 0xffff, odd & 0xffff, even >> 16, odd >> 16];
        for field in &mut fields {
            *field = (field.to_float() * (1.0 / 255.0 / 256.0)).bits();
        }
        fields
    }
}

/// For every format and sampler. Integers pass through it unchanged, since they are never blended.
#[derive(Clone, Copy)]
pub struct FloatingPoint<'a> {
    call: &'a Call<'a>,
    /// The texture's, or a constant that decodes alike.
    codec: &'a Codec,
    /// Only if the request compares.
    reference: &'a Row,
    reduction: Reduction,
    /// Whether one load takes in two neighbours.
    loads_pairs: bool,
}

impl<'a> FloatingPoint<'a> {
    #[inline(always)]
    pub fn new(rows: &'a Rows, call: &'a Call, codec: &'a Codec) -> Self {
        let loads_pairs = codec.bytes.is_power_of_two() && call.texture.blocks.is_empty();
        Self { call, codec, reference: &rows.0[row::REFERENCE], reduction: call.sampler.reduction, loads_pairs }
    }

    /// One field of the texels of a footprint.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, footprint: &Footprint<S>, field: &Field) -> [Int<S>; 4] {
        let mut values = [Int::from(0); 4];
        self.each_field(
            footprint,
            std::slice::from_ref(field),
            #[inline(always)]
            |_, texels| values = texels,
        );
        values
    }

    /// Loads the words of a footprint, in as few pieces as their size allows, and converts each field.
    #[inline(always)]
    fn each_field<S: Simd>(
        &self,
        footprint: &Footprint<S>,
        fields: &[Field],
        mut visit: impl FnMut(usize, [Int<S>; 4]),
    ) {
        let (texture, [top_left, top_right, bottom_left, bottom_right]) = (self.call.texture, footprint.offsets);
        let bytes = self.codec.bytes;
        let (one, two, mut four);
        // By word, then by texel.
        let words: &[[Int<S>; 4]] = if !(footprint.paired && self.loads_pairs) {
            four = [[Int::from(0); 4]; 4];
            for (tap, offsets) in [top_left, top_right, bottom_left, bottom_right].into_iter().enumerate() {
                [four[0][tap], four[1][tap], four[2][tap], four[3][tap]] = texture.load(offsets);
            }
            &four
        } else if bytes == 16 {
            four = [[Int::from(0); 4]; 4];
            for (tap, left) in [top_left, top_left, bottom_left, bottom_left].into_iter().enumerate() {
                [four[0][tap], four[1][tap], four[2][tap], four[3][tap]] = texture.load_long(left, tap % 2 == 1);
            }
            &four
        } else if bytes == 8 {
            let [top, bottom] = texture.load_runs::<S, 4>(top_left, bottom_left);
            two = [[top[0], top[2], bottom[0], bottom[2]], [top[1], top[3], bottom[1], bottom[3]]];
            &two
        } else {
            one = if bytes == 4 {
                let [[a, b], [c, d]] = texture.load_runs(top_left, bottom_left);
                [[a, b, c, d]]
            } else {
                let [[top], [bottom]] = texture.load_runs(top_left, bottom_left);
                [[top, top >> (bytes * 8), bottom, bottom >> (bytes * 8)]]
            };
            &one
        };
        let border = if let Missing::Border(masks) = footprint.missing { Some(masks) } else { None };
        for (index, field) in fields.iter().enumerate() {
            visit(index, self.convert(field, words[field.word], border));
        }
    }

    /// Decodes a field, puts in the border and compares.
    #[inline(always)]
    fn convert<S: Simd, const N: usize>(
        &self,
        field: &Field,
        words: [Int<S>; N],
        border: Option<[Mask<S>; N]>,
    ) -> [Int<S>; N] {
        let mut values = field.decode(words);
        if let Some(masks) = border {
            let color = within_range(field, Int::from(self.call.sampler.border[field.component % 4]).as_float());
            for index in 0..N {
                values[index] = masks[index].select(color.bits(), values[index]);
            }
        }
        if self.call.request().compare {
            let reference = within_range(field, Float::load(self.reference));
            for value in &mut values {
                *value = compare(self.call.sampler.compare, reference, value.as_float()).select_float(1.0, 0.0).bits();
            }
        }
        values
    }

    #[inline(always)]
    fn blend<S: Simd>(&self, first: Int<S>, second: Int<S>, weight: Int<S>) -> Int<S> {
        let (a, b, share) = (first.as_float(), second.as_float(), weight.to_float() * (1.0 / WHOLE as f32));
        let blended = match self.reduction {
            Reduction::Average => b.mul_add(share, a * (Float::from(1.0) - share)),
            Reduction::Min => a.min(b),
            Reduction::Max => a.max(b),
        };
        weight.equals(0).select(first, blended.bits())
    }

    /// Three faces meet at a cube's corner, and the fourth texel is the mean of theirs.
    #[inline(always)]
    fn fill_corners<S: Simd>(&self, texels: [Int<S>; 4], corners: &[Mask<S>; 4]) -> [Int<S>; 4] {
        let mut filled = texels;
        for index in 0..4 {
            let two = self.blend(texels[index ^ 1], texels[index ^ 2], Int::from(WHOLE / 2));
            filled[index] =
                corners[index].select(self.blend(two, texels[index ^ 3], Int::from(WHOLE / 3)), texels[index]);
        }
        filled
    }
}

impl<S: Simd> Filter<S> for FloatingPoint<'_> {
    type Texel = [Int<S>; 4];

    #[inline(always)]
    fn for_interior(self) -> Option<Self> {
        let suits = self.loads_pairs && self.reduction == Reduction::Average;
        suits.then_some(Self { loads_pairs: true, reduction: Reduction::Average, ..self })
    }

    #[inline(always)]
    fn nearest(&self, offsets: Offsets<S>, border: Option<Mask<S>>) -> Self::Texel {
        let words = self.call.texture.load(offsets);
        let mut texel = [Int::from(0); 4];
        for (value, field) in texel.iter_mut().zip(self.codec.fields()) {
            [*value] = self.convert(field, [words[field.word % 4]], border.map(|mask| [mask]));
        }
        texel
    }

    #[inline(always)]
    fn bilinear(&self, footprint: &Footprint<S>) -> Self::Texel {
        let ([across, down], mut texel) = (footprint.weights, [Int::from(0); 4]);
        self.each_field(
            footprint,
            self.codec.fields(),
            #[inline(always)]
            |index, mut taps| {
                if let Missing::CubeCorner(corners) = &footprint.missing {
                    let (filter, corners) = (*self, *corners);
                    taps = outlined!(S, filter.fill_corners(taps, &corners));
                }
                let (top, bottom) = (self.blend(taps[0], taps[1], across), self.blend(taps[2], taps[3], across));
                texel[index % 4] = self.blend(top, bottom, down);
            },
        );
        texel
    }

    #[inline(always)]
    fn mix(&self, mut first: Self::Texel, second: Self::Texel, weight: Int<S>) -> Self::Texel {
        for index in 0..4 {
            first[index] = self.blend(first[index], second[index], weight);
        }
        first
    }

    #[inline(always)]
    fn finish(&self, texel: Self::Texel) -> [Int<S>; 4] {
        texel
    }
}

#[inline(always)]
fn within_range<S: Simd>(field: &Field, value: Float<S>) -> Float<S> {
    match field.normalized_range() {
        Some([low, high]) => value.clamp(low, high),
        None => value,
    }
}

#[inline(always)]
fn compare<S: Simd>(op: vk::CompareOp, reference: Float<S>, depth: Float<S>) -> Mask<S> {
    match op {
        vk::CompareOp::LESS => reference.lt(depth),
        vk::CompareOp::EQUAL => reference.equals(depth),
        vk::CompareOp::LESS_OR_EQUAL => reference.le(depth),
        vk::CompareOp::GREATER => depth.lt(reference),
        vk::CompareOp::NOT_EQUAL => !reference.equals(depth),
        vk::CompareOp::GREATER_OR_EQUAL => depth.le(reference),
        op => Mask::from(op == vk::CompareOp::ALWAYS),
    }
}
