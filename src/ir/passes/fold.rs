//! Constant folding and algebra. No rule changes a result, but for the sign or payload of a NaN.

use super::emitter::Emitter;
use crate::ir::{Binary, Compare, Op, Type, Unary, Value, Width, eval};

const ONE: u32 = 1f32.to_bits();
/// How many operations back a bound is looked for.
const BOUND_DEPTH: u32 = 7;

impl Emitter {
    /// A simpler way to the result, if there is one.
    pub fn fold(&mut self, op: Op, args: &[Value], ty: Type) -> Option<Value> {
        let constant = |index: usize| self.bits(args[index]);
        let bits = match op {
            Op::Unary(op) => match constant(0) {
                Some(a) => eval::unary(op, a),
                None => return self.fold_unary(op, args[0]),
            },
            Op::Binary(op) => match (constant(0), constant(1)) {
                (Some(a), Some(b)) => eval::binary(op, a, b),
                _ => return self.fold_binary(op, args[0], args[1], ty),
            },
            Op::Compare(op) => match (constant(0), constant(1)) {
                (Some(a), Some(b)) => eval::compare(op, a, b).into(),
                (_, bits) => match self.decide(op, args[0], args[1]) {
                    Some(holds) => holds.into(),
                    None => return self.condition_behind(op, args[0], bits?),
                },
            },
            Op::Fma { negate_product, negate_addend } => match (constant(0), constant(1), constant(2)) {
                (Some(a), Some(b), Some(c)) => eval::fma(negate_product, negate_addend, [a, b, c]),
                _ => return self.fold_fma(negate_product, negate_addend, [args[0], args[1], args[2]]),
            },
            Op::Select => return self.fold_select(args[0], args[1], args[2], ty),
            Op::PtrAdd => return self.fold_pointer(args[0], args[1]),
            Op::Ballot => constant(0)? * (u32::MAX >> u32::BITS.saturating_sub(self.function.lanes)),
            Op::First | Op::Shuffle | Op::QuadSwizzle(_) => constant(0)?,
            _ => return None,
        };
        Some(self.function.constant(ty, bits))
    }

    fn operand_of(&self, op: Unary, value: Value) -> Option<Value> {
        self.definition(value).and_then(|(found, args)| (found == Op::Unary(op)).then(|| args[0]))
    }

    /// `x` and `c`, if `value` is `x op c` for a constant `c`.
    fn with_constant(&self, op: Binary, value: Value) -> Option<(Value, u32)> {
        let (found, args) = self.definition(value)?;
        if found == Op::Binary(op) { Some((args[0], self.bits(args[1])?)) } else { None }
    }

    fn fold_unary(&mut self, op: Unary, value: Value) -> Option<Value> {
        match op {
            Unary::Bitcast | Unary::FNeg => self.operand_of(op, value),
            _ => None,
        }
    }

    fn fold_binary(&mut self, op: Binary, a: Value, b: Value, ty: Type) -> Option<Value> {
        use Binary::*;
        let is_number = |bits| !f32::from_bits(bits).is_nan();
        if self.bits(a).is_some_and(|bits| op.commutes() || matches!(op, FAdd | FMul) && is_number(bits)) {
            return Some(self.binary(op, b, a));
        }
        if let Some(bits) = self.bits(b) {
            return self.fold_with_constant(op, a, bits, ty);
        }
        match op {
            And | Or | SMin | SMax | UMin | UMax if a == b => Some(a),
            Sub | Xor if a == b => Some(self.function.constant(ty, 0)),
            Div => Some(self.divide(a, b)),
            // A constant term moves outward, to where it can become a displacement.
            Add => {
                let ((term, bits), other) =
                    self.with_constant(Add, a).zip(Some(b)).or(self.with_constant(Add, b).zip(Some(a)))?;
                let sum = self.binary(Add, term, other);
                Some(self.binary_with(Add, sum, bits))
            }
            _ => None,
        }
    }

