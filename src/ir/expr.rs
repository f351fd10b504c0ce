//! Values under construction, with operators, so that generated code reads like the arithmetic that it does.

use std::ops;

use super::{Address, Binary, Builder, Compare, Memory, Op, Type, Unary, Value, Width};

#[derive(Clone, Copy)]
pub struct Expr<'b> {
    pub(super) builder: &'b Builder,
    pub(super) value: Value,
}

/// An expression, or a literal that becomes one.
pub trait Operand<'b>: Copy {
    fn into_expr(self, builder: &'b Builder) -> Expr<'b>;
}

macro_rules! operands {
    ($($ty:ty => |$builder:pat_param, $value:ident| $expr:expr;)*) => {$(
        impl<'b> Operand<'b> for $ty {
            fn into_expr(self, $builder: &'b Builder) -> Expr<'b> {
                let $value = self;
                $expr
            }
        }
    )*};
}

operands! {
    Expr<'b> => |_, expr| expr;
    f32 => |builder, value| builder.float(value);
    u32 => |builder, value| builder.int(value);
    i32 => |builder, value| builder.int(value as u32);
    bool => |builder, value| builder.bool(value);
}

macro_rules! unary_methods {
    ($($(#[$doc:meta])* $name:ident: $op:ident -> $ty:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(self) -> Self {
            self.builder.compute(Op::Unary(Unary::$op), &[self.value], Type::$ty)
        }
    )*};
}

/// Each line is a name, the operation for integers, and that for floats. One without a form for floats is repeated.
macro_rules! binary_methods {
    ($($(#[$doc:meta])* $name:ident: $int:ident, $float:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(self, other: impl Operand<'b>) -> Self {
            self.binary(if self.ty() == Type::F32 { Binary::$float } else { Binary::$int }, other)
        }
    )*};
}

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident: $int:ident, $float:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(self, other: impl Operand<'b>) -> Self {
            let compare = if self.ty() == Type::F32 { Compare::$float } else { Compare::$int };
            self.builder.compute(Op::Compare(compare), &[self.value, self.lift(other).value], Type::Bool)
        }
    )*};
}

