//! Reorders straight-line arithmetic so that independent chains take turns.
//!
//! A shader mostly finishes one long chain before it starts the next, such as the same function of three colour
//! components, and a CPU looks only a few dozen vector instructions ahead. This pass plays a CPU that sees further: it
//! keeps the program's order until an instruction would wait, and then takes a later one that is ready.

use super::latency::latency;
use crate::ir::{Function, Inst, Memory, Op};

/// How many instructions ahead one is looked for.
const WINDOW: usize = 256;

/// The same function in another order. Nothing moves past an effect or control flow. Up to `most_early_values` results
/// may be alive before the program's order has them, and each takes a register.
pub fn run(function: &Function, most_early_values: usize) -> Function {
    let (uses_left, producers) = (vec![0; function.value_count()], function.definitions());
    let mut scheduler = Scheduler { most_early_values, uses_left, producers };
    function.insts.iter().flat_map(|inst| &inst.args).for_each(|arg| scheduler.uses_left[arg.index()] += 1);
    let (mut insts, mut start) = (Vec::with_capacity(function.insts.len()), 0);
    for run in function.insts.chunk_by(|one, next| is_movable(one) && is_movable(next)) {
        scheduler.schedule(run, start, &mut insts);
        start += run.len();
    }
    function.with_insts(insts)
}

fn is_movable(inst: &Inst) -> bool {
    inst.op.is_repeatable() || matches!(inst.op, Op::Load { memory: Memory::Unmasked, .. })
}

/// An instruction and one that reads its result, by their indices in a run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    producer: usize,
    user: usize,
}

struct Scheduler {
    most_early_values: usize,
    /// By value.
    uses_left: Vec<u32>,
    producers: Vec<Option<u32>>,
}

impl Scheduler {
    fn schedule(&mut self, run: &[Inst], start: usize, out: &mut Vec<Inst>) {
        const NEVER: u32 = u32::MAX;
        let producer = |arg: &crate::ir::Value| (self.producers[arg.index()]? as usize).checked_sub(start);
        let mut edges: Vec<_> = run
            .iter()
            .enumerate()
            .flat_map(|(user, inst)| inst.args.iter().filter_map(producer).map(move |producer| Edge { producer, user }))
            .collect();
        edges.sort_unstable();
        let mut missing = vec![0u32; run.len()];
        edges.iter().for_each(|edge| missing[edge.user] += 1);
        // When the arguments so far are there, and the same for an instruction that has them all and is still to come.
        let mut arrival = vec![0; run.len()];
        let mut ready: Vec<_> = missing.iter().map(|&count| if count == 0 { 0 } else { NEVER }).collect();
        let (mut first, mut now, mut early) = (0, 0, Vec::<usize>::new());
        while first < run.len() {
            early.retain(|&index| {
                index > first && run[index].results.iter().any(|value| self.uses_left[value.index()] > 0)
            });
            let frees_a_register = |index: usize| {
                run[index].args.iter().any(|arg| self.uses_left[arg.index()] == 1 && producer(arg).is_some())
            };
            let is_allowed =
                |index: usize| index == first || early.len() < self.most_early_values || frees_a_register(index);
            let mut candidates =
                (first..run.len().min(first + WINDOW)).filter(|&index| ready[index] != NEVER && is_allowed(index));
            let mut chosen = candidates.next().unwrap_or(first);
            while ready[chosen] > now
                && let Some(index) = candidates.next()
            {
                chosen = if ready[index] < ready[chosen] { index } else { chosen };
            }
            let inst = &run[chosen];
            now = now.max(ready[chosen]);
            ready[chosen] = NEVER;
            let first_edge = edges.partition_point(|edge| edge.producer < chosen);
            for &Edge { user, .. } in edges[first_edge..].iter().take_while(|edge| edge.producer == chosen) {
                missing[user] -= 1;
                arrival[user] = arrival[user].max(now + latency(inst.op));
                ready[user] = if missing[user] == 0 { arrival[user] } else { NEVER };
            }
            now += latency(inst.op).min(1);
            inst.args.iter().for_each(|arg| self.uses_left[arg.index()] -= 1);
            early.push(chosen);
            out.push(inst.clone());
            // All before the first that is still to come are done, so it has its arguments.
            first += ready[first..].iter().take_while(|&&time| time == NEVER).count();
        }
    }
}
