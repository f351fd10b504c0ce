//! A finished pipeline, as a command buffer binds it.

use std::sync::Arc;

use super::{DynamicState, Executable, StaticState};

/// Cheap to clone.
#[derive(Clone)]
pub enum Pipeline {
    Graphics(Arc<GraphicsPipeline>),
    Compute(Arc<Executable>),
}

pub struct GraphicsPipeline {
    pub program: Arc<GraphicsProgram>,
    pub state: StaticState,
}

/// The code that a draw runs.
pub struct GraphicsProgram {
    pub vertex: Arc<Executable>,
    /// Absent only if rasterization is off for good.
    pub fragment: Option<Arc<Executable>>,
}

impl GraphicsPipeline {
    /// Overwrites all state that the pipeline does not leave to commands.
    pub fn apply(&self, state: &mut DynamicState) {
        self.state.apply(state);
    }
}
