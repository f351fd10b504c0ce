//! Writes a kernel's code, once its registers are allocated.

use iced_x86::{Code, Register};
use regalloc2::{Allocation, Block, Edit, Function as _, InstOrEdit, Output};
use smallvec::SmallVec;

use super::assembler::{Assembler, Operand, fixed_base, register};
use super::layout::{CALLER_STACK, MASK, PARAMS, RESUME, ROWS, SCALAR, SPILL_UNIT, SPILLS, STACK_BYTES, ZEROS};
use super::machine::{Kind, Machine};
use super::opcodes;
use super::step::{Arg, Base, Reg, View};
use crate::abi::Isa;

const SAVED: [Register; 6] = [Register::RBP, Register::RBX, Register::R12, Register::R13, Register::R14, Register::R15];

/// Appends the code to the pool.
pub fn emit(machine: &Machine, allocation: &Output, pool: Vec<u8>) -> Vec<u8> {
    let mut emitter = Emitter { machine, allocation, code: Assembler::new(pool), jumps: vec![] };
    let epilogue = Block::new(machine.blocks.len());
    let mut starts = vec![0; machine.blocks.len() + 1];
    emitter.prologue();
    let mut next = 0;
    while next < machine.blocks.len() {
        starts[next] = emitter.code.position();
        next = emitter.block(Block::new(next), epilogue);
    }
    starts[epilogue.index()] = emitter.code.position();
    emitter.epilogue();
    emitter.jumps.iter().for_each(|&(end, block)| emitter.code.aim(end, starts[block.index()]));
    emitter.code.finish()
}

struct Emitter<'a> {
    machine: &'a Machine,
    allocation: &'a Output,
    code: Assembler,
    jumps: Vec<(usize, Block)>,
}

