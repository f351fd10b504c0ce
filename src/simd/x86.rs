//! The AVX2 and AVX-512 tiers.
//!
//! Their gathers are made of plain loads, which beat the gather instructions on AMD, and on Intel with the Downfall
//! microcode.

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::transmute;

use super::Simd;

#[derive(Clone, Copy)]
pub struct Avx2;

#[derive(Clone, Copy)]
pub struct Avx512;

/// Methods whose only need is that the CPU has the tier.
macro_rules! instructions {
    ($($name:ident($($argument:ident: $ty:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($argument: $ty),*) -> $result {
            // SAFETY: `with_tier` names a tier only after checking the CPU.
            unsafe { $body }
        }
    )*};
}

/// Methods that are one instruction on integer vectors, or on float vectors through the two casts.
macro_rules! direct {
    ($($name:ident($($argument:ident),*) = $instruction:expr;)*) => {
        instructions! { $($name($($argument: Self::Vector),*) -> Self::Vector = $instruction($($argument),*);)* }
    };
    ($to:ident, $from:ident: $($name:ident($($argument:ident),*) = $instruction:expr;)*) => {
        instructions! {
            $($name($($argument: Self::Vector),*) -> Self::Vector = $from($instruction($($to($argument)),*));)*
        }
    };
}

const FLOOR: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

/// Each lane's address. The offsets leave the vector two at a time, which is faster than one at a time or through memory.
struct Addresses<const PAIRS: usize> {
    base: *const u8,
    offsets: [u64; PAIRS],
}

/// Every method needs its lanes' words to be readable, and the CPU to have AVX2.
impl<const PAIRS: usize> Addresses<PAIRS> {
    #[inline(always)]
    unsafe fn read<T>(&self, lane: usize) -> T {
        let mut pair = self.offsets[lane / 2];
        // SAFETY: the caller's promise. The empty assembly only keeps the compiler from splitting the pair.
        unsafe {
            asm!("/* {} */", inout(reg) pair, options(pure, nomem, nostack, preserves_flags));
            self.base.wrapping_add((pair >> (lane % 2 * 32)) as u32 as usize).cast::<T>().read_unaligned()
        }
    }

    /// Part `part` of the `N` in which the `N` words of each lane of a quad arrive.
    #[inline(always)]
    unsafe fn part<const N: usize>(&self, quad: usize, part: usize) -> __m128i {
        let lane = quad * 4 + part * (4 / N);
        // SAFETY: the caller's promise.
        unsafe {
            match N {
                1 => _mm_setr_epi32(self.read(lane), self.read(lane + 1), self.read(lane + 2), self.read(lane + 3)),
                2 => _mm_castpd_si128(_mm_setr_pd(self.read(lane), self.read(lane + 1))),
                _ => self.read(lane),
            }
        }
    }

    #[inline(always)]
    unsafe fn two_quads<const N: usize>(&self, quad: usize, part: usize) -> __m256i {
        // SAFETY: the caller's promise.
        unsafe { _mm256_setr_m128i(self.part::<N>(quad, part), self.part::<N>(quad + 1, part)) }
    }

    #[inline(always)]
    unsafe fn four_quads<const N: usize>(&self, quad: usize, part: usize) -> __m512i {
        // SAFETY: the caller's promise, who also has AVX-512.
        unsafe {
            let low = _mm512_castsi256_si512(self.two_quads::<N>(quad, part));
            _mm512_inserti64x4::<1>(low, self.two_quads::<N>(quad + 2, part))
        }
    }
}

/// The methods that differ between the tiers only in their instructions' names.
macro_rules! memory_methods {
    ($features:literal, $quads:ident, $shuffle:ident, $permute:ident, $to:ident, $from:ident) => {
        #[inline(always)]
        fn outlined<R>(body: impl FnOnce() -> R) -> R {
            #[inline(never)]
            #[target_feature(enable = $features)]
            fn call<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
            // SAFETY: `with_tier` names a tier only after checking the CPU.
            unsafe { call(body) }
        }

        #[inline(always)]
        unsafe fn read(source: *const u8) -> Self::Vector {
            // SAFETY: the caller's promise.
            unsafe { source.cast::<Self::Vector>().read_unaligned() }
        }

        #[inline(always)]
        unsafe fn write(target: *mut u8, a: Self::Vector) {
            // SAFETY: the caller's promise.
            unsafe { target.cast::<Self::Vector>().write_unaligned(a) }
        }

        #[inline(always)]
        unsafe fn gather<const N: usize>(base: *const u8, offsets: Self::Vector) -> [Self::Vector; N] {
            macro_rules! unzip {
                ($a:expr, $b:expr) => {{
                    let (a, b) = ($to($a), $to($b));
                    [$from($shuffle::<0b10_00_10_00>(a, b)), $from($shuffle::<0b11_01_11_01>(a, b))]
                }};
            }
            // SAFETY: the caller promises the words, and `with_tier` has checked the CPU.
            unsafe {
                let lanes = Addresses { base, offsets: transmute::<Self::Vector, [u64; Self::LANES / 2]>(offsets) };
                let mut words = [lanes.$quads::<N>(0, 0); N];
                if let [first, second] = &mut words[..] {
                    [*first, *second] = unzip!(*first, lanes.$quads::<N>(0, 1));
                } else if let [first, second, third, fourth] = &mut words[..] {
                    let low = unzip!(*first, lanes.$quads::<N>(0, 1));
                    let high = unzip!(lanes.$quads::<N>(0, 2), lanes.$quads::<N>(0, 3));
                    [*first, *third] = unzip!(low[0], high[0]);
                    [*second, *fourth] = unzip!(low[1], high[1]);
                }
                words
            }
        }
    };
}

impl Simd for Avx2 {
    const LANES: usize = 8;
    type Vector = __m256i;
    type Mask = __m256i;

    memory_methods!(
        "avx2,fma,f16c,bmi1,bmi2,popcnt",
        two_quads,
        _mm256_shuffle_ps,
        _mm256_shuffle_epi32,
        _mm256_castsi256_ps,
        _mm256_castps_si256
    );

    direct! {
        add(a, b) = _mm256_add_epi32;
        sub(a, b) = _mm256_sub_epi32;
        mul(a, b) = _mm256_mullo_epi32;
        and(a, b) = _mm256_and_si256;
        or(a, b) = _mm256_or_si256;
        xor(a, b) = _mm256_xor_si256;
        shl(a, b) = _mm256_sllv_epi32;
        shr(a, b) = _mm256_srlv_epi32;
        sar(a, b) = _mm256_srav_epi32;
        min(a, b) = _mm256_min_epi32;
        max(a, b) = _mm256_max_epi32;
        umin(a, b) = _mm256_min_epu32;
        eq(a, b) = _mm256_cmpeq_epi32;
        gt(a, b) = _mm256_cmpgt_epi32;
        mask_and(a, b) = _mm256_and_si256;
        mask_or(a, b) = _mm256_or_si256;
    }

    direct! {
        _mm256_castsi256_ps, _mm256_castps_si256:
        fadd(a, b) = _mm256_add_ps;
        fsub(a, b) = _mm256_sub_ps;
        fmul(a, b) = _mm256_mul_ps;
        fdiv(a, b) = _mm256_div_ps;
        fmin(a, b) = _mm256_min_ps;
        fmax(a, b) = _mm256_max_ps;
        fma(a, b, c) = _mm256_fmadd_ps;
        sqrt(a) = _mm256_sqrt_ps;
        floor(a) = _mm256_round_ps::<FLOOR>;
        feq(a, b) = _mm256_cmp_ps::<_CMP_EQ_OQ>;
        flt(a, b) = _mm256_cmp_ps::<_CMP_LT_OQ>;
        fle(a, b) = _mm256_cmp_ps::<_CMP_LE_OQ>;
    }

    instructions! {
        splat(word: u32) -> __m256i = _mm256_set1_epi32(word as i32);
        lookup8(table: &[u32; 8], index: __m256i) -> __m256i =
            _mm256_permutevar8x32_epi32(Self::read(table.as_ptr().cast()), index);
        round_to_int(a: __m256i) -> __m256i = _mm256_cvtps_epi32(_mm256_castsi256_ps(a));
        int_to_float(a: __m256i) -> __m256i = _mm256_castps_si256(_mm256_cvtepi32_ps(a));
        half_to_float(a: __m256i) -> __m256i = {
            let halves = Self::and(a, Self::splat(0xffff));
            let packed = _mm_packus_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256::<1>(halves));
            _mm256_castps_si256(_mm256_cvtph_ps(packed))
        };
        float_to_half(a: __m256i) -> __m256i =
            _mm256_cvtepu16_epi32(_mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(_mm256_castsi256_ps(a)));
        mask_splat(value: bool) -> __m256i = _mm256_set1_epi32(-i32::from(value));
        mask_not(a: __m256i) -> __m256i = _mm256_xor_si256(a, Self::mask_splat(true));
        mask_bits(a: __m256i) -> u32 = _mm256_movemask_ps(_mm256_castsi256_ps(a)) as u32;
        select(mask: __m256i, a: __m256i, b: __m256i) -> __m256i = {
            let (mask, a, b) = (_mm256_castsi256_ps(mask), _mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
            _mm256_castps_si256(_mm256_blendv_ps(b, a, mask))
        };
    }
}

impl Simd for Avx512 {
    const LANES: usize = 16;
    type Vector = __m512i;
    type Mask = __mmask16;

    memory_methods!(
        "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt",
        four_quads,
        _mm512_shuffle_ps,
        _mm512_shuffle_epi32,
        _mm512_castsi512_ps,
        _mm512_castps_si512
    );

    direct! {
        add(a, b) = _mm512_add_epi32;
        sub(a, b) = _mm512_sub_epi32;
        mul(a, b) = _mm512_mullo_epi32;
        and(a, b) = _mm512_and_si512;
        or(a, b) = _mm512_or_si512;
        xor(a, b) = _mm512_xor_si512;
        shl(a, b) = _mm512_sllv_epi32;
        shr(a, b) = _mm512_srlv_epi32;
        sar(a, b) = _mm512_srav_epi32;
        min(a, b) = _mm512_min_epi32;
        max(a, b) = _mm512_max_epi32;
        umin(a, b) = _mm512_min_epu32;
    }

    direct! {
        _mm512_castsi512_ps, _mm512_castps_si512:
        fadd(a, b) = _mm512_add_ps;
        fsub(a, b) = _mm512_sub_ps;
        fmul(a, b) = _mm512_mul_ps;
        fdiv(a, b) = _mm512_div_ps;
        fmin(a, b) = _mm512_min_ps;
        fmax(a, b) = _mm512_max_ps;
        fma(a, b, c) = _mm512_fmadd_ps;
        sqrt(a) = _mm512_sqrt_ps;
        floor(a) = _mm512_roundscale_ps::<FLOOR>;
    }

    instructions! {
        splat(word: u32) -> __m512i = _mm512_set1_epi32(word as i32);
        lookup8(table: &[u32; 8], index: __m512i) -> __m512i =
            _mm512_permutexvar_epi32(index, _mm512_broadcast_i32x8(Avx2::read(table.as_ptr().cast())));
        round_to_int(a: __m512i) -> __m512i = _mm512_cvtps_epi32(_mm512_castsi512_ps(a));
        int_to_float(a: __m512i) -> __m512i = _mm512_castps_si512(_mm512_cvtepi32_ps(a));
        half_to_float(a: __m512i) -> __m512i = _mm512_castps_si512(_mm512_cvtph_ps(_mm512_cvtepi32_epi16(a)));
        float_to_half(a: __m512i) -> __m512i =
            _mm512_cvtepu16_epi32(_mm512_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(_mm512_castsi512_ps(a)));
        eq(a: __m512i, b: __m512i) -> u16 = _mm512_cmpeq_epi32_mask(a, b);
        gt(a: __m512i, b: __m512i) -> u16 = _mm512_cmpgt_epi32_mask(a, b);
        feq(a: __m512i, b: __m512i) -> u16 = _mm512_cmpeq_ps_mask(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b));
        flt(a: __m512i, b: __m512i) -> u16 = _mm512_cmplt_ps_mask(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b));
        fle(a: __m512i, b: __m512i) -> u16 = _mm512_cmple_ps_mask(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b));
        mask_splat(value: bool) -> u16 = _cvtu32_mask16(if value { 0xffff } else { 0 });
        mask_and(a: u16, b: u16) -> u16 = _kand_mask16(a, b);
        mask_or(a: u16, b: u16) -> u16 = _kor_mask16(a, b);
        mask_not(a: u16) -> u16 = _knot_mask16(a);
        mask_bits(a: u16) -> u32 = _cvtmask16_u32(a);
        select(mask: u16, a: __m512i, b: __m512i) -> __m512i = _mm512_mask_blend_epi32(mask, b, a);
    }
}
