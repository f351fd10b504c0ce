//! A count of a disk cache's bytes, shared by all its writers, so that a write need not scan the folder.
//!
//! It is only an estimate. Each scan corrects it, and a count that is missing or damaged asks for a scan.
//!
//! A process can be stopped while it holds the count's lock, so nobody waits long for it. A writer that runs out of
//! patience removes the file and starts a new one. The holder is left with a file that nobody reads, and the new count
//! is missing, so a scan makes it right.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::time::{Duration, Instant};

use super::Folder;
use crate::os::{Purpose, files};

pub const FILE_NAME: &str = "kiln.usage";

/// The lock is held for microseconds, unless its holder has to wait for a core.
const PATIENCE: Duration = Duration::from_millis(250);
const RETRY_INTERVAL: Duration = Duration::from_micros(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub bytes: u64,
    /// Never goes down, so it tells what was added while a scan ran.
    pub written: u64,
}

impl Usage {
    const UNKNOWN: Self = Self { bytes: u64::MAX, written: 0 };

    /// Changes the count under a lock, and returns the new one.
    pub fn update(folder: &Folder, change: impl FnOnce(Self) -> Self) -> io::Result<Self> {
        let mut record = [[0; 8]; 3];
        files::check_size_limit(size_of_val(&record))?;
        let mut file = open_locked(folder).or_else(|_| {
            folder.remove(FILE_NAME)?;
            open_locked(folder)
        })?;
        let old = file.read_exact(record.as_flattened_mut()).ok().and_then(|()| Self::decode(record));
        let usage = change(old.unwrap_or(Self::UNKNOWN));
        let result = file.rewind().and_then(|()| file.write_all(usage.encode().as_flattened()));
        // Closing is not enough: a child forked meanwhile would keep the lock.
        file.unlock().ok();
        result.map(|()| usage)
    }

    pub fn plus(self, bytes: u64) -> Self {
        Self { bytes: self.bytes.saturating_add(bytes), written: self.written.saturating_add(bytes) }
    }

    fn encode(self) -> [[u8; 8]; 3] {
        [self.bytes, self.written, !(self.bytes ^ self.written)].map(u64::to_le_bytes)
    }

    fn decode(record: [[u8; 8]; 3]) -> Option<Self> {
        let [bytes, written, _] = record.map(u64::from_le_bytes);
        Some(Self { bytes, written }).filter(|usage| usage.encode() == record)
    }
}

/// Fails if the lock stays taken, or if something else than a file has the name.
fn open_locked(folder: &Folder) -> io::Result<File> {
    let file = folder.open_file(FILE_NAME, Purpose::Update)?;
    if !file.metadata()?.is_file() {
        return Err(io::ErrorKind::InvalidData.into());
    }
    let deadline = Instant::now() + PATIENCE;
    // Other errors come from file systems that have no locks, where a lost update only delays a scan.
    while let Err(TryLockError::WouldBlock) = file.try_lock() {
        if Instant::now() >= deadline {
            return Err(io::ErrorKind::TimedOut.into());
        }
        std::thread::sleep(RETRY_INTERVAL);
    }
    Ok(file)
}
