//! A finished pipeline, as a command buffer binds it.

use std::sync::Arc;

use super::{Executable, StaticState};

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
    /// Control, then evaluation.
    pub tessellation: Option<[Arc<Executable>; 2]>,
    pub geometry: Option<Arc<Executable>>,
    /// Absent only if rasterization is off for good.
    pub fragment: Option<Arc<Executable>>,
}

impl GraphicsProgram {
    pub fn samples(&self) -> u32 {
        self.fragment.as_ref().map_or(1, |fragment| fragment.interface.fragment.samples)
    }

    /// The stage whose vertices are captured and rasterized.
    pub fn last_before_rasterization(&self) -> &Executable {
        let evaluation = self.tessellation.as_ref().map(|[_, evaluation]| evaluation);
        self.geometry.as_ref().or(evaluation).unwrap_or(&self.vertex)
    }
}
