//! One x86 instruction over virtual registers.

use iced_x86::Code;
use smallvec::SmallVec;

use crate::codegen::operand::{Mentions, Virt};

/// The part of a register that an operand names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Byte,
    Half,
    /// Writing it clears the upper half, so every `I32` in a register is also a valid 64-bit offset.
    Word,
    Pointer,
    Mask,
    Xmm,
    Ymm,
    Zmm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reg {
    pub virt: Virt,
    pub view: View,
}

impl Reg {
    pub fn view(self, view: View) -> Self {
        Self { view, ..self }
    }

    pub fn wide(self) -> Self {
        self.view(View::Pointer)
    }

    pub fn xmm(self) -> Self {
        self.view(View::Xmm)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Base {
    Reg(Reg),
    /// The subgroup's frame, which outlives barriers.
    Frame,
    /// The thread's stack, which does not.
    Stack,
    /// The constants in front of the code.
    Pool,
}

#[derive(Clone, Copy, Debug)]
pub struct Mem {
    pub base: Base,
    pub index: Option<Reg>,
    pub scale: u8,
    pub displacement: i32,
    pub broadcast: bool,
}

impl Mem {
    pub const fn new(base: Base, displacement: i32) -> Self {
        Self { base, index: None, scale: 1, displacement, broadcast: false }
    }

    pub fn at(base: Reg) -> Self {
        Self::new(Base::Reg(base.wide()), 0)
    }

    pub fn plus(self, bytes: usize) -> Self {
        Self { displacement: self.displacement + bytes as i32, ..self }
    }

    pub fn indexed(self, index: Reg, scale: u8) -> Self {
        Self { index: Some(if index.view == View::Word { index.wide() } else { index }), scale, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Arg {
    Def(Reg),
    Use(Reg),
    /// Read from its register or straight from its spill slot.
    Any(Reg),
    /// The first register starts as a copy of the second, and is then changed in place.
    Tied(Reg, Reg),
    Mem(Mem),
    Imm8(u8),
    Imm32(u32),
    /// A jump to the step this far away, in the same sequence or just past its end.
    Jump(i32),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub code: Code,
    pub args: SmallVec<[Arg; 4]>,
    pub mask: Option<Reg>,
    pub zeroing: bool,
}

pub fn step<const N: usize>(code: Code, args: [Arg; N]) -> Step {
    Step { code, args: SmallVec::from_slice(&args), mask: None, zeroing: false }
}

impl Step {
    /// Lanes outside the mask keep what they held.
    pub fn merging(self, mask: Reg) -> Self {
        Self { mask: Some(mask), ..self }
    }

    pub fn mention(&self, mentions: &mut Mentions<'_>) {
        for &arg in &self.args {
            match arg {
                Arg::Def(reg) => mentions.writes(reg.virt),
                Arg::Use(reg) => mentions.reads(reg.virt),
                Arg::Any(reg) => mentions.reads_anywhere(reg.virt),
                Arg::Tied(result, source) => mentions.changes(result.virt, source.virt),
                Arg::Mem(mem) => {
                    let base = if let Base::Reg(reg) = mem.base { Some(reg) } else { None };
                    base.into_iter().chain(mem.index).for_each(|reg| mentions.reads(reg.virt));
                }
                Arg::Imm8(_) | Arg::Imm32(_) | Arg::Jump(_) => {}
            }
        }
        self.mask.into_iter().for_each(|mask| mentions.reads(mask.virt));
    }
}
