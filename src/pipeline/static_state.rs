//! The state that a graphics pipeline or a library of some of its parts holds.

use ash::vk;

use super::{DynamicState, MAX_COLOR_ATTACHMENTS};
use crate::format::Format;

/// The parts of a graphics pipeline, each of which can be a library.
pub type Parts = vk::GraphicsPipelineLibraryFlagsEXT;

#[derive(Clone, Debug, Default)]
pub struct StaticState {
    /// Those that it has.
    pub parts: Parts,
    /// What it sets when it is bound.
    pub values: DynamicState,
    /// What it leaves to commands, or to the parts that it lacks. Those fields of `values` mean nothing.
    pub dynamic: DynamicSet,
    pub formats: AttachmentFormats,
}

/// The attachments of a subpass or of dynamic rendering.
#[derive(Clone, Copy, Debug, Default)]
pub struct AttachmentFormats {
    pub colors: [Option<Format>; MAX_COLOR_ATTACHMENTS],
    /// The format of the depth aspect alone.
    pub depth: Option<Format>,
    pub has_stencil: bool,
}

/// A set of `VkDynamicState` values.
#[derive(Clone, Copy, Debug, Default)]
pub struct DynamicSet(u64);

/// Some fields of [`DynamicState`].
struct Group {
    part: Parts,
    /// Those that make it dynamic.
    names: &'static [vk::DynamicState],
    copy: fn(&mut DynamicState, &DynamicState),
}

macro_rules! groups {
    ($($part:ident { $($($name:ident)|* => $($field:ident $([$face:literal].$member:ident)?),+;)* })*) => {
        &[$($(Group {
            part: Parts::$part,
            names: &[$(vk::DynamicState::$name),*],
            copy: |to, from| { $(to.$field $([$face].$member)?.clone_from(&from.$field $([$face].$member)?);)+ },
        },)*)*]
    };
}

const GROUPS: &[Group] = groups! {
    VERTEX_INPUT_INTERFACE {
        VERTEX_INPUT_BINDING_STRIDE => vertex_strides;
        VERTEX_INPUT_EXT => vertex_divisors, vertex_attributes;
        PRIMITIVE_TOPOLOGY => topology;
        PRIMITIVE_RESTART_ENABLE => primitive_restart;
    }
    PRE_RASTERIZATION_SHADERS {
        PATCH_CONTROL_POINTS_EXT => patch_control_points;
        TESSELLATION_DOMAIN_ORIGIN_EXT => domain_origin;
        RASTERIZATION_STREAM_EXT => rasterization_stream;
        VIEWPORT | VIEWPORT_WITH_COUNT => viewports;
        SCISSOR | SCISSOR_WITH_COUNT => scissors;
        RASTERIZER_DISCARD_ENABLE => rasterizer_discard;
        POLYGON_MODE_EXT => polygon_mode;
        CULL_MODE => cull_mode;
        FRONT_FACE => front_face;
        PROVOKING_VERTEX_MODE_EXT => provoking_vertex_last;
        LINE_WIDTH => line_width;
        LINE_RASTERIZATION_MODE_EXT => line_mode;
        LINE_STIPPLE_ENABLE_EXT => line_stipple_enable;
        LINE_STIPPLE_KHR => line_stipple;
        DEPTH_BIAS_ENABLE => depth_bias_enable;
        DEPTH_BIAS => depth_bias;
        DEPTH_CLAMP_ENABLE_EXT => depth_clamp;
        DEPTH_CLIP_ENABLE_EXT => depth_clip;
        DEPTH_CLIP_NEGATIVE_ONE_TO_ONE_EXT => depth_negative_one_to_one;
        => geometry_hides_view;
    }
    FRAGMENT_SHADER {
        DEPTH_TEST_ENABLE => depth_test;
        DEPTH_WRITE_ENABLE => depth_write;
        DEPTH_COMPARE_OP => depth_compare;
        DEPTH_BOUNDS_TEST_ENABLE => depth_bounds_test;
        DEPTH_BOUNDS => depth_bounds;
        STENCIL_TEST_ENABLE => stencil_test;
        STENCIL_OP =>
            stencil[0].fail_op, stencil[0].pass_op, stencil[0].depth_fail_op, stencil[0].compare_op,
            stencil[1].fail_op, stencil[1].pass_op, stencil[1].depth_fail_op, stencil[1].compare_op;
        STENCIL_COMPARE_MASK => stencil[0].compare_mask, stencil[1].compare_mask;
        STENCIL_WRITE_MASK => stencil[0].write_mask, stencil[1].write_mask;
        STENCIL_REFERENCE => stencil[0].reference, stencil[1].reference;
        => fragment_hides_view, orders_depth_stencil_reads;
    }
    FRAGMENT_OUTPUT_INTERFACE {
        SAMPLE_MASK_EXT => sample_mask;
        RASTERIZATION_SAMPLES_EXT => samples;
        SAMPLE_LOCATIONS_ENABLE_EXT => sample_locations_enable;
        SAMPLE_LOCATIONS_EXT => sample_locations;
        ALPHA_TO_COVERAGE_ENABLE_EXT => alpha_to_coverage;
        ALPHA_TO_ONE_ENABLE_EXT => alpha_to_one;
        BLEND_CONSTANTS => blend_constants;
        LOGIC_OP_ENABLE_EXT => logic_op_enable;
        LOGIC_OP_EXT => logic_op;
        COLOR_BLEND_ENABLE_EXT => blend_enables;
        COLOR_BLEND_EQUATION_EXT => blend_equations;
        COLOR_BLEND_ADVANCED_EXT => advanced_blends;
        COLOR_WRITE_MASK_EXT => write_masks;
        COLOR_WRITE_ENABLE_EXT => write_disables;
        => locations, orders_color_reads;
    }
};

