//! Ray tracing pipelines.

use std::ffi::c_void;

use ash::vk::{self, PipelineCreateFlags2KHR as Flags};
use spirv::RayFlags;

use super::create::{PipelineObject, create_pipelines};
use super::fields::invalid;
use super::request::{CreateInfo, ShaderReader};
use crate::api::deferred::done_at_once;
use crate::api::{Allocator, Handle, slice};
use crate::cache::PipelineCache;
use crate::device::{Device, GroupRequest, Kind, Product, RayRequest, StageRequest};
use crate::error::Result;
use crate::pipeline::{GroupHandle, StageState};

impl CreateInfo for vk::RayTracingPipelineCreateInfoKHR<'_> {
    fn head(&self) -> (*const c_void, vk::PipelineCreateFlags, vk::PipelineLayout) {
        (self.p_next, self.flags, self.layout)
    }

    unsafe fn shaders(&self) -> &[vk::PipelineShaderStageCreateInfo<'_>] {
        slice(self.p_stages, self.stage_count)
    }

    /// Its own come first, and then each library's. Its own groups may name any of them.
    unsafe fn stages(&self, shader: ShaderReader<'_>) -> Result<(Vec<StageRequest>, Kind)> {
        let stage = |info: &vk::PipelineShaderStageCreateInfo| {
            let state =
                StageState::of_rays(info.stage).ok_or_else(|| invalid("one of its stages is not for ray tracing"))?;
            Ok(StageRequest { shader: Some(shader(info)?), state, from_library: None })
        };
        let mut stages = self.shaders().iter().map(stage).collect::<Result<Vec<_>>>()?;
        let mut groups_of_libraries = vec![];
        for library in self.p_library_info.as_ref().map_or(&[][..], |info| slice(info.p_libraries, info.library_count))
        {
            let Product::RayLibrary(library) = &library.get().product else {
                return Err(invalid("one of its libraries is not a ray tracing library"));
            };
            library.add_to(&mut stages, &mut groups_of_libraries);
        }
        let replays = self.flags().contains(Flags::RAY_TRACING_SHADER_GROUP_HANDLE_CAPTURE_REPLAY);
        let own = slice(self.p_groups, self.group_count).iter().map(|info| read_group(info, stages.len(), replays));
        let groups = own.chain(groups_of_libraries).collect();
        let mut flags = RayFlags::empty();
        flags.set(RayFlags::SKIP_TRIANGLES_KHR, self.flags().contains(Flags::RAY_TRACING_SKIP_TRIANGLES));
        flags.set(RayFlags::SKIP_AAB_BS_KHR, self.flags().contains(Flags::RAY_TRACING_SKIP_AABBS));
        Ok((stages, Kind::Rays(RayRequest { groups, flags })))
    }
}

unsafe fn read_group(info: &vk::RayTracingShaderGroupCreateInfoKHR, stage_count: usize, replays: bool) -> GroupRequest {
    let indices: &[u32] = match info.ty {
        vk::RayTracingShaderGroupTypeKHR::GENERAL => &[info.general_shader],
        _ => &[info.closest_hit_shader, info.any_hit_shader, info.intersection_shader],
    };
    let handle = info.p_shader_group_capture_replay_handle.cast::<GroupHandle>();
    GroupRequest {
        stages: indices.iter().map(|&index| index as usize).filter(|&index| index < stage_count).collect(),
        handle: if replays { handle.as_ref().copied() } else { None },
    }
}

pub unsafe fn create_ray_tracing_pipelines(
    device: &Device,
    operation: vk::DeferredOperationKHR,
    cache: Option<&PipelineCache>,
    infos: &[vk::RayTracingPipelineCreateInfoKHR],
    allocator: Allocator,
    pipelines: &mut [vk::Pipeline],
) -> vk::Result {
    match create_pipelines(device, cache, infos, allocator, pipelines) {
        vk::Result::SUCCESS => done_at_once(operation),
        other => other,
    }
}

pub fn get_ray_tracing_shader_group_handles(
    _: vk::Device,
    pipeline: &PipelineObject,
    first: u32,
    count: u32,
    out: &mut [u8],
) -> Result {
    let bytes = pipeline.group_handles.iter().skip(first as usize).take(count as usize).flatten();
    out.iter_mut().zip(bytes).for_each(|(place, &byte)| *place = byte);
    Ok(())
}

pub fn get_ray_tracing_capture_replay_shader_group_handles(
    device: vk::Device,
    pipeline: &PipelineObject,
    first: u32,
    count: u32,
    out: &mut [u8],
) -> Result {
    get_ray_tracing_shader_group_handles(device, pipeline, first, count, out)
}

/// The memory of nested shaders grows as they need it, so no size is asked for or set.
pub fn get_ray_tracing_shader_group_stack_size(
    _: vk::Device,
    _: vk::Pipeline,
    _: u32,
    _: vk::ShaderGroupShaderKHR,
) -> u64 {
    0
}

pub fn cmd_set_ray_tracing_pipeline_stack_size(_: vk::CommandBuffer, _: u32) {}
