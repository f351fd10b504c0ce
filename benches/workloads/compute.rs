//! Compute workloads.

use crate::gpu::{Binding, Options, Shader};
use crate::measure::{Measured, Run, open, scatter};
use crate::shader;

/// Times one dispatch over buffers of scattered floats with these `lengths`. The last buffer is the result.
fn kernel(run: &Run, shader: &Shader, groups: [u32; 3], lengths: &[u32]) -> Measured {
    let gpu = open(Options::default());
    let fill =
        |(&length, seed): (&u32, u32)| gpu.buffer(&Vec::from_iter((0..length).map(|i| scatter(i + (seed << 28)))));
    let buffers: Vec<_> = lengths.iter().zip(0..).map(fill).collect();
    let pipeline = gpu.compute(shader, gpu.bindings(&Vec::from_iter(buffers.iter().copied().map(Binding::Storage))));
    let recording = gpu.record(|commands| {
        commands.bind(pipeline);
        commands.dispatch(groups);
    });
    Measured::floats(run.repeat(|| gpu.submit(recording)), &gpu, buffers[buffers.len() - 1])
}

pub fn saxpy(run: &Run) -> Measured {
    const LENGTH: u32 = 8 << 20;
    kernel(run, &shader!("saxpy.comp"), [LENGTH / 256, 1, 1], &[LENGTH; 2])
}

pub fn matrix(run: &Run) -> Measured {
    kernel(run, &shader!("matrix.comp"), [512 / 16, 512 / 16, 1], &[512 * 512; 3])
}

pub fn bodies(run: &Run) -> Measured {
    kernel(run, &shader!("bodies.comp"), [4096 / 64, 1, 1], &[4096 * 4; 2])
}
