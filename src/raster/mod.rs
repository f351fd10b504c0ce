//! Runs draws. Workers shade and bin batches of primitives, and then each takes whole tiles and replays their bins.

mod bins;
mod commands;
mod counters;
mod feedback;
mod geometry;
mod indices;
mod pass;
mod records;
mod rect;
mod schedule;
mod setup;
mod tasks;
mod tile;
mod topology;
mod work;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use commands::{
    Attachment, Clear, Draw, DrawState, Feedback, Indices, Load, PackedTexel, Target, Targets, Upsampling,
};
pub use counters::{Counter, Counters};
pub use geometry::MAX_TESSELLATION_LEVEL;
use parking_lot::Mutex;
pub use tasks::MAX_MESH_WORKGROUPS;

use self::bins::{Batch, Bins};
use self::geometry::Geometry;
use self::pass::Pass;
use self::schedule::{DueTile, Reason, Schedule};
use self::setup::{BATCH_PRIMITIVES, Setup};
use self::tasks::{TASKS_AT_ONCE, Tasks, workgroup_count};
use self::tile::{Tile, Visit};
use self::work::{DrawItem, Item, Segment, Work};
use crate::abi::Isa;
use crate::compute::Runner;
use crate::pipeline::Recompiler;
use crate::pipeline::kernel::params::Grid;
use crate::workers::Workers;

/// Once the bins hold this much, the tiles are drawn, which bounds memory and keeps the records in cache.
const BIN_BYTES: usize = 16 << 20;
/// Bounds the memory of draws that have not been looked at yet.
const WAITING_BATCHES: usize = 1024;
/// A small draw holds about 1 KB until its tiles are drawn, and each time that they are costs a load and a store.
const WAITING_SEGMENTS: usize = 3500;

/// A queue's renderer. It keeps its buffers from one pass to the next.
pub struct Renderer {
    workers: Arc<Workers>,
    isa: Isa,
    recompiler: Arc<Recompiler>,
    pass: Pass,
    schedule: Schedule,
    setup: Option<Arc<Setup>>,
    runs: Vec<Range<u32>>,
    work: Work,
    /// Binned, in drawing order.
    batches: Vec<Batch>,
    spare_batches: Mutex<Vec<Batch>>,
    bins: Bins,
    /// By worker, made when first needed.
    geometries: Vec<Mutex<Option<Geometry>>>,
    tiles: Vec<Mutex<Option<Tile>>>,
    task_runners: Vec<Mutex<Runner>>,
}

impl Renderer {
    pub fn new(workers: Arc<Workers>, isa: Isa, recompiler: Arc<Recompiler>) -> Self {
        Self {
            geometries: (0..workers.count()).map(|_| Mutex::default()).collect(),
            tiles: (0..workers.count()).map(|_| Mutex::default()).collect(),
            task_runners: (0..workers.count()).map(|_| Mutex::default()).collect(),
            workers,
            isa,
            recompiler,
            pass: Pass::default(),
            schedule: Schedule::default(),
            setup: None,
            runs: vec![],
            work: Work::default(),
            batches: vec![],
            spare_batches: Mutex::default(),
            bins: Bins::default(),
        }
    }

    /// The last pass must have ended or been suspended. No attachment is touched until a tile is due.
    pub fn begin(&mut self, targets: &Targets) {
        (self.pass, self.setup) = (Pass::new(targets), None);
        self.schedule.begin(&self.pass);
    }

    fn new_item(&mut self, state: &DrawState, draw: &Draw) -> DrawItem {
        let setup = match &self.setup {
            // Binding a pipeline renews the dynamic state.
            Some(setup) if Arc::ptr_eq(&setup.state, &state.dynamic) => setup,
            _ => self.setup.insert(Arc::new(Setup::new(state.dynamic.clone(), &state.program, &self.pass))),
        };
        DrawItem::new(state, setup.clone(), draw, &self.recompiler)
    }

    /// Draws a grid of workgroups of the program's task shader, or else of its mesh shader. The meshes may wait.
    pub fn draw_meshes(&mut self, state: &DrawState, counts: [u32; 3], draw_index: u32) {
        let total = if state.program.task.is_some() { workgroup_count(counts) } else { 1 };
        for view in self.pass.views() {
            let shown = if state.dynamic.geometry_hides_view { 0 } else { view };
            let grid = Grid { counts, draw_index, view: shown, outputs: 0 };
            for first in (0..total).step_by(TASKS_AT_ONCE as usize) {
                let range = first..total.min(first + TASKS_AT_ONCE);
                let tasks = Tasks::run(state, grid, range, &self.task_runners, &self.workers);
                self.push_tasks(state, tasks, view, draw_index);
            }
        }
    }

    fn push_tasks(&mut self, state: &DrawState, tasks: Tasks, view: u32, draw_index: u32) {
        let counts = Vec::from_iter(tasks.grids.iter().copied().map(workgroup_count));
        if counts.iter().all(|&count| count == 0) {
            return;
        }
        // A task that launches nothing adds no segment, so segments alone do not bound the payloads that wait.
        self.work.payload_bytes += tasks.payload_bytes();
        if self.work.payload_bytes > BIN_BYTES {
            self.finish_draws();
        }
        let mut item = self.new_item(state, &Draw { draw_index, ..Draw::default() });
        item.tasks = Some(Box::new(tasks));
        let cost = item.setup.primitive_cost;
        self.work.push_item(Item::Draw(item));
        for (first_instance, count) in (0..).zip(counts) {
            self.push(
                Segment { view, first_instance, instance_count: 1, primitives: 0..count, ..Segment::default() },
                cost,
            );
        }
    }

