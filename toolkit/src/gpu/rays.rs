//! Ray tracing pipelines and their tables, on a device with `Options::ray_tracing`.

use ash::khr::ray_tracing_pipeline::Device;
use ash::prelude::VkResult;
use ash::vk::{self, RayTracingShaderGroupTypeKHR as GroupKind, ShaderStageFlags as Stage};

use super::{Bindings, Commands, Gpu, Pipeline, Shader};

/// Vulkan fixes its size.
pub type GroupHandle = [u8; 32];
/// For ray generation, misses, hits and callables.
pub type Tables = [vk::StridedDeviceAddressRegionKHR; 4];

/// The description of a ray tracing pipeline.
#[derive(Clone)]
pub struct Rays {
    /// The shaders of each group.
    pub groups: Vec<Vec<(Stage, Shader)>>,
    pub bindings: Bindings,
    pub recursion: u32,
}

impl Rays {
    /// The create info, for callers that change it or make the call themselves.
    pub fn with_info<T>(&self, gpu: &Gpu, body: impl FnOnce(vk::RayTracingPipelineCreateInfoKHR) -> T) -> T {
        let shaders = || self.groups.iter().flatten();
        let specializations = Vec::from_iter(shaders().map(|(_, shader)| shader.specialization()));
        let stages = shaders().zip(&specializations).map(|((stage, shader), info)| shader.stage(gpu, *stage, info));
        let (stages, mut indices) = (Vec::from_iter(stages), 0..);
        let groups = Vec::from_iter(self.groups.iter().map(|shaders| {
            let (mut ty, mut slots) = (GroupKind::TRIANGLES_HIT_GROUP, [vk::SHADER_UNUSED_KHR; 4]);
            for (&(stage, _), index) in shaders.iter().zip(&mut indices) {
                match stage {
                    Stage::CLOSEST_HIT_KHR => slots[0] = index,
                    Stage::ANY_HIT_KHR => slots[1] = index,
                    Stage::INTERSECTION_KHR => (ty, slots[2]) = (GroupKind::PROCEDURAL_HIT_GROUP, index),
                    _ => (ty, slots[3]) = (GroupKind::GENERAL, index),
                }
            }
            let group = vk::RayTracingShaderGroupCreateInfoKHR::default().ty(ty).closest_hit_shader(slots[0]);
            group.any_hit_shader(slots[1]).intersection_shader(slots[2]).general_shader(slots[3])
        }));
        let info = vk::RayTracingPipelineCreateInfoKHR::default().stages(&stages).groups(&groups);
        body(info.max_pipeline_ray_recursion_depth(self.recursion).layout(self.bindings.layout))
    }

    /// Tables with each group's handle, in their order. A record's data is its group's index, as one word.
    pub fn tables(&self, gpu: &Gpu, pipeline: Pipeline) -> Tables {
        const STRIDE: usize = 64;
        let handles = gpu.group_handles(pipeline, self.groups.len());
        let hit = Stage::CLOSEST_HIT_KHR | Stage::ANY_HIT_KHR | Stage::INTERSECTION_KHR;
        [Stage::RAYGEN_KHR, Stage::MISS_KHR, hit, Stage::CALLABLE_KHR].map(|stages| {
            let mut records = Vec::new();
            for index in (0..handles.len()).filter(|&index| stages.contains(self.groups[index][0].0)) {
                records.extend(handles[index].iter().chain(&(index as u32).to_le_bytes()));
                records.resize(records.len().next_multiple_of(STRIDE), 0u8);
            }
            if records.is_empty() {
                return Default::default();
            }
            let buffer = gpu.empty_buffer_for(records.len(), vk::BufferUsageFlags::SHADER_BINDING_TABLE_KHR);
            gpu.write(buffer, 0, &records);
            let (stride, size) = (STRIDE as u64, records.len() as u64);
            vk::StridedDeviceAddressRegionKHR { device_address: gpu.address(buffer), stride, size }
        })
    }
}

impl Gpu {
    pub fn ray_tracing(&self) -> Device {
        Device::new(&self.instance, &self.device)
    }

    pub fn rays(&self, rays: &Rays) -> Pipeline {
        rays.with_info(self, |info| self.try_rays(info, rays.bindings)).expect("vkCreateRayTracingPipelinesKHR")
    }

    pub fn try_rays(&self, info: vk::RayTracingPipelineCreateInfoKHR, bindings: Bindings) -> VkResult<Pipeline> {
        let (at_once, cache) = Default::default();
        // SAFETY: the lifetime of `info` covers all that it points to.
        let made = unsafe { self.ray_tracing().create_ray_tracing_pipelines(at_once, cache, &[info], None) };
        let handle = self.own(made.map_err(|(_, error)| error)?[0]);
        Ok(Pipeline { handle, bind_point: vk::PipelineBindPoint::RAY_TRACING_KHR, bindings })
    }

    pub fn group_handles(&self, pipeline: Pipeline, count: usize) -> Vec<GroupHandle> {
        let (device, size) = (self.ray_tracing(), count * size_of::<GroupHandle>());
        // SAFETY: the size is that of so many handles.
        let bytes = unsafe { device.get_ray_tracing_shader_group_handles(pipeline.handle, 0, count as u32, size) };
        bytes.expect("vkGetRayTracingShaderGroupHandlesKHR").as_chunks().0.to_vec()
    }

    pub fn trace(&self, commands: &Commands, [first, miss, hit, callable]: &Tables, [width, height]: [u32; 2]) {
        // SAFETY: the command buffer is recording, and the tables live as long as the device.
        unsafe { self.ray_tracing().cmd_trace_rays(commands.handle, first, miss, hit, callable, width, height, 1) };
        commands.barrier();
    }
}
