//! Occlusion queries and timestamps.

use ash::vk;
use vk::QueryResultFlags as Flags;

use super::{PIXELS, adding, clearing, float_target, layers, rect, submit};
use crate::gpu::{Binding, Gpu, Graphics, Pass};
use crate::record;
use crate::support::{full_screen, glsl, gpu};

const UNTOUCHED: u64 = 0xdead;

fn pool(gpu: &Gpu, kind: vk::QueryType, count: u32) -> vk::QueryPool {
    let info = vk::QueryPoolCreateInfo::default().query_type(kind).query_count(count);
    let pool = gpu.own(raw!(gpu.device.create_query_pool(&info, None)).unwrap());
    raw!(gpu.device.reset_query_pool(pool, 0, count));
    pool
}

/// Each query's value and availability, and whether all were ready.
fn results<const N: usize>(gpu: &Gpu, pool: vk::QueryPool) -> ([[u64; 2]; N], bool) {
    let mut results = [[UNTOUCHED; 2]; N];
    let status =
        raw!(gpu.device.get_query_pool_results(pool, 0, &mut results, Flags::TYPE_64 | Flags::WITH_AVAILABILITY));
    (results, status.is_ok())
}

#[test]
fn each_query_in_a_pass_counts_its_own_draws() {
    let gpu = gpu();
    let (pool, target) = (pool(&gpu, vk::QueryType::OCCLUSION, 4), float_target(&gpu, 1));
    let (pipeline, copied) = (gpu.graphics(&adding(&gpu, &clearing(&target), "1")), gpu.buffer(&[7u32; 6]));
    gpu.run(|commands| {
        commands.render(&clearing(&target), || {
            commands.bind(pipeline);
            for (query, width, instances) in [(0, 2, 1), (1, 5, 3), (2, 8, 0)] {
                record!(commands.cmd_set_scissor(0, &[rect(0, 1, width, 4)]));
                commands.draw(0..3, 0..1);
                record!(commands.cmd_begin_query(pool, query, vk::QueryControlFlags::PRECISE));
                commands.draw(0..3, 0..instances);
                record!(commands.cmd_end_query(pool, query));
            }
        });
        record!(commands.cmd_copy_query_pool_results(pool, 0, 3, copied.handle, 4, 8, Flags::WAIT));
    });
    assert_eq!(results(&gpu, pool), ([[8, 1], [60, 1], [0, 1], [UNTOUCHED, 0]], false));
    assert_eq!(gpu.read::<u32>(copied), [7, 8, 7, 60, 7, 0]);
    gpu.run(|commands| record!(commands.cmd_reset_query_pool(pool, 1, 3)));
    assert_eq!(results(&gpu, pool), ([[8, 1], [UNTOUCHED, 0]], false));
}

#[test]
fn a_query_takes_an_index_for_each_view() {
    let gpu = gpu();
    let (pool, target) = (pool(&gpu, vk::QueryType::OCCLUSION, 3), float_target(&gpu, 3));
    let pass = Pass { view_mask: 0b101, ..clearing(&target) };
    let pipeline = gpu.graphics(&adding(&gpu, &pass, "1"));
    gpu.run(|commands| {
        commands.render(&pass, || {
            commands.bind(pipeline);
            record!(commands.cmd_begin_query(pool, 0, vk::QueryControlFlags::PRECISE));
            commands.draw(0..3, 0..1);
            record!(commands.cmd_end_query(pool, 0));
        });
    });
    assert_eq!(results(&gpu, pool).0, [[2 * PIXELS as u64, 1], [0, 1], [UNTOUCHED, 0]]);
}

#[test]
fn timestamps_rise_inside_and_outside_passes() {
    let gpu = gpu();
    let (pool, target) = (pool(&gpu, vk::QueryType::TIMESTAMP, 3), float_target(&gpu, 1));
    gpu.run(|commands| {
        let write = |query| record!(commands.cmd_write_timestamp(vk::PipelineStageFlags::BOTTOM_OF_PIPE, pool, query));
        write(0);
        commands.render(&clearing(&target), || write(1));
        write(2);
    });
    let ([[before, _], [inside, _], [after, _]], all_ready) = results(&gpu, pool);
    assert!(all_ready && 0 < before && before < inside && inside <= after, "{before} {inside} {after}");
}

#[test]
fn a_timestamp_in_a_pass_lies_between_the_draws_around_it() {
    let gpu = gpu();
    let (times, samples) = (pool(&gpu, vk::QueryType::TIMESTAMP, 2), pool(&gpu, vk::QueryType::OCCLUSION, 1));
    let (target, flags) = (float_target(&gpu, 1), gpu.buffer(&[0u32; 2]));
    let source = "layout(binding = 0) volatile buffer B { uint has_started, may_end; };
        layout(location = 0) out float color;
        void main() { has_started = 1; while (may_end == 0) {} color = 1; }";
    let (pass, bindings, one) = (clearing(&target), gpu.bindings(&[Binding::Storage(flags)]), vk::BlendFactor::ONE);
    let held = gpu.graphics(&Graphics::new(&full_screen(), &glsl("frag", source), bindings, &pass).blend(
        one,
        vk::BlendOp::ADD,
        one,
    ));
    let quick = gpu.graphics(&adding(&gpu, &pass, "2"));
    let recording = gpu.record(|commands| {
        commands.render(&pass, || {
            commands.bind(quick);
            record!(commands.cmd_begin_query(samples, 0, vk::QueryControlFlags::PRECISE));
            commands.draw(0..3, 0..1);
            record!(commands.cmd_end_query(samples, 0));
            record!(commands.cmd_write_timestamp(vk::PipelineStageFlags::TOP_OF_PIPE, times, 0));
            commands.bind(held);
            commands.draw(0..3, 0..1);
            record!(commands.cmd_write_timestamp(vk::PipelineStageFlags::BOTTOM_OF_PIPE, times, 1));
        });
    });
    submit((&gpu.device, gpu.queue), &[], &[recording.0], &[], vk::Fence::null());
    while gpu.read::<u32>(flags)[0] == 0 {
        std::thread::yield_now();
    }
    let during = host_nanoseconds();
    let meanwhile = (results::<2>(&gpu, times).0.map(|[_, is_available]| is_available), results(&gpu, samples).0);
    gpu.write(flags, 1, &[1u32]);
    raw!(gpu.device.queue_wait_idle(gpu.queue)).unwrap();

    assert_eq!(meanwhile, ([1, 0], [[PIXELS as u64, 1]]));
    let [[before, _], [after, _]] = results(&gpu, times).0;
    assert!(before <= during && during <= after, "{before} {during} {after}");
    assert_eq!(layers(&gpu, &target), [3.0]);
}

#[cfg(unix)]
fn host_nanoseconds() -> u64 {
    let clock = rustix::time::clock_gettime(rustix::time::ClockId::Monotonic);
    clock.tv_sec as u64 * 1_000_000_000 + clock.tv_nsec as u64
}

#[cfg(windows)]
fn host_nanoseconds() -> u64 {
    use windows_sys::Win32::System::Performance::{QueryPerformanceCounter, QueryPerformanceFrequency};
    let (mut ticks, mut per_second) = (0, 0);
    assert!(raw!(QueryPerformanceCounter(&mut ticks) != 0 && QueryPerformanceFrequency(&mut per_second) != 0));
    (ticks as u128 * 1_000_000_000 / per_second as u128) as u64
}
