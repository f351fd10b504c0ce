//! Comparisons, and the masks that they give.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Any, Imm8, Imm32, Use};
use crate::codegen::x86::step::{Reg, View};
use crate::ir::{Binary, Compare, Op, Value};

impl Lowering<'_> {
    /// On AVX-512 the result can be limited to the lanes of `within`.
    pub(super) fn compare(&mut self, op: Compare, a: Value, b: Value, within: Option<Reg>) -> Reg {
        let signed = Code::EVEX_Vpcmpd_kr_k1_zmm_zmmm512b32_imm8;
        let unsigned = Code::EVEX_Vpcmpud_kr_k1_zmm_zmmm512b32_imm8;
        let float = opcodes::COMPARE_FLOATS.on(self.isa);
        // Each predicate, and the one that gives the same answer with the operands swapped.
        let (code, predicate, swapped) = match op {
            Compare::Eq => (signed, 0, 0),
            Compare::Ne => (signed, 4, 4),
            Compare::SLt => (signed, 1, 6),
            Compare::SLe => (signed, 2, 5),
            Compare::ULt => (unsigned, 1, 6),
            Compare::ULe => (unsigned, 2, 5),
            Compare::FEq => (float, 0, 0),
            Compare::FLt => (float, 1, 14),
            Compare::FLe => (float, 2, 13),
            Compare::FNotEq => (float, 4, 4),
            Compare::FNotLt => (float, 5, 10),
            Compare::FNotLe => (float, 6, 9),
        };
        if code != float && !self.has_masks() {
            return self.compare_integers_on_avx2(op, a, b);
        }
        let (a, b, predicate) = if self.ir.bits(a).is_some() { (b, a, swapped) } else { (a, b, predicate) };
        let args = [Use(self.vector(a)), self.vector_or_memory(b), Imm8(predicate)];
        self.compute_masked(self.mask_view(), code, args, within)
    }

    /// AVX2 has only "equal" and signed "greater".
    fn compare_integers_on_avx2(&mut self, op: Compare, a: Value, b: Value) -> Reg {
        let (equal, greater) = (Code::VEX_Vpcmpeqd_ymm_ymm_ymmm256, Code::VEX_Vpcmpgtd_ymm_ymm_ymmm256);
        let (op, b_operand) = match (op, self.ir.bits(b)) {
            (Compare::ULt, Some(limit @ 1..)) => (Compare::ULe, self.constant_in_memory(limit - 1)),
            _ => (op, self.vector_or_memory(b)),
        };
        let a = self.vector(a);
        let mask = match op {
            Compare::Eq | Compare::Ne => self.compute(View::Ymm, equal, [Use(a), b_operand]),
            Compare::SLe => self.compute(View::Ymm, greater, [Use(a), b_operand]),
            Compare::SLt => {
                let b = self.vector(b);
                self.compute(View::Ymm, greater, [Use(b), Any(a)])
            }
            _ => {
                let bound = if op == Compare::ULe { Binary::UMin } else { Binary::UMax };
                let bounded = self.compute_vector(opcodes::binary(bound), [Use(a), b_operand]);
                self.compute(View::Ymm, equal, [Use(a), Use(bounded)])
            }
        };
        if matches!(op, Compare::Ne | Compare::SLe | Compare::ULt) { self.invert(mask) } else { mask }
    }

    fn invert(&mut self, mask: Reg) -> Reg {
        match self.has_masks() {
            true => self.compute(View::Mask, Code::VEX_Knotw_kr_kr, [Use(mask)]),
            false => self.with_constant(Binary::Xor, mask, u32::MAX),
        }
    }

    pub(super) fn mask_logic(&mut self, op: Binary, a: Value, b: Value) -> Reg {
        if op == Binary::Xor && self.ir.is_true(b) {
            let mask = self.vector(a);
            return self.invert(mask);
        }
        if op == Binary::And
            && let Some(mask) = self.fused_and(a, b).or_else(|| self.fused_and(b, a))
        {
            return mask;
        }
        let args = [Use(self.vector(a)), Use(self.vector(b))];
        self.compute(self.mask_view(), opcodes::mask_logic(op).on(self.isa), args)
    }

    /// `mask & other` in one instruction with the one that makes `other`.
    fn fused_and(&mut self, mask: Value, other: Value) -> Option<Reg> {
        match self.ir.definition(other).filter(|_| self.ir.dies_here(other) && !self.ir.is_uniform(other))? {
            (Op::Binary(Binary::Xor), &[opposite, all]) if self.ir.is_true(all) => {
                let args = [Use(self.vector(opposite)), Use(self.vector(mask))];
                Some(self.compute(self.mask_view(), opcodes::MASK_AND_NOT.on(self.isa), args))
            }
            (Op::Compare(op), &[a, b]) if self.has_masks() => {
                let within = self.vector(mask);
                Some(self.compare(op, a, b, Some(within)))
            }
            _ => None,
        }
    }

    pub(super) fn constant_mask(&mut self, value: bool) -> Reg {
        let bits = if value { u32::MAX } else { 0 };
        if !self.has_masks() {
            return self.vector_constant(bits);
        }
        let word = self.pooled([bits]);
        self.compute(View::Mask, Code::VEX_Kmovw_kr_km16, [Arg::Mem(word)])
    }

    pub(super) fn splat_condition(&mut self, condition: Reg) -> Reg {
        let bits = self.compute(View::Word, Code::Imul_r32_rm32_imm32, [Any(condition), Imm32(u32::MAX)]);
        if self.has_masks() { self.mask_from_bits(bits) } else { self.splat(bits) }
    }

    pub(super) fn mask_from_bits(&mut self, bits: Reg) -> Reg {
        if self.has_masks() {
            return self.compute(View::Mask, Code::VEX_Kmovw_kr_r32, [Use(bits)]);
        }
        let (all, own) = (self.splat(bits), Arg::Mem(self.pooled((0..8).map(|lane| 1 << lane))));
        let picked = self.compute_vector(opcodes::binary(Binary::And), [Use(all), own]);
        self.compute(View::Ymm, Code::VEX_Vpcmpeqd_ymm_ymm_ymmm256, [Use(picked), own])
    }

    pub(super) fn mask_bits(&mut self, mask: Reg) -> Reg {
        self.compute(View::Word, opcodes::MASK_TO_BITS.on(self.isa), [Use(mask)])
    }

    /// A bit for each lane in which `guard` holds.
    pub(super) fn guard_bits(&mut self, guard: Value) -> Reg {
        if self.ir.is_true(guard) {
            return self.scalar_constant((1 << self.isa.lanes()) - 1);
        }
        let mask = self.vector(guard);
        self.mask_bits(mask)
    }
}
