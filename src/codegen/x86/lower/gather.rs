//! Loads in which each lane has an offset of its own. None reads a byte past what it was asked for.
//!
//! The offsets come out of their vector two at a time, and each quad is filled in the low part of a vector. On Zen 3 that
//! takes two thirds of the gather instruction's time, and half of what a trip through the stack takes. Only AVX-512 uses
//! the instruction, for single words under a guard, since it skips idle lanes for free.

use iced_x86::Code;

use super::Lowering;
use crate::abi::Isa;
use crate::codegen::target::Condition;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg::{self, Any, Def, Imm8, Use};
use crate::codegen::x86::step::{Mem, Reg, Step, View, step};
use crate::ir::{Binary, Memory, Value, Width, eval::SIGN_BIT};

/// The steps of one access lane by lane, which the allocator takes as a unit.
pub(super) struct Sequence {
    pub steps: Vec<Step>,
    isa: Isa,
    base: Mem,
    offsets: Reg,
    /// The offsets of the quad, of the two lanes and of the even lane that are at hand.
    quad: Reg,
    pair: Reg,
    even: Reg,
}

impl Sequence {
    /// The memory of a lane, for the next step. The lanes must come in order.
    pub fn lane(&mut self, lane: usize) -> Mem {
        if lane % 2 == 1 {
            self.steps.push(step(Code::Shr_rm64_imm8, [Def(self.pair), Imm8(32)]));
            return self.base.indexed(self.pair, 1);
        }
        if lane >= 4 && lane.is_multiple_of(4) {
            let args = [Def(self.quad), Use(self.offsets), Imm8(lane as u8 / 4)];
            self.steps.push(step(opcodes::EXTRACT_QUAD.on(self.isa), args));
        }
        let quad = if lane < 4 { Use(self.offsets.xmm()) } else { Def(self.quad) };
        self.steps.push(match lane % 4 {
            0 => step(opcodes::LOW_PAIR_TO_SCALAR.on(self.isa), [Def(self.pair), quad]),
            _ => step(opcodes::PAIR_TO_SCALAR.on(self.isa), [Def(self.pair), quad, Imm8(1)]),
        });
        self.steps.push(step(Code::Mov_r32_rm32, [Def(self.even), Def(self.pair.view(View::Word))]));
        self.base.indexed(self.even, 1)
    }
}

