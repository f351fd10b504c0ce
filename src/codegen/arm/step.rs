//! One AArch64 instruction over virtual registers.
//!
//! Its immediates are final when it is selected. So each step is one word, and a jump within a sequence counts steps.

use super::fields::Opcode;
use super::opcodes::{MOVK_W, MOVN_W, MOVZ_W};
use crate::codegen::operand::{Mentions, Virt};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arg {
    /// The instruction has no register in this field.
    Absent,
    Def(Virt),
    Use(Virt),
    /// The first register starts as a copy of the second, and is then changed in place.
    Tied(Virt, Virt),
    /// A register that the allocator does not hand out, or any once it has run.
    Fixed(u8),
}

/// Where an instruction has its registers: the result or data, two sources, and an addend or the second of a pair.
const REGISTER_FIELDS: [u32; 4] = [0, 5, 16, 10];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    opcode: Opcode,
    /// In the order of [`REGISTER_FIELDS`].
    args: [Arg; 4],
}

pub fn step<const N: usize>(opcode: Opcode, args: [Arg; N]) -> Step {
    Step { opcode, args: std::array::from_fn(|field| args.get(field).copied().unwrap_or(Arg::Absent)) }
}

/// One or two steps that put a constant in a scalar register.
pub fn move_word(result: Arg, word: u32) -> impl Iterator<Item = Step> {
    let (first, second) = match word >> 16 {
        0 => (MOVZ_W.low_half(word), None),
        0xffff => (MOVN_W.low_half(!word), None),
        _ if word as u16 == 0 => (MOVZ_W.high_half(word), None),
        _ => (MOVZ_W.low_half(word), Some(MOVK_W.high_half(word))),
    };
    std::iter::once(first).chain(second).map(move |opcode| step(opcode, [result]))
}

impl Step {
    /// For a step whose first field was left absent.
    pub fn writing(mut self, result: Virt) -> Self {
        self.args[0] = Arg::Def(result);
        self
    }

    pub fn mention(&self, mentions: &mut Mentions<'_>) {
        for arg in self.args {
            match arg {
                Arg::Def(virt) => mentions.writes(virt),
                Arg::Use(virt) => mentions.reads(virt),
                Arg::Tied(result, source) => mentions.changes(result, source),
                Arg::Absent | Arg::Fixed(_) => {}
            }
        }
    }

    /// `register` gives the number of each virtual one.
    pub fn encode(&self, register: impl Fn(Virt) -> u8) -> u32 {
        self.args.iter().zip(REGISTER_FIELDS).fold(self.opcode.0, |word, (&arg, field)| {
            let number = match arg {
                Arg::Absent => 0,
                Arg::Def(virt) | Arg::Use(virt) | Arg::Tied(virt, _) => register(virt),
                Arg::Fixed(number) => number,
            };
            word | u32::from(number) << field
        })
    }
}
