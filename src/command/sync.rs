//! Waiting and waking.

use std::fmt::Display;
#[cfg(unix)]
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::{Condvar, Mutex};

use super::Point;
#[cfg(unix)]
use super::{sentry::Sentry, timeline::Payload};
use crate::log::Log;
#[cfg(unix)]
use crate::os::sharing;

/// As a time-out.
pub const FOREVER: u64 = u64::MAX;

/// Where all of a device's threads wait. There is just one, so that a thread can wait for any of several things, and
/// losing the device wakes everybody.
pub struct Monitor {
    lock: Mutex<()>,
    changed: Condvar,
    lost: AtomicBool,
    stuck: AtomicBool,
    /// Sync files that were exported, and the points at which they are due.
    #[cfg(unix)]
    exports: Mutex<Vec<(Point, OwnedFd)>>,
    log: Log,
}

impl Monitor {
    pub fn new(log: Log) -> Self {
        let (lock, changed, lost, stuck) = Default::default();
        Self {
            lock,
            changed,
            lost,
            stuck,
            #[cfg(unix)]
            exports: Mutex::default(),
            log,
        }
    }

    pub fn log(&self) -> &Log {
        &self.log
    }

    /// Makes a change that someone may be waiting for.
    pub fn update(&self, change: impl FnOnce()) {
        let guard = self.lock.lock();
        change();
        drop(guard);
        self.changed.notify_all();
    }

    /// Whether `is_ready` came true in time.
    pub fn wait(&self, nanoseconds: u64, mut is_ready: impl FnMut() -> bool) -> VkResult<bool> {
        let deadline = Instant::now().checked_add(Duration::from_nanos(nanoseconds)).filter(|_| nanoseconds != FOREVER);
        let mut guard = self.lock.lock();
        loop {
            self.check()?;
            if is_ready() {
                return Ok(true);
            }
            match deadline {
                Some(deadline) if Instant::now() >= deadline => return Ok(false),
                Some(deadline) => _ = self.changed.wait_until(&mut guard, deadline),
                None => self.changed.wait(&mut guard),
            }
        }
    }

    pub(super) fn wait_even_if_lost(&self, mut is_ready: impl FnMut() -> bool) {
        self.changed.wait_while(&mut self.lock.lock(), |()| !is_ready());
    }

    /// Like [`Self::wait`], for all of the points or for any. Others may be the ones to signal them.
    pub fn wait_for(self: &Arc<Self>, nanoseconds: u64, points: &[Point], for_all: bool) -> VkResult<bool> {
        let is_ready =
            || if for_all { points.iter().all(Point::is_reached) } else { points.iter().any(Point::is_reached) };
        #[cfg(unix)]
        let _sentries = if nanoseconds == 0 || is_ready() { vec![] } else { self.post_sentries(points) };
        self.wait(nanoseconds, is_ready)
    }

    /// Raises each timeline to its point, never lowering one, and wakes all waiters. They then see this thread's
    /// writes.
    pub fn signal(&self, points: &[Point]) {
        self.update(|| points.iter().for_each(|point| point.timeline.raise_to(point.value)));
        #[cfg(unix)]
        self.raise_due_exports();
    }

    /// Fails for good once the device is lost.
    pub fn check(&self) -> VkResult<()> {
        if self.lost.load(Ordering::Acquire) { Err(vk::Result::ERROR_DEVICE_LOST) } else { Ok(()) }
    }

    pub fn lose_device(&self, reason: impl Display) {
        self.log.error(format_args!("the device is lost: {reason}"));
        self.shut_down();
    }

    /// Loses the device over a shader that does not end.
    pub fn give_up(&self, reason: impl Display) {
        self.stuck.store(true, Ordering::Release);
        self.lose_device(reason);
    }

    /// If so, a shader may run for ever, and nothing that it can reach may be freed.
    pub fn is_stuck(&self) -> bool {
        self.stuck.load(Ordering::Acquire)
    }

    /// Fails every wait, now and later, so that the queues give up their remaining work.
    pub fn shut_down(&self) {
        self.update(|| self.lost.store(true, Ordering::Release));
        #[cfg(unix)]
        self.raise_due_exports();
    }
}

#[cfg(unix)]
impl Monitor {
    fn post_sentries(self: &Arc<Self>, points: &[Point]) -> Vec<Sentry> {
        let post = |point| {
            let monitor = self.clone();
            let sentry = Sentry::post(point, move || monitor.signal(&[]));
            sentry
                .inspect_err(|error| self.lose_device(format_args!("cannot wait for a shared semaphore: {error}")))
                .ok()
        };
        points.iter().filter(|point| !point.timeline.is_own() && !point.is_reached()).filter_map(post).collect()
    }

    /// A file that has input once the point is reached, or the device is lost.
    pub fn sync_file(&self, point: Point) -> std::io::Result<OwnedFd> {
        if let Payload::SyncFile(file, _) = &*point.timeline.0 {
            return file.try_clone();
        }
        let file = sharing::flag_file()?;
        self.exports.lock().push((point, file.try_clone()?));
        self.raise_due_exports();
        Ok(file)
    }

    fn raise_due_exports(&self) {
        let is_due = |(point, _): &mut (Point, _)| point.is_reached() || self.check().is_err();
        self.exports.lock().extract_if(.., is_due).for_each(|(_, file)| sharing::raise_flag(file.as_fd()));
    }
}
