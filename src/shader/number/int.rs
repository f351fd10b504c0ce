//! Integers of 8 to 64 bits. As in SPIR-V, the operation says whether they are signed.

use std::ops;

use super::{Context, Number, retype};
use crate::codegen::Wide;
use crate::ir::{Expr, Exprs, Type};
use crate::shader::module::Scalar;

/// Zero-extended from `bits` to two words.
#[derive(Clone, Copy)]
pub struct Int<'b> {
    pub low: Expr<'b>,
    pub high: Expr<'b>,
    pub bits: u32,
    pub context: Context<'b>,
}

impl<'b> Number<'b> for Int<'b> {
    fn read(words: &[Expr<'b>], scalar: Scalar, context: Context<'b>) -> Self {
        let high = words.get(1).map_or_else(|| context.builder().int(0), |&high| retype(high, Type::I32));
        Self { low: retype(words[0], Type::I32), high, bits: scalar.bits, context }
    }

    fn write(self, scalar: Scalar, words: &mut Exprs<'b>) {
        let Self { low, high, .. } = self.resize(scalar.bits, false);
        words.push(retype(low, scalar.word_type()));
        words.extend((scalar.bits == 64).then_some(high));
    }

    fn zip_words(self, other: Self, combine: &dyn Fn(Expr<'b>, Expr<'b>) -> Expr<'b>) -> Self {
        let high = if self.is_wide() { combine(self.high, other.high) } else { self.high };
        Self { low: combine(self.low, other.low), high, ..self }
    }
}

impl<'b> Int<'b> {
    pub fn from_word(word: Expr<'b>, context: Context<'b>) -> Self {
        Self::read(&[word], Scalar::WORD, context)
    }

    pub fn from_pair(words: [Expr<'b>; 2], context: Context<'b>) -> Self {
        Self::read(&words, Scalar::ADDRESS, context)
    }

    pub fn pair(self) -> [Expr<'b>; 2] {
        [self.low, self.high]
    }

    pub fn is_wide(self) -> bool {
        self.bits == 64
    }

    /// A constant of the same width.
    pub fn constant(self, value: u64) -> Self {
        let (builder, value) = (self.context.builder(), value & u64::MAX >> (64 - self.bits));
        Self { low: builder.int(value as u32), high: builder.int((value >> 32) as u32), ..self }
    }

    pub fn signed_min(self) -> Self {
        self.constant(1 << (self.bits - 1))
    }

    pub fn signed_max(self) -> Self {
        self.constant((1 << (self.bits - 1)) - 1)
    }

    /// `word`, cut to the width of `self`, which is at most 32.
    fn wrap(self, word: Expr<'b>) -> Self {
        Self { low: if self.bits < 32 { word & ((1u32 << self.bits) - 1) } else { word }, ..self }
    }

    /// The low word, sign-extended if the width is less.
    pub fn signed_word(self) -> Expr<'b> {
        if self.bits < 32 { (self.low << (32 - self.bits)).sar(32 - self.bits) } else { self.low }
    }

    pub fn resize(self, bits: u32, signed: bool) -> Self {
        let resized = Self { bits, ..self };
        match bits {
            _ if bits == self.bits => self,
            _ if bits < self.bits => Self { high: self.context.builder().int(0), ..resized.wrap(self.low) },
            _ if !signed => resized,
            64 => Self::from_pair([self.signed_word(), self.signed_word().sar(31)], self.context),
            _ => resized.wrap(self.signed_word()),
        }
    }

