//! The state that a stage's code depends on. Everything else is in [`super::DynamicState`], read at run time.
//!
//! These types are part of keys and of the binary format, so they hold a canonical form: what has no effect is left
//! at its default.

use ash::vk;
use serde::{Deserialize, Serialize};

use crate::format::Format;
use crate::shader::Stage;

/// State that is compiled in unless the pipeline leaves it to the command buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Setting<T> {
    Static(T),
    Dynamic,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StageState {
    Vertex(VertexState),
    Fragment(FragmentState),
    Compute,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VertexState {
    /// By location.
    pub attributes: Vec<VertexAttribute>,
    /// A command describes the attributes, and there are none here.
    pub is_dynamic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VertexAttribute {
    pub location: u32,
    pub binding: u32,
    pub offset: u32,
    pub format: Format,
    pub per_instance: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FragmentState {
    /// By location.
    pub colors: Vec<Option<ColorTarget>>,
    /// A `VkLogicOp`, if enabled.
    pub logic_op: Option<u8>,
    /// The format of the depth aspect alone.
    pub depth_format: Option<Format>,
    pub has_stencil: bool,
    pub depth_test: Setting<bool>,
    pub depth_write: Setting<bool>,
    /// A `VkCompareOp`.
    pub depth_compare: Setting<u8>,
    pub depth_bias: Setting<bool>,
    pub depth_bounds_test: Setting<bool>,
    pub stencil_test: Setting<bool>,
    pub samples: u32,
    /// Sample shading is on, and its minimum asks for more than one invocation in a pixel.
    pub sample_shading: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ColorTarget {
    pub format: Format,
    /// `VkColorComponentFlags`.
    pub write_mask: u8,
    pub blend: Option<Blend>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Blend {
    pub color: BlendEquation,
    pub alpha: BlendEquation,
}

/// Two `VkBlendFactor` values and a `VkBlendOp`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BlendEquation {
    pub source: i32,
    pub destination: i32,
    pub op: i32,
}

impl StageState {
    /// All that Kiln has.
    pub const STAGES: vk::ShaderStageFlags = vk::ShaderStageFlags::from_raw(
        vk::ShaderStageFlags::VERTEX.as_raw()
            | vk::ShaderStageFlags::FRAGMENT.as_raw()
            | vk::ShaderStageFlags::COMPUTE.as_raw(),
    );

    pub fn name(&self) -> &'static str {
        stage_name(self.stage_flag())
    }

    pub fn stage(&self) -> Stage {
        match self {
            Self::Vertex(_) => Stage::Vertex,
            Self::Fragment(_) => Stage::Fragment,
            Self::Compute => Stage::Compute,
        }
    }

    pub fn stage_flag(&self) -> vk::ShaderStageFlags {
        match self {
            Self::Vertex(_) => vk::ShaderStageFlags::VERTEX,
            Self::Fragment(_) => vk::ShaderStageFlags::FRAGMENT,
            Self::Compute => vk::ShaderStageFlags::COMPUTE,
        }
    }
}

pub fn stage_name(stage: vk::ShaderStageFlags) -> &'static str {
    match stage {
        vk::ShaderStageFlags::VERTEX => "vertex",
        vk::ShaderStageFlags::FRAGMENT => "fragment",
        vk::ShaderStageFlags::COMPUTE => "compute",
        _ => "unknown",
    }
}
