//! The operations on 64-bit numbers that the IR lacks and that are too long to build from words.

use super::{immediate_enum, read_pair, write_result};
use crate::abi::{MAX_LANES, Rows};
use crate::simd::{Simd, outlined};

immediate_enum! {
    /// One or two operands, each in a pair of rows, give a result in every lane, whatever the mask.
    Wide {
        /// See [`narrow_to_odd`].
        DoubleToOddSingle,
        /// Conversions to integers saturate.
        DoubleToSigned,
        DoubleToUnsigned,
        SignedToDouble,
        UnsignedToDouble,
        SignedToSingle,
        UnsignedToSingle,
        /// Division by zero gives all ones.
        UnsignedDiv,
    }
}

/// Rounds toward zero and sets the last bit if that lost anything, so that rounding again to a half is exact.
pub fn narrow_to_odd(value: f64) -> f32 {
    let nearest = value as f32;
    if f64::from(nearest) == value || value.is_nan() {
        return nearest;
    }
    f32::from_bits((nearest.to_bits() - u32::from(f64::from(nearest).abs() > value.abs())) | 1)
}

/// Which NaN a conversion gives is up to the CPU and the compiler.
#[inline(always)]
fn single(value: f32) -> u64 {
    if value.is_nan() { 0x7fc0 << 16 } else { value.to_bits().into() }
}

#[inline(always)]
fn integers(rows: &mut Rows, operation: impl Fn([u64; 2]) -> u64) {
    for lane in 0..MAX_LANES {
        write_result(rows, lane, operation([read_pair(rows, 0, lane), read_pair(rows, 2, lane)]));
    }
}

#[inline(always)]
fn doubles(rows: &mut Rows, operation: impl Fn(f64) -> u64) {
    integers(rows, |[a, _]| operation(f64::from_bits(a)));
}

pub(super) extern "C" fn routine<S: Simd>(rows: &mut Rows, _: *const u8, _: *const u8, immediate: u32, _: u32) {
    if let Some(operation) = Wide::from_immediate(immediate) {
        outlined!(S, run(rows, operation));
    }
}

/// The compiler makes vector code of most of these.
#[inline(always)]
fn run(rows: &mut Rows, operation: Wide) {
    match operation {
        Wide::DoubleToOddSingle => doubles(rows, |a| single(narrow_to_odd(a))),
        Wide::DoubleToSigned => doubles(rows, |a| a as i64 as u64),
        Wide::DoubleToUnsigned => doubles(rows, |a| a as u64),
        Wide::SignedToDouble => integers(rows, |[a, _]| (a as i64 as f64).to_bits()),
        Wide::UnsignedToDouble => integers(rows, |[a, _]| (a as f64).to_bits()),
        Wide::SignedToSingle => integers(rows, |[a, _]| single(a as i64 as f32)),
        Wide::UnsignedToSingle => integers(rows, |[a, _]| single(a as f32)),
        Wide::UnsignedDiv => integers(rows, |[a, b]| a.checked_div(b).unwrap_or(u64::MAX)),
    }
}
