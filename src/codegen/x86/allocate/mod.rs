//! Register allocation in one pass over structured code.
//!
//! When registers run out, the value that is needed last gives up its own. That takes no code, since a value that is
//! ever evicted is stored once, where it is defined. A loop decides at its start which values keep registers through
//! it, and a block in which paths meet takes the registers as the last of those paths leaves them.

mod edges;
mod liveness;
mod moves;
mod slots;

use std::ops::Range;

use self::liveness::{Interval, Liveness};
use super::layout::{self, ARGUMENTS};
use super::machine::{Kind, Machine, Operand, Role};
use super::step::{Class, Virt};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Register(u8),
    /// The slot of this virtual register.
    Slot(Virt),
    /// Holds a value while a cycle of moves goes round.
    Stack,
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub class: Class,
    pub from: Place,
    pub to: Place,
}

impl Move {
    /// Such a move goes through its class's scratch register.
    pub fn is_between_slots(self) -> bool {
        !matches!(self.from, Place::Register(_)) && !matches!(self.to, Place::Register(_))
    }
}

pub struct Allocation {
    /// By operand of the whole kernel.
    pub places: Vec<Place>,
    /// By block: where each parameter arrives.
    pub param_places: Vec<Vec<Place>>,
    moves: Vec<Move>,
    /// By instruction.
    move_ranges: Vec<Range<usize>>,
    /// By virtual register.
    pub is_spilled: Vec<bool>,
    pub slot_offsets: Vec<u32>,
    pub spill_bytes: u32,
}

impl Allocation {
    pub fn moves_before(&self, position: usize) -> &[Move] {
        &self.moves[self.move_ranges[position].clone()]
    }
}

/// What each register holds, by class.
type Contents = [[Option<Virt>; 32]; Class::COUNT];

struct OpenLoop {
    body: Interval,
    /// What the registers hold at its start.
    contents: Contents,
}

struct Allocator<'a> {
    machine: &'a Machine,
    liveness: Liveness,
    out: Allocation,
    position: u32,
    contents: Contents,
    /// By class, a bit for each register.
    free: [u32; Class::COUNT],
    /// By virtual register. It counts only if that register's contents agree.
    registers: Vec<u8>,
    /// The parameter that a virtual register is passed to.
    destinations: Vec<Option<Virt>>,
    /// By block: the jumps to it so far, with the contents at each.
    arrivals: Vec<Vec<(usize, Contents)>>,
    open_loops: Vec<OpenLoop>,
    /// Parameters that arrive in their slots, with the jumps that write those.
    early_slots: Vec<(Virt, Interval)>,
}

pub fn allocate(machine: &Machine) -> Allocation {
    let count = machine.classes.len();
    let mut allocator = Allocator {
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
        free: Class::ALL.map(|class| layout::allocatable(class, machine.isa)),
        registers: vec![u8::MAX; count],
        destinations: edges::destinations(machine),
        arrivals: vec![vec![]; machine.blocks.len()],
        open_loops: vec![],
        early_slots: vec![],
    };
    for (index, block) in machine.blocks.iter().enumerate() {
        allocator.position = block.insts.start as u32;
        allocator.enter_block(index);
        block.insts.clone().for_each(|position| allocator.inst(position));
    }
    let Allocator { mut out, mut liveness, early_slots, .. } = allocator;
    for (param, jumps) in early_slots {
        let span = &mut liveness.intervals[param.index()];
        *span = Interval { start: jumps.start, end: span.end.max(jumps.end) };
    }
    let spans = liveness.intervals.into_iter().enumerate().filter(|&(virt, _)| out.is_spilled[virt]);
    (out.slot_offsets, out.spill_bytes) = slots::assign(spans, &machine.classes, 4 * machine.isa.lanes());
    out
}

