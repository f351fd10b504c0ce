//! One x86 instruction over virtual registers.

use std::num::NonZeroU32;

use iced_x86::Code;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Scalar,
    Mask,
    Vector,
}

impl Class {
    pub const COUNT: usize = 3;
    pub const ALL: [Self; Self::COUNT] = [Self::Scalar, Self::Mask, Self::Vector];
}

/// A virtual register, which is written by one instruction or as one block's parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Virt(NonZeroU32);

impl Virt {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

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
    pub fn merging(self, mask: Reg) -> Self {
        Self { mask: Some(mask), ..self }
    }
}

/// A test of the flags.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    index: usize,
}

impl Condition {
    pub const EQUAL: Self = Self { index: 0 };
    pub const NOT_EQUAL: Self = Self { index: 1 };
    pub const LESS: Self = Self { index: 2 };
    pub const LESS_OR_EQUAL: Self = Self { index: 4 };
    pub const BELOW: Self = Self { index: 6 };
    pub const BELOW_OR_EQUAL: Self = Self { index: 8 };

    /// Opposites are neighbours.
    const CODES: [[Code; 3]; 10] = [
        [Code::Je_rel32_64, Code::Cmove_r64_rm64, Code::Sete_rm8],
        [Code::Jne_rel32_64, Code::Cmovne_r64_rm64, Code::Setne_rm8],
        [Code::Jl_rel32_64, Code::Cmovl_r64_rm64, Code::Setl_rm8],
        [Code::Jge_rel32_64, Code::Cmovge_r64_rm64, Code::Setge_rm8],
        [Code::Jle_rel32_64, Code::Cmovle_r64_rm64, Code::Setle_rm8],
        [Code::Jg_rel32_64, Code::Cmovg_r64_rm64, Code::Setg_rm8],
        [Code::Jb_rel32_64, Code::Cmovb_r64_rm64, Code::Setb_rm8],
        [Code::Jae_rel32_64, Code::Cmovae_r64_rm64, Code::Setae_rm8],
        [Code::Jbe_rel32_64, Code::Cmovbe_r64_rm64, Code::Setbe_rm8],
        [Code::Ja_rel32_64, Code::Cmova_r64_rm64, Code::Seta_rm8],
    ];

    pub fn opposite(self) -> Self {
        Self { index: self.index ^ 1 }
    }

    pub fn jump(self) -> Code {
        Self::CODES[self.index][0]
    }

    pub fn move_if(self) -> Code {
        Self::CODES[self.index][1]
    }

    pub fn set(self) -> Code {
        Self::CODES[self.index][2]
    }
}
