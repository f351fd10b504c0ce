//! 64-bit floats. Their low and high words are woven into two vectors, which later operations take as they are.
//!
//! Woven values are in the flipped form that `nans` describes.

use super::Lowering;
use crate::codegen::arm::opcodes::*;
use crate::codegen::operand::Virt;
use crate::ir::{Double, Inst};

impl Lowering<'_> {
    pub(super) fn double(&mut self, op: Double, inst: &Inst, part: usize) {
        let words = match op {
            Double::ToSingle => {
                let [first, second] = self.operand(inst, 0, part).map(|pair| self.flip(pair));
                let low = self.compute(FCVTN, [first]);
                [self.in_place(FCVTN2, low, [second]), self.constant(0)]
            }
            Double::FromSingle => {
                let singles = self.vector(inst.args[0], part);
                let plain = [FCVTL, FCVTL2].map(|widen| self.compute(widen, [singles]));
                [UZP1, UZP2].map(|unzip| self.compute(unzip, plain))
            }
            _ => {
                let operands: Vec<_> = (0..op.operand_count()).map(|index| self.operand(inst, index, part)).collect();
                let woven = [0, 1].map(|half| self.on_woven(op, |index| operands[index][half]));
                if matches!(op, Double::Equal | Double::Less | Double::LessOrEqual) {
                    [self.compute(UZP1, woven); 2]
                } else {
                    let plain = woven.map(|pair| self.flip(pair));
                    let words = [UZP1, UZP2].map(|unzip| self.compute(unzip, plain));
                    self.woven.insert(words, woven);
                    words
                }
            }
        };
        inst.results.iter().zip(words).for_each(|(result, word)| self.define(result, part, word));
    }

    fn on_woven(&mut self, op: Double, operand: impl Fn(usize) -> Virt) -> Virt {
        let mut unary = |opcode| self.compute(opcode, [operand(0)]);
        let (opcode, [left, right]) = match op {
            Double::Sqrt => return unary(FSQRT.on_doubles()),
            Double::Floor => return unary(FRINTM.on_doubles()),
            Double::Ceil => return unary(FRINTP.on_doubles()),
            Double::Trunc => return unary(FRINTZ.on_doubles()),
            Double::RoundEven => return unary(FRINTN.on_doubles()),
            Double::MulAdd => return self.multiply_add_doubles([operand(0), operand(1)], operand(2)),
            Double::Add => (FADD, [0, 1]),
            Double::Sub => (FSUB, [0, 1]),
            Double::Mul => (FMUL, [0, 1]),
            Double::Div => (FDIV, [0, 1]),
            Double::Equal => (FCMEQ, [0, 1]),
            Double::Less => (FCMGT, [1, 0]),
            Double::LessOrEqual => (FCMGE, [1, 0]),
            Double::FromSingle | Double::ToSingle => unreachable!("conversions are not woven on both sides"),
        };
        self.compute(opcode.on_doubles(), [operand(left), operand(right)])
    }

    /// Arm would prefer the addend's NaN to a factor's, so the addend is cleared where a factor is one.
    fn multiply_add_doubles(&mut self, factors: [Virt; 2], addend: Virt) -> Virt {
        let addend = factors.into_iter().fold(addend, |addend, factor| {
            let is_number = self.compute(FCMEQ.on_doubles(), [factor, factor]);
            self.compute(AND, [addend, is_number])
        });
        self.in_place(FMLA.on_doubles(), addend, factors)
    }

    fn operand(&mut self, inst: &Inst, index: usize, part: usize) -> [Virt; 2] {
        let values = [inst.args[2 * index], inst.args[2 * index + 1]];
        if let [Some(low), Some(high)] = values.map(|word| self.ir.bits(word))
            && !f64::from_bits(u64::from(high) << 32 | u64::from(low)).is_nan()
        {
            return [self.pooled([low, high, low, high]); 2];
        }
        let words = values.map(|word| self.vector(word, part));
        self.woven.get(&words).copied().unwrap_or_else(|| {
            [ZIP1, ZIP2].map(|zip| {
                let plain = self.compute(zip, words);
                self.flip(plain)
            })
        })
    }

    fn flip(&mut self, pair: Virt) -> Virt {
        let high = ((-1.0f64).to_bits() >> 32) as u32;
        let minus_one = self.pooled([0, high, 0, high]);
        let negated = self.compute(FMUL.on_doubles(), [pair, minus_one]);
        self.compute(FNEG.on_doubles(), [negated])
    }
}
