//! What only Linux shows or forbids: threads, mappings, signals and sandboxes.

use std::fs;

use super::{compute, draw};
use crate::api::{adding, clearing, float_target, layers};
use crate::gpu::{Gpu, Options};
use crate::support::{Child, dispatch, glsl, gpu, gpu_with, library, loader};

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
