//! Two of a tier's vectors as one. The two chains of instructions hide each other's latency.

use std::marker::PhantomData;

use super::Simd;

#[derive(Clone, Copy)]
pub struct Pair<S>(PhantomData<S>);

macro_rules! on_both_halves {
    ($($name:ident($($operand:ident: $kind:ident),*) -> $result:ident;)*) => {$(
        #[inline(always)]
        fn $name($($operand: Self::$kind),*) -> Self::$result {
            [S::$name($($operand[0]),*), S::$name($($operand[1]),*)]
        }
    )*};
    ($result:ident: $($name:ident($($operand:ident),*))*) => {
        on_both_halves! { $($name($($operand: Vector),*) -> $result;)* }
    };
}

impl<S: Simd> Simd for Pair<S> {
    const LANES: usize = 2 * S::LANES;
    type Vector = [S::Vector; 2];
    type Mask = [S::Mask; 2];

    #[inline(always)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        S::outlined(body)
    }

    #[inline(always)]
    unsafe fn read(source: *const u8) -> Self::Vector {
        // SAFETY: the caller's promise.
        unsafe { [S::read(source), S::read(source.add(4 * S::LANES))] }
    }

    #[inline(always)]
    unsafe fn write(target: *mut u8, [low, high]: Self::Vector) {
        // SAFETY: the caller's promise.
        unsafe {
            S::write(target, low);
            S::write(target.add(4 * S::LANES), high);
        }
    }

    #[inline(always)]
    unsafe fn gather<const N: usize>(base: *const u8, offsets: Self::Vector) -> [Self::Vector; N] {
        // SAFETY: the caller's promise.
        let (low, high) = unsafe { (S::gather::<N>(base, offsets[0]), S::gather::<N>(base, offsets[1])) };
        let mut words = [offsets; N];
        for index in 0..N {
            words[index] = [low[index], high[index]];
        }
        words
    }

    #[inline(always)]
    fn splat(word: u32) -> Self::Vector {
        [S::splat(word); 2]
    }

    #[inline(always)]
    fn lookup8(table: &[u32; 8], [low, high]: Self::Vector) -> Self::Vector {
        [S::lookup8(table, low), S::lookup8(table, high)]
    }

    #[inline(always)]
    fn mask_splat(value: bool) -> Self::Mask {
        [S::mask_splat(value); 2]
    }

    #[inline(always)]
    fn mask_bits([low, high]: Self::Mask) -> u32 {
        S::mask_bits(low) | S::mask_bits(high) << S::LANES
    }

    on_both_halves! {
        Vector: add(a, b) sub(a, b) mul(a, b) and(a, b) or(a, b) xor(a, b)
        shl(a, b) shr(a, b) sar(a, b) min(a, b) max(a, b) umin(a, b)
        fadd(a, b) fsub(a, b) fmul(a, b) fdiv(a, b) fmin(a, b) fmax(a, b) fma(a, b, c) sqrt(a) floor(a)
        round_to_int(a) int_to_float(a) half_to_float(a) float_to_half(a)
    }

    on_both_halves! { Mask: eq(a, b) gt(a, b) feq(a, b) flt(a, b) fle(a, b) }

    on_both_halves! {
        mask_and(a: Mask, b: Mask) -> Mask;
        mask_or(a: Mask, b: Mask) -> Mask;
        mask_not(a: Mask) -> Mask;
        select(mask: Mask, a: Vector, b: Vector) -> Vector;
    }
}