    fn fold_with_constant(&mut self, op: Binary, a: Value, bits: u32, ty: Type) -> Option<Value> {
        use Binary::*;
        let ones = if ty == Type::Bool { 1 } else { u32::MAX };
        Some(match (op, bits) {
            (Add | Sub | Or | Xor | Shl | Shr | Sar | UMax, 0) | (FMul, ONE) => a,
            (And | UMin, _) if bits == ones => a,
            (UMin, _) if self.upper_bound(a, BOUND_DEPTH) <= bits => a,
            (And, _) if ty == Type::I32 && self.fits_in_low_bits(a, bits) => a,
            (Mul | MulHigh | MulHighHalves | And | UMin, 0) => self.function.constant(ty, 0),
            (Or, _) if bits == ones => self.function.constant(ty, ones),
            (Sub, _) => self.binary_with(Add, a, bits.wrapping_neg()),
            (Mul, _) if bits.is_power_of_two() => self.binary_with(Shl, a, bits.trailing_zeros()),
            (Shr, _) if self.upper_bound(a, BOUND_DEPTH) >> bits == 0 => self.int(0),
            (Div, _) => self.divide_by_constant(a, bits),
            (FDiv, _) if has_exact_reciprocal(bits) => self.binary_with(FMul, a, eval::binary(FDiv, ONE, bits)),
            (Xor, 1) if ty == Type::Bool && self.is_comparison(a) => self.opposite_comparison(a)?,
            (Shl | Mul, _) if self.with_constant(Add, a).is_some() => {
                let (term, constant) = self.with_constant(Add, a)?;
                let scaled = self.binary_with(op, term, bits);
                self.binary_with(Add, scaled, eval::binary(op, constant, bits))
            }
            (Add | Mul | And | Or | Xor, _) => {
                let (inner, inner_bits) = self.with_constant(op, a)?;
                self.binary_with(op, inner, eval::binary(op, inner_bits, bits))
            }
            _ => return None,
        })
    }

    fn fits_in_low_bits(&self, value: Value, mask: u32) -> bool {
        mask.wrapping_add(1).is_power_of_two() && self.upper_bound(value, BOUND_DEPTH) <= mask
    }

    fn is_comparison(&self, value: Value) -> bool {
        matches!(self.definition(value), Some((Op::Compare(_), _)))
    }

    fn opposite_comparison(&mut self, value: Value) -> Option<Value> {
        use Compare::*;
        let (Op::Compare(op), &[a, b]) = self.definition(value)? else { return None };
        let (op, a, b) = match op {
            Eq => (Ne, a, b),
            Ne => (Eq, a, b),
            SLt => (SLe, b, a),
            SLe => (SLt, b, a),
            ULt => (ULe, b, a),
            ULe => (ULt, b, a),
            FEq => (FNotEq, a, b),
            FLt => (FNotLt, a, b),
            FLe => (FNotLe, a, b),
            FNotEq => (FEq, a, b),
            FNotLt => (FLt, a, b),
            FNotLe => (FLe, a, b),
        };
        Some(self.compare(op, a, b))
    }

    /// A comparison with a constant, of a choice whose second value is a constant that fails it, is a conjunction.
    fn condition_behind(&mut self, op: Compare, choice: Value, bits: u32) -> Option<Value> {
        let (Op::Select, &[condition, if_true, if_false]) = self.definition(choice)? else { return None };
        if eval::compare(op, self.bits(if_false)?, bits) {
            return None;
        }
        let constant = self.function.constant(self.function.type_of(choice), bits);
        let holds = self.compare(op, if_true, constant);
        Some(self.binary(Binary::And, condition, holds))
    }

    fn decide(&self, op: Compare, a: Value, b: Value) -> Option<bool> {
        use Compare::*;
        match op {
            Eq | SLe | ULe if a == b => Some(true),
            Ne | SLt | ULt if a == b => Some(false),
            ULt if self.bits(b) == Some(0) => Some(false),
            ULe if self.bits(a) == Some(0) => Some(true),
            ULt => (self.bits(b)? > self.upper_bound(a, BOUND_DEPTH)).then_some(true),
            ULe => (self.bits(b)? >= self.upper_bound(a, BOUND_DEPTH)).then_some(true),
            _ => None,
        }
    }

