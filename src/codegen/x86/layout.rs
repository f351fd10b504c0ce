//! Where a kernel keeps things: its registers, frame and stack.

use std::mem::offset_of;

use super::step::{Base, Mem, Step};
use crate::abi::{Isa, Rows};
use crate::codegen::frame::{Header, SPILLS_OFFSET};
use crate::codegen::operand::{Class, Mentions};
use crate::codegen::pool::{DATA_OFFSET, ZEROS_OFFSET};
use crate::codegen::target::{RegisterSet, Target};

pub const RESUME: Mem = Mem::new(Base::Frame, offset_of!(Header, resume) as i32);
pub const PARAMS: Mem = Mem::new(Base::Frame, offset_of!(Header, params) as i32);
pub const NEXT_FRAME: Mem = Mem::new(Base::Frame, offset_of!(Header, next) as i32);
pub const SPILLS: Mem = Mem::new(Base::Frame, SPILLS_OFFSET as i32);

/// A routine on Windows may use the 32 bytes above its return address, and finds its fifth argument after them.
pub const FIFTH_ARGUMENT: Mem = Mem::new(Base::Stack, 32);
pub const ROWS: Mem = Mem::new(Base::Stack, if cfg!(windows) { 64 } else { 0 });
/// One vector of offsets and four of data, for accesses that go lane by lane.
pub const LANE_OFFSETS: Mem = Mem::new(Base::Stack, ROWS.displacement + size_of::<Rows>() as i32);
pub const LANE_DATA: Mem = Mem::new(Base::Stack, LANE_OFFSETS.displacement + 64);
pub const CALLER_STACK: Mem = Mem::new(Base::Stack, LANE_DATA.displacement + 256);
pub const STACK_BYTES: u32 = CALLER_STACK.displacement as u32 + 8;
// With its alignment and saved registers, a kernel cannot step over a guard page, so it needs no stack probe.
const _: () = assert!(STACK_BYTES + 128 <= 4096);

pub const ZEROS: Mem = Mem::new(Base::Pool, ZEROS_OFFSET as i32);
pub const DATA: Mem = Mem::new(Base::Pool, DATA_OFFSET as i32);

const RAX: u8 = 0;
const RCX: u8 = 1;
const RDX: u8 = 2;
const RBX: u8 = 3;
const RSP: u8 = 4;
const RBP: u8 = 5;
const RSI: u8 = 6;
const R8: u8 = 8;
const R11: u8 = 11;
const R12_TO_R15: RegisterSet = 0xf000;

/// With one of its two tiers. Kernels are entered by the System V convention on every system. Their calls are
/// allocated by it too, and on Windows, whose routines keep more registers, the arguments move at the last moment.
#[derive(Clone, Copy)]
pub struct X86(pub Isa);

impl Target for X86 {
    type Step = Step;
    const ARGUMENTS: [u8; 5] = [R11, RSI, RDX, RCX, R8];

    fn mention(step: &Step, mentions: &mut Mentions<'_>) {
        step.mention(mentions);
    }

    fn allocatable(self, class: Class) -> RegisterSet {
        let all = match class {
            Class::Scalar => 0xffff & !(1 << RSP | 1 << RBP),
            Class::Mask => 0xff,
            Class::Vector if self.0 == Isa::Avx512 => RegisterSet::MAX,
            Class::Vector => 0xffff,
        };
        all & !(1 << Self::scratch(class))
    }

    fn kept_by_calls(class: Class) -> RegisterSet {
        if class == Class::Scalar { 1 << RBX | R12_TO_R15 } else { 0 }
    }

    fn scratch(class: Class) -> u8 {
        if class == Class::Scalar { RAX } else { 0 }
    }

    fn vector_bytes(self) -> u32 {
        4 * self.0.lanes()
    }
}
