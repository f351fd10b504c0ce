//! The places of one instruction's operands, and the moves that bring them there.

use super::allocation::{Move, Place};
use super::moves;
use super::registers::{Allocator, Busy, NONE_BUSY};
use crate::codegen::machine::Kind;
use crate::codegen::operand::{Class, Operand, Role, Virt};
use crate::codegen::target::{RegisterSet, Target};

impl<T: Target> Allocator<'_, T> {
    /// Allocates the current instruction, which is not a jump.
    pub fn instruction(&mut self) {
        let (position, first_move) = (self.position as usize, self.out.moves.len());
        let inst = &self.machine.insts[position];
        let operands = self.machine.operands(inst);
        match inst.kind {
            Kind::Call => self.call(operands),
            Kind::Barrier => Class::ALL.into_iter().for_each(|class| self.evict_all(class, RegisterSet::MAX)),
            _ => self.operands(operands),
        }
        self.out.move_ranges[position] = first_move..self.out.moves.len();
    }

    fn operands(&mut self, operands: &[Operand]) {
        // Inputs that are in registers stay there.
        let first = self.out.places.len();
        let mut busy = NONE_BUSY;
        for &Operand { virt, role } in operands {
            let place = self.place_of(virt);
            if let (Role::Use | Role::Any, Place::Register(register)) = (role, place) {
                busy[self.class(virt) as usize] |= 1 << register;
            }
            self.out.places.push(place);
        }

        // All else that needs a register while the inputs are read.
        for (index, &Operand { virt, role }) in (first..).zip(operands) {
            let (class, place) = (self.class(virt), self.out.places[index]);
            let register = match role {
                Role::Use if place == Place::Slot(virt) => self.copy(place, virt, busy),
                Role::EarlyDef => self.take_register(virt, busy),
                Role::Tied(source) => match self.out.places[first + usize::from(source)] {
                    Place::Register(register) if self.dies_here(operands[usize::from(source)].virt) => {
                        self.release(class, register);
                        self.hold(virt, register);
                        register
                    }
                    from => self.copy(from, virt, busy),
                },
                _ => continue,
            };
            busy[class as usize] |= 1 << register;
            self.out.places[index] = Place::Register(register);
        }

        // A late result may take any input's register.
        self.release_dead(operands);
        debug_assert!(operands.iter().filter(|operand| operand.role == Role::LateDef).count() <= 1);
        if let Some(index) = operands.iter().position(|operand| operand.role == Role::LateDef) {
            self.out.places[first + index] = Place::Register(self.take_register(operands[index].virt, NONE_BUSY));
            self.release_dead(&operands[index..=index]);
        }
    }

    fn call(&mut self, operands: &[Operand]) {
        debug_assert_eq!(operands.len(), T::ARGUMENTS.len());
        debug_assert!(T::ARGUMENTS.iter().all(|register| T::kept_by_calls(Class::Scalar) >> register & 1 == 0));
        let argument = |(operand, register): (&Operand, u8)| Move {
            class: Class::Scalar,
            from: self.place_of(operand.virt),
            to: Place::Register(register),
        };
        moves::sequence(operands.iter().zip(T::ARGUMENTS).map(argument).collect(), T::scratch, &mut self.out.moves);
        self.out.places.extend(T::ARGUMENTS.map(Place::Register));
        self.release_dead(operands);
        Class::ALL.into_iter().for_each(|class| self.evict_all(class, !T::kept_by_calls(class)));
    }

    /// Puts what is at `from` in a register for `virt`.
    fn copy(&mut self, from: Place, virt: Virt, busy: Busy) -> u8 {
        let register = self.take_register(virt, busy);
        self.out.moves.push(Move { class: self.class(virt), from, to: Place::Register(register) });
        register
    }

    fn dies_here(&self, virt: Virt) -> bool {
        self.liveness.intervals[virt.index()].end <= self.position
    }

    fn release_dead(&mut self, operands: &[Operand]) {
        for &Operand { virt, .. } in operands {
            if let Some(register) = self.register_of(virt).filter(|_| self.dies_here(virt)) {
                self.release(self.class(virt), register);
            }
        }
    }
}
