//! The meaning of each arithmetic operation, for constant folding and the interpreter.
//!
//! NaN results follow x86, so that other CPUs give the same bits: the first NaN operand comes out quieted, and an
//! invalid operation gives the negative quiet NaN.

use crate::os::math;
use half::f16;

use super::{Binary, Compare, Double, Unary};

pub const SIGN_BIT: u32 = 1 << 31;
const QUIET_BIT: u32 = 1 << 22;
const DEFAULT_NAN: u32 = 0xffc0_0000;

#[inline(always)]
fn float_result<const N: usize>(result: f32, operands: [f32; N]) -> u32 {
    if !result.is_nan() {
        return result.to_bits();
    }
    operands.iter().find(|operand| operand.is_nan()).map_or(DEFAULT_NAN, |nan| nan.to_bits() | QUIET_BIT)
}

#[inline(always)]
fn to_signed(value: f32) -> u32 {
    if value.abs() < 2_147_483_648.0 { value as i32 as u32 } else { SIGN_BIT }
}

#[inline(always)]
pub fn unary(op: Unary, bits: u32) -> u32 {
    let x = f32::from_bits(bits);
    match op {
        Unary::Bitcast => bits,
        Unary::FNeg => bits ^ SIGN_BIT,
        Unary::FAbs => bits & !SIGN_BIT,
        Unary::Sqrt => float_result(x.sqrt(), [x]),
        Unary::Floor => float_result(x.floor(), [x]),
        Unary::Ceil => float_result(x.ceil(), [x]),
        Unary::Trunc => float_result(x.trunc(), [x]),
        Unary::RoundEven => float_result(x.round_ties_even(), [x]),
        Unary::SignedToFloat => (bits as i32 as f32).to_bits(),
        Unary::FloatToSigned => to_signed(x),
        Unary::RoundToSigned => to_signed(x.round_ties_even()),
        Unary::HalfToFloat => f16::from_bits(bits as u16).to_f32().to_bits(),
        Unary::FloatToHalf => f16::from_f32(x).to_bits().into(),
    }
}

#[inline(always)]
pub fn binary(op: Binary, a: u32, b: u32) -> u32 {
    let (x, y) = (f32::from_bits(a), f32::from_bits(b));
    match op {
        Binary::Add => a.wrapping_add(b),
        Binary::Sub => a.wrapping_sub(b),
        Binary::Mul => a.wrapping_mul(b),
        Binary::MulHigh => ((u64::from(a) * u64::from(b)) >> 32) as u32,
        Binary::MulHighHalves => ((a >> 16) * (b >> 16)) & 0xffff_0000 | ((a & 0xffff) * (b & 0xffff)) >> 16,
        Binary::Div => a.checked_div(b).unwrap_or(u32::MAX),
        Binary::And => a & b,
        Binary::Or => a | b,
        Binary::Xor => a ^ b,
        Binary::Shl => a.wrapping_shl(b),
        Binary::Shr => a.wrapping_shr(b),
        Binary::Sar => (a as i32).wrapping_shr(b) as u32,
        Binary::SMin => (a as i32).min(b as i32) as u32,
        Binary::SMax => (a as i32).max(b as i32) as u32,
        Binary::UMin => a.min(b),
        Binary::UMax => a.max(b),
        Binary::FAdd => float_result(x + y, [x, y]),
        Binary::FSub => float_result(x - y, [x, y]),
        Binary::FMul => float_result(x * y, [x, y]),
        Binary::FDiv => float_result(x / y, [x, y]),
        Binary::FMin if x < y => a,
        Binary::FMax if x > y => a,
        Binary::FMin | Binary::FMax => b,
    }
}

#[inline(always)]
pub fn compare(op: Compare, a: u32, b: u32) -> bool {
    let (x, y) = (f32::from_bits(a), f32::from_bits(b));
    let unordered = x.is_nan() || y.is_nan();
    match op {
        Compare::Eq => a == b,
        Compare::Ne => a != b,
        Compare::SLt => (a as i32) < b as i32,
        Compare::SLe => a as i32 <= b as i32,
        Compare::ULt => a < b,
        Compare::ULe => a <= b,
        Compare::FEq => x == y,
        Compare::FLt => x < y,
        Compare::FLe => x <= y,
        Compare::FNotEq => x != y,
        Compare::FNotLt => unordered || x >= y,
        Compare::FNotLe => unordered || x > y,
    }
}

#[inline(always)]
pub fn fma(negate_product: bool, negate_addend: bool, operands: [u32; 3]) -> u32 {
    let [a, b, c] = operands.map(f32::from_bits);
    let result = math::fmaf(if negate_product { -a } else { a }, b, if negate_addend { -c } else { c });
    float_result(result, [a, b, c])
}

/// Operands that `op` does not take are zero.
pub fn double(op: Double, operands: [u64; 3]) -> u64 {
    const INFINITY: u64 = f64::INFINITY.to_bits();
    /// How many more bits of fraction a double has than a single.
    const MORE_BITS: u32 = 29;
    let [a, b, c] = operands.map(f64::from_bits);
    let (single, all_if) = (operands[0] as u32, |condition: bool| u64::from(condition).wrapping_neg());
    let result = match op {
        Double::Add => a + b,
        Double::Sub => a - b,
        Double::Mul => a * b,
        Double::Div => a / b,
        Double::MulAdd => math::fma(a, b, c),
        Double::Sqrt => a.sqrt(),
        Double::Floor => a.floor(),
        Double::Ceil => a.ceil(),
        Double::Trunc => a.trunc(),
        Double::RoundEven => a.round_ties_even(),
        Double::Equal => return all_if(a == b),
        Double::Less => return all_if(a < b),
        Double::LessOrEqual => return all_if(a <= b),
        Double::FromSingle if f32::from_bits(single).is_nan() => {
            return u64::from(single & SIGN_BIT) << 32 | INFINITY | u64::from(single | QUIET_BIT) << MORE_BITS;
        }
        Double::FromSingle => f32::from_bits(single).into(),
        Double::ToSingle if a.is_nan() => {
            let (sign, payload) = ((a.to_bits() >> 32) as u32 & SIGN_BIT, (a.to_bits() >> MORE_BITS) as u32);
            return (sign | f32::INFINITY.to_bits() | QUIET_BIT | payload & !SIGN_BIT).into();
        }
        Double::ToSingle => return (a as f32).to_bits().into(),
    };
    if !result.is_nan() {
        return result.to_bits();
    }
    let source = [a, b, c].into_iter().find(|operand| operand.is_nan()).unwrap_or(f64::NEG_INFINITY);
    source.to_bits() | u64::from(QUIET_BIT) << MORE_BITS
}
