//! Folders that many processes use at once, and that hold machine code.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_OPEN_REPARSE_POINT, FILE_SHARE_READ, FILE_SHARE_WRITE, FILE_WRITE_ATTRIBUTES,
};

use super::security;
pub use super::security::{Distrust, distrust};
use crate::os::{Access, FileStatus, Purpose};

pub const HOME_VARIABLE: &str = "USERPROFILE";
pub const CACHES_VARIABLE: &str = "LOCALAPPDATA";
pub const CACHES_IN_HOME: &str = r"AppData\Local";

/// Windows has no such limit.
pub fn check_size_limit(_bytes: usize) -> io::Result<()> {
    Ok(())
}

/// Files are reached by path. The handle lets nobody rename or remove the folder, or any above it, meanwhile.
pub struct Directory {
    handle: File,
    path: PathBuf,
}

/// Options that can open a folder too.
fn options(flags: u32) -> OpenOptions {
    let mut options = File::options();
    options.custom_flags(FILE_FLAG_BACKUP_SEMANTICS | flags);
    options
}

/// A file that another process has open, a virus scanner among them, may be refused for the moment. The error is the
/// same as for a lasting refusal, so this tries again for about a quarter of a second.
fn patiently<T>(attempt: impl Fn() -> io::Result<T>) -> io::Result<T> {
    let may_pass = |code| matches!(code as u32, ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION);
    for doubling in 0..8 {
        match attempt() {
            Err(error) if error.raw_os_error().is_some_and(may_pass) => {
                std::thread::sleep(Duration::from_millis(1 << doubling));
            }
            result => return result,
        }
    }
    attempt()
}

impl Directory {
    /// New files take their permissions from the folder.
    pub fn open(path: &Path, _: Access) -> io::Result<Self> {
        // Past any links, which could be turned elsewhere, and in the form that has no limit on its length.
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let handle = options(0).read(true).share_mode(FILE_SHARE_READ | FILE_SHARE_WRITE).open(&path)?;
        if !handle.metadata()?.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        Ok(Self { handle, path })
    }

    pub fn create(path: &Path, access: Access) -> io::Result<()> {
        if let Some(parent) = path.parent() {
            fs::create_dir_all(parent)?;
        }
        match security::create_folder(path, access) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(()),
            result => result,
        }
    }

    pub fn handle(&self) -> &File {
        &self.handle
    }

    pub fn open_file(&self, name: &str, purpose: Purpose) -> io::Result<File> {
        let path = self.path.join(name);
        match purpose {
            Purpose::Read => patiently(|| options(0).read(true).open(&path)),
            Purpose::Create => File::create_new(path),
            Purpose::Update => options(FILE_FLAG_OPEN_REPARSE_POINT).read(true).write(true).create(true).open(path),
        }
    }

    /// Where the file system cannot replace a file that is open, this waits a little for it to be closed.
    pub fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        patiently(|| fs::rename(self.path.join(from), self.path.join(to)))
    }

    /// Some file systems keep a removed file's name until it is closed, so it gets another first: that of a file that is
    /// being written, which the cache clears away if this process dies in between.
    pub fn remove(&self, name: &str) -> io::Result<()> {
        let stem = name.split('.').next().unwrap_or(name);
        let doomed = format!("{stem}.{:x}.partial", RandomState::new().hash_one(std::process::id()));
        self.rename(name, &doomed)?;
        patiently(|| fs::remove_file(self.path.join(&doomed)))
    }

    pub fn set_modified(&self, name: &str, time: SystemTime) -> io::Result<()> {
        let file = options(FILE_FLAG_OPEN_REPARSE_POINT).access_mode(FILE_WRITE_ATTRIBUTES).open(self.path.join(name));
        file?.set_modified(time)
    }

    pub fn names(&self) -> io::Result<Vec<String>> {
        let names = fs::read_dir(&self.path)?.map(|entry| Ok(entry?.file_name().into_string().ok()));
        names.filter_map(Result::transpose).collect()
    }

    pub fn status(&self, name: &str) -> Option<FileStatus> {
        let metadata = fs::metadata(self.path.join(name)).ok().filter(fs::Metadata::is_file)?;
        Some(FileStatus { bytes: metadata.len(), modified: metadata.modified().ok()? })
    }
}
