//! The machine form: a kernel as basic blocks of a target's instructions over virtual registers.
//!
//! Selection writes it, the allocator reads it, and neither changes the order of the code. The shared code sees of an
//! instruction only its [`Kind`] and its operands. What it does is in its steps, which are the target's own.
//!
//! The form is SSA with block parameters, and keeps the structure of the IR:
//!
//! - Each block ends in a jump, a branch or the return.
//! - The blocks of a loop are consecutive, and only the last one jumps back.
//! - Only a branch leads to its two successors, so every move between blocks has a jump to go in front of.

use std::ops::Range;

use super::operand::{Class, Mentions, Operand, Role, Virt};
use super::target::{Condition, Target};

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// Dropped if nothing uses its results.
    Pure,
    Effect,
    /// Its operands go to [`Target::ARGUMENTS`].
    Call,
    /// No register keeps its value across it.
    Barrier,
    /// Its operands become the parameters of the block.
    Jump(Label),
    /// To the first block if the condition holds after the steps, or else to the second. Both follow it, in that
    /// order, and the first ends in a jump.
    Branch(Condition, [Label; 2]),
    Return,
}

/// One or more steps, which the allocator takes as a unit.
pub struct Inst {
    pub kind: Kind,
    steps: Range<u32>,
    operands: Range<u32>,
}

/// Names a block before its place in the code is known.
#[derive(Clone, Copy, Debug)]
pub struct Label(u32);

#[derive(Default)]
pub struct BasicBlock {
    /// The positions of its instructions.
    pub insts: Range<usize>,
    pub params: Vec<Virt>,
}

pub struct Machine<T: Target> {
    pub target: T,
    /// An index into these is called a position.
    pub insts: Vec<Inst>,
    pub blocks: Vec<BasicBlock>,
    /// By virtual register.
    pub classes: Vec<Class>,
    steps: Vec<T::Step>,
    operands: Vec<Operand>,
    /// By label.
    block_indices: Vec<usize>,
}

impl<T: Target> Machine<T> {
    /// With the entry block open.
    pub fn new(target: T, expected_insts: usize) -> Self {
        Self {
            target,
            steps: Vec::with_capacity(expected_insts),
            insts: Vec::with_capacity(expected_insts),
            blocks: vec![BasicBlock::default()],
            classes: Vec::with_capacity(expected_insts),
            operands: Vec::with_capacity(3 * expected_insts),
            block_indices: vec![],
        }
    }

    pub fn steps(&self, inst: &Inst) -> &[T::Step] {
        &self.steps[inst.steps.start as usize..inst.steps.end as usize]
    }

    pub fn operands(&self, inst: &Inst) -> &[Operand] {
        &self.operands[inst.operands.start as usize..inst.operands.end as usize]
    }

    /// At least as many as the instructions have together.
    pub fn operand_count(&self) -> usize {
        self.operands.len()
    }

    pub fn class(&self, virt: Virt) -> Class {
        self.classes[virt.index()]
    }

    /// The index of a block that has been started.
    pub fn block_of(&self, label: Label) -> usize {
        let block = self.block_indices[label.0 as usize];
        debug_assert!(block < self.blocks.len(), "{label:?} was never started");
        block
    }

    pub fn has_barrier(&self) -> bool {
        self.insts.iter().any(|inst| matches!(inst.kind, Kind::Barrier))
    }

    pub fn new_virt(&mut self, class: Class) -> Virt {
        self.classes.push(class);
        Virt::new(self.classes.len() - 1)
    }

    pub fn new_label(&mut self) -> Label {
        self.block_indices.push(usize::MAX);
        Label(self.block_indices.len() as u32 - 1)
    }

    /// Later instructions go to this block. The one before it has to be complete.
    pub fn start_block(&mut self, label: Label, params: Vec<Virt>) {
        debug_assert!(matches!(self.insts.last(), Some(Inst { kind: Kind::Jump(_) | Kind::Branch(..), .. })));
        self.block_indices[label.0 as usize] = self.blocks.len();
        self.blocks.push(BasicBlock { insts: self.insts.len()..self.insts.len(), params });
    }

    /// Appends one instruction, whose operands are all that its steps mention.
    pub fn push(&mut self, kind: Kind, steps: impl IntoIterator<Item = T::Step>) {
        let (first_step, first_operand) = (self.steps.len(), self.operands.len());
        self.steps.extend(steps);
        let steps = &self.steps[first_step..];
        let mut mentions = Mentions::new(&mut self.operands, steps.len());
        steps.iter().for_each(|step| T::mention(step, &mut mentions));
        self.finish_inst(kind, first_step, first_operand);
    }

    /// Appends an instruction without steps, whose code the emitter knows.
    pub fn push_fixed(&mut self, kind: Kind, inputs: impl IntoIterator<Item = Virt>) {
        let first_operand = self.operands.len();
        self.operands.extend(inputs.into_iter().map(|virt| Operand { virt, role: Role::Any }));
        self.finish_inst(kind, self.steps.len(), first_operand);
    }

    fn finish_inst(&mut self, kind: Kind, first_step: usize, first_operand: usize) {
        let steps = first_step as u32..self.steps.len() as u32;
        self.insts.push(Inst { kind, steps, operands: first_operand as u32..self.operands.len() as u32 });
        self.blocks.last_mut().expect("the entry block exists").insts.end += 1;
    }

    /// Removes the pure instructions whose results nothing needs. Going backwards finds them all in one pass, since a
    /// value goes round a loop only as an operand of a jump.
    pub fn drop_unused(&mut self) {
        let mut used = vec![false; self.classes.len()];
        let mut needed = vec![false; self.insts.len()];
        for (inst, needed) in self.insts.iter().zip(&mut needed).rev() {
            let operands = self.operands(inst);
            *needed = !matches!(inst.kind, Kind::Pure)
                || operands.iter().any(|operand| operand.is_def() && used[operand.virt.index()]);
            if *needed {
                operands.iter().for_each(|operand| used[operand.virt.index()] = true);
            }
        }
        let mut end = 0;
        for block in &mut self.blocks {
            let start = end;
            end += needed[block.insts.clone()].iter().filter(|&&needed| needed).count();
            block.insts = start..end;
        }
        let mut needed = needed.into_iter();
        self.insts.retain(|_| needed.next() == Some(true));
    }
}
