//! The properties of the larger extensions.

use ash::vk;

use super::limits::{MAX_ALLOCATION_BYTES, MAX_DESCRIPTORS, MAX_INVOCATIONS, limits};
use super::properties::STAGES_WITHOUT_RAYS;
use crate::abi::MAX_LANES;
use crate::codegen::MATRIX_SIDE;
use crate::command::MAX_DESCRIPTOR_BUFFERS;
use crate::format::HAS_SPARSE_RESOURCES;
use crate::pipeline::{GroupHandle, RAY_STAGES};
use crate::raster::MAX_MESH_WORKGROUPS;
use crate::resource::{DESCRIPTOR_BYTES, MAX_PUSH_CONSTANT_BYTES, MAX_SETS};
use crate::shader::{ATTRIBUTE_WORDS, MAX_MESH_OUTPUTS};
use crate::vk_ext;

pub fn mesh_shaders() -> vk::PhysicalDeviceMeshShaderPropertiesEXT<'static> {
    const PAYLOAD_BYTES: u32 = 1 << 14;
    let limits = limits();
    let shared_bytes = limits.max_compute_shared_memory_size;
    // A vertex and a primitive can each have every location and built-in.
    let output_bytes = 2 * MAX_MESH_OUTPUTS * 4 * (limits.max_vertex_output_components + 32);
    vk::PhysicalDeviceMeshShaderPropertiesEXT::default()
        .max_task_work_group_total_count(MAX_MESH_WORKGROUPS)
        .max_task_work_group_count(limits.max_compute_work_group_count)
        .max_task_work_group_invocations(MAX_INVOCATIONS)
        .max_task_work_group_size(limits.max_compute_work_group_size)
        .max_task_payload_size(PAYLOAD_BYTES)
        .max_task_shared_memory_size(shared_bytes)
        .max_task_payload_and_shared_memory_size(PAYLOAD_BYTES + shared_bytes)
        .max_mesh_work_group_total_count(MAX_MESH_WORKGROUPS)
        .max_mesh_work_group_count(limits.max_compute_work_group_count)
        .max_mesh_work_group_invocations(MAX_INVOCATIONS)
        .max_mesh_work_group_size(limits.max_compute_work_group_size)
        .max_mesh_shared_memory_size(shared_bytes)
        .max_mesh_payload_and_shared_memory_size(PAYLOAD_BYTES + shared_bytes)
        .max_mesh_output_memory_size(output_bytes)
        .max_mesh_payload_and_output_memory_size(PAYLOAD_BYTES + output_bytes)
        .max_mesh_output_components(limits.max_vertex_output_components)
        .max_mesh_output_vertices(MAX_MESH_OUTPUTS)
        .max_mesh_output_primitives(MAX_MESH_OUTPUTS)
        .max_mesh_output_layers(limits.max_framebuffer_layers)
        .max_mesh_multiview_view_count(8)
        .mesh_output_per_vertex_granularity(MAX_LANES as u32)
        .mesh_output_per_primitive_granularity(MAX_LANES as u32)
        .max_preferred_task_work_group_invocations(32)
        .max_preferred_mesh_work_group_invocations(32)
        .prefers_local_invocation_vertex_output(true)
        .prefers_local_invocation_primitive_output(true)
        .prefers_compact_vertex_output(true)
}

/// Of a descriptor buffer or a heap. Offsets in it stay far below 2³¹.
const MAX_TABLE_BYTES: u64 = 1 << 30;

pub fn descriptor_buffers() -> vk::PhysicalDeviceDescriptorBufferPropertiesEXT<'static> {
    let (size, buffers) = (DESCRIPTOR_BYTES as usize, MAX_DESCRIPTOR_BUFFERS as u32);
    vk::PhysicalDeviceDescriptorBufferPropertiesEXT::default()
        .combined_image_sampler_descriptor_single_array(true)
        .bufferless_push_descriptors(true)
        .descriptor_buffer_offset_alignment(size as u64)
        .max_descriptor_buffer_bindings(buffers)
        .max_resource_descriptor_buffer_bindings(buffers)
        .max_sampler_descriptor_buffer_bindings(buffers)
        .max_embedded_immutable_sampler_bindings(MAX_SETS as u32)
        .max_embedded_immutable_samplers(limits().max_sampler_allocation_count)
        .sampler_descriptor_size(size)
        .combined_image_sampler_descriptor_size(size)
        .sampled_image_descriptor_size(size)
        .storage_image_descriptor_size(size)
        .uniform_texel_buffer_descriptor_size(size)
        .robust_uniform_texel_buffer_descriptor_size(size)
        .storage_texel_buffer_descriptor_size(size)
        .robust_storage_texel_buffer_descriptor_size(size)
        .uniform_buffer_descriptor_size(size)
        .robust_uniform_buffer_descriptor_size(size)
        .storage_buffer_descriptor_size(size)
        .robust_storage_buffer_descriptor_size(size)
        .input_attachment_descriptor_size(size)
        .acceleration_structure_descriptor_size(size)
        .max_sampler_descriptor_buffer_range(MAX_TABLE_BYTES)
        .max_resource_descriptor_buffer_range(MAX_TABLE_BYTES)
        .sampler_descriptor_buffer_address_space_size(MAX_ALLOCATION_BYTES)
        .resource_descriptor_buffer_address_space_size(MAX_ALLOCATION_BYTES)
        .descriptor_buffer_address_space_size(MAX_ALLOCATION_BYTES)
}

