//! Reads the fixed function of a graphics create info. A pointer that the specification says is ignored may dangle, so
//! each is followed only once the state before it shows that it counts.

use std::ffi::c_void;

use ash::vk::{self, DynamicState as Dynamic, PipelineCreateFlags2KHR as Flags};

use super::fields::{invalid, is_set, or_default};
use super::output::{read_formats, read_output};
use super::request::{CreateInfo, ShaderReader};
use crate::api::cmd::depth_bias;
use crate::api::{Handle, chain, slice};
use crate::device::{Kind, Library, Product, StageRequest, graphics_stages};
use crate::error::Result;
use crate::pipeline::{DynamicState, LineStipple, MAX_VERTEX_BINDINGS, Parts, StaticState, VertexAttribute};

const LINK_TIME_OPTIMIZATION: Flags =
    Flags::from_raw(vk::PipelineCreateFlags::LINK_TIME_OPTIMIZATION_EXT.as_raw() as u64);

impl CreateInfo for vk::GraphicsPipelineCreateInfo<'_> {
    fn head(&self) -> (*const c_void, vk::PipelineCreateFlags, vk::PipelineLayout) {
        (self.p_next, self.flags, self.layout)
    }

    unsafe fn shaders(&self) -> &[vk::PipelineShaderStageCreateInfo<'_>] {
        let has_shaders = own_parts(self).intersects(Parts::PRE_RASTERIZATION_SHADERS | Parts::FRAGMENT_SHADER);
        if has_shaders { slice(self.p_stages, self.stage_count) } else { &[] }
    }

    unsafe fn stages(&self, shader: ShaderReader<'_>) -> Result<(Vec<StageRequest>, Kind)> {
        let libraries = library_handles(self).iter().map(|handle| match &handle.get().product {
            Product::Library(library) => Ok(&**library),
            _ => Err(invalid("one of its libraries is a whole pipeline")),
        });
        let libraries: Vec<&Library> = libraries.collect::<Result<_>>()?;
        let mut state = StaticState::empty();
        libraries.iter().for_each(|library| state.add_library(&library.state));
        let has_mesh_stage = self.shaders().iter().any(|shader| shader.stage == vk::ShaderStageFlags::MESH_EXT)
            || libraries.iter().any(|library| library.has_mesh_stage());
        read_own_parts(self, has_mesh_stage, &mut state)?;
        let shader = |stage| self.shaders().iter().find(|info| info.stage == stage).map(shader).transpose();
        let stages =
            graphics_stages(&state, &libraries, self.flags().contains(LINK_TIME_OPTIMIZATION), has_mesh_stage, shader)?;
        Ok((stages, Kind::Graphics(Box::new(state))))
    }
}

unsafe fn library_handles<'a>(info: &'a vk::GraphicsPipelineCreateInfo) -> &'a [vk::Pipeline] {
    info.extension::<vk::PipelineLibraryCreateInfoKHR>().map_or(&[], |info| slice(info.p_libraries, info.library_count))
}

/// Those that the create info itself describes.
unsafe fn own_parts(info: &vk::GraphicsPipelineCreateInfo) -> Parts {
    match info.extension::<vk::GraphicsPipelineLibraryCreateInfoEXT>() {
        Some(library) => library.flags,
        None if info.flags().contains(Flags::LIBRARY) || !library_handles(info).is_empty() => Parts::empty(),
        None => StaticState::ALL_PARTS,
    }
}

unsafe fn read_own_parts(
    info: &vk::GraphicsPipelineCreateInfo,
    has_mesh_stage: bool,
    state: &mut StaticState,
) -> Result {
    let (parts, dynamic) = (own_parts(info), or_default(info.p_dynamic_state));
    state.add_parts(parts, slice(dynamic.p_dynamic_states, dynamic.dynamic_state_count));
    if info.flags().contains(Flags::VIEW_INDEX_FROM_DEVICE_INDEX) {
        state.values.geometry_hides_view |= parts.contains(Parts::PRE_RASTERIZATION_SHADERS);
        state.values.fragment_hides_view |= parts.contains(Parts::FRAGMENT_SHADER);
    }
    if parts.contains(Parts::VERTEX_INPUT_INTERFACE) && !has_mesh_stage {
        read_vertex_input(info, state)?;
    }
    if parts.contains(Parts::PRE_RASTERIZATION_SHADERS) {
        read_rasterization(&or_default(info.p_rasterization_state), &mut state.values);
        if info.shaders().iter().any(|shader| shader.stage == vk::ShaderStageFlags::TESSELLATION_CONTROL) {
            read_tessellation(&or_default(info.p_tessellation_state), &mut state.values);
        }
        if !state.discards() {
            read_viewports(&or_default(info.p_viewport_state), state);
        }
    }
    if state.discards() {
        return Ok(());
    }
    if parts.contains(Parts::FRAGMENT_OUTPUT_INTERFACE) {
        read_output(info, state);
    }
    if parts.contains(Parts::FRAGMENT_SHADER) {
        let has_output = state.parts.contains(Parts::FRAGMENT_OUTPUT_INTERFACE);
        let formats =
            if has_output { Some(state.formats) } else { info.render_pass.get_optional().map(|_| read_formats(info)) };
        if formats.is_none_or(|formats| formats.depth.is_some() || formats.has_stencil) {
            read_depth_stencil(&or_default(info.p_depth_stencil_state), &mut state.values);
        }
    }
    let multisample = parts
        .intersects(Parts::FRAGMENT_SHADER | Parts::FRAGMENT_OUTPUT_INTERFACE)
        .then(|| or_default(info.p_multisample_state));
    if let Some(multisample) = multisample.filter(|multisample| is_set(multisample.sample_shading_enable)) {
        state.values.min_sample_shading = multisample.min_sample_shading;
    }
    Ok(())
}

