//! The optimizer: from what the builder wrote to what a back end takes.

mod divide;
mod emitter;
mod fold;
mod hoist;
mod mask;
mod simplify;
mod sweep;
mod unroll;
mod variables;

use super::{Function, verify};

type Pass = fn(Function) -> Function;

const PASSES: [(&str, Pass); 6] = [
    ("simplify", simplify::run),
    ("sweep", sweep::run),
    ("mask", mask::run),
    ("simplify", simplify::run),
    ("sweep", sweep::run),
    ("hoist", hoist::run),
];

/// The result is in SSA form, all of its breaks are uniform, and its guards include the active lanes.
pub fn optimize(mut function: Function) -> Function {
    check(&function, "building");
    for (name, pass) in PASSES {
        function = pass(function);
        check(&function, name);
    }
    function
}

fn check(function: &Function, step: &str) {
    if cfg!(debug_assertions)
        && let Err(fault) = verify(function)
    {
        panic!("invalid IR after {step}: {fault}");
    }
}
