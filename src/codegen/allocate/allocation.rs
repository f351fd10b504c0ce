//! What the allocator decides.

use std::ops::Range;

use crate::codegen::operand::{Class, Virt};

/// Where a value is, before slots have their offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Register(u8),
    /// The slot of this virtual register.
    Slot(Virt),
    /// Room on the stack for one value, while a cycle of moves goes round.
    Spare,
}

/// A [`Place`] as the code addresses it. Values that are not live together may share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Register(u8),
    /// This many bytes into the frame's spills.
    Slot(u32),
    Spare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub class: Class,
    pub from: Place,
    pub to: Place,
}

impl Move {
    /// Such a move goes through its class's scratch register.
    pub fn is_within_memory(self) -> bool {
        !matches!(self.from, Place::Register(_)) && !matches!(self.to, Place::Register(_))
    }

    /// One or two moves to the same effect, each with a register at one end.
    pub fn through_register(self, scratch: u8) -> impl Iterator<Item = Self> {
        let scratch = Place::Register(scratch);
        let (first, second) = match self.is_within_memory() {
            true => (Self { to: scratch, ..self }, Some(Self { from: scratch, ..self })),
            false => (self, None),
        };
        std::iter::once(first).chain(second)
    }
}

pub struct Allocation {
    /// For the operands of one instruction after another. Those of a jump mean nothing, since its moves do its work.
    pub places: Vec<Place>,
    /// By block: where each parameter arrives.
    pub param_places: Vec<Vec<Place>>,
    pub spill_bytes: u32,
    pub(super) moves: Vec<Move>,
    /// By position.
    pub(super) move_ranges: Vec<Range<usize>>,
    /// By virtual register.
    pub(super) is_spilled: Vec<bool>,
    pub(super) slot_offsets: Vec<u32>,
}

impl Allocation {
    /// To be made one after another, in front of the instruction.
    pub fn moves_before(&self, position: usize) -> &[Move] {
        &self.moves[self.move_ranges[position].clone()]
    }

    /// Whether a value that is defined at `place` has to be copied to its slot at once.
    pub fn is_stored_at_definition(&self, virt: Virt, place: Place) -> bool {
        self.is_spilled[virt.index()] && place != Place::Slot(virt)
    }

    pub fn location(&self, place: Place) -> Location {
        match place {
            Place::Register(number) => Location::Register(number),
            Place::Slot(virt) => Location::Slot(self.slot_offsets[virt.index()]),
            Place::Spare => Location::Spare,
        }
    }
}