impl<'b> Expr<'b> {
    pub fn builder(self) -> &'b Builder {
        self.builder
    }

    pub fn ty(self) -> Type {
        self.builder.function.borrow().type_of(self.value)
    }

    /// What tells it from other expressions, even equal ones.
    pub fn value(self) -> Value {
        self.value
    }

    /// The bits of a literal. Nothing is folded until the optimizer runs.
    pub fn as_literal(self) -> Option<u32> {
        self.builder.function.borrow().constant_bits(self.value)
    }

    fn lift(self, operand: impl Operand<'b>) -> Self {
        operand.into_expr(self.builder)
    }

    fn binary(self, op: Binary, other: impl Operand<'b>) -> Self {
        self.builder.compute(Op::Binary(op), &[self.value, self.lift(other).value], self.ty())
    }

    fn shift(self, op: Binary, count: impl Operand<'b>) -> Self {
        let count = self.lift(count);
        self.binary(op, count.as_literal().map_or_else(|| count & 31, |count| self.lift(count & 31)))
    }

    unary_methods! {
        /// Of a float.
        abs: FAbs -> F32;
        sqrt: Sqrt -> F32;
        floor: Floor -> F32;
        ceil: Ceil -> F32;
        trunc: Trunc -> F32;
        round_even: RoundEven -> F32;
        signed_to_float: SignedToFloat -> F32;
        float_to_signed: FloatToSigned -> I32;
        round_to_signed: RoundToSigned -> I32;
        half_to_float: HalfToFloat -> F32;
        float_to_half: FloatToHalf -> I32;
    }

    binary_methods! {
        /// Signed for integers. For floats a NaN on either side gives `other`.
        min: SMin, FMin;
        /// Signed for integers. For floats a NaN on either side gives `other`.
        max: SMax, FMax;
        umin: UMin, UMin;
        umax: UMax, UMax;
        mul_high: MulHigh, MulHigh;
        mul_high_halves: MulHighHalves, MulHighHalves;
    }

    comparisons! {
        /// Of integers or floats. False for NaN.
        equals: Eq, FEq;
        /// Of integers or floats. True for NaN.
        differs: Ne, FNotEq;
        /// Signed for integers. False for NaN.
        lt: SLt, FLt;
        le: SLe, FLe;
        ult: ULt, ULt;
        ule: ULe, ULe;
    }

    pub fn gt(self, other: impl Operand<'b>) -> Self {
        self.lift(other).lt(self)
    }

    pub fn ge(self, other: impl Operand<'b>) -> Self {
        self.lift(other).le(self)
    }

    /// NaN gives `low`.
    pub fn clamp(self, low: impl Operand<'b>, high: impl Operand<'b>) -> Self {
        self.max(low).min(high)
    }

    /// The arithmetic right shift. `>>` is the logical one.
    pub fn sar(self, count: impl Operand<'b>) -> Self {
        self.shift(Binary::Sar, count)
    }

    /// The same bits as an `I32` or an `F32`.
    pub fn cast(self, ty: Type) -> Self {
        if self.ty() == ty { self } else { self.builder.compute(Op::Unary(Unary::Bitcast), &[self.value], ty) }
    }

    pub fn as_int(self) -> Self {
        self.cast(Type::I32)
    }

    pub fn as_float(self) -> Self {
        self.cast(Type::F32)
    }

    /// `self × factor + addend` with one rounding.
    pub fn mul_add(self, factor: impl Operand<'b>, addend: impl Operand<'b>) -> Self {
        let op = Op::Fma { negate_product: false, negate_addend: false };
        self.builder.compute(op, &[self.value, self.lift(factor).value, self.lift(addend).value], Type::F32)
    }

    /// A float product that [`Self::fusing_add`] and [`Self::fusing_sub`] may absorb. The operators never fuse.
    pub fn fusable_mul(self, other: Self) -> Self {
        let product = self * other;
        self.builder.fusable.borrow_mut().insert(product.value, [self.value, other.value]);
        product
    }

    fn factors(self) -> Option<[Self; 2]> {
        self.builder.fusable.borrow().get(&self.value).map(|factors| factors.map(|value| self.builder.expr(value)))
    }

    /// Whether it fuses depends on this expression alone, which keeps equal expressions equal between shaders.
    pub fn fusing_add(self, other: Self) -> Self {
        match (self.factors(), other.factors()) {
            (_, Some([a, b])) => a.mul_add(b, self),
            (Some([a, b]), None) => a.mul_add(b, other),
            (None, None) => self + other,
        }
    }

    pub fn fusing_sub(self, other: Self) -> Self {
        match (self.factors(), other.factors()) {
            (None, Some([a, b])) => (-a).mul_add(b, self),
            (Some([a, b]), None) if other.as_literal().is_some() => a.mul_add(b, -other),
            // What is taken from a product is often that product, rounded. Fused, `a × b − a × b` would differ from zero,
            // `a × b − floor(a × b)` could be negative, and infinity less infinity would be no NaN.
            _ => self - other,
        }
    }

    pub fn select(self, if_true: impl Operand<'b>, if_false: impl Operand<'b>) -> Self {
        let (if_true, if_false) = (self.lift(if_true), self.lift(if_false));
        self.builder.compute(Op::Select, &[self.value, if_true.value, if_false.value], if_true.ty())
    }

    /// A uniform word with a bit for each active lane in which `self` holds.
    pub fn ballot(self) -> Self {
        self.builder.compute(Op::Ballot, &[(self & self.builder.active()).value], Type::I32)
    }

    /// Whether `self` holds in a lane, active or not. It is uniform.
    pub fn in_any_lane(self) -> Self {
        self.builder.compute(Op::Ballot, &[self.value], Type::I32).differs(0)
    }

    /// The `I32` or `F32` of lane 0, active or not, as a uniform value.
    pub fn in_lane_zero(self) -> Self {
        self.builder.compute(Op::First, &[self.value, self.builder.bool(true).value], self.ty())
    }

    /// Each lane's own bit of a uniform word.
    pub fn lane_bit(self) -> Self {
        self.builder.compute(Op::LaneBit, &[self.value], Type::Bool)
    }

    /// The `I32` or `F32` of the lowest active lane, as a uniform value.
    pub fn first(self) -> Self {
        self.builder.compute(Op::First, &[self.value, self.builder.active().value], self.ty())
    }

    /// The `I32` or `F32` of another lane, active or not.
    pub fn shuffle(self, lane: impl Operand<'b>) -> Self {
        self.builder.compute(Op::Shuffle, &[self.value, self.lift(lane).value], self.ty())
    }

    /// Lane `i` of each quad reads lane `sources[i]` of that quad. In fragments, bit 0 of a lane is x and bit 1 is y.
    pub fn quad_swizzle(self, sources: [u8; 4]) -> Self {
        let pattern = sources.iter().rev().fold(0, |pattern, source| pattern << 2 | source);
        self.builder.compute(Op::QuadSwizzle(pattern), &[self.value], self.ty())
    }

    /// This pointer plus a uniform unsigned offset.
    pub fn offset(self, bytes: impl Operand<'b>) -> Self {
        self.builder.compute(Op::PtrAdd, &[self.value, self.lift(bytes).value], Type::Ptr)
    }

    pub fn at(self, offset: impl Operand<'b>) -> Address<'b> {
        Address { base: self, offset: self.lift(offset), guard: self.builder.bool(true) }
    }

    /// A word or pointer of the driver's [`Memory::Fixed`] data.
    pub fn read(self, offset: impl Operand<'b>, ty: Type) -> Self {
        let width = if ty == Type::Ptr { Width::Pointer } else { Width::Words(1) };
        self.builder.load(self.at(offset), width, ty, Memory::Fixed)[0]
    }
}

macro_rules! operators {
    ($($trait:ident, $method:ident: $int:ident, $float:ident;)*) => {$(
        impl<'b, T: Operand<'b>> ops::$trait<T> for Expr<'b> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.binary(if self.ty() == Type::F32 { Binary::$float } else { Binary::$int }, other)
            }
        }
    )*};
}

// Integer division is unsigned.
operators! {
    Add, add: Add, FAdd;
    Sub, sub: Sub, FSub;
    Mul, mul: Mul, FMul;
    Div, div: Div, FDiv;
    BitAnd, bitand: And, And;
    BitOr, bitor: Or, Or;
    BitXor, bitxor: Xor, Xor;
}

impl<'b, T: Operand<'b>> ops::Shl<T> for Expr<'b> {
    type Output = Self;

    fn shl(self, count: T) -> Self {
        self.shift(Binary::Shl, count)
    }
}

impl<'b, T: Operand<'b>> ops::Shr<T> for Expr<'b> {
    type Output = Self;

    fn shr(self, count: T) -> Self {
        self.shift(Binary::Shr, count)
    }
}

impl ops::Neg for Expr<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        match self.ty() {
            Type::F32 => self.builder.compute(Op::Unary(Unary::FNeg), &[self.value], Type::F32),
            _ => self.builder.int(0) - self,
        }
    }
}

impl ops::Not for Expr<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.binary(Binary::Xor, if self.ty() == Type::Bool { self.lift(true) } else { self.lift(u32::MAX) })
    }
}
