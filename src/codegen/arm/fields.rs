//! The fields of an instruction word other than its registers. A method that returns `None` was given a value that the
//! field cannot hold.

use crate::codegen::target::Condition;

/// An instruction without its registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opcode(pub u32);

pub const INSTRUCTION_BYTES: usize = 4;

/// How a 32-bit offset becomes one of 64 bits.
#[derive(Clone, Copy)]
pub enum Extension {
    Unsigned,
    Signed,
}

/// Set in a load or store whose offset is an unsigned constant, in units of its size.
const SCALED_OFFSET: u32 = 1 << 24;

impl Opcode {
    fn with(self, value: u32, position: u32, width: u32) -> Self {
        debug_assert!(value >> width == 0, "{value:#x} does not fit in {width} bits");
        Self(self.0 | value << position)
    }

    fn with_signed(self, value: i32, position: u32, width: u32) -> Self {
        debug_assert!(matches!(value >> (width - 1), 0 | -1), "{value} does not fit in {width} bits");
        self.with(value as u32 & ((1 << width) - 1), position, width)
    }

    /// For arithmetic on float lanes.
    pub fn on_doubles(self) -> Self {
        self.with(1, 22, 1)
    }

    /// For `DUP_LANE` and `UMOV_WORD`.
    pub fn lane(self, lane: usize) -> Self {
        self.with(lane as u32, 19, 2)
    }

    /// For `UMOV_PAIR`.
    pub fn pair(self, pair: usize) -> Self {
        self.with(pair as u32, 20, 1)
    }

    /// For `SHL`.
    pub fn lanes_left(self, count: u32) -> Self {
        self.with(count, 16, 5)
    }

    /// For `USHR` and `SSHR`, by 1 to 31.
    pub fn lanes_right(self, count: u32) -> Self {
        self.with(32 - count, 16, 5)
    }

    /// For `MOVI` and `MVNI`: a word in which only one byte is not zero.
    pub fn one_byte(self, word: u32) -> Option<Self> {
        let index = (0..4).find(|index| word & !(0xff << (8 * index)) == 0)?;
        let byte = word >> (8 * index);
        Some(self.with(index, 13, 2).with(byte >> 5, 16, 3).with(byte & 31, 5, 5))
    }

    /// For additions and subtractions of a constant: 12 bits, which may be shifted by 12.
    pub fn addend(self, value: u32) -> Option<Self> {
        match value {
            0..0x1000 => Some(self.with(value, 10, 12)),
            _ => (value & !0xff_f000 == 0).then(|| self.with(value >> 12, 10, 12).with(1, 22, 1)),
        }
    }

    /// For logic with a constant: one run of ones, which may wrap around.
    pub fn bit_run(self, word: u32) -> Option<Self> {
        let starts = word & !word.rotate_left(1);
        (starts.count_ones() == 1).then(|| self.bit_field((32 - starts.trailing_zeros()) % 32, word.count_ones() - 1))
    }

    /// For `UBFM_W` and `SBFM_W`, which rotate the bits up to `top` to the right.
    pub fn bit_field(self, rotation: u32, top: u32) -> Self {
        self.with(rotation, 16, 5).with(top, 10, 5)
    }

    /// For `ORR_W` and `ORR_X`: shifts the last operand to the left.
    pub fn shifting(self, count: u32) -> Self {
        self.with(count, 10, 6)
    }

    /// For `MOVZ_W`, `MOVN_W` and `MOVK_W`.
    pub fn low_half(self, word: u32) -> Self {
        self.with(word & 0xffff, 5, 16)
    }

    pub fn high_half(self, word: u32) -> Self {
        self.low_half(word >> 16).with(1, 21, 1)
    }

    /// For `CSEL_X` and `CSINC_W`.
    pub fn choosing(self, condition: Condition) -> Self {
        self.with(condition_code(condition), 12, 4)
    }

    /// For `B_IF`.
    pub fn when(self, condition: Condition) -> Self {
        self.with(condition_code(condition), 0, 4)
    }

    /// For `B`. Distances count instructions from this one.
    pub fn far(self, distance: i32) -> Self {
        self.with_signed(distance, 0, 26)
    }

    /// For `B_IF`, `ADR` and the branches on zero.
    pub fn near(self, distance: i32) -> Self {
        self.with_signed(distance, 5, 19)
    }

    /// For `TBZ`.
    pub fn on_bit(self, bit: usize, distance: i32) -> Self {
        self.with(bit as u32, 19, 5).with_signed(distance, 5, 14)
    }

    /// For any load but `LD1R`.
    pub fn storing(self) -> Self {
        Self(self.0 & !(1 << 22))
    }

    /// For a load or store of one register: this many bytes past its base.
    pub fn offset(self, bytes: usize) -> Option<Self> {
        let is_whole_vector = self.0 >> 23 & 1 != 0;
        let size = if is_whole_vector { 16 } else { 1 << (self.0 >> 30) };
        if bytes.is_multiple_of(size) && bytes / size < 0x1000 {
            return Some(self.with((bytes / size) as u32, 10, 12));
        }
        (bytes < 0x100).then(|| Self(self.0 & !SCALED_OFFSET).with(bytes as u32, 12, 9))
    }

    /// For a load or store of one register: with the word in its third register as its offset.
    pub fn indexed(self, extension: Extension) -> Self {
        let option = match extension {
            Extension::Unsigned => 0b010,
            Extension::Signed => 0b110,
        };
        Self(self.0 & !SCALED_OFFSET).with(1, 21, 1).with(option, 13, 3).with(0b10, 10, 2)
    }

    /// For a load or store of two registers of `size` bytes each.
    pub fn pair_offset(self, bytes: usize, size: usize) -> Option<Self> {
        (bytes.is_multiple_of(size) && bytes / size < 64).then(|| self.with((bytes / size) as u32, 15, 6))
    }

    /// For `LD1_B` to `LD1_D`: the element that starts at this byte of the vector.
    pub fn element(self, byte: usize) -> Self {
        self.with(byte as u32 >> 3, 30, 1).with(byte as u32 & 7, 10, 3)
    }
}

fn condition_code(condition: Condition) -> u32 {
    match condition {
        Condition::Equal => 0,
        Condition::NotEqual => 1,
        Condition::AboveOrEqual => 2,
        Condition::Below => 3,
        Condition::Above => 8,
        Condition::BelowOrEqual => 9,
        Condition::GreaterOrEqual => 10,
        Condition::Less => 11,
        Condition::Greater => 12,
        Condition::LessOrEqual => 13,
    }
}
