//! The worker pool.
//!
//! The thread that has a job starts on it at once, and posts it for others to join. Everybody takes tasks from one
//! counter. When the tasks are gone the owner withdraws the job, and waits only for the workers that are in it. So a
//! job is never held up by a worker that is asleep, or busy for another queue.
//!
//! Programs often issue thousands of small jobs in a row, and waking a thread takes longer than such a job. Whoever has
//! to wait therefore spins for a moment before going to sleep.
#![allow(unsafe_code)]

use std::any::Any;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::codegen::with_default_float_mode;
use crate::os;
use crate::{sanitizer, threads};

/// About what it costs to fall asleep and be woken, so spinning in vain at most doubles that cost.
const SPIN_TIME: Duration = Duration::from_micros(50);
/// How many sleepers each thread in a job wakes. The owner then pays little, and a large pool still wakes quickly.
const WAKES_PER_THREAD: usize = 2;

pub struct Workers {
    count: usize,
    /// Started by the first job that can use it.
    pool: OnceLock<Pool>,
}

struct Pool {
    board: Arc<Board>,
    /// Fewer than were asked for if the system refuses threads.
    threads: Vec<JoinHandle<()>>,
}

/// Where jobs are posted.
#[derive(Default)]
struct Board {
    postings: Mutex<Postings>,
    /// Whether there is a job, or the pool is closing. Spinning workers watch this in place of taking the lock.
    has_news: AtomicBool,
    job_posted: Condvar,
    job_left: Condvar,
    cores: usize,
}

#[derive(Default)]
struct Postings {
    /// Oldest first, each with the worker numbers that are still free.
    jobs: Vec<(Arc<Job>, Range<usize>)>,
    spinning_workers: usize,
    is_closing: bool,
}

/// Takes a worker's number, and runs tasks until none is left.
type Work<'a> = &'a (dyn Fn(usize) + Sync);

struct Job {
    /// Borrowed from the owner, whatever its type says. It may be called only by a worker that `workers_inside` counts.
    work: *const (dyn Fn(usize) + Sync),
    /// Changed under the board's lock, and raised only while the job is posted.
    workers_inside: AtomicUsize,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

// SAFETY: `work` stands for a shared reference to something that is `Sync`.
unsafe impl Send for Job {}
// SAFETY: as above.
unsafe impl Sync for Job {}

/// One worker's tasks, on cache lines of their own.
#[repr(align(128))]
struct Share(Mutex<Range<usize>>);

impl Workers {
    /// `count` includes the thread that has a job.
    pub fn new(count: usize) -> Self {
        Self { count: count.max(1), pool: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// How many of the workers can run at the same moment.
    pub fn count_with_cores(&self) -> usize {
        if self.count == 1 { 1 } else { self.count.min(self.pool().board.cores) }
    }

    /// Calls `task(worker, index)` for each index below `tasks`, starting them in order, and waits for all. No two
    /// calls with one `worker` overlap, and `worker` is below `tasks`. A panic in a task comes out here.
    pub fn run(&self, tasks: usize, task: impl Fn(usize, usize) + Sync) {
        self.run_erased(tasks, &task);
    }

    /// The same in no order. Each worker has a share of consecutive tasks, and then helps from the end of the others'.
    /// So neighbours in memory stay with one core. The caller always has the first share; the rest go to any thread.
    pub fn run_in_shares(&self, tasks: usize, task: impl Fn(usize, usize) + Sync) {
        let count = self.count.min(tasks);
        let share = |worker: usize| Share(Mutex::new(tasks * worker / count..tasks * (worker + 1) / count));
        let shares = Vec::from_iter((0..count).map(share));
        self.run(count, |worker, _| {
            std::iter::from_fn(|| shares[worker].0.lock().next()).for_each(|index| task(worker, index));
            for other in shares[worker + 1..].iter().chain(&shares[..worker]) {
                std::iter::from_fn(|| other.0.lock().next_back()).for_each(|index| task(worker, index));
            }
        });
    }

    fn run_erased(&self, tasks: usize, task: &(dyn Fn(usize, usize) + Sync)) {
        let workers = self.count.min(tasks);
        if workers <= 1 {
            return (0..tasks).for_each(|index| task(0, index));
        }
        let next = AtomicUsize::new(0);
        self.pool().board.run(workers, &|worker| {
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < tasks)
                .for_each(|index| task(worker, index));
        });
    }

    fn pool(&self) -> &Pool {
        self.pool.get_or_init(|| {
            let cores = os::usable_cores();
            let board = Arc::new(Board { cores, ..Board::default() });
            let start = |_| {
                let board = board.clone();
                threads::spawn("kiln-worker", move || with_default_float_mode(|| board.serve())).ok()
            };
            Pool { threads: (1..self.count).map_while(start).collect(), board }
        })
    }
}

impl Drop for Pool {
    /// Joins the threads, since the library may be unloaded next.
    fn drop(&mut self) {
        self.board.change(&mut self.board.postings.lock(), |postings| postings.is_closing = true);
        self.board.job_posted.notify_all();
        for thread in self.threads.drain(..) {
            thread.join().ok();
        }
    }
}

impl Board {
    /// Runs `work` as worker 0, and lets others join until there are `workers`.
    fn run(&self, workers: usize, work: Work<'_>) {
        // SAFETY: only the lifetime changes. This function neither returns nor unwinds while the job is posted or has
        // a worker inside, and no other worker follows the pointer.
        let erased = unsafe { std::mem::transmute::<Work<'_>, Work<'static>>(work) };
        let job = Arc::new(Job { work: erased, workers_inside: AtomicUsize::new(0), panic: Mutex::default() });
        sanitizer::release(&job.work);
        let mut postings = self.postings.lock();
        self.change(&mut postings, |postings| postings.jobs.push((job.clone(), 1..workers)));
        self.wake_and_unlock(postings, workers - 1);

        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(0)));

