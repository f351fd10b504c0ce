//! Reads the fixed function of a graphics create info. A pointer that the specification says is ignored may dangle, so
//! each is followed only once the state before it shows that it counts.

use std::ffi::c_void;

use ash::vk;

use super::request::{CreateInfo, invalid};
use crate::api::render_pass::read_locations;
use crate::api::{Handle, chain, slice};
use crate::error::Result;
use crate::format::Format;
use crate::pipeline::{
    AttachmentFormats, DepthBias, DynamicSet, DynamicState, FragmentOutput, FragmentState, MAX_VERTEX_BINDINGS,
    StageState, StaticState, VertexAttribute, VertexState,
};

impl CreateInfo for vk::GraphicsPipelineCreateInfo<'_> {
    fn head(&self) -> (*const c_void, vk::PipelineCreateFlags, vk::PipelineLayout) {
        (self.p_next, self.flags, self.layout)
    }

    unsafe fn shaders(&self) -> &[vk::PipelineShaderStageCreateInfo<'_>] {
        slice(self.p_stages, self.stage_count)
    }

    unsafe fn state(&self) -> Result<(Vec<StageState>, Option<StaticState>)> {
        let dynamic = or_default(self.p_dynamic_state);
        let dynamic = DynamicSet::new(slice(dynamic.p_dynamic_states, dynamic.dynamic_state_count));
        let mut state = StaticState { values: DynamicState::default(), dynamic };
        let mut stages = vec![StageState::Vertex(read_vertex_input(self, &mut state)?)];
        read_rasterization(&or_default(self.p_rasterization_state), &mut state.values);
        if !state.values.rasterizer_discard || dynamic.contains(vk::DynamicState::RASTERIZER_DISCARD_ENABLE) {
            read_viewports(&or_default(self.p_viewport_state), &mut state);
            let output = read_fragment_output(self, &mut state);
            stages.push(StageState::Fragment(FragmentState::new(&output, &state)));
        }
        Ok((stages, Some(state)))
    }
}

/// A structure may be left out if all of its state is dynamic.
unsafe fn or_default<T: Copy + Default>(state: *const T) -> T {
    state.as_ref().copied().unwrap_or_default()
}

fn is_set(value: vk::Bool32) -> bool {
    value != vk::FALSE
}

unsafe fn read_vertex_input(
    info: &vk::GraphicsPipelineCreateInfo,
    StaticState { values, dynamic }: &mut StaticState,
) -> Result<VertexState> {
    let assembly = or_default(info.p_input_assembly_state);
    values.topology = assembly.topology;
    values.primitive_restart = is_set(assembly.primitive_restart_enable);
    if dynamic.contains(vk::DynamicState::VERTEX_INPUT_EXT) {
        return Ok(VertexState::dynamic());
    }

    let input = or_default(info.p_vertex_input_state);
    let bindings = slice(input.p_vertex_binding_descriptions, input.vertex_binding_description_count);
    let divisors = chain::find::<vk::PipelineVertexInputDivisorStateCreateInfoKHR>(input.p_next)
        .map_or(&[][..], |info| slice(info.p_vertex_binding_divisors, info.vertex_binding_divisor_count));
    for &vk::VertexInputBindingDescription { binding, stride, .. } in bindings {
        if binding as usize >= MAX_VERTEX_BINDINGS {
            return Err(invalid("a vertex binding is past maxVertexInputBindings"));
        }
        let divisor = divisors.iter().find(|divisor| divisor.binding == binding);
        values.vertex_strides[binding as usize] = stride;
        values.vertex_divisors[binding as usize] = divisor.map_or(1, |divisor| divisor.divisor);
    }

    let attribute = |&vk::VertexInputAttributeDescription { location, binding, format, offset }| {
        let rate = bindings.iter().find(|description| description.binding == binding);
        let rate = rate.ok_or_else(|| invalid("a vertex attribute has no binding"))?.input_rate;
        let format = Format::new(format).ok_or_else(|| invalid("a vertex attribute has an unsupported format"))?;
        Ok(VertexAttribute { location, binding, offset, format, per_instance: rate == vk::VertexInputRate::INSTANCE })
    };
    let attributes = slice(input.p_vertex_attribute_descriptions, input.vertex_attribute_description_count);
    Ok(VertexState::new(attributes.iter().map(attribute).collect::<Result<_>>()?))
}

