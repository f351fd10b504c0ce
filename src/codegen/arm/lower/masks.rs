//! Comparisons, the masks that they give, and what a scalar can learn about a mask.

use std::array::from_fn;
use std::ops::Range;

use super::{Lowering, Parts, reading};
use crate::codegen::arm::fields::Opcode;
use crate::codegen::arm::layout::{GROUP, LANES};
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::Use;
use crate::codegen::operand::{Class, Virt};
use crate::ir::{Binary, Compare, Op, Value};

impl Lowering<'_> {
    pub(super) fn compare(&mut self, op: Compare, a: Value, b: Value, part: usize) -> Virt {
        if let (Compare::Ne, Some((Op::Binary(Binary::And), &[word, bits])), Some(0)) =
            (op, self.ir.definition(a), self.ir.bits(b))
        {
            let operands = [word, bits].map(|value| self.vector(value, part));
            return self.compute(CMTST, operands);
        }
        // There is only "greater", so the operands swap.
        let opcode = match op {
            Compare::Eq | Compare::Ne => CMEQ,
            Compare::SLt => CMGT,
            Compare::SLe => CMGE,
            Compare::ULt => CMHI,
            Compare::ULe => CMHS,
            Compare::FEq | Compare::FNotEq => FCMEQ,
            Compare::FLt | Compare::FNotLt => FCMGT,
            Compare::FLe | Compare::FNotLe => FCMGE,
        };
        let operands = [b, a].map(|value| self.vector(value, part));
        let mask = self.compute(opcode, operands);
        let is_negation = matches!(op, Compare::Ne | Compare::FNotEq | Compare::FNotLt | Compare::FNotLe);
        if is_negation { self.invert(mask) } else { mask }
    }

    /// Most users take the mask from before, and then the inversion is dropped.
    fn invert(&mut self, mask: Virt) -> Virt {
        self.inverses.get(&mask).copied().unwrap_or_else(|| {
            let inverted = self.compute(NOT, [mask]);
            self.inverses.insert(inverted, mask);
            inverted
        })
    }

    pub(super) fn mask_logic(&mut self, op: Binary, a: Value, b: Value, part: usize) -> Virt {
        let left = self.vector(a, part);
        if op == Binary::Xor && self.ir.is_true(b) {
            return self.invert(left);
        }
        let right = self.vector(b, part);
        match op {
            Binary::And if self.inverses.contains_key(&left) => self.zero_unless(left, right),
            Binary::And => self.zero_unless(right, left),
            Binary::Or => self.compute(ORR, [left, right]),
            _ => self.compute(EOR, [left, right]),
        }
    }

    pub(super) fn zero_unless(&mut self, mask: Virt, value: Virt) -> Virt {
        match self.inverses.get(&mask) {
            Some(&inverse) => self.compute(BIC, [value, inverse]),
            None => self.compute(AND, [value, mask]),
        }
    }

    /// Overwrites an operand that is not needed again, if there is one.
    pub(super) fn select(&mut self, condition: Value, mut choices: [Value; 2], part: usize) -> Virt {
        let mut mask = self.vector(condition, part);
        if let Some(&inverse) = self.inverses.get(&mask) {
            mask = inverse;
            choices.reverse();
        }
        let [if_true, if_false] = choices.map(|value| self.vector(value, part));
        let is_spare = |value: Value| self.ir.dies_here(value) && !self.ir.is_uniform(value);
        match choices.map(|value| self.ir.bits(value)) {
            [_, Some(0)] => self.compute(AND, [if_true, mask]),
            [Some(0), _] => self.compute(BIC, [if_false, mask]),
            _ if is_spare(choices[1]) => self.in_place(BIT, if_false, [if_true, mask]),
            _ if is_spare(choices[0]) => self.in_place(BIF, if_true, [if_false, mask]),
            _ => self.in_place(BSL, mask, [if_true, if_false]),
        }
    }

    pub(super) fn mask_from_bits(&mut self, bits: Value, part: usize) -> Virt {
        let (all, own) = (self.vector(bits, part), self.pooled(from_fn(|lane| 1 << (LANES * part + lane))));
        self.compute(CMTST, [all, own])
    }

    /// A word that is zero if no lane is true. For other vectors than masks, it is zero if all lanes are.
    pub(super) fn any_lane(&mut self, masks: &[Virt]) -> Virt {
        self.reduce(masks, ORR, UMAXV)
    }

    /// A word that is zero unless every lane is true.
    pub(super) fn every_lane(&mut self, masks: &[Virt]) -> Virt {
        self.reduce(masks, AND, UMINV)
    }

    /// Combines the vectors with one instruction, and then the lanes with another.
    pub(super) fn reduce(&mut self, vectors: &[Virt], between: Opcode, across: Opcode) -> Virt {
        let mut level = Parts::from_slice(vectors);
        level.dedup();
        while level.len() > 1 {
            let combine = |pair: &[Virt]| match *pair {
                [a, b] => self.shared(Class::Vector, reading(between, [Use(a), Use(b)])),
                _ => pair[0],
            };
            level = level.chunks(2).map(combine).collect();
        }
        let lane = self.shared(Class::Vector, reading(across, [Use(level[0])]));
        self.shared(Class::Scalar, reading(UMOV_WORD, [Use(lane)]))
    }

    /// A bit for each lane of these parts in which `guard` holds.
    pub(super) fn lane_bits(&mut self, guard: Value, parts: Range<usize>) -> Virt {
        let lanes = (LANES * parts.len()) as u32;
        if self.ir.is_true(guard) {
            return self.scalar_constant(u32::MAX >> (u32::BITS - lanes));
        }
        if let (Some((Op::LaneBit, &[bits])), 0) = (self.ir.definition(guard), parts.start) {
            let bits = self.scalar(bits);
            return self.low_bits(bits, lanes);
        }
        let masks = self.vectors(guard, parts);
        let mut bits = self.bits_of_group(&masks[..masks.len().min(GROUP)]);
        for (index, group) in masks.chunks(GROUP).enumerate().skip(1) {
            let more = self.bits_of_group(group);
            bits = self.compute_scalar(ORR_W.shifting((index * GROUP * LANES) as u32), [Use(bits), Use(more)]);
        }
        bits
    }

    /// Narrows the lanes to 16 bits, keeps of each its own bit, and adds them up.
    fn bits_of_group(&mut self, masks: &[Virt]) -> Virt {
        let mut weighted = Parts::new();
        for (index, pair) in masks.chunks(2).enumerate() {
            let weight = |half: usize| u32::from(half < LANES * pair.len()) << (2 * LANES * index + half);
            let weights = self.pooled(from_fn(|word| weight(2 * word) | weight(2 * word + 1) << 16));
            let narrow = self.compute(UZP1_HALVES, [pair[0], pair[pair.len() - 1]]);
            weighted.push(self.compute(AND, [narrow, weights]));
        }
        self.reduce(&weighted, ORR, ADDV_HALVES)
    }
}
