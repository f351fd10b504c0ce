//! The NEON tier, which every AArch64 CPU has.

use std::arch::aarch64::*;
use std::arch::asm;
use std::mem::transmute;

use super::Simd;

#[derive(Clone, Copy)]
pub struct Neon;

/// Methods on vectors or masks, whose operands are first seen as the type in front, and the result again as words.
macro_rules! instructions {
    ($view:ty: $($name:ident($($argument:ident),*) = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(clippy::useless_transmute, clippy::missing_transmute_annotations)]
        fn $name($($argument: uint32x4_t),*) -> uint32x4_t {
            // SAFETY: the CPU has NEON, and its vectors of one size differ in name only.
            unsafe {
                $(let $argument: $view = transmute($argument);)*
                transmute($body)
            }
        }
    )*};
}

/// The instructions read only the low byte of a count, and with its sign.
#[inline(always)]
fn shift_count(count: uint32x4_t) -> int32x4_t {
    // SAFETY: the CPU has NEON.
    unsafe { vreinterpretq_s32_u32(vminq_u32(count, vdupq_n_u32(32))) }
}

/// Two instructions from a vector to a vector, for which the oldest Rust that builds Kiln has no intrinsics.
macro_rules! assembly {
    ($vector:ident, $first:literal, $second:literal) => {{
        let mut vector = $vector;
        asm!($first, $second, inout(vreg) vector, options(pure, nomem, nostack));
        vector
    }};
}

impl Simd for Neon {
    const LANES: usize = 4;
    type Vector = uint32x4_t;
    type Mask = uint32x4_t;

    #[inline(never)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    unsafe fn read(source: *const u8) -> uint32x4_t {
        // SAFETY: the caller's promise.
        unsafe { source.cast::<uint32x4_t>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn write(target: *mut u8, a: uint32x4_t) {
        // SAFETY: the caller's promise.
        unsafe { target.cast::<uint32x4_t>().write_unaligned(a) }
    }

    #[inline(always)]
    unsafe fn gather<const N: usize>(base: *const u8, offsets: uint32x4_t) -> [uint32x4_t; N] {
        // SAFETY: the caller's promise, and a vector is four words.
        unsafe {
            let lanes = transmute::<uint32x4_t, [u32; 4]>(offsets)
                .map(|offset| base.wrapping_add(offset as usize).cast::<[u32; N]>().read_unaligned());
            std::array::from_fn(|word| transmute::<[u32; 4], uint32x4_t>(lanes.map(|lane| lane[word])))
        }
    }

    #[inline(always)]
    fn splat(word: u32) -> uint32x4_t {
        // SAFETY: the CPU has NEON.
        unsafe { vdupq_n_u32(word) }
    }

    #[inline(always)]
    fn lookup8(table: &[u32; 8], index: uint32x4_t) -> uint32x4_t {
        let first_bytes = Self::mul(Self::and(index, Self::splat(7)), Self::splat(0x0404_0404));
        let bytes = Self::add(first_bytes, Self::splat(0x0302_0100));
        // SAFETY: the CPU has NEON, and the table is two vectors long.
        unsafe { vreinterpretq_u32_u8(vqtbl2q_u8(vld1q_u8_x2(table.as_ptr().cast()), vreinterpretq_u8_u32(bytes))) }
    }

    #[inline(always)]
    fn mask_splat(value: bool) -> uint32x4_t {
        Self::splat(u32::from(value).wrapping_neg())
    }

    #[inline(always)]
    fn mask_bits(a: uint32x4_t) -> u32 {
        // SAFETY: the CPU has NEON, and the array is a vector long.
        unsafe { vaddvq_u32(vandq_u32(a, vld1q_u32([1, 2, 4, 8].as_ptr()))) }
    }

    instructions! { uint32x4_t:
        add(a, b) = vaddq_u32(a, b);
        sub(a, b) = vsubq_u32(a, b);
        mul(a, b) = vmulq_u32(a, b);
        and(a, b) = vandq_u32(a, b);
        or(a, b) = vorrq_u32(a, b);
        xor(a, b) = veorq_u32(a, b);
        shl(a, b) = vshlq_u32(a, shift_count(b));
        shr(a, b) = vshlq_u32(a, vnegq_s32(shift_count(b)));
        sar(a, b) = vshlq_s32(vreinterpretq_s32_u32(a), vnegq_s32(shift_count(b)));
        umin(a, b) = vminq_u32(a, b);
        half_to_float(a) = assembly!(a, "xtn {0:v}.4h, {0:v}.4s", "fcvtl {0:v}.4s, {0:v}.4h");
        float_to_half(a) = assembly!(a, "fcvtn {0:v}.4h, {0:v}.4s", "uxtl {0:v}.4s, {0:v}.4h");
        eq(a, b) = vceqq_u32(a, b);
        mask_and(a, b) = vandq_u32(a, b);
        mask_or(a, b) = vorrq_u32(a, b);
        mask_not(a) = vmvnq_u32(a);
        select(mask, a, b) = vbslq_u32(mask, a, b);
    }

    instructions! { int32x4_t:
        min(a, b) = vminq_s32(a, b);
        max(a, b) = vmaxq_s32(a, b);
        int_to_float(a) = vcvtq_f32_s32(a);
        gt(a, b) = vcgtq_s32(a, b);
    }

    instructions! { float32x4_t:
        fadd(a, b) = vaddq_f32(a, b);
        fsub(a, b) = vsubq_f32(a, b);
        fmul(a, b) = vmulq_f32(a, b);
        fdiv(a, b) = vdivq_f32(a, b);
        fmin(a, b) = vbslq_f32(vcltq_f32(a, b), a, b);
        fmax(a, b) = vbslq_f32(vcgtq_f32(a, b), a, b);
        fma(a, b, c) = vfmaq_f32(c, a, b);
        sqrt(a) = vsqrtq_f32(a);
        floor(a) = vrndmq_f32(a);
        round_to_int(a) = vbslq_s32(vcltq_f32(a, vdupq_n_f32(2_147_483_648.0)), vcvtnq_s32_f32(a), vdupq_n_s32(i32::MIN));
        feq(a, b) = vceqq_f32(a, b);
        flt(a, b) = vcltq_f32(a, b);
        fle(a, b) = vcleq_f32(a, b);
    }
}
