//! What the examples share: a compute job, on the client toolkit that also serves the demo and the tests.

use kiln_toolkit::gpu::{Binding, Bindings, Gpu, Pipeline, Shader};

pub fn shader() -> Shader {
    Shader::new(include_bytes!("squares.spv"))
}

/// Squares the numbers from 1 to 8, with the pipeline that `create` makes of [`shader`].
pub fn squares<E>(gpu: &Gpu, create: impl FnOnce(Bindings) -> Result<Pipeline, E>) -> Result<Vec<u32>, E> {
    let numbers = gpu.buffer(&[1u32, 2, 3, 4, 5, 6, 7, 8]);
    let pipeline = create(gpu.bindings(&[Binding::Storage(numbers)]))?;
    gpu.run(|commands| {
        commands.bind(pipeline);
        commands.dispatch([1; 3]);
    });
    Ok(gpu.read(numbers))
}
