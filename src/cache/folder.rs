//! A folder of binaries, each in a file named after its stage key.
//!
//! Many processes share a folder with no lock: a file gets its name only once it is complete, and is checked whenever
//! it is read.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::SystemTime;

use crate::os::files::{self, Directory, Distrust};
use crate::os::{Access, Purpose};
use crate::pipeline::{Binary, BinaryError, Key, MAX_SECTION_BYTES};

const MAX_FILE_BYTES: u64 = 2 * MAX_SECTION_BYTES as u64;

/// The endings of the files' names.
const BINARY: &str = "kiln";
const VARIANT: &str = "variant";

#[derive(Debug, thiserror::Error)]
pub enum FolderError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Untrusted(Distrust),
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
    /// The code of a second compilation, which only this build can use and which is made again when it is missing.
    Variant(Key),
    /// Being written, or left by a writer that was killed.
    Partial,
}

impl EntryKind {
    fn of(name: &str) -> Option<Self> {
        let (key, suffix) = name.split_once('.')?;
        let key = Key::from_hex(key)?;
        match suffix {
            BINARY => Some(Self::Binary(key)),
            VARIANT => Some(Self::Variant(key)),
            _ => suffix.ends_with(".partial").then_some(Self::Partial),
        }
    }
}

/// Held open, so that the folder whose permissions were checked is the one that is used.
pub struct Folder {
    directory: Directory,
    access: Access,
}

impl Folder {
    /// Fails if someone else could have put machine code in the folder.
    pub fn open(path: &Path, access: Access) -> Result<Self, FolderError> {
        let directory = Directory::open(path, access)?;
        check_trust(directory.handle(), access)?;
        Ok(Self { directory, access })
    }

    /// A folder that this makes passes the checks of [`Self::open`]. One that exists keeps its permissions.
    pub fn open_or_create(path: &Path, access: Access) -> Result<Self, FolderError> {
        match Self::open(path, access) {
            Err(error) if error.is_not_found() => {
                Directory::create(path, access)?;
                Self::open(path, access)
            }
            result => result,
        }
    }

    /// A binary that is whole, has this key, and lies in a file that is as trusted as the folder.
    pub fn read(&self, key: Key) -> Result<Binary, FolderError> {
        self.read_file(key, BINARY)
    }

    pub fn read_variant(&self, key: Key) -> Result<Binary, FolderError> {
        self.read_file(key, VARIANT)
    }

    fn read_file(&self, key: Key, ending: &str) -> Result<Binary, FolderError> {
        let mut file = self.open_file(&file_name(key, ending), Purpose::Read)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() || metadata.len() > MAX_FILE_BYTES {
            return Err(FolderError::NotAFile);
        }
        check_trust(&file, self.access)?;
        let mut bytes = vec![0; metadata.len() as usize];
        file.read_exact(&mut bytes)?;
        let binary = Binary::parse(bytes)?;
        if binary.header().stage_key != key {
            return Err(BinaryError::WrongKey.into());
        }
        Ok(binary)
    }

    /// Readers see the whole entry or none of it, and a failure leaves no file.
    pub fn write(&self, binary: &Binary) -> io::Result<()> {
        self.write_file(binary, BINARY)
    }

    pub(super) fn write_variant(&self, variant: &Binary) -> io::Result<()> {
        self.write_file(variant, VARIANT)
    }

    fn write_file(&self, binary: &Binary, ending: &str) -> io::Result<()> {
        files::check_size_limit(binary.bytes().len())?;
        let key = binary.header().stage_key;
        // Process ids repeat among the containers that share a folder.
        let partial = format!("{key}.{:x}.partial", RandomState::new().hash_one(std::process::id()));
        let mut file = self.open_file(&partial, Purpose::Create)?;
        let mut fill = || -> io::Result<()> {
            file.write_all(binary.bytes())?;
            // The system's own file times are too coarse to order entries.
            file.set_modified(SystemTime::now()).ok();
            self.directory.rename(&partial, &file_name(key, ending))
        };
        fill().inspect_err(|_| drop(self.remove(&partial)))
    }

    /// Marks an entry as just used, if it exists and the folder allows it.
    pub fn touch(&self, key: Key) {
        self.directory.set_modified(&file_name(key, BINARY), SystemTime::now()).ok();
    }

    pub(super) fn touch_variant(&self, key: Key) {
        self.directory.set_modified(&file_name(key, VARIANT), SystemTime::now()).ok();
    }

    /// Least recently used first. Files that are not Kiln's are left out.
    pub fn entries(&self) -> io::Result<Vec<Entry>> {
        let mut entries: Vec<_> = self.directory.names()?.into_iter().filter_map(|name| self.entry(name)).collect();
        entries.sort_by_key(|entry| entry.last_used);
        Ok(entries)
    }

    fn entry(&self, name: String) -> Option<Entry> {
        let kind = EntryKind::of(&name)?;
        let status = self.directory.status(&name)?;
        Some(Entry { name, kind, bytes: status.bytes, last_used: status.modified })
    }

    /// Succeeds also if another process was first.
    pub fn remove(&self, name: &str) -> io::Result<()> {
        match self.directory.remove(name) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }

    pub(super) fn open_file(&self, name: &str, purpose: Purpose) -> io::Result<File> {
        self.directory.open_file(name, purpose)
    }
}

fn file_name(key: Key, ending: &str) -> String {
    format!("{key}.{ending}")
}

fn check_trust(file: &File, access: Access) -> Result<(), FolderError> {
    files::distrust(file, access)?.map_or(Ok(()), |reason| Err(FolderError::Untrusted(reason)))
}
