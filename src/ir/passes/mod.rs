//! The optimizer: from what the builder wrote to what a back end takes.

mod divide;
mod emitter;
mod fold;
mod hoist;
mod mask;
mod simplify;
mod sink;
mod sweep;
mod unroll;
mod variables;
mod windows;

use super::{Function, Op, verify};

/// How much time the optimizer may take. The results of a kernel are the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Quick,
    Thorough,
}

/// The instructions that a loop may grow to. Written out, the loops around small arrays index them by constants, which
/// keeps those arrays in registers.
const QUICK_UNROLL_BUDGET: usize = 640;
const THOROUGH_UNROLL_BUDGET: usize = 6000;

/// The result is in SSA form, all of its breaks are uniform, and its guards include the active lanes.
pub fn optimize(function: Function, effort: Effort) -> Function {
    check(&function, "building");
    let function = tidy(function);
    match effort {
        Effort::Quick => apply("hoist", hoist::run, masked(function, QUICK_UNROLL_BUDGET, false)),
        Effort::Thorough => optimize_thoroughly(function),
    }
}

fn optimize_thoroughly(function: Function) -> Function {
    let mut function = masked(function, THOROUGH_UNROLL_BUDGET, true);
    if function.insts.iter().any(|inst| matches!(inst.op, Op::LoadWithin { .. })) {
        function = masked(apply("windows", windows::run, function), 0, false);
    }
    apply("sink", sink::run, apply("hoist", hoist::run, function))
}

fn masked(function: Function, unroll_budget: usize, keeps_bounded_loads: bool) -> Function {
    tidy(apply("mask", |function| mask::run(function, mask::Options { unroll_budget, keeps_bounded_loads }), function))
}

fn tidy(function: Function) -> Function {
    apply("sweep", sweep::run, apply("simplify", simplify::run, function))
}

fn apply(name: &str, pass: impl FnOnce(Function) -> Function, function: Function) -> Function {
    let function = pass(function);
    check(&function, name);
    function
}

fn check(function: &Function, step: &str) {
    if cfg!(debug_assertions)
        && let Err(fault) = verify(function)
    {
        panic!("invalid IR after {step}: {fault}");
    }
}
