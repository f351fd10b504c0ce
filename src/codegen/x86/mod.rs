//! The x86-64 back end, for AVX2 and AVX-512.
//!
//! A kernel is a System V function of its frame and its parameters. Its code is position independent, with its
//! constants in front.

mod allocate;
mod assembler;
mod emit;
mod halves;
mod interleave;
mod latency;
mod layout;
mod lower;
mod machine;
mod opcodes;
mod pool;
mod step;

use std::fmt::Write;

use iced_x86::{Decoder, DecoderOptions, FastFormatter};
use serde::{Deserialize, Serialize};

pub use self::latency::waits_on_itself;
use crate::abi::Isa;
use crate::ir::Function;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MachineCode {
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub entry: usize,
    pub spill_bytes: usize,
}

pub fn compile(function: &Function, isa: Isa) -> MachineCode {
    // Half a register of lanes is what AVX2 has.
    let isa = if function.lanes < isa.lanes() { Isa::Avx2 } else { isa };
    let split = (function.lanes > isa.lanes()).then(|| halves::split(function));
    let function = split.as_ref().unwrap_or(function);
    // AVX2 has too few registers for more chains than its two halves.
    let interleaved = (isa == Isa::Avx512).then(|| interleave::run(function));
    let (machine, mut pool) = lower::lower(interleaved.as_ref().unwrap_or(function), isa);
    let allocation = allocate::allocate(&machine);
    let entry = pool.bytes.len().next_multiple_of(64);
    pool.bytes.resize(entry, 0);
    let bytes = emit::emit(&machine, &allocation, pool.bytes);
    MachineCode { bytes, entry, spill_bytes: allocation.spill_bytes as usize }
}

impl MachineCode {
    pub fn frame_bytes(&self) -> usize {
        layout::SPILLS.displacement as usize + self.spill_bytes
    }

    /// One instruction a line.
    pub fn disassemble(&self) -> String {
        let code = self.bytes.get(self.entry..).unwrap_or_default();
        let mut formatter = FastFormatter::new();
        formatter.options_mut().set_space_after_operand_separator(true);
        formatter.options_mut().set_use_hex_prefix(true);
        formatter.options_mut().set_uppercase_hex(false);
        let mut text = String::new();
        for instruction in Decoder::with_ip(64, code, self.entry as u64, DecoderOptions::NONE) {
            write!(text, "{:6x}  ", instruction.ip()).ok();
            formatter.format(&instruction, &mut text);
            text.push('\n');
        }
        text
    }
}
