//! Windows 10 and later.

pub mod clock;
pub mod code;
pub mod files;
pub mod math;
pub mod memory;
pub mod process;
mod security;
pub mod window;

use std::io;

/// For the many calls that return zero when they fail.
fn check(result: windows_sys::core::BOOL) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
