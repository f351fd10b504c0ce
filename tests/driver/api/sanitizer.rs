//! What ThreadSanitizer makes of a program that uses the driver. Its runtime is preloaded, and then checks the `memcpy`
//! with which a test reads and writes its buffers.

use std::process::Command;

use ash::vk;

use super::{fence, submit, timeline};
use crate::gpu::{Buffer, Commands, Gpu};
use crate::record;
use crate::support::{Child, gpu};

const ALL_COMMANDS: vk::PipelineStageFlags = vk::PipelineStageFlags::ALL_COMMANDS;
/// Enough for the workers to share a copy.
const WORDS: usize = 1 << 19;

/// Runs the child under the sanitizer, and returns the reports.
fn reports(child: &Child) -> String {
    let output = Command::new("gcc").arg("-print-file-name=libtsan.so").output().expect("gcc");
    let runtime = String::from_utf8(output.stdout).unwrap();
    assert!(runtime.starts_with('/'), "gcc has no ThreadSanitizer");
    // The runtime needs fixed addresses. This applies to the programs that this thread starts.
    assert_ne!(raw!(libc::personality(libc::ADDR_NO_RANDOMIZE as _)), -1);
    child.env("LD_PRELOAD", runtime.trim()).env("TSAN_OPTIONS", "exitcode=0").env("KILN_THREADS", "3").run().stderr
}

fn copy(commands: &Commands, from: Buffer, to: Buffer) {
    record!(commands.cmd_copy_buffer(from.handle, to.handle, &[vk::BufferCopy::default().size(from.size as u64)]));
    commands.barrier();
}

/// Copies a buffer again and again. Nothing but `wait` orders the host's accesses after the queue's.
fn copy_in_rounds(gpu: &Gpu, wait: impl Fn(&dyn Fn(&Commands))) {
    let [from, to] = [(); 2].map(|()| gpu.empty_buffer(4 * WORDS));
    for round in 1..=3u32 {
        gpu.write(from, 0, &vec![round; WORDS]);
        wait(&|commands| copy(commands, from, to));
        assert!(gpu.read::<u32>(to).iter().all(|&word| word == round));
    }
}

#[test]
fn every_way_to_wait_is_seen() {
    let child = Child::define("waits", |_| {
        let gpu = &gpu();
        let (device, queue, no_fence) = (&gpu.device, (&gpu.device, gpu.queue), vk::Fence::null());
        let start = |body: &dyn Fn(&Commands)| submit(queue, &[], &[gpu.record(body).0], &[], no_fence);
        copy_in_rounds(gpu, |copy| gpu.run(copy));
        copy_in_rounds(gpu, |copy| {
            let done = fence(gpu);
            submit(queue, &[], &[gpu.record(copy).0], &[], done);
            while raw!(device.get_fence_status(done)) != Ok(true) {}
        });
        copy_in_rounds(gpu, |copy| {
            start(copy);
            raw!(device.queue_wait_idle(gpu.queue)).unwrap();
        });
        copy_in_rounds(gpu, |copy| {
            let done = gpu.own(timeline(device, 0));
            submit(queue, &[], &[gpu.record(copy).0], &[(done, 1)], no_fence);
            while raw!(device.get_semaphore_counter_value(done)) != Ok(1) {}
        });
        copy_in_rounds(gpu, |copy| {
            let done = gpu.own(raw!(device.create_event(&Default::default(), None)).unwrap());
            start(&|commands| {
                copy(commands);
                record!(commands.cmd_set_event(done, ALL_COMMANDS));
            });
            while raw!(device.get_event_status(done)) != Ok(true) {}
        });
        copy_in_rounds(gpu, |copy| {
            let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(1);
            let pool = gpu.own(raw!(device.create_query_pool(&info, None)).unwrap());
            raw!(device.reset_query_pool(pool, 0, 1));
            start(&|commands| {
                copy(commands);
                record!(commands.cmd_write_timestamp(ALL_COMMANDS, pool, 0));
            });
            raw!(device.get_query_pool_results(pool, 0, &mut [0u32], vk::QueryResultFlags::WAIT)).unwrap();
        });

        // The host writes after the submission, and before the signal that lets the copy start.
        let (go, [from, to]) = (gpu.own(timeline(device, 0)), [(); 2].map(|()| gpu.empty_buffer(4 * WORDS)));
        submit(queue, &[(go, 1)], &[gpu.record(|commands| copy(commands, from, to)).0], &[], no_fence);
        gpu.write(from, 0, &vec![7u32; WORDS]);
        raw!(device.signal_semaphore(&vk::SemaphoreSignalInfo::default().semaphore(go).value(1))).unwrap();
        raw!(device.device_wait_idle()).unwrap();
        assert_eq!(gpu.read::<u32>(to)[WORDS - 1], 7);
        Vec::new()
    });
    assert_eq!(reports(&child), "");
}

#[test]
fn a_program_that_does_not_wait_is_still_reported() {
    let child = Child::define("race", |_| {
        let gpu = gpu();
        let (from, to) = (gpu.buffer(&[1u32; 64]), gpu.buffer(&[0u32; 64]));
        submit(
            (&gpu.device, gpu.queue),
            &[],
            &[gpu.record(|commands| copy(commands, from, to)).0],
            &[],
            vk::Fence::null(),
        );
        while gpu.read::<u32>(to)[63] == 0 {}
        gpu.write(from, 0, &vec![2u32; std::hint::black_box(64)]);
        Vec::new()
    });
    assert!(reports(&child).contains("data race"));
}
