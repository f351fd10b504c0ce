//! Vectors of 32-bit lanes for the routines that are compiled ahead of time: written once, built for each tier.
//!
//! Every operation gives the same bits on every tier, but for the sign of a new NaN, which is up to the CPU. Code that is generic over [`Simd`] must be `#[inline(always)]`,
//! closures included, all the way up to a [`Simd::outlined`], which is where a tier's instructions become available.
#![allow(unsafe_code)]

#[cfg(target_arch = "aarch64")]
mod arm;
mod pair;
mod portable;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(target_arch = "aarch64")]
pub use arm::Neon;
pub use pair::Pair;
pub use portable::Portable;
pub use vector::{Float, Int, Mask};
#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Avx512};

use crate::abi::MAX_LANES;

/// For the odd single value.
pub type Scalar = Portable<1>;

/// A word for each lane of the widest tier.
pub type Row = [u32; MAX_LANES];

/// Evaluates an expression with a name for the [`Simd`] of an [`crate::abi::Isa`]. Only this and the next macro name a
/// tier that not every CPU has, which is what makes its instructions safe.
macro_rules! with_tier {
    ($isa:expr, $tier:ident => $body:expr) => {{
        let isa: $crate::abi::Isa = $isa;
        assert!(isa.is_supported(), "this CPU cannot run the {isa} tier");
        match isa {
            #[cfg(target_arch = "x86_64")]
            $crate::abi::Isa::Avx512 => {
                type $tier = $crate::simd::Avx512;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::abi::Isa::Avx2 => {
                type $tier = $crate::simd::Pair<$crate::simd::Avx2>;
                $body
            }
            #[cfg(target_arch = "aarch64")]
            $crate::abi::Isa::Neon => {
                type $tier = $crate::simd::Pair<$crate::simd::Pair<$crate::simd::Neon>>;
                $body
            }
            _ => {
                type $tier = $crate::simd::Portable<{ $crate::abi::MAX_LANES }>;
                $body
            }
        }
    }};
}
pub(crate) use with_tier;

/// Like [`with_tier`] with the best tier, for data that is eight lanes wide on every CPU.
macro_rules! with_eight_lanes {
    ($tier:ident => $body:expr) => {
        match $crate::abi::Isa::best() {
            #[cfg(target_arch = "x86_64")]
            $crate::abi::Isa::Avx512 | $crate::abi::Isa::Avx2 => {
                type $tier = $crate::simd::Avx2;
                $body
            }
            #[cfg(target_arch = "aarch64")]
            $crate::abi::Isa::Neon => {
                type $tier = $crate::simd::Pair<$crate::simd::Neon>;
                $body
            }
            _ => {
                type $tier = $crate::simd::Portable<8>;
                $body
            }
        }
    };
}
pub(crate) use with_eight_lanes;

/// A hint that the memory at any address at all will be used soon.
#[inline(always)]
pub fn prefetch(address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address as *const i8)
    };
    #[cfg(target_arch = "aarch64")]
    // SAFETY: the instruction never faults.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
    };
    _ = address;
}

/// A tier's instructions. [`Int`], [`Float`] and [`Mask`] wrap them, and say what they do.
pub trait Simd: Copy + 'static {
    const LANES: usize;
    /// Whether a vector is a register. A call spills them all, so such tiers avoid even rare ones.
    const NATIVE: bool = true;
    type Vector: Copy;
    type Mask: Copy;

    /// Runs `body` as a function of its own that may use this tier's instructions.
    fn outlined<R>(body: impl FnOnce() -> R) -> R;

    /// # Safety
    /// A word for each lane must be readable there, at any alignment.
    unsafe fn read(source: *const u8) -> Self::Vector;
    /// # Safety
    /// A word for each lane must be writable there, at any alignment.
    unsafe fn write(target: *mut u8, a: Self::Vector);
    /// `N` consecutive words from each lane's offset. `N` is 1, 2 or 4.
    ///
    /// # Safety
    /// They must be readable, at any alignment.
    unsafe fn gather<const N: usize>(base: *const u8, offsets: Self::Vector) -> [Self::Vector; N];

    fn splat(word: u32) -> Self::Vector;
    fn lookup8(table: &[u32; 8], index: Self::Vector) -> Self::Vector;

    fn add(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shl(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shr(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sar(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn umin(a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn fadd(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn fsub(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn fmul(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn fdiv(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn fmin(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn fmax(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn fma(a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    fn sqrt(a: Self::Vector) -> Self::Vector;
    fn floor(a: Self::Vector) -> Self::Vector;
    fn round_to_int(a: Self::Vector) -> Self::Vector;
    fn int_to_float(a: Self::Vector) -> Self::Vector;
    fn half_to_float(a: Self::Vector) -> Self::Vector;
    fn float_to_half(a: Self::Vector) -> Self::Vector;

    fn eq(a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn gt(a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn feq(a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn flt(a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn fle(a: Self::Vector, b: Self::Vector) -> Self::Mask;

    fn mask_splat(value: bool) -> Self::Mask;
    fn mask_and(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn mask_or(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn mask_not(a: Self::Mask) -> Self::Mask;
    fn mask_bits(a: Self::Mask) -> u32;
    fn select(mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// [`Simd::outlined`] with a body that is sure to be inlined into it.
macro_rules! outlined {
    ($tier:ty, $body:expr) => {
        <$tier as $crate::simd::Simd>::outlined(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use outlined;
