//! The clock that shaders read.

use super::write_result;
use crate::abi::{MAX_LANES, Rows};
use crate::os::clock;

/// Gives every lane the nanoseconds of the system's monotonic clock.
pub(super) extern "C" fn routine(rows: &mut Rows, _: *const u8, _: *const u8, _: u32, _: u32) {
    let nanoseconds = clock::now().nanoseconds;
    (0..MAX_LANES).for_each(|lane| write_result(rows, lane, nanoseconds));
}
