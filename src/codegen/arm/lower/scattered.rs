//! Loads and stores in which each lane has an offset of its own. None touches a byte past what it was asked for.
//!
//! The offsets go to a scalar register two at a time. Each lane's bytes then move between memory and an element of a
//! **packed** vector, in which the words of a lane are side by side:
//!
//! | width | packed vectors of one part |
//! |---|---|
//! | a word or less | the part itself |
//! | two words | lanes 0 and 1; lanes 2 and 3 |
//! | three words | those two, and the part of the third word |
//! | four words | one for each lane |

use std::ops::Range;

use super::scalar::test_word;
use super::{Lowering, Parts};
use crate::codegen::arm::fields::Opcode;
use crate::codegen::arm::layout::{LANES, SCRATCH, SECOND_SCRATCH};
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::{self, Def, Use};
use crate::codegen::arm::step::{Step, step};
use crate::codegen::machine::Kind;
use crate::codegen::operand::Virt;
use crate::codegen::target::Condition;
use crate::ir::{Inst, Memory, Width};

/// Leaves a lane's address in [`SECOND_SCRATCH`]. Lanes have to come in their order.
fn lane_address(base: Virt, offsets: Virt, lane: usize, steps: &mut Vec<Step>) {
    if lane.is_multiple_of(2) {
        steps.push(step(UMOV_PAIR.pair(lane / 2), [SCRATCH, Use(offsets)]));
    }
    let add = if lane.is_multiple_of(2) { ADD_X_UNSIGNED } else { ADD_X_HIGH_WORD };
    steps.push(step(add, [SECOND_SCRATCH, Use(base), SCRATCH]));
}

/// Moves a lane's bytes between its address and the packed vectors. The load of a first element clears the others.
fn lane_transfer(width: Width, packed: &[Arg], lane: usize, direction: fn(Opcode) -> Opcode) -> Vec<Step> {
    let element = |[first, other]: [Opcode; 2], vector: usize, byte: usize| {
        step(direction(if byte == 0 { first } else { other.element(byte) }), [packed[vector], SECOND_SCRATCH])
    };
    let pair = || element([LDR_D, LD1_D], lane / 2, 8 * (lane % 2));
    match width {
        Width::Byte => vec![element([LDR_B, LD1_B], 0, 4 * lane)],
        Width::Half => vec![element([LDR_H, LD1_H], 0, 4 * lane)],
        Width::Words(1) => vec![element([LDR_S, LD1_S], 0, 4 * lane)],
        Width::Words(2) => vec![pair()],
        Width::Words(3) => {
            let advance = step(ADD_X_IMMEDIATE.addend(8).expect("it is small"), [SECOND_SCRATCH; 2]);
            vec![pair(), advance, element([LDR_S, LD1_S], 2, 4 * lane)]
        }
        _ => vec![step(direction(LDR_Q), [packed[lane], SECOND_SCRATCH])],
    }
}

impl Lowering<'_> {
    pub(super) fn gather(&mut self, inst: &Inst, width: Width, memory: Memory, group: Range<usize>) {
        let (source, guard) = (self.pointee(inst.args[0]), inst.args[2]);
        let (mut base, mut offsets) = (self.address_of(source), self.vectors(inst.args[1], group.clone()));
        let masks = (!self.ir.is_true(guard)).then(|| self.vectors(guard, group.clone()));
        if let Some(masks) = &masks {
            // Lanes that take no part read at offset zero, or else what one of the others reads.
            offsets = masks.iter().zip(offsets).map(|(&mask, offsets)| self.zero_unless(mask, offsets)).collect();
            if memory == Memory::Device {
                let greatest = self.reduce(&offsets, UMAX, UMAXV);
                let spare = self.compute(DUP_WORD, [greatest]);
                offsets =
                    masks.iter().zip(offsets).map(|(&mask, own)| self.in_place(BIF, own, [spare, mask])).collect();
            }
            let any = self.any_lane(masks);
            base = self.or_zeros(source, test_word(any), Condition::NotEqual);
        }
        for (index, part) in group.enumerate() {
            let packed = self.new_vectors(width.value_count());
            let (results, mut steps) = (packed.iter().copied().map(Def).collect::<Vec<_>>(), vec![]);
            for lane in 0..LANES {
                lane_address(base, offsets[index], lane, &mut steps);
                steps.extend(lane_transfer(width, &results, lane, |load| load));
            }
            self.machine.push(Kind::Pure, steps);
            for (result, word) in inst.results.iter().zip(self.repack(packed, [UZP1, UZP2])) {
                let word = masks.as_ref().map_or(word, |masks| self.zero_unless(masks[index], word));
                self.define(result, part, word);
            }
        }
    }

    pub(super) fn scatter(&mut self, inst: &Inst, width: Width) {
        let (destination, guard) = (self.pointee(inst.args[0]), inst.args[2]);
        let base = self.address_of(destination);
        let guard_bits = (!self.ir.is_true(guard)).then(|| self.lane_bits(guard, 0..self.parts));
        for part in 0..self.parts {
            let words = inst.args[3..].iter().map(|&value| self.vector(value, part)).collect();
            let packed: Vec<_> = self.repack(words, [ZIP1, ZIP2]).into_iter().map(Use).collect();
            let (offsets, mut steps) = (self.vector(inst.args[1], part), vec![]);
            for lane in 0..LANES {
                lane_address(base, offsets, lane, &mut steps);
                let transfer = lane_transfer(width, &packed, lane, Opcode::storing);
                let skip = TBZ.on_bit(LANES * part + lane, 1 + transfer.len() as i32);
                steps.extend(guard_bits.map(|bits| step(skip, [Use(bits)])));
                steps.extend(transfer);
            }
            self.effect(steps);
        }
    }

    /// Between packed vectors and one for each word. The instructions for pairs say in which direction.
    fn repack(&mut self, mut vectors: Parts, on_pairs: [Opcode; 2]) -> Parts {
        match vectors[..] {
            [a, b, c, d] => vectors.copy_from_slice(&self.transpose([a, b, c, d])),
            [a, b, ..] => vectors[..2].copy_from_slice(&on_pairs.map(|opcode| self.compute(opcode, [a, b]))),
            _ => {}
        }
        vectors
    }
}
