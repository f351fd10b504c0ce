//! The core instructions that work on each component by itself.

use half::f16;
use spirv::Op::*;

use super::composite::regroup;
use super::value::Numbers;
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs};
use crate::lookup::FINE_DIFFERENCES;
use crate::shader::error::{Checked, Fault};
use crate::shader::module::Class;
use crate::shader::number::{Float, Int, Number};

impl<'b> Lowering<'_, 'b> {
    pub fn arithmetic(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        match operation.op {
            FNegate => self.floats(operation, &|[a]| -a),
            FAdd => self.floats(operation, &|[a, b]| a + b),
            FSub => self.floats(operation, &|[a, b]| a - b),
            // A cooperative matrix may hold integers.
            MatrixTimesScalar if self.module.scalar(operation.ty)?.class != Class::Float => {
                self.ints(operation, &|[a, b]| a * b)
            }
            FMul | VectorTimesScalar | MatrixTimesScalar => self.floats(operation, &|[a, b]| a * b),
            FDiv => self.floats(operation, &|[a, b]| a / b),
            FRem => self.floats(operation, &|[a, b]| remainder(a, b, (a / b).trunc())),
            FMod => self.floats(operation, &|[a, b]| remainder(a, b, (a / b).floor())),
            FmaKHR => self.floats(operation, &|[a, b, c]| a.mul_add(b, c)),
            IsNan => self.floats(operation, &|[a]| a.is_nan()),
            IsInf => self.floats(operation, &|[a]| a.abs().equals(f64::INFINITY)),

            // An unordered comparison is the negation of the opposite ordered one.
            FOrdEqual => self.floats(operation, &|[a, b]| a.equals(b)),
            FOrdNotEqual => self.floats(operation, &|[a, b]| a.lt(b) | b.lt(a)),
            FOrdLessThan => self.floats(operation, &|[a, b]| a.lt(b)),
            FOrdLessThanEqual => self.floats(operation, &|[a, b]| a.le(b)),
            FOrdGreaterThan => self.floats(operation, &|[a, b]| b.lt(a)),
            FOrdGreaterThanEqual => self.floats(operation, &|[a, b]| b.le(a)),
            FUnordEqual => self.floats(operation, &|[a, b]| !(a.lt(b) | b.lt(a))),
            FUnordNotEqual => self.floats(operation, &|[a, b]| !a.equals(b)),
            FUnordLessThan => self.floats(operation, &|[a, b]| !b.le(a)),
            FUnordLessThanEqual => self.floats(operation, &|[a, b]| !b.lt(a)),
            FUnordGreaterThan => self.floats(operation, &|[a, b]| !a.le(b)),
            FUnordGreaterThanEqual => self.floats(operation, &|[a, b]| !a.lt(b)),

            LogicalNot => self.bools(operation, &|[a]| !a),
            LogicalAnd => self.bools(operation, &|[a, b]| a & b),
            LogicalOr => self.bools(operation, &|[a, b]| a | b),
            LogicalEqual => self.bools(operation, &|[a, b]| !(a ^ b)),
            LogicalNotEqual => self.bools(operation, &|[a, b]| a ^ b),
            Any | All => {
                let [vector] = self.arguments::<Expr<'b>, 1>(operation)?;
                Ok(vector
                    .into_iter()
                    .reduce(|a, b| if operation.op == Any { a | b } else { a & b })
                    .into_iter()
                    .collect())
            }
            _ => self.integer_arithmetic(operation),
        }
    }

    fn integer_arithmetic(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let op = operation.op;
        let pairs = |function: &dyn Fn([Int<'b>; 2]) -> (Int<'b>, Int<'b>)| {
            self.words_of_pairs(operation.ty, &self.map(operation, function)?)
        };
        match op {
            SNegate => self.ints(operation, &|[a]| -a),
            IAdd => self.ints(operation, &|[a, b]| a + b),
            ISub => self.ints(operation, &|[a, b]| a - b),
            IMul => self.ints(operation, &|[a, b]| a * b),
            UDiv | SDiv => self.ints(operation, &|[a, b]| a.divide(b, op == SDiv)),
            UMod | SRem => self.ints(operation, &|[a, b]| a.remainder(b, op == SRem)),
            SMod => self.ints(operation, &|[a, b]| a.modulo(b)),
            IAddCarry => pairs(&|[a, b]| (a + b, a.flag((a + b).less(a, false)))),
            ISubBorrow => pairs(&|[a, b]| (a - b, a.flag(a.less(b, false)))),
            UMulExtended | SMulExtended => pairs(&|[a, b]| (a * b, a.mul_high(b, op == SMulExtended))),

            IEqual => self.ints(operation, &|[a, b]| a.equals(b)),
            INotEqual => self.ints(operation, &|[a, b]| !a.equals(b)),
            ULessThan | SLessThan => self.ints(operation, &|[a, b]| a.less(b, op == SLessThan)),
            UGreaterThan | SGreaterThan => self.ints(operation, &|[a, b]| b.less(a, op == SGreaterThan)),
            ULessThanEqual | SLessThanEqual => self.ints(operation, &|[a, b]| !b.less(a, op == SLessThanEqual)),
            UGreaterThanEqual | SGreaterThanEqual => {
                self.ints(operation, &|[a, b]| !a.less(b, op == SGreaterThanEqual))
            }

            Not => self.ints(operation, &|[a]| !a),
            BitwiseAnd => self.ints(operation, &|[a, b]| a & b),
            BitwiseOr => self.ints(operation, &|[a, b]| a | b),
            BitwiseXor => self.ints(operation, &|[a, b]| a ^ b),
            ShiftLeftLogical => self.ints(operation, &|[a, count]| a.shift_left(count)),
            ShiftRightLogical | ShiftRightArithmetic => {
                self.ints(operation, &|[a, count]| a.shift_right(count, op == ShiftRightArithmetic))
            }
            BitFieldInsert => self.ints(operation, &|[a, field, offset, count]| a.insert_bits(field, offset, count)),
            BitFieldUExtract | BitFieldSExtract => {
                self.ints(operation, &|[a, offset, count]| a.extract_bits(offset, count, op == BitFieldSExtract))
            }
            BitReverse => self.ints(operation, &|[a]| a.reverse_bits()),
            BitCount => self.ints(operation, &|[a]| a.count_ones()),
            _ => self.conversion(operation),
        }
    }

    fn conversion(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let (op, bits) = (operation.op, self.module.scalar(operation.ty).map_or(32, |scalar| scalar.bits));
        match op {
            UConvert | ConvertPtrToU | ConvertUToPtr | SConvert => {
                self.ints(operation, &|[a]| a.resize(bits, op == SConvert))
            }
            ConvertFToU | ConvertFToS => self.floats(operation, &|[a]| a.to_int(op == ConvertFToS, bits)),
            ConvertUToF | ConvertSToF => self.ints(operation, &|[a]| Float::from_int(a, op == ConvertSToF, bits)),
            FConvert if bits == 16 && self.module.decorations.of(operation.id).rounds_toward_zero() => {
                self.floats(operation, &|[a]| a.to_half_toward_zero())
            }
            FConvert => self.floats(operation, &|[a]| a),
            QuantizeToF16 => self.floats(operation, &|[a]| {
                let half = a.map_single(|value| value.float_to_half().half_to_float());
                a.constant(0.0).with_sign_of(half).where_else(half.abs().lt(f16::MIN_POSITIVE.to_f64()), half)
            }),
            _ => Err(Fault::Unsupported("instruction")),
        }
    }

    pub fn integer_dot(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let Operation { op, ty, arguments, .. } = operation;
        let bits = self.module.scalar(ty)?.bits;
        let widened = |index, signed| -> Checked<Numbers<Int<'b>>> {
            let components = match self.numbers::<Int<'b>>(arguments.get(index)?)?[..] {
                [packed] => {
                    regroup(&[packed.low], 32, 8).into_iter().map(|byte| Int { bits: 8, ..self.int(byte) }).collect()
                }
                ref vector => Numbers::from(vector),
            };
            Ok(components.into_iter().map(|component| component.resize(bits, signed)).collect())
        };
        let signed = !matches!(op, UDot | UDotAccSat);
        let products = widened(0, signed)?.into_iter().zip(widened(1, matches!(op, SDot | SDotAccSat))?);
        let mut sum = products.map(|(a, b)| a * b).reduce(|a, b| a + b).ok_or(Fault::Mismatch)?;
        if matches!(op, SDotAccSat | UDotAccSat | SUDotAccSat) {
            sum = sum.saturating_add(self.number(arguments.get(2)?)?, signed);
        }
        self.words_of(ty, &[sum])
    }

    pub fn derivative(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let op = operation.op;
        let [along_x, along_y] = match op {
            DPdxCoarse | DPdyCoarse | FwidthCoarse => [[[1; 4], [0; 4]], [[2; 4], [0; 4]]],
            _ => FINE_DIFFERENCES,
        };
        let difference = |value: Float<'b>, lanes: [[u8; 4]; 2]| {
            let [to, from] = lanes.map(|lanes| value.map_words(&|word| word.quad_swizzle(lanes)));
            to - from
        };
        self.floats(operation, &|[value]| match op {
            DPdx | DPdxFine | DPdxCoarse => difference(value, along_x),
            DPdy | DPdyFine | DPdyCoarse => difference(value, along_y),
            _ => difference(value, along_x).abs() + difference(value, along_y).abs(),
        })
    }
}

fn remainder<'b>(dividend: Float<'b>, divisor: Float<'b>, quotient: Float<'b>) -> Float<'b> {
    // Where an inexact quotient rounds up to a whole number, a fused remainder would have the wrong sign.
    if divisor.is_literal_power_of_two() {
        quotient.mul_add(-divisor, dividend)
    } else {
        dividend.uncontracted() - divisor * quotient
    }
}
