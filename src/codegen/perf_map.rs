//! Names generated code for profilers, in the file where `perf` looks for it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};

use parking_lot::Mutex;

use crate::os;

static FILE: Mutex<Option<File>> = Mutex::new(None);

/// From now on, all code that this process maps is named. Other compilers in the process may write to the file too.
pub fn start() -> io::Result<()> {
    *FILE.lock() = Some(os::code::open_perf_map()?);
    Ok(())
}

/// Returns whether the code was named. The file cannot take a name back, so the addresses must not be used again.
pub(super) fn add(address: usize, bytes: usize, name: &dyn Display) -> bool {
    let write = |file: &mut File| file.write_all(format!("{address:x} {bytes:x} kiln {name}\n").as_bytes());
    FILE.lock().as_mut().is_some_and(|file| write(file).is_ok())
}
