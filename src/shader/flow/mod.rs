//! From a function's graph of blocks, through the legalizer and naga, to a flat list of nested steps.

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
    pub fn parse(module: &Module, id: Id) -> Result<Self, Error> {
        let mut function = blocks::split(module, id)?;
        let legal = legalize::legalize(module, &mut function.blocks)?;
        (function.steps, function.blocks) =
            structure::structure(legal, function.blocks).map_err(|message| Error::Naga { function: id, message })?;
        Ok(function)
    }
}
