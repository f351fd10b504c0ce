//! The clock that shaders read.

use rustix::time::{ClockId, clock_gettime};

use super::write_result;
use crate::abi::{MAX_LANES, Rows};

/// Gives every lane the nanoseconds of the system's monotonic clock.
pub(super) extern "C" fn routine(rows: &mut Rows, _: *const u8, _: *const u8, _: u32, _: u32) {
    let now = clock_gettime(ClockId::Monotonic);
    let nanoseconds = now.tv_sec as u64 * 1_000_000_000 + now.tv_nsec as u64;
    (0..MAX_LANES).for_each(|lane| write_result(rows, lane, nanoseconds));
}
