//! Dynamic state.

use ash::vk;

use crate::api::{chain, slice};
use crate::command::CommandBuffer;
use crate::pipeline::{AdvancedBlend, BlendEquation, DepthBias, LineStipple, SampleLocations, VertexAttribute};

/// Defines commands that set one field of the state.
macro_rules! setters {
    ($($function:ident($($parameter:ident: $type:ty),*) => $field:ident $(= $value:expr)?;)*) => {$(
        pub fn $function(commands: &mut CommandBuffer, $($parameter: $type),*) {
            commands.dynamic_state().$field = setters!(@first $($value,)? $($parameter,)*);
        }
    )*};
    (@first $first:expr, $($rest:expr,)*) => { $first };
}

setters! {
    cmd_set_primitive_topology(topology: vk::PrimitiveTopology) => topology;
    cmd_set_primitive_restart_enable(enable: bool) => primitive_restart;
    cmd_set_patch_control_points(count: u32) => patch_control_points;
    cmd_set_tessellation_domain_origin(origin: vk::TessellationDomainOrigin) => domain_origin;
    cmd_set_rasterization_stream(stream: u32) => rasterization_stream;
    cmd_set_rasterizer_discard_enable(enable: bool) => rasterizer_discard;
    cmd_set_polygon_mode(mode: vk::PolygonMode) => polygon_mode;
    cmd_set_cull_mode(mode: vk::CullModeFlags) => cull_mode;
    cmd_set_front_face(face: vk::FrontFace) => front_face;
    cmd_set_provoking_vertex_mode(mode: vk::ProvokingVertexModeEXT)
        => provoking_vertex_last = mode == vk::ProvokingVertexModeEXT::LAST_VERTEX;
    cmd_set_line_width(width: f32) => line_width;
    cmd_set_line_rasterization_mode(mode: vk::LineRasterizationModeKHR) => line_mode;
    cmd_set_line_stipple_enable(enable: bool) => line_stipple_enable;
    cmd_set_line_stipple(factor: u32, pattern: u16) => line_stipple = LineStipple { factor, pattern };
    cmd_set_depth_clamp_enable(enable: bool) => depth_clamp;
    cmd_set_depth_clip_enable(enable: bool) => depth_clip = Some(enable);
    cmd_set_depth_clip_negative_one_to_one(enable: bool) => depth_negative_one_to_one;
    cmd_set_depth_bias_enable(enable: bool) => depth_bias_enable;
    cmd_set_depth_bias(constant: f32, clamp: f32, slope: f32)
        => depth_bias = DepthBias { constant, clamp, slope, ..DepthBias::default() };
    cmd_set_sample_locations_enable(enable: bool) => sample_locations_enable;
    cmd_set_rasterization_samples(samples: vk::SampleCountFlags) => samples = samples.as_raw();
    cmd_set_alpha_to_coverage_enable(enable: bool) => alpha_to_coverage;
    cmd_set_alpha_to_one_enable(enable: bool) => alpha_to_one;
    cmd_set_logic_op_enable(enable: bool) => logic_op_enable;
    cmd_set_logic_op(op: vk::LogicOp) => logic_op;
    cmd_set_sample_mask(_samples: vk::SampleCountFlags, mask: Option<&u32>) => sample_mask = mask.map_or(!0, |mask| *mask);
    cmd_set_depth_test_enable(enable: bool) => depth_test;
    cmd_set_depth_write_enable(enable: bool) => depth_write;
    cmd_set_depth_compare_op(op: vk::CompareOp) => depth_compare;
    cmd_set_depth_bounds_test_enable(enable: bool) => depth_bounds_test;
    cmd_set_depth_bounds(min: f32, max: f32) => depth_bounds = [min, max];
    cmd_set_stencil_test_enable(enable: bool) => stencil_test;
    cmd_set_blend_constants(constants: &[f32; 4]) => blend_constants = *constants;
}

/// Adds what a pNext chain says to the constant, the clamp and the slope.
pub(in crate::api) unsafe fn depth_bias(
    [constant, clamp, slope]: [f32; 3],
    first: *const std::ffi::c_void,
) -> DepthBias {
    let info = chain::find::<vk::DepthBiasRepresentationInfoEXT>(first).copied().unwrap_or_default();
    DepthBias {
        constant,
        clamp,
        slope,
        representation: info.depth_bias_representation,
        is_exact: info.depth_bias_exact != vk::FALSE,
    }
}

pub unsafe fn cmd_set_depth_bias2(commands: &mut CommandBuffer, info: &vk::DepthBiasInfoEXT) {
    let factors = [info.depth_bias_constant_factor, info.depth_bias_clamp, info.depth_bias_slope_factor];
    commands.dynamic_state().depth_bias = depth_bias(factors, info.p_next);
}

pub(in crate::api) unsafe fn sample_locations(info: &vk::SampleLocationsInfoEXT) -> SampleLocations {
    let given = slice(info.p_sample_locations, info.sample_locations_count);
    let sixteenths = |at: &vk::SampleLocationEXT| [at.x, at.y].map(|value| ((value * 16.0).round() as u8).min(15));
    std::array::from_fn(|sample| given.get(sample).map_or([8, 8], sixteenths))
}

pub unsafe fn cmd_set_sample_locations(commands: &mut CommandBuffer, info: &vk::SampleLocationsInfoEXT) {
    commands.dynamic_state().sample_locations = sample_locations(info);
}

