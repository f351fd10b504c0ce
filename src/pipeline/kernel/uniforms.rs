//! Dynamic state in the form in which kernels read it. Switches are 0 or 1.

use std::sync::LazyLock;

use ash::vk;

use super::fetch::DynamicAttribute;
use super::vertex::MAX_LOCATIONS;
use crate::pipeline::{DynamicState, MAX_VERTEX_BINDINGS, MAX_VIEWPORTS};

/// Triangles within these pixel coordinates need no clipping: the rasterizer's 32-bit edge functions hold them.
const GUARD_BAND: [f32; 2] = [-4096.0, 20480.0];

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Viewport {
    pub scale: [f32; 3],
    pub offset: [f32; 3],
    /// The smallest and largest x and y, in pixels, that need no clipping.
    pub guard_min: [f32; 2],
    pub guard_max: [f32; 2],
    /// What fragment depths are clamped to.
    pub depth_range: [f32; 2],
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct StencilFace {
    pub fail_op: u32,
    pub pass_op: u32,
    pub depth_fail_op: u32,
    pub compare_op: u32,
    pub compare_mask: u32,
    pub write_mask: u32,
    pub reference: u32,
}

type Attributes = [DynamicAttribute; MAX_LOCATIONS as usize];

#[repr(C)]
pub struct Uniforms {
    pub viewports: [Viewport; MAX_VIEWPORTS],
    pub vertex_strides: [u32; MAX_VERTEX_BINDINGS],
    pub vertex_divisors: [u32; MAX_VERTEX_BINDINGS],
    /// The address of an attribute for each location: those below, or else ones that read as zero.
    pub attributes: usize,
    _described: Option<Box<Attributes>>,
    pub depth_clip: u32,
    /// The near plane is z = this × w.
    pub near_plane: f32,
    pub depth_bias: u32,
    pub depth_bias_constant: f32,
    pub depth_bias_slope: f32,
    pub depth_bias_range: [f32; 2],
    pub depth_test: u32,
    pub depth_write: u32,
    pub depth_compare: u32,
    pub depth_bounds_test: u32,
    pub depth_bounds: [f32; 2],
    pub stencil_test: u32,
    pub stencil: [StencilFace; 2],
    pub blend_constants: [f32; 4],
}

impl Uniforms {
    pub fn new(state: &DynamicState, draws_polygons: bool) -> Self {
        static UNDESCRIBED: LazyLock<Attributes> = LazyLock::new(Attributes::default);
        let mut described: Option<Box<Attributes>> = None;
        for attribute in state.vertex_attributes.iter() {
            described.get_or_insert_default()[(attribute.location % MAX_LOCATIONS) as usize] =
                DynamicAttribute::new(attribute);
        }
        let limit = state.depth_bias.clamp;
        Self {
            attributes: described.as_deref().unwrap_or(&UNDESCRIBED).as_ptr() as usize,
            _described: described,
            viewports: state.viewports.each_ref().map(|viewport| Viewport::new(viewport, state)),
            vertex_strides: state.vertex_strides,
            vertex_divisors: state.vertex_divisors,
            depth_clip: state.clips_depth().into(),
            near_plane: if state.depth_negative_one_to_one { -1.0 } else { 0.0 },
            depth_bias: state.depth_bias_enable.into(),
            depth_bias_constant: state.depth_bias.constant,
            depth_bias_slope: state.depth_bias.slope,
            depth_bias_range: match draws_polygons {
                true => [if limit < 0.0 { limit } else { f32::MIN }, if limit > 0.0 { limit } else { f32::MAX }],
                false => [0.0; 2],
            },
            depth_test: state.depth_test.into(),
            depth_write: state.depth_write.into(),
            depth_compare: state.depth_compare.as_raw() as u32,
            depth_bounds_test: state.depth_bounds_test.into(),
            depth_bounds: state.depth_bounds,
            stencil_test: state.stencil_test.into(),
            stencil: state.stencil.map(|face| StencilFace {
                fail_op: face.fail_op.as_raw() as u32,
                pass_op: face.pass_op.as_raw() as u32,
                depth_fail_op: face.depth_fail_op.as_raw() as u32,
                compare_op: face.compare_op.as_raw() as u32,
                compare_mask: face.compare_mask & 0xff,
                write_mask: face.write_mask & 0xff,
                reference: face.reference & 0xff,
            }),
            blend_constants: state.blend_constants,
        }
    }
}

impl Viewport {
    fn new(viewport: &vk::Viewport, state: &DynamicState) -> Self {
        let &vk::Viewport { x, y, width, height, min_depth, max_depth } = viewport;
        let depth_scale = (max_depth - min_depth) * if state.depth_negative_one_to_one { 0.5 } else { 1.0 };
        let depth_offset = if state.depth_negative_one_to_one { min_depth + depth_scale } else { min_depth };
        // A scissor stands in for the sides of the view volume, unless those cut through pixels.
        let is_whole = [x, y, width, height].iter().all(|&value| value as i32 as f32 == value);
        let (min, max) = match is_whole {
            true => ([GUARD_BAND[0]; 2], [GUARD_BAND[1]; 2]),
            false => ([x, y.min(y + height)], [x + width, y.max(y + height)]),
        };
        let limit = |value: f32| value.clamp(GUARD_BAND[0], GUARD_BAND[1]);
        Self {
            scale: [0.5 * width, 0.5 * height, depth_scale],
            offset: [x + 0.5 * width, y + 0.5 * height, depth_offset],
            guard_min: min.map(limit),
            guard_max: max.map(limit),
            depth_range: match (state.depth_clamp, state.depth_is_unrestricted) {
                (true, _) => [min_depth.min(max_depth), min_depth.max(max_depth)],
                (false, true) => [f32::NEG_INFINITY, f32::INFINITY],
                (false, false) => [0.0, 1.0],
            },
        }
    }
}
