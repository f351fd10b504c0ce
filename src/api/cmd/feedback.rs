//! Transform feedback.

use ash::vk;

use crate::api::Handle;
use crate::command::{Command, CommandBuffer, CountedDraw, DrawCall, FeedbackSpans};
use crate::resource::Buffer;

pub unsafe fn cmd_bind_transform_feedback_buffers(
    commands: &mut CommandBuffer,
    first: u32,
    buffers: &[vk::Buffer],
    offsets: &[u64],
    sizes: &[u64],
) {
    let sizes = sizes.iter().copied().chain(std::iter::repeat(vk::WHOLE_SIZE));
    for (index, ((buffer, &offset), size)) in (first..).zip(buffers.iter().zip(offsets).zip(sizes)) {
        commands.push(Command::FeedbackBuffer { index, buffer: buffer.get().span(offset, size) });
    }
}

unsafe fn counters(first: u32, buffers: &[vk::Buffer], offsets: &[u64]) -> Box<FeedbackSpans> {
    let mut spans = FeedbackSpans::default();
    for (index, (span, buffer)) in spans[first as usize..].iter_mut().zip(buffers).enumerate() {
        let offset = offsets.get(index).copied().unwrap_or(0);
        *span = buffer.get_optional().map(|buffer| buffer.span(offset, 4)).unwrap_or_default();
    }
    Box::new(spans)
}

pub unsafe fn cmd_begin_transform_feedback(
    commands: &mut CommandBuffer,
    first: u32,
    buffers: &[vk::Buffer],
    offsets: &[u64],
) {
    commands.push(Command::BeginFeedback(counters(first, buffers, offsets)));
}

pub unsafe fn cmd_end_transform_feedback(
    commands: &mut CommandBuffer,
    first: u32,
    buffers: &[vk::Buffer],
    offsets: &[u64],
) {
    commands.push(Command::EndFeedback(counters(first, buffers, offsets)));
}

pub fn cmd_draw_indirect_byte_count(
    commands: &mut CommandBuffer,
    instance_count: u32,
    first_instance: u32,
    counter: &Buffer,
    counter_offset: u64,
    skipped_bytes: u32,
    stride: u32,
) {
    let call = DrawCall { instance_count, first_instance, ..DrawCall::default() };
    let draw = CountedDraw { call, counter: counter.span(counter_offset, 4), skipped_bytes, stride };
    commands.push_draw(Command::DrawCounted(Box::new(draw)));
}
