//! A folder of binaries, each in a file named after its stage key.
//!
//! Many processes share a folder with no lock: a file gets its name only once it is complete, and is checked whenever
//! it is read.

use std::ffi::CStr;
use std::fs::{DirBuilder, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::Path;
use std::time::{Duration, SystemTime};

use rustix::fs::{self, AtFlags, FileType, Mode, OFlags, Timespec, Timestamps};
use rustix::process::{self, Resource};

use crate::pipeline::{Binary, BinaryError, Key, MAX_SECTION_BYTES};

const MAX_FILE_BYTES: u64 = 2 * MAX_SECTION_BYTES as u64;

/// Whose folder it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A disk cache: this user's or the system's, and made for the owner alone.
    Private,
    /// A precompiled folder: anybody's, and made for all to read.
    Shared,
}

#[derive(Debug, thiserror::Error)]
pub enum FolderError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("other users can write to it (mode {0:o}), and it holds machine code; run `chmod go-w` on it")]
    Writable(u32),
    #[error("it belongs to another user (uid {0}), who could put machine code in it")]
    Owner(u32),
    #[error("it is not a file of a plausible size")]
    NotAFile,
    #[error("a binary of {0} bytes needs a larger KILN_CACHE_SIZE")]
    TooLarge(u64),
    #[error(transparent)]
    Binary(#[from] BinaryError),
}

impl FolderError {
    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }
}

/// One of Kiln's files.
#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub kind: EntryKind,
    pub bytes: u64,
    pub last_used: SystemTime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Binary(Key),
    /// Being written, or left by a writer that was killed.
    Partial,
}

impl EntryKind {
    fn of(name: &str) -> Option<Self> {
        let (key, suffix) = name.split_once('.')?;
        let key = Key::from_hex(key)?;
        match suffix {
            "kiln" => Some(Self::Binary(key)),
            _ => suffix.ends_with(".partial").then_some(Self::Partial),
        }
    }
}

/// Held open, so that the folder whose permissions were checked is the one that is used.
pub struct Folder {
    directory: File,
    access: Access,
}

impl Folder {
    pub fn open(path: &Path, access: Access) -> Result<Self, FolderError> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let directory = File::from(fs::open(path, flags, Mode::empty()).map_err(io::Error::from)?);
        check_trust(&directory.metadata()?, access)?;
        Ok(Self { directory, access })
    }

    pub fn open_or_create(path: &Path, access: Access) -> Result<Self, FolderError> {
        match Self::open(path, access) {
            Err(error) if error.is_not_found() => {
                DirBuilder::new().recursive(true).mode(access.mode()).create(path)?;
                Self::open(path, access)
            }
            result => result,
        }
    }

    pub fn read(&self, key: Key) -> Result<Binary, FolderError> {
        let mut file = self.open_file(&file_name(key), OFlags::RDONLY)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() || metadata.len() > MAX_FILE_BYTES {
            return Err(FolderError::NotAFile);
        }
        check_trust(&metadata, self.access)?;
        let mut bytes = vec![0; metadata.len() as usize];
        file.read_exact(&mut bytes)?;
        let binary = Binary::parse(bytes)?;
        if binary.header().stage_key != key {
            return Err(BinaryError::WrongKey.into());
        }
        Ok(binary)
    }

    pub fn write(&self, binary: &Binary) -> io::Result<()> {
        check_file_size_limit(binary.bytes().len())?;
        let key = binary.header().stage_key;
        // Process ids repeat among the containers that share a folder.
        let partial = format!("{key}.{:x}.partial", RandomState::new().hash_one(std::process::id()));
        let mut file = self.open_file(&partial, OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL)?;
        let mut fill = || -> io::Result<()> {
            file.write_all(binary.bytes())?;
            fs::futimens(&file, &now()).ok();
            Ok(fs::renameat(&self.directory, &partial, &self.directory, file_name(key))?)
        };
        fill().inspect_err(|_| drop(self.remove(&partial)))
    }

    /// Marks an entry as just used, if it exists and the folder allows it.
    pub fn touch(&self, key: Key) {
        fs::utimensat(&self.directory, file_name(key), &now(), AtFlags::SYMLINK_NOFOLLOW).ok();
    }

    /// Least recently used first. Files that are not Kiln's are left out.
    pub fn entries(&self) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for item in fs::Dir::read_from(&self.directory)? {
            entries.extend(self.entry(item?.file_name()));
        }
        entries.sort_by_key(|entry| entry.last_used);
        Ok(entries)
    }

    fn entry(&self, name: &CStr) -> Option<Entry> {
        let name = name.to_str().ok()?;
        let kind = EntryKind::of(name)?;
        let status = fs::statat(&self.directory, name, AtFlags::empty()).ok()?;
        let age = Duration::new(status.st_mtime.max(0) as u64, status.st_mtime_nsec as u32);
        let last_used = SystemTime::UNIX_EPOCH.checked_add(age)?;
        let entry = Entry { name: name.to_owned(), kind, bytes: status.st_size as u64, last_used };
        FileType::from_raw_mode(status.st_mode).is_file().then_some(entry)
    }

    /// Succeeds also if another process was first.
    pub fn remove(&self, name: &str) -> io::Result<()> {
        match fs::unlinkat(&self.directory, name, AtFlags::empty()) {
            Err(rustix::io::Errno::NOENT) => Ok(()),
            result => Ok(result?),
        }
    }

    pub(super) fn open_file(&self, name: &str, flags: OFlags) -> io::Result<File> {
        // Opening a pipe or a leased file would block, and a terminal could become the process's own.
        let flags = flags | OFlags::CLOEXEC | OFlags::NONBLOCK | OFlags::NOCTTY;
        Ok(fs::openat(&self.directory, name, flags, Mode::from_raw_mode(self.access.mode() & 0o666))?.into())
    }
}

impl Access {
    fn mode(self) -> u32 {
        match self {
            Self::Private => 0o700,
            Self::Shared => 0o755,
        }
    }
}

fn file_name(key: Key) -> String {
    format!("{key}.kiln")
}

fn check_trust(metadata: &std::fs::Metadata, access: Access) -> Result<(), FolderError> {
    if metadata.mode() & 0o022 != 0 {
        return Err(FolderError::Writable(metadata.mode() & 0o7777));
    }
    if access == Access::Private && metadata.uid() != 0 && metadata.uid() != process::geteuid().as_raw() {
        return Err(FolderError::Owner(metadata.uid()));
    }
    Ok(())
}

/// A write past `ulimit -f` would end the host program with a signal.
pub(super) fn check_file_size_limit(bytes: usize) -> io::Result<()> {
    match process::getrlimit(Resource::Fsize).current {
        Some(limit) if limit < bytes as u64 => Err(io::ErrorKind::FileTooLarge.into()),
        _ => Ok(()),
    }
}

/// The kernel's own file times are too coarse to order entries.
fn now() -> Timestamps {
    let time = SystemTime::UNIX_EPOCH.elapsed().ok().and_then(|time| Timespec::try_from(time).ok()).unwrap_or_default();
    Timestamps { last_access: time, last_modification: time }
}
