//! Writes AArch64 code: selected steps over their allocated registers, and what surrounds them.

use std::mem::offset_of;

use super::fields::{Extension, INSTRUCTION_BYTES, Opcode};
use super::layout::{Arm, FRAME, LANE_DATA, POOL, ROWS, SAVED, SCRATCH, SECOND_SCRATCH, STACK, STACK_BYTES, ZERO};
use super::opcodes::*;
use super::step::Arg::{self, Absent, Fixed};
use super::step::{Step, move_word, step};
use crate::codegen::allocate::Location;
use crate::codegen::emit::{Encoder, Operands};
use crate::codegen::frame::{Header, SPILLS_OFFSET};
use crate::codegen::operand::Class;
use crate::codegen::target::{Condition, Target};

/// What the caller expects back, each with the next register: X29 first, X19 to X28, and the low halves of V8 to V15.
const SAVED_PAIRS: [(Opcode, u8); 10] = [
    (LDP_X, 29),
    (LDP_X, 19),
    (LDP_X, 21),
    (LDP_X, 23),
    (LDP_X, 25),
    (LDP_X, 27),
    (LDP_D, 8),
    (LDP_D, 10),
    (LDP_D, 12),
    (LDP_D, 14),
];
const SAVED_BYTES: usize = 16 * SAVED_PAIRS.len();

/// How far a conditional branch reaches.
pub const NEAR_BYTES: usize = 1 << 20;

const RESUME: usize = offset_of!(Header, resume);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Right only if the code turns out shorter than [`NEAR_BYTES`].
    Near,
    /// A conditional branch hops over an unconditional one.
    Far,
}

pub struct Jump {
    address: usize,
    condition: Option<Condition>,
}

pub struct Writer {
    bytes: Vec<u8>,
    reach: Reach,
}

impl Writer {
    /// The code will follow the pool.
    pub fn new(pool: Vec<u8>, reach: Reach) -> Self {
        Self { bytes: pool, reach }
    }

    fn write(&mut self, step: Step) {
        self.bytes.extend(step.encode(|_| unreachable!("the step has only fixed registers")).to_le_bytes());
    }

    fn emit<const N: usize>(&mut self, opcode: Opcode, args: [Arg; N]) {
        self.write(step(opcode, args));
    }

    fn add(&mut self, opcode: Opcode, result: Arg, source: Arg, bytes: usize) {
        self.emit(opcode.addend(bytes as u32).expect("the stack is under a page"), [result, source]);
    }

    fn access(&mut self, opcode: Opcode, data: Arg, base: Arg, offset: usize) {
        if let Some(opcode) = opcode.offset(offset) {
            return self.emit(opcode, [data, base]);
        }
        move_word(SECOND_SCRATCH, offset as u32).for_each(|step| self.write(step));
        self.emit(opcode.indexed(Extension::Unsigned), [data, base, SECOND_SCRATCH]);
    }

    fn saved_pairs(&mut self, direction: fn(Opcode) -> Opcode) {
        for (index, (load, first)) in SAVED_PAIRS.into_iter().enumerate() {
            let opcode = direction(load).pair_offset(16 * index, 8).expect("they are few");
            self.emit(opcode, [Fixed(first), STACK, Absent, Fixed(first + 1)]);
        }
    }
}

impl Encoder for Writer {
    type Target = Arm;
    type Jump = Jump;

    fn address(&self) -> usize {
        self.bytes.len()
    }

    fn prologue(&mut self, has_barrier: bool) {
        let entry = self.address();
        self.emit(ADR, [SCRATCH]);
        self.add(SUB_X_IMMEDIATE, STACK, STACK, SAVED_BYTES);
        self.saved_pairs(Opcode::storing);
        self.add(ADD_X_IMMEDIATE, SAVED, STACK, 0);
        move_word(POOL, entry as u32).for_each(|step| self.write(step));
        self.emit(SUB_X_UNSIGNED, [POOL, SCRATCH, POOL]);
        self.add(SUB_X_IMMEDIATE, SCRATCH, STACK, STACK_BYTES);
        self.emit(ALIGN_TO_LINE, [STACK, SCRATCH]);
        self.emit(ORR_X, [FRAME, ZERO, Fixed(0)]);
        self.access(LDR_X.storing(), Fixed(1), FRAME, offset_of!(Header, params));
        if has_barrier {
            self.access(LDR_X, SCRATCH, FRAME, RESUME);
            self.emit(CBZ_X.near(2), [SCRATCH]);
            self.emit(BR, [Absent, SCRATCH]);
        }
    }

