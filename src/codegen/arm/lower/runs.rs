//! The order in which the parts of values are computed.
//!
//! Four parts side by side hide the most latency and share their constants, but then the registers hold only seven
//! values. A **run** is a stretch of code in which no lane depends on another, so it can be selected for some parts from
//! start to end, and then for the rest. A run that has many values alive at once goes two parts at a time.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::codegen::arm::layout::GROUP;
use crate::ir::Op;

/// What is left of the vector registers beside constants and uniform values.
const REGISTERS_FOR_PARTS: usize = 28;
/// A single chain of instructions would mostly wait for itself.
const SMALLEST_GROUP: usize = 2;

/// A lane may read what another stored, so stores end a run too.
fn stays_in_its_lanes(op: Op) -> bool {
    !op.has_effect() && !matches!(op, Op::Ballot | Op::First | Op::Shuffle | Op::Call { .. })
}

impl Lowering<'_> {
    /// Selects the whole run that starts at the current instruction.
    pub(super) fn run(&mut self) {
        let (insts, start) = (&self.ir.function.insts, self.ir.position);
        let run = start..start + insts[start..].iter().take_while(|inst| stays_in_its_lanes(inst.op)).count();
        debug_assert!(!run.is_empty(), "{} has no instructions", insts[start].op);
        let size = if GROUP * self.most_alive(run.clone()) <= REGISTERS_FOR_PARTS { GROUP } else { SMALLEST_GROUP };
        for group in self.groups(size) {
            for position in run.clone() {
                self.ir.advance_to(position);
                self.lane_wise(&insts[position], group.clone());
            }
        }
        self.selected_until = run.end;
    }

    /// The most varying values that are between their first and last mention in the run at one time.
    fn most_alive(&self, run: Range<usize>) -> usize {
        let mut spans = FxHashMap::default();
        for (index, inst) in self.ir.function.insts[run.clone()].iter().enumerate() {
            for value in
                inst.args.iter().copied().chain(inst.results.iter()).filter(|&value| !self.ir.is_uniform(value))
            {
                spans.entry(value).or_insert(index..index).end = index;
            }
        }
        let mut changes = vec![0isize; run.len()];
        for span in spans.into_values() {
            changes[span.start] += 1;
            changes[span.end] -= 1;
        }
        let (mut alive, mut most) = (0, 0);
        for change in changes {
            alive += change;
            most = most.max(alive);
        }
        most as usize
    }
}
