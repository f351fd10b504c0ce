//! Render pass and framebuffer objects.

use std::sync::Arc;

use ash::vk;

use super::{Allocator, Handle, chain, objects, slice};
use crate::command::{AttachmentDescription, AttachmentView, Framebuffer, Operations, RenderPass, Subpass};
use crate::error::Result;
use crate::format::Format;
use crate::pipeline::Locations;

objects! {
    vk::RenderPass => Arc<RenderPass>, destroy_render_pass;
    vk::Framebuffer => Framebuffer, destroy_framebuffer;
}

fn index(attachment: u32) -> Option<usize> {
    (attachment != vk::ATTACHMENT_UNUSED).then_some(attachment as usize)
}

/// Whether shaders may read an attachment in this layout while the pass draws to it.
pub(super) fn is_readable(layout: vk::ImageLayout) -> bool {
    use vk::ImageLayout as Layout;
    !matches!(
        layout,
        Layout::ATTACHMENT_OPTIMAL
            | Layout::COLOR_ATTACHMENT_OPTIMAL
            | Layout::DEPTH_ATTACHMENT_OPTIMAL
            | Layout::STENCIL_ATTACHMENT_OPTIMAL
            | Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
    )
}

pub(super) unsafe fn upsampled_count(first: *const std::ffi::c_void) -> Option<u32> {
    let info = chain::find::<vk::MultisampledRenderToSingleSampledInfoEXT>(first)?;
    (info.multisampled_render_to_single_sampled_enable != vk::FALSE).then_some(info.rasterization_samples.as_raw())
}

/// Reads what both versions of the create info have, under the same names. Dependencies need nothing, since each
/// subpass is complete before the next begins.
macro_rules! read_render_pass {
    ($info:ident, $reference:ty) => {{
        let indices = |first, count| slice::<$reference>(first, count).iter().map(|at| index(at.attachment)).collect();
        let attachments = slice($info.p_attachments, $info.attachment_count).iter().map(|info| AttachmentDescription {
            format: Format::new(info.format),
            may_alias: info.flags.contains(vk::AttachmentDescriptionFlags::MAY_ALIAS),
            operations: Operations { load: info.load_op, store: info.store_op },
            stencil_operations: Operations { load: info.stencil_load_op, store: info.stencil_store_op },
        });
        let subpasses = slice($info.p_subpasses, $info.subpass_count).iter().map(|info| Subpass {
            inputs: indices(info.p_input_attachments, info.input_attachment_count),
            colors: indices(info.p_color_attachments, info.color_attachment_count),
            resolves: indices(info.p_resolve_attachments, info.color_attachment_count),
            depth_stencil: info.p_depth_stencil_attachment.as_ref().and_then(|at| index(at.attachment)),
            readable: (slice(info.p_color_attachments, info.color_attachment_count).iter())
                .chain(info.p_depth_stencil_attachment.as_ref())
                .filter_map(|at| index(at.attachment).filter(|_| is_readable(at.layout)))
                .collect(),
            ..Subpass::default()
        });
        RenderPass { attachments: attachments.collect(), subpasses: subpasses.collect() }
    }};
}

pub unsafe fn create_render_pass(
    _: vk::Device,
    info: &vk::RenderPassCreateInfo,
    allocator: Allocator,
    out: &mut vk::RenderPass,
) -> Result {
    let mut pass = read_render_pass!(info, vk::AttachmentReference);
    if let Some(multiview) = chain::find::<vk::RenderPassMultiviewCreateInfo>(info.p_next) {
        for (subpass, &mask) in pass.subpasses.iter_mut().zip(slice(multiview.p_view_masks, multiview.subpass_count)) {
            subpass.view_mask = mask;
        }
    }
    *out = allocator.create(Arc::new(pass))?;
    Ok(())
}

pub unsafe fn create_render_pass2(
    _: vk::Device,
    info: &vk::RenderPassCreateInfo2,
    allocator: Allocator,
    out: &mut vk::RenderPass,
) -> Result {
    let mut pass = read_render_pass!(info, vk::AttachmentReference2);
    for (subpass, info) in pass.subpasses.iter_mut().zip(slice(info.p_subpasses, info.subpass_count)) {
        (subpass.view_mask, subpass.samples) = (info.view_mask, upsampled_count(info.p_next));
        let stencil = info
            .p_depth_stencil_attachment
            .as_ref()
            .and_then(|at| chain::find::<vk::AttachmentReferenceStencilLayout>(at.p_next));
        if stencil.is_some_and(|stencil| is_readable(stencil.stencil_layout)) {
            subpass.readable.extend(subpass.depth_stencil);
        }
        if let Some(resolve) = chain::find::<vk::SubpassDescriptionDepthStencilResolve>(info.p_next) {
            let target = resolve.p_depth_stencil_resolve_attachment.as_ref();
            subpass.depth_stencil_resolve = target.and_then(|at| index(at.attachment));
            subpass.depth_resolve_mode = resolve.depth_resolve_mode;
            subpass.stencil_resolve_mode = resolve.stencil_resolve_mode;
        }
    }
    *out = allocator.create(Arc::new(pass))?;
    Ok(())
}

/// No render area is slower than a larger one.
const GRANULARITY: vk::Extent2D = vk::Extent2D { width: 1, height: 1 };

pub fn get_render_area_granularity(_: vk::Device, _: vk::RenderPass, out: &mut vk::Extent2D) {
    *out = GRANULARITY;
}

pub fn get_rendering_area_granularity(_: vk::Device, _: &vk::RenderingAreaInfoKHR, out: &mut vk::Extent2D) {
    *out = GRANULARITY;
}

pub(super) unsafe fn attachment_views(first: *const vk::ImageView, count: u32) -> Arc<[AttachmentView]> {
    slice(first, count).iter().map(|view| AttachmentView::new(view.get())).collect()
}

pub unsafe fn create_framebuffer(
    _: vk::Device,
    info: &vk::FramebufferCreateInfo,
    allocator: Allocator,
    out: &mut vk::Framebuffer,
) -> Result {
    let count = if info.flags.contains(vk::FramebufferCreateFlags::IMAGELESS) { 0 } else { info.attachment_count };
    *out = allocator.create(Framebuffer { views: attachment_views(info.p_attachments, count), layers: info.layers })?;
    Ok(())
}

pub(super) unsafe fn read_locations(info: &vk::RenderingAttachmentLocationInfoKHR) -> Locations {
    Locations::new(slice(info.p_color_attachment_locations, info.color_attachment_count))
}
