//! Runs dispatches.

use crate::pipeline::Executable;
use crate::resource::Bindings;
use crate::workers::Workers;

/// Runs `count` workgroups from `base` on, and returns when they are done.
pub fn dispatch(workers: &Workers, shader: &Executable, bindings: &Bindings, base: [u32; 3], count: [u32; 3]) {
    todo!()
}
