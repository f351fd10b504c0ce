//! Semaphores, which other devices and processes may share.

use std::sync::atomic::Ordering;

use parking_lot::Mutex;

use super::{Point, Timeline};

/// A binary semaphore numbers its signal operations as they are submitted, and a wait is for the latest.
pub struct Semaphore {
    is_binary: bool,
    payloads: Mutex<Payloads>,
}

struct Payloads {
    permanent: Timeline,
    /// Imported to stand in until the next wait.
    temporary: Option<Timeline>,
}

impl Semaphore {
    pub fn new(is_binary: bool, timeline: Timeline) -> Self {
        Self { is_binary, payloads: Mutex::new(Payloads { permanent: timeline, temporary: None }) }
    }

    /// The one in force: a temporary import, or else the permanent one.
    pub fn timeline(&self) -> Timeline {
        let Payloads { permanent, temporary } = &*self.payloads.lock();
        temporary.as_ref().unwrap_or(permanent).clone()
    }

    /// A permanent import also ends a temporary one.
    pub fn import(&self, timeline: Timeline, is_temporary: bool) {
        let mut payloads = self.payloads.lock();
        if is_temporary {
            payloads.temporary = Some(timeline)
        } else {
            *payloads = Payloads { permanent: timeline, temporary: None }
        }
    }

    /// A binary semaphore ignores `value`.
    pub fn wait_point(&self, value: u64) -> Point {
        let timeline = self.timeline();
        self.payloads.lock().temporary = None;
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
