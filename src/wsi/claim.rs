//! A window has at most one swapchain that is not retired, whichever surface, device or instance that came through.

use std::sync::atomic::{AtomicU64, Ordering};

use ash::vk;
use parking_lot::Mutex;

use crate::error::{Error, Result};
#[cfg(unix)]
use crate::os::sharing::SocketAddress;

#[derive(PartialEq, Eq)]
pub enum WindowId {
    /// A headless surface is its own window.
    Headless(Serial),
    /// The server's address is the same for all connections to it.
    #[cfg(unix)]
    X11 { server: Option<SocketAddress>, window: u32 },
    /// The address of a `wl_surface`, or an `HWND`.
    Handle(usize),
}

/// A number that the process never gives out twice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Serial(u64);

impl Serial {
    pub fn next() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

struct Entry {
    window: WindowId,
    surface: Serial,
    claim: Serial,
}

static WINDOWS_IN_USE: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

/// Keeps other swapchains off a window until it is dropped.
pub struct Claim(Serial);

impl Claim {
    pub fn new(window: WindowId, surface: Serial) -> Result<Self> {
        let mut entries = WINDOWS_IN_USE.lock();
        if entries.iter().any(|entry| entry.window == window) {
            let reason = "the window has a swapchain: destroy that first, or pass it as oldSwapchain";
            return Err(Error::new(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR, reason));
        }
        let claim = Serial::next();
        entries.push(Entry { window, surface, claim });
        Ok(Self(claim))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        remove(|entry| entry.claim == self.0);
    }
}

/// Window ids are reused, so a swapchain that the application leaks must not hold its window beyond its surface's end.
pub fn release_claims_of(surface: Serial) {
    remove(|entry| entry.surface == surface);
}

fn remove(is_over: impl Fn(&Entry) -> bool) {
    let mut entries = WINDOWS_IN_USE.lock();
    entries.retain(|entry| !is_over(entry));
    // Nothing would free the list when the library is unloaded.
    entries.shrink_to_fit();
}
