//! Brings graphics state into its canonical form, so that pipelines which draw alike share keys and code.

use ash::vk::{self, DynamicState as Dynamic};

use super::static_state::DynamicSet;
use super::{
    AttachmentFormats, Blend, BlendEquation, ColorTarget, DynamicState, FragmentState, MAX_COLOR_ATTACHMENTS, Setting,
    StaticState, VertexState,
};
use crate::format::Format;

const REPLACE: BlendEquation = BlendEquation::new(vk::BlendFactor::ONE, vk::BlendFactor::ZERO, vk::BlendOp::ADD);

impl DynamicSet {
    /// Dynamic if any of `names` is.
    fn setting<T>(self, names: &[Dynamic], value: T) -> Setting<T> {
        if names.iter().any(|&name| self.contains(name)) { Setting::Dynamic } else { Setting::Static(value) }
    }

    fn may_be_on(self, name: Dynamic, value: bool) -> bool {
        value || self.contains(name)
    }
}

impl StaticState {
    /// Equal whatever the order in which the attributes were given.
    pub fn vertex_state(&self) -> VertexState {
        let is_dynamic = self.dynamic.contains(Dynamic::VERTEX_INPUT_EXT);
        let mut attributes = if is_dynamic { vec![] } else { self.values.vertex_attributes.to_vec() };
        attributes.sort_by_key(|attribute| attribute.location);
        VertexState { attributes, is_dynamic }
    }

    /// Equal for states that differ only in what has no effect, or is dynamic.
    pub fn fragment_state(&self) -> FragmentState {
        self.values.fragment_state_but(self.dynamic, &self.formats)
    }
}

impl DynamicState {
    /// With every value compiled in.
    pub fn fragment_state(&self, formats: &AttachmentFormats) -> FragmentState {
        self.fragment_state_but(DynamicSet::default(), formats)
    }

    fn fragment_state_but(&self, dynamic: DynamicSet, formats: &AttachmentFormats) -> FragmentState {
        let depth_test = formats.depth.is_some() && dynamic.may_be_on(Dynamic::DEPTH_TEST_ENABLE, self.depth_test);
        let [compare, always] = [self.depth_compare, vk::CompareOp::ALWAYS].map(|op| op.as_raw() as u8);
        let mut colors = self.locations.arrange(
            (0..MAX_COLOR_ATTACHMENTS).map(|index| Some(self.color_target(dynamic, index, formats.colors[index]?))),
        );
        colors.truncate(colors.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
        let is_smooth = self.line_mode == vk::LineRasterizationModeKHR::RECTANGULAR_SMOOTH;
        FragmentState {
            colors,
            logic_op: match dynamic.may_be_on(Dynamic::LOGIC_OP_ENABLE_EXT, self.logic_op_enable) {
                true => {
                    dynamic.setting(&[Dynamic::LOGIC_OP_ENABLE_EXT, Dynamic::LOGIC_OP_EXT], self.effective_logic_op())
                }
                false => Setting::Static(self.effective_logic_op()),
            },
            depth_format: formats.depth,
            depth_test,
            depth_write: dynamic.setting(&[Dynamic::DEPTH_WRITE_ENABLE], self.depth_write).only_if(depth_test, false),
            depth_compare: dynamic.setting(&[Dynamic::DEPTH_COMPARE_OP], compare).only_if(depth_test, always),
            depth_bias: dynamic.may_be_on(Dynamic::DEPTH_BIAS_ENABLE, self.depth_bias_enable),
            depth_bounds_test: formats.depth.is_some()
                && dynamic.may_be_on(Dynamic::DEPTH_BOUNDS_TEST_ENABLE, self.depth_bounds_test),
            stencil_test: formats.has_stencil && dynamic.may_be_on(Dynamic::STENCIL_TEST_ENABLE, self.stencil_test),
            smooth_lines: dynamic.may_be_on(Dynamic::LINE_RASTERIZATION_MODE_EXT, is_smooth),
            samples: self.samples.max(1),
            sample_shading: self.min_sample_shading * self.samples as f32 > 1.0,
            alpha_to_coverage: dynamic.setting(&[Dynamic::ALPHA_TO_COVERAGE_ENABLE_EXT], self.alpha_to_coverage),
            alpha_to_one: dynamic.setting(&[Dynamic::ALPHA_TO_ONE_ENABLE_EXT], self.alpha_to_one),
        }
    }

    fn color_target(&self, dynamic: DynamicSet, index: usize, format: Format) -> ColorTarget {
        let write_mask =
            dynamic.setting(&[Dynamic::COLOR_WRITE_MASK_EXT, Dynamic::COLOR_WRITE_ENABLE_EXT], self.write_mask(index));
        let basic = Blend::Basic(self.blend_equations[index].map(BlendEquation::canonical));
        let blend = self.advanced_blends[index].map_or(basic, Blend::Advanced);
        let blend = dynamic.setting(&[Dynamic::COLOR_BLEND_EQUATION_EXT], blend);
        let replaces = Blend::Basic([REPLACE; 2]);
        let may_blend = dynamic.may_be_on(Dynamic::COLOR_BLEND_ENABLE_EXT, self.blend_enables[index])
            && dynamic.may_be_on(Dynamic::LOGIC_OP_ENABLE_EXT, !self.logic_op_enable)
            && write_mask != Setting::Static(0)
            && blend != Setting::Static(replaces)
            && !format.is_integer();
        let blends = dynamic.setting(&[Dynamic::COLOR_BLEND_ENABLE_EXT, Dynamic::LOGIC_OP_ENABLE_EXT], true);
        let (blends, blend) = (blends.only_if(may_blend, false), blend.only_if(may_blend, replaces));
        ColorTarget { format, write_mask, blends, blend }
    }
}

impl<T> Setting<T> {
    /// `idle` stands for state that cannot have an effect.
    fn only_if(self, matters: bool, idle: T) -> Self {
        if matters { self } else { Self::Static(idle) }
    }
}

impl BlendEquation {
    pub const fn new(source: vk::BlendFactor, destination: vk::BlendFactor, op: vk::BlendOp) -> Self {
        Self { source: source.as_raw() as u32, destination: destination.as_raw() as u32, op: op.as_raw() as u32 }
    }

    fn canonical(self) -> Self {
        match vk::BlendOp::from_raw(self.op as i32) {
            op @ (vk::BlendOp::MIN | vk::BlendOp::MAX) => Self::new(vk::BlendFactor::ONE, vk::BlendFactor::ONE, op),
            _ => self,
        }
    }
}
