//! Folders that many processes use at once, and that hold machine code.

use std::fs::{DirBuilder, File};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::Path;
use std::time::{Duration, SystemTime};

use rustix::fs::{self, AtFlags, FileType, Mode, OFlags, Timespec, Timestamps};
use rustix::process::{self, Resource};

use crate::os::{Access, FileStatus, Purpose};

/// The variable that names the user's home folder.
pub const HOME_VARIABLE: &str = "HOME";
/// The variable that names the folder for the user's caches.
pub const CACHES_VARIABLE: &str = "XDG_CACHE_HOME";
/// Where that is without the variable, from the home folder.
pub const CACHES_IN_HOME: &str = ".cache";

/// Why someone else could have put machine code in a file or folder.
#[derive(Debug, thiserror::Error)]
pub enum Distrust {
    #[error("other users can write to it (mode {0:o}), and it holds machine code; run `chmod go-w` on it")]
    Writable(u32),
    #[error("it belongs to another user (uid {0}), who could put machine code in it")]
    Owner(u32),
}

/// `None` if only its owner and the system can write to the file or folder, and a private one is this user's or the
/// system's.
pub fn distrust(file: &File, access: Access) -> io::Result<Option<Distrust>> {
    let metadata = file.metadata()?;
    if metadata.mode() & 0o022 != 0 {
        return Ok(Some(Distrust::Writable(metadata.mode() & 0o7777)));
    }
    let is_foreign = || metadata.uid() != 0 && metadata.uid() != process::geteuid().as_raw();
    Ok((access == Access::Private && is_foreign()).then_some(Distrust::Owner(metadata.uid())))
}

/// Fails if writing a file of this size would end the process, as a write past `ulimit -f` does.
pub fn check_size_limit(bytes: usize) -> io::Result<()> {
    match process::getrlimit(Resource::Fsize).current {
        Some(limit) if limit < bytes as u64 => Err(io::ErrorKind::FileTooLarge.into()),
        _ => Ok(()),
    }
}

/// An open folder. It stays the same one, whatever happens to its path.
pub struct Directory {
    handle: File,
    access: Access,
}

impl Directory {
    pub fn open(path: &Path, access: Access) -> io::Result<Self> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        Ok(Self { handle: fs::open(path, flags, Mode::empty())?.into(), access })
    }

    /// Makes the folder and those above it, as far as they are missing, so that [`distrust`] finds no fault.
    pub fn create(path: &Path, access: Access) -> io::Result<()> {
        DirBuilder::new().recursive(true).mode(mode(access)).create(path)
    }

    /// For [`distrust`].
    pub fn handle(&self) -> &File {
        &self.handle
    }

    /// Never waits, whatever has the name. That may be something else than a file, which its metadata tells.
    pub fn open_file(&self, name: &str, purpose: Purpose) -> io::Result<File> {
        let flags = match purpose {
            Purpose::Read => OFlags::RDONLY,
            Purpose::Create => OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL,
            Purpose::Update => OFlags::RDWR | OFlags::CREATE | OFlags::NOFOLLOW,
        };
        // Opening a pipe or a leased file would block, and a terminal could become the process's own.
        let flags = flags | OFlags::CLOEXEC | OFlags::NONBLOCK | OFlags::NOCTTY;
        Ok(fs::openat(&self.handle, name, flags, Mode::from_raw_mode(mode(self.access) & 0o666))?.into())
    }

    /// Replaces what has the new name in one step. Those who have that open go on with the old file.
    pub fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        Ok(fs::renameat(&self.handle, from, &self.handle, to)?)
    }

    /// Frees the name at once, even if the file is open.
    pub fn remove(&self, name: &str) -> io::Result<()> {
        Ok(fs::unlinkat(&self.handle, name, AtFlags::empty())?)
    }

    /// Sets the time at which a file was modified. Follows no link.
    pub fn set_modified(&self, name: &str, time: SystemTime) -> io::Result<()> {
        let time = time.duration_since(SystemTime::UNIX_EPOCH).ok().and_then(|time| Timespec::try_from(time).ok());
        let times = Timestamps { last_access: time.unwrap_or_default(), last_modification: time.unwrap_or_default() };
        Ok(fs::utimensat(&self.handle, name, &times, AtFlags::SYMLINK_NOFOLLOW)?)
    }

    /// Those that are Unicode, in no order.
    pub fn names(&self) -> io::Result<Vec<String>> {
        let mut names = Vec::new();
        for item in fs::Dir::read_from(&self.handle)? {
            names.extend(item?.file_name().to_str().map(str::to_owned));
        }
        Ok(names)
    }

    /// `None` unless the name leads to a regular file.
    pub fn status(&self, name: &str) -> Option<FileStatus> {
        let status = fs::statat(&self.handle, name, AtFlags::empty()).ok()?;
        let age = Duration::new(status.st_mtime.max(0) as u64, status.st_mtime_nsec as u32);
        let found = FileStatus { bytes: status.st_size as u64, modified: SystemTime::UNIX_EPOCH.checked_add(age)? };
        FileType::from_raw_mode(status.st_mode).is_file().then_some(found)
    }
}

fn mode(access: Access) -> u32 {
    match access {
        Access::Private => 0o700,
        Access::Shared => 0o755,
    }
}

/// Makes something that blocks whoever opens it without care.
#[cfg(test)]
pub fn create_pipe(path: &Path) {
    fs::mkfifoat(fs::CWD, path, Mode::RWXU).unwrap();
}
