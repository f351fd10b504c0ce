//! What the driver does to the process that hosts it.

#[cfg(target_os = "linux")]
mod linux;

use ash::vk;

use super::{adding, clearing, float_target, layers, submit, timeline};
use crate::gpu::{Binding, Gpu, Options};
use crate::support::{Child, dispatch, glsl, gpu, gpu_with};

fn draw(gpu: &Gpu, value: f32) {
    let target = float_target(gpu, 1);
    let pipeline = gpu.graphics(&adding(gpu, &clearing(&target), "value"));
    gpu.run(|commands| {
        commands.render(&clearing(&target), || {
            commands.bind(pipeline);
            commands.push(&value);
            commands.draw(0..3, 0..1);
        });
    });
    assert_eq!(layers(gpu, &target), [value]);
}

/// Enough work to start the worker threads.
fn compute(gpu: &Gpu) {
    let source = "layout(local_size_x = 64) in; layout(binding = 0) buffer B { uint words[]; };
        void main() { words[gl_GlobalInvocationID.x] += 1; }";
    let words: Vec<u32> = dispatch(gpu, &glsl("comp", source), [256, 1, 1], &[&[6u32; 256 * 64]]);
    assert!(words.iter().all(|&word| word == 7));
}

/// Submits a shader that never ends, and returns once it runs.
pub fn start_endless_work(gpu: &Gpu, prepare: impl FnOnce(vk::Pipeline)) {
    let source = "layout(binding = 0) volatile buffer B { uint has_started, may_end; };
        void main() { has_started = 1; while (may_end == 0) {} }";
    let flags = gpu.buffer(&[0u32; 2]);
    let pipeline = gpu.compute(&glsl("comp", source), gpu.bindings(&[Binding::Storage(flags)]));
    prepare(pipeline.handle);
    let endless = gpu.record(|commands| {
        commands.bind(pipeline);
        commands.dispatch([64, 1, 1]);
    });
    submit((&gpu.device, gpu.queue), &[], &[endless.0], &[], vk::Fence::null());
    while gpu.read::<u32>(flags)[0] == 0 {
        std::thread::yield_now();
    }
}

#[test]
fn exiting_with_work_in_flight_neither_hangs_nor_crashes() {
    let leave = Child::define("leave", |_| {
        start_endless_work(&std::mem::ManuallyDrop::new(gpu()), drop);
        b"left".to_vec()
    });
    let finished = leave.run();
    assert_eq!((finished.output.as_slice(), finished.stderr.as_str()), (&b"left"[..], ""));
}

#[test]
fn the_timeout_turns_an_endless_shader_into_a_lost_device_that_can_be_destroyed() {
    let hang = Child::define("hang", |_| {
        let options = Options { instance_extensions: vec![vk::EXT_DEBUG_UTILS_NAME], ..Options::default() };
        let hung = gpu_with(&[("KILN_TIMEOUT", "0.2")], options);
        start_endless_work(&hung, |pipeline| {
            let name = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(pipeline).object_name(c"spin");
            let utils = ash::ext::debug_utils::Device::new(&hung.instance, &hung.device);
            raw!(utils.set_debug_utils_object_name(&name)).unwrap();
        });
        assert_eq!(raw!(hung.device.device_wait_idle()), Err(vk::Result::ERROR_DEVICE_LOST));
        drop(hung);
        draw(&gpu_with(&[("KILN_TIMEOUT", "600")], Options::default()), 1.0);
        Vec::new()
    });
    let expected = "kiln: error: the device is lost: pipeline \"spin\" ran for longer than KILN_TIMEOUT, 0.2 s\n";
    assert_eq!(hang.run().stderr, expected);
}

#[test]
fn destroying_a_device_abandons_work_that_can_never_start() {
    let gpu = std::mem::ManuallyDrop::new(gpu());
    let (never, buffer) = (timeline(&gpu.device, 0), gpu.buffer(&[0u32]));
    let fill = gpu.record(|commands| crate::record!(commands.cmd_fill_buffer(buffer.handle, 0, 4, 1)));
    submit((&gpu.device, gpu.queue), &[(never, 1)], &[fill.0], &[], vk::Fence::null());
    raw!(gpu.device.destroy_device(None));
    assert_eq!(gpu.read::<u32>(buffer), [0]);
}

#[test]
fn many_threads_work_on_several_devices_at_once() {
    std::thread::scope(|scope| {
        for thread in 0..6 {
            scope.spawn(move || {
                let gpu = gpu();
                for round in 0..10 {
                    gpu.scope(|| draw(&gpu, (100 * thread + round) as f32));
                    gpu.scope(|| compute(&gpu));
                }
            });
        }
    });
}

/// Rounding towards zero, with denormals flushed, and on Arm with one NaN for all and another format for halves.
const ODD_MODE: u32 = if cfg!(target_arch = "x86_64") { 0xffc0 } else { 0x07c0_0000 };

#[cfg(target_arch = "x86_64")]
fn swap_mode(mode: u32) -> u32 {
    let mut old = 0u32;
    raw!(std::arch::asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &mut old, in(reg) &mode));
    old
}

#[cfg(target_arch = "aarch64")]
fn swap_mode(mode: u32) -> u32 {
    let old: u64;
    raw!(std::arch::asm!("mrs {}, fpcr", "msr fpcr, {}", out(reg) old, in(reg) u64::from(mode)));
    old as u32
}

#[test]
fn the_callers_float_mode_changes_no_result_and_is_left_alone() {
    let source = "layout(local_size_x = 64) in; layout(binding = 0) buffer B { float values[]; };
        layout(constant_id = 0) const float ONE = 1;
        void main() { uint i = gl_GlobalInvocationID.x; values[i] = i % 3 == 2 ? ONE / 3 : values[i] / 3; }";
    let (shader, inputs) = (glsl("comp", source), [1.0f32, 3e-40, 0.0].repeat(64 * 64));
    let results = || dispatch::<f32, u32>(&gpu(), &shader, [3 * 64, 1, 1], &[&inputs]);
    let expected = results();

    let usual_mode = swap_mode(ODD_MODE);
    let actual = results();
    // The low bits only record exceptions.
    assert_eq!(swap_mode(usual_mode) & !0x3f, ODD_MODE);
    assert!(actual == expected && expected[1] != 0);
}

#[test]
fn a_setting_that_makes_no_sense_gets_one_line_on_stderr() {
    let child = Child::define("open", |_| gpu().name().into_bytes());
    let stderr = child.env("KILN_THREADS", "many").run().stderr;
    assert_eq!(stderr, "kiln: warning: ignoring KILN_THREADS=\"many\": expected a whole number from 1 to 1024\n");
}
