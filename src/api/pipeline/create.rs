//! Pipeline creation, with creation cache control and feedback.

use std::time::{Duration, Instant};

use ash::vk::{self, PipelineCreateFlags2KHR as Flags};
use parking_lot::Mutex;

use super::executable::ExecutableInfo;
use super::held::HeldBinary;
use super::request::CreateInfo;
use crate::api::{Allocator, objects, slice_mut};
use crate::cache::{Origin, PipelineCache};
use crate::device::{CreatedPipeline, CreatedStage, Device, Product};
use crate::error::{Error, Result};
use crate::pipeline::GroupHandle;
use crate::vk_ext;

pub struct PipelineObject {
    pub product: Product,
    /// If the pipeline captures its data, and has not released it.
    pub(super) captured: Mutex<Option<Vec<HeldBinary>>>,
    pub(super) executables: Vec<ExecutableInfo>,
    pub(super) group_handles: Vec<GroupHandle>,
}

objects! {
    vk::Pipeline => PipelineObject, destroy_pipeline;
}

pub unsafe fn create_graphics_pipelines(
    device: &Device,
    cache: Option<&PipelineCache>,
    infos: &[vk::GraphicsPipelineCreateInfo],
    allocator: Allocator,
    pipelines: &mut [vk::Pipeline],
) -> vk::Result {
    create_pipelines(device, cache, infos, allocator, pipelines)
}

pub unsafe fn create_compute_pipelines(
    device: &Device,
    cache: Option<&PipelineCache>,
    infos: &[vk::ComputePipelineCreateInfo],
    allocator: Allocator,
    pipelines: &mut [vk::Pipeline],
) -> vk::Result {
    create_pipelines(device, cache, infos, allocator, pipelines)
}

pub(super) unsafe fn create_pipelines<I: CreateInfo>(
    device: &Device,
    cache: Option<&PipelineCache>,
    infos: &[I],
    allocator: Allocator,
    pipelines: &mut [vk::Pipeline],
) -> vk::Result {
    pipelines.fill(vk::Pipeline::null());
    let mut places = pipelines.iter_mut();
    let mut result = vk::Result::SUCCESS;
    // With these flags a pipeline depends on those before it, or decides about those after it. Others go together.
    let ordering = Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED | Flags::EARLY_RETURN_ON_FAILURE;
    for batch in infos.chunk_by(|one, next| !(one.flags() | next.flags()).intersects(ordering)) {
        let start = Instant::now();
        let requests: Vec<_> = batch.iter().map(|info| info.request()).collect();
        let mut created = device.pipelines.create(&requests.iter().flatten().collect::<Vec<_>>(), cache).into_iter();
        for ((info, request), place) in batch.iter().zip(requests).zip(&mut places) {
            let pipeline = request.and_then(|_| Ok(created.next().expect("each request has a result")?));
            write_feedback(info, pipeline.as_ref().ok().map(|pipeline| &pipeline.stages[..]), start.elapsed());
            match pipeline.and_then(|pipeline| create_object(pipeline, info.flags(), allocator)) {
                Ok(handle) => *place = handle,
                Err(Error { code, reason }) => {
                    reason.into_iter().for_each(|reason| device.log().error(reason));
                    if matches!(result, vk::Result::SUCCESS | vk::Result::PIPELINE_COMPILE_REQUIRED) {
                        result = code;
                    }
                    if info.flags().contains(Flags::EARLY_RETURN_ON_FAILURE) {
                        return result;
                    }
                }
            }
        }
    }
    result
}

unsafe fn create_object(created: CreatedPipeline, flags: Flags, allocator: Allocator) -> Result<vk::Pipeline> {
    let binaries = || created.stages.iter().map(|stage| &stage.binary);
    let captures = flags.contains(vk_ext::PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR);
    let captured = captures
        .then(|| binaries().map(|binary| HeldBinary::new(binary, allocator)).collect::<Result<_>>())
        .transpose()?;
    let describes = flags.intersects(Flags::CAPTURE_STATISTICS | Flags::CAPTURE_INTERNAL_REPRESENTATIONS);
    let executables = binaries()
        .zip(&created.subgroup_sizes)
        .map(|(binary, &size)| ExecutableInfo::new(binary, size, describes))
        .collect();
    let CreatedPipeline { product, group_handles, .. } = created;
    allocator.create(PipelineObject { product, group_handles, captured: Mutex::new(captured), executables })
}

/// `stages` is `None` if the creation failed. A library without any takes the time of its whole batch.
unsafe fn write_feedback(info: &impl CreateInfo, stages: Option<&[CreatedStage]>, batch_time: Duration) {
    let Some(request) = info.extension::<vk::PipelineCreationFeedbackCreateInfo>() else { return };
    let feedback =
        |stages: Option<&[CreatedStage]>| stages.map(|stages| feedback(stages, batch_time)).unwrap_or_default();
    *request.p_pipeline_creation_feedback = feedback(stages);
    let places = slice_mut(request.p_pipeline_stage_creation_feedbacks, request.pipeline_stage_creation_feedback_count);
    for (index, (place, shader)) in places.iter_mut().zip(info.shaders()).enumerate() {
        // A ray tracing pipeline can have many of a kind.
        let earlier = info.shaders()[..index].iter().filter(|other| other.stage == shader.stage).count();
        let stage = stages
            .unwrap_or_default()
            .iter()
            .filter(|stage| stage.binary.header().stage() == shader.stage)
            .nth(earlier);
        *place = feedback(stage.map(std::slice::from_ref));
    }
}

fn feedback(stages: &[CreatedStage], batch_time: Duration) -> vk::PipelineCreationFeedback {
    let mut flags = vk::PipelineCreationFeedbackFlags::VALID;
    let origins = || stages.iter().map(|stage| stage.origin).filter(|&origin| origin != Origin::Library);
    if origins().count() > 0 && origins().all(|origin| origin == Origin::PipelineCache) {
        flags |= vk::PipelineCreationFeedbackFlags::APPLICATION_PIPELINE_CACHE_HIT;
    }
    let duration = stages.iter().map(|stage| stage.duration).reduce(Duration::saturating_add).unwrap_or(batch_time);
    vk::PipelineCreationFeedback { flags, duration: duration.as_nanos() as u64 }
}
