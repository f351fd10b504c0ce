//! Splits a function into its blocks, and turns its phis into moves at the ends of their predecessors.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::Function;
use crate::shader::error::{Checked, Error, Fault};
use crate::shader::module::{Id, Instruction, Module, Operands, instruction};

pub struct Block {
    pub label: Id,
    /// In the module, from after the label to after the terminator.
    pub words: Range<usize>,
    pub moves: Vec<Move>,
    pub exit: Exit,
    /// Where the terminator starts.
    pub(super) terminator: usize,
    pub(super) merge: Option<usize>,
    /// Set in the header of a loop.
    pub(super) continuing: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub phi: Id,
    pub value: Id,
}

/// Targets are indices of blocks, until the legalizer replaces those of a switch with the positions of its cases.
pub enum Exit {
    Return,
    Branch(usize),
    If { condition: Id, targets: [usize; 2] },
    Switch { selector: Id, default: usize, cases: Vec<(u64, usize)> },
}

/// The function with its blocks, the entry first, and no steps yet.
pub fn split(module: &Module, id: Id) -> Result<Function, Error> {
    let range = module.functions.get(&id).ok_or(Fault::Undefined(id))?;
    let words = &module.words[range.clone()];
    let mut splitter = Splitter {
        module,
        function: Function { result_type: 0, parameters: vec![], blocks: vec![], steps: vec![] },
        indices: FxHashMap::default(),
        wide: FxHashSet::default(),
        position: range.start,
        current: None,
    };
    instruction::for_each(words, |instruction| splitter.declare(instruction))?;
    instruction::for_each(words, |instruction| splitter.read(instruction))?;
    if splitter.function.blocks.is_empty() {
        return Err(Fault::Undefined(id).into());
    }
    Ok(splitter.function)
}

struct Splitter<'m> {
    module: &'m Module,
    function: Function,
    indices: FxHashMap<Id, usize>,
    /// The values of two words. A switch on one has literals of two words.
    wide: FxHashSet<Id>,
    position: usize,
    current: Option<usize>,
}

impl Splitter<'_> {
    fn declare(&mut self, instruction: Instruction<'_>) -> Checked<()> {
        if instruction.op == Op::Label {
            let (label, blocks) = (instruction.operands.get(0)?, &mut self.function.blocks);
            if self.indices.insert(label, blocks.len()).is_some() {
                return Err(Fault::Unstructured);
            }
            let (words, moves, exit) = (0..0, vec![], Exit::Return);
            blocks.push(Block { label, words, moves, exit, terminator: 0, merge: None, continuing: None });
        } else if instruction.has_result() {
            let [ty, id] = instruction.operands.first()?;
            if self.module.scalar(ty).is_ok_and(|scalar| scalar.bits == 64) {
                self.wide.insert(id);
            }
        }
        Ok(())
    }

    fn index(&self, label: Id) -> Checked<usize> {
        self.indices.get(&label).copied().ok_or(Fault::Undefined(label))
    }

    fn block(&mut self) -> Checked<&mut Block> {
        Ok(&mut self.function.blocks[self.current.ok_or(Fault::Unstructured)?])
    }

    fn read(&mut self, Instruction { op, operands }: Instruction<'_>) -> Checked<()> {
        let start = self.position;
        self.position += 1 + operands.0.len();
        let target = |index| self.index(operands.get(index)?);
        let exit = match op {
            Op::Branch => Exit::Branch(target(0)?),
            Op::BranchConditional => Exit::If { condition: operands.get(0)?, targets: [target(1)?, target(2)?] },
            Op::Switch => self.switch(operands)?,
            Op::Return | Op::ReturnValue | Op::Kill | Op::TerminateInvocation | Op::Unreachable => Exit::Return,
            Op::EmitMeshTasksEXT | Op::IgnoreIntersectionKHR | Op::TerminateRayKHR => Exit::Return,
            _ => return self.read_inner(op, operands),
        };
        let (end, exit) = (self.position, self.prune(exit));
        let block = self.block()?;
        (block.exit, block.terminator, block.words.end) = (exit, start, end);
        self.current = None;
        Ok(())
    }

    fn read_inner(&mut self, op: Op, operands: Operands<'_>) -> Checked<()> {
        match op {
            Op::Function => self.function.result_type = operands.get(0)?,
            Op::FunctionParameter => self.function.parameters.push(operands.get(1)?),
            Op::Label | Op::FunctionEnd if self.current.is_some() => return Err(Fault::Unstructured),
            Op::Label => {
                self.current = Some(self.index(operands.get(0)?)?);
                self.block()?.words.start = self.position;
            }
            Op::SelectionMerge => self.block()?.merge = Some(self.index(operands.get(0)?)?),
            Op::LoopMerge => {
                self.block()?.merge = Some(self.index(operands.get(0)?)?);
                self.block()?.continuing = Some(self.index(operands.get(1)?)?);
            }
            Op::Phi => {
                for &[value, parent] in operands.skip(2).0.as_chunks().0 {
                    let parent = self.index(parent)?;
                    self.function.blocks[parent].moves.push(Move { phi: operands.get(1)?, value });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn switch(&self, operands: Operands<'_>) -> Checked<Exit> {
        let [selector, default] = operands.first()?;
        let constant = self.module.constant(selector).map(|constant| self.module.scalar(constant.ty)).transpose()?;
        let size = constant.map_or(1 + usize::from(self.wide.contains(&selector)), |scalar| scalar.words());
        // The literals of a narrow signed selector are sign-extended, and its value is not.
        let mask = constant.map_or(u64::MAX, |scalar| u64::MAX >> (64 - scalar.bits));
        let cases = operands.skip(2).0.chunks_exact(size + 1).map(|case| {
            let literal = case[..size].iter().rev().fold(0, |literal, &word| literal << 32 | u64::from(word));
            Ok((literal & mask, self.index(case[size])?))
        });
        Ok(Exit::Switch { selector, default: self.index(default)?, cases: cases.collect::<Checked<_>>()? })
    }

    /// Drops the ways out that specialization has closed.
    fn prune(&self, exit: Exit) -> Exit {
        let known = |id| self.module.constant(id).map(|constant| constant.bits());
        match exit {
            Exit::If { targets: [a, b], .. } if a == b => Exit::Branch(a),
            Exit::If { condition, targets } => {
                known(condition).map_or(exit, |value| Exit::Branch(targets[usize::from(value == 0)]))
            }
            Exit::Switch { selector, default, ref cases } => match known(selector) {
                Some(value) => {
                    let default = cases.iter().find(|case| case.0 == value).map_or(default, |case| case.1);
                    Exit::Switch { selector, default, cases: vec![] }
                }
                None => exit,
            },
            _ => exit,
        }
    }
}
