//! 64-bit floats. Their low and high words are woven into two vectors, which later operations take as they are.

use iced_x86::Code;

use super::Lowering;
use crate::codegen::x86::opcodes::{self, rounding};
use crate::codegen::x86::step::Arg::{self, Any, Imm8, Tied, Use};
use crate::codegen::x86::step::{Reg, View, step};
use crate::ir::{Double, Inst, Value};

impl Lowering<'_> {
    pub(super) fn double(&mut self, op: Double, inst: &Inst) {
        let operand = |index: usize| inst.args.as_chunks().0.get(index).copied();
        let first = self.woven([inst.args[0], inst.args[1]]);
        let [second, third] = [1, 2].map(|index| operand(index).map_or(first, |words| self.woven(words)));
        let woven = [0, 1].map(|half| self.on_woven(op, [first[half], second[half], third[half]]));
        let words = [inst.results.get(0), inst.results.get(1)];
        self.woven.insert(words, woven);
        for (word, pattern) in words.into_iter().zip([0b10_00_10_00, 0b11_01_11_01]) {
            let reg = self.compute_vector(opcodes::SHUFFLE, [Use(woven[0]), Use(woven[1]), Imm8(pattern)]);
            self.define_vector(word, reg);
        }
    }

    /// Operands that `op` does not take may be anything.
    fn on_woven(&mut self, op: Double, [a, b, c]: [Reg; 3]) -> Reg {
        let opcode = opcodes::double(op);
        match op {
            Double::Add | Double::Sub | Double::Mul | Double::Div => self.compute_vector(opcode, [Use(a), Any(b)]),
            Double::MulAdd => {
                let result = self.temporary(self.vector_view());
                self.pure([step(opcode.on(self.isa), [Tied(result, c), Use(a), Any(b)])]);
                result
            }
            Double::Sqrt => self.compute_vector(opcode, [Any(a)]),
            Double::Floor => self.compute_vector(opcode, [Any(a), Imm8(rounding::DOWN)]),
            Double::Ceil => self.compute_vector(opcode, [Any(a), Imm8(rounding::UP)]),
            Double::Trunc => self.compute_vector(opcode, [Any(a), Imm8(rounding::TOWARD_ZERO)]),
            Double::RoundEven => self.compute_vector(opcode, [Any(a), Imm8(rounding::EVEN)]),
            Double::Equal | Double::Less | Double::LessOrEqual => {
                let predicate = u8::from(op == Double::Less) + 2 * u8::from(op == Double::LessOrEqual);
                let mask = self.compute(self.mask_view(), opcode.on(self.isa), [Use(a), Any(b), Imm8(predicate)]);
                if self.has_masks() { self.compute(View::Zmm, Code::EVEX_Vpmovm2q_zmm_kr, [Use(mask)]) } else { mask }
            }
            Double::FromSingle => {
                let evens = self.pooled((0..self.isa.lanes()).map(|lane| 2 * lane));
                let evens = self.compute_vector(opcodes::LOAD, [Arg::Mem(evens)]);
                let singles = self.compute_vector(opcodes::PERMUTE, [Use(evens), Any(a)]);
                self.compute_vector(opcode, [Use(singles.view(self.half_view()))])
            }
            Double::ToSingle => {
                let singles = self.compute(self.half_view(), opcode.on(self.isa), [Any(a)]);
                self.compute_vector(opcodes::WIDEN_WORDS, [Use(singles)])
            }
        }
    }

    fn woven(&mut self, words: [Value; 2]) -> [Reg; 2] {
        if let Some(&woven) = self.woven.get(&words) {
            return woven;
        }
        if let [Some(low), Some(high)] = words.map(|word| self.ir.bits(word)) {
            let constant = self.pooled([low, high]);
            return [self.compute_vector(opcodes::BROADCAST_DOUBLE, [Arg::Mem(constant)]); 2];
        }
        let [low, high] = words.map(|word| self.vector(word));
        [opcodes::UNPACK_LOW, opcodes::UNPACK_HIGH].map(|opcode| self.compute_vector(opcode, [Use(low), Any(high)]))
    }
}
