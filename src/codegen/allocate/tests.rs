//! The allocator and its checker, on a target with so few registers that small programs run out of them.

use proptest::prelude::*;

use super::checker::{Fault, check};
use super::{Allocation, Move, Place, allocate, moves};
use crate::codegen::machine::{Kind, Machine};
use crate::codegen::operand::{Class, Mentions, Virt};
use crate::codegen::target::{Condition, RegisterSet, Target};

/// Registers 1 to 4, of which calls keep the last.
#[derive(Clone, Copy)]
struct Tiny;

enum Step {
    Compute(Virt, Vec<Virt>),
    Change(Virt, Virt),
    Read(Virt),
}

impl Target for Tiny {
    type Step = Step;
    const ARGUMENTS: [u8; 5] = [1, 2, 3, 5, 6];

    fn mention(step: &Step, mentions: &mut Mentions<'_>) {
        match *step {
            Step::Compute(result, ref inputs) => {
                mentions.writes(result);
                inputs.iter().for_each(|&input| mentions.reads(input));
            }
            Step::Change(result, source) => mentions.changes(result, source),
            Step::Read(input) => mentions.reads(input),
        }
    }

    fn allocatable(self, _: Class) -> RegisterSet {
        0b11110
    }

    fn kept_by_calls(_: Class) -> RegisterSet {
        0b10000
    }

    fn scratch(_: Class) -> u8 {
        0
    }

    fn vector_bytes(self) -> u32 {
        16
    }
}

fn compute(machine: &mut Machine<Tiny>, inputs: &[Virt]) -> Virt {
    let result = machine.new_virt(Class::Scalar);
    machine.push(Kind::Pure, [Step::Compute(result, inputs.to_vec())]);
    result
}

fn finish(mut machine: Machine<Tiny>, results: &[Virt]) -> Machine<Tiny> {
    results.iter().for_each(|&result| machine.push(Kind::Effect, [Step::Read(result)]));
    machine.push_fixed(Kind::Return, []);
    machine
}

/// Appends what the next of `choices` pick. The values that later code can use are in `visible`.
fn generate(machine: &mut Machine<Tiny>, visible: &mut Vec<Virt>, choices: &mut impl Iterator<Item = [usize; 6]>) {
    while let Some([kind, picks @ ..]) = choices.next() {
        let pick = |visible: &[Virt]| picks.map(|pick| visible[pick % visible.len()]);
        let inputs = pick(visible);
        match kind % 10 {
            0 => return,
            1 => machine.push_fixed(Kind::Call, inputs),
            2 => machine.push_fixed(Kind::Barrier, []),
            3 => {
                let result = machine.new_virt(Class::Scalar);
                machine.push(Kind::Pure, [Step::Change(result, inputs[0])]);
                visible.push(result);
            }
            4 => {
                let result = machine.new_virt(Class::Scalar);
                machine.push(Kind::Pure, [Step::Compute(result, vec![inputs[0]]), Step::Read(inputs[1])]);
                visible.push(result);
            }
            // A block or a loop, with a break in its middle.
            kind @ (5 | 6) => {
                let [start, taken, rest, end] = [(); 4].map(|()| machine.new_label());
                let mut inner = visible.clone();
                let land = |machine: &mut Machine<Tiny>, label, visible: &mut Vec<Virt>| {
                    let params = inputs.map(|_| machine.new_virt(Class::Scalar));
                    machine.start_block(label, params.to_vec());
                    visible.extend(params);
                };
                if kind == 6 {
                    machine.push_fixed(Kind::Jump(start), inputs);
                    land(machine, start, &mut inner);
                }
                generate(machine, &mut inner, choices);
                machine.push(Kind::Branch(Condition::Equal, [taken, rest]), [Step::Read(inputs[0])]);
                machine.start_block(taken, vec![]);
                machine.push_fixed(Kind::Jump(end), pick(&inner));
                machine.start_block(rest, vec![]);
                generate(machine, &mut inner, choices);
                inner.reverse();
                machine.push_fixed(Kind::Jump(if kind == 6 { start } else { end }), pick(&inner));
                land(machine, end, visible);
            }
            _ => visible.push(compute(machine, &inputs[..2])),
        }
    }
}

