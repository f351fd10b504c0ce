//! Dynamic state in the form in which kernels read it. Switches are 0 or 1.

use std::sync::LazyLock;

use ash::vk;

use super::attribute::DynamicAttribute;
use super::params::MAX_LOCATIONS;
use crate::format::Numeric;
use crate::pipeline::{
    AttachmentFormats, BlendEquation, DepthBias, DynamicState, Interface, MAX_COLOR_ATTACHMENTS, MAX_VERTEX_BINDINGS,
    MAX_VIEWPORTS,
};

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

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct ColorUniforms {
    pub write_mask: u32,
    pub blends: u32,
    pub equations: [BlendEquation; 2],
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
    /// What the constant counts in, or zero if that is the last place of each primitive's depth.
    pub depth_bias_unit: f32,
    /// Polygons are drawn as lines or points, whose records hold the polygon's slope.
    pub is_outlined: u32,
    pub smooth_lines: u32,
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
    /// For x and for y, four bits for each sample.
    pub sample_locations: [u32; 2],
    pub sample_mask: u32,
    pub alpha_to_coverage: u32,
    pub alpha_to_one: u32,
    pub logic_op: u32,
    /// By location.
    pub colors: [ColorUniforms; MAX_COLOR_ATTACHMENTS],
}

impl Uniforms {
    /// `corners` is that of the primitives that reach the rasterizer, and `formats` those of the pass.
    pub fn new(
        state: &DynamicState,
        vertex: &Interface,
        samples: u32,
        corners: usize,
        formats: &AttachmentFormats,
    ) -> Self {
        static UNDESCRIBED: LazyLock<Attributes> = LazyLock::new(Attributes::default);
        let mut described: Option<Box<Attributes>> = None;
        for attribute in state.vertex_attributes.iter().filter(|_| vertex.fetches_dynamically) {
            described.get_or_insert_default()[(attribute.location % MAX_LOCATIONS) as usize] =
                DynamicAttribute::new(attribute);
        }
        let mut colors = [ColorUniforms::default(); MAX_COLOR_ATTACHMENTS];
        for index in 0..MAX_COLOR_ATTACHMENTS {
            let Some(location) = state.locations.of(index) else { continue };
            colors[location as usize] = ColorUniforms {
                write_mask: state.write_mask(index).into(),
                blends: (state.blend_enables[index] && !state.logic_op_enable).into(),
                equations: state.blend_equations[index],
            };
        }
        let locations = state.sample_locations(samples);
        let is_smooth = state.line_mode == vk::LineRasterizationModeKHR::RECTANGULAR_SMOOTH;
        let (limit, has_depth) = (state.depth_bias.clamp, formats.depth.is_some());
        Self {
            attributes: described.as_deref().unwrap_or(&UNDESCRIBED).as_ptr() as usize,
            _described: described,
            viewports: state.viewports.each_ref().map(|viewport| Viewport::new(viewport, state)),
            vertex_strides: state.vertex_strides,
            vertex_divisors: state.vertex_divisors,
            depth_clip: state.clips_depth().into(),
            near_plane: if state.depth_negative_one_to_one { -1.0 } else { 0.0 },
            depth_bias: (state.depth_bias_enable && corners == 3).into(),
            depth_bias_unit: depth_bias_unit(&state.depth_bias, formats),
            is_outlined: (state.polygon_mode != vk::PolygonMode::FILL).into(),
            smooth_lines: (is_smooth && state.draws_lines(corners)).into(),
            depth_bias_constant: state.depth_bias.constant,
            depth_bias_slope: state.depth_bias.slope,
            depth_bias_range: [if limit < 0.0 { limit } else { f32::MIN }, if limit > 0.0 { limit } else { f32::MAX }],
            depth_test: (state.depth_test && has_depth).into(),
            depth_write: state.depth_write.into(),
            depth_compare: state.depth_compare.as_raw() as u32,
            depth_bounds_test: (state.depth_bounds_test && has_depth).into(),
            depth_bounds: state.depth_bounds,
            stencil_test: (state.stencil_test && formats.has_stencil).into(),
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
            sample_mask: state.sample_mask,
            sample_locations: [0, 1]
                .map(|axis| locations.iter().rev().fold(0, |all, at| all << 4 | u32::from(at[axis]))),
            alpha_to_coverage: state.alpha_to_coverage.into(),
            alpha_to_one: state.alpha_to_one.into(),
            logic_op: state.effective_logic_op().into(),
            colors,
        }
    }
}

fn depth_bias_unit(bias: &DepthBias, formats: &AttachmentFormats) -> f32 {
    use vk::DepthBiasRepresentationEXT as Representation;
    let channel = formats.depth.and_then(|format| format.channels()[0]);
    let is_unorm = channel.is_some_and(|channel| channel.numeric == Numeric::Unorm);
    let bits = match channel.filter(|_| is_unorm) {
        _ if bias.representation == Representation::FLOAT => return 1.0,
        Some(channel) => channel.bits,
        None if bias.representation == Representation::LEAST_REPRESENTABLE_VALUE_FORCE_UNORM => f32::MANTISSA_DIGITS,
        None => return 0.0,
    };
    match bits {
        _ if bias.is_exact || !is_unorm => 1.0 / (1u32 << bits) as f32,
        // One step of 24 bits is lost to rounding on the way from a float.
        24 => f32::EPSILON,
        _ => 1.0 / ((1u32 << bits) - 1) as f32,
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
