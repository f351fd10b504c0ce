//! Between the words of uncompressed texels and their components, a vector at a time.
//!
//! A component is a float's bits, or an integer in an integer format.

use super::{Channel, Format, Numeric, srgb};
use crate::simd::{Float, Int, Simd, outlined};

/// Of `E5B9G9R9`, where a channel is its mantissa times two to the power of the exponent less this.
const SHARED_BIAS: i32 = 24;
const SHARED_SHIFT: u32 = 27;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    /// Times the reciprocal of the largest code.
    Unorm,
    /// Divided by the largest code, which depth needs: its values are compared exactly.
    WideUnorm,
    Snorm,
    Srgb,
    Uint,
    Sint,
    Half,
    /// A half without its sign and lowest bits.
    ShortHalf,
    SharedExponent,
    /// A whole word, float or integer.
    Word,
}

/// A channel, prepared for vector code.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Which of red, green, blue and alpha it is.
    pub component: usize,
    /// Which of the texel's words holds it.
    pub word: usize,
    encoding: Encoding,
    shift: u32,
    bits: u32,
    mask: u32,
    /// The largest code.
    top: u32,
    reciprocal: f32,
}

impl Field {
    const fn new(component: usize, Channel { shift, bits, numeric }: Channel) -> Self {
        let encoding = match (numeric, bits) {
            (_, 32) => Encoding::Word,
            (Numeric::Unorm, 16..) => Encoding::WideUnorm,
            (Numeric::Unorm, _) => Encoding::Unorm,
            (Numeric::Snorm, _) => Encoding::Snorm,
            (Numeric::Srgb, _) => Encoding::Srgb,
            // Only vertices are scaled, and they never come here.
            (Numeric::Uint | Numeric::Uscaled, _) => Encoding::Uint,
            (Numeric::Sint | Numeric::Sscaled, _) => Encoding::Sint,
            (Numeric::Sfloat, _) => Encoding::Half,
            (Numeric::Ufloat, 9) => Encoding::SharedExponent,
            (Numeric::Ufloat, _) => Encoding::ShortHalf,
        };
        let mask = u32::MAX.unbounded_shr(32 - bits);
        let top = mask >> matches!(numeric, Numeric::Snorm | Numeric::Sint | Numeric::Sscaled) as u32;
        let (word, shift) = (shift as usize / 32, shift % 32);
        Self { component, word, encoding, shift, bits, mask, top, reciprocal: 1.0 / top as f32 }
    }

    #[inline(always)]
    fn unsigned<S: Simd>(&self, word: Int<S>) -> Int<S> {
        word >> self.shift & self.mask
    }

    #[inline(always)]
    fn signed<S: Simd>(&self, word: Int<S>) -> Int<S> {
        (word << (32 - self.shift - self.bits)).sar(32 - self.bits)
    }

    /// Decodes this channel of several texels, given the word of each that holds it, for the price of one branch.
    #[inline(always)]
    pub fn decode<S: Simd, const N: usize>(&self, mut words: [Int<S>; N]) -> [Int<S>; N] {
        macro_rules! each {
            ($word:ident => $component:expr) => {
                for index in 0..N {
                    let $word = words[index];
                    words[index] = $component;
                }
            };
        }
        match self.encoding {
            Encoding::Word => {}
            Encoding::Unorm => each!(word => (self.unsigned(word).to_float() * self.reciprocal).bits()),
            Encoding::WideUnorm => each!(word => (self.unsigned(word).to_float() / self.top as f32).bits()),
            Encoding::Snorm => each!(word => (self.signed(word).to_float() * self.reciprocal).max(-1.0).bits()),
            Encoding::Srgb => each!(word => srgb::decode(self.unsigned(word)).bits()),
            Encoding::Uint => each!(word => self.unsigned(word)),
            Encoding::Sint => each!(word => self.signed(word)),
            Encoding::Half => each!(word => (word >> self.shift).half_to_float().bits()),
            Encoding::ShortHalf => each!(word => (self.unsigned(word) << (15 - self.bits)).half_to_float().bits()),
            Encoding::SharedExponent => {
                each!(word => (self.unsigned(word).to_float() * power_of_two((word >> SHARED_SHIFT) - SHARED_BIAS)).bits());
            }
        }
        words
    }

