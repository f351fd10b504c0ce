//! Uniform integers, conditions and pointers.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::target::Condition;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Any, Def, Imm8, Imm32, Use};
use crate::codegen::x86::step::{Mem, Reg, Step, View, step};
use crate::ir::{Binary, Compare, Inst, Op, Type, Value};

impl Lowering<'_> {
    /// `None` if the operation belongs in vector registers.
    pub(super) fn scalar_operation(&mut self, inst: &Inst) -> Option<Reg> {
        let (result, args) = (inst.results.get(0), &inst.args[..]);
        if !self.ir.is_scalar(result) {
            return None;
        }
        let has_uniform_args = args.iter().all(|&arg| self.ir.is_uniform(arg));
        Some(match inst.op {
            Op::Binary(Binary::MulHighHalves) => return None,
            Op::Binary(op) if has_uniform_args => self.scalar_binary(op, args[0], args[1]),
            Op::Compare(_) if self.ir.type_of(args[0]) == Type::I32 => {
                let (test, condition) = self.condition(result);
                let result = self.temporary(View::Word);
                let clear = step(Code::Mov_r32_imm32, [Def(result), Imm32(0)]);
                self.pure([clear, test, step(opcodes::set_if(condition), [Def(result.view(View::Byte))])]);
                result
            }
            Op::Select => {
                let (if_true, if_false) = (self.scalar(args[1]), self.scalar(args[2]));
                let (test, condition) = self.condition(args[0]);
                self.choose(test, condition, if_true, if_false)
            }
            Op::PtrAdd => {
                let sum = self.address(args[0], args[1]);
                self.address_of(sum)
            }
            Op::PtrFromWords => {
                let (low, high, result) = (self.scalar(args[0]), self.scalar(args[1]), self.temporary(View::Pointer));
                self.pure([
                    step(Code::Mov_r64_rm64, [Def(result), Any(high.wide())]),
                    step(Code::Shl_rm64_imm8, [Def(result), Imm8(32)]),
                    step(Code::Or_r64_rm64, [Def(result), Any(low.wide())]),
                ]);
                result
            }
            Op::Ballot => self.guard_bits(args[0]),
            _ => return None,
        })
    }

    fn scalar_binary(&mut self, op: Binary, a: Value, b: Value) -> Reg {
        let (a, constant) = (self.scalar(a), self.ir.bits(b));
        let in_place = match (op, constant) {
            (Binary::Add, Some(bits)) => {
                let sum = Mem { displacement: bits as i32, ..Mem::at(a) };
                return self.compute(View::Word, Code::Lea_r32_m, [Arg::Mem(sum)]);
            }
            (Binary::Mul, Some(bits)) => {
                return self.compute(View::Word, Code::Imul_r32_rm32_imm32, [Any(a), Imm32(bits)]);
            }
            (Binary::And, Some(bits)) => (Code::And_rm32_imm32, Imm32(bits)),
            (Binary::Or, Some(bits)) => (Code::Or_rm32_imm32, Imm32(bits)),
            (Binary::Xor, Some(bits)) => (Code::Xor_rm32_imm32, Imm32(bits)),
            (Binary::Shl, Some(count)) => (Code::Shl_rm32_imm8, Imm8(count as u8)),
            (Binary::Shr, Some(count)) => (Code::Shr_rm32_imm8, Imm8(count as u8)),
            (Binary::Sar, Some(count)) => (Code::Sar_rm32_imm8, Imm8(count as u8)),
            _ => {
                let b = self.scalar(b);
                return self.scalar_binary_of_registers(op, a, b);
            }
        };
        self.in_place(a, in_place.0, in_place.1)
    }

    fn scalar_binary_of_registers(&mut self, op: Binary, a: Reg, b: Reg) -> Reg {
        let compare = step(Code::Cmp_r32_rm32, [Use(a), Use(b)]);
        match op {
            Binary::Add => self.compute(View::Word, Code::Lea_r32_m, [Arg::Mem(Mem::at(a).indexed(b, 1))]),
            Binary::Sub => self.in_place(a, Code::Sub_r32_rm32, Any(b)),
            Binary::Mul => self.in_place(a, Code::Imul_r32_rm32, Any(b)),
            Binary::And => self.in_place(a, Code::And_r32_rm32, Any(b)),
            Binary::Or => self.in_place(a, Code::Or_r32_rm32, Any(b)),
            Binary::Xor => self.in_place(a, Code::Xor_r32_rm32, Any(b)),
            Binary::Shl => self.compute(View::Word, Code::VEX_Shlx_r32_rm32_r32, [Any(a), Use(b)]),
            Binary::Shr => self.compute(View::Word, Code::VEX_Shrx_r32_rm32_r32, [Any(a), Use(b)]),
            Binary::Sar => self.compute(View::Word, Code::VEX_Sarx_r32_rm32_r32, [Any(a), Use(b)]),
            Binary::SMin => self.choose(compare, Condition::Less, a, b),
            Binary::SMax => self.choose(compare, Condition::Less, b, a),
            Binary::UMin => self.choose(compare, Condition::Below, a, b),
            Binary::UMax => self.choose(compare, Condition::Below, b, a),
            Binary::MulHigh => {
                let product = self.in_place(a.wide(), Code::Imul_r64_rm64, Any(b.wide()));
                self.in_place(product, Code::Shr_rm64_imm8, Imm8(32)).view(View::Word)
            }
            Binary::MulHighHalves
            | Binary::Div
            | Binary::FAdd
            | Binary::FSub
            | Binary::FMul
            | Binary::FDiv
            | Binary::FMin
            | Binary::FMax => unreachable!("{op:?} is no scalar operation"),
        }
    }

    /// An instruction whose first operand is also its result.
    pub(super) fn in_place(&mut self, source: Reg, code: Code, operand: Arg) -> Reg {
        let result = self.temporary(source.view);
        self.pure([step(code, [Arg::Tied(result, source), operand])]);
        result
    }

    pub(super) fn address_of(&mut self, mem: Mem) -> Reg {
        self.compute(View::Pointer, Code::Lea_r64_m, [Arg::Mem(mem)])
    }

    pub(super) fn choose(&mut self, test: Step, condition: Condition, if_true: Reg, if_false: Reg) -> Reg {
        let result = self.temporary(View::Pointer);
        self.pure([
            step(Code::Mov_r64_rm64, [Def(result), Any(if_false.wide())]),
            test,
            step(opcodes::move_if(condition), [Def(result), Any(if_true.wide())]),
        ]);
        result.view(View::Word)
    }

    /// An instruction that sets the flags, and the test of them that a uniform condition stands for.
    pub(super) fn condition(&mut self, value: Value) -> (Step, Condition) {
        if let Some(opposite) = self.ir.negated(value) {
            let (test, condition) = self.condition(opposite);
            return (test, condition.opposite());
        }
        match self.ir.definition(value) {
            Some((Op::Compare(op), &[a, b])) => {
                let Some(condition) = Condition::of(op) else { return (self.test_mask(value), Condition::NotEqual) };
                let test = match (op, self.ir.definition(a), self.ir.bits(b)) {
                    (Compare::Eq | Compare::Ne, Some((Op::Ballot, &[mask])), Some(0)) => self.test_mask(mask),
                    (_, _, Some(bits)) => step(Code::Cmp_rm32_imm32, [Any(self.scalar(a)), Imm32(bits)]),
                    _ => step(Code::Cmp_r32_rm32, [Use(self.scalar(a)), Any(self.scalar(b))]),
                };
                (test, condition)
            }
            _ => (step(Code::Cmp_rm32_imm32, [Any(self.scalar(value)), Imm32(0)]), Condition::NotEqual),
        }
    }

    /// Sets the zero flag if no lane is true.
    pub(super) fn test_mask(&mut self, mask: Value) -> Step {
        let mask = self.vector(mask);
        step(opcodes::TEST_MASK.on(self.isa), [Use(mask), Use(mask)])
    }
}
