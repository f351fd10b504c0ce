//! Where a kernel keeps things: its registers and its stack.

use super::step::{Arg, Step};
use crate::abi::Rows;
use crate::codegen::operand::{Class, Mentions};
use crate::codegen::target::{RegisterSet, Target};

/// Of one register, which therefore holds one quad.
pub const LANES: usize = 4;
pub const VECTOR_BYTES: usize = 4 * LANES;
/// The most registers of one value that go through an instruction together.
pub const GROUP: usize = 4;

/// Free within one instruction of the machine form, and within one move.
pub const SCRATCH: Arg = Arg::Fixed(SCALAR_SCRATCH);
pub const SECOND_SCRATCH: Arg = Arg::Fixed(17);
/// The subgroup's frame, which outlives barriers.
pub const FRAME: Arg = Arg::Fixed(27);
/// The constants in front of the code.
pub const POOL: Arg = Arg::Fixed(28);
/// The caller's frame pointer and the return address, with the saved registers above them.
pub const SAVED: Arg = Arg::Fixed(29);
/// Number 31 is one or the other, depending on the instruction.
pub const STACK: Arg = Arg::Fixed(31);
pub const ZERO: Arg = Arg::Fixed(31);

const SCALAR_SCRATCH: u8 = 16;
const VECTOR_SCRATCH: u8 = 31;
const X0_TO_X15: RegisterSet = 0xffff;
/// X18 belongs to the platform.
const X19_TO_X26: RegisterSet = 0xff << 19;

/// The stack starts with the guards of an access that goes lane by lane. The rest are offsets from there.
pub const LANE_DATA: usize = GROUP * VECTOR_BYTES;
pub const ROWS: usize = 2 * LANE_DATA;
pub const STACK_BYTES: usize = ROWS + size_of::<Rows>();

/// Calls follow the procedure call standard, AAPCS64.
#[derive(Clone, Copy)]
pub struct Arm;

impl Target for Arm {
    type Step = Step;
    const ARGUMENTS: [u8; 5] = [9, 1, 2, 3, 4];

    fn mention(step: &Step, mentions: &mut Mentions<'_>) {
        step.mention(mentions);
    }

    fn allocatable(self, class: Class) -> RegisterSet {
        match class {
            Class::Scalar => X0_TO_X15 | X19_TO_X26,
            Class::Mask => 0,
            Class::Vector => !(1 << VECTOR_SCRATCH),
        }
    }

    /// Of V8 to V15, a routine keeps only the low halves.
    fn kept_by_calls(class: Class) -> RegisterSet {
        if class == Class::Scalar { X19_TO_X26 } else { 0 }
    }

    fn scratch(class: Class) -> u8 {
        if class == Class::Scalar { SCALAR_SCRATCH } else { VECTOR_SCRATCH }
    }

    fn vector_bytes(self) -> u32 {
        VECTOR_BYTES as u32
    }
}
