//! The x86-64 back end, for AVX2 and AVX-512.
//!
//! A kernel is a System V function of its frame and its parameters. Its code is position independent, with its
//! constants in front.

mod assembler;
mod encode;
mod layout;
mod lower;
mod opcodes;
mod step;
#[cfg(windows)]
pub mod unwind;

use std::fmt::Write;

use iced_x86::{Decoder, DecoderOptions, FastFormatter};

use super::allocate::allocate;
use super::emit::{MachineCode, emit};
use super::halves::{self, Turns};
use super::interleave;
use crate::abi::Isa;
use crate::ir::Function;

/// Takes optimized IR of one or two of the tier's vectors, or of 8 lanes.
pub fn compile(function: &Function, isa: Isa) -> MachineCode {
    // Half a register of lanes is what AVX2 has.
    let isa = if function.lanes < isa.lanes() { Isa::Avx2 } else { isa };
    let split = (function.lanes > isa.lanes()).then(|| halves::split(function, Turns::Short));
    let function = split.as_ref().unwrap_or(function);
    // AVX2 has too few registers for more chains than its two halves, and only a few to spare without them.
    let most_early_values = if isa == Isa::Avx512 { Some(12) } else { split.is_none().then_some(4) };
    let interleaved = most_early_values.map(|most| interleave::run(function, most));
    let (machine, pool) = lower::lower(interleaved.as_ref().unwrap_or(function), isa);
    emit(&machine, &allocate(&machine), encode::Writer::new(isa, pool.finish()))
}

/// One instruction a line.
pub fn disassemble(code: &MachineCode) -> String {
    let bytes = code.bytes.get(code.entry..).unwrap_or_default();
    let mut formatter = FastFormatter::new();
    formatter.options_mut().set_space_after_operand_separator(true);
    formatter.options_mut().set_use_hex_prefix(true);
    formatter.options_mut().set_uppercase_hex(false);
    let mut text = String::new();
    for instruction in Decoder::with_ip(64, bytes, code.entry as u64, DecoderOptions::NONE) {
        write!(text, "{:6x}  ", instruction.ip()).ok();
        formatter.format(&instruction, &mut text);
        text.push('\n');
    }
    text
}
