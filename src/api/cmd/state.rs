//! Dynamic state.

use ash::vk;

use crate::command::CommandBuffer;
use crate::format::Format;
use crate::pipeline::{DepthBias, VertexAttribute};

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
    cmd_set_rasterizer_discard_enable(enable: bool) => rasterizer_discard;
    cmd_set_polygon_mode(mode: vk::PolygonMode) => polygon_mode;
    cmd_set_cull_mode(mode: vk::CullModeFlags) => cull_mode;
    cmd_set_front_face(face: vk::FrontFace) => front_face;
    cmd_set_provoking_vertex_mode(mode: vk::ProvokingVertexModeEXT)
        => provoking_vertex_last = mode == vk::ProvokingVertexModeEXT::LAST_VERTEX;
    cmd_set_line_width(width: f32) => line_width;
    cmd_set_line_rasterization_mode(mode: vk::LineRasterizationModeKHR) => line_mode;
    cmd_set_depth_clamp_enable(enable: bool) => depth_clamp;
    cmd_set_depth_clip_enable(enable: bool) => depth_clip = Some(enable);
    cmd_set_depth_clip_negative_one_to_one(enable: bool) => depth_negative_one_to_one;
    cmd_set_depth_bias_enable(enable: bool) => depth_bias_enable;
    cmd_set_depth_bias(constant: f32, clamp: f32, slope: f32) => depth_bias = DepthBias { constant, clamp, slope };
    cmd_set_sample_mask(_samples: vk::SampleCountFlags, mask: Option<&u32>) => sample_mask = mask.map_or(!0, |mask| *mask);
    cmd_set_depth_test_enable(enable: bool) => depth_test;
    cmd_set_depth_write_enable(enable: bool) => depth_write;
    cmd_set_depth_compare_op(op: vk::CompareOp) => depth_compare;
    cmd_set_depth_bounds_test_enable(enable: bool) => depth_bounds_test;
    cmd_set_depth_bounds(min: f32, max: f32) => depth_bounds = [min, max];
    cmd_set_stencil_test_enable(enable: bool) => stencil_test;
    cmd_set_blend_constants(constants: &[f32; 4]) => blend_constants = *constants;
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
        let per_instance = rate == vk::VertexInputRate::INSTANCE;
        Some(VertexAttribute { location, binding, offset, format: Format::new(format)?, per_instance })
    };
    state.vertex_attributes = attributes.iter().filter_map(attribute).collect();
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
