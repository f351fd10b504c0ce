//! Where a kernel keeps things: its registers, frame and stack.

use std::mem::offset_of;

use super::step::{Base, Class, Mem};
use crate::abi::{Isa, Rows};
use crate::codegen::kernel::Header;

pub const RESUME: Mem = Mem::new(Base::Frame, offset_of!(Header, resume) as i32);
pub const PARAMS: Mem = Mem::new(Base::Frame, offset_of!(Header, params) as i32);
pub const NEXT_FRAME: Mem = Mem::new(Base::Frame, offset_of!(Header, next) as i32);
pub const SPILLS: Mem = Mem::new(Base::Frame, 64);

pub const ROWS: Mem = Mem::new(Base::Stack, 0);
/// One vector of offsets and four of data, for accesses that go lane by lane.
pub const LANE_OFFSETS: Mem = Mem::new(Base::Stack, size_of::<Rows>() as i32);
pub const LANE_DATA: Mem = Mem::new(Base::Stack, LANE_OFFSETS.displacement + 64);
pub const CALLER_STACK: Mem = Mem::new(Base::Stack, LANE_DATA.displacement + 256);
pub const STACK_BYTES: u32 = CALLER_STACK.displacement as u32 + 8;

/// What a load with a false guard reads.
pub const ZEROS: Mem = Mem::new(Base::Pool, 0);
pub const DATA: Mem = Mem::new(Base::Pool, 64);

const RAX: u8 = 0;
const RCX: u8 = 1;
const RDX: u8 = 2;
const RSP: u8 = 4;
const RBP: u8 = 5;
const RSI: u8 = 6;
const R8: u8 = 8;
const R11: u8 = 11;

/// Where a routine's address goes, and the System V registers for its second to fifth arguments.
pub const ARGUMENTS: [u8; 5] = [R11, RSI, RDX, RCX, R8];

/// Never allocated, so that moves between slots can go through it.
pub fn scratch(class: Class) -> u8 {
    if class == Class::Scalar { RAX } else { 0 }
}

/// A bit for each register.
pub fn allocatable(class: Class, isa: Isa) -> u32 {
    let all = match class {
        Class::Scalar => 0xffff & !(1 << RSP | 1 << RBP),
        Class::Mask => 0xff,
        Class::Vector if isa == Isa::Avx512 => u32::MAX,
        Class::Vector => 0xffff,
    };
    all & !(1 << scratch(class))
}

/// RBX and R12 to R15.
pub fn kept_by_calls(class: Class) -> u32 {
    if class == Class::Scalar { 0xf008 } else { 0 }
}
