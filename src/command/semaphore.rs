//! Semaphores and fences, whose timelines an import can replace.

use std::sync::atomic::Ordering;

use parking_lot::Mutex;

use super::{Point, Timeline};

pub struct Payloads(Mutex<Choice>);

struct Choice {
    permanent: Timeline,
    /// Imported to stand in until a semaphore's next wait, or a fence's next reset.
    temporary: Option<Timeline>,
}

impl Payloads {
    pub fn new(permanent: Timeline) -> Self {
        Self(Mutex::new(Choice { permanent, temporary: None }))
    }

    /// The one in force.
    pub fn timeline(&self) -> Timeline {
        let Choice { permanent, temporary } = &*self.0.lock();
        temporary.as_ref().unwrap_or(permanent).clone()
    }

    /// A permanent import also ends a temporary one.
    pub fn import(&self, timeline: Timeline, is_temporary: bool) {
        let mut choice = self.0.lock();
        if is_temporary {
            choice.temporary = Some(timeline)
        } else {
            *choice = Choice { permanent: timeline, temporary: None }
        }
    }
}

pub struct Fence(pub Payloads);

impl Fence {
    pub fn when_set(&self) -> Point {
        self.0.timeline().when_set()
    }

    pub fn reset(&self) {
        let mut choice = self.0.0.lock();
        choice.temporary = None;
        choice.permanent.reset();
    }

    /// Resets it, and leaves any signal that is still to come to the point that it returns.
    pub fn hand_over(&self) -> Point {
        let point = self.when_set();
        let mut choice = self.0.0.lock();
        if choice.temporary.take().is_none() {
            choice.permanent = Timeline::default()
        } else {
            choice.permanent.reset()
        }
        point
    }
}

/// A binary semaphore numbers its signal operations as they are submitted, and a wait is for the latest.
pub struct Semaphore {
    pub is_binary: bool,
    pub payloads: Payloads,
}

impl Semaphore {
    /// A binary semaphore ignores `value`.
    pub fn wait_point(&self, value: u64) -> Point {
        let timeline = self.payloads.timeline();
        self.payloads.0.lock().temporary = None;
        timeline.at(if self.is_binary { timeline.counters().submitted_signals.load(Ordering::Relaxed) } else { value })
    }

    /// A binary semaphore ignores `value`.
    pub fn signal_point(&self, value: u64) -> Point {
        let timeline = self.payloads.timeline();
        timeline.at(if self.is_binary {
            timeline.counters().submitted_signals.fetch_add(1, Ordering::Relaxed) + 1
        } else {
            value
        })
    }
}
