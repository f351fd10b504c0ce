//! From a function's graph of blocks, through the legalizer and naga, to a flat list of nested steps.
//!
//! SPIR-V gives a graph, and the lane IR wants brackets whose only branch is "leave this block if". Three steps lead there:
//!
//! 1. [`blocks`] cuts the function into blocks, and notes how each one ends.
//! 2. [`legalize`] writes a new function with the same control flow, in which each block is one call of a stub.
//! 3. [`structure`] has naga turn that into a tree of `if`, `switch` and `loop`, and flattens the tree.
//!
//! For `while (a) { if (b) break; c; }`, where `A`, `B` and `C` are the blocks that compute each part, and leaving out
//! the empty ones:
//!
//! ```text
//! SPIR-V               naga's tree              steps
//!                      loop {                   Open             level 1: `break` leaves this
//!                                                 OpenLoop
//!                                                   Open         level 2: `continue` leaves this
//! A: a ? B : end         if !stub(A) { break }        Run(A), Break(1, Unless(a))
//! B: b ? end : C         if stub(B) { break }         Run(B), Break(1, If(b))
//! C: to A                stub(C)                      Run(C)
//!                                                   Close        a `for` loop's increment would follow
//!                      }                          CloseLoop
//! end:                                          Close
//! ```
//!
//! Level 0 is the function's own, which `return` leaves.

mod blocks;
mod legalize;
mod structure;

pub use blocks::{Block, Exit, Move};

use super::error::Error;
use super::module::{Id, Module};

pub struct Function {
    pub result_type: Id,
    pub parameters: Vec<Id>,
    pub blocks: Vec<Block>,
    /// They name only the blocks that can be reached, each of them once.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// The instructions of this block, then its moves.
    Run(usize),
    Open,
    Close,
    OpenLoop,
    CloseLoop,
    /// Goes to the `Close` of an `Open`, counted from the function's outermost.
    Break(usize, Condition),
}

#[derive(Clone, Copy)]
pub enum Condition {
    Always,
    If(Id),
    Unless(Id),
    /// The switch that ends the block with this label chose a case that comes after this position.
    LaterCase(Id, u32),
}

impl Function {
    /// Fails if the control flow breaks the structure that SPIR-V demands, or nests too deeply.
    pub fn parse(module: &Module, id: Id) -> Result<Self, Error> {
        let mut function = blocks::split(module, id)?;
        let legal = legalize::legalize(module, &mut function.blocks)?;
        (function.steps, function.blocks) =
            structure::structure(legal, function.blocks).map_err(|message| Error::Naga { function: id, message })?;
        debug_assert!(is_well_nested(&function.steps));
        Ok(function)
    }
}

/// Every `Open` is closed, and a `Break` leaves only one that is open.
fn is_well_nested(steps: &[Step]) -> bool {
    let depth_after = |depth: usize, step: &Step| match *step {
        Step::Open => Some(depth + 1),
        Step::Close => depth.checked_sub(1),
        Step::Break(level, _) => (level < depth).then_some(depth),
        Step::Run(_) | Step::OpenLoop | Step::CloseLoop => Some(depth),
    };
    steps.iter().try_fold(0, depth_after) == Some(0)
}
