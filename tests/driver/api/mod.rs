//! The Vulkan surface: loading, objects, commands, synchronization, windows, and behaviour in the host process.
#![allow(unsafe_code)]

/// Makes a raw Vulkan call.
macro_rules! raw {
    ($call:expr) => {{
        // SAFETY: handles are live and pointers are valid for the call, and the driver is Kiln, which promises the rest.
        unsafe { $call }
    }};
}

mod commands;
mod descriptors;
mod external;
mod guest;
mod loader;
mod messengers;
mod objects;
mod queries;
mod render_pass;
mod replay;
#[cfg(target_os = "linux")]
mod sanitizer;
#[cfg(unix)]
mod sparse;
mod sync;
mod views;
mod windows;

use ash::vk;

use crate::gpu::{Attachment, Gpu, Graphics, Image, Options, Pass, target_info};
use crate::support::{full_screen, glsl, gpu_with};

const SIDE: u32 = 8;
const PIXELS: usize = (SIDE * SIDE) as usize;

/// A square of floats.
fn float_target(gpu: &Gpu, layers: u32) -> Image {
    let info = target_info(vk::Format::R32_SFLOAT, SIDE, SIDE).array_layers(layers);
    gpu.image(info.usage(info.usage | vk::ImageUsageFlags::INPUT_ATTACHMENT))
}

fn clearing(target: &Image) -> Pass {
    Pass::new(&[Attachment::color(target.view, [0.0; 4])])
}

/// Adds a GLSL expression to every pixel. It can use the push constant `value`.
fn adding(gpu: &Gpu, pass: &Pass, expression: &str) -> Graphics {
    let source = format!(
        "#extension GL_EXT_multiview : require
        layout(push_constant) uniform Constants {{ float value; }};
        layout(location = 0) out float color;
        void main() {{ color = {expression}; }}"
    );
    let one = vk::BlendFactor::ONE;
    Graphics::new(&full_screen(), &glsl("frag", &source), gpu.bindings(&[]), pass).blend(one, vk::BlendOp::ADD, one)
}

/// The value of each layer, in which all pixels must be equal.
#[track_caller]
fn layers(gpu: &Gpu, target: &Image) -> Vec<f32> {
    let pixels = gpu.pixels::<f32>(target);
    assert!(pixels.chunks(PIXELS).all(|layer| layer.iter().all(|pixel| *pixel == layer[0])), "{pixels:?}");
    pixels.into_iter().step_by(PIXELS).collect()
}

fn rect(x: i32, y: i32, width: u32, height: u32) -> vk::Rect2D {
    vk::Rect2D { offset: vk::Offset2D { x, y }, extent: vk::Extent2D { width, height } }
}

const VIEWPORT: vk::Viewport =
    vk::Viewport { x: 0.0, y: 0.0, width: SIDE as f32, height: SIDE as f32, min_depth: 0.0, max_depth: 1.0 };

/// An instance and its physical device.
fn instance(entry: &ash::Entry, version: u32, info: vk::InstanceCreateInfo) -> (ash::Instance, vk::PhysicalDevice) {
    let application = vk::ApplicationInfo::default().api_version(version);
    let info = vk::InstanceCreateInfo { p_application_info: &application, ..info };
    let instance = raw!(entry.create_instance(&info, None)).unwrap();
    let physical = raw!(instance.enumerate_physical_devices()).unwrap()[0];
    (instance, physical)
}

fn gpu_with_extension(name: &std::ffi::CStr, features: &mut impl vk::ExtendsDeviceCreateInfo) -> Gpu {
    let chain = vk::DeviceCreateInfo::default().push_next(features);
    gpu_with(&[], Options { extensions: vec![name], chain, ..Options::default() })
}

fn fence(gpu: &Gpu) -> vk::Fence {
    gpu.own(raw!(gpu.device.create_fence(&Default::default(), None)).unwrap())
}

fn binary_semaphore(gpu: &Gpu) -> vk::Semaphore {
    gpu.own(raw!(gpu.device.create_semaphore(&Default::default(), None)).unwrap())
}

fn timeline(device: &ash::Device, value: u64) -> vk::Semaphore {
    let mut kind =
        vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE).initial_value(value);
    raw!(device.create_semaphore(&vk::SemaphoreCreateInfo::default().push_next(&mut kind), None)).unwrap()
}

/// Submits without waiting. Each semaphore comes with its value.
fn submit(
    (device, queue): (&ash::Device, vk::Queue),
    waits: &[(vk::Semaphore, u64)],
    buffers: &[vk::CommandBuffer],
    signals: &[(vk::Semaphore, u64)],
    fence: vk::Fence,
) {
    let info = |&(semaphore, value): &(_, _)| {
        let stage_mask = vk::PipelineStageFlags2::ALL_COMMANDS;
        vk::SemaphoreSubmitInfo { semaphore, value, stage_mask, ..Default::default() }
    };
    let [waits, signals] = [waits, signals].map(|list| Vec::from_iter(list.iter().map(info)));
    let buffers =
        Vec::from_iter(buffers.iter().map(|&buffer| vk::CommandBufferSubmitInfo::default().command_buffer(buffer)));
    let batch = vk::SubmitInfo2::default().wait_semaphore_infos(&waits).command_buffer_infos(&buffers);
    raw!(device.queue_submit2(queue, &[batch.signal_semaphore_infos(&signals)], fence)).unwrap();
}
