//! Moves instructions out of the loops in which their arguments do not change.

use crate::ir::{Function, Inst, Op};

pub fn run(mut function: Function) -> Function {
    let mut depths = vec![0; function.value_count()];
    // The body so far of the function and of each open loop. What is hoisted lands just before the loop that it leaves.
    let mut bodies: Vec<Vec<Inst>> = vec![Vec::with_capacity(function.insts.len())];
    for inst in std::mem::take(&mut function.insts) {
        let op = inst.op;
        if op == Op::Loop {
            bodies.push(Vec::new());
        }
        let depth = match op.is_speculable() {
            true => inst.args.iter().map(|arg| depths[arg.index()]).max().unwrap_or(0),
            false => bodies.len() - 1,
        };
        inst.results.iter().for_each(|result| depths[result.index()] = depth);
        bodies[depth].push(inst);
        if op == Op::EndLoop {
            let mut body = bodies.remove(depth);
            bodies[depth - 1].append(&mut body);
        }
    }
    function.insts = bodies.remove(0);
    function
}
