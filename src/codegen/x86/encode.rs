//! Writes x86 code: selected steps over their allocated registers, and what surrounds them.

use iced_x86::{Code, Register};
use smallvec::SmallVec;

use super::assembler::{Assembler, Operand, fixed_base, register};
use super::layout::{
    CALLER_STACK, FIFTH_ARGUMENT, LANE_DATA, NEXT_FRAME, PARAMS, RESUME, ROWS, SPILLS, STACK_BYTES, X86, ZEROS,
};
use super::opcodes;
use super::step::{Arg, Base, Reg, Step, View};
use crate::abi::Isa;
use crate::codegen::allocate::Location;
use crate::codegen::emit::{Encoder, Operands};
use crate::codegen::operand::Class;
use crate::codegen::target::{Condition, Target};

const SAVED: [Register; 6] = [Register::RBP, Register::RBX, Register::R12, Register::R13, Register::R14, Register::R15];

pub struct Writer {
    isa: Isa,
    code: Assembler,
}

impl Writer {
    /// The code will follow the pool.
    pub fn new(isa: Isa, pool: Vec<u8>) -> Self {
        Self { isa, code: Assembler::new(pool) }
    }

    /// Bochs, which runs AVX-512 on machines without it, refuses a gather whose offsets are in one of the upper 16
    /// registers. A copy costs real CPUs next to nothing.
    fn lower_vector_index(&mut self, operand: &mut Operand) {
        if let Operand::Memory { index, .. } = operand
            && (Register::ZMM16..=Register::ZMM31).contains(index)
        {
            let scratch = register(X86::scratch(Class::Vector), View::Zmm);
            self.code.emit(opcodes::LOAD.on(self.isa), &[scratch.into(), (*index).into()]);
            *index = scratch;
        }
    }
}

impl Encoder for Writer {
    type Target = X86;
    /// The address of its end.
    type Jump = usize;

    fn address(&self) -> usize {
        self.code.position()
    }

    fn prologue(&mut self, has_barrier: bool) {
        let code = &mut self.code;
        SAVED.into_iter().for_each(|saved| code.emit(Code::Push_r64, &[saved.into()]));
        code.emit(Code::Mov_r64_rm64, &[Register::RBP.into(), Register::RDI.into()]);
        code.emit(Code::Mov_r64_rm64, &[Register::RAX.into(), Register::RSP.into()]);
        code.emit(Code::Sub_rm64_imm32, &[Register::RSP.into(), Operand::WideImm32(STACK_BYTES)]);
        code.emit(Code::And_rm64_imm32, &[Register::RSP.into(), Operand::WideImm32(!63)]);
        code.emit(Code::Mov_rm64_r64, &[CALLER_STACK.into(), Register::RAX.into()]);
        code.emit(Code::Mov_rm64_r64, &[PARAMS.into(), Register::RSI.into()]);
        if has_barrier {
            code.emit(Code::Cmp_rm64_imm32, &[RESUME.into(), Operand::WideImm32(0)]);
            code.emit(Code::Je_rel32_64, &[Operand::Jump]);
            let fresh_start = code.position();
            code.emit(Code::Jmp_rm64, &[RESUME.into()]);
            code.aim(fresh_start, code.position());
        }
    }

    fn epilogue(&mut self, has_barrier: bool) {
        if has_barrier {
            let code = &mut self.code;
            code.emit(Code::Mov_r64_rm64, &[Register::RBP.into(), NEXT_FRAME.into()]);
            code.emit(Code::Test_rm64_r64, &[Register::RBP.into(), Register::RBP.into()]);
            code.emit(Code::Je_rel32_64, &[Operand::Jump]);
            let was_last = code.position();
            code.emit(Code::Jmp_rm64, &[RESUME.into()]);
            code.aim(was_last, code.position());
        }
        // Before the pops, which Windows takes for an epilogue only if the return follows them at once.
        self.code.emit(Code::VEX_Vzeroupper, &[]);
        self.code.emit(Code::Mov_r64_rm64, &[Register::RSP.into(), CALLER_STACK.into()]);
        SAVED.into_iter().rev().for_each(|saved| self.code.emit(Code::Pop_r64, &[saved.into()]));
        self.code.emit(Code::Retnq, &[]);
    }

    fn jump(&mut self, condition: Option<Condition>) -> usize {
        self.code.emit(condition.map_or(Code::Jmp_rel32_64, opcodes::jump_if), &[Operand::Jump]);
        self.code.position()
    }

