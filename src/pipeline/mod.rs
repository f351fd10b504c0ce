//! Pipelines: their owned state, keys and binaries, and the kernels that fuse shaders with fixed function.

mod compile;
mod dynamic;
mod state;

use std::sync::Arc;

pub use compile::{CompileError, CompiledStage, Executable, Report, compile, report};
pub use dynamic::{DepthBias, DynamicState, MAX_COLOR_ATTACHMENTS, MAX_VERTEX_BINDINGS, MAX_VIEWPORTS};
pub use state::{Blend, BlendEquation, ColorTarget, FragmentState, Setting, StageState, VertexAttribute, VertexState};

/// The code that a draw runs.
pub struct GraphicsProgram {
    pub vertex: Arc<Executable>,
    /// Absent only if rasterization is off for good.
    pub fragment: Option<Arc<Executable>>,
}
