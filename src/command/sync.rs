//! Synchronization. Fences, events, semaphores and queue progress are all timelines, watched through one monitor.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::{Condvar, Mutex};

use crate::log::Log;
use crate::resource::Memory;
use crate::sanitizer;

/// As a time-out.
pub const FOREVER: u64 = u64::MAX;

/// Other devices and processes cannot wake this device's threads, so those look for themselves this often.
const POLL_INTERVAL: Duration = Duration::from_micros(250);

/// Where all of a device's threads wait. There is just one, so that a thread can wait for any of several things, and
/// losing the device wakes everybody.
pub struct Monitor {
    lock: Mutex<()>,
    changed: Condvar,
    lost: AtomicBool,
    stuck: AtomicBool,
    shares_timelines: AtomicBool,
    log: Log,
}

impl Monitor {
    pub fn new(log: Log) -> Self {
        let (lock, changed, lost, stuck, shares_timelines) = Default::default();
        Self { lock, changed, lost, stuck, shares_timelines, log }
    }

    /// A timeline in memory that others may signal.
    pub fn shared_timeline(&self, memory: Memory) -> Timeline {
        self.update(|| self.shares_timelines.store(true, Ordering::Relaxed));
        Timeline(Arc::new(Counters::Shared(memory)))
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
                _ if self.shares_timelines.load(Ordering::Relaxed) => {
                    _ = self.changed.wait_for(&mut guard, POLL_INTERVAL)
                }
                Some(deadline) => _ = self.changed.wait_until(&mut guard, deadline),
                None => self.changed.wait(&mut guard),
            }
        }
    }

    pub(super) fn wait_even_if_lost(&self, mut is_ready: impl FnMut() -> bool) {
        self.changed.wait_while(&mut self.lock.lock(), |()| !is_ready());
    }

    pub fn wait_for_all(&self, nanoseconds: u64, points: &[Point]) -> VkResult<bool> {
        self.wait(nanoseconds, || points.iter().all(Point::is_reached))
    }

    /// Raises each timeline to its point, never lowering one, and wakes all waiters. They then see this thread's
    /// writes.
    pub fn signal(&self, points: &[Point]) {
        self.update(|| points.iter().for_each(|point| point.timeline.raise_to(point.value)));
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
    }
}

/// A counter that clones share. A fence or an event is set when its counter is 1.
#[derive(Clone, Debug)]
pub struct Timeline(Arc<Counters>);

/// The value, and how many signals of a binary semaphore have been submitted.
#[derive(Debug)]
enum Counters {
    Own([AtomicU64; 2]),
    Shared(Memory),
}

impl Default for Timeline {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Timeline {
    /// Of one that is shared.
    pub const BYTES: u64 = size_of::<[AtomicU64; 2]>() as u64;

    pub fn new(value: u64) -> Self {
        Self(Arc::new(Counters::Own([value.into(), 0.into()])))
    }

    fn counters(&self) -> &[AtomicU64; 2] {
        match &*self.0 {
            Counters::Own(counters) => counters,
            Counters::Shared(memory) => memory.counters(),
        }
    }

    /// `None` unless it was made for export, or imported.
    pub fn shared_memory(&self) -> Option<&Memory> {
        if let Counters::Shared(memory) = &*self.0 { Some(memory) } else { None }
    }

    pub(super) fn submitted_signals(&self) -> &AtomicU64 {
        &self.counters()[1]
    }

    /// Whoever sees a value also sees the writes that came before its signal.
    pub fn value(&self) -> u64 {
        let value = self.counters()[0].load(Ordering::Acquire);
        sanitizer::acquire(self.identity());
        value
    }

    fn raise_to(&self, value: u64) {
        sanitizer::release(self.identity());
        self.counters()[0].fetch_max(value, Ordering::Release);
    }

    /// What the sanitizer knows it by. Each import of a shared one has another address, so those all count as one.
    fn identity(&self) -> &AtomicU64 {
        static ANY_SHARED: AtomicU64 = AtomicU64::new(0);
        match &*self.0 {
            Counters::Own([value, _]) => value,
            Counters::Shared(_) => &ANY_SHARED,
        }
    }

    pub fn at(&self, value: u64) -> Point {
        Point { timeline: self.clone(), value }
    }

    /// The point at which a fence or an event is set.
    pub fn when_set(&self) -> Point {
        self.at(1)
    }

    pub fn is_set(&self) -> bool {
        self.value() != 0
    }

    /// Back to zero, which wakes nobody.
    pub fn reset(&self) {
        self.counters()[0].store(0, Ordering::Release);
    }
}

/// Something to wait for or to signal.
#[derive(Clone, Debug)]
pub struct Point {
    timeline: Timeline,
    value: u64,
}

impl Point {
    pub fn is_reached(&self) -> bool {
        self.timeline.value() >= self.value
    }
}
