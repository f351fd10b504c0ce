//! Starts every thread of the driver, so that all are good guests in the host process.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::io;
use std::mem::MaybeUninit;
use std::thread::{Builder, JoinHandle};

use crate::sanitizer;

/// The signals that a thread's own instruction raises. Blocking one would end the process without running the host's
/// handler, on which crash reporters, debuggers and sandboxes rely.
const SYNCHRONOUS_SIGNALS: [libc::c_int; 6] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

thread_local! {
    static IS_DRIVERS_OWN: Cell<bool> = const { Cell::new(false) };
}

/// Whether the driver started the calling thread.
pub fn is_drivers_own() -> bool {
    IS_DRIVERS_OWN.get()
}

/// Starts a thread that takes none of the signals which are sent to the process.
pub fn spawn<T: Send + 'static>(name: &str, body: impl FnOnce() -> T + Send + 'static) -> io::Result<JoinHandle<T>> {
    spawn_with(Builder::new().name(name.into()), body)
}

/// Like [`spawn`], for a thread that needs more than a name.
pub fn spawn_with<T: Send + 'static>(
    builder: Builder,
    body: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    // A thread inherits its creator's mask. If it set its own, a signal could reach it first.
    let _blocked = BlockedSignals::new();
    builder.spawn(|| {
        IS_DRIVERS_OWN.set(true);
        let _hidden = sanitizer::hidden();
        body()
    })
}

/// Blocks asynchronous signals in this thread until it is dropped.
struct BlockedSignals {
    earlier_mask: libc::sigset_t,
}

impl BlockedSignals {
    fn new() -> Self {
        let (mut blocked, mut earlier_mask) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
        // SAFETY: both sets are live and any bits are a valid set. With these arguments none of the calls can fail.
        unsafe {
            libc::sigfillset(blocked.as_mut_ptr());
            for signal in SYNCHRONOUS_SIGNALS {
                libc::sigdelset(blocked.as_mut_ptr(), signal);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), earlier_mask.as_mut_ptr());
            Self { earlier_mask: earlier_mask.assume_init() }
        }
    }
}

impl Drop for BlockedSignals {
    fn drop(&mut self) {
        // SAFETY: the set is live, and the old mask need not be asked for.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.earlier_mask, std::ptr::null_mut()) };
    }
}
