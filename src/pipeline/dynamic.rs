//! The state that draws read at run time, whether a pipeline or a command set it.

use std::sync::Arc;

use ash::vk;

use super::VertexAttribute;

pub const MAX_VIEWPORTS: usize = 16;
pub const MAX_VERTEX_BINDINGS: usize = 32;
pub const MAX_COLOR_ATTACHMENTS: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct DepthBias {
    pub constant: f32,
    pub clamp: f32,
    pub slope: f32,
}

#[derive(Clone, Debug, Default)]
pub struct DynamicState {
    pub vertex_strides: [u32; MAX_VERTEX_BINDINGS],
    /// For bindings that advance by instance.
    pub vertex_divisors: [u32; MAX_VERTEX_BINDINGS],
    /// Only for a pipeline whose vertex input is dynamic.
    pub vertex_attributes: Arc<[VertexAttribute]>,
    pub topology: vk::PrimitiveTopology,
    pub primitive_restart: bool,
    pub viewports: [vk::Viewport; MAX_VIEWPORTS],
    pub scissors: [vk::Rect2D; MAX_VIEWPORTS],
    pub rasterizer_discard: bool,
    pub polygon_mode: vk::PolygonMode,
    pub cull_mode: vk::CullModeFlags,
    pub front_face: vk::FrontFace,
    pub provoking_vertex_last: bool,
    pub line_width: f32,
    pub line_mode: vk::LineRasterizationModeKHR,
    pub depth_clamp: bool,
    /// `None` leaves it to `depth_clamp`: see [`Self::clips_depth`].
    pub depth_clip: Option<bool>,
    /// Clip space has z from −w to w.
    pub depth_negative_one_to_one: bool,
    /// The device has `VK_EXT_depth_range_unrestricted` on.
    pub depth_is_unrestricted: bool,
    pub depth_bias_enable: bool,
    pub depth_bias: DepthBias,
    pub sample_mask: u32,
    pub depth_test: bool,
    pub depth_write: bool,
    pub depth_compare: vk::CompareOp,
    pub depth_bounds_test: bool,
    pub depth_bounds: [f32; 2],
    pub stencil_test: bool,
    /// Front, then back.
    pub stencil: [vk::StencilOpState; 2],
    pub blend_constants: [f32; 4],
}

impl DynamicState {
    pub fn clips_depth(&self) -> bool {
        self.depth_clip.unwrap_or(!self.depth_clamp)
    }
}
