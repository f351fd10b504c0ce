//! Semaphores, which other devices and processes may share.

use std::sync::atomic::Ordering;

use parking_lot::Mutex;

use super::{Point, Timeline};

/// A binary semaphore numbers its signal operations as they are submitted, and a wait is for the latest.
pub struct Semaphore {
    is_binary: bool,
    /// The permanent one, and one that was imported to stand in for it until the next wait.
    payloads: Mutex<(Timeline, Option<Timeline>)>,
}

impl Semaphore {
    pub fn new(is_binary: bool, timeline: Timeline) -> Self {
        Self { is_binary, payloads: Mutex::new((timeline, None)) }
    }

    pub fn timeline(&self) -> Timeline {
        let (permanent, temporary) = &*self.payloads.lock();
        temporary.as_ref().unwrap_or(permanent).clone()
    }

    pub fn import(&self, timeline: Timeline, is_temporary: bool) {
        let mut payloads = self.payloads.lock();
        if is_temporary { payloads.1 = Some(timeline) } else { *payloads = (timeline, None) }
    }

    /// A binary semaphore ignores `value`.
    pub fn wait_point(&self, value: u64) -> Point {
        let timeline = self.timeline();
        self.payloads.lock().1 = None;
        timeline.at(if self.is_binary { timeline.submitted_signals().load(Ordering::Relaxed) } else { value })
    }

    /// A binary semaphore ignores `value`.
    pub fn signal_point(&self, value: u64) -> Point {
        let timeline = self.timeline();
        timeline.at(if self.is_binary {
            timeline.submitted_signals().fetch_add(1, Ordering::Relaxed) + 1
        } else {
            value
        })
    }
}
