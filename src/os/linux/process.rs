//! Living in another program's process.

use std::ffi::CStr;
use std::mem::MaybeUninit;

/// The signals that a thread's own instruction raises. Blocking one would end the process without running the host's
/// handler, on which crash reporters, debuggers and sandboxes rely.
const SYNCHRONOUS_SIGNALS: [libc::c_int; 6] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

/// Runs `start`. The threads that it starts take none of the signals which are sent to the process.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    // A thread inherits its creator's mask. If it set its own, a signal could reach it first.
    let _blocked = BlockedSignals::new();
    start()
}

/// A function that the program, or a library that it was linked with, exports.
///
/// # Safety
///
/// `F` is the function's type.
pub unsafe fn exported_function<F: Copy>(name: &CStr) -> Option<F> {
    // SAFETY: the caller's promise.
    unsafe { libloading::os::unix::Library::this().get(name.to_bytes_with_nul()) }.ok().map(|function| *function)
}

/// The loader closes a driver along with each instance. Rust's process-wide tables and thread-local destructors cannot be
/// taken back, so from this call on the library stays mapped, and there is only ever one set of them.
///
/// Here the linker has already seen to that, with the flag that `build.rs` gives it.
pub fn stay_loaded() {}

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
