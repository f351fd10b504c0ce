//! What registers hold where blocks meet and loops start, and the moves that make each jump agree.

use std::cmp::Reverse;

use super::liveness::Interval;
use super::{Allocator, Contents, Move, OpenLoop, Place, bits, moves};
use crate::codegen::x86::layout;
use crate::codegen::x86::machine::{Kind, Machine, Operand};
use crate::codegen::x86::step::{Class, Virt};

/// What an instruction may need for reloads and temporaries, beyond the values that are live across it.
const WORKING_REGISTERS: usize = 2;

/// For each virtual register, a parameter that it is passed to. Sharing that one's register saves a move.
pub fn destinations(machine: &Machine) -> Vec<Option<Virt>> {
    let mut destinations = vec![None; machine.classes.len()];
    for inst in machine.insts.iter().rev() {
        if let Kind::Jump(target) = inst.kind {
            for (arg, &param) in machine.operands(inst).iter().zip(&machine.blocks[machine.block_of(target)].params) {
                destinations[arg.virt.index()].get_or_insert(param);
            }
        }
    }
    destinations
}

fn place_in(contents: &Contents, class: Class, virt: Virt) -> Place {
    let register = contents[class as usize].iter().position(|&held| held == Some(virt));
    register.map_or(Place::Slot(virt), |register| Place::Register(register as u8))
}

impl Allocator<'_> {
    pub(super) fn jump(&mut self, target: usize, args: &[Operand]) {
        self.out.places.extend(args.iter().map(|arg| Place::Slot(arg.virt)));
        let arrival = (self.position as usize, self.contents);
        match self.open_loops.pop_if(|open| open.body.end == self.position) {
            Some(open) => self.connect(&arrival, target, &open.contents),
            None => self.arrivals[target].push(arrival),
        }
    }

    pub(super) fn enter_block(&mut self, block: usize) {
        let arrivals = std::mem::take(&mut self.arrivals[block]);
        let Some(&(jump, contents)) = arrivals.last() else { return };
        self.restore(&contents);
        if !matches!(self.machine.insts[jump].kind, Kind::Jump(_)) {
            return;
        }
        let (params, args) = (&self.machine.blocks[block].params, self.machine.operands(&self.machine.insts[jump]));
        let body = self.liveness.loop_ends[block].map(|end| Interval { start: self.position, end });
        if let Some(body) = body {
            Class::ALL.into_iter().for_each(|class| self.make_room_for_loop(class, body));
        }
        for (&param, arg) in params.iter().zip(args) {
            if let Place::Register(register) = place_in(&contents, self.class(param), arg.virt)
                && self.free[self.class(param) as usize] >> register & 1 != 0
            {
                self.hold(param, register);
            }
        }
        for &param in params {
            if self.register_of(param).is_none() && self.free[self.class(param) as usize] != 0 {
                self.take_register(param, [0; Class::COUNT]);
            }
        }
        if let Some(body) = body {
            self.release_params_lost_to_calls(body, params);
        }

        self.out.param_places[block] = params.iter().map(|&param| self.place_of(param)).collect();
        for &param in params {
            if self.register_of(param).is_none() {
                // Each jump writes this slot, so it is taken from the first to the last.
                self.out.is_spilled[param.index()] = true;
                self.early_slots
                    .push((param, Interval { start: arrivals[0].0 as u32, end: body.map_or(0, |body| body.end) }));
            }
        }
        let wanted = self.contents;
        arrivals.iter().for_each(|arrival| self.connect(arrival, block, &wanted));
        self.open_loops.extend(body.map(|body| OpenLoop { body, contents: wanted }));
    }

    /// Takes over the contents of another point, but for what has died since.
    fn restore(&mut self, contents: &Contents) {
        self.contents = Contents::default();
        self.free = Class::ALL.map(|class| layout::allocatable(class, self.machine.isa));
        for (register, virt) in contents.iter().flat_map(|class| (0..).zip(class)) {
            if let Some(virt) = virt.filter(|virt| self.liveness.intervals[virt.index()].end >= self.position) {
                self.hold(virt, register);
            }
        }
    }

    /// The registers that values from outside can keep all through a loop.
    fn lasting_registers(&self, class: Class, body: Interval) -> u32 {
        let kept = if self.liveness.has_call(body) { layout::kept_by_calls(class) } else { u32::MAX };
        kept & layout::allocatable(class, self.machine.isa)
    }

    /// How many of them the loop's own values leave over.
    fn room_in_loop(&self, class: Class, body: Interval) -> usize {
        let all = layout::allocatable(class, self.machine.isa).count_ones() as usize;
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
        for register in bits(!self.free[class as usize]) {
            if held[usize::from(register)].is_some_and(|virt| !chosen.contains(&virt)) {
                self.evict(class, register);
            }
        }
        for virt in chosen {
            let choices = self.free[class as usize] & self.lasting_registers(class, body);
            if self.register_of(virt).is_none() && choices != 0 {
                self.hold(virt, choices.ilog2() as u8);
            }
        }
    }

    /// A parameter whose register a call takes before its first use may as well arrive in its slot.
    fn release_params_lost_to_calls(&mut self, body: Interval, params: &[Virt]) {
        for &param in params {
            let first_use = self.liveness.uses(param).first().map_or(body.end, |&at| at);
            if let Some(register) = self.register_of(param)
                && layout::kept_by_calls(self.class(param)) >> register & 1 == 0
                && self.liveness.has_call(Interval { start: body.start, end: first_use })
            {
                self.release(self.class(param), register);
            }
        }
    }

    /// Writes the moves in front of a jump.
    fn connect(&mut self, (jump, contents): &(usize, Contents), block: usize, wanted: &Contents) {
        let args = self.machine.operands(&self.machine.insts[*jump]);
        let start = self.machine.blocks[block].insts.start as u32;
        let bring =
            |virt: Virt, to| Move { class: self.class(virt), from: place_in(contents, self.class(virt), virt), to };
        let mut needed: Vec<_> =
            args.iter().zip(&self.out.param_places[block]).map(|(arg, &to)| bring(arg.virt, to)).collect();
        for (have, want) in contents.iter().zip(wanted) {
            let differing = (0..).zip(have.iter().zip(want)).filter(|(_, (have, want))| have != want);
            for (register, virt) in differing.filter_map(|(register, (_, want))| Some((register, (*want)?))) {
                if self.liveness.intervals[virt.index()].start < start {
                    needed.push(bring(virt, Place::Register(register)));
                }
            }
        }
        let first = self.out.moves.len();
        moves::sequence(needed, &mut self.out.moves);
        self.out.move_ranges[*jump] = first..self.out.moves.len();
    }
}