    /// The channel's code, which may have stray bits above it. Out of range gives the nearest code.
    #[inline(always)]
    fn encode<S: Simd>(&self, component: Int<S>) -> Int<S> {
        let (value, top) = (component.as_float(), self.top as f32);
        let number = value.equals(value).select_float(value, 0.0);
        match self.encoding {
            Encoding::Word | Encoding::SharedExponent => component,
            Encoding::Unorm | Encoding::WideUnorm => (value.clamp(0.0, 1.0) * top).round_to_int(),
            Encoding::Snorm => (number.clamp(-1.0, 1.0) * top).round_to_int(),
            Encoding::Srgb => srgb::encode(value),
            Encoding::Uint => component.umin(self.top),
            Encoding::Sint => component.clamp(!self.top, self.top),
            Encoding::Half => value.to_half(),
            Encoding::ShortHalf => {
                let dropped = 15 - self.bits;
                let infinity = 0x7c00u32 >> dropped;
                let half = value.max(0.0).to_half();
                let finite =
                    ((half + ((1u32 << (dropped - 1)) - 1) + (half >> dropped & 1)) >> dropped).min(infinity - 1);
                value.equals(value).select(value.equals(f32::INFINITY).select(infinity, finite), self.mask)
            }
        }
    }
}

#[inline(always)]
fn power_of_two<S: Simd>(exponent: Int<S>) -> Float<S> {
    ((exponent + 127) << 23).as_float()
}

/// The mantissas and the exponent.
#[inline(always)]
fn share_exponent<S: Simd>(components: &[Int<S>; 4]) -> [Int<S>; 4] {
    let mut values = [Float::from(0.0); 3];
    for index in 0..3 {
        values[index] = components[index].as_float().clamp(0.0, 65408.0);
    }
    // Rounding the largest to nine bits first lets it carry into the exponent.
    let largest = values[0].max(values[1]).max(values[2]).bits() + (1 << 14);
    let mut codes = [((largest >> 23) - (127 + 8 - SHARED_BIAS)).max(0); 4];
    let scale = power_of_two(Int::from(SHARED_BIAS) - codes[3]);
    for index in 0..3 {
        codes[index] = values[index].mul_add(scale, 0.5).floor().round_to_int();
    }
    codes
}

#[derive(Clone, Copy, Debug)]
pub struct Codec {
    fields: [Field; 4],
    count: usize,
    pub bytes: u32,
    /// Four bytes from 0 to 1, in any order.
    is_unorm8x4: bool,
}

impl Codec {
    pub const fn new(format: Format) -> Self {
        let mut fields = [Field::new(0, Channel { shift: 0, bits: 32, numeric: Numeric::Uint }); 4];
        let (channels, mut component, mut count) = (format.channels(), 0, 0);
        while component < 4 {
            if let Some(channel) = channels[component] {
                let mut place = count;
                while place > 0 && fields[place - 1].word as u32 * 32 + fields[place - 1].shift > channel.shift {
                    fields[place] = fields[place - 1];
                    place -= 1;
                }
                (fields[place], count) = (Field::new(component, channel), count + 1);
            }
            component += 1;
        }
        let is_unorm8x4 = matches!((fields[0].encoding, fields[0].bits, count), (Encoding::Unorm, 8, 4));
        Self { fields, count, bytes: format.bytes(), is_unorm8x4 }
    }

    /// From the lowest bits up.
    #[inline(always)]
    pub fn fields(&self) -> &[Field] {
        &self.fields[..self.count.min(4)]
    }

    /// The words of texels, from red, green, blue and alpha.
    #[inline(always)]
    pub fn encode<S: Simd>(&self, components: &[Int<S>; 4]) -> [Int<S>; 4] {
        if S::NATIVE && self.is_unorm8x4 {
            let mut word = Int::from(0);
            for field in self.fields.iter().rev() {
                word = word << 8 | (components[field.component % 4].as_float().clamp(0.0, 1.0) * 255.0).round_to_int();
            }
            return [word; 4];
        }
        outlined!(S, {
            let mut components = *components;
            let mut words = [Int::from(0); 4];
            if self.fields[0].encoding == Encoding::SharedExponent {
                components = share_exponent(&components);
                words[0] = components[3] << SHARED_SHIFT;
            }
            for field in self.fields() {
                let code = field.encode(components[field.component % 4]) & field.mask;
                words[field.word % 4] = words[field.word % 4] | code << field.shift;
            }
            words
        })
    }
}
