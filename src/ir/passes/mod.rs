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

/// How much time the optimizer may take. The results of a kernel are the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Quick,
    Thorough,
}

impl Effort {
    /// Written out, the loops around small arrays index them by constants, which keeps those arrays in registers.
    fn unroll_budget(self) -> usize {
        match self {
            Self::Quick => 640,
            Self::Thorough => 6000,
        }
    }
}

type Pass<'a> = &'a dyn Fn(Function) -> Function;

/// The result is in SSA form, all of its breaks are uniform, and its guards include the active lanes.
pub fn optimize(mut function: Function, effort: Effort) -> Function {
    let passes: [(&str, Pass<'_>); 6] = [
        ("simplify", &simplify::run),
        ("sweep", &sweep::run),
        ("mask", &|function| mask::run(function, effort.unroll_budget())),
        ("simplify", &simplify::run),
        ("sweep", &sweep::run),
        ("hoist", &hoist::run),
    ];
    check(&function, "building");
    for (name, pass) in passes {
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