impl Lowering<'_> {
    /// A vector for each word of `width`, and then any.
    pub(super) fn gather(
        &mut self,
        base: Value,
        offset: Value,
        guard: Value,
        width: Width,
        memory: Memory,
    ) -> [Reg; 4] {
        let mask = (!self.ir.is_true(guard)).then(|| self.vector(guard));
        let (mut source, mut offsets) = (self.pointee(base), self.vector(offset));
        if let Some(mask) = mask {
            if width == Width::Words(1) && self.has_masks() {
                return [self.gather_instruction(source, offsets, mask); 4];
            }
            // Lanes that take no part read at offset zero, or else what one of the others reads.
            offsets = self.zero_unless(mask, offsets);
            if memory == Memory::Device {
                let spare = self.first(offsets, guard);
                offsets = self.blend(mask, Use(offsets), spare);
            }
            let test = self.test_mask(guard);
            source = self.or_zeros(source, test, Condition::NotEqual);
        }
        if width == Width::Byte && self.has_masks() {
            // Bochs, which runs this tier on machines without it, doubles a short displacement of `vpinsrb`.
            source = Mem::at(self.address_of(source));
        }
        let sequence = self.sequence(source, offsets);
        let words = match width {
            Width::Words(2) => self.gather_pairs(sequence),
            Width::Words(3) => self.gather_triples(sequence),
            Width::Words(4) => self.gather_records(sequence),
            _ => [self.gather_singles(sequence, width); 4],
        };
        words.map(|words| mask.map_or(words, |mask| self.zero_unless(mask, words)))
    }

    pub(super) fn sequence(&mut self, base: Mem, offsets: Reg) -> Sequence {
        let [quad, pair, even] = [View::Xmm, View::Pointer, View::Word].map(|view| self.temporary(view));
        Sequence {
            steps: Vec::with_capacity(4 * self.isa.lanes() as usize),
            isa: self.isa,
            base,
            offsets,
            quad,
            pair,
            even,
        }
    }

    fn gather_instruction(&mut self, source: Mem, offsets: Reg, mask: Reg) -> Reg {
        // The instruction takes signed offsets, so they count from 2³¹ bytes further on.
        let offsets = self.with_constant(Binary::Xor, offsets, SIGN_BIT);
        let half_range = self.scalar_constant(SIGN_BIT);
        let middle = self.address_of(source.indexed(half_range, 1));
        let source = Arg::Mem(Mem::at(middle).indexed(offsets, 1));
        // It consumes its mask, so it gets a copy.
        let (copy, result) = (self.temporary(self.mask_view()), self.temporary(self.vector_view()));
        let clear = self.clear(result);
        self.pure([
            clear,
            step(Code::VEX_Kmovw_kr_km16, [Def(copy), Any(mask)]),
            step(Code::EVEX_Vpgatherdd_zmm_k1_vm32z, [Def(result), source]).merging(copy),
        ]);
        result
    }

    fn clear(&self, vector: Reg) -> Step {
        step(opcodes::binary(Binary::Xor).on(self.isa), [Def(vector.view(self.vector_view())); 3])
    }

    /// New vectors that share the lanes of each quad evenly. `fill` writes the lanes from the given one on to the low part
    /// of a register.
    fn by_quads<const N: usize>(
        &mut self,
        mut sequence: Sequence,
        fill: impl Fn(&Self, &mut Sequence, Reg, usize),
    ) -> [Reg; N] {
        let (vectors, part) = ([(); N].map(|()| self.temporary(self.vector_view())), self.temporary(View::Xmm));
        for quad in 0..self.quads() {
            for (index, vector) in vectors.into_iter().enumerate() {
                fill(self, &mut sequence, if quad == 0 { vector.xmm() } else { part }, 4 * quad + index * 4 / N);
                if quad > 0 {
                    let args = [Def(vector), Def(vector), Def(part), Imm8(quad as u8)];
                    sequence.steps.push(step(opcodes::INSERT_QUAD.on(self.isa), args));
                }
            }
        }
        self.pure(sequence.steps);
        vectors
    }

    /// A byte, a half or a word in each lane.
    fn gather_singles(&mut self, sequence: Sequence, width: Width) -> Reg {
        let insert = match width {
            Width::Byte => opcodes::INSERT_BYTE,
            Width::Half => opcodes::INSERT_HALF,
            _ => opcodes::INSERT_WORD,
        };
        let [result] = self.by_quads(sequence, |this, sequence, part, first_lane| {
            let is_word = width == Width::Words(1);
            sequence.steps.extend((!is_word).then(|| this.clear(part)));
            for lane in 0..4 {
                let source = Arg::Mem(sequence.lane(first_lane + lane));
                let place = Imm8((4 * lane as u32 / width.bytes()) as u8);
                sequence.steps.push(match lane {
                    0 if is_word => step(opcodes::LOAD_WORD.on(this.isa), [Def(part), source]),
                    _ => step(insert.on(this.isa), [Def(part), Def(part), source, place]),
                });
            }
        });
        result
    }

    /// One vector takes the first two lanes of each quad and another the last two. Two shuffles sort out the words.
    fn gather_pairs(&mut self, sequence: Sequence) -> [Reg; 4] {
        let [front, back] = self.by_quads(sequence, |this, sequence, part, first_lane| {
            let low = Arg::Mem(sequence.lane(first_lane));
            sequence.steps.push(step(opcodes::LOAD_LOW_PAIR.on(this.isa), [Def(part), low]));
            let high = Arg::Mem(sequence.lane(first_lane + 1));
            sequence.steps.push(step(opcodes::LOAD_HIGH_PAIR.on(this.isa), [Def(part), Def(part), high]));
        });
        let [first, second] = [0b10_00_10_00, 0b11_01_11_01]
            .map(|pattern| self.compute_vector(opcodes::SHUFFLE, [Use(front), Any(back), Imm8(pattern)]));
        [first, second, first, second]
    }

    /// Like [`Self::gather_records`], under a mask that leaves out the fourth word.
    fn gather_triples(&mut self, sequence: Sequence) -> [Reg; 4] {
        let three_lanes = self.scalar_constant(0b111);
        let three_lanes = if self.has_masks() {
            self.mask_from_bits(three_lanes)
        } else {
            let words = self.pooled([u32::MAX, u32::MAX, u32::MAX, 0]);
            self.compute(View::Xmm, opcodes::LOAD_QUAD.on(self.isa), [Arg::Mem(words)])
        };
        let rows = self.by_quads(sequence, |this, sequence, part, lane| {
            let source = Arg::Mem(sequence.lane(lane));
            sequence.steps.push(if this.has_masks() {
                let load = step(opcodes::LOAD_QUAD.on(this.isa), [Def(part), source]);
                Step { zeroing: true, ..load.merging(three_lanes) }
            } else {
                step(Code::VEX_Vmaskmovps_xmm_xmm_m128, [Def(part), Use(three_lanes), source])
            });
        });
        self.transpose(rows)
    }

    /// Four words for each lane, and a transposition.
    fn gather_records(&mut self, mut sequence: Sequence) -> [Reg; 4] {
        let rows = [(); 4].map(|()| self.temporary(self.vector_view()));
        for lane in 0..self.isa.lanes() as usize {
            let source = sequence.lane(lane);
            sequence.steps.push(self.load_quad(rows[lane % 4], lane / 4, source));
        }
        self.pure(sequence.steps);
        self.transpose(rows)
    }
}
