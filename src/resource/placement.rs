//! Where pages lie, for tools that capture a program's device addresses and replay it in another process.

use std::sync::atomic::{AtomicUsize, Ordering};

use ash::prelude::VkResult;
use ash::vk;

use crate::os::memory::Pages;

/// A multiple of every system's page size.
pub const SPARSE_BLOCK_BYTES: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    Anywhere,
    /// Where another process is likely to have room too.
    Captured,
    /// Where it was captured.
    Replayed(usize),
}

/// Systems put programs far below this address, and their mappings far above.
static NEXT_QUIET_ADDRESS: AtomicUsize = AtomicUsize::new(1 << 45);

impl Placement {
    /// `address` is the one that was captured, or zero.
    pub fn new(is_for_replay: bool, address: u64) -> Self {
        match address {
            _ if !is_for_replay => Self::Anywhere,
            0 => Self::Captured,
            _ => Self::Replayed(address as usize),
        }
    }

    pub(super) fn pages(self, bytes: usize) -> VkResult<Pages> {
        let hint = match self {
            Self::Anywhere => 0,
            Self::Captured => NEXT_QUIET_ADDRESS.fetch_add(bytes.next_multiple_of(1 << 16), Ordering::Relaxed),
            Self::Replayed(address) => address,
        };
        let pages = Pages::zeroed_near(hint, bytes).map_err(|_| vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?;
        let is_taken = matches!(self, Self::Replayed(address) if address != pages.address());
        if is_taken { Err(vk::Result::ERROR_INVALID_OPAQUE_CAPTURE_ADDRESS) } else { Ok(pages) }
    }
}