    fn epilogue(&mut self, has_barrier: bool) {
        if has_barrier {
            self.access(LDR_X, FRAME, FRAME, offset_of!(Header, next));
            self.emit(CBZ_X.near(3), [FRAME]);
            self.access(LDR_X, SCRATCH, FRAME, RESUME);
            self.emit(BR, [Absent, SCRATCH]);
        }
        self.add(ADD_X_IMMEDIATE, STACK, SAVED, 0);
        self.saved_pairs(|load| load);
        self.add(ADD_X_IMMEDIATE, STACK, STACK, SAVED_BYTES);
        self.emit(RET, []);
    }

    fn steps(&mut self, steps: &[Step], operands: Operands<'_>) {
        let register = |virt| match operands.location(virt) {
            Location::Register(number) => number,
            _ => unreachable!("no instruction reads a slot"),
        };
        self.bytes.extend(steps.iter().flat_map(|step| step.encode(register).to_le_bytes()));
    }

    fn copy(&mut self, class: Class, from: Location, to: Location) {
        let load = if class == Class::Vector { LDR_Q } else { LDR_X };
        let (opcode, register, memory) = match (from, to) {
            (Location::Register(from), Location::Register(to)) if class == Class::Vector => {
                return self.emit(ORR, [Fixed(to), Fixed(from), Fixed(from)]);
            }
            (Location::Register(from), Location::Register(to)) => {
                return self.emit(ORR_X, [Fixed(to), ZERO, Fixed(from)]);
            }
            (Location::Register(from), memory) => (load.storing(), from, memory),
            (memory, Location::Register(to)) => (load, to, memory),
            _ => unreachable!("one end of a move is a register"),
        };
        match memory {
            Location::Slot(offset) => self.access(opcode, Fixed(register), FRAME, SPILLS_OFFSET + offset as usize),
            _ => self.access(opcode, Fixed(register), STACK, LANE_DATA),
        }
    }

    fn call(&mut self) {
        self.add(ADD_X_IMMEDIATE, Fixed(0), STACK, ROWS);
        self.emit(BLR, [Absent, Fixed(Arm::ARGUMENTS[0])]);
    }

    fn suspend(&mut self) -> Jump {
        self.emit(ADR.near(3), [SCRATCH]);
        self.access(LDR_X.storing(), SCRATCH, FRAME, RESUME);
        self.jump(None)
    }

    fn end_subgroup(&mut self) {
        self.access(LDR_X.storing(), ZERO, FRAME, RESUME);
    }

    fn jump(&mut self, mut condition: Option<Condition>) -> Jump {
        if let Some(condition) = condition.take_if(|_| self.reach == Reach::Far) {
            self.emit(B_IF.when(condition.opposite()).near(2), []);
        }
        let jump = Jump { address: self.address(), condition };
        self.emit(B, []);
        jump
    }

    fn aim(&mut self, jump: Jump, address: usize) {
        let distance = (address as i32 - jump.address as i32) / INSTRUCTION_BYTES as i32;
        let opcode = match jump.condition {
            // Such code is written again, with more reach.
            Some(_) if address.abs_diff(jump.address) >= NEAR_BYTES => return,
            Some(condition) => B_IF.when(condition).near(distance),
            None => B.far(distance),
        };
        self.bytes[jump.address..][..INSTRUCTION_BYTES].copy_from_slice(&opcode.0.to_le_bytes());
    }

    fn finish(self) -> Vec<u8> {
        self.bytes
    }
}
