//! Tells ThreadSanitizer about the driver's synchronization, if the host program was built with it.
//!
//! The sanitizer does not see Kiln's atomics and locks, which were compiled without it. It does see Kiln's calls of
//! `memcpy`, `malloc` and `free`, and would report them as races with each other and with the program. So:
//!
//! - Whatever orders work in Vulkan's eyes is announced, with [`release`] on one side and [`acquire`] on the other.
//! - The driver's own accesses are [`hidden`], since its locks are many and none of the program's business.
//! - Copies of device memory are [`shown`] again, so that a program which forgets to wait still gets its report.
//!
//! Without the sanitizer, each of these is one test of a pointer.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::sync::LazyLock;

use crate::os::process::exported_function;

struct Runtime {
    acquire: extern "C" fn(usize),
    release: extern "C" fn(usize),
    begin_ignoring: extern "C" fn(),
    end_ignoring: extern "C" fn(),
}

static RUNTIME: LazyLock<Option<Runtime>> = LazyLock::new(|| {
    // SAFETY: these are the types of the sanitizer's interface, whose addresses are only keys. It is never unloaded.
    unsafe {
        Some(Runtime {
            acquire: exported_function(c"__tsan_acquire")?,
            release: exported_function(c"__tsan_release")?,
            begin_ignoring: exported_function(c"__tsan_ignore_thread_begin")?,
            end_ignoring: exported_function(c"__tsan_ignore_thread_end")?,
        })
    }
});

thread_local! {
    static IS_HIDDEN: Cell<bool> = const { Cell::new(false) };
}

/// What this thread has done so far comes before whatever follows a later [`acquire`] of the same object. Call it
/// before the store that lets the other side go on.
#[inline]
pub fn release<T>(object: &T) {
    if let Some(runtime) = &*RUNTIME {
        (runtime.release)(std::ptr::from_ref(object).addr());
    }
}

/// The other side of [`release`]. Call it after the load that saw the store.
#[inline]
pub fn acquire<T>(object: &T) {
    if let Some(runtime) = &*RUNTIME {
        (runtime.acquire)(std::ptr::from_ref(object).addr());
    }
}

/// This thread's accesses are not checked while the result lives.
#[inline]
pub fn hidden() -> Option<Visibility> {
    RUNTIME.as_ref().map(|runtime| Visibility { runtime, was_hidden: runtime.set_hidden(true) })
}

/// This thread's accesses are checked while the result lives.
#[inline]
pub fn shown() -> Option<Visibility> {
    RUNTIME.as_ref().map(|runtime| Visibility { runtime, was_hidden: runtime.set_hidden(false) })
}

/// Brings the earlier state back when it is dropped.
pub struct Visibility {
    runtime: &'static Runtime,
    was_hidden: bool,
}

impl Drop for Visibility {
    fn drop(&mut self) {
        self.runtime.set_hidden(self.was_hidden);
    }
}

impl Runtime {
    /// Returns the earlier state.
    fn set_hidden(&self, is_hidden: bool) -> bool {
        let was_hidden = IS_HIDDEN.replace(is_hidden);
        match (was_hidden, is_hidden) {
            (false, true) => (self.begin_ignoring)(),
            (true, false) => (self.end_ignoring)(),
            _ => {}
        }
        was_hidden
    }
}
