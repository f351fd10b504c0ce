//! Proves that an allocation is right, whatever values the kernel computes.
//!
//! The checker runs the allocated code on names in place of numbers. For each register and slot it keeps the virtual
//! registers whose value is sure to be there. A result puts its name in its register, a move copies names, a jump gives
//! each passed value its parameter's name too, and where paths meet only what holds on all of them remains. Every input
//! has to find its name in its place. Names only ever drop out at the start of a block, so repeating this settles.
//!
//! It shares nothing with the allocator but the result: it knows no liveness, and sees slots by their offsets.

use std::collections::BTreeSet;

use smallvec::{SmallVec, smallvec};

use super::allocation::{Allocation, Location, Move, Place};
use crate::codegen::machine::{Kind, Machine};
use crate::codegen::operand::{Class, Operand, Role, Virt};
use crate::codegen::target::{RegisterSet, Target};

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// The instruction at this position would read something else.
    WrongValue { position: usize, virt: Virt },
    /// The operand's place is not one that its role allows.
    WrongPlace { position: usize, virt: Virt },
}

type Names = SmallVec<[Virt; 4]>;

/// By [`Checker::cell`].
type State = Vec<Names>;

const REGISTERS: usize = RegisterSet::BITS as usize;
const SPARE_CELL: usize = Class::COUNT * REGISTERS;

pub fn check<T: Target>(machine: &Machine<T>, allocation: &Allocation) -> Result<(), Fault> {
    let spilled = allocation.slot_offsets.iter().zip(&allocation.is_spilled).filter(|(_, is_spilled)| **is_spilled);
    let offsets: BTreeSet<u32> = spilled.map(|(&offset, _)| offset).chain([0]).collect();
    let mut rest = &allocation.places[..];
    let places = machine.insts.iter().map(|inst| rest.split_off(..machine.operands(inst).len()).unwrap_or_default());
    let mut checker = Checker {
        machine,
        allocation,
        places: places.collect(),
        entries: vec![None; machine.blocks.len()],
        pending: BTreeSet::new(),
        state: vec![Names::new(); SPARE_CELL + 1 + offsets.len()],
        offsets: offsets.into_iter().collect(),
    };
    checker.arrive(0);
    while let Some(block) = checker.pending.pop_first() {
        checker.block(block)?;
    }
    Ok(())
}

struct Checker<'a, T: Target> {
    machine: &'a Machine<T>,
    allocation: &'a Allocation,
    /// By position.
    places: Vec<&'a [Place]>,
    /// Of all slots, in ascending order.
    offsets: Vec<u32>,
    /// By block: what holds on all paths to it so far.
    entries: Vec<Option<State>>,
    /// The blocks whose entry has changed.
    pending: BTreeSet<usize>,
    state: State,
}

