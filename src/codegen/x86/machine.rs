//! A kernel as x86 instructions over virtual registers.

use std::ops::Range;

use super::step::{Arg, Base, Class, Condition, Reg, Step, View, Virt};
use crate::abi::Isa;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// Dropped if nothing uses its results.
    Pure,
    Effect,
    /// Its operands go to [`super::layout::ARGUMENTS`].
    Call,
    Barrier,
    /// Its operands become the target's parameters.
    Jump(Target),
    /// To the first block if the condition holds after the steps, or else to the second. Both follow it, in that
    /// order, and the first ends in a jump.
    Branch(Condition, [Target; 2]),
    Return,
}

/// One or more steps, which the allocator takes as a unit.
pub struct Inst {
    pub kind: Kind,
    pub steps: Range<u32>,
    operands: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Use,
    /// Read from a register or from its slot.
    Any,
    /// Written while other operands are still to be read.
    EarlyDef,
    LateDef,
    /// Starts as a copy of the operand with this index.
    Tied(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub virt: Virt,
    pub role: Role,
}

impl Operand {
    pub fn is_def(self) -> bool {
        !matches!(self.role, Role::Use | Role::Any)
    }
}

/// Names a block before its place in the code is known.
#[derive(Clone, Copy, Debug)]
pub struct Target(u32);

#[derive(Default)]
pub struct BasicBlock {
    pub insts: Range<usize>,
    pub params: Vec<Virt>,
}

pub struct Machine {
    pub isa: Isa,
    pub steps: Vec<Step>,
    pub insts: Vec<Inst>,
    pub blocks: Vec<BasicBlock>,
    /// By virtual register.
    pub classes: Vec<Class>,
    operands: Vec<Operand>,
    /// By target.
    block_indices: Vec<usize>,
}

impl Machine {
    pub fn new(isa: Isa, expected_insts: usize) -> Self {
        Self {
            isa,
            steps: Vec::with_capacity(expected_insts),
            insts: Vec::with_capacity(expected_insts),
            blocks: vec![BasicBlock::default()],
            classes: Vec::with_capacity(expected_insts),
            operands: Vec::with_capacity(3 * expected_insts),
            block_indices: vec![],
        }
    }

    pub fn operands(&self, inst: &Inst) -> &[Operand] {
        &self.operands[inst.operands.start as usize..inst.operands.end as usize]
    }

    pub fn operand_count(&self) -> usize {
        self.operands.len()
    }

    pub fn block_of(&self, target: Target) -> usize {
        self.block_indices[target.0 as usize]
    }

    pub fn new_register(&mut self, class: Class, view: View) -> Reg {
        self.classes.push(class);
        Reg { virt: Virt::new(self.classes.len() - 1), view }
    }

    pub fn new_target(&mut self) -> Target {
        self.block_indices.push(usize::MAX);
        Target(self.block_indices.len() as u32 - 1)
    }

    pub fn start_block(&mut self, target: Target, params: Vec<Virt>) {
        self.block_indices[target.0 as usize] = self.blocks.len();
        self.blocks.push(BasicBlock { insts: self.insts.len()..self.insts.len(), params });
    }

    /// In a sequence of several steps, each register that is written is apart from all that are read, so it can serve
    /// as a temporary.
    pub fn push(&mut self, kind: Kind, steps: impl IntoIterator<Item = Step>) {
        let (first_step, first_operand) = (self.steps.len(), self.operands.len());
        self.steps.extend(steps);
        self.note_operands(first_step);
        self.finish_inst(kind, first_step, first_operand);
    }

    fn note_operands(&mut self, first_step: usize) {
        let steps = &self.steps[first_step..];
        let written = if steps.len() > 1 { Role::EarlyDef } else { Role::LateDef };
        let first = self.operands.len();
        let mut note = |Reg { virt, .. }: Reg, role: Role| {
            let known = &mut self.operands[first..];
            let index = known.iter().position(|known| known.virt == virt).unwrap_or(known.len());
            match known.get_mut(index) {
                None => self.operands.push(Operand { virt, role }),
                Some(known) if known.role == Role::Any => known.role = role,
                Some(_) => {}
            }
            index as u8
        };
        for step in steps {
            for &arg in &step.args {
                match arg {
                    Arg::Def(reg) => _ = note(reg, written),
                    Arg::Use(reg) => _ = note(reg, Role::Use),
                    Arg::Any(reg) => _ = note(reg, Role::Any),
                    Arg::Tied(result, source) => {
                        let source = note(source, Role::Any);
                        note(result, Role::Tied(source));
                    }
                    Arg::Mem(mem) => {
                        let base = if let Base::Reg(reg) = mem.base { Some(reg) } else { None };
                        base.into_iter().chain(mem.index).for_each(|reg| _ = note(reg, Role::Use));
                    }
                    Arg::Imm8(_) | Arg::Imm32(_) | Arg::Jump(_) => {}
                }
            }
            step.mask.into_iter().for_each(|mask| _ = note(mask, Role::Use));
        }
    }

    /// An instruction whose code the emitter knows.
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
