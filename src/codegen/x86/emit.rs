//! Writes a kernel's code, once its registers are allocated.

use iced_x86::{Code, Register};
use smallvec::SmallVec;

use super::allocate::{Allocation, Move, Place};
use super::assembler::{Assembler, Operand, fixed_base, register};
use super::layout::{self, CALLER_STACK, LANE_DATA, NEXT_FRAME, PARAMS, RESUME, ROWS, SPILLS, STACK_BYTES, ZEROS};
use super::machine::{Inst, Kind, Machine};
use super::opcodes;
use super::step::{Arg, Base, Class, Reg, View, Virt};
use crate::abi::Isa;

const SAVED: [Register; 6] = [Register::RBP, Register::RBX, Register::R12, Register::R13, Register::R14, Register::R15];

/// Appends the code to the pool.
pub fn emit(machine: &Machine, allocation: &Allocation, pool: Vec<u8>) -> Vec<u8> {
    let mut emitter =
        Emitter { machine, allocation, code: Assembler::new(pool), jumps: vec![], places: &allocation.places };
    let mut starts = Vec::with_capacity(machine.blocks.len() + 1);
    emitter.prologue();
    for block in 0..machine.blocks.len() {
        starts.push(emitter.code.position());
        emitter.block(block);
    }
    starts.push(emitter.code.position());
    emitter.epilogue();
    emitter.jumps.iter().for_each(|&(end, block)| emitter.code.aim(end, starts[block]));
    emitter.code.finish()
}

