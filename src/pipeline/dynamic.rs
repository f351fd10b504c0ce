//! The state that draws read at run time, whether a pipeline or a command set it.

use std::sync::Arc;

use ash::vk;

use super::{
    AdvancedBlend, BlendEquation, Locations, MAX_COLOR_ATTACHMENTS, MAX_SAMPLES, MAX_VERTEX_BINDINGS, MAX_VIEWPORTS,
    VertexAttribute,
};

/// In sixteenths of a pixel.
pub type SampleLocations = [[u8; 2]; MAX_SAMPLES];

#[derive(Clone, Copy, Debug, Default)]
pub struct DepthBias {
    pub constant: f32,
    pub clamp: f32,
    pub slope: f32,
    pub representation: vk::DepthBiasRepresentationEXT,
    pub is_exact: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct LineStipple {
    pub factor: u32,
    pub pattern: u16,
}

#[derive(Clone, Debug, Default)]
pub struct DynamicState {
    pub vertex_strides: [u32; MAX_VERTEX_BINDINGS],
    /// For bindings that advance by instance.
    pub vertex_divisors: [u32; MAX_VERTEX_BINDINGS],
    /// For a vertex kernel that was compiled without them.
    pub vertex_attributes: Arc<[VertexAttribute]>,
    pub topology: vk::PrimitiveTopology,
    pub primitive_restart: bool,
    pub patch_control_points: u32,
    pub domain_origin: vk::TessellationDomainOrigin,
    pub rasterization_stream: u32,
    /// `ViewIndex` is the device index, which is zero, in the stages before rasterization or in the fragment shader.
    pub geometry_hides_view: bool,
    pub fragment_hides_view: bool,
    pub viewports: [vk::Viewport; MAX_VIEWPORTS],
    pub scissors: [vk::Rect2D; MAX_VIEWPORTS],
    pub rasterizer_discard: bool,
    pub polygon_mode: vk::PolygonMode,
    pub cull_mode: vk::CullModeFlags,
    pub front_face: vk::FrontFace,
    pub provoking_vertex_last: bool,
    pub line_width: f32,
    pub line_mode: vk::LineRasterizationModeKHR,
    pub line_stipple_enable: bool,
    pub line_stipple: LineStipple,
    pub depth_clamp: bool,
    /// `None` leaves it to `depth_clamp`: see [`Self::clips_depth`].
    pub depth_clip: Option<bool>,
    /// Clip space has z from −w to w.
    pub depth_negative_one_to_one: bool,
    /// The device has `VK_EXT_depth_range_unrestricted` on.
    pub depth_is_unrestricted: bool,
    pub depth_bias_enable: bool,
    pub depth_bias: DepthBias,
    pub samples: u32,
    /// Zero if sample shading is off.
    pub min_sample_shading: f32,
    pub sample_mask: u32,
    pub sample_locations_enable: bool,
    pub sample_locations: SampleLocations,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    pub depth_test: bool,
    pub depth_write: bool,
    pub depth_compare: vk::CompareOp,
    pub depth_bounds_test: bool,
    pub depth_bounds: [f32; 2],
    pub stencil_test: bool,
    /// Front, then back.
    pub stencil: [vk::StencilOpState; 2],
    pub blend_constants: [f32; 4],
    pub logic_op_enable: bool,
    pub logic_op: vk::LogicOp,
    /// By attachment, like the four below.
    pub blend_enables: [bool; MAX_COLOR_ATTACHMENTS],
    /// For colour, then alpha.
    pub blend_equations: [[BlendEquation; 2]; MAX_COLOR_ATTACHMENTS],
    /// Takes the place of the equations.
    pub advanced_blends: [Option<AdvancedBlend>; MAX_COLOR_ATTACHMENTS],
    pub write_masks: [vk::ColorComponentFlags; MAX_COLOR_ATTACHMENTS],
    pub write_disables: [bool; MAX_COLOR_ATTACHMENTS],
    pub locations: Locations,
    /// Input attachments show what all earlier primitives wrote, with no barrier.
    pub orders_color_reads: bool,
    pub orders_depth_stencil_reads: bool,
}

impl DynamicState {
    pub fn clips_depth(&self) -> bool {
        self.depth_clip.unwrap_or(!self.depth_clamp)
    }

    pub fn orders_attachment_reads(&self) -> bool {
        self.orders_color_reads || self.orders_depth_stencil_reads
    }

    /// Whether primitives with this many corners become lines.
    pub fn draws_lines(&self, corners: usize) -> bool {
        corners == 2 || corners == 3 && self.polygon_mode == vk::PolygonMode::LINE
    }

    /// The channels of an attachment that are written.
    pub fn write_mask(&self, attachment: usize) -> u8 {
        let mask = self.write_masks[attachment] & vk::ColorComponentFlags::RGBA;
        if self.write_disables[attachment] { 0 } else { mask.as_raw() as u8 }
    }

    /// A `VkLogicOp`, which copies if none is enabled.
    pub fn effective_logic_op(&self) -> u8 {
        if self.logic_op_enable { self.logic_op } else { vk::LogicOp::COPY }.as_raw() as u8
    }

    /// The standard ones, unless the application has enabled its own. They repeat to fill the array.
    pub fn sample_locations(&self, samples: u32) -> SampleLocations {
        let standard: &[[u8; 2]] = match samples {
            1 => &[[8, 8]],
            _ if self.sample_locations_enable => &self.sample_locations,
            2 => &[[12, 12], [4, 4]],
            4 => &[[6, 2], [14, 6], [2, 10], [10, 14]],
            _ => &[[9, 5], [7, 11], [13, 9], [5, 3], [3, 13], [1, 7], [11, 15], [15, 1]],
        };
        std::array::from_fn(|sample| standard[sample % standard.len().min(samples as usize)])
    }
}
