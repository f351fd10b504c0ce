//! 64-bit floats, and the 64-bit integer operations that are too long to build from words.

use super::{immediate_enum, read_pair, write_result};
use crate::abi::{MAX_LANES, Rows};

immediate_enum! {
    /// Up to three operands, each in a pair of rows, give a result in every lane, whatever the mask.
    Wide {
        Add,
        Sub,
        Mul,
        Div,
        MulAdd,
        Sqrt,
        Floor,
        Ceil,
        Trunc,
        RoundEven,
        /// Comparisons give zero or one.
        Equal,
        Less,
        LessOrEqual,
        SingleToDouble,
        DoubleToSingle,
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

/// Which NaN an operation gives is up to the CPU and the compiler.
fn double(value: f64) -> u64 {
    if value.is_nan() { 0x7ff8 << 48 } else { value.to_bits() }
}

fn single(value: f32) -> u64 {
    if value.is_nan() { 0x7fc0 << 16 } else { value.to_bits().into() }
}

#[inline(always)]
fn integers(rows: &mut Rows, operation: impl Fn([u64; 3]) -> u64) {
    for lane in 0..MAX_LANES {
        write_result(rows, lane, operation([0, 2, 4].map(|row| read_pair(rows, row, lane))));
    }
}

#[inline(always)]
fn doubles(rows: &mut Rows, operation: impl Fn([f64; 3]) -> u64) {
    integers(rows, |operands| operation(operands.map(f64::from_bits)));
}

pub(super) extern "C" fn routine(rows: &mut Rows, _: *const u8, _: *const u8, immediate: u32, _: u32) {
    let Some(operation) = Wide::from_immediate(immediate) else { return };
    match operation {
        Wide::Add => doubles(rows, |[a, b, _]| double(a + b)),
        Wide::Sub => doubles(rows, |[a, b, _]| double(a - b)),
        Wide::Mul => doubles(rows, |[a, b, _]| double(a * b)),
        Wide::Div => doubles(rows, |[a, b, _]| double(a / b)),
        Wide::MulAdd => doubles(rows, |[a, b, c]| double(a.mul_add(b, c))),
        Wide::Sqrt => doubles(rows, |[a, ..]| double(a.sqrt())),
        Wide::Floor => doubles(rows, |[a, ..]| double(a.floor())),
        Wide::Ceil => doubles(rows, |[a, ..]| double(a.ceil())),
        Wide::Trunc => doubles(rows, |[a, ..]| double(a.trunc())),
        Wide::RoundEven => doubles(rows, |[a, ..]| double(a.round_ties_even())),
        Wide::Equal => doubles(rows, |[a, b, _]| (a == b).into()),
        Wide::Less => doubles(rows, |[a, b, _]| (a < b).into()),
        Wide::LessOrEqual => doubles(rows, |[a, b, _]| (a <= b).into()),
        Wide::SingleToDouble => integers(rows, |[a, ..]| double(f32::from_bits(a as u32).into())),
        Wide::DoubleToSingle => doubles(rows, |[a, ..]| single(a as f32)),
        Wide::DoubleToOddSingle => doubles(rows, |[a, ..]| single(narrow_to_odd(a))),
        Wide::DoubleToSigned => doubles(rows, |[a, ..]| a as i64 as u64),
        Wide::DoubleToUnsigned => doubles(rows, |[a, ..]| a as u64),
        Wide::SignedToDouble => integers(rows, |[a, ..]| double(a as i64 as f64)),
        Wide::UnsignedToDouble => integers(rows, |[a, ..]| double(a as f64)),
        Wide::SignedToSingle => integers(rows, |[a, ..]| single(a as i64 as f32)),
        Wide::UnsignedToSingle => integers(rows, |[a, ..]| single(a as f32)),
        Wide::UnsignedDiv => integers(rows, |[a, b, _]| a.checked_div(b).unwrap_or(u64::MAX)),
    }
}
