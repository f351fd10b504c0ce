//! Pipelines: their owned state, keys and binaries, and the kernels that fuse shaders with fixed function.

mod binary;
mod build_id;
mod canonical;
mod compile;
mod dynamic;
mod groups;
pub mod kernel;
mod key;
mod linker;
mod locations;
mod module;
mod object;
mod polling;
mod recipe;
mod recompiler;
mod state;
mod static_state;
mod variants;

#[cfg(test)]
pub use binary::tests::seeded;
pub use binary::{Binary, BinaryError, EmbeddedSource, Header, MAX_SECTION_BYTES, stored_layout};

pub use build_id::BUILD_ID;
pub use compile::{CompileError, CompiledStage, Executable, Report, compile, report};
pub use dynamic::{DepthBias, DynamicState, LineStipple, SampleLocations};
pub use groups::{Group, GroupHandle, RayPipeline, group_handle};
pub use kernel::Interface;
pub use key::{FORMAT_VERSION, Key};
pub use linker::{Linker, run_body};
pub use locations::Locations;
pub use module::{ModuleId, ShaderModule};
pub use object::{GraphicsPipeline, GraphicsProgram, Output, Pipeline};
pub use recipe::{Recipe, ShaderRecipe, StageSource};
pub use recompiler::Recompiler;
pub use state::{
    AdvancedBlend, Blend, BlendEquation, ColorTarget, FragmentState, RAY_STAGES, Setting, StageState, VertexAttribute,
    VertexState, stage_name,
};
pub use static_state::{AttachmentFormats, Parts, StaticState};
pub use variants::{VariantStore, Variants};

pub const MAX_VIEWPORTS: usize = 16;
pub const MAX_VERTEX_BINDINGS: usize = 32;
pub const MAX_COLOR_ATTACHMENTS: usize = 8;
pub const MAX_SAMPLES: usize = 8;
