//! Fences, semaphores and events.

use std::time::{Duration, Instant};

use ash::prelude::VkResult;
use ash::vk;

use super::{fence, instance, submit, timeline};
use crate::record;
use crate::support::{entry, gpu};

const TIMEOUT: VkResult<()> = Err(vk::Result::TIMEOUT);
const BRIEFLY: Duration = Duration::from_millis(20);

fn signal(device: &ash::Device, semaphore: vk::Semaphore, value: u64) {
    raw!(device.signal_semaphore(&vk::SemaphoreSignalInfo { semaphore, value, ..Default::default() })).unwrap();
}

#[test]
fn a_wait_never_times_out_early() {
    let gpu = gpu();
    let (fences, start) = ([fence(&gpu)], Instant::now());
    assert_eq!(raw!(gpu.device.wait_for_fences(&fences, true, 0)), TIMEOUT);
    assert_eq!(raw!(gpu.device.wait_for_fences(&fences, true, BRIEFLY.as_nanos() as u64)), TIMEOUT);
    assert!(start.elapsed() >= BRIEFLY);
}

#[test]
fn fences_are_awaited_all_or_any_and_reset() {
    let gpu = gpu();
    let (device, fences) = (&gpu.device, [fence(&gpu), fence(&gpu)]);
    raw!(device.queue_submit(gpu.queue, &[], fences[1])).unwrap();
    assert_eq!(raw!(device.wait_for_fences(&fences, false, u64::MAX - 1)), Ok(()));
    assert_eq!(raw!(device.wait_for_fences(&fences, true, 0)), TIMEOUT);
    raw!(device.reset_fences(&fences)).unwrap();
    assert_eq!(raw!(device.get_fence_status(fences[1])), Ok(false));
}

#[test]
fn work_waits_for_a_timeline_value_that_comes_later() {
    let gpu = gpu();
    let (device, buffer) = (&gpu.device, gpu.buffer(&[0u32]));
    let semaphore = gpu.own(timeline(device, 3));
    let fill = gpu.record(|commands| record!(commands.cmd_fill_buffer(buffer.handle, 0, 4, 9)));
    submit((device, gpu.queue), &[(semaphore, 5)], &[fill.0], &[(semaphore, 1 << 40)], vk::Fence::null());
    let wait = |timeout| {
        let (semaphores, values) = ([semaphore], [6]);
        raw!(device.wait_semaphores(&vk::SemaphoreWaitInfo::default().semaphores(&semaphores).values(&values), timeout))
    };
    signal(device, semaphore, 4);
    assert_eq!((wait(BRIEFLY.as_nanos() as u64), gpu.read::<u32>(buffer)), (TIMEOUT, vec![0]));
    signal(device, semaphore, 5);
    assert_eq!((wait(u64::MAX), gpu.read::<u32>(buffer)), (Ok(()), vec![9]));
    assert_eq!(raw!(device.get_semaphore_counter_value(semaphore)), Ok(1 << 40));
}

#[test]
fn a_binary_semaphore_holds_another_queue_back_each_time_it_is_used() {
    let (instance, physical) = entry(|entry| instance(entry, vk::API_VERSION_1_3, Default::default()));
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0; 2])];
    let mut v12 = vk::PhysicalDeviceVulkan12Features::default().timeline_semaphore(true);
    let mut v13 = vk::PhysicalDeviceVulkan13Features::default().synchronization2(true);
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).push_next(&mut v12).push_next(&mut v13);
    let device = &raw!(instance.create_device(physical, &info, None)).unwrap();
    let [first, second] = [0, 1].map(|index| (device, raw!(device.get_device_queue(0, index))));
    let (gate, link) = (timeline(device, 0), raw!(device.create_semaphore(&Default::default(), None)).unwrap());
    let done = raw!(device.create_fence(&Default::default(), None)).unwrap();
    for round in 1..=3 {
        submit(first, &[(gate, round)], &[], &[(link, 0)], vk::Fence::null());
        submit(second, &[(link, 0)], &[], &[], done);
        assert_eq!(raw!(device.wait_for_fences(&[done], true, BRIEFLY.as_nanos() as u64)), TIMEOUT);
        signal(device, gate, round);
        raw!(device.device_wait_idle()).unwrap();
        assert_eq!(raw!(device.get_fence_status(done)), Ok(true));
        raw!(device.reset_fences(&[done])).unwrap();
    }
    [gate, link].into_iter().for_each(|semaphore| raw!(device.destroy_semaphore(semaphore, None)));
    raw!(device.destroy_fence(done, None));
    raw!(device.destroy_device(None));
    raw!(instance.destroy_instance(None));
}

#[test]
fn events_pass_between_the_host_and_the_queue() {
    let gpu = gpu();
    let (device, done) = (&gpu.device, fence(&gpu));
    let [go, reached] = [(); 2].map(|()| gpu.own(raw!(device.create_event(&Default::default(), None)).unwrap()));
    let all = vk::PipelineStageFlags::ALL_COMMANDS;
    let recording = gpu.record(|commands| {
        record!(commands.cmd_wait_events(&[go], vk::PipelineStageFlags::HOST, all, &[], &[], &[]));
        record!(commands.cmd_reset_event(go, all));
        record!(commands.cmd_set_event(reached, all));
    });
    submit((device, gpu.queue), &[], &[recording.0], &[], done);
    let states = || [go, reached].map(|event| raw!(device.get_event_status(event)).unwrap());
    assert_eq!(raw!(device.wait_for_fences(&[done], true, BRIEFLY.as_nanos() as u64)), TIMEOUT);
    assert_eq!(states(), [false, false]);
    raw!(device.set_event(go)).unwrap();
    raw!(device.queue_wait_idle(gpu.queue)).unwrap();
    assert_eq!(states(), [false, true]);
}
