//! The run-time state that a pipeline sets when it is bound.

use ash::vk;

use super::DynamicState;

#[derive(Clone, Debug, Default)]
pub struct StaticState {
    pub values: DynamicState,
    /// What the pipeline leaves to commands. Those parts of `values` mean nothing.
    pub dynamic: DynamicSet,
}

/// A set of `VkDynamicState` values.
#[derive(Clone, Copy, Debug, Default)]
pub struct DynamicSet(u64);

/// A part of [`DynamicState`]: the names that make it dynamic, and how to copy it.
type Part = (&'static [vk::DynamicState], fn(&mut DynamicState, &DynamicState));

macro_rules! parts {
    ($($($name:ident)|* => $($field:ident $([$face:literal].$member:ident)?),+;)*) => {
        &[$((
            &[$(vk::DynamicState::$name),*],
            |to, from| { $(to.$field $([$face].$member)? = from.$field $([$face].$member)?;)+ },
        )),*]
    };
}

const PARTS: &[Part] = parts! {
    VERTEX_INPUT_BINDING_STRIDE => vertex_strides;
    PRIMITIVE_TOPOLOGY => topology;
    PRIMITIVE_RESTART_ENABLE => primitive_restart;
    VIEWPORT | VIEWPORT_WITH_COUNT => viewports;
    SCISSOR | SCISSOR_WITH_COUNT => scissors;
    RASTERIZER_DISCARD_ENABLE => rasterizer_discard;
    CULL_MODE => cull_mode;
    FRONT_FACE => front_face;
    LINE_WIDTH => line_width;
    DEPTH_BIAS_ENABLE => depth_bias_enable;
    DEPTH_BIAS => depth_bias;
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
    BLEND_CONSTANTS => blend_constants;
    POLYGON_MODE_EXT => polygon_mode;
    PROVOKING_VERTEX_MODE_EXT => provoking_vertex_last;
    LINE_RASTERIZATION_MODE_EXT => line_mode;
    DEPTH_CLAMP_ENABLE_EXT => depth_clamp;
    DEPTH_CLIP_ENABLE_EXT => depth_clip;
    DEPTH_CLIP_NEGATIVE_ONE_TO_ONE_EXT => depth_negative_one_to_one;
    SAMPLE_MASK_EXT => sample_mask;
    VERTEX_INPUT_EXT => vertex_divisors;
};

const _: () = assert!(PARTS.len() <= u64::BITS as usize);

impl DynamicSet {
    pub fn new(states: &[vk::DynamicState]) -> Self {
        let strides = states
            .contains(&vk::DynamicState::VERTEX_INPUT_EXT)
            .then_some(&vk::DynamicState::VERTEX_INPUT_BINDING_STRIDE);
        Self(states.iter().chain(strides).fold(0, |set, &state| set | Self::bit(state)))
    }

    /// Names for one part of the state, such as `VIEWPORT` and `VIEWPORT_WITH_COUNT`, count as the same.
    pub fn contains(self, state: vk::DynamicState) -> bool {
        self.0 & Self::bit(state) != 0
    }

    fn bit(state: vk::DynamicState) -> u64 {
        PARTS.iter().position(|(names, _)| names.contains(&state)).map_or(0, |index| 1 << index)
    }
}

impl StaticState {
    pub fn apply(&self, state: &mut DynamicState) {
        for (index, (_, copy)) in PARTS.iter().enumerate() {
            if self.dynamic.0 & 1 << index == 0 {
                copy(state, &self.values);
            }
        }
    }
}
