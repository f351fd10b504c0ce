//! What registers hold where blocks meet and loops start, and the moves that make each jump agree.
//!
//! A block is reached only from above, unless it starts a loop. So all jumps to it are known when the allocator gets
//! there, and get their moves then. The jump that closes a loop gets moves that bring back the contents of its start.

use std::cmp::Reverse;

use super::allocation::{Move, Place};
use super::liveness::Interval;
use super::moves;
use super::registers::{Allocator, Arrival, Contents, NONE_BUSY, OpenLoop, members};
use super::slots::Tenancy;
use crate::codegen::machine::Kind;
use crate::codegen::operand::{Class, Virt};
use crate::codegen::target::{RegisterSet, Target};

/// What an instruction may need for reloads and temporaries, beyond the values that are live across it.
const WORKING_REGISTERS: usize = 2;

fn place_in(contents: &Contents, class: Class, virt: Virt) -> Place {
    let register = contents[class as usize].iter().position(|&held| held == Some(virt));
    register.map_or(Place::Slot(virt), |register| Place::Register(register as u8))
}

impl<T: Target> Allocator<'_, T> {
    fn arrival(&self) -> Arrival {
        Arrival { position: self.position as usize, contents: self.contents }
    }

    /// Allocates the current instruction, which jumps to `block`.
    pub fn jump(&mut self, block: usize) {
        let arrival = self.arrival();
        let args = self.machine.operands(&self.machine.insts[arrival.position]);
        debug_assert_eq!(args.len(), self.machine.blocks[block].params.len());
        self.out.places.extend(args.iter().map(|arg| Place::Slot(arg.virt)));
        match self.open_loops.pop_if(|open| open.body.end == self.position) {
            Some(open) => self.connect(&arrival, block, &open.contents),
            None => self.arrivals[block].push(arrival),
        }
    }

    /// Allocates the current instruction, which branches to these blocks.
    pub fn branch(&mut self, successors: [usize; 2]) {
        self.instruction();
        let arrival = self.arrival();
        successors.into_iter().for_each(|block| self.arrivals[block].push(arrival));
    }

    /// Decides what the registers hold at the start of a block, and makes the jumps to it agree.
    pub fn enter_block(&mut self, block: usize) {
        let arrivals = std::mem::take(&mut self.arrivals[block]);
        let Some(last) = arrivals.last() else { return };
        self.restore(&last.contents);
        if !matches!(self.machine.insts[last.position].kind, Kind::Jump(_)) {
            debug_assert_eq!(arrivals.len(), 1, "only a branch leads to its successors");
            return;
        }
        let params = &self.machine.blocks[block].params;
        let body = self.liveness.loop_ends[block].map(|end| Interval { start: self.position, end });
        if let Some(body) = body {
            Class::ALL.into_iter().for_each(|class| self.make_room_for_loop(class, body));
        }
        self.give_registers_to_params(params, last);
        if let Some(body) = body {
            self.release_params_lost_to_calls(body, params);
        }

        self.out.param_places[block] = params.iter().map(|&param| self.place_of(param)).collect();
        let jumps = Interval { start: arrivals[0].position as u32, end: body.map_or(self.position, |body| body.end) };
        for &param in params {
            if self.register_of(param).is_none() {
                self.out.is_spilled[param.index()] = true;
                self.written_by_jumps.push(Tenancy { virt: param, span: jumps });
            }
        }
        let wanted = self.contents;
        arrivals.iter().for_each(|arrival| self.connect(arrival, block, &wanted));
        self.open_loops.extend(body.map(|body| OpenLoop { body, contents: wanted }));
    }

    /// Each stays where `arrival` has its argument if it can, or else takes a free register. Nothing is evicted.
    fn give_registers_to_params(&mut self, params: &[Virt], arrival: &Arrival) {
        let args = self.machine.operands(&self.machine.insts[arrival.position]);
        for (&param, arg) in params.iter().zip(args) {
            debug_assert_eq!(self.class(param), self.class(arg.virt));
            if let Place::Register(register) = place_in(&arrival.contents, self.class(param), arg.virt)
                && self.is_free(self.class(param), register)
            {
                self.hold(param, register);
            }
        }
        for &param in params {
            if self.register_of(param).is_none() && self.free[self.class(param) as usize] != 0 {
                self.take_register(param, NONE_BUSY);
            }
        }
    }

    /// Takes over the contents of another point, but for what has died since.
    fn restore(&mut self, contents: &Contents) {
        self.contents = Contents::default();
        self.free = Class::ALL.map(|class| self.allocatable(class));
        for (register, virt) in contents.iter().flat_map(|class| (0..).zip(class)) {
            if let Some(virt) = virt.filter(|virt| self.liveness.intervals[virt.index()].end >= self.position) {
                self.hold(virt, register);
            }
        }
    }

    /// The registers that values from outside can keep all through a loop.
    fn lasting_registers(&self, class: Class, body: Interval) -> RegisterSet {
        let kept = if self.liveness.has_call(body) { T::kept_by_calls(class) } else { RegisterSet::MAX };
        kept & self.allocatable(class)
    }

    /// How many of them the loop's own values leave over.
    fn room_in_loop(&self, class: Class, body: Interval) -> usize {
        let all = self.allocatable(class).count_ones() as usize;
        let room = all.saturating_sub(self.liveness.own_pressure(body, class) + WORKING_REGISTERS);
        room.min(self.lasting_registers(class, body).count_ones() as usize)
    }

    /// The values from outside that a loop uses, from the most used on.
    fn invariants(&self, class: Class, body: Interval) -> Vec<Virt> {
        let operands = self.machine.insts[body.start as usize..body.end as usize]
            .iter()
            .flat_map(|inst| self.machine.operands(inst));
        let is_invariant =
            |virt: &Virt| self.class(*virt) == class && self.liveness.intervals[virt.index()].start < body.start;
        let mut invariants: Vec<_> = operands.map(|operand| operand.virt).filter(is_invariant).collect();
        invariants.sort_unstable();
        invariants.dedup();
        invariants.sort_by_cached_key(|&virt| Reverse(self.liveness.uses_within(virt, body)));
        invariants
    }

    /// Keeps in registers the invariants that there is room for, and with any room left, values that the loop passes by.
    fn make_room_for_loop(&mut self, class: Class, body: Interval) {
        self.evict_all(class, !self.lasting_registers(class, body));
        let room = self.room_in_loop(class, body);
        let mut chosen = if room == 0 { vec![] } else { self.invariants(class, body) };
        let held = self.contents[class as usize];
        chosen.extend(held.iter().flatten().filter(|&&virt| self.liveness.uses_within(virt, body) == 0));
        chosen.truncate(room);
        for register in members(!self.free[class as usize]) {
            if held[usize::from(register)].is_some_and(|virt| !chosen.contains(&virt)) {
                self.evict(class, register);
            }
        }
        for virt in chosen {
            let choices = self.free[class as usize] & self.lasting_registers(class, body);
            if self.register_of(virt).is_none() && choices != 0 {
                // From the top, since the loop's own values take the lowest.
                self.hold(virt, choices.ilog2() as u8);
            }
        }
    }

    /// A parameter whose register a call takes before its first use may as well arrive in its slot.
    fn release_params_lost_to_calls(&mut self, body: Interval, params: &[Virt]) {
        for &param in params {
            let first_use = self.liveness.uses(param).first().map_or(body.end, |&at| at);
            if let Some(register) = self.register_of(param)
                && T::kept_by_calls(self.class(param)) >> register & 1 == 0
                && self.liveness.has_call(Interval { start: body.start, end: first_use })
            {
                self.release(self.class(param), register);
            }
        }
    }

    /// Writes the moves in front of a jump, after which the parameters have arrived and the registers are as `wanted`.
    fn connect(&mut self, Arrival { position: jump, contents }: &Arrival, block: usize, wanted: &Contents) {
        let args = self.machine.operands(&self.machine.insts[*jump]);
        let start = self.machine.blocks[block].insts.start as u32;
        let bring =
            |virt: Virt, to| Move { class: self.class(virt), from: place_in(contents, self.class(virt), virt), to };
        let mut needed: Vec<_> =
            args.iter().zip(&self.out.param_places[block]).map(|(arg, &to)| bring(arg.virt, to)).collect();
        for (have, want) in contents.iter().zip(wanted) {
            for (register, (&have, &want)) in (0..).zip(have.iter().zip(want)) {
                let is_from_before = |virt: &Virt| self.liveness.intervals[virt.index()].start < start;
                if have != want
                    && let Some(virt) = want.filter(is_from_before)
                {
                    needed.push(bring(virt, Place::Register(register)));
                }
            }
        }
        let first = self.out.moves.len();
        moves::sequence(needed, T::scratch, &mut self.out.moves);
        self.out.move_ranges[*jump] = first..self.out.moves.len();
    }
}
