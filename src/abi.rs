//! What generated code and the driver's routines agree on.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

pub const MAX_LANES: usize = 16;
/// Of a kernel that runs two of the widest vectors side by side. Its calls still have [`MAX_LANES`] each.
pub const PAIRED_LANES: usize = 2 * MAX_LANES;
/// Of a kernel with few invocations, or with small subgroups.
pub const MIN_LANES: u32 = 8;
/// The powers of two that a pipeline may require, on every tier.
pub const SUBGROUP_SIZES: RangeInclusive<u32> = 4..=64;
/// The size that GPUs have made programs ready for. llama.cpp, for one, multiplies wrongly with a default of 16, and with
/// a default of 8 if more is on offer.
pub const DEFAULT_SUBGROUP_SIZE: u32 = 32;
pub const ROW_COUNT: usize = 24;

/// The size of a stage's subgroups, given what its pipeline requires.
pub fn subgroup_size(required: Option<u32>) -> u32 {
    required.filter(|size| size.is_power_of_two() && SUBGROUP_SIZES.contains(size)).unwrap_or(DEFAULT_SUBGROUP_SIZE)
}

/// The arguments and results of a routine: a row for each value, a column for each lane. Rows that the call does not
/// fill, and columns past the kernel's lane count, hold leftovers. Inactive lanes hold any bits at all.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct Rows(pub [[u32; MAX_LANES]; ROW_COUNT]);

/// A function of the driver that generated code calls. `mask` has a bit for each lane that takes part, and may be
/// zero. The routine's owner says what the two pointers and the immediate mean. It must not panic.
pub type Routine =
    unsafe extern "C" fn(rows: &mut Rows, first: *const u8, second: *const u8, immediate: u32, mask: u32);

/// The lanes that a mask has, from the lowest on.
#[inline(always)]
pub fn lanes_of(mask: u32) -> impl Iterator<Item = usize> + Clone {
    let without_lowest = |&mask: &u32| Some(mask & (mask - 1)).filter(|&rest| rest != 0);
    let masks = std::iter::successors(Some(mask).filter(|&mask| mask != 0), without_lowest);
    masks.map(|mask| mask.trailing_zeros() as usize % MAX_LANES)
}

/// A tier of code generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Isa {
    Avx512,
    Avx2,
    Portable,
    Neon,
}

impl Isa {
    /// Those that this build can compile for, best first.
    #[cfg(target_arch = "aarch64")]
    pub const ALL: [Self; 4] = [Self::Neon, Self::Avx512, Self::Avx2, Self::Portable];
    #[cfg(not(target_arch = "aarch64"))]
    pub const ALL: [Self; 3] = [Self::Avx512, Self::Avx2, Self::Portable];

    /// Of one register. Code that cannot tell its subgroups apart runs [`MAX_LANES`] at a time on every tier.
    pub const fn lanes(self) -> u32 {
        match self {
            Self::Avx512 | Self::Portable => 16,
            Self::Avx2 => 8,
            Self::Neon => 4,
        }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Portable => "portable",
        }
    }

    /// The best that this CPU runs. The tiers give the same bits, so routines may use it whichever the shaders do.
    pub fn best() -> Self {
        Self::ALL.into_iter().find(|isa| isa.is_supported()).unwrap_or(Self::Portable)
    }

    /// Whether this CPU runs the tier.
    pub fn is_supported(self) -> bool {
        macro_rules! has {
            ($($feature:tt),*) => {{
                #[cfg(target_arch = "x86_64")]
                let found = $(std::arch::is_x86_feature_detected!($feature))&&*;
                #[cfg(not(target_arch = "x86_64"))]
                let found = false;
                found
            }};
        }
        match self {
            Self::Avx512 => Self::Avx2.is_supported() && has!("avx512f", "avx512bw", "avx512dq", "avx512vl"),
            Self::Avx2 => has!("avx2", "fma", "f16c", "bmi1", "bmi2", "lzcnt", "popcnt"),
            Self::Neon => cfg!(target_arch = "aarch64"),
            Self::Portable => true,
        }
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
