//! The worker pool. The thread that asks for work takes part in it, so small jobs wake nobody.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::JoinHandle;

use parking_lot::Mutex;
use rayon_core::{ThreadPool, ThreadPoolBuilder};

pub struct Workers {
    count: usize,
    /// Started by the first job that can use it. `None` if the system refuses threads.
    pool: OnceLock<Option<ThreadPool>>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

/// One worker's tasks, on cache lines of their own.
#[repr(align(128))]
struct Share(Mutex<Range<usize>>);

impl Workers {
    pub fn new(count: usize) -> Self {
        Self { count: count.max(1), pool: OnceLock::new(), threads: Mutex::default() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Calls `task(worker, index)` for each index below `tasks`, starting them in order, and waits for all. No two
    /// calls with one `worker` overlap. A panic in a task comes out here.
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
        let next = AtomicUsize::new(0);
        let work = &|worker| {
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < tasks)
                .for_each(|index| task(worker, index));
        };
        let workers = self.count.min(tasks);
        match (workers > 1).then(|| self.pool.get_or_init(|| self.start())) {
            Some(Some(pool)) => pool.in_place_scope(|scope| {
                (1..workers).for_each(|worker| scope.spawn(move |_| work(worker)));
                work(0);
            }),
            _ => work(0),
        }
    }

    fn start(&self) -> Option<ThreadPool> {
        ThreadPoolBuilder::new()
            .num_threads(self.count - 1)
            .spawn_handler(|worker| {
                let thread = crate::threads::spawn("kiln-worker", || {
                    crate::codegen::with_default_float_mode(|| worker.run());
                })?;
                self.threads.lock().push(thread);
                Ok(())
            })
            .build()
            .ok()
    }
}

impl Drop for Workers {
    /// Joins the threads, since the library may be unloaded next.
    fn drop(&mut self) {
        self.pool.take();
        for thread in self.threads.get_mut().drain(..) {
            thread.join().ok();
        }
    }
}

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