impl<T: Target> Checker<'_, T> {
    /// Numbers the registers of all classes, then the spare, then the slots.
    fn cell(&self, class: Class, place: Place) -> usize {
        match self.allocation.location(place) {
            Location::Register(number) => class as usize * REGISTERS + usize::from(number),
            Location::Spare => SPARE_CELL,
            Location::Slot(offset) => SPARE_CELL + self.offsets.partition_point(|&start| start <= offset),
        }
    }

    fn block(&mut self, index: usize) -> Result<(), Fault> {
        let (machine, allocation) = (self.machine, self.allocation);
        let block = &machine.blocks[index];
        self.state.clone_from(self.entries[index].as_ref().expect("a pending block has been reached"));
        block.params.iter().zip(&allocation.param_places[index]).for_each(|(&param, &place)| self.spill(param, place));
        for position in block.insts.clone() {
            let inst = &machine.insts[position];
            allocation.moves_before(position).iter().for_each(|&step| self.copy(step));
            if let Kind::Jump(label) = inst.kind {
                self.pass(machine.operands(inst), machine.block_of(label));
                continue;
            }
            self.instruction(position)?;
            match inst.kind {
                Kind::Call => self.clobber(|class| !T::kept_by_calls(class)),
                Kind::Barrier => self.clobber(|_| RegisterSet::MAX),
                Kind::Branch(_, labels) => labels.into_iter().for_each(|label| self.arrive(machine.block_of(label))),
                _ => {}
            }
        }
        Ok(())
    }

    fn instruction(&mut self, position: usize) -> Result<(), Fault> {
        let inst = &self.machine.insts[position];
        let operands = self.machine.operands(inst);
        let placed = operands.iter().copied().zip(self.places[position].iter().copied());
        for (index, (Operand { virt, role }, place)) in placed.clone().enumerate() {
            let is_allowed = match (inst.kind, place) {
                (Kind::Call, _) => place == Place::Register(T::ARGUMENTS[index]),
                (_, Place::Register(number)) => {
                    self.machine.target.allocatable(self.machine.class(virt)) >> number & 1 != 0
                }
                _ => role == Role::Any,
            };
            if !is_allowed {
                return Err(Fault::WrongPlace { position, virt });
            }
        }
        for (operand, place) in placed.clone().filter(|(operand, _)| operand.role == Role::EarlyDef) {
            self.define(operand.virt, place);
        }
        for (Operand { virt, role }, place) in placed.clone() {
            let expected = match role {
                Role::LateDef => continue,
                Role::Tied(source) => operands[usize::from(source)].virt,
                // Two early results in one register fail here too.
                Role::Use | Role::Any | Role::EarlyDef => virt,
            };
            if !self.state[self.cell(self.machine.class(virt), place)].contains(&expected) {
                return Err(Fault::WrongValue { position, virt: expected });
            }
        }
        let results = placed.filter(|(operand, _)| operand.is_def());
        results.clone().for_each(|(operand, place)| self.define(operand.virt, place));
        results.for_each(|(operand, place)| self.spill(operand.virt, place));
        Ok(())
    }

    /// Copies from an earlier round of a loop need no removing: the path into the loop has none, so they end at its start.
    fn define(&mut self, virt: Virt, place: Place) {
        let cell = self.cell(self.machine.class(virt), place);
        self.state[cell] = smallvec![virt];
    }

    fn spill(&mut self, virt: Virt, place: Place) {
        if self.allocation.is_stored_at_definition(virt, place) {
            self.copy(Move { class: self.machine.class(virt), from: place, to: Place::Slot(virt) });
        }
    }

    fn copy(&mut self, step: Move) {
        for Move { class, from, to } in step.through_register(T::scratch(step.class)) {
            let (from, to) = (self.cell(class, from), self.cell(class, to));
            self.state[to] = self.state[from].clone();
        }
    }

    fn clobber(&mut self, lost: impl Fn(Class) -> RegisterSet) {
        for (class, cells) in Class::ALL.into_iter().zip(self.state.chunks_mut(REGISTERS)) {
            (0..REGISTERS).filter(|number| lost(class) >> number & 1 != 0).for_each(|number| cells[number].clear());
        }
        self.state[SPARE_CELL].clear();
    }

    /// All parameters get their new values at once, and their old ones are gone.
    fn pass(&mut self, args: &[Operand], block: usize) {
        let params = &self.machine.blocks[block].params;
        for names in self.state.iter_mut().filter(|names| !names.is_empty()) {
            let passed = args.iter().zip(params).filter(|(arg, _)| names.contains(&arg.virt));
            let received: Names = passed.map(|(_, &param)| param).collect();
            names.retain(|name| !params.contains(name));
            names.extend(received);
        }
        self.arrive(block);
    }

    fn arrive(&mut self, block: usize) {
        let Some(entry) = &mut self.entries[block] else {
            self.entries[block] = Some(self.state.clone());
            self.pending.insert(block);
            return;
        };
        for (known, arriving) in entry.iter_mut().zip(&self.state) {
            if known.iter().any(|name| !arriving.contains(name)) {
                known.retain(|name| arriving.contains(name));
                self.pending.insert(block);
            }
        }
    }
}
