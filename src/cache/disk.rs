//! The disk cache: a folder held to a size.
//!
//! The thread that compiled a stage also writes it, so the entry is there however the program ends.

use std::io;
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::Duration;

use parking_lot::Mutex;

use super::usage::{self, Usage};
use super::{Access, Entry, EntryKind, Folder, FolderError};
use crate::pipeline::Binary;
use crate::threads;

/// Past this percentage of the limit, a thread evicts in the background. Writers wait only at the limit itself.
const EVICT_ABOVE_PERCENT: u64 = 90;
/// The gap pays for a scan with many writes.
const EVICT_TO_PERCENT: u64 = 80;
/// A partial file of this age has lost its writer.
const ABANDONED_AFTER: Duration = Duration::from_secs(60);

pub struct DiskCache {
    pub path: PathBuf,
    limit: u64,
    evictor: Mutex<Option<JoinHandle<()>>>,
}

impl DiskCache {
    pub fn new(path: PathBuf, limit: u64) -> Self {
        Self { path, limit, evictor: Mutex::default() }
    }

    /// Makes the folder if it is missing. If this write takes it past its limit, it is trimmed before this returns.
    pub fn write(&self, binary: &Binary) -> Result<(), FolderError> {
        self.write_with(binary, Folder::write)
    }

    pub fn write_variant(&self, variant: &Binary) -> Result<(), FolderError> {
        self.write_with(variant, Folder::write_variant)
    }

    fn write_with(&self, binary: &Binary, write: fn(&Folder, &Binary) -> io::Result<()>) -> Result<(), FolderError> {
        let bytes = binary.bytes().len() as u64;
        let target = self.percent(EVICT_TO_PERCENT);
        if bytes > target {
            return Err(FolderError::TooLarge(bytes));
        }
        let folder = Folder::open_or_create(&self.path, Access::Private)?;
        write(&folder, binary)?;
        match Usage::update(&folder, |usage| usage.plus(bytes)).map_or(u64::MAX, |usage| usage.bytes) {
            used if used > self.limit => drop(trim(&folder, target)?),
            used if used > self.percent(EVICT_ABOVE_PERCENT) => self.trim_in_background(folder, target),
            _ => {}
        }
        Ok(())
    }

    fn percent(&self, percent: u64) -> u64 {
        (u128::from(self.limit) * u128::from(percent) / 100) as u64
    }

    fn trim_in_background(&self, folder: Folder, target: u64) {
        let mut evictor = self.evictor.lock();
        join(evictor.take_if(|thread| thread.is_finished()));
        if evictor.is_none() {
            *evictor = threads::spawn("kiln-evictor", move || drop(trim(&folder, target))).ok();
        }
    }
}

impl Drop for DiskCache {
    /// The library may be unloaded next.
    fn drop(&mut self) {
        join(self.evictor.get_mut().take());
    }
}

fn join(thread: Option<JoinHandle<()>>) {
    if let Some(thread) = thread {
        thread.join().ok();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Removed {
    pub files: u64,
    pub bytes: u64,
}

impl Removed {
    pub fn remove(&mut self, folder: &Folder, entry: &Entry) -> io::Result<()> {
        folder.remove(&entry.name)?;
        self.files += 1;
        self.bytes += entry.bytes;
        Ok(())
    }
}

/// Removes abandoned partial files, and the least recently used entries until at most `target` bytes are left.
/// Processes that do this at once pick the same files, so they need no lock.
pub fn trim(folder: &Folder, target: u64) -> io::Result<Removed> {
    let before = Usage::update(folder, |usage| usage).map_or(0, |usage| usage.written);
    let is_abandoned = |entry: &Entry| entry.last_used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER);
    let mut entries = folder.entries()?;
    // A file that is still being written is its writer's to count.
    entries.retain(|entry| entry.kind != EntryKind::Partial || is_abandoned(entry));
    let total: u64 = entries.iter().map(|entry| entry.bytes).sum();
    let mut removed = Removed::default();
    for entry in &entries {
        if total - removed.bytes > target || entry.kind == EntryKind::Partial {
            removed.remove(folder, entry)?;
        }
    }
    let recount = |usage: Usage| {
        let written_meanwhile = usage.written.saturating_sub(before);
        Usage { bytes: (total - removed.bytes).saturating_add(written_meanwhile), ..usage }
    };
    // Without a count, the next write scans again.
    Usage::update(folder, recount).ok();
    Ok(removed)
}

/// Removes all of Kiln's files, and no other.
pub fn clear(folder: &Folder) -> io::Result<Removed> {
    let mut removed = Removed::default();
    for entry in folder.entries()? {
        removed.remove(folder, &entry)?;
    }
    folder.remove(usage::FILE_NAME)?;
    Ok(removed)
}
