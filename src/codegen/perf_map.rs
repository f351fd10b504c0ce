//! Names generated code for profilers, in the file where `perf` looks for it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;

use parking_lot::Mutex;
use rustix::fs::{Mode, OFlags};

static FILE: Mutex<Option<File>> = Mutex::new(None);

/// From now on, all code that this process maps is named. Other compilers in the process may write to the file too.
pub fn start() -> io::Result<()> {
    let path = format!("/tmp/perf-{}.map", std::process::id());
    // Anyone can put a link, a pipe or a file of their own in that folder.
    let flags =
        OFlags::WRONLY | OFlags::APPEND | OFlags::CREATE | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let file = File::from(rustix::fs::open(path, flags, Mode::RUSR | Mode::WUSR)?);
    let facts = file.metadata()?;
    if !facts.is_file() || facts.uid() != rustix::process::geteuid().as_raw() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    *FILE.lock() = Some(file);
    Ok(())
}

/// Returns whether the code was named. The file cannot take a name back, so the addresses must not be used again.
pub(super) fn add(address: usize, bytes: usize, name: &dyn Display) -> bool {
    let write = |file: &mut File| file.write_all(format!("{address:x} {bytes:x} kiln {name}\n").as_bytes());
    FILE.lock().as_mut().is_some_and(|file| write(file).is_ok())
}