        self.withdraw(&mut self.postings.lock(), &job);
        let is_empty = || job.workers_inside.load(Ordering::Acquire) == 0;
        if !self.spin_until(is_empty) {
            self.job_left.wait_while(&mut self.postings.lock(), |_| !is_empty());
        }
        sanitizer::acquire(&job.workers_inside);
        if let Some(payload) = outcome.err().or_else(|| job.panic.lock().take()) {
            panic::resume_unwind(payload);
        }
    }

    /// The life of a worker.
    fn serve(&self) {
        let mut postings = self.postings.lock();
        while self.wait_for_job(&mut postings) {
            let (job, free_numbers) = &mut postings.jobs[0];
            let (job, number) = (job.clone(), free_numbers.next().expect("a full job is withdrawn"));
            let vacancies = free_numbers.len();
            job.workers_inside.fetch_add(1, Ordering::Relaxed);
            if vacancies == 0 {
                self.withdraw(&mut postings, &job);
            }
            self.wake_and_unlock(postings, vacancies);

            sanitizer::acquire(&job.work);
            // SAFETY: this worker was counted while the job was posted, so the owner keeps `work` alive.
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| unsafe { (*job.work)(number) }));
            if let Err(payload) = outcome {
                job.panic.lock().get_or_insert(payload);
            }
            sanitizer::release(&job.workers_inside);

            postings = self.postings.lock();
            // No task is left, so nobody else need join.
            self.withdraw(&mut postings, &job);
            if job.workers_inside.fetch_sub(1, Ordering::Release) == 1 {
                self.job_left.notify_all();
            }
        }
    }

    /// Returns false when the pool closes.
    fn wait_for_job(&self, postings: &mut MutexGuard<'_, Postings>) -> bool {
        while !postings.has_news() {
            // One core is left for the thread that will post the next job.
            let may_spin = postings.spinning_workers + 1 < self.cores;
            postings.spinning_workers += usize::from(may_spin);
            // Another worker may be quicker to the news. Jobs are coming then, so this one spins again.
            let saw_news = may_spin
                && MutexGuard::unlocked(postings, || self.spin_until(|| self.has_news.load(Ordering::Relaxed)));
            postings.spinning_workers -= usize::from(may_spin);
            if !saw_news && !postings.has_news() {
                self.job_posted.wait(postings);
            }
        }
        !postings.is_closing
    }

    /// Wakes sleepers for those of a job's vacancies that no spinning worker is about to fill.
    fn wake_and_unlock(&self, postings: MutexGuard<'_, Postings>, vacancies: usize) {
        // With several jobs, the spinning workers may be taken by another.
        let coming = if postings.jobs.len() > 1 { 0 } else { postings.spinning_workers };
        drop(postings);
        for _ in 0..vacancies.saturating_sub(coming).min(WAKES_PER_THREAD) {
            self.job_posted.notify_one();
        }
    }

    fn withdraw(&self, postings: &mut Postings, job: &Arc<Job>) {
        self.change(postings, |postings| postings.jobs.retain(|(posted, _)| !Arc::ptr_eq(posted, job)));
    }

    /// Keeps `has_news` true to the postings.
    fn change(&self, postings: &mut Postings, change: impl FnOnce(&mut Postings)) {
        change(postings);
        self.has_news.store(postings.has_news(), Ordering::Relaxed);
    }

    /// Whether `is_ready` came true within [`SPIN_TIME`]. On a single core, nothing can change during a spin.
    fn spin_until(&self, is_ready: impl Fn() -> bool) -> bool {
        let mut start = None;
        while !is_ready() {
            if self.cores == 1 || start.get_or_insert_with(Instant::now).elapsed() > SPIN_TIME {
                return false;
            }
            std::hint::spin_loop();
        }
        true
    }
}

