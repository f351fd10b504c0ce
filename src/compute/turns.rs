//! Runs workgroups that may wait for earlier ones, as those of a single-pass prefix sum do.
//!
//! A waiting workgroup spins, and nothing can interrupt it. So it must never have to wait for long:
//!
//! - Workgroups are handed out one at a time and in order. If each worker took a stretch of them, the first of one
//!   stretch would wait for the whole of the stretch before.
//! - No more workers take part than there are cores.
//! - The cores may have other work even so. A worker that loses its core in the middle of a workgroup keeps the others
//!   spinning until it gets it back. When it notices, it rests for a multiple of the lost time, holding no workgroup.
//!   One worker always goes on, so at worst the dispatch runs as it would on one thread.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use crate::os::clock;
use crate::workers::Workers;

/// Longer than an interrupt, and shorter than the time for which a scheduler gives a core to another thread.
const NOTICEABLE_LOSS: Duration = Duration::from_micros(500);
/// The others then spend about one part in this many spinning.
const REST_PER_LOSS: u32 = 8;
/// A process that was stopped has lost any amount of time.
const LONGEST_REST: Duration = Duration::from_millis(100);

/// Calls `run(worker, group)` for each group below `groups`, and waits for all.
pub fn run_in_turns(workers: &Workers, groups: u64, run: impl Fn(usize, u64) + Sync) {
    let turns = Turns { groups, ..Turns::default() };
    workers.run(groups.min(workers.count_with_cores() as u64) as usize, |worker, _| {
        let mut stopwatch = Stopwatch::start();
        turns.take_part(
            |group| run(worker, group),
            || stopwatch.lost_time().map(|lost| (lost * REST_PER_LOSS).min(LONGEST_REST)),
        );
    });
}

#[derive(Default)]
struct Turns {
    groups: u64,
    next: AtomicU64,
    /// Those that take part and are not resting.
    active_workers: Mutex<usize>,
    ran_out: Condvar,
}

impl Turns {
    /// `rest_needed` is asked after each workgroup.
    fn take_part(&self, run: impl Fn(u64), mut rest_needed: impl FnMut() -> Option<Duration>) {
        *self.active_workers.lock() += 1;
        while let Some(group) = Some(self.next.fetch_add(1, Ordering::Relaxed)).filter(|&group| group < self.groups) {
            run(group);
            if let Some(duration) = rest_needed() {
                self.rest(duration);
                // The rest itself is no loss.
                rest_needed();
            }
        }
        *self.active_workers.lock() -= 1;
        self.ran_out.notify_all();
    }

    fn rest(&self, duration: Duration) {
        let mut active_workers = self.active_workers.lock();
        if *active_workers > 1 {
            *active_workers -= 1;
            self.ran_out.wait_for(&mut active_workers, duration);
            *active_workers += 1;
        }
    }
}

/// Finds the time that this thread has spent without a core.
struct Stopwatch {
    last_reading: Instant,
    /// The time, and this thread's processor time, when the latter was last read. That takes a system call.
    checkpoint: (Instant, Option<Duration>),
}

impl Stopwatch {
    fn start() -> Self {
        let now = Instant::now();
        Self { last_reading: now, checkpoint: (now, clock::thread_time()) }
    }

    /// Since the last reading, if it is noticeable.
    fn lost_time(&mut self) -> Option<Duration> {
        let now = Instant::now();
        let elapsed = now - std::mem::replace(&mut self.last_reading, now);
        if elapsed < NOTICEABLE_LOSS {
            return None;
        }
        let (then, used_then) = std::mem::replace(self, Self::start()).checkpoint;
        let used = self.checkpoint.1?.saturating_sub(used_then?);
        Some((now - then).saturating_sub(used).min(elapsed)).filter(|&lost| lost >= NOTICEABLE_LOSS)
    }
}

#[test]
fn workers_that_lose_their_cores_leave_the_work_to_one_and_wake_at_the_end() {
    const GROUPS: u64 = 1000;
    let (turns, all_have_begun) = (Turns { groups: GROUPS, ..Turns::default() }, std::sync::Barrier::new(3));
    let work = || {
        let done = std::cell::Cell::new(0);
        let run = |_| {
            if done.replace(done.get() + 1) == 0 {
                all_have_begun.wait();
            }
        };
        turns.take_part(run, || Some(Duration::from_secs(1 << 20)));
        done.get()
    };
    let mut shares =
        std::thread::scope(|scope| [(); 3].map(|()| scope.spawn(work)).map(|thread| thread.join().unwrap()));
    shares.sort_unstable();
    assert_eq!(shares, [1, 1, GROUPS - 2]);
}

#[test]
#[cfg(unix)]
fn time_without_a_core_is_noticed() {
    let mut stopwatch = Stopwatch::start();
    std::thread::sleep(100 * NOTICEABLE_LOSS);
    assert!(stopwatch.lost_time().is_some());
}