    /// The work may wait until the draws are finished.
    pub fn draw(&mut self, state: &DrawState, draw: &Draw) {
        let item = self.new_item(state, draw);
        let (topology, cost) = (item.setup.topology, item.setup.primitive_cost);
        self.work.push_item(Item::Draw(item));
        let mut runs = std::mem::take(&mut self.runs);
        draw.split(state.dynamic.primitive_restart, &mut runs);
        // The instances of a small mesh share a segment, and so their setup shares vectors.
        let together = match &runs[..] {
            [run] => BATCH_PRIMITIVES.checked_div(topology.primitive_count(run.end - run.start).saturating_mul(cost)),
            _ => None,
        };
        let together = together.unwrap_or(1).max(1);
        for view in self.pass.views() {
            for done in (0..draw.instance_count).step_by(together as usize) {
                let first_instance = draw.first_instance.wrapping_add(done);
                let (instance_count, mut first_id) = (together.min(draw.instance_count - done), 0);
                for run in &runs {
                    let count = topology.primitive_count(run.end - run.start);
                    let (run, primitives) = (run.clone(), 0..count);
                    if let Some(counters) = &state.counters {
                        counters.add(Counter::INPUT_VERTICES, run.len() as u64 * u64::from(instance_count));
                        counters.add(Counter::INPUT_PRIMITIVES, (count * instance_count).into());
                    }
                    self.push(
                        Segment { item: 0, view, first_instance, instance_count, run, first_id, primitives },
                        cost,
                    );
                    first_id += count;
                }
            }
        }
        self.runs = runs;
    }

    fn push(&mut self, mut segment: Segment, primitive_cost: u32) {
        while !segment.primitives.is_empty() {
            if self.work.batches.len() >= WAITING_BATCHES || self.work.segments.len() >= WAITING_SEGMENTS {
                self.run(Reason::Draws);
                self.work.clear_except_last_item();
            }
            self.work.push_segment(&mut segment, primitive_cost);
        }
    }

    /// Takes its place in order among the draws, and may wait like them.
    pub fn clear(&mut self, clear: &Clear) {
        self.work.push_clear(clear, &self.pass);
    }

    /// Finishes the draws and clears so far, with their queries and their feedback.
    pub fn finish_draws(&mut self) {
        self.finish(Reason::Draws);
    }

    /// Also brings the memory of the attachments that shaders may read up to date.
    pub fn barrier(&mut self) {
        self.finish(Reason::Barrier);
    }

    /// Leaves every attachment in memory, for a pass that begins next and goes on with them.
    pub fn suspend(&mut self) {
        self.finish(Reason::Suspension);
    }

    /// Finishes, stores, resolves and ends the pass.
    pub fn end(&mut self) {
        self.finish(Reason::EndOfPass);
        (self.pass, self.setup) = (Pass::default(), None);
    }

    fn finish(&mut self, reason: Reason) {
        // Outside a pass, as with the barriers between dispatches, there is nothing to do.
        if self.pass.tile_count() > 0 || !self.work.items.is_empty() {
            self.run(reason);
            self.work.clear();
        }
    }

    fn run(&mut self, reason: Reason) {
        let mut done = 0;
        loop {
            done += self.bin(done);
            if done == self.work.batches.len() {
                break;
            }
            self.draw_tiles(Reason::Draws);
        }
        self.draw_tiles(reason);
    }

    /// Runs the geometry phase on the batches from `first` on, until the bins are full. Returns how many it did.
    fn bin(&mut self, first: usize) -> usize {
        let waiting = &self.work.batches[first..];
        let (next, bytes) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let finished = Mutex::new(Vec::new());
        self.workers.run(waiting.len().min(self.workers.count()), |worker, _| {
            let mut geometry = self.geometries[worker].lock();
            // Every batch that is taken is finished, so the finished ones have no gaps.
            while bytes.load(Ordering::Relaxed) < BIN_BYTES {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(segments) = waiting.get(index) else { break };
                let mut batch = self.spare_batches.lock().pop().unwrap_or_default();
                geometry.get_or_insert_with(|| Geometry::new(self.isa)).run(
                    &self.pass,
                    &self.work.items,
                    &self.work.segments[segments.clone()],
                    &mut batch,
                );
                bytes.fetch_add(batch.bytes(), Ordering::Relaxed);
                finished.lock().push((index, batch));
            }
        });
        let mut finished = finished.into_inner();
        finished.sort_unstable_by_key(|(index, _)| *index);
        self.batches.extend(finished.into_iter().map(|(_, batch)| batch));
        self.batches.iter().for_each(|batch| feedback::write(batch, &self.work.items));
        self.batches.len()
    }

    fn draw_tiles(&mut self, reason: Reason) {
        self.bins.sort(&self.batches, self.pass.tile_count());
        let due = self.schedule.take_due(&self.pass, reason, self.bins.busy_tiles(), self.work.used_slots);
        self.workers.run_in_shares(due.len(), |worker, task| {
            let DueTile { index, rect, layer, starting } = due[task];
            let visit = Visit {
                pass: &self.pass,
                work: &self.work,
                rect,
                layer,
                next: due.get(task + 1).map(|next| (next.rect, next.layer)),
                has_work: self.bins.has_work(index),
                starting,
                is_last: reason == Reason::EndOfPass,
            };
            let mut tile = self.tiles[worker].lock();
            tile.get_or_insert_with(|| Tile::new(self.isa, self.recompiler.clone()))
                .visit(&visit, self.bins.runs(index, &self.batches));
        });
        self.spare_batches.get_mut().append(&mut self.batches);
    }
}
