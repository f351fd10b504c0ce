//! Starts every thread of the driver, so that all are good guests in the host process.

use std::cell::Cell;
use std::io;
use std::thread::{Builder, JoinHandle};

use crate::{os, sanitizer};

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
    os::process::without_signals(|| {
        builder.spawn(|| {
            IS_DRIVERS_OWN.set(true);
            let _hidden = sanitizer::hidden();
            body()
        })
    })
}
