//! What the shared parts of a back end need to know about a CPU.

use super::operand::{Class, Mentions};
use crate::ir::Compare;

/// A bit for each register of one class, by its number in the instruction set.
pub type RegisterSet = u32;

/// A family of CPUs, as a value that says which of its tiers is meant.
pub trait Target: Copy {
    /// One instruction of the CPU, over virtual registers.
    type Step;

    /// The scalar registers for a routine's address, and for its second to fifth arguments.
    const ARGUMENTS: [u8; 5];

    /// Reports every virtual register that the step reads or writes.
    fn mention(step: &Self::Step, mentions: &mut Mentions<'_>);

    /// The registers that the allocator may hand out.
    fn allocatable(self, class: Class) -> RegisterSet;

    /// The registers that a routine leaves as they were, in their whole width.
    fn kept_by_calls(class: Class) -> RegisterSet;

    /// A register that is not allocatable, for moves between slots and cycles of moves.
    fn scratch(class: Class) -> u8;

    /// The size of a vector register, and the alignment of its slot.
    fn vector_bytes(self) -> u32;
}

/// What a comparison of two scalars found. `Less` and `Greater` are signed, `Below` and `Above` unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    GreaterOrEqual,
    LessOrEqual,
    Greater,
    Below,
    AboveOrEqual,
    BelowOrEqual,
    Above,
}

impl Condition {
    /// `None` for a comparison of floats.
    pub fn of(op: Compare) -> Option<Self> {
        match op {
            Compare::Eq => Some(Self::Equal),
            Compare::Ne => Some(Self::NotEqual),
            Compare::SLt => Some(Self::Less),
            Compare::SLe => Some(Self::LessOrEqual),
            Compare::ULt => Some(Self::Below),
            Compare::ULe => Some(Self::BelowOrEqual),
            _ => None,
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::Below => Self::AboveOrEqual,
            Self::AboveOrEqual => Self::Below,
            Self::BelowOrEqual => Self::Above,
            Self::Above => Self::BelowOrEqual,
        }
    }
}
