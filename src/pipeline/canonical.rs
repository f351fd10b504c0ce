//! Brings graphics state into its canonical form, so that pipelines which draw alike share keys and code.

use ash::vk;

use super::{Blend, BlendEquation, ColorTarget, FragmentState, Setting, StaticState, VertexAttribute, VertexState};
use crate::format::Format;

/// The attachments of a subpass or of dynamic rendering.
#[derive(Clone, Debug, Default)]
pub struct AttachmentFormats {
    pub colors: Vec<Option<Format>>,
    /// The format of the depth aspect alone.
    pub depth: Option<Format>,
    pub has_stencil: bool,
}

/// What a create info says about fragments, beyond [`StaticState`].
#[derive(Clone, Debug, Default)]
pub struct FragmentOutput {
    pub formats: AttachmentFormats,
    pub blends: Vec<vk::PipelineColorBlendAttachmentState>,
    pub logic_op: Option<vk::LogicOp>,
    pub samples: u32,
    /// Zero if sample shading is off.
    pub min_sample_shading: f32,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
}

impl VertexState {
    pub fn new(mut attributes: Vec<VertexAttribute>) -> Self {
        attributes.sort_by_key(|attribute| attribute.location);
        Self { attributes, is_dynamic: false }
    }

    pub fn dynamic() -> Self {
        Self { attributes: vec![], is_dynamic: true }
    }
}

impl FragmentState {
    pub fn new(output: &FragmentOutput, state: &StaticState) -> Self {
        use vk::DynamicState as Dynamic;

        /// `idle` stands for state that cannot have an effect.
        fn setting<T>(state: &StaticState, name: Dynamic, value: T, matters: bool, idle: T) -> Setting<T> {
            match (matters, state.dynamic.contains(name)) {
                (false, _) => Setting::Static(idle),
                (true, false) => Setting::Static(value),
                (true, true) => Setting::Dynamic,
            }
        }
        let switch = |name, value, matters| setting(state, name, value, matters, false);

        let AttachmentFormats { ref colors, depth, has_stencil } = output.formats;
        let values = &state.values;
        let depth_test = switch(Dynamic::DEPTH_TEST_ENABLE, values.depth_test, depth.is_some());
        let tests_depth = depth_test != Setting::Static(false);
        let [compare, always] = [values.depth_compare, vk::CompareOp::ALWAYS].map(|op| op.as_raw() as u8);

        let used = colors.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let color = |(format, blend): (&Option<Format>, _)| Some(color_target((*format)?, blend, output.logic_op));
        Self {
            colors: colors[..used].iter().zip(&output.blends).map(color).collect(),
            logic_op: output.logic_op.filter(|&op| op != vk::LogicOp::COPY).map(|op| op.as_raw() as u8),
            depth_format: depth,
            has_stencil,
            depth_test,
            depth_write: switch(Dynamic::DEPTH_WRITE_ENABLE, values.depth_write, tests_depth),
            depth_compare: setting(state, Dynamic::DEPTH_COMPARE_OP, compare, tests_depth, always),
            depth_bias: switch(Dynamic::DEPTH_BIAS_ENABLE, values.depth_bias_enable, true),
            depth_bounds_test: switch(Dynamic::DEPTH_BOUNDS_TEST_ENABLE, values.depth_bounds_test, depth.is_some()),
            stencil_test: switch(Dynamic::STENCIL_TEST_ENABLE, values.stencil_test, has_stencil),
            samples: output.samples,
            sample_shading: output.min_sample_shading * output.samples as f32 > 1.0,
            alpha_to_coverage: output.alpha_to_coverage,
            alpha_to_one: output.alpha_to_one,
        }
    }
}

fn color_target(
    format: Format,
    state: &vk::PipelineColorBlendAttachmentState,
    logic_op: Option<vk::LogicOp>,
) -> ColorTarget {
    let write_mask = (state.color_write_mask & vk::ColorComponentFlags::RGBA).as_raw() as u8;
    let blends = state.blend_enable != vk::FALSE && logic_op.is_none() && write_mask != 0 && !format.is_integer();
    let blend = Blend {
        color: equation(state.src_color_blend_factor, state.dst_color_blend_factor, state.color_blend_op),
        alpha: equation(state.src_alpha_blend_factor, state.dst_alpha_blend_factor, state.alpha_blend_op),
    };
    let replace = equation(vk::BlendFactor::ONE, vk::BlendFactor::ZERO, vk::BlendOp::ADD);
    ColorTarget { format, write_mask, blend: (blends && [blend.color, blend.alpha] != [replace; 2]).then_some(blend) }
}

fn equation(source: vk::BlendFactor, destination: vk::BlendFactor, op: vk::BlendOp) -> BlendEquation {
    let [source, destination] = match op {
        vk::BlendOp::MIN | vk::BlendOp::MAX => [vk::BlendFactor::ONE; 2],
        _ => [source, destination],
    };
    BlendEquation { source: source.as_raw(), destination: destination.as_raw(), op: op.as_raw() }
}
