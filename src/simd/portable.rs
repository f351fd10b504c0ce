//! Lanes as plain arrays. It defines what the other tiers must compute.

use std::array;

use half::f16;

use super::Simd;

#[derive(Clone, Copy)]
pub struct Portable<const N: usize>;

/// Each is a function of its own, which keeps the routines for this tier small.
macro_rules! lanewise {
    ($($name:ident($($argument:ident),*) => $word:expr;)*) => {$(
        #[inline(never)]
        fn $name($($argument: [u32; N]),*) -> [u32; N] {
            array::from_fn(|lane| {
                $(let $argument = $argument[lane];)*
                $word
            })
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident($a:ident, $b:ident) => $holds:expr;)*) => {$(
        #[inline(never)]
        fn $name(a: [u32; N], b: [u32; N]) -> u32 {
            a.into_iter().zip(b).rev().fold(0, |mask, ($a, $b)| mask << 1 | u32::from($holds))
        }
    )*};
}

fn float(bits: u32) -> f32 {
    f32::from_bits(bits)
}

impl<const N: usize> Simd for Portable<N> {
    const LANES: usize = N;
    const NATIVE: bool = false;
    type Vector = [u32; N];
    type Mask = u32;

    #[inline(never)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    unsafe fn read(source: *const u8) -> [u32; N] {
        // SAFETY: the caller's promise.
        unsafe { source.cast::<[u32; N]>().read_unaligned() }
    }

    unsafe fn write(target: *mut u8, a: [u32; N]) {
        // SAFETY: the caller's promise.
        unsafe { target.cast::<[u32; N]>().write_unaligned(a) }
    }

    #[inline(never)]
    unsafe fn gather<const WORDS: usize>(base: *const u8, offsets: [u32; N]) -> [[u32; N]; WORDS] {
        // SAFETY: the caller's promise.
        let read =
            |offset: u32, word| unsafe { base.wrapping_add(offset as usize).cast::<u32>().add(word).read_unaligned() };
        array::from_fn(|word| offsets.map(|offset| read(offset, word)))
    }

    fn splat(word: u32) -> [u32; N] {
        [word; N]
    }

    #[inline(never)]
    fn lookup8(table: &[u32; 8], index: [u32; N]) -> [u32; N] {
        index.map(|index| table[index as usize % 8])
    }

    lanewise! {
        add(a, b) => a.wrapping_add(b);
        sub(a, b) => a.wrapping_sub(b);
        mul(a, b) => a.wrapping_mul(b);
        and(a, b) => a & b;
        or(a, b) => a | b;
        xor(a, b) => a ^ b;
        shl(a, b) => a.unbounded_shl(b);
        shr(a, b) => a.unbounded_shr(b);
        sar(a, b) => (a as i32).unbounded_shr(b) as u32;
        min(a, b) => (a as i32).min(b as i32) as u32;
        max(a, b) => (a as i32).max(b as i32) as u32;
        umin(a, b) => a.min(b);
        fadd(a, b) => (float(a) + float(b)).to_bits();
        fsub(a, b) => (float(a) - float(b)).to_bits();
        fmul(a, b) => (float(a) * float(b)).to_bits();
        fdiv(a, b) => (float(a) / float(b)).to_bits();
        fmin(a, b) => if float(a) < float(b) { a } else { b };
        fmax(a, b) => if float(a) > float(b) { a } else { b };
        fma(a, b, c) => crate::os::math::fmaf(float(a), float(b), float(c)).to_bits();
        sqrt(a) => float(a).sqrt().to_bits();
        floor(a) => float(a).floor().to_bits();
        round_to_int(a) => if float(a).abs() < 2_147_483_648.0 { float(a).round_ties_even() as i32 as u32 } else { 1 << 31 };
        int_to_float(a) => (a as i32 as f32).to_bits();
        half_to_float(a) => f16::from_bits(a as u16).to_f32().to_bits();
        float_to_half(a) => f16::from_f32(float(a)).to_bits().into();
    }

    comparisons! {
        eq(a, b) => a == b;
        gt(a, b) => a as i32 > b as i32;
        feq(a, b) => float(a) == float(b);
        flt(a, b) => float(a) < float(b);
        fle(a, b) => float(a) <= float(b);
    }

    fn mask_splat(value: bool) -> u32 {
        if value { (1 << N) - 1 } else { 0 }
    }

    fn mask_and(a: u32, b: u32) -> u32 {
        a & b
    }

    fn mask_or(a: u32, b: u32) -> u32 {
        a | b
    }

    fn mask_not(a: u32) -> u32 {
        a ^ Self::mask_splat(true)
    }

    fn mask_bits(a: u32) -> u32 {
        a
    }

    #[inline(never)]
    fn select(mask: u32, a: [u32; N], b: [u32; N]) -> [u32; N] {
        array::from_fn(|lane| if mask >> lane & 1 == 1 { a[lane] } else { b[lane] })
    }
}
