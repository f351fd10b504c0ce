//! Linux.

use std::fs::File;
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

pub const NO_LOADER: &str = "there is no Vulkan loader (libvulkan.so.1); Debian and Ubuntu have it as libvulkan1";

/// Becomes the program, so that signals and the exit status are its own. Returns only if it cannot be started.
pub fn become_program(command: &mut Command) -> io::Error {
    command.exec()
}

/// Empties the file, or makes one that is for its owner alone.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::options().write(true).create(true).truncate(true).mode(0o600).open(path)
}

/// Why the loader would miss this manifest even if its variables named it, in a program started from here.
pub fn why_variables_are_ignored(_manifest: &Path) -> Option<String> {
    None
}
