//! Runs dispatches.
#![allow(unsafe_code)]

mod runner;
mod turns;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

pub use runner::{Launch, Runner};

use crate::pipeline::kernel::params::Grid;
use crate::pipeline::{Executable, Recompiler};
use crate::resource::Bindings;
use crate::workers::Workers;

/// Enough tasks that uneven workgroups even out, and few enough that each walks a long stretch of memory.
const TASKS_PER_WORKER: u64 = 32;

/// A queue's means of running dispatches. It keeps its buffers from one to the next.
pub struct Dispatcher {
    /// By worker.
    runners: Vec<Mutex<Runner>>,
    recompiler: Arc<Recompiler>,
}

impl Dispatcher {
    pub fn new(workers: &Workers, recompiler: Arc<Recompiler>) -> Self {
        Self { runners: (0..workers.count()).map(|_| Mutex::default()).collect(), recompiler }
    }

    /// Runs `count` workgroups from `base` on, and returns when they are done.
    pub fn dispatch(
        &self,
        workers: &Workers,
        shader: &Executable,
        bindings: &Bindings,
        base: [u32; 3],
        count: [u32; 3],
    ) {
        let [width, height, depth] = count.map(u64::from);
        let groups = (width * height).saturating_mul(depth);
        let launch = Launch { bindings, grid: Grid { counts: count, ..Grid::default() }, task_payload: 0 };
        let run = |worker: usize, Range { start: mut next, end }: Range<u64>| {
            let mut runner = self.runners[worker].lock();
            // SAFETY: these are the dispatch's bindings.
            let shader = unsafe { self.recompiler.variant_of(shader, bindings) }.map_or(shader, Arc::as_ref);
            let timer = shader.variants.as_ref().map(|variants| (variants, Instant::now()));
            while next < end {
                let position = [next % width, next / width % height, next / width / height];
                let [x, y, z] = [0, 1, 2].map(|axis| base[axis].wrapping_add(position[axis] as u32));
                let length = (width - position[0]).min(end - next);
                // SAFETY: a compute shader has no payload and no outputs.
                unsafe { runner.run_row(shader, &launch, x..x.saturating_add(length as u32), [y, z]) };
                next += length;
            }
            if let Some((variants, start)) = timer {
                variants.add_time(start.elapsed());
            }
        };
        if shader.interface.may_poll {
            return turns::run_in_turns(workers, groups, |worker, group| run(worker, group..group + 1));
        }
        let groups_per_task = groups.div_ceil(TASKS_PER_WORKER * workers.count() as u64).max(1);
        workers.run(groups.div_ceil(groups_per_task) as usize, |worker, task| {
            let first = task as u64 * groups_per_task;
            run(worker, first..groups.min(first + groups_per_task));
        });
    }
}
