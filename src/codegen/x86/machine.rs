//! A kernel as x86 instructions over virtual registers, in the form that the register allocator reads.

use std::ops::Range;

use regalloc2::{Block, InstRange, Operand, OperandConstraint, OperandKind, OperandPos, PRegSet, RegClass, VReg};
use smallvec::SmallVec;

use super::layout::{self, SPILL_UNIT, VECTOR};
use super::step::{Arg, Base, Condition, Reg, Step, View};
use crate::abi::Isa;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// Dropped if nothing uses its results.
    Pure,
    Effect,
    Call,
    Barrier,
    Jump,
    /// To the block's first successor if the condition holds after the steps, or else to its second. Both follow it,
    /// in that order, and the first only jumps on.
    Branch(Condition),
    Return,
}

/// One or more steps, which the allocator takes as a unit.
pub struct Inst {
    pub kind: Kind,
    pub steps: Range<usize>,
    operands: Range<usize>,
}

/// Names a block before its place in the code is known.
#[derive(Clone, Copy, Debug)]
pub struct Target(usize);

#[derive(Default)]
pub struct BasicBlock {
    pub insts: Range<usize>,
    pub successors: SmallVec<[Block; 2]>,
    predecessors: SmallVec<[Block; 2]>,
    params: Vec<VReg>,
    /// What its jump passes on.
    args: Vec<VReg>,
}

pub struct Machine {
    pub isa: Isa,
    pub steps: Vec<Step>,
    pub insts: Vec<Inst>,
    pub blocks: Vec<BasicBlock>,
    operands: Vec<Operand>,
    targets: Vec<Block>,
    register_count: usize,
    clobbers: [PRegSet; 2],
}

impl Machine {
    pub fn new(isa: Isa, expected_insts: usize) -> Self {
        Self {
            isa,
            steps: Vec::with_capacity(2 * expected_insts),
            insts: Vec::with_capacity(expected_insts),
            blocks: vec![BasicBlock::default()],
            operands: Vec::with_capacity(3 * expected_insts),
            targets: vec![],
            register_count: 0,
            clobbers: [layout::lost_in_calls(isa), layout::lost_at_barriers(isa)],
        }
    }

    pub fn new_register(&mut self, class: RegClass, view: View) -> Reg {
        self.register_count += 1;
        Reg { virt: VReg::new(self.register_count - 1, class), view }
    }

    pub fn new_target(&mut self) -> Target {
        self.targets.push(Block::invalid());
        Target(self.targets.len() - 1)
    }

    pub fn start_block(&mut self, target: Target, params: Vec<VReg>) {
        self.targets[target.0] = Block::new(self.blocks.len());
        self.blocks.push(BasicBlock { insts: self.insts.len()..self.insts.len(), params, ..BasicBlock::default() });
    }

    /// In a sequence of several steps, each register that is written is apart from all that are read, so it can serve
    /// as a temporary.
    pub fn push(&mut self, kind: Kind, steps: impl IntoIterator<Item = Step>) {
        let (first_step, first_operand) = (self.steps.len(), self.operands.len());
        self.steps.extend(steps);
        let steps = &self.steps[first_step..];
        let written = if steps.len() > 1 { OperandPos::Early } else { OperandPos::Late };
        let mut operands = Operands { all: &mut self.operands, first: first_operand };
        for step in steps {
            step.args.iter().for_each(|&arg| operands.add(arg, written));
            step.mask.into_iter().for_each(|mask| operands.add(Arg::Use(mask), written));
        }
        self.finish_inst(kind, first_step, first_operand);
    }

    /// An instruction whose code the emitter knows.
    pub fn push_fixed(&mut self, kind: Kind, operands: impl IntoIterator<Item = Operand>) {
        let first_operand = self.operands.len();
        self.operands.extend(operands);
        self.finish_inst(kind, self.steps.len(), first_operand);
    }

    fn finish_inst(&mut self, kind: Kind, first_step: usize, first_operand: usize) {
        self.insts.push(Inst {
            kind,
            steps: first_step..self.steps.len(),
            operands: first_operand..self.operands.len(),
        });
        self.current_block().insts.end += 1;
    }

    fn current_block(&mut self) -> &mut BasicBlock {
        self.blocks.last_mut().expect("the entry block exists")
    }

    pub fn jump(&mut self, target: Target, args: Vec<VReg>) {
        self.push_fixed(Kind::Jump, []);
        self.current_block().successors.push(Block::new(target.0));
        self.current_block().args = args;
    }

    pub fn branch(&mut self, test: Step, condition: Condition, successors: [Target; 2]) {
        self.push(Kind::Branch(condition), [test]);
        self.current_block().successors.extend(successors.map(|target| Block::new(target.0)));
    }