fn set_each<T, U>(places: &mut [T], first: u32, values: &[U], convert: impl Fn(&U) -> T) {
    places[first as usize..].iter_mut().zip(values).for_each(|(place, value)| *place = convert(value));
}

pub fn cmd_set_color_blend_enable(commands: &mut CommandBuffer, first: u32, enables: &[vk::Bool32]) {
    set_each(&mut commands.dynamic_state().blend_enables, first, enables, |&enable| enable != vk::FALSE);
}

pub(in crate::api) fn blend_equations(info: &vk::ColorBlendEquationEXT) -> [BlendEquation; 2] {
    [
        BlendEquation::new(info.src_color_blend_factor, info.dst_color_blend_factor, info.color_blend_op),
        BlendEquation::new(info.src_alpha_blend_factor, info.dst_alpha_blend_factor, info.alpha_blend_op),
    ]
}

pub fn cmd_set_color_blend_equation(commands: &mut CommandBuffer, first: u32, equations: &[vk::ColorBlendEquationEXT]) {
    set_each(&mut commands.dynamic_state().blend_equations, first, equations, blend_equations);
    set_each(&mut commands.dynamic_state().advanced_blends, first, equations, |_| None);
}

pub fn cmd_set_color_blend_advanced(commands: &mut CommandBuffer, first: u32, blends: &[vk::ColorBlendAdvancedEXT]) {
    set_each(&mut commands.dynamic_state().advanced_blends, first, blends, |blend| {
        Some(AdvancedBlend {
            op: blend.advanced_blend_op.as_raw() as u32,
            overlap: blend.blend_overlap.as_raw() as u8,
            is_straight: [blend.src_premultiplied, blend.dst_premultiplied].map(|flag| flag == vk::FALSE),
        })
    });
}

pub fn cmd_set_color_write_mask(commands: &mut CommandBuffer, first: u32, masks: &[vk::ColorComponentFlags]) {
    set_each(&mut commands.dynamic_state().write_masks, first, masks, |&mask| mask);
}

pub fn cmd_set_color_write_enable(commands: &mut CommandBuffer, enables: &[vk::Bool32]) {
    set_each(&mut commands.dynamic_state().write_disables, 0, enables, |&enable| enable == vk::FALSE);
}

pub fn cmd_set_vertex_input(
    commands: &mut CommandBuffer,
    bindings: &[vk::VertexInputBindingDescription2EXT],
    attributes: &[vk::VertexInputAttributeDescription2EXT],
) {
    let state = commands.dynamic_state();
    for description in bindings {
        state.vertex_strides[description.binding as usize] = description.stride;
        state.vertex_divisors[description.binding as usize] = description.divisor;
    }
    let attribute = |&vk::VertexInputAttributeDescription2EXT { location, binding, format, offset, .. }| {
        let rate = bindings.iter().find(|description| description.binding == binding)?.input_rate;
        Some(VertexAttribute::describe(vk::VertexInputAttributeDescription { location, binding, format, offset }, rate))
    };
    state.vertex_attributes = attributes.iter().filter_map(attribute).flatten().collect();
}

pub fn cmd_set_viewport(commands: &mut CommandBuffer, first: u32, viewports: &[vk::Viewport]) {
    commands.dynamic_state().viewports[first as usize..][..viewports.len()].copy_from_slice(viewports);
}

pub fn cmd_set_viewport_with_count(commands: &mut CommandBuffer, viewports: &[vk::Viewport]) {
    cmd_set_viewport(commands, 0, viewports);
}

pub fn cmd_set_scissor(commands: &mut CommandBuffer, first: u32, scissors: &[vk::Rect2D]) {
    commands.dynamic_state().scissors[first as usize..][..scissors.len()].copy_from_slice(scissors);
}

pub fn cmd_set_scissor_with_count(commands: &mut CommandBuffer, scissors: &[vk::Rect2D]) {
    cmd_set_scissor(commands, 0, scissors);
}

fn set_stencil(commands: &mut CommandBuffer, faces: vk::StencilFaceFlags, change: impl Fn(&mut vk::StencilOpState)) {
    let states = &mut commands.dynamic_state().stencil;
    for (face, state) in [vk::StencilFaceFlags::FRONT, vk::StencilFaceFlags::BACK].into_iter().zip(states) {
        if faces.contains(face) {
            change(state);
        }
    }
}

pub fn cmd_set_stencil_compare_mask(commands: &mut CommandBuffer, faces: vk::StencilFaceFlags, mask: u32) {
    set_stencil(commands, faces, |state| state.compare_mask = mask);
}

pub fn cmd_set_stencil_write_mask(commands: &mut CommandBuffer, faces: vk::StencilFaceFlags, mask: u32) {
    set_stencil(commands, faces, |state| state.write_mask = mask);
}

pub fn cmd_set_stencil_reference(commands: &mut CommandBuffer, faces: vk::StencilFaceFlags, reference: u32) {
    set_stencil(commands, faces, |state| state.reference = reference);
}

pub fn cmd_set_stencil_op(
    commands: &mut CommandBuffer,
    faces: vk::StencilFaceFlags,
    fail_op: vk::StencilOp,
    pass_op: vk::StencilOp,
    depth_fail_op: vk::StencilOp,
    compare_op: vk::CompareOp,
) {
    set_stencil(commands, faces, |state| {
        *state = vk::StencilOpState { fail_op, pass_op, depth_fail_op, compare_op, ..*state }
    });
}
