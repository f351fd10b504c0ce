//! What sparse resources have in place of one piece of memory.
//!
//! A buffer, or an image without residency, is a [`Reservation`]: addresses into which the system maps the memory that
//! is bound. An image with residency cannot be, since its blocks are boxes of texels and Kiln's images are rows. It keeps
//! its texels in pages of its own, and [`crate::transfer::BoundBlocks`] copies blocks between those and the bound memory.
//! Neither kind costs a shader anything.

use std::io;
use std::ops::Range;

use ash::prelude::VkResult;

use super::memory::SLACK;
use super::{Memory, Placement, SPARSE_BLOCK_BYTES};
use crate::os::memory::Pages;

/// Where nothing is bound, it has zeros that may be overwritten.
#[derive(Debug)]
pub struct Reservation(Pages);

impl Reservation {
    pub fn new(bytes: u64, placement: Placement) -> VkResult<Self> {
        placement.pages(bytes.next_multiple_of(SPARSE_BLOCK_BYTES) as usize + SLACK).map(Self)
    }

    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// Binds memory from an offset on, or nothing.
    #[cfg(unix)]
    pub fn bind(&self, range: Range<usize>, memory: Option<(&Memory, u64)>) -> io::Result<()> {
        let Some((memory, offset)) = memory else { return self.0.show_zeros(range) };
        let (file, start) = memory.file().ok_or(io::ErrorKind::InvalidInput)?;
        self.0.show_file(range, file, start + offset)
    }

    #[cfg(not(unix))]
    pub fn bind(&self, _: Range<usize>, _: Option<(&Memory, u64)>) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
