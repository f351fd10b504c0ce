//! Uniform integers, conditions and pointers.

use super::Lowering;
use crate::codegen::arm::fields::Opcode;
use crate::codegen::arm::layout::ZERO;
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::{self, Def, Use};
use crate::codegen::arm::step::{Step, step};
use crate::codegen::machine::Kind;
use crate::codegen::operand::{Class, Virt};
use crate::codegen::target::Condition;
use crate::ir::{Binary, Compare, Inst, Op, Type, Value};

/// Sets the flags for a comparison with zero.
pub fn test_word(word: Virt) -> Step {
    step(SUBS_W_IMMEDIATE, [ZERO, Use(word)])
}

/// The instruction that has `bits` in it, if there is one.
fn with_immediate(op: Binary, bits: u32) -> Option<Opcode> {
    match op {
        Binary::Add => ADD_W_IMMEDIATE.addend(bits).or(SUB_W_IMMEDIATE.addend(bits.wrapping_neg())),
        Binary::And => AND_W_IMMEDIATE.bit_run(bits),
        Binary::Or => ORR_W_IMMEDIATE.bit_run(bits),
        Binary::Xor => EOR_W_IMMEDIATE.bit_run(bits),
        Binary::Shl => Some(UBFM_W.bit_field(bits.wrapping_neg() % 32, 31 - bits % 32)),
        Binary::Shr => Some(UBFM_W.bit_field(bits % 32, 31)),
        Binary::Sar => Some(SBFM_W.bit_field(bits % 32, 31)),
        _ => None,
    }
}

impl Lowering<'_> {
    /// `None` if the operation belongs in vector registers.
    pub(super) fn scalar_operation(&mut self, inst: &Inst) -> Option<Virt> {
        let (result, args) = (inst.results.get(0), &inst.args[..]);
        if !self.ir.is_scalar(result) || !args.iter().all(|&arg| self.ir.is_uniform(arg)) {
            return None;
        }
        Some(match inst.op {
            Op::Binary(op) if op != Binary::MulHighHalves => self.scalar_binary(op, args[0], args[1]),
            Op::Compare(_) if self.ir.type_of(args[0]) == Type::I32 => {
                let ((test, condition), flag) = (self.condition(result), self.machine.new_virt(Class::Scalar));
                self.machine
                    .push(Kind::Pure, [test, step(CSINC_W.choosing(condition.opposite()), [Def(flag), ZERO, ZERO])]);
                flag
            }
            Op::Select => {
                let [if_true, if_false] = [1, 2].map(|index| Use(self.scalar(args[index])));
                let (test, condition) = self.condition(args[0]);
                self.choose(test, condition, if_true, if_false)
            }
            Op::PtrAdd => {
                let base = self.pointee(args[0]);
                let sum = self.offset_by(base, args[1]);
                self.address_of(sum)
            }
            Op::PtrFromWords => {
                let words = [0, 1].map(|index| Use(self.scalar(args[index])));
                self.compute_scalar(ORR_X.shifting(32), words)
            }
            _ => return None,
        })
    }

    fn scalar_binary(&mut self, op: Binary, a: Value, b: Value) -> Virt {
        let a = Use(self.scalar(a));
        if let Some(opcode) = self.ir.bits(b).and_then(|bits| with_immediate(op, bits)) {
            return self.compute_scalar(opcode, [a]);
        }
        let b = Use(self.scalar(b));
        let compare = step(SUBS_W, [ZERO, a, b]);
        let opcode = match op {
            Binary::Add => ADD_W,
            Binary::Sub => SUB_W,
            Binary::And => AND_W,
            Binary::Or => ORR_W,
            Binary::Xor => EOR_W,
            Binary::Shl => LSL_W,
            Binary::Shr => LSR_W,
            Binary::Sar => ASR_W,
            Binary::Mul => return self.compute_scalar(MADD_W, [a, b, ZERO]),
            Binary::SMin => return self.choose(compare, Condition::Less, a, b),
            Binary::SMax => return self.choose(compare, Condition::Greater, a, b),
            Binary::UMin => return self.choose(compare, Condition::Below, a, b),
            Binary::UMax => return self.choose(compare, Condition::Above, a, b),
            Binary::MulHigh => {
                let product = self.compute_scalar(UMADDL, [a, b, ZERO]);
                return self.compute_scalar(HIGH_WORD, [Use(product)]);
            }
            Binary::MulHighHalves
            | Binary::Div
            | Binary::FAdd
            | Binary::FSub
            | Binary::FMul
            | Binary::FDiv
            | Binary::FMin
            | Binary::FMax => unreachable!("{op:?} is no scalar operation"),
        };
        self.compute_scalar(opcode, [a, b])
    }

    /// Keeps from 1 to 32 of them.
    pub(super) fn low_bits(&mut self, word: Virt, count: u32) -> Virt {
        self.compute_scalar(UBFM_W.bit_field(0, count - 1), [Use(word)])
    }

    pub(super) fn choose(&mut self, test: Step, condition: Condition, if_true: Arg, if_false: Arg) -> Virt {
        let result = self.machine.new_virt(Class::Scalar);
        self.machine.push(Kind::Pure, [test, step(CSEL_X.choosing(condition), [Def(result), if_true, if_false])]);
        result
    }

    /// An instruction that sets the flags, and the test of them that a uniform condition stands for.
    pub(super) fn condition(&mut self, value: Value) -> (Step, Condition) {
        if let Some(opposite) = self.ir.negated(value) {
            let (test, condition) = self.condition(opposite);
            return (test, condition.opposite());
        }
        if let Some((Op::Compare(op), &[a, b])) = self.ir.definition(value)
            && let Some(condition) = Condition::of(op)
        {
            return (self.compare_scalars(op, a, b), condition);
        }
        (test_word(self.scalar(value)), Condition::NotEqual)
    }

    fn compare_scalars(&mut self, op: Compare, a: Value, b: Value) -> Step {
        // Whether a ballot is empty takes less to find than the ballot.
        if let (Compare::Eq | Compare::Ne, Some((Op::Ballot, &[mask])), Some(0)) =
            (op, self.ir.definition(a), self.ir.bits(b))
            && !matches!(self.ir.definition(mask), Some((Op::LaneBit, _)))
        {
            let masks = self.vectors(mask, 0..self.parts);
            return test_word(self.any_lane(&masks));
        }
        match self.ir.bits(b).and_then(|bits| SUBS_W_IMMEDIATE.addend(bits)) {
            Some(opcode) => step(opcode, [ZERO, Use(self.scalar(a))]),
            None => step(SUBS_W, [ZERO, Use(self.scalar(a)), Use(self.scalar(b))]),
        }
    }
}
