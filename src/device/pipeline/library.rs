//! Graphics pipeline libraries, and which stages a pipeline has with them.
//!
//! A library holds the code of all its shaders. A fragment shader that is apart from the output interface is compiled
//! alone, and a link that does not optimize leaves it so: see [`crate::pipeline::Linker`].

use ash::vk::ShaderStageFlags as Stages;

use super::{CreatedStage, PipelineRequest, ShaderCode, ShaderRequest, StageRequest};
use crate::pipeline::{Parts, StageState, StaticState};
use crate::shader::Stage;

pub struct Library {
    pub state: StaticState,
    stages: Vec<StageRequest>,
}

impl Library {
    pub fn has_mesh_stage(&self) -> bool {
        self.stages.iter().any(|stage| stage.state == StageState::Mesh)
    }

    pub(super) fn new(state: StaticState, request: &PipelineRequest, created: &[CreatedStage]) -> Self {
        Self { state, stages: request.stages_in_library(created) }
    }
}

impl PipelineRequest {
    /// As a library keeps them.
    pub(super) fn stages_in_library(&self, created: &[CreatedStage]) -> Vec<StageRequest> {
        let keep = |(stage, created): (&StageRequest, &CreatedStage)| StageRequest {
            shader: stage.shader.clone().map(|shader| ShaderRequest { code: ShaderCode::InBinary, ..shader }),
            state: stage.state.clone(),
            from_library: Some(created.binary.clone()),
        };
        self.stages.iter().zip(created).map(keep).collect()
    }
}

/// The stages of a pipeline or library that has this state, in the order in which they run. `own_shader` gives those
/// of the create info. Unless it `optimizes`, code that a library has is used as it is.
pub fn graphics_stages<E>(
    state: &StaticState,
    libraries: &[&Library],
    optimizes: bool,
    has_mesh_stage: bool,
    own_shader: impl Fn(Stages) -> Result<Option<ShaderRequest>, E>,
) -> Result<Vec<StageRequest>, E> {
    let mut wanted = Vec::new();
    if state.parts.contains(Parts::PRE_RASTERIZATION_SHADERS) {
        use StageState::*;
        match has_mesh_stage {
            true => wanted.extend([Task, Mesh]),
            false => wanted.extend([Vertex(state.vertex_state()), TessControl, TessEvaluation, Geometry]),
        }
    }
    let has_output = state.parts.contains(Parts::FRAGMENT_OUTPUT_INTERFACE);
    if state.parts.contains(Parts::FRAGMENT_SHADER) && !state.discards() {
        let is_fast_link = !optimizes && libraries.iter().any(|it| it.state.parts.contains(Parts::FRAGMENT_SHADER));
        let is_whole = state.knows_output() && !is_fast_link;
        wanted.push(if is_whole { StageState::Fragment(state.fragment_state()) } else { StageState::UnlinkedFragment });
    }
    let mut stages = Vec::new();
    for state in wanted {
        let mut held = libraries.iter().flat_map(|library| &library.stages);
        let stage = match held.find(|stage| stage.state.stage() == state.stage()).cloned() {
            Some(stage) if optimizes => StageRequest { state, ..stage },
            Some(stage) => stage,
            None => StageRequest { shader: own_shader(state.stage_flag())?, state, from_library: None },
        };
        let kind = stage.state.stage();
        if stage.shader.is_some() || kind == Stage::Vertex || kind == Stage::Fragment && has_output {
            stages.push(stage);
        }
    }
    Ok(stages)
}
