//! Everything that calls the operating system. What the standard library does alike everywhere, such as starting a
//! thread, stays with it.
//!
//! Each system has a folder with the same files, which define the same names. Those in `linux` say what each name
//! promises, and the others only how they differ. `sharing` and `window` serve extensions that only some systems have.
#![allow(unsafe_code)]

#[cfg(target_os = "linux")]
mod linux;
#[cfg(windows)]
mod windows;

#[cfg(target_os = "linux")]
use linux as system;
#[cfg(windows)]
use windows as system;

#[cfg(not(any(target_os = "linux", all(windows, target_arch = "x86_64"))))]
compile_error!("Kiln has no `os` module for this system");

#[cfg(unix)]
pub use system::sharing;
#[cfg(windows)]
pub use system::window;
pub use system::{clock, code, files, math, memory, process};

/// How many threads can run at once, given the affinity mask and, on Linux, the control group's quota.
pub fn usable_cores() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

/// Whose folder it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A disk cache: this user's or the system's, and made for the owner alone.
    Private,
    /// A precompiled folder: anybody's, and made for all to read.
    Shared,
}

/// What a file is opened for.
#[derive(Clone, Copy)]
pub enum Purpose {
    Read,
    /// Writing a new file. Fails if the name is taken.
    Create,
    /// Reading and writing a file, which is made if it is missing. Follows no link.
    Update,
}

/// A regular file in a folder.
pub struct FileStatus {
    pub bytes: u64,
    pub modified: std::time::SystemTime,
}
