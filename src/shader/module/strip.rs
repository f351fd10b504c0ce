//! Removes what does not change a module's meaning.

use spirv::{Decoration, Op};

use super::instruction::{self, HEADER_WORDS, Id, Instruction};

/// The module without its debug and non-semantic instructions. A malformed one comes back as it is, for the compiler
/// to refuse.
pub fn strip(spirv: &[u32]) -> Vec<u32> {
    let Some((header, body)) = spirv.split_at_checked(HEADER_WORDS) else { return spirv.to_vec() };
    let mut stripped = Vec::with_capacity(spirv.len());
    stripped.extend_from_slice(header);
    let mut notes = Notes::default();
    let outcome = instruction::for_each(body, |instruction| {
        notes.declare(instruction);
        if !notes.includes(instruction) {
            instruction.encode(&mut stripped);
        }
        Ok(())
    });
    if outcome.is_ok() { stripped } else { spirv.to_vec() }
}

/// Tells the instructions that only describe a module from those that make it.
#[derive(Default)]
pub struct Notes {
    sets: rustc_hash::FxHashSet<Id>,
}

impl Notes {
    pub fn declare(&mut self, Instruction { op, operands }: Instruction<'_>) {
        if op == Op::ExtInstImport && operands.skip(1).string().0.starts_with(b"NonSemantic.") {
            self.sets.extend(operands.optional(0));
        }
    }

    pub fn includes(&self, Instruction { op, operands }: Instruction<'_>) -> bool {
        let names_set = |index| operands.optional(index).is_some_and(|set| self.sets.contains(&set));
        match op {
            Op::ExtInstImport => names_set(0),
            Op::ExtInst | Op::ExtInstWithForwardRefsKHR => names_set(2),
            Op::Nop | Op::DecorateString | Op::MemberDecorateString => true,
            Op::DecorateId => operands.optional(1) == Some(Decoration::CounterBuffer as u32),
            _ => op.is_debug(),
        }
    }
}
