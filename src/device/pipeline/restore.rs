//! Matches a binary that the application offers with the stage that it asks for.

use super::{PipelineError, StageRequest};
use crate::pipeline::{BUILD_ID, Binary, ModuleId, StageSource};

/// Fails unless the binary was made for this stage, as far as its header tells. Another build's keys cannot be
/// worked out here, so [`source`] has the last word on those.
pub fn check(binary: &Binary, stage: &StageRequest) -> Result<(), PipelineError> {
    let header = binary.header();
    let key = || stage.recipe_with(header.module().unwrap_or(ModuleId::NONE)).key(header.global_key);
    let matches = header.stage() == stage.state.stage_flag()
        && header.module().is_some() == stage.shader.is_some()
        && (header.build_id != *BUILD_ID || header.stage_key == key());
    matches.then_some(()).ok_or_else(|| mismatch(stage))
}

/// What to compile in place of a binary from another tier or release: its shader, with the state of the create info.
pub fn source(binary: &Binary, stage: &StageRequest) -> Result<StageSource, PipelineError> {
    let shader = binary.source()?.shader;
    let recipe = stage.recipe_with(shader.as_ref().map_or(ModuleId::NONE, |shader| shader.module.id));
    let embedded = shader.as_ref().map(|shader| (&shader.entry_point, &shader.specialization));
    if embedded != recipe.shader.as_ref().map(|shader| (&shader.entry_point, &shader.specialization)) {
        return Err(mismatch(stage));
    }
    Ok(StageSource::new(recipe, shader.as_ref().map(|shader| &shader.module)))
}

fn mismatch(stage: &StageRequest) -> PipelineError {
    PipelineError::WrongBinary(stage.state.name())
}
