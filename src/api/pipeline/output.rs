//! Reads the fragment output interface of a graphics create info.

use ash::vk::{self, DynamicState as Dynamic};

use super::fields::{is_set, or_default};
use super::request::CreateInfo;
use crate::api::cmd::{blend_equations, sample_locations};
use crate::api::render_pass::read_locations;
use crate::api::{Handle, chain, slice};
use crate::format::Format;
use crate::pipeline::{AdvancedBlend, AttachmentFormats, BlendEquation, MAX_COLOR_ATTACHMENTS, StaticState};

pub(super) unsafe fn read_output(info: &vk::GraphicsPipelineCreateInfo, state: &mut StaticState) {
    state.formats = read_formats(info);
    let locations = info.extension().filter(|_| info.render_pass == vk::RenderPass::null());
    state.values.locations = locations.map(|info| read_locations(info)).unwrap_or_default();
    read_multisample(&or_default(info.p_multisample_state), state);
    if state.formats.colors.iter().any(Option::is_some) {
        read_blending(&or_default(info.p_color_blend_state), state);
    }
}

pub(super) unsafe fn read_formats(info: &vk::GraphicsPipelineCreateInfo) -> AttachmentFormats {
    let (colors, depth, stencil) = if let Some(render_pass) = info.render_pass.get_optional() {
        let formats = render_pass.subpass_formats(info.subpass);
        (formats.colors, formats.depth_stencil, formats.depth_stencil)
    } else {
        let rendering = info.extension::<vk::PipelineRenderingCreateInfo>().copied().unwrap_or_default();
        let colors = slice(rendering.p_color_attachment_formats, rendering.color_attachment_count);
        let [depth, stencil] =
            [rendering.depth_attachment_format, rendering.stencil_attachment_format].map(Format::new);
        (colors.iter().copied().map(Format::new).collect(), depth, stencil)
    };
    AttachmentFormats {
        colors: std::array::from_fn(|index| *colors.get(index)?),
        depth: depth.and_then(|format| format.plane(vk::ImageAspectFlags::DEPTH)),
        has_stencil: stencil.is_some_and(|format| format.aspects().contains(vk::ImageAspectFlags::STENCIL)),
    }
}

unsafe fn read_multisample(
    info: &vk::PipelineMultisampleStateCreateInfo,
    StaticState { values, dynamic, .. }: &mut StaticState,
) {
    values.samples = info.rasterization_samples.as_raw().max(1);
    if !dynamic.contains(Dynamic::SAMPLE_MASK_EXT) {
        values.sample_mask = info.p_sample_mask.as_ref().copied().unwrap_or(u32::MAX);
    }
    values.alpha_to_coverage = is_set(info.alpha_to_coverage_enable);
    values.alpha_to_one = is_set(info.alpha_to_one_enable);
    if let Some(custom) = chain::find::<vk::PipelineSampleLocationsStateCreateInfoEXT>(info.p_next) {
        values.sample_locations_enable = is_set(custom.sample_locations_enable);
        let may_count = values.sample_locations_enable || dynamic.contains(Dynamic::SAMPLE_LOCATIONS_ENABLE_EXT);
        if may_count && !dynamic.contains(Dynamic::SAMPLE_LOCATIONS_EXT) {
            values.sample_locations = sample_locations(&custom.sample_locations_info);
        }
    }
}

unsafe fn read_blending(
    info: &vk::PipelineColorBlendStateCreateInfo,
    StaticState { values, dynamic, .. }: &mut StaticState,
) {
    values.orders_color_reads =
        info.flags.contains(vk::PipelineColorBlendStateCreateFlags::RASTERIZATION_ORDER_ATTACHMENT_ACCESS_EXT);
    values.blend_constants = info.blend_constants;
    (values.logic_op_enable, values.logic_op) = (is_set(info.logic_op_enable), info.logic_op);
    let names = [Dynamic::COLOR_BLEND_ENABLE_EXT, Dynamic::COLOR_BLEND_EQUATION_EXT, Dynamic::COLOR_WRITE_MASK_EXT];
    let count = if names.iter().all(|&name| dynamic.contains(name)) { 0 } else { info.attachment_count };
    for (index, attachment) in slice(info.p_attachments, count).iter().enumerate().take(MAX_COLOR_ATTACHMENTS) {
        values.blend_enables[index] = is_set(attachment.blend_enable);
        values.write_masks[index] = attachment.color_write_mask;
        values.blend_equations[index] = blend_equations(&vk::ColorBlendEquationEXT {
            src_color_blend_factor: attachment.src_color_blend_factor,
            dst_color_blend_factor: attachment.dst_color_blend_factor,
            color_blend_op: attachment.color_blend_op,
            src_alpha_blend_factor: attachment.src_alpha_blend_factor,
            dst_alpha_blend_factor: attachment.dst_alpha_blend_factor,
            alpha_blend_op: attachment.alpha_blend_op,
        });
    }
    let writes = chain::find::<vk::PipelineColorWriteCreateInfoEXT>(info.p_next);
    if let Some(writes) = writes.filter(|_| !dynamic.contains(Dynamic::COLOR_WRITE_ENABLE_EXT)) {
        let enables = slice(writes.p_color_write_enables, writes.attachment_count);
        values.write_disables.iter_mut().zip(enables).for_each(|(disable, &enable)| *disable = !is_set(enable));
    }
    let advanced = chain::find::<vk::PipelineColorBlendAdvancedStateCreateInfoEXT>(info.p_next);
    let is_straight =
        advanced.map_or([false; 2], |it| [it.src_premultiplied, it.dst_premultiplied].map(|flag| !is_set(flag)));
    let overlap = advanced.map_or(0, |advanced| advanced.blend_overlap.as_raw() as u8);
    values.advanced_blends = values.blend_equations.map(|[BlendEquation { op, .. }, _]| {
        let is_advanced = op > vk::BlendOp::MAX.as_raw() as u32 && !dynamic.contains(Dynamic::COLOR_BLEND_EQUATION_EXT);
        is_advanced.then_some(AdvancedBlend { op, overlap, is_straight })
    });
}
