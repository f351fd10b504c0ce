//! Virtual registers, and the ways in which an instruction can use them.

use std::num::NonZeroU32;

/// A register file. A target may leave one empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Scalar,
    Mask,
    Vector,
}

impl Class {
    pub const COUNT: usize = 3;
    pub const ALL: [Self; Self::COUNT] = [Self::Scalar, Self::Mask, Self::Vector];
}

/// A virtual register, which is written by one instruction or as one block's parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Virt(NonZeroU32);

impl Virt {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Read from a register.
    Use,
    /// Read from a register or from its slot.
    Any,
    /// Written while other operands are still to be read.
    EarlyDef,
    /// Written after all others are read, so it can take the register of one that dies. An instruction has one at most.
    LateDef,
    /// Starts as a copy of the operand with this index, and is then changed in place.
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

/// Collects the operands of one instruction from its steps. A register that several steps mention is one operand, in the
/// role of its first mention, except that a use in a register outranks [`Role::Any`].
pub struct Mentions<'a> {
    /// Of the whole kernel. This instruction's start at `first`.
    operands: &'a mut Vec<Operand>,
    first: usize,
    written: Role,
}

impl<'a> Mentions<'a> {
    /// Appends to `operands`. With several steps, each register that is written is kept apart from all that are read, so
    /// it can serve as a temporary.
    pub fn new(operands: &'a mut Vec<Operand>, step_count: usize) -> Self {
        Self { first: operands.len(), operands, written: if step_count > 1 { Role::EarlyDef } else { Role::LateDef } }
    }

    /// Several results of one step are kept apart like those of several steps.
    pub fn writes(&mut self, virt: Virt) {
        let is_another_result = |known: &&mut Operand| known.role == Role::LateDef && known.virt != virt;
        if let Some(other) = self.operands[self.first..].iter_mut().find(is_another_result) {
            other.role = Role::EarlyDef;
            self.written = Role::EarlyDef;
        }
        self.note(virt, self.written);
    }

    pub fn reads(&mut self, virt: Virt) {
        self.note(virt, Role::Use);
    }

    pub fn reads_anywhere(&mut self, virt: Virt) {
        self.note(virt, Role::Any);
    }

    /// `result` starts as a copy of `source`. They share a register if `source` dies here.
    pub fn changes(&mut self, result: Virt, source: Virt) {
        let source = self.note(source, Role::Any);
        self.note(result, Role::Tied(source));
    }

    /// Returns the operand's index in its instruction.
    fn note(&mut self, virt: Virt, role: Role) -> u8 {
        let known = &mut self.operands[self.first..];
        let index = known.iter().position(|known| known.virt == virt).unwrap_or(known.len());
        match known.get_mut(index) {
            None => self.operands.push(Operand { virt, role }),
            Some(known) if known.role == Role::Any => known.role = role,
            Some(_) => {}
        }
        index as u8
    }
}
