//! A finished pipeline, as a command buffer binds it.

use std::sync::Arc;

use super::{AttachmentFormats, Executable, RayPipeline, StaticState};
use crate::shader::Stage;

/// Cheap to clone.
#[derive(Clone)]
pub enum Pipeline {
    Graphics(Arc<GraphicsPipeline>),
    Compute(Arc<Executable>),
    Rays(Arc<RayPipeline>),
}

pub struct GraphicsPipeline {
    pub program: Arc<GraphicsProgram>,
    pub state: StaticState,
}

/// The code that a draw runs.
#[derive(Clone)]
pub struct GraphicsProgram {
    pub task: Option<Arc<Executable>>,
    /// The vertex stage, or the mesh stage.
    pub vertex: Arc<Executable>,
    /// Control, then evaluation.
    pub tessellation: Option<[Arc<Executable>; 2]>,
    pub geometry: Option<Arc<Executable>>,
    /// Once it is linked, absent only if rasterization is off.
    pub fragment: Option<Arc<Executable>>,
    pub output: Output,
}

/// Whether the fragment stage has its fixed function, and if not, for which attachments a draw links it.
#[derive(Clone, Copy)]
pub enum Output {
    Linked,
    OfPipeline(AttachmentFormats),
    OfPass,
}

impl GraphicsProgram {
    /// `None` if no stage makes vertices.
    pub fn new(find: impl Fn(Stage) -> Option<Arc<Executable>>, output: Output) -> Option<Self> {
        Some(Self {
            task: find(Stage::Task),
            vertex: find(Stage::Vertex).or_else(|| find(Stage::Mesh))?,
            tessellation: find(Stage::TessControl).zip(find(Stage::TessEvaluation)).map(Into::into),
            geometry: find(Stage::Geometry),
            fragment: find(Stage::Fragment),
            output,
        })
    }

    pub fn is_of_meshes(&self) -> bool {
        self.vertex.interface.mesh.is_some()
    }

    /// One if nothing is rasterized, where a fragment shader stays unlinked.
    pub fn samples(&self) -> u32 {
        self.fragment.as_ref().map_or(1, |fragment| fragment.interface.fragment.samples.max(1))
    }

    /// The stage whose vertices are captured and rasterized.
    pub fn last_before_rasterization(&self) -> &Executable {
        let evaluation = self.tessellation.as_ref().map(|[_, evaluation]| evaluation);
        self.geometry.as_ref().or(evaluation).unwrap_or(&self.vertex)
    }
}
