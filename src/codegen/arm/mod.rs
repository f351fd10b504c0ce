//! The AArch64 back end, for the `neon` tier.
//!
//! A register has four lanes, so a varying value takes several side by side, which are called its parts. The IR's
//! floats behave as on x86, and `nans` and `ranges` see to that at the least cost.

mod encode;
mod fields;
mod layout;
mod lower;
mod nans;
mod opcodes;
mod ranges;
mod step;
#[cfg(test)]
mod tests;

use yaxpeax_arch::{Decoder, U8Reader};
use yaxpeax_arm::armv8::a64::InstDecoder;

use self::encode::{NEAR_BYTES, Reach, Writer};
use self::fields::INSTRUCTION_BYTES;
use self::nans::Forms;
use self::ranges::Ranges;
use super::allocate::allocate;
use super::emit::{MachineCode, emit};
use crate::ir::Function;

/// Takes optimized IR of 4, 8, 16 or 32 lanes.
pub fn compile(function: &Function) -> MachineCode {
    let ranges = Ranges::new(function);
    let forms = Forms::new(function, &ranges);
    let (machine, pool) = lower::lower(&forms.convert(function), &ranges, &forms);
    let (allocation, pool) = (allocate(&machine), pool.finish());
    let code = emit(&machine, &allocation, Writer::new(pool.clone(), Reach::Near));
    if code.bytes.len() - code.entry < NEAR_BYTES {
        return code;
    }
    emit(&machine, &allocation, Writer::new(pool, Reach::Far))
}

/// One instruction a line.
pub fn disassemble(code: &MachineCode) -> String {
    let (words, _) = code.bytes.get(code.entry..).unwrap_or_default().as_chunks();
    let addresses = (code.entry..).step_by(INSTRUCTION_BYTES);
    words.iter().zip(addresses).map(|(&word, address)| format!("{address:6x}  {}\n", describe(word))).collect()
}

fn describe(word: [u8; INSTRUCTION_BYTES]) -> String {
    InstDecoder::default()
        .decode(&mut U8Reader::new(&word))
        .map_or("(bad)".into(), |instruction| instruction.to_string())
}
