//! Fences, semaphores and events.

use ash::vk;

use super::queue::points;
use super::{Allocator, Handle, chain, objects, slice};
use crate::command::{Command, CommandBuffer, Fence, Payloads, Point, Semaphore, Timeline};
use crate::device::Device;
use crate::error::Result;

objects! {
    vk::Fence => Fence, destroy_fence;
    vk::Event => Timeline, destroy_event;
    vk::Semaphore => Semaphore, destroy_semaphore;
}

fn wait(device: &Device, points: &[Point], for_all: bool, timeout: u64) -> Result<vk::Result> {
    Ok(if device.monitor.wait_for(timeout, points, for_all)? { vk::Result::SUCCESS } else { vk::Result::TIMEOUT })
}

/// `is_shared` if it may be exported as an opaque descriptor.
fn new_payloads(device: &Device, is_shared: bool, value: u64) -> Result<Payloads> {
    let timeline = match is_shared {
        #[cfg(unix)]
        true => super::external_fd::shared_timeline()?,
        _ => Timeline::default(),
    };
    device.monitor.signal(&[timeline.at(value)]);
    Ok(Payloads::new(timeline))
}

pub unsafe fn create_fence(
    device: &Device,
    info: &vk::FenceCreateInfo,
    allocator: Allocator,
    out: &mut vk::Fence,
) -> Result {
    let export = chain::find::<vk::ExportFenceCreateInfo>(info.p_next);
    let is_shared = export.is_some_and(|it| it.handle_types.contains(vk::ExternalFenceHandleTypeFlags::OPAQUE_FD));
    *out = allocator.create(Fence(new_payloads(
        device,
        is_shared,
        info.flags.contains(vk::FenceCreateFlags::SIGNALED).into(),
    )?))?;
    Ok(())
}

pub fn get_fence_status(device: &Device, fence: &Fence) -> Result<vk::Result> {
    device.monitor.check()?;
    Ok(if fence.when_set().is_reached() { vk::Result::SUCCESS } else { vk::Result::NOT_READY })
}

pub unsafe fn reset_fences(_: vk::Device, fences: &[vk::Fence]) -> Result {
    fences.iter().for_each(|fence| fence.get().reset());
    Ok(())
}

pub unsafe fn wait_for_fences(
    device: &Device,
    fences: &[vk::Fence],
    for_all: bool,
    timeout: u64,
) -> Result<vk::Result> {
    wait(device, &fences.iter().map(|fence| fence.get().when_set()).collect::<Vec<_>>(), for_all, timeout)
}

pub unsafe fn create_semaphore(
    device: &Device,
    info: &vk::SemaphoreCreateInfo,
    allocator: Allocator,
    out: &mut vk::Semaphore,
) -> Result {
    let counting = chain::find::<vk::SemaphoreTypeCreateInfo>(info.p_next)
        .filter(|kind| kind.semaphore_type == vk::SemaphoreType::TIMELINE);
    let export = chain::find::<vk::ExportSemaphoreCreateInfo>(info.p_next);
    let is_shared = export.is_some_and(|it| it.handle_types.contains(vk::ExternalSemaphoreHandleTypeFlags::OPAQUE_FD));
    let payloads = new_payloads(device, is_shared, counting.map_or(0, |kind| kind.initial_value))?;
    *out = allocator.create(Semaphore { is_binary: counting.is_none(), payloads })?;
    Ok(())
}

pub fn get_semaphore_counter_value(device: &Device, semaphore: &Semaphore, out: &mut u64) -> Result {
    *out = semaphore.payloads.timeline().value();
    Ok(device.monitor.check()?)
}

pub unsafe fn signal_semaphore(device: &Device, info: &vk::SemaphoreSignalInfo) -> Result {
    device.monitor.signal(&[info.semaphore.get().signal_point(info.value)]);
    Ok(())
}

pub unsafe fn wait_semaphores(device: &Device, info: &vk::SemaphoreWaitInfo, timeout: u64) -> Result<vk::Result> {
    let count = info.semaphore_count;
    let points = points(slice(info.p_semaphores, count), slice(info.p_values, count), Semaphore::wait_point);
    wait(device, &points, !info.flags.contains(vk::SemaphoreWaitFlags::ANY), timeout)
}

pub fn create_event(_: vk::Device, _: &vk::EventCreateInfo, allocator: Allocator, out: &mut vk::Event) -> Result {
    *out = allocator.create(Timeline::default())?;
    Ok(())
}

pub fn get_event_status(device: &Device, event: &Timeline) -> Result<vk::Result> {
    device.monitor.check()?;
    Ok(if event.is_set() { vk::Result::EVENT_SET } else { vk::Result::EVENT_RESET })
}

pub fn set_event(device: &Device, event: &Timeline) -> Result {
    device.monitor.signal(&[event.when_set()]);
    Ok(())
}

pub fn reset_event(_: vk::Device, event: &Timeline) -> Result {
    event.reset();
    Ok(())
}

pub fn cmd_set_event(commands: &mut CommandBuffer, event: &Timeline, _: vk::PipelineStageFlags) {
    cmd_set_event2(commands, event, &vk::DependencyInfo::default());
}

pub fn cmd_set_event2(commands: &mut CommandBuffer, event: &Timeline, _: &vk::DependencyInfo) {
    commands.push(Command::SetEvent(event.clone()));
}

pub fn cmd_reset_event(commands: &mut CommandBuffer, event: &Timeline, _: vk::PipelineStageFlags) {
    cmd_reset_event2(commands, event, vk::PipelineStageFlags2::ALL_COMMANDS);
}

pub fn cmd_reset_event2(commands: &mut CommandBuffer, event: &Timeline, _: vk::PipelineStageFlags2) {
    commands.push(Command::ResetEvent(event.clone()));
}

pub unsafe fn cmd_wait_events(
    commands: &mut CommandBuffer,
    events: &[vk::Event],
    _: vk::PipelineStageFlags,
    _: vk::PipelineStageFlags,
    _: &[vk::MemoryBarrier],
    _: &[vk::BufferMemoryBarrier],
    _: &[vk::ImageMemoryBarrier],
) {
    cmd_wait_events2(commands, events, &[]);
}

pub unsafe fn cmd_wait_events2(commands: &mut CommandBuffer, events: &[vk::Event], _: &[vk::DependencyInfo]) {
    events.iter().for_each(|event| commands.push(Command::WaitEvent(event.get().clone())));
}

pub fn cmd_pipeline_barrier(
    commands: &mut CommandBuffer,
    _: vk::PipelineStageFlags,
    _: vk::PipelineStageFlags,
    _: vk::DependencyFlags,
    _: &[vk::MemoryBarrier],
    _: &[vk::BufferMemoryBarrier],
    _: &[vk::ImageMemoryBarrier],
) {
    commands.barrier();
}

pub fn cmd_pipeline_barrier2(commands: &mut CommandBuffer, _: &vk::DependencyInfo) {
    commands.barrier();
}