unsafe fn read_rasterization(info: &vk::PipelineRasterizationStateCreateInfo, values: &mut DynamicState) {
    values.rasterizer_discard = is_set(info.rasterizer_discard_enable);
    values.polygon_mode = info.polygon_mode;
    values.cull_mode = info.cull_mode;
    values.front_face = info.front_face;
    values.line_width = info.line_width;
    values.depth_clamp = is_set(info.depth_clamp_enable);
    values.depth_bias_enable = is_set(info.depth_bias_enable);
    values.depth_bias = DepthBias {
        constant: info.depth_bias_constant_factor,
        clamp: info.depth_bias_clamp,
        slope: info.depth_bias_slope_factor,
    };
    values.depth_clip = chain::find::<vk::PipelineRasterizationDepthClipStateCreateInfoEXT>(info.p_next)
        .map(|clip| is_set(clip.depth_clip_enable));
    values.provoking_vertex_last =
        chain::find::<vk::PipelineRasterizationProvokingVertexStateCreateInfoEXT>(info.p_next)
            .is_some_and(|provoking| provoking.provoking_vertex_mode == vk::ProvokingVertexModeEXT::LAST_VERTEX);
    values.line_mode = chain::find::<vk::PipelineRasterizationLineStateCreateInfoKHR>(info.p_next)
        .map_or(vk::LineRasterizationModeKHR::DEFAULT, |line| line.line_rasterization_mode);
}

unsafe fn read_viewports(
    info: &vk::PipelineViewportStateCreateInfo,
    StaticState { values, dynamic }: &mut StaticState,
) {
    fn copy<T: Copy>(to: &mut [T], from: &[T]) {
        to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
    }
    if !dynamic.contains(vk::DynamicState::VIEWPORT) {
        copy(&mut values.viewports, slice(info.p_viewports, info.viewport_count));
    }
    if !dynamic.contains(vk::DynamicState::SCISSOR) {
        copy(&mut values.scissors, slice(info.p_scissors, info.scissor_count));
    }
    values.depth_negative_one_to_one = chain::find::<vk::PipelineViewportDepthClipControlCreateInfoEXT>(info.p_next)
        .is_some_and(|control| is_set(control.negative_one_to_one));
}

unsafe fn read_fragment_output(info: &vk::GraphicsPipelineCreateInfo, state: &mut StaticState) -> FragmentOutput {
    let formats = read_formats(info);
    if formats.depth.is_some() || formats.has_stencil {
        read_depth_stencil(&or_default(info.p_depth_stencil_state), &mut state.values);
    }

    let has_color = formats.colors.iter().any(Option::is_some);
    let blend = if has_color { or_default(info.p_color_blend_state) } else { Default::default() };
    state.values.blend_constants = blend.blend_constants;

    let multisample = or_default(info.p_multisample_state);
    if !state.dynamic.contains(vk::DynamicState::SAMPLE_MASK_EXT) {
        state.values.sample_mask = multisample.p_sample_mask.as_ref().copied().unwrap_or(u32::MAX);
    }
    let locations = info.extension().filter(|_| info.render_pass == vk::RenderPass::null());
    let locations = locations.map(|info| read_locations(info)).unwrap_or_default();
    FragmentOutput {
        blends: locations.arrange(slice(blend.p_attachments, blend.attachment_count).iter().copied()),
        formats: AttachmentFormats { colors: locations.arrange(formats.colors), ..formats },
        logic_op: is_set(blend.logic_op_enable).then_some(blend.logic_op),
        samples: multisample.rasterization_samples.as_raw().max(1),
        min_sample_shading: if is_set(multisample.sample_shading_enable) {
            multisample.min_sample_shading
        } else {
            0.0
        },
        alpha_to_coverage: is_set(multisample.alpha_to_coverage_enable),
        alpha_to_one: is_set(multisample.alpha_to_one_enable),
    }
}

unsafe fn read_formats(info: &vk::GraphicsPipelineCreateInfo) -> AttachmentFormats {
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
        colors,
        depth: depth.and_then(|format| format.plane(vk::ImageAspectFlags::DEPTH)),
        has_stencil: stencil.is_some_and(|format| format.aspects().contains(vk::ImageAspectFlags::STENCIL)),
    }
}

fn read_depth_stencil(info: &vk::PipelineDepthStencilStateCreateInfo, values: &mut DynamicState) {
    values.depth_test = is_set(info.depth_test_enable);
    values.depth_write = is_set(info.depth_write_enable);
    values.depth_compare = info.depth_compare_op;
    values.depth_bounds_test = is_set(info.depth_bounds_test_enable);
    values.depth_bounds = [info.min_depth_bounds, info.max_depth_bounds];
    values.stencil_test = is_set(info.stencil_test_enable);
    values.stencil = [info.front, info.back];
}
