//! Bounds on numbers, where a look at their definition gives them.
//!
//! Arm's conversions to integers saturate, and the IR's do not. A float that is known to be small, such as a colour
//! after its clamp, needs no correction for that, and none for the sign of a NaN.

use crate::ir::{Binary, Function, Inst, Op, Type, Unary, Value};

/// Both ends belong to it. Integers count as signed.
#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
}

const ANY_INTEGER: Range = Range { low: i32::MIN as f64, high: i32::MAX as f64 };
const ANY_NUMBER: Range = Range { low: f64::NEG_INFINITY, high: f64::INFINITY };
const INFINITY_BITS: f64 = f32::INFINITY.to_bits() as f64;

impl Range {
    fn around(ends: &[f64]) -> Self {
        let ends = ends.iter().copied();
        Self { low: ends.clone().fold(f64::INFINITY, f64::min), high: ends.fold(f64::NEG_INFINITY, f64::max) }
    }

    fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    fn symmetric(magnitude: f64) -> Self {
        Self { low: -magnitude, high: magnitude }
    }

    fn min(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.min(other.high) }
    }

    fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }
}

pub struct Ranges {
    /// By value. A float that has one is never a NaN.
    ranges: Vec<Option<Range>>,
}

impl Ranges {
    pub fn new(function: &Function) -> Self {
        let of_constant = |value| {
            let bits = function.constant_bits(value)?;
            let number =
                if function.type_of(value) == Type::F32 { f32::from_bits(bits).into() } else { (bits as i32).into() };
            Some(Range::around(&[number])).filter(|_| !f64::is_nan(number))
        };
        let (mut ranges, definitions) =
            (Self { ranges: function.values().map(of_constant).collect() }, function.definitions());
        for inst in function.insts.iter().filter(|inst| inst.results.len() == 1) {
            let result = inst.results.get(0);
            ranges.ranges[result.index()] = match (function.type_of(result), inst.op) {
                (Type::F32, _) => ranges.of_float(inst),
                (Type::I32, Op::Unary(Unary::Bitcast)) => {
                    let float = definitions[inst.args[0].index()].map(|position| &function.insts[position as usize]);
                    // The maximum of anything and +0 has no sign bit, which no range can say of a zero.
                    let is_clamped = |inst: &&Inst| {
                        inst.op == Op::Binary(Binary::FMax) && function.constant_bits(inst.args[1]) == Some(0)
                    };
                    float.filter(is_clamped).map(|_| Range { low: 0.0, high: INFINITY_BITS })
                }
                (Type::I32, Op::Binary(op)) => ranges.of_integer(op, inst.args[0], inst.args[1]),
                _ => None,
            };
        }
        ranges
    }

    pub fn is_never_nan(&self, float: Value) -> bool {
        self.get(float).is_some()
    }

    /// Whether every way of rounding the float gives an `i32`.
    pub fn fits_integer(&self, float: Value) -> bool {
        self.get(float).is_some_and(|range| range.magnitude() < ANY_INTEGER.high)
    }

    /// Values that came after the analysis have none.
    fn get(&self, value: Value) -> Option<Range> {
        *self.ranges.get(value.index())?
    }

    fn of_integer(&self, op: Binary, a: Value, b: Value) -> Option<Range> {
        let [a, b] = [a, b].map(|value| self.get(value).unwrap_or(ANY_INTEGER));
        match op {
            Binary::And | Binary::UMin if b.low >= 0.0 => Some(Range { low: 0.0, high: b.high }),
            Binary::Shr if b.low >= 1.0 && b.high < 32.0 => {
                Some(Range { low: 0.0, high: (u32::MAX >> b.low as u32).into() })
            }
            Binary::SMin => Some(a.min(b)),
            Binary::SMax => Some(a.max(b)),
            _ => None,
        }
    }

    fn of_float(&self, inst: &Inst) -> Option<Range> {
        /// Makes up for a rounding, also of a denormal, and keeps clear of an overflow.
        fn rounded(magnitude: f64) -> Option<Range> {
            (magnitude < 1e38).then(|| Range::symmetric(magnitude * (1.0 + f64::from(f32::EPSILON)) + 1e-38))
        }
        let range = |index: usize| self.get(inst.args[index]);
        let size = |index: usize| range(index).map(Range::magnitude);
        match inst.op {
            Op::Unary(Unary::SignedToFloat) => rounded(range(0).unwrap_or(ANY_INTEGER).magnitude()),
            Op::Unary(Unary::Bitcast) => {
                let bits = range(0).filter(|bits| bits.low >= 0.0 && bits.high <= INFINITY_BITS)?;
                Some(Range::around(&[bits.low, bits.high].map(|bits| f32::from_bits(bits as u32).into())))
            }
            Op::Unary(Unary::FNeg | Unary::FAbs) => size(0).map(Range::symmetric),
            Op::Unary(Unary::Floor | Unary::Ceil | Unary::Trunc | Unary::RoundEven) => rounded(size(0)? + 1.0),
            Op::Binary(Binary::FAdd | Binary::FSub) => rounded(size(0)? + size(1)?),
            Op::Binary(Binary::FMul) => rounded(size(0)? * size(1)?),
            Op::Fma { .. } => rounded(size(0)? * size(1)? + size(2)?),
            Op::Binary(Binary::FMin) => Some(range(0).unwrap_or(ANY_NUMBER).min(range(1)?)),
            Op::Binary(Binary::FMax) => Some(range(0).unwrap_or(ANY_NUMBER).max(range(1)?)),
            Op::Select => {
                let [a, b] = [range(1)?, range(2)?];
                Some(Range::around(&[a.low, a.high, b.low, b.high]))
            }
            _ => None,
        }
    }
}
