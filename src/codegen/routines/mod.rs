//! What generated code calls for the operations that 32-bit lanes lack.

mod atomic;
mod clock;
mod matrix;
mod wide;

use std::mem::offset_of;
use std::sync::LazyLock;

pub use atomic::{Atomic, AtomicRequest, atomic_row};
pub use matrix::{MATRIX_SCRATCH_BYTES, MATRIX_SIDE, MatrixMemory, MatrixOperation, matrix_row};
pub use wide::{Wide, narrow_to_odd};

use crate::abi::{Isa, Routine, Rows};
use crate::simd::with_tier;

#[repr(C)]
pub struct Routines {
    wide: Routine,
    atomic: Routine,
    clock: Routine,
    matrix: Routine,
}

impl Routines {
    /// Its immediate is a [`Wide`].
    pub const WIDE_OFFSET: u32 = offset_of!(Self, wide) as u32;
    /// Its immediate is an [`AtomicRequest`].
    pub const ATOMIC_OFFSET: u32 = offset_of!(Self, atomic) as u32;
    /// It takes no inputs.
    pub const CLOCK_OFFSET: u32 = offset_of!(Self, clock) as u32;
    /// Its immediate is from [`MatrixOperation::immediate`].
    pub const MATRIX_OFFSET: u32 = offset_of!(Self, matrix) as u32;
}

pub static ROUTINES: LazyLock<Routines> = LazyLock::new(|| Routines {
    wide: with_tier!(Isa::best(), Tier => wide::routine::<Tier>),
    atomic: atomic::routine,
    clock: clock::routine,
    matrix: with_tier!(Isa::best(), Tier => matrix::routine::<Tier>),
});

/// A 64-bit value takes two rows, low word first.
#[inline(always)]
fn read_pair(rows: &Rows, row: usize, lane: usize) -> u64 {
    u64::from(rows.0[row][lane]) | u64::from(rows.0[row + 1][lane]) << 32
}

#[inline(always)]
fn write_result(rows: &mut Rows, lane: usize, value: u64) {
    (rows.0[0][lane], rows.0[1][lane]) = (value as u32, (value >> 32) as u32);
}

/// Declares an enum that travels as an immediate.
macro_rules! immediate_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            fn from_immediate(immediate: u32) -> Option<Self> {
                [$(Self::$variant,)*].get(immediate as usize).copied()
            }
        }
    };
}
use immediate_enum;
