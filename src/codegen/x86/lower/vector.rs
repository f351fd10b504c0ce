//! Arithmetic in vector registers.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::x86::opcodes::{self, rounding};
use crate::codegen::x86::step::Arg::{self, Any, Imm8, Tied, Use};
use crate::codegen::x86::step::{Reg, View, step};
use crate::ir::{Binary, Inst, Op, Type, Unary, Value, eval::SIGN_BIT};

impl Lowering<'_> {
    pub(super) fn vector_operation(&mut self, inst: &Inst) -> Reg {
        let args = &inst.args[..];
        match inst.op {
            Op::Unary(Unary::HalfToFloat) => self.half_to_float(args[0]),
            Op::Unary(Unary::FloatToHalf) => self.float_to_half(inst.results.get(0), args[0]),
            Op::Unary(op) => self.unary(op, args[0]),
            Op::Binary(op) if self.ir.type_of(args[0]) == Type::Bool => self.mask_logic(op, args[0], args[1]),
            Op::Binary(op) => self.binary(op, args[0], args[1]),
            Op::Compare(op) => self.compare(op, args[0], args[1], None),
            Op::Fma { negate_product, negate_addend } => self.fma(opcodes::fma(negate_product, negate_addend), args),
            Op::Select => self.select(args[0], args[1], args[2]),
            _ => self.across_lanes(inst),
        }
    }

    pub(super) fn with_constant(&mut self, op: Binary, value: Reg, bits: u32) -> Reg {
        let constant = self.constant_in_memory(bits);
        self.compute_vector(opcodes::binary(op), [Use(value), constant])
    }

    fn unary(&mut self, op: Unary, value: Value) -> Reg {
        let value = self.vector(value);
        let round = |mode: u8| [Any(value), Imm8(mode)];
        match op {
            Unary::Bitcast => value,
            Unary::FNeg => self.with_constant(Binary::Xor, value, SIGN_BIT),
            Unary::FAbs => self.with_constant(Binary::And, value, !SIGN_BIT),
            Unary::Sqrt => self.compute_vector(opcodes::SQRT, [Any(value)]),
            Unary::RoundEven => self.compute_vector(opcodes::ROUND, round(rounding::EVEN)),
            Unary::Floor => self.compute_vector(opcodes::ROUND, round(rounding::DOWN)),
            Unary::Ceil => self.compute_vector(opcodes::ROUND, round(rounding::UP)),
            Unary::Trunc => self.compute_vector(opcodes::ROUND, round(rounding::TOWARD_ZERO)),
            Unary::SignedToFloat => self.compute_vector(opcodes::TO_FLOAT, [Any(value)]),
            Unary::FloatToSigned => self.compute_vector(opcodes::TRUNCATE_TO_INT, [Any(value)]),
            Unary::RoundToSigned => self.compute_vector(opcodes::ROUND_TO_INT, [Any(value)]),
            Unary::HalfToFloat | Unary::FloatToHalf => unreachable!("halves have functions of their own"),
        }
    }

    fn binary(&mut self, op: Binary, a: Value, b: Value) -> Reg {
        let left = self.vector(a);
        if let (Some(shift), Some(count)) = (opcodes::shift_by_constant(op), self.ir.bits(b)) {
            return self.compute_vector(shift, [Use(left), Imm8(count as u8)]);
        }
        if op == Binary::MulHigh {
            let right = self.vector(b);
            return self.multiply_high(left, right);
        }
        // An instruction on halves cannot broadcast a word from memory.
        let right = if op == Binary::MulHighHalves { Any(self.vector(b)) } else { self.vector_or_memory(b) };
        self.compute_vector(opcodes::binary(op), [Use(left), right])
    }

    fn multiply_high(&mut self, a: Reg, b: Reg) -> Reg {
        let multiply = opcodes::binary(Binary::MulHigh);
        let [odd_a, odd_b] =
            [a, b].map(|reg| self.compute_vector(opcodes::PERMUTE_QUADS, [Use(reg), Imm8(0b11_11_01_01)]));
        let even = self.compute_vector(multiply, [Use(a), Use(b)]);
        let odd = self.compute_vector(multiply, [Use(odd_a), Use(odd_b)]);
        let high = self.compute_vector(opcodes::SHUFFLE, [Use(even), Use(odd), Imm8(0b11_01_11_01)]);
        self.compute_vector(opcodes::PERMUTE_QUADS, [Use(high), Imm8(0b11_01_10_00)])
    }

    /// Picks the form that overwrites an operand which is not needed again.
    fn fma(&mut self, [times_memory, plus_memory, accumulate]: [opcodes::Opcode; 3], args: &[Value]) -> Reg {
        let &[a, b, c] = args else { unreachable!("the verifier counts arguments") };
        let (opcode, overwritten, register, memory) = if self.ir.dies_here(c) {
            (accumulate, c, a, b)
        } else if self.ir.dies_here(a) && self.ir.bits(c).is_some() && self.ir.bits(b).is_none() {
            (plus_memory, a, b, c)
        } else if self.ir.dies_here(a) {
            (times_memory, a, c, b)
        } else if self.ir.dies_here(b) {
            (plus_memory, b, a, c)
        } else {
            (accumulate, c, a, b)
        };
        let result = self.temporary(self.vector_view());
        let args = [Tied(result, self.vector(overwritten)), Use(self.vector(register)), self.vector_or_memory(memory)];
        self.pure([step(opcode.on(self.isa), args)]);
        result
    }

    fn select(&mut self, condition: Value, if_true: Value, if_false: Value) -> Reg {
        let mask = self.vector(condition);
        if self.ir.bits(if_false) == Some(0) {
            let if_true = self.vector(if_true);
            return self.zero_unless(mask, if_true);
        }
        let (if_true, if_false) = (self.vector_or_memory(if_true), self.vector(if_false));
        self.blend(mask, if_true, if_false)
    }

    pub(super) fn blend(&mut self, mask: Reg, if_true: Arg, if_false: Reg) -> Reg {
        let result = self.temporary(self.vector_view());
        let args = [Arg::Def(result), Use(if_false), if_true];
        self.pure([match self.has_masks() {
            true => step(Code::EVEX_Vblendmps_zmm_k1z_zmm_zmmm512b32, args).merging(mask),
            false => step(Code::VEX_Vblendvps_ymm_ymm_ymmm256_ymm, [args[0], args[1], args[2], Use(mask)]),
        }]);
        result
    }

    pub(super) fn zero_unless(&mut self, mask: Reg, value: Reg) -> Reg {
        match self.has_masks() {
            true => self.compute_masked(View::Zmm, opcodes::LOAD.on(self.isa), [Any(value)], Some(mask)),
            false => self.compute_vector(opcodes::binary(Binary::And), [Use(mask), Any(value)]),
        }
    }
}
