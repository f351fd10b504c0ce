//! Linux.

pub mod clock;
pub mod code;
pub mod files;
pub mod math;
pub mod memory;
pub mod process;
pub mod sharing;
