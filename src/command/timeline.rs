//! Fences, events, semaphores and a queue's progress are all timelines.

#[cfg(unix)]
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

#[cfg(unix)]
use crate::os::sharing;
use crate::resource::Counters;
#[cfg(unix)]
use crate::resource::Memory;
use crate::sanitizer;

/// A counter that clones share. A fence or an event is set when its counter is 1.
#[derive(Clone, Debug)]
pub struct Timeline(pub(super) Arc<Payload>);

#[derive(Debug)]
pub(super) enum Payload {
    Own(Counters),
    /// Other devices and processes may signal it.
    #[cfg(unix)]
    Shared(Memory),
    /// It reaches 1 when the file has input.
    #[cfg(unix)]
    SyncFile(OwnedFd, Counters),
}

impl Default for Timeline {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Timeline {
    /// As a binary semaphore, it has had as many signals.
    pub fn new(value: u64) -> Self {
        Self(Arc::new(Payload::Own(Counters {
            value: value.into(),
            submitted_signals: value.into(),
            ..Counters::default()
        })))
    }

    pub(super) fn counters(&self) -> &Counters {
        match &*self.0 {
            Payload::Own(counters) => counters,
            #[cfg(unix)]
            Payload::SyncFile(_, counters) => counters,
            #[cfg(unix)]
            Payload::Shared(memory) => memory.counters(),
        }
    }

    /// Whether only this device signals it.
    pub(super) fn is_own(&self) -> bool {
        matches!(*self.0, Payload::Own(_))
    }

    /// Whoever sees a value also sees the writes that came before its signal.
    pub fn value(&self) -> u64 {
        #[cfg(unix)]
        if let Payload::SyncFile(file, _) = &*self.0
            && sharing::wait_for_input(file.as_fd(), std::time::Duration::ZERO)
        {
            self.counters().value.store(1, Ordering::Relaxed);
        }
        let value = self.counters().value.load(Ordering::Acquire);
        sanitizer::acquire(self.identity());
        value
    }

    pub(super) fn raise_to(&self, value: u64) {
        sanitizer::release(self.identity());
        self.counters().value.fetch_max(value, Ordering::Release);
        #[cfg(unix)]
        self.wake_others();
    }

    /// What the sanitizer knows it by. Each import of a shared one has another address, so those all count as one.
    fn identity(&self) -> &AtomicU64 {
        static ANY_SHARED: AtomicU64 = AtomicU64::new(0);
        if self.is_own() { &self.counters().value } else { &ANY_SHARED }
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
        self.counters().value.store(0, Ordering::Release);
    }
}

#[cfg(unix)]
impl Timeline {
    /// Of one that is shared.
    pub const BYTES: u64 = size_of::<Counters>() as u64;

    pub fn shared(memory: Memory) -> Self {
        Self(Arc::new(Payload::Shared(memory)))
    }

    pub fn of_sync_file(file: OwnedFd) -> Self {
        Self(Arc::new(Payload::SyncFile(file, Counters { submitted_signals: 1.into(), ..Counters::default() })))
    }

    /// `None` unless it was made for export, or imported.
    pub fn shared_memory(&self) -> Option<&Memory> {
        if let Payload::Shared(memory) = &*self.0 { Some(memory) } else { None }
    }

    pub(super) fn wake_others(&self) {
        if let Some(memory) = self.shared_memory() {
            memory.counters().wakings.fetch_add(1, Ordering::Release);
            sharing::wake_all(&memory.counters().wakings);
        }
    }
}

/// Something to wait for or to signal.
#[derive(Clone, Debug)]
pub struct Point {
    pub(super) timeline: Timeline,
    pub(super) value: u64,
}

impl Point {
    pub fn is_reached(&self) -> bool {
        self.timeline.value() >= self.value
    }
}
