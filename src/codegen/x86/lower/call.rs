//! Calls of the driver's routines.

use super::Lowering;
use crate::abi::{MAX_LANES, ROW_COUNT};
use crate::codegen::machine::Kind;
use crate::codegen::x86::layout::ROWS;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg;
use crate::ir::{Inst, Type};

const ROW_BYTES: usize = 4 * MAX_LANES;

impl Lowering<'_> {
    pub(super) fn call(&mut self, inst: &Inst, immediate: u32, rows: u32) {
        // In a kernel that was split into halves, the guard is already bits, and a row takes two vectors.
        let is_split = self.ir.type_of(inst.args[3]) == Type::I32;
        let halves = move |row: usize| {
            (0..=usize::from(is_split)).map(move |half| ROWS.plus(row * ROW_BYTES + half * ROW_BYTES / 2))
        };
        for (place, &input) in (0..ROW_COUNT).filter(|row| rows >> row & 1 != 0).flat_map(halves).zip(&inst.args[4..]) {
            let input = self.vector(input);
            let store = self.store_vector(place, input);
            self.effect([store]);
        }
        let mask = if is_split { self.scalar(inst.args[3]) } else { self.guard_bits(inst.args[3]) };
        let [target, first, second] = [0, 1, 2].map(|index| self.scalar(inst.args[index]));
        let arguments = [target, first, second, self.scalar_constant(immediate), mask];
        self.machine.push_fixed(Kind::Call, arguments.map(|reg| reg.virt));
        for (place, result) in (0..).flat_map(halves).zip(inst.results.iter()) {
            let reg = self.compute_vector(opcodes::LOAD, [Arg::Mem(place)]);
            self.define_vector(result, reg);
        }
    }
}
