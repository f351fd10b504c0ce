//! Submission.

use ash::vk;

use super::barrier::Receiver;
use super::{Handle, chain, objects, slice};
use crate::command::{Batch, Point, Queue, Semaphore};
use crate::error::Result;
use crate::log::Log;

objects! {
    vk::Queue => Queue;
}

impl Receiver for vk::Queue {
    fn log(queue: &Queue) -> &Log {
        queue.monitor().log()
    }
}

pub unsafe fn queue_submit(queue: &Queue, submits: &[vk::SubmitInfo], fence: vk::Fence) -> Result {
    let batch = |info: &vk::SubmitInfo| {
        let values = chain::find::<vk::TimelineSemaphoreSubmitInfo>(info.p_next).copied().unwrap_or_default();
        let waits = slice(info.p_wait_semaphores, info.wait_semaphore_count);
        let wait_values = slice(values.p_wait_semaphore_values, values.wait_semaphore_value_count);
        let signals = slice(info.p_signal_semaphores, info.signal_semaphore_count);
        let signal_values = slice(values.p_signal_semaphore_values, values.signal_semaphore_value_count);
        let buffers = slice(info.p_command_buffers, info.command_buffer_count);
        Batch {
            waits: points(waits, wait_values, Semaphore::wait_point),
            recordings: buffers.iter().filter_map(|buffer| buffer.get().recording()).collect(),
            signals: points(signals, signal_values, Semaphore::signal_point),
        }
    };
    submit(queue, submits.iter().map(batch), fence)
}

pub unsafe fn queue_submit2(queue: &Queue, submits: &[vk::SubmitInfo2], fence: vk::Fence) -> Result {
    let batch = |info: &vk::SubmitInfo2| {
        let waits = slice(info.p_wait_semaphore_infos, info.wait_semaphore_info_count);
        let signals = slice(info.p_signal_semaphore_infos, info.signal_semaphore_info_count);
        let buffers = slice(info.p_command_buffer_infos, info.command_buffer_info_count);
        Batch {
            waits: waits.iter().map(|wait| wait.semaphore.get().wait_point(wait.value)).collect(),
            recordings: buffers.iter().filter_map(|buffer| buffer.command_buffer.get().recording()).collect(),
            signals: signals.iter().map(|signal| signal.semaphore.get().signal_point(signal.value)).collect(),
        }
    };
    submit(queue, submits.iter().map(batch), fence)
}

/// `values` may be empty if the semaphores are binary.
pub(super) unsafe fn points(
    semaphores: &[vk::Semaphore],
    values: &[u64],
    point: fn(&Semaphore, u64) -> Point,
) -> Vec<Point> {
    let values = values.iter().copied().chain(std::iter::repeat(0));
    semaphores.iter().zip(values).map(|(semaphore, value)| point(semaphore.get(), value)).collect()
}

pub(super) unsafe fn submit(queue: &Queue, mut batches: impl Iterator<Item = Batch>, fence: vk::Fence) -> Result {
    let mut last = batches.next().unwrap_or_default();
    for batch in batches {
        queue.submit(std::mem::replace(&mut last, batch))?;
    }
    last.signals.extend(fence.get_optional().map(|fence| fence.when_set()));
    queue.submit(last)
}

pub fn queue_wait_idle(queue: &Queue) -> Result {
    Ok(queue.wait_idle()?)
}
