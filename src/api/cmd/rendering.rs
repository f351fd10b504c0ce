//! Beginning and ending passes, and clearing inside them.

use ash::vk;

use crate::api::render_pass::{attachment_views, is_readable, read_locations, upsampled_count};
use crate::api::{Handle, chain, slice};
use crate::command::{
    Aspect, AttachmentView, ClearAttachment, ClearValue, Command, CommandBuffer, Operations, PassInstance,
};
use crate::raster::{Attachment, Targets, Upsampling};
use crate::vk_ext;

unsafe fn clear_value(value: &vk::ClearValue) -> ClearValue {
    ClearValue(value.color.uint32)
}

pub unsafe fn cmd_begin_render_pass(
    commands: &mut CommandBuffer,
    info: &vk::RenderPassBeginInfo,
    _: vk::SubpassContents,
) {
    cmd_begin_render_pass2(commands, info, &vk::SubpassBeginInfo::default());
}

pub unsafe fn cmd_begin_render_pass2(
    commands: &mut CommandBuffer,
    info: &vk::RenderPassBeginInfo,
    _: &vk::SubpassBeginInfo,
) {
    let pass = info.render_pass.get();
    let mut framebuffer = info.framebuffer.get().clone();
    let imageless = chain::find::<vk::RenderPassAttachmentBeginInfo>(info.p_next);
    if let Some(views) = imageless.filter(|views| views.attachment_count > 0) {
        framebuffer.views = attachment_views(views.p_attachments, views.attachment_count);
    }
    // The values of attachments that are not cleared need not exist, whatever the count says.
    let values = slice(info.p_clear_values, pass.clear_value_count().min(info.clear_value_count as usize));
    let values = values.iter().map(|value| clear_value(value)).collect();
    commands.begin_render_pass(PassInstance::new(pass.clone(), framebuffer, info.render_area, values));
}

pub fn cmd_next_subpass(commands: &mut CommandBuffer, _: vk::SubpassContents) {
    commands.next_subpass();
}

pub fn cmd_next_subpass2(commands: &mut CommandBuffer, _: &vk::SubpassBeginInfo, _: &vk::SubpassEndInfo) {
    commands.next_subpass();
}

pub fn cmd_end_render_pass(commands: &mut CommandBuffer) {
    commands.end_render_pass();
}

pub fn cmd_end_render_pass2(commands: &mut CommandBuffer, _: &vk::SubpassEndInfo) {
    commands.end_render_pass();
}

pub unsafe fn cmd_begin_rendering(commands: &mut CommandBuffer, info: &vk::RenderingInfo) {
    let target = |attachment: Option<_>, aspect| rendering_attachment(attachment?, aspect, info.flags);
    let colors = slice(info.p_color_attachments, info.color_attachment_count);
    let [depth_mode, stencil_mode] = [info.p_depth_attachment, info.p_stencil_attachment]
        .map(|it| it.as_ref().map(|it| it.resolve_mode).unwrap_or_default());
    commands.begin_rendering(Targets {
        area: info.render_area,
        layers: info.layer_count,
        view_mask: info.view_mask,
        colors: colors.iter().map(|color| target(Some(color), Aspect::Color)).collect(),
        depth: target(info.p_depth_attachment.as_ref(), Aspect::Depth),
        stencil: target(info.p_stencil_attachment.as_ref(), Aspect::Stencil),
        upsampling: upsampled_count(info.p_next).map(|samples| Upsampling {
            samples,
            depth_mode,
            stencil_mode,
            flags: info.flags,
        }),
    });
    // The renderer clears lazily, in its tiles, but input attachments read memory.
    let mut attachments =
        colors.iter().chain(info.p_depth_attachment.as_ref()).chain(info.p_stencil_attachment.as_ref());
    if commands.settings().has_local_read && attachments.any(is_cleared_and_readable) {
        commands.barrier();
    }
}

fn is_cleared_and_readable(info: &vk::RenderingAttachmentInfo) -> bool {
    is_readable(info.image_layout) && info.load_op == vk::AttachmentLoadOp::CLEAR
}

/// Each part of a suspended pass is a pass of its own: only the first loads, and only the last resolves or discards.
unsafe fn rendering_attachment(
    info: &vk::RenderingAttachmentInfo,
    aspect: Aspect,
    flags: vk::RenderingFlags,
) -> Option<Attachment> {
    let view = AttachmentView::new(info.image_view.get_optional()?);
    let is_last = !flags.contains(vk::RenderingFlags::SUSPENDING);
    let operations = Operations {
        load: if flags.contains(vk::RenderingFlags::RESUMING) { vk::AttachmentLoadOp::LOAD } else { info.load_op },
        store: if is_last { info.store_op } else { vk::AttachmentStoreOp::STORE },
    };
    let resolve_view = (is_last && !info.resolve_mode.is_empty()).then(|| info.resolve_image_view.get_optional());
    let resolve_view = resolve_view.flatten().map(AttachmentView::new);
    let resolve = resolve_view.as_ref().map(|view| (view, info.resolve_mode));
    operations.attachment(&view, aspect, clear_value(&info.clear_value), resolve, is_readable(info.image_layout))
}

pub unsafe fn cmd_set_rendering_attachment_locations(
    commands: &mut CommandBuffer,
    info: &vk::RenderingAttachmentLocationInfoKHR,
) {
    commands.push(Command::SetLocations(read_locations(info)));
}

/// Input attachments are read through their descriptors, so their indices do not matter.
pub fn cmd_set_rendering_input_attachment_indices(_: vk::CommandBuffer, _: &vk::RenderingInputAttachmentIndexInfoKHR) {}

pub fn cmd_end_rendering(commands: &mut CommandBuffer) {
    commands.push(Command::EndRendering);
}

pub fn cmd_end_rendering2(commands: &mut CommandBuffer, _: Option<&vk_ext::RenderingEndInfoKHR>) {
    cmd_end_rendering(commands);
}

/// A shader reads an attachment from memory, which a barrier brings up to date, whether there is a loop or not.
pub fn cmd_set_attachment_feedback_loop_enable(_: vk::CommandBuffer, _: vk::ImageAspectFlags) {}

pub unsafe fn cmd_clear_attachments(
    commands: &mut CommandBuffer,
    clears: &[vk::ClearAttachment],
    rects: &[vk::ClearRect],
) {
    for clear in clears {
        let (index, value) = (clear.color_attachment, clear_value(&clear.clear_value));
        for aspect in Aspect::ALL.into_iter().filter(|aspect| clear.aspect_mask.contains(aspect.flag())) {
            for &rect in rects {
                commands.push(Command::ClearAttachment(Box::new(ClearAttachment { aspect, index, value, rect })));
            }
        }
    }
}