impl Emitter<'_> {
    fn prologue(&mut self) {
        let code = &mut self.code;
        SAVED.into_iter().for_each(|saved| code.emit(Code::Push_r64, &[saved.into()]));
        code.emit(Code::Mov_r64_rm64, &[Register::RBP.into(), Register::RDI.into()]);
        code.emit(Code::Mov_r64_rm64, &[Register::RAX.into(), Register::RSP.into()]);
        code.emit(Code::Sub_rm64_imm32, &[Register::RSP.into(), Operand::WideImm32(STACK_BYTES)]);
        code.emit(Code::And_rm64_imm32, &[Register::RSP.into(), Operand::WideImm32(!63)]);
        code.emit(Code::Mov_rm64_r64, &[CALLER_STACK.into(), Register::RAX.into()]);
        code.emit(Code::Mov_rm64_r64, &[PARAMS.into(), Register::RSI.into()]);
        if self.machine.insts.iter().any(|inst| matches!(inst.kind, Kind::Barrier)) {
            code.emit(Code::Cmp_rm64_imm32, &[RESUME.into(), Operand::WideImm32(0)]);
            code.emit(Code::Je_rel32_64, &[Operand::Jump]);
            let fresh_start = code.position();
            code.emit(Code::Jmp_rm64, &[RESUME.into()]);
            code.aim(fresh_start, code.position());
        }
    }

    fn epilogue(&mut self) {
        self.code.emit(Code::Mov_r64_rm64, &[Register::RSP.into(), CALLER_STACK.into()]);
        SAVED.into_iter().rev().for_each(|saved| self.code.emit(Code::Pop_r64, &[saved.into()]));
        self.code.emit(Code::VEX_Vzeroupper, &[]);
        self.code.emit(Code::Retnq, &[]);
    }

    /// Returns the index of the block to write next.
    fn block(&mut self, block: Block, epilogue: Block) -> usize {
        let mut next = block.index() + 1;
        for item in self.allocation.block_insts_and_edits(self.machine, block) {
            let inst = match item {
                InstOrEdit::Inst(inst) => inst,
                InstOrEdit::Edit(&Edit::Move { from, to }) => {
                    self.copy(from, to);
                    continue;
                }
            };
            self.steps(inst);
            match (self.machine.insts[inst.index()].kind, self.machine.block_succs(block)) {
                (Kind::Call, _) => self.call(),
                (Kind::Barrier, _) => self.suspend(epilogue),
                (Kind::Return, _) => self.code.emit(Code::Mov_rm64_imm32, &[RESUME.into(), Operand::WideImm32(0)]),
                (Kind::Jump, &[target]) if target.index() != next => self.jump(Code::Jmp_rel32_64, target),
                (Kind::Branch(condition), &[taken, rest]) => {
                    let only_jumps = self.allocation.block_insts_and_edits(self.machine, taken).count() == 1;
                    if only_jumps {
                        self.jump(condition.jump(), self.machine.block_succs(taken)[0]);
                        next = rest.index();
                    } else {
                        self.jump(condition.opposite().jump(), rest);
                    }
                }
                _ => {}
            }
        }
        next
    }

    fn jump(&mut self, code: Code, target: Block) {
        self.code.emit(code, &[Operand::Jump]);
        self.jumps.push((self.code.position(), target));
    }

    fn call(&mut self) {
        self.code.emit(Code::Lea_r64_m, &[Register::RDI.into(), ROWS.into()]);
        self.code.emit(Code::VEX_Vzeroupper, &[]);
        self.code.emit(Code::Call_rm64, &[Register::RAX.into()]);
    }

    /// The allocator has put every live value in the frame, so the address to go on from is all that is left to save.
    fn suspend(&mut self, epilogue: Block) {
        self.code.emit(Code::Lea_r64_m, &[Register::RAX.into(), ZEROS.into()]);
        let address = self.code.position();
        self.code.emit(Code::Mov_rm64_r64, &[RESUME.into(), Register::RAX.into()]);
        self.jump(Code::Jmp_rel32_64, epilogue);
        self.code.aim(address, self.code.position());
    }

    fn copy(&mut self, from: Allocation, to: Allocation) {
        let isa = self.machine.isa;
        let class = from.as_reg().or(to.as_reg()).expect("the allocator moves through a register").class();
        let (view, load, store) = match class {
            SCALAR => (View::Pointer, Code::Mov_r64_rm64, Code::Mov_rm64_r64),
            MASK => (View::Mask, Code::VEX_Kmovw_kr_km16, Code::VEX_Kmovw_m16_kr),
            _ => {
                (if isa == Isa::Avx512 { View::Zmm } else { View::Ymm }, opcodes::LOAD.on(isa), opcodes::STORE.on(isa))
            }
        };
        self.code.emit(if to.is_reg() { load } else { store }, &[place(to, view), place(from, view)]);
    }

    fn steps(&mut self, inst: regalloc2::Inst) {
        let (operands, allocations) = (self.machine.inst_operands(inst), self.allocation.inst_allocs(inst));
        let allocation = |reg: Reg| {
            let index = operands.iter().position(|operand| operand.vreg() == reg.virt);
            allocations[index.expect("every register of a step is an operand")]
        };
        let physical = |reg: Option<Reg>| {
            reg.and_then(|reg| Some(register(allocation(reg).as_reg()?, reg.view))).unwrap_or(Register::None)
        };
        let operand = |arg: &Arg| match *arg {
            Arg::Def(reg) | Arg::Use(reg) | Arg::Any(reg) | Arg::Tied(reg, _) => place(allocation(reg), reg.view),
            Arg::Mem(mem) => {
                let base = if let Base::Reg(reg) = mem.base { physical(Some(reg)) } else { fixed_base(mem.base) };
                Operand::Memory { base, index: physical(mem.index), mem }
            }
            Arg::Imm8(value) => Operand::Imm8(value),
            Arg::Imm32(value) => Operand::Imm32(value),
            Arg::Jump(_) => Operand::Jump,
        };

        let steps = &self.machine.steps[self.machine.insts[inst.index()].steps.clone()];
        let mut starts = SmallVec::<[usize; 16]>::new();
        for step in steps {
            starts.push(self.code.position());
            let operands: SmallVec<[Operand; 4]> = step.args.iter().map(operand).collect();
            self.code.emit_masked(step.code, &operands, physical(step.mask), step.zeroing);
        }
        starts.push(self.code.position());
        for (index, step) in steps.iter().enumerate() {
            if let [Arg::Jump(distance)] = step.args[..] {
                self.code.aim(starts[index + 1], starts[index.wrapping_add_signed(distance)]);
            }
        }
    }
}

fn place(allocation: Allocation, view: View) -> Operand {
    match allocation.as_reg() {
        Some(reg) => register(reg, view).into(),
        None => SPILLS.plus(allocation.index() * SPILL_UNIT).into(),
    }
}
