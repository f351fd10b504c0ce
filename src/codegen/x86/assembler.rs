//! Encodes instructions over physical registers.

use iced_x86::{Code, Encoder, Instruction, OpKind, Register};

use super::step::{Base, Mem, View};

#[derive(Clone, Copy)]
pub enum Operand {
    Register(Register),
    Memory {
        base: Register,
        index: Register,
        mem: Mem,
    },
    Imm8(u8),
    Imm32(u32),
    /// Extended to 64 bits.
    WideImm32(u32),
    /// Set later, through [`Assembler::aim`].
    Jump,
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

/// Memory in the frame, the stack or the pool.
impl From<Mem> for Operand {
    fn from(mem: Mem) -> Self {
        Self::Memory { base: fixed_base(mem.base), index: Register::None, mem }
    }
}

pub fn fixed_base(base: Base) -> Register {
    match base {
        Base::Frame => Register::RBP,
        Base::Stack => Register::RSP,
        Base::Pool => Register::RIP,
        Base::Reg(_) => Register::None,
    }
}

pub fn register(number: u8, view: View) -> Register {
    let number = u32::from(number);
    match view {
        // The list of byte registers has AH to BH in the middle.
        View::Byte if number >= 4 => Register::SPL + (number - 4),
        View::Byte => Register::AL + number,
        View::Half => Register::AX + number,
        View::Word => Register::EAX + number,
        View::Pointer => Register::RAX + number,
        View::Mask => Register::K0 + number,
        View::Xmm => Register::XMM0 + number,
        View::Ymm => Register::YMM0 + number,
        View::Zmm => Register::ZMM0 + number,
    }
}

/// Addresses count from the start of the pool.
pub struct Assembler {
    encoder: Encoder,
    position: usize,
    /// The end of an instruction whose last four bytes are a distance, and where that leads.
    jumps: Vec<(usize, usize)>,
}

impl Assembler {
    pub fn new(pool: Vec<u8>) -> Self {
        let mut assembler = Self { encoder: Encoder::new(64), position: pool.len(), jumps: vec![] };
        assembler.encoder.set_buffer(pool);
        assembler
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn emit(&mut self, code: Code, operands: &[Operand]) {
        self.emit_masked(code, operands, Register::None, false);
    }

    pub fn emit_masked(&mut self, code: Code, operands: &[Operand], mask: Register, zeroing: bool) {
        let mut instruction = Instruction::default();
        instruction.set_code(code);
        instruction.set_op_mask(mask);
        instruction.set_zeroing_masking(zeroing);
        for (number, &operand) in (0..).zip(operands) {
            let kind = set_operand(&mut instruction, number, operand);
            instruction.set_op_kind(number, kind);
        }
        match self.encoder.encode(&instruction, self.position as u64) {
            Ok(length) => self.position += length,
            // The names of all instructions would add 300 kB to a release.
            Err(error) if cfg!(debug_assertions) => panic!("cannot encode {code:?}: {error}"),
            Err(error) => panic!("cannot encode instruction {}: {error}", code as u32),
        }
    }

    /// Makes the instruction that ends at `end` lead to `target`.
    pub fn aim(&mut self, end: usize, target: usize) {
        self.jumps.push((end, target));
    }

    pub fn finish(mut self) -> Vec<u8> {
        let mut bytes = self.encoder.take_buffer();
        for (end, target) in self.jumps {
            bytes[end - 4..end].copy_from_slice(&(target.wrapping_sub(end) as u32).to_le_bytes());
        }
        bytes
    }
}

fn set_operand(instruction: &mut Instruction, number: u32, operand: Operand) -> OpKind {
    match operand {
        Operand::Register(register) => {
            instruction.set_op_register(number, register);
            OpKind::Register
        }
        Operand::Memory { base, index, mem } => {
            instruction.set_memory_base(base);
            instruction.set_memory_index(index);
            instruction.set_memory_index_scale(mem.scale.into());
            instruction.set_memory_displacement64(i64::from(mem.displacement) as u64);
            // The encoder widens a one-byte displacement that does not fit.
            instruction.set_memory_displ_size(if base == Register::RIP { 8 } else { (mem.displacement != 0).into() });
            instruction.set_is_broadcast(mem.broadcast);
            OpKind::Memory
        }
        Operand::Imm8(value) => {
            instruction.set_immediate8(value);
            OpKind::Immediate8
        }
        Operand::Imm32(value) => {
            instruction.set_immediate32(value);
            OpKind::Immediate32
        }
        Operand::WideImm32(value) => {
            instruction.set_immediate32(value);
            OpKind::Immediate32to64
        }
        Operand::Jump => OpKind::NearBranch64,
    }
}
