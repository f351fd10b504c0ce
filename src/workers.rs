//! The worker pool. The thread that asks for work takes part in it, so small jobs wake nobody.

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
                let thread = std::thread::Builder::new().name("kiln-worker".into()).spawn(|| {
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