    /// Links the blocks and drops unused instructions.
    pub fn finish(&mut self) {
        for index in 0..self.blocks.len() {
            let successors = self.blocks[index].successors.iter().map(|target| self.targets[target.index()]);
            let successors: SmallVec<[Block; 2]> = successors.collect();
            successors.iter().for_each(|block| self.blocks[block.index()].predecessors.push(Block::new(index)));
            self.blocks[index].successors = successors;
        }

        let needed = self.needed_insts();
        let mut end = 0;
        for block in &mut self.blocks {
            let start = end;
            end += needed[block.insts.clone()].iter().filter(|&&needed| needed).count();
            block.insts = start..end;
        }
        let mut needed = needed.into_iter();
        self.insts.retain(|_| needed.next() == Some(true));
    }

    fn needed_insts(&self) -> Vec<bool> {
        let mut used = vec![false; self.register_count];
        self.blocks.iter().flat_map(|block| &block.args).for_each(|arg| used[arg.vreg()] = true);
        let mut needed = vec![false; self.insts.len()];
        for (inst, needed) in self.insts.iter().zip(&mut needed).rev() {
            let operands = &self.operands[inst.operands.clone()];
            *needed = !matches!(inst.kind, Kind::Pure)
                || operands.iter().any(|operand| operand.kind() == OperandKind::Def && used[operand.vreg().vreg()]);
            if *needed {
                operands.iter().for_each(|operand| used[operand.vreg().vreg()] = true);
            }
        }
        needed
    }
}

/// Collects one instruction's operands, each register once.
struct Operands<'a> {
    all: &'a mut Vec<Operand>,
    first: usize,
}

impl Operands<'_> {
    fn add(&mut self, arg: Arg, written: OperandPos) {
        match arg {
            Arg::Def(reg) => _ = self.note(Operand::new(reg.virt, OperandConstraint::Reg, OperandKind::Def, written)),
            Arg::Use(reg) => _ = self.note(Operand::reg_use(reg.virt)),
            Arg::Any(reg) => _ = self.note(Operand::any_use(reg.virt)),
            Arg::Tied(result, source) => {
                let index = self.note(Operand::reg_use(source.virt));
                self.note(Operand::reg_reuse_def(result.virt, index));
            }
            Arg::Mem(mem) => {
                let base = if let Base::Reg(reg) = mem.base { Some(reg) } else { None };
                base.into_iter().chain(mem.index).for_each(|reg| self.add(Arg::Use(reg), written));
            }
            Arg::Imm8(_) | Arg::Imm32(_) | Arg::Jump(_) => {}
        }
    }

    fn note(&mut self, operand: Operand) -> usize {
        let known = &mut self.all[self.first..];
        let Some(index) = known.iter().position(|known| known.vreg() == operand.vreg()) else {
            self.all.push(operand);
            return self.all.len() - 1 - self.first;
        };
        if known[index].constraint() == OperandConstraint::Any {
            known[index] = operand;
        }
        index
    }
}

impl regalloc2::Function for Machine {
    fn num_insts(&self) -> usize {
        self.insts.len()
    }

    fn num_blocks(&self) -> usize {
        self.blocks.len()
    }

    fn entry_block(&self) -> Block {
        Block::new(0)
    }

    fn block_insns(&self, block: Block) -> InstRange {
        let insts = &self.blocks[block.index()].insts;
        InstRange::new(regalloc2::Inst::new(insts.start), regalloc2::Inst::new(insts.end))
    }

    fn block_succs(&self, block: Block) -> &[Block] {
        &self.blocks[block.index()].successors
    }

    fn block_preds(&self, block: Block) -> &[Block] {
        &self.blocks[block.index()].predecessors
    }

    fn block_params(&self, block: Block) -> &[VReg] {
        &self.blocks[block.index()].params
    }

    fn is_ret(&self, inst: regalloc2::Inst) -> bool {
        matches!(self.insts[inst.index()].kind, Kind::Return)
    }

    fn is_branch(&self, inst: regalloc2::Inst) -> bool {
        matches!(self.insts[inst.index()].kind, Kind::Jump | Kind::Branch(_))
    }

    fn branch_blockparams(&self, block: Block, _: regalloc2::Inst, _: usize) -> &[VReg] {
        &self.blocks[block.index()].args
    }

    fn inst_operands(&self, inst: regalloc2::Inst) -> &[Operand] {
        &self.operands[self.insts[inst.index()].operands.clone()]
    }

    fn inst_clobbers(&self, inst: regalloc2::Inst) -> PRegSet {
        match self.insts[inst.index()].kind {
            Kind::Call => self.clobbers[0],
            Kind::Barrier => self.clobbers[1],
            _ => PRegSet::empty(),
        }
    }

    fn num_vregs(&self) -> usize {
        self.register_count
    }

    fn spillslot_size(&self, class: RegClass) -> usize {
        if class == VECTOR { 4 * self.isa.lanes() as usize / SPILL_UNIT } else { 1 }
    }
}
