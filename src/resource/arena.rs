//! The file behind all memory that sparse resources can bind. Only the pages of a file can be mapped in two places, and
//! a file for each allocation would soon use up the process's descriptors.

use std::io;
use std::ops::Range;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::SPARSE_BLOCK_BYTES;
use crate::os::sharing;

/// The file, for as long as any part of it lives, and its length. Offsets are never used again, since holes cost nothing.
static ARENA: Mutex<(Weak<OwnedFd>, u64)> = Mutex::new((Weak::new(), 0));

#[derive(Debug)]
pub struct Part {
    pub file: Arc<OwnedFd>,
    pub range: Range<u64>,
}

impl Part {
    pub fn new(bytes: u64) -> io::Result<Self> {
        let mut arena = ARENA.lock();
        let (file, start) = match arena.0.upgrade() {
            Some(file) => (file, arena.1),
            None => (Arc::new(sharing::sealed_memory_file("kiln-sparse", 0)?), 0),
        };
        let end = start + bytes.next_multiple_of(SPARSE_BLOCK_BYTES);
        sharing::grow(file.as_fd(), end)?;
        *arena = (Arc::downgrade(&file), end);
        Ok(Self { file, range: start..end })
    }
}

impl Drop for Part {
    fn drop(&mut self) {
        sharing::release(self.file.as_fd(), self.range.clone());
    }
}
