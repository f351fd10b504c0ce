//! How long results take, and which kernels spend their time waiting for them.

use crate::ir::{Binary, Function, Inst, Memory, Op, Regions, Shapes, Unary};

/// In steps of one instruction.
pub fn latency(op: Op) -> u32 {
    match op {
        Op::Unary(Unary::Bitcast) => 0,
        Op::Unary(Unary::Sqrt) => 24,
        Op::Binary(Binary::FDiv) => 16,
        Op::Load { memory: Memory::Unmasked, .. } => 24,
        Op::Load { .. } | Op::LoadQuads { .. } => 8,
        Op::Double(_) | Op::Fma { .. } | Op::Binary(Binary::FMul | Binary::FAdd | Binary::FSub | Binary::Mul) => 5,
        Op::Unary(_) | Op::Compare(_) => 4,
        _ => 2,
    }
}

/// Whether an innermost loop leaves the CPU idle, because each round waits for a long chain of the round before. A second
/// vector then runs almost for free.
pub fn waits_on_itself(function: &Function) -> bool {
    let regions = Regions::new(function);
    let loops =
        regions.all.iter().filter(|region| region.is_loop).map(|region| &function.insts[region.start..=region.end]);
    let is_plain =
        |body: &&[Inst]| !body[1..].iter().any(|inst| matches!(inst.op, Op::Loop | Op::Call { .. } | Op::Barrier));
    let shapes = Shapes::new(function, &regions);
    loops.filter(is_plain).any(|body| {
        // By value: how long after the start of a round it is there, if it depends on a vector of the round before.
        let mut ready = vec![None; function.value_count()];
        body[0]
            .results
            .iter()
            .filter(|&value| !shapes.is_uniform(value))
            .for_each(|value| ready[value.index()] = Some(0));
        let arrival = |ready: &[Option<u32>], inst: &Inst| inst.args.iter().filter_map(|arg| ready[arg.index()]).max();
        let mut carried = None;
        for inst in &body[1..] {
            let time = match inst.op {
                Op::Break(_) => {
                    carried = carried.max(arrival(&ready, inst));
                    continue;
                }
                Op::EndBlock(_) => carried,
                op => arrival(&ready, inst).map(|time| time + latency(op)),
            };
            inst.results.iter().for_each(|value| ready[value.index()] = time);
        }
        let work = body.iter().filter(|inst| inst.results.iter().any(|value| !shapes.is_uniform(value))).count();
        arrival(&ready, &body[body.len() - 1]) > Some(work as u32)
    })
}
