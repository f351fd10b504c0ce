//! Floats of 16 to 64 bits. Halves are computed as singles and rounded when they are written.

use std::ops;

use super::{Context, Int, Number, retype};
use crate::codegen::Wide;
use crate::ir::{Double, Expr, Exprs, Type};
use crate::shader::module::Scalar;

#[derive(Clone, Copy)]
pub struct Float<'b> {
    form: Form<'b>,
    context: Context<'b>,
}

#[derive(Clone, Copy)]
enum Form<'b> {
    Single(Expr<'b>),
    Double([Expr<'b>; 2]),
}

const SIGN: u32 = 1 << 31;

impl<'b> Number<'b> for Float<'b> {
    fn read(words: &[Expr<'b>], scalar: Scalar, context: Context<'b>) -> Self {
        let form = match scalar.bits {
            64 => Form::Double([words[0], words[1]]),
            16 => Form::Single(words[0].half_to_float()),
            _ => Form::Single(retype(words[0], Type::F32)),
        };
        Self { form, context }
    }

    fn write(self, scalar: Scalar, words: &mut Exprs<'b>) {
        match scalar.bits {
            64 => words.extend(self.double()),
            16 => words.push(self.odd_single().float_to_half()),
            _ => words.push(self.single()),
        }
    }

    fn zip_words(self, other: Self, combine: &dyn Fn(Expr<'b>, Expr<'b>) -> Expr<'b>) -> Self {
        let form = match self.form {
            Form::Single(value) => Form::Single(combine(value, other.single())),
            Form::Double([low, high]) => {
                let [other_low, other_high] = other.double();
                Form::Double([combine(low, other_low), combine(high, other_high)])
            }
        };
        Self { form, ..self }
    }
}

/// An operand that may be a literal.
pub trait FloatOperand<'b> {
    fn like(self, model: Float<'b>) -> Float<'b>;
}

impl<'b> FloatOperand<'b> for Float<'b> {
    fn like(self, _: Self) -> Self {
        self
    }
}

impl<'b> FloatOperand<'b> for f64 {
    fn like(self, model: Float<'b>) -> Float<'b> {
        let builder = model.context.builder();
        let form = match model.form {
            Form::Single(_) => Form::Single(builder.float(self as f32)),
            Form::Double(_) => Form::Double([0, 32].map(|shift| builder.int((self.to_bits() >> shift) as u32))),
        };
        Float { form, ..model }
    }
}

macro_rules! unary {
    ($($name:ident: $wide:ident;)*) => {$(
        pub fn $name(self) -> Self {
            match self.form {
                Form::Single(value) => self.with(value.$name()),
                Form::Double(words) => self.on_doubles(Double::$wide, &[words]),
            }
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident: $wide:ident;)*) => {$(
        /// False for NaN.
        pub fn $name(self, other: impl FloatOperand<'b>) -> Expr<'b> {
            let other = other.like(self);
            match self.form {
                Form::Single(value) => value.$name(other.single()),
                Form::Double(words) => self.context.builder().double(Double::$wide, &[words, other.double()])[0].differs(0),
            }
        }
    )*};
}

impl<'b> Float<'b> {
    fn with(self, value: Expr<'b>) -> Self {
        Self { form: Form::Single(value), ..self }
    }

    fn on_doubles(self, op: Double, operands: &[[Expr<'b>; 2]]) -> Self {
        Self { form: Form::Double(self.context.builder().double(op, operands)), ..self }
    }

    /// A constant of the same width.
    pub fn constant(self, value: f64) -> Self {
        value.like(self)
    }

    pub fn is_literal(self) -> bool {
        matches!(self.form, Form::Single(value) if value.as_literal().is_some())
    }

    pub fn is_literal_power_of_two(self) -> bool {
        matches!(self.form, Form::Single(value) if value.as_literal().is_some_and(|bits| bits << 9 == 0))
    }

    /// The same number, for an operation that must not be fused with another.
    pub fn uncontracted(self) -> Self {
        Self { context: Context { contract: false, ..self.context }, ..self }
    }

    /// One that can be rounded again to a half.
    fn odd_single(self) -> Expr<'b> {
        match self.form {
            Form::Single(value) => value,
            Form::Double(words) => self.context.wide(Wide::DoubleToOddSingle, &[words])[0].as_float(),
        }
    }

    pub fn single(self) -> Expr<'b> {
        match self.form {
            Form::Single(value) => value,
            Form::Double(words) => self.context.builder().double(Double::ToSingle, &[words])[0].as_float(),
        }
    }

    fn double(self) -> [Expr<'b>; 2] {
        match self.form {
            Form::Single(value) => self.context.builder().double(Double::FromSingle, &[[value.as_int(); 2]]),
            Form::Double(words) => words,
        }
    }

    pub fn map_single(self, change: impl FnOnce(Expr<'b>) -> Expr<'b>) -> Self {
        self.with(change(self.single()))
    }

    /// The bits of the half that is next toward zero.
    pub fn to_half_toward_zero(self) -> Int<'b> {
        let value = self.odd_single();
        let nearest = value.float_to_half();
        Int::from_word(nearest.half_to_float().abs().gt(value.abs()).select(nearest - 1, nearest), self.context)
    }

    pub fn from_int(int: Int<'b>, signed: bool, bits: u32) -> Self {
        let call = |if_signed, if_unsigned| {
            int.context.wide(if signed { if_signed } else { if_unsigned }, &[int.resize(64, signed).pair()])
        };
        let form = match int.bits {
            // A word is the end of the fraction of 2⁵², where it counts ones.
            ..=32 if bits == 64 => {
                let (builder, bias) = (int.context.builder(), if signed { SIGN } else { 0 });
                let top = builder.int((1023 + 52) << 20);
                let operands = [[int.resize(32, signed).low ^ bias, top], [builder.int(bias), top]];
                Form::Double(builder.double(Double::Sub, &operands))
            }
            _ if bits == 64 => Form::Double(call(Wide::SignedToDouble, Wide::UnsignedToDouble)),
            64 => Form::Single(call(Wide::SignedToSingle, Wide::UnsignedToSingle)[0].as_float()),
            32 if !signed => {
                Form::Single((int.low >> 16).signed_to_float().mul_add(65536.0, (int.low & 0xffff).signed_to_float()))
            }
            _ => Form::Single(int.resize(32, signed).low.signed_to_float()),
        };
        Self { form, context: int.context }
    }

    /// Toward zero. It saturates as on GPUs, but for the commonest case, from a single to a signed word.
    pub fn to_int(self, signed: bool, bits: u32) -> Int<'b> {
        match self.form {
            Form::Single(value) if bits <= 32 && signed => Int::from_word(value.float_to_signed(), self.context),
            Form::Single(value) if bits <= 32 => {
                let small = value.max(0.0).float_to_signed();
                let large = (value - SIGN as f32).float_to_signed();
                Int::from_word(small | ((large | large.sar(31)) & small.sar(31)), self.context)
            }
            _ => {
                let operation = if signed { Wide::DoubleToSigned } else { Wide::DoubleToUnsigned };
                let int = Int::from_pair(self.context.wide(operation, &[self.double()]), self.context);
                let highest = int.constant(u64::MAX >> (64 - bits + u32::from(signed)));
                if signed { int.max(!highest, true) } else { int }.min(highest, signed)
            }
        }
    }

    unary! {
        sqrt: Sqrt;
        floor: Floor;
        ceil: Ceil;
        trunc: Trunc;
        round_even: RoundEven;
    }

    comparisons! {
        equals: Equal;
        lt: Less;
        le: LessOrEqual;
    }

    pub fn is_nan(self) -> Expr<'b> {
        !self.equals(self)
    }

    /// The word with the sign and the exponent.
    fn top(self) -> Expr<'b> {
        match self.form {
            Form::Single(value) => value.as_int(),
            Form::Double([_, high]) => high,
        }
    }

    fn with_top(self, top: Expr<'b>) -> Self {
        match self.form {
            Form::Single(_) => self.with(top.as_float()),
            Form::Double([low, _]) => Self { form: Form::Double([low, top]), ..self },
        }
    }

    /// How many bits of the top word are fraction, and the exponent's bias.
    fn format(self) -> (u32, i32) {
        match self.form {
            Form::Single(_) => (23, 127),
            Form::Double(_) => (20, 1023),
        }
    }

    pub fn abs(self) -> Self {
        match self.form {
            Form::Single(value) => self.with(value.abs()),
            Form::Double(_) => self.with_top(self.top() & !SIGN),
        }
    }

    pub fn with_sign_of(self, other: Self) -> Self {
        self.with_top((self.top() & !SIGN) | (other.top() & SIGN))
    }

    /// With one rounding.
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        match self.form {
            Form::Single(value) => self.with(value.mul_add(factor.single(), addend.single())),
            Form::Double(words) => self.on_doubles(Double::MulAdd, &[words, factor.double(), addend.double()]),
        }
    }

    /// A NaN on either side gives `other`.
    pub fn min(self, other: impl FloatOperand<'b>) -> Self {
        let other = other.like(self);
        let least = match self.form {
            Form::Single(value) => self.with(value.min(other.single())),
            Form::Double(_) => self.where_else(self.lt(other), other),
        };
        self.break_tie(other, least, ops::BitOr::bitor)
    }

    /// A NaN on either side gives `other`.
    pub fn max(self, other: impl FloatOperand<'b>) -> Self {
        let other = other.like(self);
        let greatest = match self.form {
            Form::Single(value) => self.with(value.max(other.single())),
            Form::Double(_) => self.where_else(other.lt(self), other),
        };
        self.break_tie(other, greatest, ops::BitAnd::bitand)
    }

    /// Where the signs of zeros matter and the two are equal, `merge` chooses the sign of `chosen`.
    fn break_tie(self, other: Self, chosen: Self, merge: fn(Expr<'b>, Expr<'b>) -> Expr<'b>) -> Self {
        if !self.context.orders_zeros {
            return chosen;
        }
        self.with_top(merge(self.top(), other.top())).where_else(self.equals(other), chosen)
    }

    /// A NaN on one side gives the other side.
    pub fn min_number(self, other: Self) -> Self {
        self.where_else(other.is_nan(), self.min(other))
    }

    pub fn max_number(self, other: Self) -> Self {
        self.where_else(other.is_nan(), self.max(other))
    }

    /// `self × 2^exponent`, in steps that stay within the range of a power of two.
    pub fn scale(self, exponent: Expr<'b>) -> Self {
        let (fraction_bits, bias) = self.format();
        let power = |exponent: Expr<'b>| self.constant(0.0).with_top((exponent + bias) << fraction_bits);
        let total = exponent.clamp(3 * (1 - bias), 3 * bias);
        // The largest step comes last, so that only it can round to a denormal that matters.
        let last = total.clamp(1 - bias, bias);
        let middle = (total - last).clamp(1 - bias, bias);
        self * power(total - last - middle) * power(middle) * power(last)
    }

    /// A fraction in [0.5, 1) and the exponent that scales it to `self`. Both are zero for zero.
    pub fn decompose(self) -> (Self, Int<'b>) {
        let (fraction_bits, bias) = self.format();
        let biased = |value: Self| (value.top() & !SIGN) >> fraction_bits;
        let denormal = biased(self).equals(0);
        let normal = (self * (1u128 << 64) as f64).where_else(denormal, self);
        let exponent = biased(normal) - denormal.select(bias - 1 + 64, bias - 1);
        let fraction =
            normal.with_top((normal.top() & (SIGN | ((1 << fraction_bits) - 1))) | (bias - 1) << fraction_bits);
        let zero = self.equals(0.0);
        (self.where_else(zero, fraction), Int::from_word(zero.select(0, exponent), self.context).resize(64, true))
    }
}

macro_rules! operators {
    ($($trait:ident, $method:ident: $contracting:ident;)*) => {$(
        impl<'b, T: FloatOperand<'b>> ops::$trait<T> for Float<'b> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                let other = other.like(self);
                match self.form {
                    Form::Single(value) if self.context.contract => self.with(value.$contracting(other.single())),
                    Form::Single(value) => self.with(ops::$trait::$method(value, other.single())),
                    Form::Double(words) => self.on_doubles(Double::$trait, &[words, other.double()]),
                }
            }
        }
    )*};
}

operators! {
    Add, add: fusing_add;
    Sub, sub: fusing_sub;
    Mul, mul: fusable_mul;
}

impl<'b, T: FloatOperand<'b>> ops::Div<T> for Float<'b> {
    type Output = Self;

    fn div(self, divisor: T) -> Self {
        let divisor = divisor.like(self);
        let Form::Single(value) = self.form else {
            return self.on_doubles(Double::Div, &[self.double(), divisor.double()]);
        };
        self.with(value / divisor.single())
    }
}

impl ops::Neg for Float<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        match self.form {
            Form::Single(value) => self.with(-value),
            Form::Double(_) => self.with_top(self.top() ^ SIGN),
        }
    }
}
