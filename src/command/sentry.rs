//! Waiting for what other devices and processes signal. They cannot wake a thread that waits at this device's monitor,
//! and no system call sleeps on files, shared memory and the monitor at once. So for as long as the wait lasts, a thread
//! sleeps on each such timeline, and passes its signal on.

use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::thread::JoinHandle;
use std::time::Duration;

use super::timeline::{Payload, Point};
use crate::os::sharing;
use crate::threads;

/// Its thread ends when this is dropped.
pub struct Sentry {
    point: Point,
    dismissal: Arc<OwnedFd>,
    thread: Option<JoinHandle<()>>,
}

impl Sentry {
    pub fn post(point: &Point, report: impl FnOnce() + Send + 'static) -> io::Result<Self> {
        let dismissal = Arc::new(sharing::flag_file()?);
        let (watched, flag) = (point.clone(), dismissal.clone());
        let thread = threads::spawn("kiln-sentry", move || {
            watch(&watched, &flag);
            report();
        })?;
        Ok(Self { point: point.clone(), dismissal, thread: Some(thread) })
    }
}

fn watch(point: &Point, dismissal: &OwnedFd) {
    let wakings = &point.timeline.counters().wakings;
    loop {
        let seen = wakings.load(Ordering::Acquire);
        if point.is_reached() || sharing::wait_for_input(dismissal.as_fd(), Duration::ZERO) {
            return;
        }
        match &*point.timeline.0 {
            Payload::SyncFile(file, _) => sharing::wait_for_either([file.as_fd(), dismissal.as_fd()]),
            _ => sharing::sleep_on(wakings, seen),
        }
    }
}

impl Drop for Sentry {
    fn drop(&mut self) {
        sharing::raise_flag(self.dismissal.as_fd());
        self.point.timeline.wake_others();
        if let Some(thread) = self.thread.take() {
            thread.join().ok();
        }
    }
}
