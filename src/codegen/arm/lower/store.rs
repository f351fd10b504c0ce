//! Stores to one address, to neighbouring words and to quads.

use std::ops::Range;

use super::Lowering;
use super::address::{Address, pairwise, uses};
use super::load::{for_true_lanes, scalar_load};
use crate::codegen::arm::fields::{Extension, Opcode};
use crate::codegen::arm::layout::{GROUP, LANE_DATA, SCRATCH, SECOND_SCRATCH, STACK, VECTOR_BYTES};
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::Use;
use crate::codegen::arm::step::step;
use crate::codegen::operand::Class;
use crate::ir::{Inst, Value, Width};

impl Lowering<'_> {
    pub(super) fn store(&mut self, inst: &Inst, width: Width, contiguous: bool) {
        if contiguous {
            let destination = self.guarded_address(inst.args[0], inst.args[1]);
            for group in self.groups(GROUP) {
                self.store_contiguous(destination.plus(group.start * VECTOR_BYTES), inst.args[2], inst.args[3], group);
            }
        } else if inst.args.iter().all(|&arg| self.ir.is_uniform(arg)) {
            self.store_uniform(inst, width);
        } else {
            self.scatter(inst, width);
        }
    }

    fn store_contiguous(&mut self, destination: Address, guard: Value, value: Value, group: Range<usize>) {
        let vectors = self.vectors(value, group.clone());
        if self.ir.is_true(guard) {
            return self.store_vectors(destination, &vectors);
        }
        let masks = self.vectors(guard, group);
        let (pointer, all, data) = (Use(self.address_of(destination)), self.every_lane(&masks), uses(&vectors));
        let whole: Vec<_> = pairwise(&data, Address::new(pointer, 0), Opcode::storing).collect();
        let copy = [
            step(ADD_X_UNSIGNED, [SCRATCH, STACK, SECOND_SCRATCH]),
            step(LDR_W.offset(LANE_DATA).expect("it is small"), [SCRATCH, SCRATCH]),
            step(LDR_W.storing().indexed(Extension::Unsigned), [SCRATCH, pointer, SECOND_SCRATCH]),
        ];
        let mut lane_by_lane: Vec<_> = pairwise(&data, Address::new(STACK, LANE_DATA), Opcode::storing).collect();
        lane_by_lane.extend(for_true_lanes(&masks, &copy));
        lane_by_lane.push(step(B.far(1 + whole.len() as i32), []));
        let skip = step(CBNZ_W.near(1 + lane_by_lane.len() as i32), [Use(all)]);
        self.effect(std::iter::once(skip).chain(lane_by_lane).chain(whole));
    }

    fn store_uniform(&mut self, inst: &Inst, width: Width) {
        let (base, guard, values) = (self.pointee(inst.args[0]), inst.args[2], &inst.args[3..]);
        let destination = self.offset_by(base, inst.args[1]);
        let mut steps = Vec::new();
        if !self.ir.is_true(guard) {
            let (test, condition) = self.condition(guard);
            steps.extend([test, step(B_IF.when(condition.opposite()).near(1 + values.len() as i32), [])]);
        }
        for (index, &value) in values.iter().enumerate() {
            let data = Use(self.scalar(value));
            steps.push(self.access(scalar_load(width).storing(), data, destination.plus(4 * index)));
        }
        self.effect(steps);
    }

    /// Each quad is read just before it is written, since two may share an address.
    pub(super) fn store_quads(&mut self, inst: &Inst) {
        let &[table, offset, guard, value] = &inst.args[..] else { unreachable!("the verifier counts arguments") };
        for part in 0..self.parts {
            let (address, mut quad) = (self.quad_address(table, offset, part), self.vector(value, part));
            if !self.ir.is_true(guard) {
                let (old, mask) = (self.load_from(Class::Vector, LDR_Q, address), self.vector(guard, part));
                quad = self.in_place(BIT, old, [quad, mask]);
            }
            let store = self.access(LDR_Q.storing(), Use(quad), address);
            self.effect([store]);
        }
    }
}
