//! Moving values between lanes.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Any, Imm8, Use};
use crate::codegen::x86::step::{Reg, View};
use crate::ir::{Inst, Op, Value};

impl Lowering<'_> {
    pub(super) fn across_lanes(&mut self, inst: &Inst) -> Reg {
        match (inst.op, &inst.args[..]) {
            (Op::LaneIndex, _) => {
                let indices = self.pooled(0..self.isa.lanes());
                self.compute_vector(opcodes::LOAD, [Arg::Mem(indices)])
            }
            (Op::LaneBit, &[bits]) => {
                let bits = self.scalar(bits);
                self.mask_from_bits(bits)
            }
            (Op::First, &[value, guard]) => {
                let value = self.vector(value);
                self.first(value, guard)
            }
            (Op::Shuffle, &[value, lane]) => {
                let args = [Use(self.vector(lane)), Any(self.vector(value))];
                self.compute_vector(opcodes::PERMUTE, args)
            }
            (Op::QuadSwizzle(pattern), &[value]) => {
                let value = self.vector(value);
                self.compute_vector(opcodes::PERMUTE_QUADS, [Any(value), Imm8(pattern)])
            }
            (op, _) => unreachable!("{op} does not outlast the optimizer"),
        }
    }

    pub(super) fn first(&mut self, value: Reg, guard: Value) -> Reg {
        if self.ir.is_true(guard) {
            let code = if self.has_masks() { opcodes::BROADCAST.on(self.isa) } else { Code::VEX_Vbroadcastss_ymm_xmm };
            return self.compute(self.vector_view(), code, [Use(value.xmm())]);
        }
        // With no bit set the count is 32, which the permutation takes as lane 0.
        let bits = self.guard_bits(guard);
        let lane = self.compute(View::Word, Code::Tzcnt_r32_rm32, [Any(bits)]);
        let lane = self.splat(lane);
        self.compute_vector(opcodes::PERMUTE, [Use(lane), Any(value)])
    }

    pub(super) fn splat(&mut self, word: Reg) -> Reg {
        if self.has_masks() {
            return self.compute(View::Zmm, Code::EVEX_Vpbroadcastd_zmm_k1z_r32, [Use(word)]);
        }
        let lane = self.compute(View::Xmm, Code::VEX_Vmovd_xmm_rm32, [Any(word)]);
        self.compute(View::Ymm, Code::VEX_Vpbroadcastd_ymm_xmmm32, [Use(lane)])
    }

    /// Transposes each quad of four vectors: between a vector for each component and one for each lane of a quad.
    pub(super) fn transpose(&mut self, [a, b, c, d]: [Reg; 4]) -> [Reg; 4] {
        let [low, high] = [opcodes::UNPACK_LOW, opcodes::UNPACK_HIGH]
            .map(|unpack| [(a, b), (c, d)].map(|(x, y)| self.compute_vector(unpack, [Use(x), Any(y)])));
        [(low, 0x44), (low, 0xee), (high, 0x44), (high, 0xee)]
            .map(|([x, y], pattern)| self.compute_vector(opcodes::SHUFFLE, [Use(x), Any(y), Imm8(pattern)]))
    }
}
