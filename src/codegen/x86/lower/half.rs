//! Conversions between singles and 16-bit floats.
//!
//! A half rides in a lane of its own, but the instructions take and give halves side by side. So each conversion packs or
//! widens, unless it can take the packed form from the instruction that made the half, or from the other half of its word.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Imm8, Use};
use crate::codegen::x86::step::{Reg, View};
use crate::ir::{Binary, Op, Value};

/// For `vpshufb`: the low halves of four words, and then their high halves.
const LOW_THEN_HIGH: [u32; 4] = [0x0504_0100, 0x0d0c_0908, 0x0706_0302, 0x0f0e_0b0a];

impl Lowering<'_> {
    pub(super) fn float_to_half(&mut self, result: Value, single: Value) -> Reg {
        let single = self.vector(single);
        let packed = self.compute(self.half_view(), opcodes::TO_HALF.on(self.isa), [Use(single), Imm8(0)]);
        self.packed_halves.insert(result, packed);
        self.compute_vector(opcodes::WIDEN_HALVES, [Use(packed)])
    }

    pub(super) fn half_to_float(&mut self, half: Value) -> Reg {
        let packed = match (self.packed_halves.get(&half), self.ir.definition(half)) {
            (Some(&packed), _) => packed,
            _ if self.has_masks() => {
                let lanes = self.vector(half);
                self.compute(View::Ymm, Code::EVEX_Vpmovdw_ymmm256_k1z_zmm, [Use(lanes)])
            }
            (_, Some((Op::Binary(Binary::Shr), &[word, count]))) if self.ir.bits(count) == Some(16) => {
                let sorted = self.sort_halves(word);
                self.compute(View::Xmm, opcodes::EXTRACT_QUAD.on(self.isa), [Use(sorted), Imm8(1)])
            }
            (_, Some((Op::Binary(Binary::And), &[word, mask]))) if self.ir.bits(mask) == Some(0xffff) => {
                self.sort_halves(word).xmm()
            }
            _ => self.sort_halves(half).xmm(),
        };
        self.compute_vector(opcodes::FROM_HALF, [Use(packed)])
    }

    /// On AVX2: the low halves of all lanes side by side, and then the high ones.
    fn sort_halves(&mut self, word: Value) -> Reg {
        let block = self.machine.blocks.len();
        if let Some(&sorted) = self.sorted_halves.get(&(word, block)) {
            return sorted;
        }
        let (lanes, pattern) = (self.vector(word), self.pooled([LOW_THEN_HIGH; 2].concat()));
        let in_quads = self.compute(View::Ymm, Code::VEX_Vpshufb_ymm_ymm_ymmm256, [Use(lanes), Arg::Mem(pattern)]);
        let sorted = self.compute(View::Ymm, Code::VEX_Vpermq_ymm_ymmm256_imm8, [Use(in_quads), Imm8(0b11_01_10_00)]);
        self.sorted_halves.insert((word, block), sorted);
        sorted
    }
}