struct Emitter<'a> {
    machine: &'a Machine,
    allocation: &'a Allocation,
    code: Assembler,
    jumps: Vec<(usize, usize)>,
    /// The places of the operands that are still to come.
    places: &'a [Place],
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
        if has_barrier(self.machine) {
            code.emit(Code::Cmp_rm64_imm32, &[RESUME.into(), Operand::WideImm32(0)]);
            code.emit(Code::Je_rel32_64, &[Operand::Jump]);
            let fresh_start = code.position();
            code.emit(Code::Jmp_rm64, &[RESUME.into()]);
            code.aim(fresh_start, code.position());
        }
    }

    fn epilogue(&mut self) {
        if has_barrier(self.machine) {
            let code = &mut self.code;
            code.emit(Code::Mov_r64_rm64, &[Register::RBP.into(), NEXT_FRAME.into()]);
            code.emit(Code::Test_rm64_r64, &[Register::RBP.into(), Register::RBP.into()]);
            code.emit(Code::Je_rel32_64, &[Operand::Jump]);
            let was_last = code.position();
            code.emit(Code::Jmp_rm64, &[RESUME.into()]);
            code.aim(was_last, code.position());
        }
        self.code.emit(Code::Mov_r64_rm64, &[Register::RSP.into(), CALLER_STACK.into()]);
        SAVED.into_iter().rev().for_each(|saved| self.code.emit(Code::Pop_r64, &[saved.into()]));
        self.code.emit(Code::VEX_Vzeroupper, &[]);
        self.code.emit(Code::Retnq, &[]);
    }

    /// Where a block leads if it holds nothing but its jump.
    fn shortcut(&self, block: usize) -> Option<usize> {
        let first = self.machine.blocks[block].insts.start;
        match self.machine.insts[first].kind {
            Kind::Jump(target) if self.allocation.moves_before(first).is_empty() => Some(self.machine.block_of(target)),
            _ => None,
        }
    }

    fn block(&mut self, index: usize) {
        let (machine, allocation) = (self.machine, self.allocation);
        let block = &machine.blocks[index];
        let follows_branch =
            machine.insts[..block.insts.start].last().is_some_and(|inst| matches!(inst.kind, Kind::Branch(..)));
        let is_bypassed = follows_branch && self.shortcut(index).is_some();
        block.params.iter().zip(&allocation.param_places[index]).for_each(|(&param, &place)| self.spill(param, place));
        for position in block.insts.clone() {
            let inst = &machine.insts[position];
            let places;
            (places, self.places) = self.places.split_at(machine.operands(inst).len());
            allocation.moves_before(position).iter().for_each(|&step| self.copy(step));
            self.steps(inst, places);
            for (operand, &place) in machine.operands(inst).iter().zip(places).filter(|(operand, _)| operand.is_def()) {
                self.spill(operand.virt, place);
            }
            match inst.kind {
                Kind::Call => self.call(),
                Kind::Barrier => self.suspend(),
                Kind::Return => self.code.emit(Code::Mov_rm64_imm32, &[RESUME.into(), Operand::WideImm32(0)]),
                Kind::Jump(target) if machine.block_of(target) != index + 1 && !is_bypassed => {
                    self.jump(Code::Jmp_rel32_64, machine.block_of(target));
                }
                Kind::Branch(condition, [taken, rest]) => match self.shortcut(machine.block_of(taken)) {
                    Some(target) => self.jump(condition.jump(), target),
                    None => self.jump(condition.opposite().jump(), machine.block_of(rest)),
                },
                _ => {}
            }
        }
    }

    fn jump(&mut self, code: Code, block: usize) {
        self.code.emit(code, &[Operand::Jump]);
        self.jumps.push((self.code.position(), block));
    }

    fn call(&mut self) {
        self.code.emit(Code::Lea_r64_m, &[Register::RDI.into(), ROWS.into()]);
        self.code.emit(Code::VEX_Vzeroupper, &[]);
        self.code.emit(Code::Call_rm64, &[register(layout::ARGUMENTS[0], View::Pointer).into()]);
    }

    /// The allocator has put every live value in the frame, so the address to go on from is all that is left to save.
    fn suspend(&mut self) {
        self.code.emit(Code::Lea_r64_m, &[Register::RAX.into(), ZEROS.into()]);
        let address = self.code.position();
        self.code.emit(Code::Mov_rm64_r64, &[RESUME.into(), Register::RAX.into()]);
        self.jump(Code::Jmp_rel32_64, self.machine.blocks.len());
        self.code.aim(address, self.code.position());
    }

    /// Stores a new value if it is ever read from its slot.
    fn spill(&mut self, virt: Virt, place: Place) {
        if self.allocation.is_spilled[virt.index()] && place != Place::Slot(virt) {
            self.copy(Move { class: self.machine.classes[virt.index()], from: place, to: Place::Slot(virt) });
        }
    }

    fn copy(&mut self, step: Move) {
        if step.is_between_slots() {
            let scratch = Place::Register(layout::scratch(step.class));
            self.copy(Move { to: scratch, ..step });
            return self.copy(Move { from: scratch, ..step });
        }
        let isa = self.machine.isa;
        let (view, load, store) = match step.class {
            Class::Scalar => (View::Pointer, Code::Mov_r64_rm64, Code::Mov_rm64_r64),
            Class::Mask => (View::Mask, Code::VEX_Kmovw_kr_km16, Code::VEX_Kmovw_m16_kr),
            Class::Vector => {
                (if isa == Isa::Avx512 { View::Zmm } else { View::Ymm }, opcodes::LOAD.on(isa), opcodes::STORE.on(isa))
            }
        };
        let operands = [step.to, step.from].map(|place| operand_at(self.allocation, place, view));
        self.code.emit(if matches!(step.to, Place::Register(_)) { load } else { store }, &operands);
    }

    fn steps(&mut self, inst: &Inst, places: &[Place]) {
        let (operands, allocation) = (self.machine.operands(inst), self.allocation);
        let place = |reg: Reg| {
            let index = operands.iter().position(|operand| operand.virt == reg.virt);
            places[index.expect("every register of a step is an operand")]
        };
        let physical = |reg: Option<Reg>| match reg.map(|reg| (place(reg), reg.view)) {
            Some((Place::Register(number), view)) => register(number, view),
            _ => Register::None,
        };
        let operand = |arg: Arg| match arg {
            Arg::Def(reg) | Arg::Use(reg) | Arg::Any(reg) | Arg::Tied(reg, _) => {
                operand_at(allocation, place(reg), reg.view)
            }
            Arg::Mem(mem) => {
                let base = if let Base::Reg(reg) = mem.base { physical(Some(reg)) } else { fixed_base(mem.base) };
                Operand::Memory { base, index: physical(mem.index), mem }
            }
            Arg::Imm8(value) => Operand::Imm8(value),
            Arg::Imm32(value) => Operand::Imm32(value),
            Arg::Jump(_) => Operand::Jump,
        };

        let steps = &self.machine.steps[inst.steps.start as usize..inst.steps.end as usize];
        let mut starts = SmallVec::<[usize; 16]>::new();
        for step in steps {
            starts.push(self.code.position());
            let mut operands = [Operand::Jump; 4];
            operands.iter_mut().zip(&step.args).for_each(|(slot, &arg)| *slot = operand(arg));
            self.code.emit_masked(step.code, &operands[..step.args.len()], physical(step.mask), step.zeroing);
        }
        starts.push(self.code.position());
        for (index, step) in steps.iter().enumerate() {
            if let [Arg::Jump(distance)] = step.args[..] {
                self.code.aim(starts[index + 1], starts[index.wrapping_add_signed(distance as isize)]);
            }
        }
    }
}

fn has_barrier(machine: &Machine) -> bool {
    machine.insts.iter().any(|inst| matches!(inst.kind, Kind::Barrier))
}

fn operand_at(allocation: &Allocation, place: Place, view: View) -> Operand {
    match place {
        Place::Register(number) => register(number, view).into(),
        Place::Slot(virt) => SPILLS.plus(allocation.slot_offsets[virt.index()] as usize).into(),
        Place::Stack => LANE_DATA.into(),
    }
}