    pub fn is_negative(self) -> Expr<'b> {
        if self.is_wide() { self.high } else { self.signed_word() }.lt(0)
    }

    pub fn equals(self, other: Self) -> Expr<'b> {
        let low = self.low.equals(other.low);
        if self.is_wide() { low & self.high.equals(other.high) } else { low }
    }

    pub fn less(self, other: Self, signed: bool) -> Expr<'b> {
        let less = |a: Expr<'b>, b: Expr<'b>| if signed { a.lt(b) } else { a.ult(b) };
        match self.bits {
            64 => less(self.high, other.high) | (self.high.equals(other.high) & self.low.ult(other.low)),
            _ if signed => less(self.signed_word(), other.signed_word()),
            _ => less(self.low, other.low),
        }
    }

    pub fn min(self, other: Self, signed: bool) -> Self {
        match (self.bits, signed) {
            (..=32, false) => Self { low: self.low.umin(other.low), ..self },
            (32, true) => self.wrap(self.low.min(other.low)),
            _ => self.where_else(self.less(other, signed), other),
        }
    }

    pub fn max(self, other: Self, signed: bool) -> Self {
        match (self.bits, signed) {
            (..=32, false) => Self { low: self.low.umax(other.low), ..self },
            (32, true) => self.wrap(self.low.max(other.low)),
            _ => other.where_else(self.less(other, signed), self),
        }
    }

    pub fn abs(self) -> Self {
        self.max(-self, true)
    }

    pub fn sign(self) -> Self {
        self.min(self.constant(1), true).max(self.constant(u64::MAX), true)
    }

    /// One if the condition holds, or else zero, in the width of `self`.
    pub fn flag(self, condition: Expr<'b>) -> Self {
        Self { low: condition.select(1, 0), ..self.constant(0) }
    }

    pub fn divide(self, divisor: Self, signed: bool) -> Self {
        if signed {
            let quotient = self.abs().divide(divisor.abs(), false);
            (-quotient).where_else((self ^ divisor).is_negative(), quotient)
        } else if self.is_wide() {
            Self::from_pair(self.context.wide(Wide::UnsignedDiv, &[self.pair(), divisor.pair()]), self.context)
        } else {
            self.wrap(self.low / divisor.low)
        }
    }

    /// With the sign of `self`.
    pub fn remainder(self, divisor: Self, signed: bool) -> Self {
        match divisor.low.as_literal() {
            Some(power) if !signed && !self.is_wide() && power.is_power_of_two() => self.wrap(self.low & (power - 1)),
            _ => self - self.divide(divisor, signed) * divisor,
        }
    }

    /// With the sign of the divisor.
    pub fn modulo(self, divisor: Self) -> Self {
        if self.bits == 32 && divisor.low.as_literal().is_some_and(|power| power.is_power_of_two() && power < 1 << 31) {
            return self.remainder(divisor, false);
        }
        let remainder = self.remainder(divisor, true);
        let crosses = (remainder ^ divisor).is_negative() & !remainder.equals(self.constant(0));
        (remainder + divisor).where_else(crosses, remainder)
    }

    /// The upper half of the product.
    pub fn mul_high(self, other: Self, signed: bool) -> Self {
        let unsigned = match self.bits {
            64 => {
                let wide = |word| Self::from_word(word, self.context).resize(64, false);
                let product = |a: Expr<'b>, b: Expr<'b>| Self::from_pair([a * b, a.mul_high(b)], self.context);
                let first = product(self.high, other.low) + wide(self.low.mul_high(other.low));
                let second = product(self.low, other.high) + wide(first.low);
                product(self.high, other.high) + wide(first.high) + wide(second.high)
            }
            32 => self.wrap(self.low.mul_high(other.low)),
            bits => self.wrap((self.low * other.low) >> bits),
        };
        let correction = |a: Self, b: Self| b.where_else(a.is_negative(), self.constant(0));
        if signed { unsigned - correction(self, other) - correction(other, self) } else { unsigned }
    }

    pub fn saturating_add(self, other: Self, signed: bool) -> Self {
        let sum = self + other;
        if signed {
            let bound = self.signed_min().where_else(self.is_negative(), self.signed_max());
            bound.where_else(((self ^ sum) & (other ^ sum)).is_negative(), sum)
        } else {
            self.constant(u64::MAX).where_else(sum.less(self, false), sum)
        }
    }

    pub fn shift_left(self, count: Self) -> Self {
        let count = count.low;
        if !self.is_wide() {
            return self.wrap(self.low << count);
        }
        let (low, high) = (self.low << count, (self.high << count) | ((self.low >> 1) >> !count));
        let far = (count & 32).differs(0);
        Self { low: far.select(0, low), high: far.select(low, high), ..self }
    }

    pub fn shift_right(self, count: Self, signed: bool) -> Self {
        let shift = |word: Expr<'b>| if signed { word.sar(count.low) } else { word >> count.low };
        if !self.is_wide() {
            return self.wrap(shift(if signed { self.signed_word() } else { self.low }));
        }
        let (low, high) = ((self.low >> count.low) | ((self.high << 1) << !count.low), shift(self.high));
        let fill = if signed { self.high.sar(31) } else { self.context.builder().int(0) };
        let far = (count.low & 32).differs(0);
        Self { low: far.select(high, low), high: far.select(fill, high), ..self }
    }

    /// The lowest `count` bits, in the width of `self`.
    fn mask(self, count: Self) -> Self {
        let ones = self.constant(u64::MAX);
        (!ones.shift_left(count)).where_else(count.low.ult(self.bits), ones)
    }

    pub fn extract_bits(self, offset: Self, count: Self, signed: bool) -> Self {
        let mask = self.mask(count);
        let field = self.shift_right(offset, false) & mask;
        if !signed {
            return field;
        }
        let sign = mask ^ mask.shift_right(self.constant(1), false);
        (field ^ sign) - sign
    }

    pub fn insert_bits(self, field: Self, offset: Self, count: Self) -> Self {
        self ^ ((self ^ field.shift_left(offset)) & self.mask(count).shift_left(offset))
    }

    pub fn reverse_bits(self) -> Self {
        let reversed = self.map_words(&|word| {
            let swaps = [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f), (8, 0x00ff_00ff), (16, 0xffff)];
            swaps
                .iter()
                .fold(word, |word, &(step, mask): &(u32, u32)| ((word >> step) & mask) | ((word & mask) << step))
        });
        match self.bits {
            64 => Self { low: reversed.high, high: reversed.low, ..self },
            bits => Self { low: reversed.low >> (32 - bits), ..self },
        }
    }

    pub fn count_ones(self) -> Self {
        let counts = self.map_words(&|word| {
            let pairs = word - ((word >> 1) & 0x5555_5555);
            let nibbles = (pairs & 0x3333_3333) + ((pairs >> 2) & 0x3333_3333);
            (((nibbles + (nibbles >> 4)) & 0x0f0f_0f0f) * 0x0101_0101) >> 24
        });
        Self::from_word(counts.low + counts.high, self.context)
    }

    /// The position of the highest set bit, or minus one, in the width of `self`.
    pub fn highest_bit(self) -> Self {
        let positions = self.map_words(&|word| {
            // Without neighbouring ones the conversion cannot round up to the next power of two.
            let exponent = (word & !(word >> 1)).signed_to_float().as_int() >> 23;
            (exponent - 127).clamp(-1, 31)
        });
        let position = match self.bits {
            64 => self.high.differs(0).select(positions.high + 32, positions.low),
            _ => positions.low,
        };
        Self::from_word(position, self.context).resize(self.bits, true)
    }

    pub fn lowest_bit(self) -> Self {
        (self & -self).highest_bit()
    }
}

impl ops::Add for Int<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = self.wrap(self.low + other.low);
        if self.is_wide() {
            Self { high: self.high + other.high + self.flag(sum.low.ult(self.low)).low, ..sum }
        } else {
            sum
        }
    }
}

impl ops::Sub for Int<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let difference = self.wrap(self.low - other.low);
        if !self.is_wide() {
            return difference;
        }
        Self { high: self.high - other.high - self.flag(self.low.ult(other.low)).low, ..difference }
    }
}

impl ops::Mul for Int<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.wrap(self.low * other.low);
        if !self.is_wide() {
            return product;
        }
        Self { high: self.low.mul_high(other.low) + self.low * other.high + self.high * other.low, ..product }
    }
}

impl ops::Neg for Int<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.constant(0) - self
    }
}

impl ops::Not for Int<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self ^ self.constant(u64::MAX)
    }
}

macro_rules! bitwise {
    ($($trait:ident, $method:ident;)*) => {$(
        impl ops::$trait for Int<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.zip_words(other, &ops::$trait::$method)
            }
        }
    )*};
}

bitwise! {
    BitAnd, bitand;
    BitOr, bitor;
    BitXor, bitxor;
}
