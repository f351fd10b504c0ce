//! Moving values between lanes.

use std::array::from_fn;

use super::Lowering;
use crate::codegen::arm::layout::{LANES, VECTOR_BYTES};
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::Use;
use crate::codegen::operand::Virt;
use crate::ir::{Inst, Op, Value};

/// A table lookup goes by bytes. Those of lane `i` are `FIRST_LANE + i × NEXT_LANE`.
const FIRST_LANE: u32 = 0x0302_0100;
const NEXT_LANE: u32 = 0x0404_0404;

impl Lowering<'_> {
    pub(super) fn across_parts(&mut self, inst: &Inst) {
        let result = inst.results.get(0);
        match (inst.op, &inst.args[..]) {
            (Op::Ballot, &[mask]) => {
                let bits = self.lane_bits(mask, 0..self.parts);
                self.define_scalar(result, bits);
            }
            (Op::First, &[value, guard]) => {
                let first = self.first(value, guard);
                self.define(result, 0, first);
            }
            (Op::Shuffle, &[value, lane]) => {
                for part in self.distinct_parts(result) {
                    let lanes = self.vector(lane, part);
                    let picked = self.shuffle(value, lanes);
                    self.define(result, part, picked);
                }
            }
            (op, _) => unreachable!("{op} stays in its lanes"),
        }
    }

    fn first(&mut self, value: Value, guard: Value) -> Virt {
        if self.ir.is_uniform(guard) {
            let value = self.vector(value, 0);
            return self.compute(DUP_LANE, [value]);
        }
        // With no bit set the count is 32, which the shuffle takes as lane 0.
        let bits = self.lane_bits(guard, 0..self.parts);
        let reversed = self.compute_scalar(RBIT_W, [Use(bits)]);
        let lane = self.compute_scalar(CLZ_W, [Use(reversed)]);
        let lanes = self.compute(DUP_WORD, [lane]);
        self.shuffle(value, lanes)
    }

    /// Looks in each part in turn. `TBX` leaves a byte alone if its index is not in that part.
    fn shuffle(&mut self, value: Value, lanes: Virt) -> Virt {
        let mut indices = lanes;
        for (opcode, operand) in [(AND, self.ir.function.lanes - 1), (MUL, NEXT_LANE), (ADD, FIRST_LANE)] {
            indices = self.with_constant(opcode, indices, operand);
        }
        let table = self.vector(value, 0);
        let mut picked = self.compute(TBL, [table, indices]);
        for table in self.vectors(value, 1..self.parts) {
            indices = self.with_constant(SUB_BYTES, indices, u32::from_le_bytes([VECTOR_BYTES as u8; 4]));
            picked = self.in_place(TBX, picked, [table, indices]);
        }
        picked
    }

    pub(super) fn quad_swizzle(&mut self, quad: Virt, pattern: u8) -> Virt {
        let sources: [u8; LANES] = from_fn(|lane| pattern >> (2 * lane) & 3);
        if sources == [sources[0]; LANES] {
            return self.compute(DUP_LANE.lane(sources[0].into()), [quad]);
        }
        let indices = self.pooled(sources.map(|lane| FIRST_LANE + u32::from(lane) * NEXT_LANE));
        self.compute(TBL, [quad, indices])
    }

    /// Between a vector for each component and one for each lane.
    pub(super) fn transpose(&mut self, [a, b, c, d]: [Virt; 4]) -> [Virt; 4] {
        let [low, high] = [ZIP1, ZIP2].map(|zip| [[a, b], [c, d]].map(|pair| self.compute(zip, pair)));
        [(ZIP1_PAIRS, low), (ZIP2_PAIRS, low), (ZIP1_PAIRS, high), (ZIP2_PAIRS, high)]
            .map(|(zip, pair)| self.compute(zip, pair))
    }
}