impl Allocator<'_> {
    fn inst(&mut self, position: usize) {
        let (inst, first_move) = (&self.machine.insts[position], self.out.moves.len());
        let operands = self.machine.operands(inst);
        self.position = position as u32;
        match inst.kind {
            Kind::Jump(target) => return self.jump(self.machine.block_of(target), operands),
            Kind::Call => self.call(operands),
            Kind::Barrier => Class::ALL.into_iter().for_each(|class| self.evict_all(class, u32::MAX)),
            _ => self.operands(operands),
        }
        self.out.move_ranges[position] = first_move..self.out.moves.len();
        if let Kind::Branch(_, successors) = inst.kind {
            for target in successors {
                self.arrivals[self.machine.block_of(target)].push((position, self.contents));
            }
        }
    }

    fn operands(&mut self, operands: &[Operand]) {
        let first = self.out.places.len();
        let mut busy = [0; Class::COUNT];
        for &Operand { virt, role } in operands {
            let place = self.place_of(virt);
            if let (Role::Use | Role::Any, Place::Register(register)) = (role, place) {
                busy[self.class(virt) as usize] |= 1 << register;
            }
            self.out.places.push(place);
        }
        for (index, &Operand { virt, role }) in (first..).zip(operands) {
            let (class, place) = (self.class(virt), self.out.places[index]);
            let register = match role {
                Role::Use if place == Place::Slot(virt) => self.copy(place, virt, busy),
                Role::EarlyDef => self.take_register(virt, busy),
                Role::Tied(source) => match self.out.places[first + usize::from(source)] {
                    Place::Register(register) if self.dies_here(operands[usize::from(source)].virt) => {
                        self.hold(virt, register)
                    }
                    from => self.copy(from, virt, busy),
                },
                _ => continue,
            };
            busy[class as usize] |= 1 << register;
            self.out.places[index] = Place::Register(register);
        }
        self.release_dead(operands);
        for (index, operand) in (first..).zip(operands).filter(|(_, operand)| operand.role == Role::LateDef) {
            self.out.places[index] = Place::Register(self.take_register(operand.virt, [0; Class::COUNT]));
            self.release_dead(&[*operand]);
        }
    }

    fn call(&mut self, operands: &[Operand]) {
        let argument = |(operand, register): (&Operand, u8)| Move {
            class: Class::Scalar,
            from: self.place_of(operand.virt),
            to: Place::Register(register),
        };
        moves::sequence(operands.iter().zip(ARGUMENTS).map(argument).collect(), &mut self.out.moves);
        self.out.places.extend(ARGUMENTS.map(Place::Register));
        self.release_dead(operands);
        Class::ALL.into_iter().for_each(|class| self.evict_all(class, !layout::kept_by_calls(class)));
    }

    fn class(&self, virt: Virt) -> Class {
        self.machine.classes[virt.index()]
    }

    fn register_of(&self, virt: Virt) -> Option<u8> {
        let register = self.registers[virt.index()];
        (self.contents[self.class(virt) as usize].get(usize::from(register)) == Some(&Some(virt))).then_some(register)
    }

    fn place_of(&self, virt: Virt) -> Place {
        self.register_of(virt).map_or(Place::Slot(virt), Place::Register)
    }

    fn dies_here(&self, virt: Virt) -> bool {
        self.liveness.intervals[virt.index()].end <= self.position
    }

    fn hold(&mut self, virt: Virt, register: u8) -> u8 {
        let class = self.class(virt) as usize;
        self.contents[class][usize::from(register)] = Some(virt);
        self.free[class] &= !(1 << register);
        self.registers[virt.index()] = register;
        register
    }

    fn release(&mut self, class: Class, register: u8) -> Option<Virt> {
        let virt = self.contents[class as usize][usize::from(register)].take()?;
        self.free[class as usize] |= 1 << register;
        Some(virt)
    }

    fn release_dead(&mut self, operands: &[Operand]) {
        for &Operand { virt, .. } in operands {
            if let Some(register) = self.register_of(virt).filter(|_| self.dies_here(virt)) {
                self.release(self.class(virt), register);
            }
        }
    }

    fn evict(&mut self, class: Class, register: u8) {
        if let Some(virt) = self.release(class, register) {
            self.out.is_spilled[virt.index()] = true;
        }
    }

    fn evict_all(&mut self, class: Class, registers: u32) {
        bits(registers & !self.free[class as usize]).for_each(|register| self.evict(class, register));
    }

    /// Puts what is at `from` in a register for `virt`.
    fn copy(&mut self, from: Place, virt: Virt, busy: [u32; Class::COUNT]) -> u8 {
        let register = self.take_register(virt, busy);
        self.out.moves.push(Move { class: self.class(virt), from, to: Place::Register(register) });
        register
    }

    fn take_register(&mut self, virt: Virt, busy: [u32; Class::COUNT]) -> u8 {
        let class = self.class(virt);
        if self.free[class as usize] == 0 {
            let candidates = bits(layout::allocatable(class, self.machine.isa) & !busy[class as usize]);
            let victim = candidates.max_by_key(|&register| self.next_use(class, register));
            self.evict(class, victim.expect("no instruction needs every register"));
        }
        let free = self.free[class as usize];
        let usual = |virt: Virt| 1u32.unbounded_shl(self.registers[virt.index()].into());
        let rest_of_life = Interval { start: self.position, end: self.liveness.intervals[virt.index()].end };
        let kept = layout::kept_by_calls(class);
        let wishes = [
            usual(virt),
            self.destinations[virt.index()].map_or(0, usual),
            if self.liveness.has_call(rest_of_life) { kept } else { !kept },
        ];
        let choices = wishes.into_iter().map(|wish| wish & free).find(|&choices| choices != 0).unwrap_or(free);
        self.hold(virt, choices.trailing_zeros() as u8)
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

fn bits(mut set: u32) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(lowest)
    })
}