    /// What an unsigned value cannot exceed, which settles most bounds checks on shared and private arrays.
    fn upper_bound(&self, value: Value, depth: u32) -> u32 {
        let Some((op, args)) = self.definition(value).filter(|_| depth > 0) else {
            return self.bits(value).unwrap_or(u32::MAX);
        };
        let bound = |index: usize| self.upper_bound(args[index], depth - 1);
        match op {
            Op::LaneIndex => self.function.lanes - 1,
            Op::Binary(Binary::And | Binary::UMin) => bound(0).min(bound(1)),
            Op::Binary(Binary::Add) => bound(0).saturating_add(bound(1)),
            Op::Binary(Binary::Mul) => bound(0).saturating_mul(bound(1)),
            Op::Binary(Binary::Shl) => bound(0).saturating_mul(1 << bound(1).min(31)),
            Op::Binary(Binary::Shr) => bound(0) >> self.bits(args[1]).unwrap_or(0),
            Op::Load { width: Width::Byte, .. } => u8::MAX.into(),
            Op::Load { width: Width::Half, .. } | Op::Unary(Unary::FloatToHalf) => u16::MAX.into(),
            _ => u32::MAX,
        }
    }

    fn fold_fma(&mut self, mut negate_product: bool, mut negate_addend: bool, args: [Value; 3]) -> Option<Value> {
        let mut plain = args;
        for (index, arg) in plain.iter_mut().enumerate() {
            if let Some(inner) = self.operand_of(Unary::FNeg, *arg) {
                *arg = inner;
                *(if index == 2 { &mut negate_addend } else { &mut negate_product }) ^= true;
            }
        }
        if self.bits(plain[0]).is_some() && self.bits(plain[1]).is_none() {
            plain.swap(0, 1);
        }
        if self.bits(plain[1]) == Some(ONE) && !negate_product && !negate_addend {
            return Some(self.binary(Binary::FAdd, plain[0], plain[2]));
        }
        (plain != args).then(|| self.compute(Op::Fma { negate_product, negate_addend }, &plain, Type::F32))
    }

    fn fold_select(&mut self, condition: Value, if_true: Value, if_false: Value, ty: Type) -> Option<Value> {
        if let Some(bits) = self.bits(condition) {
            return Some(if bits != 0 { if_true } else { if_false });
        }
        if if_true == if_false || self.function.is_undefined(if_false) {
            return Some(if_true);
        }
        if let Some((opposite, 1)) = self.with_constant(Binary::Xor, condition) {
            return Some(self.select(opposite, if_false, if_true));
        }
        (ty == Type::Bool).then(|| self.select_by_logic(condition, if_true, if_false))
    }

    /// Back ends select between numbers only. `a && b` and `a || b` come here when their branches are masked.
    fn select_by_logic(&mut self, condition: Value, if_true: Value, if_false: Value) -> Value {
        let opposite = self.binary_with(Binary::Xor, condition, 1);
        let is = |value, same, bits| value == same || self.bits(value) == Some(bits);
        if is(if_true, condition, 1) {
            self.binary(Binary::Or, condition, if_false)
        } else if is(if_true, opposite, 0) {
            self.binary(Binary::And, opposite, if_false)
        } else if is(if_false, condition, 0) {
            self.binary(Binary::And, condition, if_true)
        } else if is(if_false, opposite, 1) {
            self.binary(Binary::Or, opposite, if_true)
        } else {
            let difference = self.binary(Binary::Xor, if_true, if_false);
            let change = self.binary(Binary::And, condition, difference);
            self.binary(Binary::Xor, change, if_false)
        }
    }

    fn fold_pointer(&mut self, pointer: Value, offset: Value) -> Option<Value> {
        let bytes = self.bits(offset)?;
        if bytes == 0 {
            return Some(pointer);
        }
        let (Op::PtrAdd, &[base, earlier]) = self.definition(pointer)? else { return None };
        let sum = self.int(self.bits(earlier)?.checked_add(bytes)?);
        Some(self.compute(Op::PtrAdd, &[base, sum], Type::Ptr))
    }
}

/// A power of two, far from the ends of the range.
fn has_exact_reciprocal(bits: u32) -> bool {
    bits << 9 == 0 && (2..253).contains(&(bits >> 23 & 0xff))
}
