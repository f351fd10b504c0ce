//! Brings graphics state into its canonical form, so that pipelines which draw alike share keys and code.

use ash::vk::{self, DynamicState as Dynamic};

use super::{
    AdvancedBlend, Blend, BlendEquation, ColorTarget, FragmentState, MAX_COLOR_ATTACHMENTS, Setting, StaticState,
    VertexState,
};

const REPLACE: BlendEquation = BlendEquation::new(vk::BlendFactor::ONE, vk::BlendFactor::ZERO, vk::BlendOp::ADD);

impl StaticState {
    /// Dynamic if any of `names` is.
    fn setting<T>(&self, names: &[Dynamic], value: T) -> Setting<T> {
        if names.iter().any(|&name| self.dynamic.contains(name)) { Setting::Dynamic } else { Setting::Static(value) }
    }

    fn may_be_on(&self, name: Dynamic, value: bool) -> bool {
        value || self.dynamic.contains(name)
    }

    /// Equal whatever the order in which the attributes were given.
    pub fn vertex_state(&self) -> VertexState {
        let is_dynamic = self.dynamic.contains(Dynamic::VERTEX_INPUT_EXT);
        let mut attributes = if is_dynamic { vec![] } else { self.values.vertex_attributes.to_vec() };
        attributes.sort_by_key(|attribute| attribute.location);
        VertexState { attributes, is_dynamic }
    }

    /// Equal for states that differ only in what has no effect, or is dynamic.
    pub fn fragment_state(&self) -> FragmentState {
        let (values, formats) = (&self.values, &self.formats);
        let depth_test = formats.depth.is_some() && self.may_be_on(Dynamic::DEPTH_TEST_ENABLE, values.depth_test);
        let [compare, always] = [values.depth_compare, vk::CompareOp::ALWAYS].map(|op| op.as_raw() as u8);
        let mut colors = values.locations.arrange((0..MAX_COLOR_ATTACHMENTS).map(|index| self.color_target(index)));
        colors.truncate(colors.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
        let is_smooth = values.line_mode == vk::LineRasterizationModeKHR::RECTANGULAR_SMOOTH;
        FragmentState {
            colors,
            logic_op: match self.may_be_on(Dynamic::LOGIC_OP_ENABLE_EXT, values.logic_op_enable) {
                true => {
                    self.setting(&[Dynamic::LOGIC_OP_ENABLE_EXT, Dynamic::LOGIC_OP_EXT], values.effective_logic_op())
                }
                false => Setting::Static(values.effective_logic_op()),
            },
            depth_format: formats.depth,
            depth_test,
            depth_write: self.setting(&[Dynamic::DEPTH_WRITE_ENABLE], values.depth_write).only_if(depth_test, false),
            depth_compare: self.setting(&[Dynamic::DEPTH_COMPARE_OP], compare).only_if(depth_test, always),
            depth_bias: self.may_be_on(Dynamic::DEPTH_BIAS_ENABLE, values.depth_bias_enable),
            depth_bounds_test: formats.depth.is_some()
                && self.may_be_on(Dynamic::DEPTH_BOUNDS_TEST_ENABLE, values.depth_bounds_test),
            stencil_test: formats.has_stencil && self.may_be_on(Dynamic::STENCIL_TEST_ENABLE, values.stencil_test),
            smooth_lines: self.may_be_on(Dynamic::LINE_RASTERIZATION_MODE_EXT, is_smooth),
            samples: self.samples,
            sample_shading: self.min_sample_shading * self.samples as f32 > 1.0,
            alpha_to_coverage: self.setting(&[Dynamic::ALPHA_TO_COVERAGE_ENABLE_EXT], values.alpha_to_coverage),
            alpha_to_one: self.setting(&[Dynamic::ALPHA_TO_ONE_ENABLE_EXT], values.alpha_to_one),
        }
    }

    fn color_target(&self, index: usize) -> Option<ColorTarget> {
        let (values, format) = (&self.values, self.formats.colors[index]?);
        let write_mask =
            self.setting(&[Dynamic::COLOR_WRITE_MASK_EXT, Dynamic::COLOR_WRITE_ENABLE_EXT], values.write_mask(index));
        let [color, alpha] = values.blend_equations[index];
        let blend = match color.op {
            op if op > vk::BlendOp::MAX.as_raw() as u32 => Blend::Advanced(AdvancedBlend { op, ..self.advanced_blend }),
            _ => Blend::Basic([color, alpha].map(BlendEquation::canonical)),
        };
        let blend = self.setting(&[Dynamic::COLOR_BLEND_EQUATION_EXT], blend);
        let replaces = Blend::Basic([REPLACE; 2]);
        let may_blend = self.may_be_on(Dynamic::COLOR_BLEND_ENABLE_EXT, values.blend_enables[index])
            && self.may_be_on(Dynamic::LOGIC_OP_ENABLE_EXT, !values.logic_op_enable)
            && write_mask != Setting::Static(0)
            && blend != Setting::Static(replaces)
            && !format.is_integer();
        let blends = self.setting(&[Dynamic::COLOR_BLEND_ENABLE_EXT, Dynamic::LOGIC_OP_ENABLE_EXT], true);
        let (blends, blend) = (blends.only_if(may_blend, false), blend.only_if(may_blend, replaces));
        Some(ColorTarget { format, write_mask, blends, blend })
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
