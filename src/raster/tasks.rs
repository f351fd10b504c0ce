//! Task shaders, which decide how many workgroups of a mesh shader run.
//!
//! They run as soon as the draw is reached, some at a time, because batches cannot be cut before their results are known.
#![allow(unsafe_code)]

use std::ops::Range;

use parking_lot::Mutex;

use super::{Counter, DrawState};
use crate::codegen::Line;
use crate::compute::{Launch, Runner};
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::Grid;
use crate::workers::Workers;

/// `maxTaskWorkGroupTotalCount` and `maxMeshWorkGroupTotalCount`.
pub const MAX_MESH_WORKGROUPS: u32 = 1 << 22;
/// How many workgroups of a task shader run before their meshes are queued.
pub(super) const TASKS_AT_ONCE: u32 = 256;

/// Grids of mesh workgroups, in drawing order.
pub struct Tasks {
    pub grids: Vec<[u32; 3]>,
    /// One after another, each large enough for both stages.
    payloads: Vec<Line>,
    payload_lines: usize,
}

pub(super) fn workgroup_count(sides: [u32; 3]) -> u32 {
    sides.into_iter().fold(1, u32::saturating_mul).min(MAX_MESH_WORKGROUPS)
}

pub(super) fn workgroup_position(index: u32, [width, height, _]: [u32; 3]) -> [u32; 3] {
    [index % width, index / width % height, index / width / height]
}

impl Tasks {
    /// For the workgroups `range` of a draw's grid. Without a task shader, that grid is the only one.
    pub fn run(state: &DrawState, grid: Grid, range: Range<u32>, runners: &[Mutex<Runner>], workers: &Workers) -> Self {
        let program = &*state.program;
        let stages = program.task.iter().chain([&program.vertex]).filter_map(|stage| stage.interface.mesh.as_ref());
        let payload_bytes = stages.map(|stage| stage.payload_bytes as usize).max().unwrap_or(0);
        let payload_lines = payload_bytes.div_ceil(size_of::<Line>()).max(1);
        let count = if program.task.is_some() { range.len() } else { 1 };
        let (mut grids, mut payloads) = (vec![grid.counts; count], vec![Line::default(); count * payload_lines]);
        if let Some(shader) = &program.task {
            let results = Vec::from_iter(grids.iter_mut().zip(payloads.chunks_mut(payload_lines)).map(Mutex::new));
            workers.run_in_shares(count, |worker, index| {
                let (sides, payload) = &mut *results[index].lock();
                let launch = Launch { bindings: &state.bindings, grid, task_payload: payload.as_mut_ptr() as usize };
                // SAFETY: the payload is large enough for the stage.
                **sides = unsafe { run_task(&mut runners[worker].lock(), shader, launch, range.start + index as u32) };
            });
            let invocations = count as u64 * u64::from(shader.interface.compute.invocations);
            state.counters.iter().for_each(|counters| counters.add(Counter::TASK_INVOCATIONS, invocations));
        }
        Self { grids, payloads, payload_lines }
    }

    pub fn payload_bytes(&self) -> usize {
        size_of_val(&self.payloads[..])
    }

    pub fn payload_address(&self, task: usize) -> usize {
        self.payloads[task * self.payload_lines..].as_ptr() as usize
    }
}

/// Gives the sides of the grid that the workgroup launches.
///
/// # Safety
///
/// The launch has a payload for the task stage `shader`.
unsafe fn run_task(runner: &mut Runner, shader: &Executable, mut launch: Launch<'_>, index: u32) -> [u32; 3] {
    let words = shader.interface.mesh.as_ref().map_or(0, |stage| stage.output_words);
    let mut outputs = smallvec::SmallVec::<[u32; 16]>::from_elem(0, words as usize);
    launch.grid.outputs = outputs.as_mut_ptr() as usize;
    let [x, y, z] = workgroup_position(index, launch.grid.counts);
    // SAFETY: the caller's promise, and the outputs have the size that the stage asks for.
    unsafe { runner.run_row(shader, &launch, x..x + 1, [y, z]) };
    outputs.first_chunk().copied().unwrap_or_default()
}
