//! Runs dispatches.
#![allow(unsafe_code)]

mod turns;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

use crate::codegen::Line;
use crate::pipeline::kernel::params::{ComputeParams, ShaderContext};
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
        let run = |worker: usize, Range { start: mut next, end }: Range<u64>| {
            let mut runner = self.runners[worker].lock();
            // SAFETY: these are the dispatch's bindings.
            let shader = unsafe { self.recompiler.variant_of(shader, bindings) }.map_or(shader, Arc::as_ref);
            let timer = shader.variants.as_ref().map(|variants| (variants, Instant::now()));
            while next < end {
                let position = [next % width, next / width % height, next / width / height];
                let [x, y, z] = [0, 1, 2].map(|axis| base[axis].wrapping_add(position[axis] as u32));
                let length = (width - position[0]).min(end - next);
                runner.run_row(shader, bindings, count, x..x.saturating_add(length as u32), [y, z]);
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

/// One worker's buffers, on cache lines of their own.
#[derive(Default)]
#[repr(align(128))]
struct Runner {
    workspace: Vec<Line>,
    shared: Vec<Line>,
    /// For each subgroup that is a run of its own.
    params: Vec<ComputeParams>,
}

impl Runner {
    fn run_row(
        &mut self,
        shader: &Executable,
        bindings: &Bindings,
        group_counts: [u32; 3],
        xs: Range<u32>,
        [y, z]: [u32; 2],
    ) {
        let (kernel, interface) = (&shader.kernel, shader.interface.compute);
        let runs = if interface.has_barrier { interface.subgroups as usize } else { 1 };
        let (frames, private) = shader.workspace(&mut self.workspace, runs);
        let shared_bytes = interface.shared_bytes.next_multiple_of(4 * shader.interface.lanes) as usize;
        self.shared.resize(shared_bytes.div_ceil(size_of::<Line>()), Line::default());

        let context = ShaderContext::new(bindings, private);
        let groups_per_run = if interface.has_barrier { 1 } else { xs.len() };
        for x in xs.step_by(groups_per_run.max(1)) {
            if interface.has_barrier {
                self.shared.fill(Line::default());
            }
            let context = ShaderContext { shared_memory: self.shared.as_mut_ptr() as usize, ..context };
            let (group, end_x) = ([x, y, z], x + groups_per_run as u32);
            self.params.clear();
            self.params.extend((0..runs as u32).map(|subgroup| ComputeParams {
                context,
                group,
                end_x,
                group_counts,
                subgroup,
            }));
            // SAFETY: a compute kernel with memory of the sizes that it asked for. The application keeps what the
            // bindings name alive.
            unsafe { kernel.run_together(frames, &self.params) };
        }
    }
}
