//! Runs workgroups on one worker.

use std::ops::Range;

use crate::codegen::Line;
use crate::pipeline::Executable;
use crate::pipeline::kernel::params::{ComputeParams, Grid, ShaderContext};
use crate::resource::Bindings;

/// What a dispatch, a draw or a task shader gives its workgroups.
pub struct Launch<'a> {
    pub bindings: &'a Bindings,
    pub grid: Grid,
    pub task_payload: usize,
}

/// One worker's buffers, on cache lines of their own.
#[derive(Default)]
#[repr(align(128))]
pub struct Runner {
    workspace: Vec<Line>,
    shared: Vec<Line>,
    /// For each subgroup that is a run of its own.
    params: Vec<ComputeParams>,
}

impl Runner {
    /// # Safety
    ///
    /// For a task or mesh shader, the launch has the addresses of a payload and of outputs as large as it asks for.
    pub unsafe fn run_row(&mut self, shader: &Executable, launch: &Launch<'_>, xs: Range<u32>, [y, z]: [u32; 2]) {
        let (kernel, interface) = (&shader.kernel, shader.interface.compute);
        let runs = if interface.has_barrier { interface.subgroups as usize } else { 1 };
        let (frames, private) = shader.workspace(&mut self.workspace, runs);
        let shared_bytes = interface.shared_bytes.next_multiple_of(4 * shader.interface.lanes) as usize;
        self.shared.resize(shared_bytes.div_ceil(size_of::<Line>()), Line::default());
        let &Launch { bindings, grid, task_payload } = launch;
        let context = ShaderContext { task_payload, ..shader.context(bindings, private) };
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
                subgroup,
                grid,
            }));
            // SAFETY: a kernel of workgroups with memory of the sizes that it asked for, by the caller's promise. The
            // application keeps what the bindings name alive.
            unsafe { kernel.run_together(frames, &self.params) };
        }
    }
}