    fn aim(&mut self, jump: usize, address: usize) {
        self.code.aim(jump, address);
    }

    fn call(&mut self) {
        if cfg!(windows) {
            self.code.emit(Code::Mov_rm64_r64, &[FIFTH_ARGUMENT.into(), Register::R8.into()]);
            for (to, from) in
                [(Register::R9, Register::RCX), (Register::R8, Register::RDX), (Register::RDX, Register::RSI)]
            {
                self.code.emit(Code::Mov_r64_rm64, &[to.into(), from.into()]);
            }
        }
        let first_argument = if cfg!(windows) { Register::RCX } else { Register::RDI };
        self.code.emit(Code::Lea_r64_m, &[first_argument.into(), ROWS.into()]);
        self.code.emit(Code::VEX_Vzeroupper, &[]);
        self.code.emit(Code::Call_rm64, &[register(X86::ARGUMENTS[0], View::Pointer).into()]);
    }

    fn suspend(&mut self) -> usize {
        self.code.emit(Code::Lea_r64_m, &[Register::RAX.into(), ZEROS.into()]);
        let address = self.code.position();
        self.code.emit(Code::Mov_rm64_r64, &[RESUME.into(), Register::RAX.into()]);
        let jump = self.jump(None);
        self.code.aim(address, self.code.position());
        jump
    }

    fn end_subgroup(&mut self) {
        self.code.emit(Code::Mov_rm64_imm32, &[RESUME.into(), Operand::WideImm32(0)]);
    }

    fn copy(&mut self, class: Class, from: Location, to: Location) {
        let isa = self.isa;
        let (view, load, store) = match class {
            Class::Scalar => (View::Pointer, Code::Mov_r64_rm64, Code::Mov_rm64_r64),
            Class::Mask => (View::Mask, Code::VEX_Kmovw_kr_km16, Code::VEX_Kmovw_m16_kr),
            Class::Vector => {
                (if isa == Isa::Avx512 { View::Zmm } else { View::Ymm }, opcodes::LOAD.on(isa), opcodes::STORE.on(isa))
            }
        };
        let operands = [to, from].map(|location| operand_at(location, view));
        self.code.emit(if matches!(to, Location::Register(_)) { load } else { store }, &operands);
    }

    fn steps(&mut self, steps: &[Step], operands: Operands<'_>) {
        let physical = |reg: Option<Reg>| match reg.map(|reg| (operands.location(reg.virt), reg.view)) {
            Some((Location::Register(number), view)) => register(number, view),
            _ => Register::None,
        };
        let operand = |arg: Arg| match arg {
            Arg::Def(reg) | Arg::Use(reg) | Arg::Any(reg) | Arg::Tied(reg, _) => {
                operand_at(operands.location(reg.virt), reg.view)
            }
            Arg::Mem(mem) => {
                let base = if let Base::Reg(reg) = mem.base { physical(Some(reg)) } else { fixed_base(mem.base) };
                Operand::Memory { base, index: physical(mem.index), mem }
            }
            Arg::Imm8(value) => Operand::Imm8(value),
            Arg::Imm32(value) => Operand::Imm32(value),
            Arg::Jump(_) => Operand::Jump,
        };

        let mut starts = SmallVec::<[usize; 16]>::new();
        for step in steps {
            starts.push(self.code.position());
            let mut operands = [Operand::Jump; 4];
            operands.iter_mut().zip(&step.args).for_each(|(slot, &arg)| *slot = operand(arg));
            operands.iter_mut().for_each(|operand| self.lower_vector_index(operand));
            self.code.emit_masked(step.code, &operands[..step.args.len()], physical(step.mask), step.zeroing);
        }
        starts.push(self.code.position());
        for (index, step) in steps.iter().enumerate() {
            if let [Arg::Jump(distance)] = step.args[..] {
                self.code.aim(starts[index + 1], starts[index.wrapping_add_signed(distance as isize)]);
            }
        }
    }

    fn finish(self) -> Vec<u8> {
        self.code.finish()
    }
}

fn operand_at(location: Location, view: View) -> Operand {
    match location {
        Location::Register(number) => register(number, view).into(),
        Location::Slot(offset) => SPILLS.plus(offset as usize).into(),
        Location::Spare => LANE_DATA.into(),
    }
}
