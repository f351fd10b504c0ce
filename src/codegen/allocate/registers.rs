//! The allocator's state: what each register holds, and which to take next.
//!
//! A live value that is in no register is in its slot, and is marked as spilled.

use super::allocation::{Allocation, Place};
use super::liveness::{Interval, Liveness};
use super::slots::{self, Tenancy};
use crate::codegen::machine::{Kind, Machine};
use crate::codegen::operand::{Class, Virt};
use crate::codegen::target::{RegisterSet, Target};

/// What each register holds, by class.
pub type Contents = [[Option<Virt>; RegisterSet::BITS as usize]; Class::COUNT];

/// By class: the registers that the current instruction needs, and that cannot be evicted.
pub type Busy = [RegisterSet; Class::COUNT];
pub const NONE_BUSY: Busy = [0; Class::COUNT];

const NO_REGISTER: u8 = u8::MAX;

/// A jump or branch to a block, and what the registers hold there.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub position: usize,
    pub contents: Contents,
}

pub struct OpenLoop {
    pub body: Interval,
    /// What the registers hold at its start.
    pub contents: Contents,
}

pub struct Allocator<'a, T: Target> {
    pub machine: &'a Machine<T>,
    pub liveness: Liveness,
    pub out: Allocation,
    /// Of the current instruction.
    pub position: u32,
    pub contents: Contents,
    /// By class: the allocatable registers that hold nothing.
    pub free: [RegisterSet; Class::COUNT],
    /// By virtual register: the last that held it. It still does only if its contents agree.
    last_registers: Vec<u8>,
    /// By virtual register: a parameter that it is passed to. Sharing that one's register saves a move.
    destinations: Vec<Option<Virt>>,
    /// By block, so far.
    pub arrivals: Vec<Vec<Arrival>>,
    /// The innermost is last.
    pub open_loops: Vec<OpenLoop>,
    /// Parameters that arrive in their slots, each with the span of the jumps that write it.
    pub written_by_jumps: Vec<Tenancy>,
}

impl<'a, T: Target> Allocator<'a, T> {
    pub fn new(machine: &'a Machine<T>) -> Self {
        let count = machine.classes.len();
        debug_assert!(Class::ALL.iter().all(|&class| machine.target.allocatable(class) & 1 << T::scratch(class) == 0));
        Self {
            machine,
            liveness: Liveness::new(machine),
            out: Allocation {
                places: Vec::with_capacity(machine.operand_count()),
                param_places: vec![vec![]; machine.blocks.len()],
                moves: vec![],
                move_ranges: vec![0..0; machine.insts.len()],
                is_spilled: vec![false; count],
                slot_offsets: vec![],
                spill_bytes: 0,
            },
            position: 0,
            contents: Contents::default(),
            free: Class::ALL.map(|class| machine.target.allocatable(class)),
            last_registers: vec![NO_REGISTER; count],
            destinations: destinations(machine),
            arrivals: vec![vec![]; machine.blocks.len()],
            open_loops: vec![],
            written_by_jumps: vec![],
        }
    }

    /// Gives the spilled values their slots.
    pub fn finish(self) -> Allocation {
        debug_assert!(self.open_loops.is_empty() && self.arrivals.iter().all(Vec::is_empty));
        let (mut out, mut spans) = (self.out, self.liveness.intervals);
        for Tenancy { virt, span: jumps } in self.written_by_jumps {
            let span = &mut spans[virt.index()];
            *span = Interval { start: jumps.start, end: span.end.max(jumps.end) };
        }
        let spilled = (0..spans.len()).filter(|&index| out.is_spilled[index]);
        let tenancies = spilled.map(|index| Tenancy { virt: Virt::new(index), span: spans[index] }).collect();
        let slots = slots::assign(tenancies, &self.machine.classes, self.machine.target.vector_bytes());
        out.slot_offsets = slots.offsets;
        out.spill_bytes = slots.bytes;
        out
    }

    pub fn class(&self, virt: Virt) -> Class {
        self.machine.class(virt)
    }

    pub fn allocatable(&self, class: Class) -> RegisterSet {
        self.machine.target.allocatable(class)
    }