const _: () = assert!(GROUPS.len() <= u64::BITS as usize);

impl DynamicSet {
    /// Names for one group, such as `VIEWPORT` and `VIEWPORT_WITH_COUNT`, count as the same.
    pub fn contains(self, state: vk::DynamicState) -> bool {
        self.0 & Self::of(|group| group.names.contains(&state)).0 != 0
    }

    fn of(is_member: impl Fn(&Group) -> bool) -> Self {
        Self(GROUPS.iter().rev().fold(0, |set, group| set << 1 | u64::from(is_member(group))))
    }

    fn of_parts(parts: Parts) -> Self {
        Self::of(|group| parts.contains(group.part))
    }
}

impl StaticState {
    pub const ALL_PARTS: Parts = Parts::from_raw(0xf);

    /// With no part.
    pub fn empty() -> Self {
        Self { dynamic: DynamicSet::of_parts(Self::ALL_PARTS), ..Self::default() }
    }

    /// Adds parts, whose values are for the caller to fill.
    pub fn add_parts(&mut self, parts: Parts, dynamic: &[vk::DynamicState]) {
        let has_strides = |name| {
            name == vk::DynamicState::VERTEX_INPUT_BINDING_STRIDE
                && dynamic.contains(&vk::DynamicState::VERTEX_INPUT_EXT)
        };
        let is_named = |group: &Group| group.names.iter().any(|&name| dynamic.contains(&name) || has_strides(name));
        self.dynamic.0 &= DynamicSet::of(is_named).0 | !DynamicSet::of_parts(parts).0;
        self.parts |= parts;
    }

    /// Takes over the parts that the library has.
    pub fn add_library(&mut self, library: &Self) {
        library.apply(&mut self.values);
        self.dynamic.0 &= library.dynamic.0;
        self.parts |= library.parts;
        if library.parts.contains(Parts::FRAGMENT_OUTPUT_INTERFACE) {
            self.formats = library.formats;
        }
    }

    /// Whether it settles all that a fragment kernel has compiled in. If not, the kernel is linked at each draw.
    pub fn knows_output(&self) -> bool {
        let compiled_in = [vk::DynamicState::RASTERIZATION_SAMPLES_EXT, vk::DynamicState::COLOR_BLEND_ADVANCED_EXT];
        !compiled_in.into_iter().any(|name| self.dynamic.contains(name))
    }

    /// Whether no fragment can ever come of it.
    pub fn discards(&self) -> bool {
        self.values.rasterizer_discard && !self.dynamic.contains(vk::DynamicState::RASTERIZER_DISCARD_ENABLE)
    }

    /// Overwrites all state that is not left to commands.
    pub fn apply(&self, state: &mut DynamicState) {
        // Two parts may give this one.
        state.min_sample_shading = state.min_sample_shading.max(self.values.min_sample_shading);
        for (index, group) in GROUPS.iter().enumerate() {
            if self.dynamic.0 & 1 << index == 0 {
                (group.copy)(state, &self.values);
            }
        }
    }
}