pub fn descriptor_heaps() -> vk_ext::PhysicalDeviceDescriptorHeapPropertiesEXT {
    let size = DESCRIPTOR_BYTES.into();
    vk_ext::PhysicalDeviceDescriptorHeapPropertiesEXT {
        sampler_heap_alignment: size,
        resource_heap_alignment: size,
        max_sampler_heap_size: MAX_TABLE_BYTES,
        max_resource_heap_size: MAX_TABLE_BYTES,
        sampler_descriptor_size: size,
        image_descriptor_size: size,
        buffer_descriptor_size: size,
        sampler_descriptor_alignment: size,
        image_descriptor_alignment: size,
        buffer_descriptor_alignment: size,
        max_push_data_size: MAX_PUSH_CONSTANT_BYTES as u64,
        max_descriptor_heap_embedded_samplers: limits().max_sampler_allocation_count,
        sampler_ycbcr_conversion_count: 1,
        sparse_descriptor_heaps: HAS_SPARSE_RESOURCES.into(),
        ..Default::default()
    }
}

pub fn generated_commands() -> vk_ext::PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {
    vk_ext::PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {
        max_indirect_pipeline_count: 1 << 16,
        max_indirect_shader_object_count: 1 << 16,
        max_indirect_sequence_count: 1 << 20,
        max_indirect_commands_token_count: 128,
        max_indirect_commands_token_offset: u16::MAX.into(),
        max_indirect_commands_indirect_stride: 1 << 16,
        supported_indirect_commands_input_modes: vk_ext::INDIRECT_COMMANDS_INPUT_MODE_VULKAN_INDEX_BUFFER_EXT
            | vk_ext::INDIRECT_COMMANDS_INPUT_MODE_DXGI_INDEX_BUFFER_EXT,
        supported_indirect_commands_shader_stages: STAGES_WITHOUT_RAYS | RAY_STAGES,
        supported_indirect_commands_shader_stages_pipeline_binding: STAGES_WITHOUT_RAYS | RAY_STAGES,
        supported_indirect_commands_shader_stages_shader_binding: STAGES_WITHOUT_RAYS,
        device_generated_commands_transform_feedback: vk::TRUE,
        device_generated_commands_multi_draw_indirect_count: vk::TRUE,
        ..Default::default()
    }
}

pub fn acceleration_structures() -> vk::PhysicalDeviceAccelerationStructurePropertiesKHR<'static> {
    vk::PhysicalDeviceAccelerationStructurePropertiesKHR::default()
        .max_geometry_count((1 << 24) - 1)
        .max_instance_count((1 << 24) - 1)
        .max_primitive_count((1 << 29) - 1)
        .max_per_stage_descriptor_acceleration_structures(MAX_DESCRIPTORS)
        .max_per_stage_descriptor_update_after_bind_acceleration_structures(MAX_DESCRIPTORS)
        .max_descriptor_set_acceleration_structures(MAX_DESCRIPTORS)
        .max_descriptor_set_update_after_bind_acceleration_structures(MAX_DESCRIPTORS)
        .min_acceleration_structure_scratch_offset_alignment(16)
}

pub fn ray_tracing_pipelines() -> vk::PhysicalDeviceRayTracingPipelinePropertiesKHR<'static> {
    vk::PhysicalDeviceRayTracingPipelinePropertiesKHR::default()
        .shader_group_handle_size(size_of::<GroupHandle>() as u32)
        .shader_group_handle_capture_replay_size(size_of::<GroupHandle>() as u32)
        .shader_group_handle_alignment(16)
        .shader_group_base_alignment(32)
        .max_shader_group_stride(1 << 16)
        .max_ray_recursion_depth(31)
        .max_ray_dispatch_invocation_count(1 << 30)
        .max_ray_hit_attribute_size(ATTRIBUTE_WORDS as u32)
}

pub fn cooperative_matrices<'a>() -> impl Iterator<Item = vk::CooperativeMatrixPropertiesKHR<'a>> {
    use vk::ComponentTypeKHR as Type;
    let factors = [Type::FLOAT16, Type::FLOAT16, Type::FLOAT32, Type::SINT8, Type::UINT8];
    let sums = [Type::FLOAT32, Type::FLOAT16, Type::FLOAT32, Type::SINT32, Type::UINT32];
    factors.into_iter().zip(sums).map(|(factor, sum)| {
        let sizes =
            vk::CooperativeMatrixPropertiesKHR::default().m_size(MATRIX_SIDE).n_size(MATRIX_SIDE).k_size(MATRIX_SIDE);
        sizes.a_type(factor).b_type(factor).c_type(sum).result_type(sum).scope(vk::ScopeKHR::SUBGROUP)
    })
}