    pub fn register_of(&self, virt: Virt) -> Option<u8> {
        let register = self.last_registers[virt.index()];
        (self.contents[self.class(virt) as usize].get(usize::from(register)) == Some(&Some(virt))).then_some(register)
    }

    pub fn place_of(&self, virt: Virt) -> Place {
        self.register_of(virt).map_or(Place::Slot(virt), Place::Register)
    }

    pub fn is_free(&self, class: Class, register: u8) -> bool {
        self.free[class as usize] >> register & 1 != 0
    }

    /// Notes that a free register holds `virt` from now on.
    pub fn hold(&mut self, virt: Virt, register: u8) {
        debug_assert!(self.is_free(self.class(virt), register));
        let class = self.class(virt) as usize;
        self.contents[class][usize::from(register)] = Some(virt);
        self.free[class] &= !(1 << register);
        self.last_registers[virt.index()] = register;
    }

    /// Frees a register whose value is not needed again, and returns that value.
    pub fn release(&mut self, class: Class, register: u8) -> Option<Virt> {
        let virt = self.contents[class as usize][usize::from(register)].take()?;
        self.free[class as usize] |= 1 << register;
        Some(virt)
    }

    /// Frees a register, whose value lives on in its slot.
    pub fn evict(&mut self, class: Class, register: u8) {
        if let Some(virt) = self.release(class, register) {
            self.out.is_spilled[virt.index()] = true;
        }
    }

    pub fn evict_all(&mut self, class: Class, registers: RegisterSet) {
        members(registers & !self.free[class as usize]).for_each(|register| self.evict(class, register));
    }

    /// Finds a register for `virt`, and evicts another value if it must. It writes no move.
    pub fn take_register(&mut self, virt: Virt, busy: Busy) -> u8 {
        let class = self.class(virt);
        if self.free[class as usize] == 0 {
            let candidates = members(self.allocatable(class) & !busy[class as usize]);
            let victim = candidates.max_by_key(|&register| self.next_use(class, register));
            self.evict(class, victim.expect("no instruction needs every register"));
        }
        let free = self.free[class as usize];
        let last_register = |virt: Virt| 1u32.unbounded_shl(self.last_registers[virt.index()].into());
        let rest_of_life = Interval { start: self.position, end: self.liveness.intervals[virt.index()].end };
        let kept = T::kept_by_calls(class);
        // The first two save moves at the next jump, and the third saves a spill at the next call.
        let wishes = [
            last_register(virt),
            self.destinations[virt.index()].map_or(0, last_register),
            if self.liveness.has_call(rest_of_life) { kept } else { !kept },
        ];
        let choices = wishes.into_iter().map(|wish| wish & free).find(|&choices| choices != 0).unwrap_or(free);
        let register = choices.trailing_zeros() as u8;
        self.hold(virt, register);
        register
    }

    /// When the register's value is next needed. A use in the next iteration comes before any after the loop.
    fn next_use(&self, class: Class, register: u8) -> u64 {
        const AFTER_THE_LOOP: u64 = 1 << 32;
        let Some(virt) = self.contents[class as usize][usize::from(register)] else { return u64::MAX };
        let uses = self.liveness.uses(virt);
        let upcoming = uses.get(uses.partition_point(|&at| at < self.position)).copied();
        match (self.open_loops.last(), upcoming) {
            (Some(open), Some(at)) if at <= open.body.end => at.into(),
            (Some(open), _) if open.contents[class as usize].contains(&Some(virt)) => u64::from(open.body.end) + 1,
            (_, at) => AFTER_THE_LOOP + u64::from(at.unwrap_or(u32::MAX)),
        }
    }
}

/// Of several jumps that pass a value, the last counts: it is the one that closes a loop, or sets a block's registers.
fn destinations<T: Target>(machine: &Machine<T>) -> Vec<Option<Virt>> {
    let mut destinations = vec![None; machine.classes.len()];
    for inst in machine.insts.iter().rev() {
        if let Kind::Jump(label) = inst.kind {
            for (arg, &param) in machine.operands(inst).iter().zip(&machine.blocks[machine.block_of(label)].params) {
                destinations[arg.virt.index()].get_or_insert(param);
            }
        }
    }
    destinations
}

/// From the lowest on.
pub fn members(mut set: RegisterSet) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(lowest)
    })
}
