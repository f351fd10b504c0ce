//! Where a kernel keeps things: its registers, frame and stack.

use regalloc2::{MachineEnv, PReg, PRegSet, RegClass};

use super::step::{Base, Mem};
use crate::abi::{Isa, Rows};

pub const SCALAR: RegClass = RegClass::Int;
/// The allocator has three classes, and floats live in vectors.
pub const MASK: RegClass = RegClass::Float;
pub const VECTOR: RegClass = RegClass::Vector;

/// Where to go on after a barrier, or zero.
pub const RESUME: Mem = Mem::new(Base::Frame, 0);
pub const PARAMS: Mem = Mem::new(Base::Frame, 8);
pub const SPILLS: Mem = Mem::new(Base::Frame, 64);
pub const SPILL_UNIT: usize = 8;

pub const ROWS: Mem = Mem::new(Base::Stack, 0);
/// One vector of offsets and four of data, for accesses that go lane by lane.
pub const LANE_OFFSETS: Mem = Mem::new(Base::Stack, size_of::<Rows>() as i32);
pub const LANE_DATA: Mem = Mem::new(Base::Stack, LANE_OFFSETS.displacement + 64);
pub const CALLER_STACK: Mem = Mem::new(Base::Stack, LANE_DATA.displacement + 256);
pub const STACK_BYTES: u32 = CALLER_STACK.displacement as u32 + 8;

/// What a load with a false guard reads.
pub const ZEROS: Mem = Mem::new(Base::Pool, 0);
pub const DATA: Mem = Mem::new(Base::Pool, 64);

/// The System V registers for a routine's second to fifth arguments.
pub const ARGUMENTS: [PReg; 4] =
    [PReg::new(6, SCALAR), PReg::new(2, SCALAR), PReg::new(1, SCALAR), PReg::new(8, SCALAR)];
pub const CALL_TARGET: PReg = PReg::new(0, SCALAR);

const CALLER_SAVED: [usize; 9] = [0, 1, 2, 6, 7, 8, 9, 10, 11];
const CALLEE_SAVED: [usize; 5] = [3, 12, 13, 14, 15];

fn set(class: RegClass, numbers: impl IntoIterator<Item = usize>) -> PRegSet {
    numbers.into_iter().map(|number| PReg::new(number, class)).collect()
}

pub fn registers(isa: Isa) -> MachineEnv {
    let vectors = if isa == Isa::Avx512 { 32 } else { 16 };
    MachineEnv {
        preferred_regs_by_class: [set(SCALAR, CALLER_SAVED), set(MASK, 1..8), set(VECTOR, 0..vectors)],
        non_preferred_regs_by_class: [set(SCALAR, CALLEE_SAVED), PRegSet::empty(), PRegSet::empty()],
        scratch_by_class: [None; 3],
        fixed_stack_slots: vec![],
    }
}

pub fn lost_in_calls(isa: Isa) -> PRegSet {
    registers(isa).preferred_regs_by_class.into_iter().fold(PRegSet::empty(), |all, class| all | class)
}

pub fn lost_at_barriers(isa: Isa) -> PRegSet {
    lost_in_calls(isa) | set(SCALAR, CALLEE_SAVED)
}
