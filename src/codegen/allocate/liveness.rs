//! Where each virtual register is needed, along the order of the code.
//!
//! Since the code is structured, one interval from definition to last use holds every point at which a register is
//! live, once it is stretched to the end of each loop that uses it from outside.

use std::ops::Range;

use crate::codegen::machine::{Kind, Machine};
use crate::codegen::operand::{Class, Virt};
use crate::codegen::target::Target;

/// Positions, with both ends included.
#[derive(Clone, Copy, Default)]
pub struct Interval {
    pub start: u32,
    pub end: u32,
}

pub struct Liveness {
    /// By virtual register.
    pub intervals: Vec<Interval>,
    /// By block: the position of the jump that closes the loop which it starts.
    pub loop_ends: Vec<Option<u32>>,
    /// Each register's uses in ascending order, one register after another.
    uses: Vec<u32>,
    use_ranges: Vec<Range<u32>>,
    /// By position and class: the values that are live after it.
    pressure: Vec<[i32; Class::COUNT]>,
    /// By position: the calls and barriers before it.
    calls_before: Vec<u32>,
}

impl Liveness {
    pub fn new(machine: &Machine<impl Target>) -> Self {
        let mut loop_ends = vec![None; machine.blocks.len()];
        for (index, block) in machine.blocks.iter().enumerate() {
            if let Kind::Jump(label) = machine.insts[block.insts.end - 1].kind
                && machine.block_of(label) <= index
            {
                loop_ends[machine.block_of(label)] = Some(block.insts.end as u32 - 1);
            }
        }
        let mut use_ranges = vec![0..0; machine.classes.len()];
        let all_uses = machine.insts.iter().flat_map(|inst| machine.operands(inst)).filter(|operand| !operand.is_def());
        all_uses.for_each(|operand| use_ranges[operand.virt.index()].end += 1);
        // Each count becomes an empty range with that much room, which the walk fills.
        let mut total = 0;
        for range in &mut use_ranges {
            let count = range.end;
            *range = total..total;
            total += count;
        }

        let mut liveness = Self {
            intervals: vec![Interval::default(); machine.classes.len()],
            loop_ends,
            uses: vec![0; total as usize],
            use_ranges,
            pressure: vec![[0; Class::COUNT]; machine.insts.len() + 1],
            calls_before: Vec::with_capacity(machine.insts.len() + 1),
        };
        liveness.walk(machine);
        liveness.count_pressure(machine);
        liveness
    }

    fn walk(&mut self, machine: &Machine<impl Target>) {
        let mut open_loops: Vec<Interval> = Vec::new();
        let mut calls = 0;
        for (block, loop_end) in machine.blocks.iter().zip(&self.loop_ends) {
            let start = block.insts.start as u32;
            open_loops.truncate(open_loops.partition_point(|open| open.end >= start));
            open_loops.extend(loop_end.map(|end| Interval { start, end }));
            block.params.iter().for_each(|param| self.intervals[param.index()] = Interval { start, end: start });
            for (position, inst) in (start..).zip(&machine.insts[block.insts.clone()]) {
                self.calls_before.push(calls);
                calls += u32::from(matches!(inst.kind, Kind::Call | Kind::Barrier));
                for operand in machine.operands(inst) {
                    let interval = &mut self.intervals[operand.virt.index()];
                    if operand.is_def() {
                        *interval = Interval { start: position, end: position };
                        continue;
                    }
                    // The outermost loop that starts after the definition needs the value in all its rounds.
                    let entered = open_loops.get(open_loops.partition_point(|open| open.start <= interval.start));
                    interval.end = interval.end.max(entered.map_or(position, |open| open.end));
                    let range = &mut self.use_ranges[operand.virt.index()];
                    self.uses[range.end as usize] = position;
                    range.end += 1;
                }
            }
        }
        self.calls_before.push(calls);
    }

    fn count_pressure(&mut self, machine: &Machine<impl Target>) {
        for (interval, &class) in self.intervals.iter().zip(&machine.classes) {
            self.pressure[interval.start as usize][class as usize] += 1;
            self.pressure[interval.end as usize][class as usize] -= 1;
        }
        let mut live = [0; Class::COUNT];
        for change in &mut self.pressure {
            live = std::array::from_fn(|class| live[class] + change[class]);
            *change = live;
        }
    }

    /// The positions that read it, in ascending order.
    pub fn uses(&self, virt: Virt) -> &[u32] {
        let range = &self.use_ranges[virt.index()];
        &self.uses[range.start as usize..range.end as usize]
    }

    pub fn uses_within(&self, virt: Virt, span: Interval) -> usize {
        let uses = self.uses(virt);
        uses.partition_point(|&at| at <= span.end) - uses.partition_point(|&at| at < span.start)
    }

    /// Whether there is a call or a barrier in the span, leaving out its last position.
    pub fn has_call(&self, span: Interval) -> bool {
        self.calls_before[span.end as usize] > self.calls_before[span.start as usize]
    }

    /// The most registers that a loop's own values need at once, beside those that live through it.
    pub fn own_pressure(&self, body: Interval, class: Class) -> usize {
        let live = &self.pressure[body.start as usize..body.end as usize];
        let through = self.pressure[body.start as usize - 1][class as usize];
        let most = live.iter().map(|live| live[class as usize]).max().unwrap_or(0);
        (most - through).max(0) as usize
    }
}
