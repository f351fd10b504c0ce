//! Calls of the driver's routines.

use super::Lowering;
use super::address::Address;
use crate::abi::{MAX_LANES, ROW_COUNT};
use crate::codegen::arm::layout::{LANES, ROWS, STACK};
use crate::codegen::machine::Kind;
use crate::ir::Inst;

fn row(index: usize) -> Address {
    Address::new(STACK, ROWS + index * 4 * MAX_LANES)
}

impl Lowering<'_> {
    /// A kernel with more lanes than a row makes several calls.
    pub(super) fn call(&mut self, inst: &Inst, immediate: u32, rows: u32) {
        for group in self.groups(MAX_LANES / LANES) {
            for (index, &input) in (0..ROW_COUNT).filter(|index| rows >> index & 1 != 0).zip(&inst.args[4..]) {
                let input = self.vectors(input, group.clone());
                self.store_vectors(row(index), &input);
            }
            let mask = self.lane_bits(inst.args[3], group.clone());
            let [target, first, second] = [0, 1, 2].map(|index| self.scalar(inst.args[index]));
            let immediate = self.scalar_constant(immediate);
            self.machine.push_fixed(Kind::Call, [target, first, second, immediate, mask]);
            for (index, result) in inst.results.iter().enumerate() {
                let vectors = self.load_vectors(row(index), group.len());
                self.define_group(result, group.clone(), vectors);
            }
        }
    }
}
