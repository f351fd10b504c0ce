//! What the driver does to the process that hosts it.

use std::fs;

use ash::vk;

use super::{adding, clearing, float_target, layers, submit, timeline};
use crate::gpu::{Binding, Gpu, Options};
use crate::support::{Child, dispatch, glsl, gpu, gpu_with, library, loader};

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

fn status(key: &str) -> String {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    status.lines().find_map(|line| line.strip_prefix(key)).unwrap().trim().to_owned()
}

fn statuses_of_driver_threads() -> Vec<String> {
    let paths = fs::read_dir("/proc/self/task").unwrap().map(|task| task.unwrap().path().join("status"));
    paths.filter_map(|path| fs::read_to_string(path).ok()).filter(|status| status.contains("\tkiln-")).collect()
}

fn mappings() -> String {
    fs::read_to_string("/proc/self/maps").unwrap()
}

fn heap_bytes_in_use() -> usize {
    #[repr(C)]
    struct MallocInfo([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> MallocInfo;
    }
    let MallocInfo([_, _, _, _, mapped, _, _, in_use, _, _]) = mallinfo2();
    mapped + in_use
}

#[test]
fn a_thousand_rounds_of_loading_and_drawing_leave_nothing_behind() {
    let rounds = Child::define("rounds", |_| {
        let run = |rounds| {
            // The thread pool frees some memory late, so the least that is in use between rounds is what counts.
            let mut heap = usize::MAX;
            for _ in 0..rounds {
                heap = heap.min(heap_bytes_in_use());
                // The loader opens the library for each instance, and closes it afterwards.
                let gpu = Gpu::new(&loader(), Options::default()).unwrap();
                draw(&gpu, 1.0);
                compute(&gpu);
            }
            // The kernel lists a joined thread for a moment longer.
            std::thread::sleep(std::time::Duration::from_millis(50));
            let files = fs::read_dir("/proc/self/fd").unwrap().count();
            ((status("Threads:"), files, mappings().lines().count()), heap)
        };
        let [_, (counts_before, heap_before), _, (counts, heap)] = [20, 150, 700, 150].map(run);
        assert_eq!(counts, counts_before);
        assert!(heap < heap_before + 12_000, "the heap grew from {heap_before} to {heap} bytes");
        Vec::new()
    });
    // Further arenas and the stacks of past threads would count as mappings, and
    // the blocks in a thread's cache as memory in use.
    let plain_heap = "glibc.malloc.arena_max=1:glibc.malloc.tcache_count=0:glibc.pthread.stack_cache_size=0";
    rounds.env("KILN_THREADS", "3").env("GLIBC_TUNABLES", plain_heap).run();
}

#[test]
fn no_signal_is_caught_and_no_page_is_writable_and_executable() {
    let child = Child::define("inspect", |_| {
        // The C library takes signals 32 and 33 for itself.
        let caught = || u64::from_str_radix(&status("SigCgt:"), 16).unwrap() & !(0b11 << 31);
        let (before, gpu) = (caught(), gpu());
        draw(&gpu, 1.0);
        compute(&gpu);
        assert_eq!(caught(), before);
        mappings().into_bytes()
    });
    let mappings = String::from_utf8(child.run().output).unwrap();
    assert!(mappings.contains(library().to_str().unwrap()));
    assert!(mappings.lines().all(|line| !line.split(' ').nth(1).unwrap().contains("wx")), "{mappings}");
}

#[test]
fn the_drivers_threads_block_the_hosts_signals_but_not_faults() {
    let child = Child::define("masks", |_| {
        let blocked = |status: &str| {
            let mask = status.lines().find_map(|line| line.strip_prefix("SigBlk:")).unwrap();
            u64::from_str_radix(mask.trim(), 16).unwrap()
        };
        let own_mask = || blocked(&fs::read_to_string("/proc/thread-self/status").unwrap());
        let (before, gpu) = (own_mask(), gpu());
        compute(&gpu);
        assert_eq!(own_mask(), before);

        // A queue, its watchdog and two workers. Each takes its name once it runs. While a thread starts another, the C
        // library blocks every signal in it, even the one that it keeps for itself.
        const C_LIBRARYS_SIGNAL: u64 = 1 << 31;
        let statuses = loop {
            let statuses = statuses_of_driver_threads();
            if statuses.len() >= 4 && statuses.iter().all(|status| blocked(status) & C_LIBRARYS_SIGNAL == 0) {
                break statuses;
            }
            std::thread::yield_now();
        };
        for status in statuses {
            let is_blocked = |signal: i32| blocked(&status) >> (signal - 1) & 1 != 0;
            let sent = [libc::SIGINT, libc::SIGTERM, libc::SIGALRM, libc::SIGCHLD, libc::SIGUSR1, libc::SIGRTMAX()];
            assert!(sent.into_iter().all(is_blocked), "{status}");
            assert!(![libc::SIGSEGV, libc::SIGBUS, libc::SIGSYS].into_iter().any(is_blocked), "{status}");
        }
        Vec::new()
    });
    child.env("KILN_THREADS", "3").env("KILN_TIMEOUT", "600").run();
}

#[test]
fn a_hundred_thousand_pipelines_fit_in_few_mappings() {
    let child = Child::define("many", |_| {
        let gpu = gpu_with(&[], Options { binaries: true, ..Options::default() });
        let target = float_target(&gpu, 1);
        let graphics = adding(&gpu, &clearing(&target), "value");
        // Each import of a binary maps its code anew, and takes much less time than compiling.
        let binaries = gpu.capture(&graphics).unwrap().1;
        let pipelines: Vec<_> = (0..100_000).map(|_| gpu.restore(&graphics, &binaries).unwrap()).collect();
        gpu.run(|commands| {
            commands.render(&clearing(&target), || {
                for &pipeline in pipelines.iter().step_by(1000) {
                    commands.bind(pipeline);
                    commands.push(&1f32);
                    commands.draw(0..3, 0..1);
                }
            });
        });
        assert_eq!(layers(&gpu, &target), [100.0]);
        assert!(mappings().lines().count() < 10_000);
        std::mem::forget(gpu);
        Vec::new()
    });
    child.run();
}

#[test]
fn idle_workers_use_no_processor() {
    let child = Child::define("idle", |_| {
        let gpu = gpu();
        compute(&gpu);
        // A thread that spins or polls is either running, or switched to again and again.
        let activity = || {
            let of_driver = statuses_of_driver_threads().into_iter();
            let is_about_activity = |line: &&str| line.contains("ctxt_switches") || line.starts_with("State");
            Vec::from_iter(of_driver.map(|status| status.lines().filter(is_about_activity).collect::<String>()))
        };
        let is_quiet = |_| {
            let before = activity();
            std::thread::sleep(std::time::Duration::from_millis(200));
            before.len() == 3 && before.iter().all(|thread| thread.contains("sleeping")) && before == activity()
        };
        vec![(0..50).any(is_quiet).into()]
    });
    assert_eq!(child.env("KILN_THREADS", "3").run().output, [1]);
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
fn without_executable_memory_the_portable_tier_takes_over() {
    let sandboxed = Child::define("sandboxed", |_| {
        let shader = glsl("comp", "layout(binding = 0) buffer B { uint word; }; void main() { word *= 3; }");
        crate::support::sandbox::forbid_executable_memory();
        let gpu = gpu();
        assert_eq!(dispatch::<u32, u32>(&gpu, &shader, [1; 3], &[&[14]]), [42]);
        gpu.name().into_bytes()
    });
    let finished = sandboxed.env("KILN_ISA", crate::support::tiers()[1]).run();
    assert_eq!(finished.output, b"Kiln (portable)");
    assert!(finished.stderr.contains("refuses executable memory"), "{}", finished.stderr);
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