proptest! {
    #[test]
    fn random_programs_pass_the_checker(choices in prop::collection::vec(prop::array::uniform6(0..60usize), 0..60)) {
        let mut machine = Machine::new(Tiny, 0);
        let mut visible = vec![compute(&mut machine, &[])];
        let mut choices = choices.into_iter();
        while choices.len() > 0 {
            generate(&mut machine, &mut visible, &mut choices);
        }
        let machine = finish(machine, &visible[visible.len() / 2..]);
        prop_assert_eq!(check(&machine, &allocate(&machine)), Ok(()));
    }

    #[test]
    fn ordered_moves_do_what_they_would_at_once(sources in prop::array::uniform8(0..8usize)) {
        let place = |index: usize| if index < 4 { Place::Register(1 + index as u8) } else { Place::Slot(Virt::new(index)) };
        let at_once = (0..8).map(|to| Move { class: Class::Scalar, from: place(sources[to]), to: place(to) });
        let mut ordered = vec![];
        moves::sequence(at_once.collect(), Tiny::scratch, &mut ordered);
        let mut contents: rustc_hash::FxHashMap<_, _> = (0..8).map(|index| (place(index), index)).collect();
        for step in ordered.into_iter().flat_map(|step| step.through_register(0)) {
            contents.insert(step.to, contents[&step.from]);
        }
        prop_assert_eq!(std::array::from_fn(|index| contents[&place(index)]), sources);
    }
}

/// Six values, which are read in the order of their definitions, at positions 6 to 11. The fourth and fifth are spilled.
fn crowded() -> (Machine<Tiny>, [Virt; 6]) {
    let mut machine = Machine::new(Tiny, 0);
    let values = [(); 6].map(|()| compute(&mut machine, &[]));
    (finish(machine, &values), values)
}

fn fault_after(machine: &Machine<Tiny>, damage: impl FnOnce(&mut Allocation)) -> Fault {
    let mut allocation = allocate(machine);
    damage(&mut allocation);
    check(machine, &allocation).unwrap_err()
}

#[test]
fn the_values_that_are_needed_last_are_spilled() {
    assert_eq!(allocate(&crowded().0).is_spilled, [false, false, false, true, true, false]);
}

#[test]
fn the_checker_finds_wrong_registers_and_slots() {
    let (machine, values) = crowded();
    let lost = |index: usize| Fault::WrongValue { position: 6 + index, virt: values[index] };
    assert_eq!(fault_after(&machine, |shared| shared.places[1] = shared.places[0]), lost(0));
    assert_eq!(fault_after(&machine, |unstored| unstored.is_spilled[3] = false), lost(3));
    assert_eq!(fault_after(&machine, |unloaded| unloaded.move_ranges[10] = 0..0), lost(4));
    assert_eq!(fault_after(&machine, |shared| shared.slot_offsets[4] = shared.slot_offsets[3]), lost(3));
    let in_memory = fault_after(&machine, |allocation| allocation.places[9] = Place::Slot(values[3]));
    assert_eq!(in_memory, Fault::WrongPlace { position: 9, virt: values[3] });
}

#[test]
fn the_checker_finds_a_value_that_a_call_destroys() {
    let mut machine = Machine::new(Tiny, 0);
    let value = compute(&mut machine, &[]);
    machine.push_fixed(Kind::Call, [value; 5]);
    let machine = finish(machine, &[value]);
    let fault = fault_after(&machine, |allocation| allocation.places[6] = Place::Register(1));
    assert_eq!(fault, Fault::WrongValue { position: 2, virt: value });
}

#[test]
fn the_checker_finds_a_fault_in_the_second_round_of_a_loop() {
    let mut machine = Machine::new(Tiny, 0);
    let (start, initial) = (machine.new_label(), [(); 2].map(|()| compute(&mut machine, &[])));
    let [a, b] = [(); 2].map(|()| machine.new_virt(Class::Scalar));
    machine.push_fixed(Kind::Jump(start), initial);
    machine.start_block(start, vec![a, b]);
    machine.push(Kind::Effect, [Step::Read(a)]);
    machine.push_fixed(Kind::Jump(start), [b, a]);
    let fault = fault_after(&machine, |unswapped| unswapped.move_ranges[4] = 0..0);
    assert_eq!(fault, Fault::WrongValue { position: 3, virt: a });
}
