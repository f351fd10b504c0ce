//! Vectors with operators. A scalar operand stands for itself in every lane.

use std::ops;

use super::{Row, Simd};

/// Arithmetic wraps. Shifts by 32 or more move every bit out.
#[derive(Clone, Copy)]
pub struct Int<S: Simd>(S::Vector);

#[derive(Clone, Copy)]
pub struct Float<S: Simd>(S::Vector);

#[derive(Clone, Copy)]
pub struct Mask<S: Simd>(S::Mask);

macro_rules! splats {
    ($($scalar:ty => $vector:ident, |$value:ident| $lanes:expr;)*) => {$(
        impl<S: Simd> From<$scalar> for $vector<S> {
            #[inline(always)]
            fn from($value: $scalar) -> Self {
                Self($lanes)
            }
        }
    )*};
}

splats! {
    u32 => Int, |value| S::splat(value);
    i32 => Int, |value| S::splat(value as u32);
    f32 => Float, |value| S::splat(value.to_bits());
    bool => Mask, |value| S::mask_splat(value);
}

macro_rules! operators {
    ($($vector:ident: $($trait:ident $method:ident $instruction:ident),*;)*) => {$($(
        impl<S: Simd, T: Into<Self>> ops::$trait<T> for $vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                Self(S::$instruction(self.0, other.into().0))
            }
        }
    )*)*};
}

operators! {
    Int: Add add add, Sub sub sub, Mul mul mul, Shl shl shl, Shr shr shr;
    Int: BitAnd bitand and, BitOr bitor or, BitXor bitxor xor;
    Float: Add add fadd, Sub sub fsub, Mul mul fmul, Div div fdiv;
    Mask: BitAnd bitand mask_and, BitOr bitor mask_or;
}

macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident($($operand:ident),*) -> $result:ident = $instruction:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, $($operand: impl Into<Self>),*) -> $result<S> {
            $result(S::$instruction(self.0, $($operand.into().0),*))
        }
    )*};
}

impl<S: Simd> Int<S> {
    #[inline(always)]
    pub fn load(row: &Row) -> Self {
        Self::load_bytes(bytemuck::bytes_of(row))
    }

    /// The first `N`.
    #[inline(always)]
    pub fn load_rows<const N: usize>(rows: &[Row]) -> [Self; N] {
        let mut vectors = [Self::from(0); N];
        for index in 0..N {
            vectors[index] = Self::load(&rows[index]);
        }
        vectors
    }

    #[inline(always)]
    pub fn store(self, row: &mut Row) {
        self.store_bytes(bytemuck::bytes_of_mut(row));
    }

    #[inline(always)]
    pub fn load_bytes(bytes: &[u8]) -> Self {
        // SAFETY: slicing checks the length.
        Self(unsafe { S::read(bytes[..S::LANES * 4].as_ptr()) })
    }

    #[inline(always)]
    pub fn store_bytes(self, bytes: &mut [u8]) {
        // SAFETY: slicing checks the length.
        unsafe { S::write(bytes[..S::LANES * 4].as_mut_ptr(), self.0) }
    }

    /// Zero past the tier's lanes.
    #[inline(always)]
    pub fn to_row(self) -> Row {
        let mut row = Row::default();
        self.store(&mut row);
        row
    }

    #[inline(always)]
    pub fn lane_index() -> Self {
        Self::load(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    }

    /// `N` consecutive words from this offset past `address`. `N` is 1, 2 or 4.
    ///
    /// # Safety
    /// They must be readable, at any alignment.
    #[inline(always)]
    pub unsafe fn gather<const N: usize>(self, address: usize) -> [Self; N] {
        // SAFETY: the caller's promise.
        let vectors = unsafe { S::gather::<N>(std::ptr::with_exposed_provenance(address), self.0) };
        let mut words = [self; N];
        for index in 0..N {
            words[index] = Self(vectors[index]);
        }
        words
    }

    /// The entry that the low three bits pick.
    #[inline(always)]
    pub fn lookup_float(self, table: &[f32; 8]) -> Float<S> {
        Float(S::lookup8(bytemuck::cast_ref(table), self.0))
    }

    methods! {
        /// The arithmetic right shift. `>>` is the logical one.
        sar(count) -> Int = sar;
        /// Signed, like `max`, `gt` and `lt`.
        min(other) -> Int = min;
        max(other) -> Int = max;
        umin(other) -> Int = umin;
        equals(other) -> Mask = eq;
        gt(other) -> Mask = gt;
        /// Signed.
        to_float() -> Float = int_to_float;
        /// Of the low 16 bits.
        half_to_float() -> Float = half_to_float;
    }

    #[inline(always)]
    pub fn lt(self, other: impl Into<Self>) -> Mask<S> {
        other.into().gt(self)
    }

    #[inline(always)]
    pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        self.max(low).min(high)
    }

    /// The same bits.
    #[inline(always)]
    pub fn as_float(self) -> Float<S> {
        Float(self.0)
    }
}

impl<S: Simd> Float<S> {
    methods! {
        /// A NaN on either side gives `other`.
        min(other) -> Float = fmin;
        /// A NaN on either side gives `other`.
        max(other) -> Float = fmax;
        mul_add(factor, addend) -> Float = fma;
        sqrt() -> Float = sqrt;
        floor() -> Float = floor;
        /// Ties go to even. What does not fit gives `i32::MIN`.
        round_to_int() -> Int = round_to_int;
        to_half() -> Int = float_to_half;
        equals(other) -> Mask = feq;
        lt(other) -> Mask = flt;
        le(other) -> Mask = fle;
    }

    /// NaN gives `low`.
    #[inline(always)]
    pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        self.max(low).min(high)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        (self.bits() & (u32::MAX >> 1)).as_float()
    }

    #[inline(always)]
    pub fn bits(self) -> Int<S> {
        Int(self.0)
    }

    /// With the coefficients from the constant term up.
    #[inline(always)]
    pub fn polynomial<const N: usize>(self, coefficients: [f32; N]) -> Self {
        let mut sum = Self::from(coefficients[N - 1]);
        for index in 1..N {
            sum = sum.mul_add(self, coefficients[N - 1 - index]);
        }
        sum
    }
}

impl<S: Simd> ops::Neg for Float<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        (self.bits() ^ i32::MIN).as_float()
    }
}

impl<S: Simd> Mask<S> {
    #[inline(always)]
    pub fn bits(self) -> u32 {
        S::mask_bits(self.0)
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.bits() != 0
    }

    #[inline(always)]
    pub fn all(self) -> bool {
        self.bits() == (1 << S::LANES) - 1
    }

    #[inline(always)]
    pub fn select(self, if_true: impl Into<Int<S>>, if_false: impl Into<Int<S>>) -> Int<S> {
        Int(S::select(self.0, if_true.into().0, if_false.into().0))
    }

    #[inline(always)]
    pub fn select_float(self, if_true: impl Into<Float<S>>, if_false: impl Into<Float<S>>) -> Float<S> {
        Float(S::select(self.0, if_true.into().0, if_false.into().0))
    }
}

impl<S: Simd> ops::Not for Mask<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(S::mask_not(self.0))
    }
}
