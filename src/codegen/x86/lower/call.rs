//! Calls of the driver's routines.

use super::Lowering;
use crate::abi::{MAX_LANES, ROW_COUNT};
use crate::codegen::x86::layout::ROWS;
use crate::codegen::x86::machine::Kind;
use crate::codegen::x86::opcodes;
use crate::codegen::x86::step::Arg;
use crate::ir::Inst;

const ROW_BYTES: usize = 4 * MAX_LANES;

impl Lowering<'_> {
    pub(super) fn call(&mut self, inst: &Inst, immediate: u32, rows: u32) {
        for (row, &input) in (0..ROW_COUNT).filter(|row| rows >> row & 1 != 0).zip(&inst.args[4..]) {
            let input = self.vector(input);
            let store = self.store_vector(ROWS.plus(row * ROW_BYTES), input);
            self.effect([store]);
        }
        let [target, first, second] = [0, 1, 2].map(|index| self.scalar(inst.args[index]));
        let arguments = [target, first, second, self.scalar_constant(immediate), self.guard_bits(inst.args[3])];
        self.machine.push_fixed(Kind::Call, arguments.map(|reg| reg.virt));
        for (row, result) in inst.results.iter().enumerate() {
            let reg = self.compute_vector(opcodes::LOAD, [Arg::Mem(ROWS.plus(row * ROW_BYTES))]);
            self.define_vector(result, reg);
        }
    }
}
