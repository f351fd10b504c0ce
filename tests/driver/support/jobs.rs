//! The commonest jobs, each in one call.

use ash::vk;
use bytemuck::Pod;

use super::glsl;
use crate::gpu::{Attachment, Binding, Gpu, Graphics, Pass, Shader, target_info};

/// Dispatches `shader` with `buffers` as the storage buffers from binding 0 on, and returns what the last one holds
/// afterwards.
pub fn dispatch<In: Pod, Out: Pod>(gpu: &Gpu, shader: &Shader, groups: [u32; 3], buffers: &[&[In]]) -> Vec<Out> {
    let buffers: Vec<_> = buffers.iter().map(|contents| gpu.buffer(contents)).collect();
    let bindings: Vec<_> = buffers.iter().copied().map(Binding::Storage).collect();
    let pipeline = gpu.compute(shader, gpu.bindings(&bindings));
    gpu.run(|commands| {
        commands.bind(pipeline);
        commands.dispatch(groups);
    });
    gpu.read(*buffers.last().unwrap())
}

/// A vertex shader whose three vertices cover the viewport. Location 0 is a `vec2` that runs from 0 to 1 across it.
pub fn full_screen() -> Shader {
    let source = "layout(location = 0) out vec2 uv;
        void main() {
            uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2;
            gl_Position = vec4(uv * 2 - 1, 0, 1);
        }";
    glsl("vert", source)
}

/// Runs `fragment` after [`full_screen`] on a float target of `size` that starts as zero, and returns the pixels.
pub fn shade(gpu: &Gpu, fragment: &Shader, bindings: &[Binding], [width, height]: [u32; 2]) -> Vec<[f32; 4]> {
    let target = gpu.image(target_info(vk::Format::R32G32B32A32_SFLOAT, width, height));
    let pass = Pass::new(&[Attachment::color(target.view, [0.0; 4])]);
    let pipeline = gpu.graphics(&Graphics::new(&full_screen(), fragment, gpu.bindings(bindings), &pass));
    gpu.run(|commands| commands.cover(&pass, pipeline));
    gpu.pixels(&target)
}

#[track_caller]
pub fn assert_close(actual: &[f32], expected: &[f32], tolerance: f32) {
    assert_eq!(actual.len(), expected.len());
    for (i, (actual, expected)) in actual.iter().zip(expected).enumerate() {
        let close = actual == expected || (actual - expected).abs() <= tolerance;
        assert!(close, "item {i} is {actual}, not within {tolerance} of {expected}");
    }
}