impl Postings {
    fn has_news(&self) -> bool {
        !self.jobs.is_empty() || self.is_closing
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn shares_run_each_task_once_and_help_a_worker_that_is_held_up() {
        for (workers, tasks) in [(1, 5), (3, 0), (3, 2), (3, 100), (8, 61)] {
            let done = Mutex::new(Vec::new());
            Workers::new(workers).run_in_shares(tasks, |_, index| {
                // The first task ends last, so the rest of its share must go to others.
                while workers > 1 && index == 0 && done.lock().len() < tasks - 1 {
                    std::thread::yield_now();
                }
                done.lock().push(index);
            });
            let mut done = done.into_inner();
            done.sort_unstable();
            assert_eq!(done, Vec::from_iter(0..tasks));
        }
    }

    #[test]
    fn a_job_ends_while_every_worker_is_busy_with_another() {
        let workers = Workers::new(3);
        let (all_are_busy, second_job_is_done) = (Barrier::new(4), Barrier::new(4));
        let sum = AtomicUsize::new(0);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                workers.run(3, |_, _| {
                    all_are_busy.wait();
                    second_job_is_done.wait();
                });
            });
            all_are_busy.wait();
            workers.run(100, |_, index| _ = sum.fetch_add(index, Ordering::Relaxed));
            second_job_is_done.wait();
        });
        assert_eq!(sum.into_inner(), 4950);
    }

    #[test]
    fn every_worker_joins_a_job_that_needs_it_whether_it_spins_or_sleeps() {
        let (workers, all) = (Workers::new(7), Barrier::new(7));
        for pause in 0..200 {
            std::thread::sleep(SPIN_TIME * (pause % 4));
            let numbers = AtomicUsize::new(0);
            workers.run(7, |worker, _| {
                numbers.fetch_or(1 << worker, Ordering::Relaxed);
                all.wait();
            });
            assert_eq!(numbers.into_inner(), 0b111_1111);
        }
    }

    #[test]
    fn small_jobs_from_several_threads_are_whole_when_they_return() {
        let workers = Workers::new(4);
        let run_jobs = || {
            for tasks in (0..9).cycle().take(20_000) {
                let done = AtomicUsize::new(0);
                workers.run(tasks, |_, index| _ = done.fetch_add(1 << index, Ordering::Relaxed));
                assert_eq!(done.into_inner(), (1 << tasks) - 1);
            }
        };
        std::thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(run_jobs)));
    }

    #[test]
    fn a_panic_of_either_side_comes_out_once_the_other_has_left() {
        let (workers, both) = (Workers::new(2), Barrier::new(2));
        for panicking in [0, 1] {
            let other_has_finished = AtomicBool::new(false);
            let task = |worker, _| {
                both.wait();
                assert_ne!(worker, panicking);
                std::thread::sleep(100 * SPIN_TIME);
                other_has_finished.store(true, Ordering::Relaxed);
            };
            assert!(crate::error::catch_panic(|| workers.run(2, task)).is_err());
            assert!(other_has_finished.into_inner());
        }
    }
}
