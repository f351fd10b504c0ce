//! The state that a stage's code depends on. Everything else is in [`super::DynamicState`], read at run time.
//!
//! These types are part of keys and of the binary format, so they hold a canonical form: what has no effect is left
//! at its default.

use ash::vk;
use serde::{Deserialize, Serialize};

use super::{MAX_COLOR_ATTACHMENTS, MAX_SAMPLES, MAX_VERTEX_BINDINGS};
use crate::format::Format;
use crate::shader::{RayStage, Stage};

pub const RAY_STAGES: vk::ShaderStageFlags =
    vk::ShaderStageFlags::from_raw(0x3f * vk::ShaderStageFlags::RAYGEN_KHR.as_raw());

/// State that is compiled in unless the pipeline leaves it to the command buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Setting<T> {
    Static(T),
    Dynamic,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StageState {
    Vertex(VertexState),
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment(FragmentState),
    /// A fragment shader alone, whose attachments and tests are known only at a draw. See [`super::Linker`].
    UnlinkedFragment,
    Compute,
    Task,
    Mesh,
    Ray(RayStage),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VertexState {
    /// By location.
    pub attributes: Vec<VertexAttribute>,
    /// A command or another library describes the attributes, and there are none here.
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

impl VertexAttribute {
    /// Components of 64 bits are fetched as pairs of words, so three or four of them make two attributes. Empty if
    /// Kiln lacks the format.
    pub fn describe(description: vk::VertexInputAttributeDescription, rate: vk::VertexInputRate) -> Vec<Self> {
        let vk::VertexInputAttributeDescription { location, binding, format, offset } = description;
        let per_instance = rate == vk::VertexInputRate::INSTANCE;
        let attribute = |(index, format)| Self {
            location: location.saturating_add(index),
            binding,
            offset: offset.saturating_add(16 * index),
            format,
            per_instance,
        };
        (0..).zip(Format::of_vertex_locations(format)).map(attribute).collect()
    }
}

/// A plain `bool` for a test says that it may be on. Whether it is also depends on the attachments that the pass has.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FragmentState {
    /// By location.
    pub colors: Vec<Option<ColorTarget>>,
    /// A `VkLogicOp`.
    pub logic_op: Setting<u8>,
    /// The format of the depth aspect alone.
    pub depth_format: Option<Format>,
    pub depth_test: bool,
    pub depth_write: Setting<bool>,
    /// A `VkCompareOp`.
    pub depth_compare: Setting<u8>,
    pub depth_bias: bool,
    pub depth_bounds_test: bool,
    pub stencil_test: bool,
    pub smooth_lines: bool,
    pub samples: u32,
    /// Sample shading is on, and its minimum asks for more than one invocation in a pixel.
    pub sample_shading: bool,
    pub alpha_to_coverage: Setting<bool>,
    pub alpha_to_one: Setting<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ColorTarget {
    pub format: Format,
    /// `VkColorComponentFlags`.
    pub write_mask: Setting<u8>,
    pub blends: Setting<bool>,
    pub blend: Setting<Blend>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Blend {
    /// For colour, then alpha.
    Basic([BlendEquation; 2]),
    Advanced(AdvancedBlend),
}

/// Two `VkBlendFactor` values and a `VkBlendOp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[repr(C)]
pub struct BlendEquation {
    pub source: u32,
    pub destination: u32,
    pub op: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct AdvancedBlend {
    /// A `VkBlendOp` and a `VkBlendOverlapEXT`.
    pub op: u32,
    pub overlap: u8,
    /// The source and the destination are not premultiplied.
    pub is_straight: [bool; 2],
}

impl StageState {
    /// That of a shader whose pipeline has no other state, if the stage can have one.
    pub fn alone(stage: vk::ShaderStageFlags) -> Option<Self> {
        let vertex = Self::Vertex(VertexState { attributes: vec![], is_dynamic: true });
        let all =
            [vertex, Self::TessControl, Self::TessEvaluation, Self::Geometry, Self::UnlinkedFragment, Self::Compute];
        all.into_iter().chain([Self::Task, Self::Mesh]).find(|state| state.stage_flag() == stage)
    }

    /// `None` unless it is a stage of a ray tracing pipeline.
    pub fn of_rays(stage: vk::ShaderStageFlags) -> Option<Self> {
        RayStage::ALL.into_iter().map(Self::Ray).find(|state| state.stage_flag() == stage)
    }

    pub fn name(&self) -> &'static str {
        stage_name(self.stage_flag())
    }

    /// Whether a valid create info could lead to it, as one that was read from a file might not.
    pub fn is_possible(&self) -> bool {
        use vk::FormatFeatureFlags2 as Features;
        let can_be = |format: Format, feature| format.image_features(vk::ImageTiling::OPTIMAL).contains(feature);
        match self {
            Self::Vertex(state) => state.attributes.iter().all(|attribute| {
                attribute.format.buffer_features().contains(Features::VERTEX_BUFFER)
                    && (attribute.binding as usize) < MAX_VERTEX_BINDINGS
            }),
            Self::Fragment(state) => {
                state.samples.is_power_of_two()
                    && state.samples as usize <= MAX_SAMPLES
                    && state.colors.len() <= MAX_COLOR_ATTACHMENTS
                    && state.colors.iter().flatten().all(|target| can_be(target.format, Features::COLOR_ATTACHMENT))
                    && state.depth_format.is_none_or(|format| format.aspects() == vk::ImageAspectFlags::DEPTH)
            }
            _ => true,
        }
    }

    pub fn stage(&self) -> Stage {
        match self {
            Self::Vertex(_) => Stage::Vertex,
            Self::TessControl => Stage::TessControl,
            Self::TessEvaluation => Stage::TessEvaluation,
            Self::Geometry => Stage::Geometry,
            Self::Fragment(_) | Self::UnlinkedFragment => Stage::Fragment,
            Self::Compute => Stage::Compute,
            Self::Task => Stage::Task,
            Self::Mesh => Stage::Mesh,
            &Self::Ray(stage) => Stage::Ray(stage),
        }
    }

    pub fn stage_flag(&self) -> vk::ShaderStageFlags {
        match self {
            Self::Vertex(_) => vk::ShaderStageFlags::VERTEX,
            Self::TessControl => vk::ShaderStageFlags::TESSELLATION_CONTROL,
            Self::TessEvaluation => vk::ShaderStageFlags::TESSELLATION_EVALUATION,
            Self::Geometry => vk::ShaderStageFlags::GEOMETRY,
            Self::Fragment(_) | Self::UnlinkedFragment => vk::ShaderStageFlags::FRAGMENT,
            Self::Compute => vk::ShaderStageFlags::COMPUTE,
            Self::Task => vk::ShaderStageFlags::TASK_EXT,
            Self::Mesh => vk::ShaderStageFlags::MESH_EXT,
            &Self::Ray(stage) => {
                vk::ShaderStageFlags::from_raw(vk::ShaderStageFlags::RAYGEN_KHR.as_raw() << stage as u32)
            }
        }
    }
}

pub fn stage_name(stage: vk::ShaderStageFlags) -> &'static str {
    match stage {
        vk::ShaderStageFlags::VERTEX => "vertex",
        vk::ShaderStageFlags::TESSELLATION_CONTROL => "tessellation control",
        vk::ShaderStageFlags::TESSELLATION_EVALUATION => "tessellation evaluation",
        vk::ShaderStageFlags::GEOMETRY => "geometry",
        vk::ShaderStageFlags::FRAGMENT => "fragment",
        vk::ShaderStageFlags::COMPUTE => "compute",
        vk::ShaderStageFlags::TASK_EXT => "task",
        vk::ShaderStageFlags::MESH_EXT => "mesh",
        vk::ShaderStageFlags::RAYGEN_KHR => "ray generation",
        vk::ShaderStageFlags::ANY_HIT_KHR => "any-hit",
        vk::ShaderStageFlags::CLOSEST_HIT_KHR => "closest-hit",
        vk::ShaderStageFlags::MISS_KHR => "miss",
        vk::ShaderStageFlags::INTERSECTION_KHR => "intersection",
        vk::ShaderStageFlags::CALLABLE_KHR => "callable",
        _ => "unknown",
    }
}
