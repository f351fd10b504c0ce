//! Runs ray tracing pipelines.
//!
//! A ray generation shader runs on sixteen neighbouring invocations. When it traces, the driver walks each lane's ray, and
//! runs the shaders that the rays meet, each for all the lanes that need the same record. Those may trace in turn, so
//! Vulkan's recursion is the thread's own.
#![allow(unsafe_code)]

mod call;
mod table;
mod trace;

use parking_lot::Mutex;
pub use table::Table;

use self::call::{Caller, Spares};
use crate::abi::MAX_LANES;
use crate::pipeline::RayPipeline;
use crate::resource::Bindings;
use crate::shader::RayStage;
use crate::workers::Workers;

/// Across and down. The rays of one task go through the same nodes, which then stay in cache.
const VECTORS_PER_TASK: u32 = 8;

pub struct Launch<'a> {
    pub pipeline: &'a RayPipeline,
    pub bindings: &'a Bindings,
    /// For ray generation, misses, hits and callables.
    pub tables: [Table; 4],
    pub size: [u32; 3],
}

/// A queue's means of launching rays. It keeps each worker's buffers from one launch to the next.
pub struct Tracer(Vec<Mutex<Spares>>);

impl Tracer {
    pub fn new(workers: &Workers) -> Self {
        Self((0..workers.count()).map(|_| Mutex::default()).collect())
    }

    pub fn trace(&self, workers: &Workers, launch: &Launch<'_>) {
        let [width, height, depth] = launch.size;
        let Some(record) = launch.record(RayStage::Generation, 0) else { return };
        let [across, down] = if height < 4 { [MAX_LANES as u32, 1] } else { [4, 4] };
        let [task_width, task_height] = [across, down].map(|side| side * VECTORS_PER_TASK);
        let [columns, rows] = [width.div_ceil(task_width), height.div_ceil(task_height)].map(|count| count as usize);
        workers.run((columns * rows).saturating_mul(depth as usize), |worker, task| {
            let spares = &*self.0[worker].lock();
            let (left, top) = ((task % columns) as u32 * task_width, (task / columns % rows) as u32 * task_height);
            for y in (top..height).step_by(down as usize).take(VECTORS_PER_TASK as usize) {
                for x in (left..width).step_by(across as usize).take(VECTORS_PER_TASK as usize) {
                    let xs = std::array::from_fn(|lane| x.saturating_add(lane as u32 & (across - 1)));
                    let ys = std::array::from_fn(|lane| y.saturating_add(lane as u32 >> across.trailing_zeros()));
                    let mask = (0..MAX_LANES)
                        .fold(0, |mask, lane| mask | u32::from(xs[lane] < width && ys[lane] < height) << lane);
                    let ids = [xs, ys, [(task / columns / rows) as u32; MAX_LANES]];
                    Caller::new(launch, spares, &ids).run(RayStage::Generation, record, mask);
                }
            }
        });
    }
}