unsafe fn read_vertex_input(
    info: &vk::GraphicsPipelineCreateInfo,
    StaticState { values, dynamic, .. }: &mut StaticState,
) -> Result {
    let assembly = or_default(info.p_input_assembly_state);
    values.topology = assembly.topology;
    values.primitive_restart = is_set(assembly.primitive_restart_enable);
    if dynamic.contains(Dynamic::VERTEX_INPUT_EXT) {
        return Ok(());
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
    let mut attributes = Vec::new();
    for &description in slice(input.p_vertex_attribute_descriptions, input.vertex_attribute_description_count) {
        let binding = bindings.iter().find(|binding| binding.binding == description.binding);
        let rate = binding.ok_or_else(|| invalid("a vertex attribute has no binding"))?.input_rate;
        let parts = Some(VertexAttribute::describe(description, rate)).filter(|parts| !parts.is_empty());
        attributes.extend(parts.ok_or_else(|| invalid("a vertex attribute has an unsupported format"))?);
    }
    values.vertex_attributes = attributes.into();
    Ok(())
}

unsafe fn read_tessellation(info: &vk::PipelineTessellationStateCreateInfo, values: &mut DynamicState) {
    let origin = chain::find::<vk::PipelineTessellationDomainOriginStateCreateInfo>(info.p_next);
    values.patch_control_points = info.patch_control_points;
    values.domain_origin = origin.map(|origin| origin.domain_origin).unwrap_or_default();
}

unsafe fn read_rasterization(info: &vk::PipelineRasterizationStateCreateInfo, values: &mut DynamicState) {
    values.rasterizer_discard = is_set(info.rasterizer_discard_enable);
    values.polygon_mode = info.polygon_mode;
    values.cull_mode = info.cull_mode;
    values.front_face = info.front_face;
    values.line_width = info.line_width;
    values.depth_clamp = is_set(info.depth_clamp_enable);
    values.depth_bias_enable = is_set(info.depth_bias_enable);
    let factors = [info.depth_bias_constant_factor, info.depth_bias_clamp, info.depth_bias_slope_factor];
    values.depth_bias = depth_bias(factors, info.p_next);
    values.depth_clip = chain::find::<vk::PipelineRasterizationDepthClipStateCreateInfoEXT>(info.p_next)
        .map(|clip| is_set(clip.depth_clip_enable));
    values.provoking_vertex_last =
        chain::find::<vk::PipelineRasterizationProvokingVertexStateCreateInfoEXT>(info.p_next)
            .is_some_and(|provoking| provoking.provoking_vertex_mode == vk::ProvokingVertexModeEXT::LAST_VERTEX);
    values.rasterization_stream = chain::find::<vk::PipelineRasterizationStateStreamCreateInfoEXT>(info.p_next)
        .map_or(0, |stream| stream.rasterization_stream);
    let lines =
        chain::find::<vk::PipelineRasterizationLineStateCreateInfoKHR>(info.p_next).copied().unwrap_or_default();
    values.line_mode = lines.line_rasterization_mode;
    values.line_stipple_enable = is_set(lines.stippled_line_enable);
    values.line_stipple = LineStipple { factor: lines.line_stipple_factor, pattern: lines.line_stipple_pattern };
}

unsafe fn read_viewports(
    info: &vk::PipelineViewportStateCreateInfo,
    StaticState { values, dynamic, .. }: &mut StaticState,
) {
    fn copy<T: Copy>(to: &mut [T], from: &[T]) {
        to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
    }
    if !dynamic.contains(Dynamic::VIEWPORT) {
        copy(&mut values.viewports, slice(info.p_viewports, info.viewport_count));
    }
    if !dynamic.contains(Dynamic::SCISSOR) {
        copy(&mut values.scissors, slice(info.p_scissors, info.scissor_count));
    }
    values.depth_negative_one_to_one = chain::find::<vk::PipelineViewportDepthClipControlCreateInfoEXT>(info.p_next)
        .is_some_and(|control| is_set(control.negative_one_to_one));
}

fn read_depth_stencil(info: &vk::PipelineDepthStencilStateCreateInfo, values: &mut DynamicState) {
    // Those are the only flags.
    values.orders_depth_stencil_reads = !info.flags.is_empty();
    values.depth_test = is_set(info.depth_test_enable);
    values.depth_write = is_set(info.depth_write_enable);
    values.depth_compare = info.depth_compare_op;
    values.depth_bounds_test = is_set(info.depth_bounds_test_enable);
    values.depth_bounds = [info.min_depth_bounds, info.max_depth_bounds];
    values.stencil_test = is_set(info.stencil_test_enable);
    values.stencil = [info.front, info.back];
}
