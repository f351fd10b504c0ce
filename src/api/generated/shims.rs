// Generated from vk.xml by `cargo xtask generate`. Do not edit.

use std::ffi::{c_char, c_void};

use ash::vk;

use crate::api::allocator::Allocator;
use crate::api::argument::convert;
use crate::api::barrier::{call, record};
use crate::api::functions;
use crate::vk_ext;

pub unsafe extern "system" fn acquire_next_image2(device: vk::Device, p_acquire_info: *const vk::AcquireNextImageInfoKHR, p_image_index: *mut u32) -> vk::Result {
    call("vkAcquireNextImage2KHR", device, || functions::acquire_next_image2(convert(device), convert(p_acquire_info), convert(p_image_index)))
}

pub unsafe extern "system" fn acquire_next_image(device: vk::Device, swapchain: vk::SwapchainKHR, timeout: u64, semaphore: vk::Semaphore, fence: vk::Fence, p_image_index: *mut u32) -> vk::Result {
    call("vkAcquireNextImageKHR", device, || functions::acquire_next_image(convert(device), convert(swapchain), convert(timeout), convert(semaphore), convert(fence), convert(p_image_index)))
}

pub unsafe extern "system" fn allocate_command_buffers(device: vk::Device, p_allocate_info: *const vk::CommandBufferAllocateInfo, p_command_buffers: *mut vk::CommandBuffer) -> vk::Result {
    call("vkAllocateCommandBuffers", device, || functions::allocate_command_buffers(convert(device), convert(p_allocate_info), convert(p_command_buffers)))
}

pub unsafe extern "system" fn allocate_descriptor_sets(device: vk::Device, p_allocate_info: *const vk::DescriptorSetAllocateInfo, p_descriptor_sets: *mut vk::DescriptorSet) -> vk::Result {
    call("vkAllocateDescriptorSets", device, || functions::allocate_descriptor_sets(convert(device), convert(p_allocate_info), convert(p_descriptor_sets)))
}

pub unsafe extern "system" fn allocate_memory(device: vk::Device, p_allocate_info: *const vk::MemoryAllocateInfo, p_allocator: *const vk::AllocationCallbacks, p_memory: *mut vk::DeviceMemory) -> vk::Result {
    call("vkAllocateMemory", device, || functions::allocate_memory(convert(device), convert(p_allocate_info), Allocator::nearest(p_allocator, device), convert(p_memory)))
}

pub unsafe extern "system" fn begin_command_buffer(command_buffer: vk::CommandBuffer, p_begin_info: *const vk::CommandBufferBeginInfo) -> vk::Result {
    call("vkBeginCommandBuffer", command_buffer, || functions::begin_command_buffer(convert(command_buffer), convert(p_begin_info)))
}

pub unsafe extern "system" fn bind_buffer_memory(device: vk::Device, buffer: vk::Buffer, memory: vk::DeviceMemory, memory_offset: vk::DeviceSize) -> vk::Result {
    call("vkBindBufferMemory", device, || functions::bind_buffer_memory(convert(device), convert(buffer), convert(memory), convert(memory_offset)))
}

pub unsafe extern "system" fn bind_buffer_memory2(device: vk::Device, bind_info_count: u32, p_bind_infos: *const vk::BindBufferMemoryInfo) -> vk::Result {
    call("vkBindBufferMemory2", device, || functions::bind_buffer_memory2(convert(device), convert((p_bind_infos, bind_info_count))))
}

pub unsafe extern "system" fn bind_image_memory(device: vk::Device, image: vk::Image, memory: vk::DeviceMemory, memory_offset: vk::DeviceSize) -> vk::Result {
    call("vkBindImageMemory", device, || functions::bind_image_memory(convert(device), convert(image), convert(memory), convert(memory_offset)))
}

pub unsafe extern "system" fn bind_image_memory2(device: vk::Device, bind_info_count: u32, p_bind_infos: *const vk::BindImageMemoryInfo) -> vk::Result {
    call("vkBindImageMemory2", device, || functions::bind_image_memory2(convert(device), convert((p_bind_infos, bind_info_count))))
}

pub unsafe extern "system" fn build_acceleration_structures(device: vk::Device, deferred_operation: vk::DeferredOperationKHR, info_count: u32, p_infos: *const vk::AccelerationStructureBuildGeometryInfoKHR, pp_build_range_infos: *const *const vk::AccelerationStructureBuildRangeInfoKHR) -> vk::Result {
    call("vkBuildAccelerationStructuresKHR", device, || functions::build_acceleration_structures(convert(device), convert(deferred_operation), convert((p_infos, info_count)), convert((pp_build_range_infos, info_count))))
}

pub unsafe extern "system" fn cmd_begin_conditional_rendering(command_buffer: vk::CommandBuffer, p_conditional_rendering_begin: *const vk::ConditionalRenderingBeginInfoEXT) {
    record("vkCmdBeginConditionalRenderingEXT", command_buffer, || functions::cmd_begin_conditional_rendering(convert(command_buffer), convert(p_conditional_rendering_begin)))
}

pub unsafe extern "system" fn cmd_begin_debug_utils_label(command_buffer: vk::CommandBuffer, p_label_info: *const vk::DebugUtilsLabelEXT) {
    record("vkCmdBeginDebugUtilsLabelEXT", command_buffer, || functions::cmd_begin_debug_utils_label(convert(command_buffer), convert(p_label_info)))
}

pub unsafe extern "system" fn cmd_begin_query(command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, query: u32, flags: vk::QueryControlFlags) {
    record("vkCmdBeginQuery", command_buffer, || functions::cmd_begin_query(convert(command_buffer), convert(query_pool), convert(query), convert(flags)))
}

pub unsafe extern "system" fn cmd_begin_query_indexed(command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, query: u32, flags: vk::QueryControlFlags, index: u32) {
    record("vkCmdBeginQueryIndexedEXT", command_buffer, || functions::cmd_begin_query_indexed(convert(command_buffer), convert(query_pool), convert(query), convert(flags), convert(index)))
}

pub unsafe extern "system" fn cmd_begin_render_pass(command_buffer: vk::CommandBuffer, p_render_pass_begin: *const vk::RenderPassBeginInfo, contents: vk::SubpassContents) {
    record("vkCmdBeginRenderPass", command_buffer, || functions::cmd_begin_render_pass(convert(command_buffer), convert(p_render_pass_begin), convert(contents)))
}

pub unsafe extern "system" fn cmd_begin_render_pass2(command_buffer: vk::CommandBuffer, p_render_pass_begin: *const vk::RenderPassBeginInfo, p_subpass_begin_info: *const vk::SubpassBeginInfo) {
    record("vkCmdBeginRenderPass2", command_buffer, || functions::cmd_begin_render_pass2(convert(command_buffer), convert(p_render_pass_begin), convert(p_subpass_begin_info)))
}

pub unsafe extern "system" fn cmd_begin_rendering(command_buffer: vk::CommandBuffer, p_rendering_info: *const vk::RenderingInfo) {
    record("vkCmdBeginRendering", command_buffer, || functions::cmd_begin_rendering(convert(command_buffer), convert(p_rendering_info)))
}

pub unsafe extern "system" fn cmd_begin_transform_feedback(command_buffer: vk::CommandBuffer, first_counter_buffer: u32, counter_buffer_count: u32, p_counter_buffers: *const vk::Buffer, p_counter_buffer_offsets: *const vk::DeviceSize) {
    record("vkCmdBeginTransformFeedbackEXT", command_buffer, || functions::cmd_begin_transform_feedback(convert(command_buffer), convert(first_counter_buffer), convert((p_counter_buffers, counter_buffer_count)), convert((p_counter_buffer_offsets, counter_buffer_count))))
}

pub unsafe extern "system" fn cmd_bind_descriptor_buffer_embedded_samplers2(command_buffer: vk::CommandBuffer, p_bind_descriptor_buffer_embedded_samplers_info: *const vk::BindDescriptorBufferEmbeddedSamplersInfoEXT) {
    record("vkCmdBindDescriptorBufferEmbeddedSamplers2EXT", command_buffer, || functions::cmd_bind_descriptor_buffer_embedded_samplers2(convert(command_buffer), convert(p_bind_descriptor_buffer_embedded_samplers_info)))
}

pub unsafe extern "system" fn cmd_bind_descriptor_buffer_embedded_samplers(command_buffer: vk::CommandBuffer, pipeline_bind_point: vk::PipelineBindPoint, layout: vk::PipelineLayout, set: u32) {
    record("vkCmdBindDescriptorBufferEmbeddedSamplersEXT", command_buffer, || functions::cmd_bind_descriptor_buffer_embedded_samplers(convert(command_buffer), convert(pipeline_bind_point), convert(layout), convert(set)))
}

pub unsafe extern "system" fn cmd_bind_descriptor_buffers(command_buffer: vk::CommandBuffer, buffer_count: u32, p_binding_infos: *const vk::DescriptorBufferBindingInfoEXT) {
    record("vkCmdBindDescriptorBuffersEXT", command_buffer, || functions::cmd_bind_descriptor_buffers(convert(command_buffer), convert((p_binding_infos, buffer_count))))
}

pub unsafe extern "system" fn cmd_bind_descriptor_sets(command_buffer: vk::CommandBuffer, pipeline_bind_point: vk::PipelineBindPoint, layout: vk::PipelineLayout, first_set: u32, descriptor_set_count: u32, p_descriptor_sets: *const vk::DescriptorSet, dynamic_offset_count: u32, p_dynamic_offsets: *const u32) {
    record("vkCmdBindDescriptorSets", command_buffer, || functions::cmd_bind_descriptor_sets(convert(command_buffer), convert(pipeline_bind_point), convert(layout), convert(first_set), convert((p_descriptor_sets, descriptor_set_count)), convert((p_dynamic_offsets, dynamic_offset_count))))
}

pub unsafe extern "system" fn cmd_bind_descriptor_sets2(command_buffer: vk::CommandBuffer, p_bind_descriptor_sets_info: *const vk::BindDescriptorSetsInfoKHR) {
    record("vkCmdBindDescriptorSets2", command_buffer, || functions::cmd_bind_descriptor_sets2(convert(command_buffer), convert(p_bind_descriptor_sets_info)))
}

pub unsafe extern "system" fn cmd_bind_index_buffer(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, index_type: vk::IndexType) {
    record("vkCmdBindIndexBuffer", command_buffer, || functions::cmd_bind_index_buffer(convert(command_buffer), convert(buffer), convert(offset), convert(index_type)))
}

pub unsafe extern "system" fn cmd_bind_index_buffer2(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, size: vk::DeviceSize, index_type: vk::IndexType) {
    record("vkCmdBindIndexBuffer2", command_buffer, || functions::cmd_bind_index_buffer2(convert(command_buffer), convert(buffer), convert(offset), convert(size), convert(index_type)))
}

pub unsafe extern "system" fn cmd_bind_pipeline(command_buffer: vk::CommandBuffer, pipeline_bind_point: vk::PipelineBindPoint, pipeline: vk::Pipeline) {
    record("vkCmdBindPipeline", command_buffer, || functions::cmd_bind_pipeline(convert(command_buffer), convert(pipeline_bind_point), convert(pipeline)))
}

pub unsafe extern "system" fn cmd_bind_resource_heap(command_buffer: vk::CommandBuffer, p_bind_info: *const vk_ext::BindHeapInfoEXT) {
    record("vkCmdBindResourceHeapEXT", command_buffer, || functions::cmd_bind_resource_heap(convert(command_buffer), convert(p_bind_info)))
}

pub unsafe extern "system" fn cmd_bind_sampler_heap(command_buffer: vk::CommandBuffer, p_bind_info: *const vk_ext::BindHeapInfoEXT) {
    record("vkCmdBindSamplerHeapEXT", command_buffer, || functions::cmd_bind_sampler_heap(convert(command_buffer), convert(p_bind_info)))
}

pub unsafe extern "system" fn cmd_bind_shaders(command_buffer: vk::CommandBuffer, stage_count: u32, p_stages: *const vk::ShaderStageFlags, p_shaders: *const vk::ShaderEXT) {
    record("vkCmdBindShadersEXT", command_buffer, || functions::cmd_bind_shaders(convert(command_buffer), convert((p_stages, stage_count)), convert((p_shaders, stage_count))))
}

pub unsafe extern "system" fn cmd_bind_transform_feedback_buffers(command_buffer: vk::CommandBuffer, first_binding: u32, binding_count: u32, p_buffers: *const vk::Buffer, p_offsets: *const vk::DeviceSize, p_sizes: *const vk::DeviceSize) {
    record("vkCmdBindTransformFeedbackBuffersEXT", command_buffer, || functions::cmd_bind_transform_feedback_buffers(convert(command_buffer), convert(first_binding), convert((p_buffers, binding_count)), convert((p_offsets, binding_count)), convert((p_sizes, binding_count))))
}

pub unsafe extern "system" fn cmd_bind_vertex_buffers(command_buffer: vk::CommandBuffer, first_binding: u32, binding_count: u32, p_buffers: *const vk::Buffer, p_offsets: *const vk::DeviceSize) {
    record("vkCmdBindVertexBuffers", command_buffer, || functions::cmd_bind_vertex_buffers(convert(command_buffer), convert(first_binding), convert((p_buffers, binding_count)), convert((p_offsets, binding_count))))
}

pub unsafe extern "system" fn cmd_bind_vertex_buffers2(command_buffer: vk::CommandBuffer, first_binding: u32, binding_count: u32, p_buffers: *const vk::Buffer, p_offsets: *const vk::DeviceSize, p_sizes: *const vk::DeviceSize, p_strides: *const vk::DeviceSize) {
    record("vkCmdBindVertexBuffers2", command_buffer, || functions::cmd_bind_vertex_buffers2(convert(command_buffer), convert(first_binding), convert((p_buffers, binding_count)), convert((p_offsets, binding_count)), convert((p_sizes, binding_count)), convert((p_strides, binding_count))))
}

pub unsafe extern "system" fn cmd_blit_image(command_buffer: vk::CommandBuffer, src_image: vk::Image, src_image_layout: vk::ImageLayout, dst_image: vk::Image, dst_image_layout: vk::ImageLayout, region_count: u32, p_regions: *const vk::ImageBlit, filter: vk::Filter) {
    record("vkCmdBlitImage", command_buffer, || functions::cmd_blit_image(convert(command_buffer), convert(src_image), convert(src_image_layout), convert(dst_image), convert(dst_image_layout), convert((p_regions, region_count)), convert(filter)))
}

pub unsafe extern "system" fn cmd_blit_image2(command_buffer: vk::CommandBuffer, p_blit_image_info: *const vk::BlitImageInfo2) {
    record("vkCmdBlitImage2", command_buffer, || functions::cmd_blit_image2(convert(command_buffer), convert(p_blit_image_info)))
}

pub unsafe extern "system" fn cmd_build_acceleration_structures_indirect(command_buffer: vk::CommandBuffer, info_count: u32, p_infos: *const vk::AccelerationStructureBuildGeometryInfoKHR, p_indirect_device_addresses: *const vk::DeviceAddress, p_indirect_strides: *const u32, pp_max_primitive_counts: *const *const u32) {
    record("vkCmdBuildAccelerationStructuresIndirectKHR", command_buffer, || functions::cmd_build_acceleration_structures_indirect(convert(command_buffer), convert((p_infos, info_count)), convert((p_indirect_device_addresses, info_count)), convert((p_indirect_strides, info_count)), convert((pp_max_primitive_counts, info_count))))
}

pub unsafe extern "system" fn cmd_build_acceleration_structures(command_buffer: vk::CommandBuffer, info_count: u32, p_infos: *const vk::AccelerationStructureBuildGeometryInfoKHR, pp_build_range_infos: *const *const vk::AccelerationStructureBuildRangeInfoKHR) {
    record("vkCmdBuildAccelerationStructuresKHR", command_buffer, || functions::cmd_build_acceleration_structures(convert(command_buffer), convert((p_infos, info_count)), convert((pp_build_range_infos, info_count))))
}

pub unsafe extern "system" fn cmd_clear_attachments(command_buffer: vk::CommandBuffer, attachment_count: u32, p_attachments: *const vk::ClearAttachment, rect_count: u32, p_rects: *const vk::ClearRect) {
    record("vkCmdClearAttachments", command_buffer, || functions::cmd_clear_attachments(convert(command_buffer), convert((p_attachments, attachment_count)), convert((p_rects, rect_count))))
}

pub unsafe extern "system" fn cmd_clear_color_image(command_buffer: vk::CommandBuffer, image: vk::Image, image_layout: vk::ImageLayout, p_color: *const vk::ClearColorValue, range_count: u32, p_ranges: *const vk::ImageSubresourceRange) {
    record("vkCmdClearColorImage", command_buffer, || functions::cmd_clear_color_image(convert(command_buffer), convert(image), convert(image_layout), convert(p_color), convert((p_ranges, range_count))))
}

pub unsafe extern "system" fn cmd_clear_depth_stencil_image(command_buffer: vk::CommandBuffer, image: vk::Image, image_layout: vk::ImageLayout, p_depth_stencil: *const vk::ClearDepthStencilValue, range_count: u32, p_ranges: *const vk::ImageSubresourceRange) {
    record("vkCmdClearDepthStencilImage", command_buffer, || functions::cmd_clear_depth_stencil_image(convert(command_buffer), convert(image), convert(image_layout), convert(p_depth_stencil), convert((p_ranges, range_count))))
}

pub unsafe extern "system" fn cmd_copy_acceleration_structure(command_buffer: vk::CommandBuffer, p_info: *const vk::CopyAccelerationStructureInfoKHR) {
    record("vkCmdCopyAccelerationStructureKHR", command_buffer, || functions::cmd_copy_acceleration_structure(convert(command_buffer), convert(p_info)))
}

pub unsafe extern "system" fn cmd_copy_acceleration_structure_to_memory(command_buffer: vk::CommandBuffer, p_info: *const vk::CopyAccelerationStructureToMemoryInfoKHR) {
    record("vkCmdCopyAccelerationStructureToMemoryKHR", command_buffer, || functions::cmd_copy_acceleration_structure_to_memory(convert(command_buffer), convert(p_info)))
}

pub unsafe extern "system" fn cmd_copy_buffer(command_buffer: vk::CommandBuffer, src_buffer: vk::Buffer, dst_buffer: vk::Buffer, region_count: u32, p_regions: *const vk::BufferCopy) {
    record("vkCmdCopyBuffer", command_buffer, || functions::cmd_copy_buffer(convert(command_buffer), convert(src_buffer), convert(dst_buffer), convert((p_regions, region_count))))
}

pub unsafe extern "system" fn cmd_copy_buffer2(command_buffer: vk::CommandBuffer, p_copy_buffer_info: *const vk::CopyBufferInfo2) {
    record("vkCmdCopyBuffer2", command_buffer, || functions::cmd_copy_buffer2(convert(command_buffer), convert(p_copy_buffer_info)))
}

pub unsafe extern "system" fn cmd_copy_buffer_to_image(command_buffer: vk::CommandBuffer, src_buffer: vk::Buffer, dst_image: vk::Image, dst_image_layout: vk::ImageLayout, region_count: u32, p_regions: *const vk::BufferImageCopy) {
    record("vkCmdCopyBufferToImage", command_buffer, || functions::cmd_copy_buffer_to_image(convert(command_buffer), convert(src_buffer), convert(dst_image), convert(dst_image_layout), convert((p_regions, region_count))))
}

pub unsafe extern "system" fn cmd_copy_buffer_to_image2(command_buffer: vk::CommandBuffer, p_copy_buffer_to_image_info: *const vk::CopyBufferToImageInfo2) {
    record("vkCmdCopyBufferToImage2", command_buffer, || functions::cmd_copy_buffer_to_image2(convert(command_buffer), convert(p_copy_buffer_to_image_info)))
}

pub unsafe extern "system" fn cmd_copy_image(command_buffer: vk::CommandBuffer, src_image: vk::Image, src_image_layout: vk::ImageLayout, dst_image: vk::Image, dst_image_layout: vk::ImageLayout, region_count: u32, p_regions: *const vk::ImageCopy) {
    record("vkCmdCopyImage", command_buffer, || functions::cmd_copy_image(convert(command_buffer), convert(src_image), convert(src_image_layout), convert(dst_image), convert(dst_image_layout), convert((p_regions, region_count))))
}

pub unsafe extern "system" fn cmd_copy_image2(command_buffer: vk::CommandBuffer, p_copy_image_info: *const vk::CopyImageInfo2) {
    record("vkCmdCopyImage2", command_buffer, || functions::cmd_copy_image2(convert(command_buffer), convert(p_copy_image_info)))
}

pub unsafe extern "system" fn cmd_copy_image_to_buffer(command_buffer: vk::CommandBuffer, src_image: vk::Image, src_image_layout: vk::ImageLayout, dst_buffer: vk::Buffer, region_count: u32, p_regions: *const vk::BufferImageCopy) {
    record("vkCmdCopyImageToBuffer", command_buffer, || functions::cmd_copy_image_to_buffer(convert(command_buffer), convert(src_image), convert(src_image_layout), convert(dst_buffer), convert((p_regions, region_count))))
}

pub unsafe extern "system" fn cmd_copy_image_to_buffer2(command_buffer: vk::CommandBuffer, p_copy_image_to_buffer_info: *const vk::CopyImageToBufferInfo2) {
    record("vkCmdCopyImageToBuffer2", command_buffer, || functions::cmd_copy_image_to_buffer2(convert(command_buffer), convert(p_copy_image_to_buffer_info)))
}

pub unsafe extern "system" fn cmd_copy_memory_indirect(command_buffer: vk::CommandBuffer, p_copy_memory_indirect_info: *const vk_ext::CopyMemoryIndirectInfoKHR) {
    record("vkCmdCopyMemoryIndirectKHR", command_buffer, || functions::cmd_copy_memory_indirect(convert(command_buffer), convert(p_copy_memory_indirect_info)))
}

pub unsafe extern "system" fn cmd_copy_memory_to_acceleration_structure(command_buffer: vk::CommandBuffer, p_info: *const vk::CopyMemoryToAccelerationStructureInfoKHR) {
    record("vkCmdCopyMemoryToAccelerationStructureKHR", command_buffer, || functions::cmd_copy_memory_to_acceleration_structure(convert(command_buffer), convert(p_info)))
}

pub unsafe extern "system" fn cmd_copy_memory_to_image_indirect(command_buffer: vk::CommandBuffer, p_copy_memory_to_image_indirect_info: *const vk_ext::CopyMemoryToImageIndirectInfoKHR) {
    record("vkCmdCopyMemoryToImageIndirectKHR", command_buffer, || functions::cmd_copy_memory_to_image_indirect(convert(command_buffer), convert(p_copy_memory_to_image_indirect_info)))
}

pub unsafe extern "system" fn cmd_copy_query_pool_results(command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, first_query: u32, query_count: u32, dst_buffer: vk::Buffer, dst_offset: vk::DeviceSize, stride: vk::DeviceSize, flags: vk::QueryResultFlags) {
    record("vkCmdCopyQueryPoolResults", command_buffer, || functions::cmd_copy_query_pool_results(convert(command_buffer), convert(query_pool), convert(first_query), convert(query_count), convert(dst_buffer), convert(dst_offset), convert(stride), convert(flags)))
}

pub unsafe extern "system" fn cmd_debug_marker_begin(command_buffer: vk::CommandBuffer, p_marker_info: *const vk::DebugMarkerMarkerInfoEXT) {
    record("vkCmdDebugMarkerBeginEXT", command_buffer, || functions::cmd_debug_marker_begin(convert(command_buffer), convert(p_marker_info)))
}

pub unsafe extern "system" fn cmd_debug_marker_end(command_buffer: vk::CommandBuffer) {
    record("vkCmdDebugMarkerEndEXT", command_buffer, || functions::cmd_debug_marker_end(convert(command_buffer)))
}

pub unsafe extern "system" fn cmd_debug_marker_insert(command_buffer: vk::CommandBuffer, p_marker_info: *const vk::DebugMarkerMarkerInfoEXT) {
    record("vkCmdDebugMarkerInsertEXT", command_buffer, || functions::cmd_debug_marker_insert(convert(command_buffer), convert(p_marker_info)))
}

pub unsafe extern "system" fn cmd_dispatch(command_buffer: vk::CommandBuffer, group_count_x: u32, group_count_y: u32, group_count_z: u32) {
    record("vkCmdDispatch", command_buffer, || functions::cmd_dispatch(convert(command_buffer), convert(group_count_x), convert(group_count_y), convert(group_count_z)))
}

pub unsafe extern "system" fn cmd_dispatch_base(command_buffer: vk::CommandBuffer, base_group_x: u32, base_group_y: u32, base_group_z: u32, group_count_x: u32, group_count_y: u32, group_count_z: u32) {
    record("vkCmdDispatchBase", command_buffer, || functions::cmd_dispatch_base(convert(command_buffer), convert(base_group_x), convert(base_group_y), convert(base_group_z), convert(group_count_x), convert(group_count_y), convert(group_count_z)))
}

pub unsafe extern "system" fn cmd_dispatch_indirect(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize) {
    record("vkCmdDispatchIndirect", command_buffer, || functions::cmd_dispatch_indirect(convert(command_buffer), convert(buffer), convert(offset)))
}

pub unsafe extern "system" fn cmd_draw(command_buffer: vk::CommandBuffer, vertex_count: u32, instance_count: u32, first_vertex: u32, first_instance: u32) {
    record("vkCmdDraw", command_buffer, || functions::cmd_draw(convert(command_buffer), convert(vertex_count), convert(instance_count), convert(first_vertex), convert(first_instance)))
}

pub unsafe extern "system" fn cmd_draw_indexed(command_buffer: vk::CommandBuffer, index_count: u32, instance_count: u32, first_index: u32, vertex_offset: i32, first_instance: u32) {
    record("vkCmdDrawIndexed", command_buffer, || functions::cmd_draw_indexed(convert(command_buffer), convert(index_count), convert(instance_count), convert(first_index), convert(vertex_offset), convert(first_instance)))
}

pub unsafe extern "system" fn cmd_draw_indexed_indirect(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, draw_count: u32, stride: u32) {
    record("vkCmdDrawIndexedIndirect", command_buffer, || functions::cmd_draw_indexed_indirect(convert(command_buffer), convert(buffer), convert(offset), convert(draw_count), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_indexed_indirect_count(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, count_buffer: vk::Buffer, count_buffer_offset: vk::DeviceSize, max_draw_count: u32, stride: u32) {
    record("vkCmdDrawIndexedIndirectCount", command_buffer, || functions::cmd_draw_indexed_indirect_count(convert(command_buffer), convert(buffer), convert(offset), convert(count_buffer), convert(count_buffer_offset), convert(max_draw_count), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_indirect(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, draw_count: u32, stride: u32) {
    record("vkCmdDrawIndirect", command_buffer, || functions::cmd_draw_indirect(convert(command_buffer), convert(buffer), convert(offset), convert(draw_count), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_indirect_byte_count(command_buffer: vk::CommandBuffer, instance_count: u32, first_instance: u32, counter_buffer: vk::Buffer, counter_buffer_offset: vk::DeviceSize, counter_offset: u32, vertex_stride: u32) {
    record("vkCmdDrawIndirectByteCountEXT", command_buffer, || functions::cmd_draw_indirect_byte_count(convert(command_buffer), convert(instance_count), convert(first_instance), convert(counter_buffer), convert(counter_buffer_offset), convert(counter_offset), convert(vertex_stride)))
}

pub unsafe extern "system" fn cmd_draw_indirect_count(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, count_buffer: vk::Buffer, count_buffer_offset: vk::DeviceSize, max_draw_count: u32, stride: u32) {
    record("vkCmdDrawIndirectCount", command_buffer, || functions::cmd_draw_indirect_count(convert(command_buffer), convert(buffer), convert(offset), convert(count_buffer), convert(count_buffer_offset), convert(max_draw_count), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_mesh_tasks(command_buffer: vk::CommandBuffer, group_count_x: u32, group_count_y: u32, group_count_z: u32) {
    record("vkCmdDrawMeshTasksEXT", command_buffer, || functions::cmd_draw_mesh_tasks(convert(command_buffer), convert(group_count_x), convert(group_count_y), convert(group_count_z)))
}

pub unsafe extern "system" fn cmd_draw_mesh_tasks_indirect_count(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, count_buffer: vk::Buffer, count_buffer_offset: vk::DeviceSize, max_draw_count: u32, stride: u32) {
    record("vkCmdDrawMeshTasksIndirectCountEXT", command_buffer, || functions::cmd_draw_mesh_tasks_indirect_count(convert(command_buffer), convert(buffer), convert(offset), convert(count_buffer), convert(count_buffer_offset), convert(max_draw_count), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_mesh_tasks_indirect(command_buffer: vk::CommandBuffer, buffer: vk::Buffer, offset: vk::DeviceSize, draw_count: u32, stride: u32) {
    record("vkCmdDrawMeshTasksIndirectEXT", command_buffer, || functions::cmd_draw_mesh_tasks_indirect(convert(command_buffer), convert(buffer), convert(offset), convert(draw_count), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_multi(command_buffer: vk::CommandBuffer, draw_count: u32, p_vertex_info: *const vk::MultiDrawInfoEXT, instance_count: u32, first_instance: u32, stride: u32) {
    record("vkCmdDrawMultiEXT", command_buffer, || functions::cmd_draw_multi(convert(command_buffer), convert((p_vertex_info, draw_count)), convert(instance_count), convert(first_instance), convert(stride)))
}

pub unsafe extern "system" fn cmd_draw_multi_indexed(command_buffer: vk::CommandBuffer, draw_count: u32, p_index_info: *const vk::MultiDrawIndexedInfoEXT, instance_count: u32, first_instance: u32, stride: u32, p_vertex_offset: *const i32) {
    record("vkCmdDrawMultiIndexedEXT", command_buffer, || functions::cmd_draw_multi_indexed(convert(command_buffer), convert((p_index_info, draw_count)), convert(instance_count), convert(first_instance), convert(stride), convert(p_vertex_offset)))
}

pub unsafe extern "system" fn cmd_end_conditional_rendering(command_buffer: vk::CommandBuffer) {
    record("vkCmdEndConditionalRenderingEXT", command_buffer, || functions::cmd_end_conditional_rendering(convert(command_buffer)))
}

pub unsafe extern "system" fn cmd_end_debug_utils_label(command_buffer: vk::CommandBuffer) {
    record("vkCmdEndDebugUtilsLabelEXT", command_buffer, || functions::cmd_end_debug_utils_label(convert(command_buffer)))
}

pub unsafe extern "system" fn cmd_end_query(command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, query: u32) {
    record("vkCmdEndQuery", command_buffer, || functions::cmd_end_query(convert(command_buffer), convert(query_pool), convert(query)))
}

pub unsafe extern "system" fn cmd_end_query_indexed(command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, query: u32, index: u32) {
    record("vkCmdEndQueryIndexedEXT", command_buffer, || functions::cmd_end_query_indexed(convert(command_buffer), convert(query_pool), convert(query), convert(index)))
}

pub unsafe extern "system" fn cmd_end_render_pass(command_buffer: vk::CommandBuffer) {
    record("vkCmdEndRenderPass", command_buffer, || functions::cmd_end_render_pass(convert(command_buffer)))
}

pub unsafe extern "system" fn cmd_end_render_pass2(command_buffer: vk::CommandBuffer, p_subpass_end_info: *const vk::SubpassEndInfo) {
    record("vkCmdEndRenderPass2", command_buffer, || functions::cmd_end_render_pass2(convert(command_buffer), convert(p_subpass_end_info)))
}

pub unsafe extern "system" fn cmd_end_rendering(command_buffer: vk::CommandBuffer) {
    record("vkCmdEndRendering", command_buffer, || functions::cmd_end_rendering(convert(command_buffer)))
}

pub unsafe extern "system" fn cmd_end_rendering2(command_buffer: vk::CommandBuffer, p_rendering_end_info: *const vk_ext::RenderingEndInfoKHR) {
    record("vkCmdEndRendering2KHR", command_buffer, || functions::cmd_end_rendering2(convert(command_buffer), convert(p_rendering_end_info)))
}

pub unsafe extern "system" fn cmd_end_transform_feedback(command_buffer: vk::CommandBuffer, first_counter_buffer: u32, counter_buffer_count: u32, p_counter_buffers: *const vk::Buffer, p_counter_buffer_offsets: *const vk::DeviceSize) {
    record("vkCmdEndTransformFeedbackEXT", command_buffer, || functions::cmd_end_transform_feedback(convert(command_buffer), convert(first_counter_buffer), convert((p_counter_buffers, counter_buffer_count)), convert((p_counter_buffer_offsets, counter_buffer_count))))
}

pub unsafe extern "system" fn cmd_execute_commands(command_buffer: vk::CommandBuffer, command_buffer_count: u32, p_command_buffers: *const vk::CommandBuffer) {
    record("vkCmdExecuteCommands", command_buffer, || functions::cmd_execute_commands(convert(command_buffer), convert((p_command_buffers, command_buffer_count))))
}

pub unsafe extern "system" fn cmd_execute_generated_commands(command_buffer: vk::CommandBuffer, is_preprocessed: vk::Bool32, p_generated_commands_info: *const vk_ext::GeneratedCommandsInfoEXT) {
    record("vkCmdExecuteGeneratedCommandsEXT", command_buffer, || functions::cmd_execute_generated_commands(convert(command_buffer), convert(is_preprocessed), convert(p_generated_commands_info)))
}

pub unsafe extern "system" fn cmd_fill_buffer(command_buffer: vk::CommandBuffer, dst_buffer: vk::Buffer, dst_offset: vk::DeviceSize, size: vk::DeviceSize, data: u32) {
    record("vkCmdFillBuffer", command_buffer, || functions::cmd_fill_buffer(convert(command_buffer), convert(dst_buffer), convert(dst_offset), convert(size), convert(data)))
}

pub unsafe extern "system" fn cmd_insert_debug_utils_label(command_buffer: vk::CommandBuffer, p_label_info: *const vk::DebugUtilsLabelEXT) {
    record("vkCmdInsertDebugUtilsLabelEXT", command_buffer, || functions::cmd_insert_debug_utils_label(convert(command_buffer), convert(p_label_info)))
}

pub unsafe extern "system" fn cmd_next_subpass(command_buffer: vk::CommandBuffer, contents: vk::SubpassContents) {
    record("vkCmdNextSubpass", command_buffer, || functions::cmd_next_subpass(convert(command_buffer), convert(contents)))
}

pub unsafe extern "system" fn cmd_next_subpass2(command_buffer: vk::CommandBuffer, p_subpass_begin_info: *const vk::SubpassBeginInfo, p_subpass_end_info: *const vk::SubpassEndInfo) {
    record("vkCmdNextSubpass2", command_buffer, || functions::cmd_next_subpass2(convert(command_buffer), convert(p_subpass_begin_info), convert(p_subpass_end_info)))
}

pub unsafe extern "system" fn cmd_pipeline_barrier(command_buffer: vk::CommandBuffer, src_stage_mask: vk::PipelineStageFlags, dst_stage_mask: vk::PipelineStageFlags, dependency_flags: vk::DependencyFlags, memory_barrier_count: u32, p_memory_barriers: *const vk::MemoryBarrier, buffer_memory_barrier_count: u32, p_buffer_memory_barriers: *const vk::BufferMemoryBarrier, image_memory_barrier_count: u32, p_image_memory_barriers: *const vk::ImageMemoryBarrier) {
    record("vkCmdPipelineBarrier", command_buffer, || functions::cmd_pipeline_barrier(convert(command_buffer), convert(src_stage_mask), convert(dst_stage_mask), convert(dependency_flags), convert((p_memory_barriers, memory_barrier_count)), convert((p_buffer_memory_barriers, buffer_memory_barrier_count)), convert((p_image_memory_barriers, image_memory_barrier_count))))
}

pub unsafe extern "system" fn cmd_pipeline_barrier2(command_buffer: vk::CommandBuffer, p_dependency_info: *const vk::DependencyInfo) {
    record("vkCmdPipelineBarrier2", command_buffer, || functions::cmd_pipeline_barrier2(convert(command_buffer), convert(p_dependency_info)))
}

pub unsafe extern "system" fn cmd_preprocess_generated_commands(command_buffer: vk::CommandBuffer, p_generated_commands_info: *const vk_ext::GeneratedCommandsInfoEXT, state_command_buffer: vk::CommandBuffer) {
    record("vkCmdPreprocessGeneratedCommandsEXT", command_buffer, || functions::cmd_preprocess_generated_commands(convert(command_buffer), convert(p_generated_commands_info), convert(state_command_buffer)))
}

pub unsafe extern "system" fn cmd_push_constants(command_buffer: vk::CommandBuffer, layout: vk::PipelineLayout, stage_flags: vk::ShaderStageFlags, offset: u32, size: u32, p_values: *const c_void) {
    record("vkCmdPushConstants", command_buffer, || functions::cmd_push_constants(convert(command_buffer), convert(layout), convert(stage_flags), convert(offset), convert((p_values.cast::<u8>(), size))))
}

pub unsafe extern "system" fn cmd_push_constants2(command_buffer: vk::CommandBuffer, p_push_constants_info: *const vk::PushConstantsInfoKHR) {
    record("vkCmdPushConstants2", command_buffer, || functions::cmd_push_constants2(convert(command_buffer), convert(p_push_constants_info)))
}

pub unsafe extern "system" fn cmd_push_data(command_buffer: vk::CommandBuffer, p_push_data_info: *const vk_ext::PushDataInfoEXT) {
    record("vkCmdPushDataEXT", command_buffer, || functions::cmd_push_data(convert(command_buffer), convert(p_push_data_info)))
}

pub unsafe extern "system" fn cmd_push_descriptor_set(command_buffer: vk::CommandBuffer, pipeline_bind_point: vk::PipelineBindPoint, layout: vk::PipelineLayout, set: u32, descriptor_write_count: u32, p_descriptor_writes: *const vk::WriteDescriptorSet) {
    record("vkCmdPushDescriptorSet", command_buffer, || functions::cmd_push_descriptor_set(convert(command_buffer), convert(pipeline_bind_point), convert(layout), convert(set), convert((p_descriptor_writes, descriptor_write_count))))
}

pub unsafe extern "system" fn cmd_push_descriptor_set2(command_buffer: vk::CommandBuffer, p_push_descriptor_set_info: *const vk::PushDescriptorSetInfoKHR) {
    record("vkCmdPushDescriptorSet2", command_buffer, || functions::cmd_push_descriptor_set2(convert(command_buffer), convert(p_push_descriptor_set_info)))
}

pub unsafe extern "system" fn cmd_push_descriptor_set_with_template(command_buffer: vk::CommandBuffer, descriptor_update_template: vk::DescriptorUpdateTemplate, layout: vk::PipelineLayout, set: u32, p_data: *const c_void) {
    record("vkCmdPushDescriptorSetWithTemplate", command_buffer, || functions::cmd_push_descriptor_set_with_template(convert(command_buffer), convert(descriptor_update_template), convert(layout), convert(set), convert(p_data)))
}

pub unsafe extern "system" fn cmd_push_descriptor_set_with_template2(command_buffer: vk::CommandBuffer, p_push_descriptor_set_with_template_info: *const vk::PushDescriptorSetWithTemplateInfoKHR) {
    record("vkCmdPushDescriptorSetWithTemplate2", command_buffer, || functions::cmd_push_descriptor_set_with_template2(convert(command_buffer), convert(p_push_descriptor_set_with_template_info)))
}

pub unsafe extern "system" fn cmd_reset_event(command_buffer: vk::CommandBuffer, event: vk::Event, stage_mask: vk::PipelineStageFlags) {
    record("vkCmdResetEvent", command_buffer, || functions::cmd_reset_event(convert(command_buffer), convert(event), convert(stage_mask)))
}

pub unsafe extern "system" fn cmd_reset_event2(command_buffer: vk::CommandBuffer, event: vk::Event, stage_mask: vk::PipelineStageFlags2) {
    record("vkCmdResetEvent2", command_buffer, || functions::cmd_reset_event2(convert(command_buffer), convert(event), convert(stage_mask)))
}

pub unsafe extern "system" fn cmd_reset_query_pool(command_buffer: vk::CommandBuffer, query_pool: vk::QueryPool, first_query: u32, query_count: u32) {
    record("vkCmdResetQueryPool", command_buffer, || functions::cmd_reset_query_pool(convert(command_buffer), convert(query_pool), convert(first_query), convert(query_count)))
}

pub unsafe extern "system" fn cmd_resolve_image(command_buffer: vk::CommandBuffer, src_image: vk::Image, src_image_layout: vk::ImageLayout, dst_image: vk::Image, dst_image_layout: vk::ImageLayout, region_count: u32, p_regions: *const vk::ImageResolve) {
    record("vkCmdResolveImage", command_buffer, || functions::cmd_resolve_image(convert(command_buffer), convert(src_image), convert(src_image_layout), convert(dst_image), convert(dst_image_layout), convert((p_regions, region_count))))
}

pub unsafe extern "system" fn cmd_resolve_image2(command_buffer: vk::CommandBuffer, p_resolve_image_info: *const vk::ResolveImageInfo2) {
    record("vkCmdResolveImage2", command_buffer, || functions::cmd_resolve_image2(convert(command_buffer), convert(p_resolve_image_info)))
}

pub unsafe extern "system" fn cmd_set_alpha_to_coverage_enable(command_buffer: vk::CommandBuffer, alpha_to_coverage_enable: vk::Bool32) {
    record("vkCmdSetAlphaToCoverageEnableEXT", command_buffer, || functions::cmd_set_alpha_to_coverage_enable(convert(command_buffer), convert(alpha_to_coverage_enable)))
}

pub unsafe extern "system" fn cmd_set_alpha_to_one_enable(command_buffer: vk::CommandBuffer, alpha_to_one_enable: vk::Bool32) {
    record("vkCmdSetAlphaToOneEnableEXT", command_buffer, || functions::cmd_set_alpha_to_one_enable(convert(command_buffer), convert(alpha_to_one_enable)))
}

pub unsafe extern "system" fn cmd_set_attachment_feedback_loop_enable(command_buffer: vk::CommandBuffer, aspect_mask: vk::ImageAspectFlags) {
    record("vkCmdSetAttachmentFeedbackLoopEnableEXT", command_buffer, || functions::cmd_set_attachment_feedback_loop_enable(convert(command_buffer), convert(aspect_mask)))
}

pub unsafe extern "system" fn cmd_set_blend_constants(command_buffer: vk::CommandBuffer, blend_constants: *const [f32; 4]) {
    record("vkCmdSetBlendConstants", command_buffer, || functions::cmd_set_blend_constants(convert(command_buffer), convert(blend_constants)))
}

pub unsafe extern "system" fn cmd_set_color_blend_advanced(command_buffer: vk::CommandBuffer, first_attachment: u32, attachment_count: u32, p_color_blend_advanced: *const vk::ColorBlendAdvancedEXT) {
    record("vkCmdSetColorBlendAdvancedEXT", command_buffer, || functions::cmd_set_color_blend_advanced(convert(command_buffer), convert(first_attachment), convert((p_color_blend_advanced, attachment_count))))
}

pub unsafe extern "system" fn cmd_set_color_blend_enable(command_buffer: vk::CommandBuffer, first_attachment: u32, attachment_count: u32, p_color_blend_enables: *const vk::Bool32) {
    record("vkCmdSetColorBlendEnableEXT", command_buffer, || functions::cmd_set_color_blend_enable(convert(command_buffer), convert(first_attachment), convert((p_color_blend_enables, attachment_count))))
}

pub unsafe extern "system" fn cmd_set_color_blend_equation(command_buffer: vk::CommandBuffer, first_attachment: u32, attachment_count: u32, p_color_blend_equations: *const vk::ColorBlendEquationEXT) {
    record("vkCmdSetColorBlendEquationEXT", command_buffer, || functions::cmd_set_color_blend_equation(convert(command_buffer), convert(first_attachment), convert((p_color_blend_equations, attachment_count))))
}

pub unsafe extern "system" fn cmd_set_color_write_enable(command_buffer: vk::CommandBuffer, attachment_count: u32, p_color_write_enables: *const vk::Bool32) {
    record("vkCmdSetColorWriteEnableEXT", command_buffer, || functions::cmd_set_color_write_enable(convert(command_buffer), convert((p_color_write_enables, attachment_count))))
}

pub unsafe extern "system" fn cmd_set_color_write_mask(command_buffer: vk::CommandBuffer, first_attachment: u32, attachment_count: u32, p_color_write_masks: *const vk::ColorComponentFlags) {
    record("vkCmdSetColorWriteMaskEXT", command_buffer, || functions::cmd_set_color_write_mask(convert(command_buffer), convert(first_attachment), convert((p_color_write_masks, attachment_count))))
}

pub unsafe extern "system" fn cmd_set_cull_mode(command_buffer: vk::CommandBuffer, cull_mode: vk::CullModeFlags) {
    record("vkCmdSetCullMode", command_buffer, || functions::cmd_set_cull_mode(convert(command_buffer), convert(cull_mode)))
}

pub unsafe extern "system" fn cmd_set_depth_bias(command_buffer: vk::CommandBuffer, depth_bias_constant_factor: f32, depth_bias_clamp: f32, depth_bias_slope_factor: f32) {
    record("vkCmdSetDepthBias", command_buffer, || functions::cmd_set_depth_bias(convert(command_buffer), convert(depth_bias_constant_factor), convert(depth_bias_clamp), convert(depth_bias_slope_factor)))
}

pub unsafe extern "system" fn cmd_set_depth_bias2(command_buffer: vk::CommandBuffer, p_depth_bias_info: *const vk::DepthBiasInfoEXT) {
    record("vkCmdSetDepthBias2EXT", command_buffer, || functions::cmd_set_depth_bias2(convert(command_buffer), convert(p_depth_bias_info)))
}

pub unsafe extern "system" fn cmd_set_depth_bias_enable(command_buffer: vk::CommandBuffer, depth_bias_enable: vk::Bool32) {
    record("vkCmdSetDepthBiasEnable", command_buffer, || functions::cmd_set_depth_bias_enable(convert(command_buffer), convert(depth_bias_enable)))
}

pub unsafe extern "system" fn cmd_set_depth_bounds(command_buffer: vk::CommandBuffer, min_depth_bounds: f32, max_depth_bounds: f32) {
    record("vkCmdSetDepthBounds", command_buffer, || functions::cmd_set_depth_bounds(convert(command_buffer), convert(min_depth_bounds), convert(max_depth_bounds)))
}

pub unsafe extern "system" fn cmd_set_depth_bounds_test_enable(command_buffer: vk::CommandBuffer, depth_bounds_test_enable: vk::Bool32) {
    record("vkCmdSetDepthBoundsTestEnable", command_buffer, || functions::cmd_set_depth_bounds_test_enable(convert(command_buffer), convert(depth_bounds_test_enable)))
}

pub unsafe extern "system" fn cmd_set_depth_clamp_enable(command_buffer: vk::CommandBuffer, depth_clamp_enable: vk::Bool32) {
    record("vkCmdSetDepthClampEnableEXT", command_buffer, || functions::cmd_set_depth_clamp_enable(convert(command_buffer), convert(depth_clamp_enable)))
}

pub unsafe extern "system" fn cmd_set_depth_clip_enable(command_buffer: vk::CommandBuffer, depth_clip_enable: vk::Bool32) {
    record("vkCmdSetDepthClipEnableEXT", command_buffer, || functions::cmd_set_depth_clip_enable(convert(command_buffer), convert(depth_clip_enable)))
}

pub unsafe extern "system" fn cmd_set_depth_clip_negative_one_to_one(command_buffer: vk::CommandBuffer, negative_one_to_one: vk::Bool32) {
    record("vkCmdSetDepthClipNegativeOneToOneEXT", command_buffer, || functions::cmd_set_depth_clip_negative_one_to_one(convert(command_buffer), convert(negative_one_to_one)))
}

pub unsafe extern "system" fn cmd_set_depth_compare_op(command_buffer: vk::CommandBuffer, depth_compare_op: vk::CompareOp) {
    record("vkCmdSetDepthCompareOp", command_buffer, || functions::cmd_set_depth_compare_op(convert(command_buffer), convert(depth_compare_op)))
}

pub unsafe extern "system" fn cmd_set_depth_test_enable(command_buffer: vk::CommandBuffer, depth_test_enable: vk::Bool32) {
    record("vkCmdSetDepthTestEnable", command_buffer, || functions::cmd_set_depth_test_enable(convert(command_buffer), convert(depth_test_enable)))
}

pub unsafe extern "system" fn cmd_set_depth_write_enable(command_buffer: vk::CommandBuffer, depth_write_enable: vk::Bool32) {
    record("vkCmdSetDepthWriteEnable", command_buffer, || functions::cmd_set_depth_write_enable(convert(command_buffer), convert(depth_write_enable)))
}

pub unsafe extern "system" fn cmd_set_descriptor_buffer_offsets2(command_buffer: vk::CommandBuffer, p_set_descriptor_buffer_offsets_info: *const vk::SetDescriptorBufferOffsetsInfoEXT) {
    record("vkCmdSetDescriptorBufferOffsets2EXT", command_buffer, || functions::cmd_set_descriptor_buffer_offsets2(convert(command_buffer), convert(p_set_descriptor_buffer_offsets_info)))
}

pub unsafe extern "system" fn cmd_set_descriptor_buffer_offsets(command_buffer: vk::CommandBuffer, pipeline_bind_point: vk::PipelineBindPoint, layout: vk::PipelineLayout, first_set: u32, set_count: u32, p_buffer_indices: *const u32, p_offsets: *const vk::DeviceSize) {
    record("vkCmdSetDescriptorBufferOffsetsEXT", command_buffer, || functions::cmd_set_descriptor_buffer_offsets(convert(command_buffer), convert(pipeline_bind_point), convert(layout), convert(first_set), convert((p_buffer_indices, set_count)), convert((p_offsets, set_count))))
}

pub unsafe extern "system" fn cmd_set_device_mask(command_buffer: vk::CommandBuffer, device_mask: u32) {
    record("vkCmdSetDeviceMask", command_buffer, || functions::cmd_set_device_mask(convert(command_buffer), convert(device_mask)))
}

pub unsafe extern "system" fn cmd_set_event(command_buffer: vk::CommandBuffer, event: vk::Event, stage_mask: vk::PipelineStageFlags) {
    record("vkCmdSetEvent", command_buffer, || functions::cmd_set_event(convert(command_buffer), convert(event), convert(stage_mask)))
}

pub unsafe extern "system" fn cmd_set_event2(command_buffer: vk::CommandBuffer, event: vk::Event, p_dependency_info: *const vk::DependencyInfo) {
    record("vkCmdSetEvent2", command_buffer, || functions::cmd_set_event2(convert(command_buffer), convert(event), convert(p_dependency_info)))
}

pub unsafe extern "system" fn cmd_set_front_face(command_buffer: vk::CommandBuffer, front_face: vk::FrontFace) {
    record("vkCmdSetFrontFace", command_buffer, || functions::cmd_set_front_face(convert(command_buffer), convert(front_face)))
}

pub unsafe extern "system" fn cmd_set_line_rasterization_mode(command_buffer: vk::CommandBuffer, line_rasterization_mode: vk::LineRasterizationModeEXT) {
    record("vkCmdSetLineRasterizationModeEXT", command_buffer, || functions::cmd_set_line_rasterization_mode(convert(command_buffer), convert(line_rasterization_mode)))
}

pub unsafe extern "system" fn cmd_set_line_stipple(command_buffer: vk::CommandBuffer, line_stipple_factor: u32, line_stipple_pattern: u16) {
    record("vkCmdSetLineStipple", command_buffer, || functions::cmd_set_line_stipple(convert(command_buffer), convert(line_stipple_factor), convert(line_stipple_pattern)))
}

pub unsafe extern "system" fn cmd_set_line_stipple_enable(command_buffer: vk::CommandBuffer, stippled_line_enable: vk::Bool32) {
    record("vkCmdSetLineStippleEnableEXT", command_buffer, || functions::cmd_set_line_stipple_enable(convert(command_buffer), convert(stippled_line_enable)))
}

pub unsafe extern "system" fn cmd_set_line_width(command_buffer: vk::CommandBuffer, line_width: f32) {
    record("vkCmdSetLineWidth", command_buffer, || functions::cmd_set_line_width(convert(command_buffer), convert(line_width)))
}

pub unsafe extern "system" fn cmd_set_logic_op(command_buffer: vk::CommandBuffer, logic_op: vk::LogicOp) {
    record("vkCmdSetLogicOpEXT", command_buffer, || functions::cmd_set_logic_op(convert(command_buffer), convert(logic_op)))
}

pub unsafe extern "system" fn cmd_set_logic_op_enable(command_buffer: vk::CommandBuffer, logic_op_enable: vk::Bool32) {
    record("vkCmdSetLogicOpEnableEXT", command_buffer, || functions::cmd_set_logic_op_enable(convert(command_buffer), convert(logic_op_enable)))
}

pub unsafe extern "system" fn cmd_set_patch_control_points(command_buffer: vk::CommandBuffer, patch_control_points: u32) {
    record("vkCmdSetPatchControlPointsEXT", command_buffer, || functions::cmd_set_patch_control_points(convert(command_buffer), convert(patch_control_points)))
}

pub unsafe extern "system" fn cmd_set_polygon_mode(command_buffer: vk::CommandBuffer, polygon_mode: vk::PolygonMode) {
    record("vkCmdSetPolygonModeEXT", command_buffer, || functions::cmd_set_polygon_mode(convert(command_buffer), convert(polygon_mode)))
}

pub unsafe extern "system" fn cmd_set_primitive_restart_enable(command_buffer: vk::CommandBuffer, primitive_restart_enable: vk::Bool32) {
    record("vkCmdSetPrimitiveRestartEnable", command_buffer, || functions::cmd_set_primitive_restart_enable(convert(command_buffer), convert(primitive_restart_enable)))
}

pub unsafe extern "system" fn cmd_set_primitive_topology(command_buffer: vk::CommandBuffer, primitive_topology: vk::PrimitiveTopology) {
    record("vkCmdSetPrimitiveTopology", command_buffer, || functions::cmd_set_primitive_topology(convert(command_buffer), convert(primitive_topology)))
}

pub unsafe extern "system" fn cmd_set_provoking_vertex_mode(command_buffer: vk::CommandBuffer, provoking_vertex_mode: vk::ProvokingVertexModeEXT) {
    record("vkCmdSetProvokingVertexModeEXT", command_buffer, || functions::cmd_set_provoking_vertex_mode(convert(command_buffer), convert(provoking_vertex_mode)))
}

pub unsafe extern "system" fn cmd_set_rasterization_samples(command_buffer: vk::CommandBuffer, rasterization_samples: vk::SampleCountFlags) {
    record("vkCmdSetRasterizationSamplesEXT", command_buffer, || functions::cmd_set_rasterization_samples(convert(command_buffer), convert(rasterization_samples)))
}

pub unsafe extern "system" fn cmd_set_rasterization_stream(command_buffer: vk::CommandBuffer, rasterization_stream: u32) {
    record("vkCmdSetRasterizationStreamEXT", command_buffer, || functions::cmd_set_rasterization_stream(convert(command_buffer), convert(rasterization_stream)))
}

pub unsafe extern "system" fn cmd_set_rasterizer_discard_enable(command_buffer: vk::CommandBuffer, rasterizer_discard_enable: vk::Bool32) {
    record("vkCmdSetRasterizerDiscardEnable", command_buffer, || functions::cmd_set_rasterizer_discard_enable(convert(command_buffer), convert(rasterizer_discard_enable)))
}

pub unsafe extern "system" fn cmd_set_ray_tracing_pipeline_stack_size(command_buffer: vk::CommandBuffer, pipeline_stack_size: u32) {
    record("vkCmdSetRayTracingPipelineStackSizeKHR", command_buffer, || functions::cmd_set_ray_tracing_pipeline_stack_size(convert(command_buffer), convert(pipeline_stack_size)))
}

pub unsafe extern "system" fn cmd_set_rendering_attachment_locations(command_buffer: vk::CommandBuffer, p_location_info: *const vk::RenderingAttachmentLocationInfoKHR) {
    record("vkCmdSetRenderingAttachmentLocations", command_buffer, || functions::cmd_set_rendering_attachment_locations(convert(command_buffer), convert(p_location_info)))
}

pub unsafe extern "system" fn cmd_set_rendering_input_attachment_indices(command_buffer: vk::CommandBuffer, p_input_attachment_index_info: *const vk::RenderingInputAttachmentIndexInfoKHR) {
    record("vkCmdSetRenderingInputAttachmentIndices", command_buffer, || functions::cmd_set_rendering_input_attachment_indices(convert(command_buffer), convert(p_input_attachment_index_info)))
}

pub unsafe extern "system" fn cmd_set_sample_locations(command_buffer: vk::CommandBuffer, p_sample_locations_info: *const vk::SampleLocationsInfoEXT) {
    record("vkCmdSetSampleLocationsEXT", command_buffer, || functions::cmd_set_sample_locations(convert(command_buffer), convert(p_sample_locations_info)))
}

pub unsafe extern "system" fn cmd_set_sample_locations_enable(command_buffer: vk::CommandBuffer, sample_locations_enable: vk::Bool32) {
    record("vkCmdSetSampleLocationsEnableEXT", command_buffer, || functions::cmd_set_sample_locations_enable(convert(command_buffer), convert(sample_locations_enable)))
}

pub unsafe extern "system" fn cmd_set_sample_mask(command_buffer: vk::CommandBuffer, samples: vk::SampleCountFlags, p_sample_mask: *const vk::SampleMask) {
    record("vkCmdSetSampleMaskEXT", command_buffer, || functions::cmd_set_sample_mask(convert(command_buffer), convert(samples), convert(p_sample_mask)))
}

pub unsafe extern "system" fn cmd_set_scissor(command_buffer: vk::CommandBuffer, first_scissor: u32, scissor_count: u32, p_scissors: *const vk::Rect2D) {
    record("vkCmdSetScissor", command_buffer, || functions::cmd_set_scissor(convert(command_buffer), convert(first_scissor), convert((p_scissors, scissor_count))))
}

pub unsafe extern "system" fn cmd_set_scissor_with_count(command_buffer: vk::CommandBuffer, scissor_count: u32, p_scissors: *const vk::Rect2D) {
    record("vkCmdSetScissorWithCount", command_buffer, || functions::cmd_set_scissor_with_count(convert(command_buffer), convert((p_scissors, scissor_count))))
}

pub unsafe extern "system" fn cmd_set_stencil_compare_mask(command_buffer: vk::CommandBuffer, face_mask: vk::StencilFaceFlags, compare_mask: u32) {
    record("vkCmdSetStencilCompareMask", command_buffer, || functions::cmd_set_stencil_compare_mask(convert(command_buffer), convert(face_mask), convert(compare_mask)))
}

pub unsafe extern "system" fn cmd_set_stencil_op(command_buffer: vk::CommandBuffer, face_mask: vk::StencilFaceFlags, fail_op: vk::StencilOp, pass_op: vk::StencilOp, depth_fail_op: vk::StencilOp, compare_op: vk::CompareOp) {
    record("vkCmdSetStencilOp", command_buffer, || functions::cmd_set_stencil_op(convert(command_buffer), convert(face_mask), convert(fail_op), convert(pass_op), convert(depth_fail_op), convert(compare_op)))
}

pub unsafe extern "system" fn cmd_set_stencil_reference(command_buffer: vk::CommandBuffer, face_mask: vk::StencilFaceFlags, reference: u32) {
    record("vkCmdSetStencilReference", command_buffer, || functions::cmd_set_stencil_reference(convert(command_buffer), convert(face_mask), convert(reference)))
}

pub unsafe extern "system" fn cmd_set_stencil_test_enable(command_buffer: vk::CommandBuffer, stencil_test_enable: vk::Bool32) {
    record("vkCmdSetStencilTestEnable", command_buffer, || functions::cmd_set_stencil_test_enable(convert(command_buffer), convert(stencil_test_enable)))
}

pub unsafe extern "system" fn cmd_set_stencil_write_mask(command_buffer: vk::CommandBuffer, face_mask: vk::StencilFaceFlags, write_mask: u32) {
    record("vkCmdSetStencilWriteMask", command_buffer, || functions::cmd_set_stencil_write_mask(convert(command_buffer), convert(face_mask), convert(write_mask)))
}

pub unsafe extern "system" fn cmd_set_tessellation_domain_origin(command_buffer: vk::CommandBuffer, domain_origin: vk::TessellationDomainOrigin) {
    record("vkCmdSetTessellationDomainOriginEXT", command_buffer, || functions::cmd_set_tessellation_domain_origin(convert(command_buffer), convert(domain_origin)))
}

pub unsafe extern "system" fn cmd_set_vertex_input(command_buffer: vk::CommandBuffer, vertex_binding_description_count: u32, p_vertex_binding_descriptions: *const vk::VertexInputBindingDescription2EXT, vertex_attribute_description_count: u32, p_vertex_attribute_descriptions: *const vk::VertexInputAttributeDescription2EXT) {
    record("vkCmdSetVertexInputEXT", command_buffer, || functions::cmd_set_vertex_input(convert(command_buffer), convert((p_vertex_binding_descriptions, vertex_binding_description_count)), convert((p_vertex_attribute_descriptions, vertex_attribute_description_count))))
}

pub unsafe extern "system" fn cmd_set_viewport(command_buffer: vk::CommandBuffer, first_viewport: u32, viewport_count: u32, p_viewports: *const vk::Viewport) {
    record("vkCmdSetViewport", command_buffer, || functions::cmd_set_viewport(convert(command_buffer), convert(first_viewport), convert((p_viewports, viewport_count))))
}

pub unsafe extern "system" fn cmd_set_viewport_with_count(command_buffer: vk::CommandBuffer, viewport_count: u32, p_viewports: *const vk::Viewport) {
    record("vkCmdSetViewportWithCount", command_buffer, || functions::cmd_set_viewport_with_count(convert(command_buffer), convert((p_viewports, viewport_count))))
}

pub unsafe extern "system" fn cmd_trace_rays_indirect2(command_buffer: vk::CommandBuffer, indirect_device_address: vk::DeviceAddress) {
    record("vkCmdTraceRaysIndirect2KHR", command_buffer, || functions::cmd_trace_rays_indirect2(convert(command_buffer), convert(indirect_device_address)))
}

pub unsafe extern "system" fn cmd_trace_rays_indirect(command_buffer: vk::CommandBuffer, p_raygen_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, p_miss_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, p_hit_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, p_callable_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, indirect_device_address: vk::DeviceAddress) {
    record("vkCmdTraceRaysIndirectKHR", command_buffer, || functions::cmd_trace_rays_indirect(convert(command_buffer), convert(p_raygen_shader_binding_table), convert(p_miss_shader_binding_table), convert(p_hit_shader_binding_table), convert(p_callable_shader_binding_table), convert(indirect_device_address)))
}

pub unsafe extern "system" fn cmd_trace_rays(command_buffer: vk::CommandBuffer, p_raygen_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, p_miss_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, p_hit_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, p_callable_shader_binding_table: *const vk::StridedDeviceAddressRegionKHR, width: u32, height: u32, depth: u32) {
    record("vkCmdTraceRaysKHR", command_buffer, || functions::cmd_trace_rays(convert(command_buffer), convert(p_raygen_shader_binding_table), convert(p_miss_shader_binding_table), convert(p_hit_shader_binding_table), convert(p_callable_shader_binding_table), convert(width), convert(height), convert(depth)))
}

pub unsafe extern "system" fn cmd_update_buffer(command_buffer: vk::CommandBuffer, dst_buffer: vk::Buffer, dst_offset: vk::DeviceSize, data_size: vk::DeviceSize, p_data: *const c_void) {
    record("vkCmdUpdateBuffer", command_buffer, || functions::cmd_update_buffer(convert(command_buffer), convert(dst_buffer), convert(dst_offset), convert((p_data.cast::<u8>(), data_size))))
}

pub unsafe extern "system" fn cmd_wait_events(command_buffer: vk::CommandBuffer, event_count: u32, p_events: *const vk::Event, src_stage_mask: vk::PipelineStageFlags, dst_stage_mask: vk::PipelineStageFlags, memory_barrier_count: u32, p_memory_barriers: *const vk::MemoryBarrier, buffer_memory_barrier_count: u32, p_buffer_memory_barriers: *const vk::BufferMemoryBarrier, image_memory_barrier_count: u32, p_image_memory_barriers: *const vk::ImageMemoryBarrier) {
    record("vkCmdWaitEvents", command_buffer, || functions::cmd_wait_events(convert(command_buffer), convert((p_events, event_count)), convert(src_stage_mask), convert(dst_stage_mask), convert((p_memory_barriers, memory_barrier_count)), convert((p_buffer_memory_barriers, buffer_memory_barrier_count)), convert((p_image_memory_barriers, image_memory_barrier_count))))
}

pub unsafe extern "system" fn cmd_wait_events2(command_buffer: vk::CommandBuffer, event_count: u32, p_events: *const vk::Event, p_dependency_infos: *const vk::DependencyInfo) {
    record("vkCmdWaitEvents2", command_buffer, || functions::cmd_wait_events2(convert(command_buffer), convert((p_events, event_count)), convert((p_dependency_infos, event_count))))
}

pub unsafe extern "system" fn cmd_write_acceleration_structures_properties(command_buffer: vk::CommandBuffer, acceleration_structure_count: u32, p_acceleration_structures: *const vk::AccelerationStructureKHR, query_type: vk::QueryType, query_pool: vk::QueryPool, first_query: u32) {
    record("vkCmdWriteAccelerationStructuresPropertiesKHR", command_buffer, || functions::cmd_write_acceleration_structures_properties(convert(command_buffer), convert((p_acceleration_structures, acceleration_structure_count)), convert(query_type), convert(query_pool), convert(first_query)))
}

pub unsafe extern "system" fn cmd_write_timestamp(command_buffer: vk::CommandBuffer, pipeline_stage: vk::PipelineStageFlags, query_pool: vk::QueryPool, query: u32) {
    record("vkCmdWriteTimestamp", command_buffer, || functions::cmd_write_timestamp(convert(command_buffer), convert(pipeline_stage), convert(query_pool), convert(query)))
}

pub unsafe extern "system" fn cmd_write_timestamp2(command_buffer: vk::CommandBuffer, stage: vk::PipelineStageFlags2, query_pool: vk::QueryPool, query: u32) {
    record("vkCmdWriteTimestamp2", command_buffer, || functions::cmd_write_timestamp2(convert(command_buffer), convert(stage), convert(query_pool), convert(query)))
}

pub unsafe extern "system" fn copy_acceleration_structure(device: vk::Device, deferred_operation: vk::DeferredOperationKHR, p_info: *const vk::CopyAccelerationStructureInfoKHR) -> vk::Result {
    call("vkCopyAccelerationStructureKHR", device, || functions::copy_acceleration_structure(convert(device), convert(deferred_operation), convert(p_info)))
}

pub unsafe extern "system" fn copy_acceleration_structure_to_memory(device: vk::Device, deferred_operation: vk::DeferredOperationKHR, p_info: *const vk::CopyAccelerationStructureToMemoryInfoKHR) -> vk::Result {
    call("vkCopyAccelerationStructureToMemoryKHR", device, || functions::copy_acceleration_structure_to_memory(convert(device), convert(deferred_operation), convert(p_info)))
}

pub unsafe extern "system" fn copy_image_to_image(device: vk::Device, p_copy_image_to_image_info: *const vk::CopyImageToImageInfoEXT) -> vk::Result {
    call("vkCopyImageToImage", device, || functions::copy_image_to_image(convert(device), convert(p_copy_image_to_image_info)))
}

pub unsafe extern "system" fn copy_image_to_memory(device: vk::Device, p_copy_image_to_memory_info: *const vk::CopyImageToMemoryInfoEXT) -> vk::Result {
    call("vkCopyImageToMemory", device, || functions::copy_image_to_memory(convert(device), convert(p_copy_image_to_memory_info)))
}

pub unsafe extern "system" fn copy_memory_to_acceleration_structure(device: vk::Device, deferred_operation: vk::DeferredOperationKHR, p_info: *const vk::CopyMemoryToAccelerationStructureInfoKHR) -> vk::Result {
    call("vkCopyMemoryToAccelerationStructureKHR", device, || functions::copy_memory_to_acceleration_structure(convert(device), convert(deferred_operation), convert(p_info)))
}

pub unsafe extern "system" fn copy_memory_to_image(device: vk::Device, p_copy_memory_to_image_info: *const vk::CopyMemoryToImageInfoEXT) -> vk::Result {
    call("vkCopyMemoryToImage", device, || functions::copy_memory_to_image(convert(device), convert(p_copy_memory_to_image_info)))
}

pub unsafe extern "system" fn create_acceleration_structure(device: vk::Device, p_create_info: *const vk::AccelerationStructureCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_acceleration_structure: *mut vk::AccelerationStructureKHR) -> vk::Result {
    call("vkCreateAccelerationStructureKHR", device, || functions::create_acceleration_structure(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_acceleration_structure)))
}

pub unsafe extern "system" fn create_buffer(device: vk::Device, p_create_info: *const vk::BufferCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_buffer: *mut vk::Buffer) -> vk::Result {
    call("vkCreateBuffer", device, || functions::create_buffer(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_buffer)))
}

pub unsafe extern "system" fn create_buffer_view(device: vk::Device, p_create_info: *const vk::BufferViewCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_view: *mut vk::BufferView) -> vk::Result {
    call("vkCreateBufferView", device, || functions::create_buffer_view(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_view)))
}

pub unsafe extern "system" fn create_command_pool(device: vk::Device, p_create_info: *const vk::CommandPoolCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_command_pool: *mut vk::CommandPool) -> vk::Result {
    call("vkCreateCommandPool", device, || functions::create_command_pool(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_command_pool)))
}

pub unsafe extern "system" fn create_compute_pipelines(device: vk::Device, pipeline_cache: vk::PipelineCache, create_info_count: u32, p_create_infos: *const vk::ComputePipelineCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_pipelines: *mut vk::Pipeline) -> vk::Result {
    call("vkCreateComputePipelines", device, || functions::create_compute_pipelines(convert(device), convert(pipeline_cache), convert((p_create_infos, create_info_count)), Allocator::nearest(p_allocator, device), convert((p_pipelines, create_info_count))))
}

pub unsafe extern "system" fn create_debug_report_callback(instance: vk::Instance, p_create_info: *const vk::DebugReportCallbackCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_callback: *mut vk::DebugReportCallbackEXT) -> vk::Result {
    call("vkCreateDebugReportCallbackEXT", instance, || functions::create_debug_report_callback(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_callback)))
}

pub unsafe extern "system" fn create_debug_utils_messenger(instance: vk::Instance, p_create_info: *const vk::DebugUtilsMessengerCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_messenger: *mut vk::DebugUtilsMessengerEXT) -> vk::Result {
    call("vkCreateDebugUtilsMessengerEXT", instance, || functions::create_debug_utils_messenger(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_messenger)))
}

pub unsafe extern "system" fn create_deferred_operation(device: vk::Device, p_allocator: *const vk::AllocationCallbacks, p_deferred_operation: *mut vk::DeferredOperationKHR) -> vk::Result {
    call("vkCreateDeferredOperationKHR", device, || functions::create_deferred_operation(convert(device), Allocator::nearest(p_allocator, device), convert(p_deferred_operation)))
}

pub unsafe extern "system" fn create_descriptor_pool(device: vk::Device, p_create_info: *const vk::DescriptorPoolCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_descriptor_pool: *mut vk::DescriptorPool) -> vk::Result {
    call("vkCreateDescriptorPool", device, || functions::create_descriptor_pool(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_descriptor_pool)))
}

pub unsafe extern "system" fn create_descriptor_set_layout(device: vk::Device, p_create_info: *const vk::DescriptorSetLayoutCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_set_layout: *mut vk::DescriptorSetLayout) -> vk::Result {
    call("vkCreateDescriptorSetLayout", device, || functions::create_descriptor_set_layout(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_set_layout)))
}

pub unsafe extern "system" fn create_descriptor_update_template(device: vk::Device, p_create_info: *const vk::DescriptorUpdateTemplateCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_descriptor_update_template: *mut vk::DescriptorUpdateTemplate) -> vk::Result {
    call("vkCreateDescriptorUpdateTemplate", device, || functions::create_descriptor_update_template(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_descriptor_update_template)))
}

pub unsafe extern "system" fn create_device(physical_device: vk::PhysicalDevice, p_create_info: *const vk::DeviceCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_device: *mut vk::Device) -> vk::Result {
    call("vkCreateDevice", physical_device, || functions::create_device(convert(physical_device), convert(p_create_info), Allocator::nearest(p_allocator, physical_device), convert(p_device)))
}

pub unsafe extern "system" fn create_event(device: vk::Device, p_create_info: *const vk::EventCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_event: *mut vk::Event) -> vk::Result {
    call("vkCreateEvent", device, || functions::create_event(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_event)))
}

pub unsafe extern "system" fn create_fence(device: vk::Device, p_create_info: *const vk::FenceCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_fence: *mut vk::Fence) -> vk::Result {
    call("vkCreateFence", device, || functions::create_fence(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_fence)))
}

pub unsafe extern "system" fn create_framebuffer(device: vk::Device, p_create_info: *const vk::FramebufferCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_framebuffer: *mut vk::Framebuffer) -> vk::Result {
    call("vkCreateFramebuffer", device, || functions::create_framebuffer(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_framebuffer)))
}

pub unsafe extern "system" fn create_graphics_pipelines(device: vk::Device, pipeline_cache: vk::PipelineCache, create_info_count: u32, p_create_infos: *const vk::GraphicsPipelineCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_pipelines: *mut vk::Pipeline) -> vk::Result {
    call("vkCreateGraphicsPipelines", device, || functions::create_graphics_pipelines(convert(device), convert(pipeline_cache), convert((p_create_infos, create_info_count)), Allocator::nearest(p_allocator, device), convert((p_pipelines, create_info_count))))
}

pub unsafe extern "system" fn create_headless_surface(instance: vk::Instance, p_create_info: *const vk::HeadlessSurfaceCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_surface: *mut vk::SurfaceKHR) -> vk::Result {
    call("vkCreateHeadlessSurfaceEXT", instance, || functions::create_headless_surface(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_surface)))
}

pub unsafe extern "system" fn create_image(device: vk::Device, p_create_info: *const vk::ImageCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_image: *mut vk::Image) -> vk::Result {
    call("vkCreateImage", device, || functions::create_image(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_image)))
}

pub unsafe extern "system" fn create_image_view(device: vk::Device, p_create_info: *const vk::ImageViewCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_view: *mut vk::ImageView) -> vk::Result {
    call("vkCreateImageView", device, || functions::create_image_view(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_view)))
}

pub unsafe extern "system" fn create_indirect_commands_layout(device: vk::Device, p_create_info: *const vk_ext::IndirectCommandsLayoutCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_indirect_commands_layout: *mut vk_ext::IndirectCommandsLayoutEXT) -> vk::Result {
    call("vkCreateIndirectCommandsLayoutEXT", device, || functions::create_indirect_commands_layout(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_indirect_commands_layout)))
}

pub unsafe extern "system" fn create_indirect_execution_set(device: vk::Device, p_create_info: *const vk_ext::IndirectExecutionSetCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_indirect_execution_set: *mut vk_ext::IndirectExecutionSetEXT) -> vk::Result {
    call("vkCreateIndirectExecutionSetEXT", device, || functions::create_indirect_execution_set(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_indirect_execution_set)))
}

pub unsafe extern "system" fn create_instance(p_create_info: *const vk::InstanceCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_instance: *mut vk::Instance) -> vk::Result {
    call("vkCreateInstance", vk::Instance::null(), || functions::create_instance(convert(p_create_info), Allocator::nearest(p_allocator, vk::Instance::null()), convert(p_instance)))
}

pub unsafe extern "system" fn create_pipeline_binaries(device: vk::Device, p_create_info: *const vk_ext::PipelineBinaryCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_binaries: *mut vk_ext::PipelineBinaryHandlesInfoKHR) -> vk::Result {
    call("vkCreatePipelineBinariesKHR", device, || functions::create_pipeline_binaries(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_binaries)))
}

pub unsafe extern "system" fn create_pipeline_cache(device: vk::Device, p_create_info: *const vk::PipelineCacheCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_pipeline_cache: *mut vk::PipelineCache) -> vk::Result {
    call("vkCreatePipelineCache", device, || functions::create_pipeline_cache(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_pipeline_cache)))
}

pub unsafe extern "system" fn create_pipeline_layout(device: vk::Device, p_create_info: *const vk::PipelineLayoutCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_pipeline_layout: *mut vk::PipelineLayout) -> vk::Result {
    call("vkCreatePipelineLayout", device, || functions::create_pipeline_layout(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_pipeline_layout)))
}

pub unsafe extern "system" fn create_private_data_slot(device: vk::Device, p_create_info: *const vk::PrivateDataSlotCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_private_data_slot: *mut vk::PrivateDataSlot) -> vk::Result {
    call("vkCreatePrivateDataSlot", device, || functions::create_private_data_slot(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_private_data_slot)))
}

pub unsafe extern "system" fn create_query_pool(device: vk::Device, p_create_info: *const vk::QueryPoolCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_query_pool: *mut vk::QueryPool) -> vk::Result {
    call("vkCreateQueryPool", device, || functions::create_query_pool(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_query_pool)))
}

pub unsafe extern "system" fn create_ray_tracing_pipelines(device: vk::Device, deferred_operation: vk::DeferredOperationKHR, pipeline_cache: vk::PipelineCache, create_info_count: u32, p_create_infos: *const vk::RayTracingPipelineCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_pipelines: *mut vk::Pipeline) -> vk::Result {
    call("vkCreateRayTracingPipelinesKHR", device, || functions::create_ray_tracing_pipelines(convert(device), convert(deferred_operation), convert(pipeline_cache), convert((p_create_infos, create_info_count)), Allocator::nearest(p_allocator, device), convert((p_pipelines, create_info_count))))
}

pub unsafe extern "system" fn create_render_pass(device: vk::Device, p_create_info: *const vk::RenderPassCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_render_pass: *mut vk::RenderPass) -> vk::Result {
    call("vkCreateRenderPass", device, || functions::create_render_pass(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_render_pass)))
}

pub unsafe extern "system" fn create_render_pass2(device: vk::Device, p_create_info: *const vk::RenderPassCreateInfo2, p_allocator: *const vk::AllocationCallbacks, p_render_pass: *mut vk::RenderPass) -> vk::Result {
    call("vkCreateRenderPass2", device, || functions::create_render_pass2(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_render_pass)))
}

pub unsafe extern "system" fn create_sampler(device: vk::Device, p_create_info: *const vk::SamplerCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_sampler: *mut vk::Sampler) -> vk::Result {
    call("vkCreateSampler", device, || functions::create_sampler(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_sampler)))
}

pub unsafe extern "system" fn create_sampler_ycbcr_conversion(device: vk::Device, p_create_info: *const vk::SamplerYcbcrConversionCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_ycbcr_conversion: *mut vk::SamplerYcbcrConversion) -> vk::Result {
    call("vkCreateSamplerYcbcrConversion", device, || functions::create_sampler_ycbcr_conversion(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_ycbcr_conversion)))
}

pub unsafe extern "system" fn create_semaphore(device: vk::Device, p_create_info: *const vk::SemaphoreCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_semaphore: *mut vk::Semaphore) -> vk::Result {
    call("vkCreateSemaphore", device, || functions::create_semaphore(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_semaphore)))
}

pub unsafe extern "system" fn create_shader_module(device: vk::Device, p_create_info: *const vk::ShaderModuleCreateInfo, p_allocator: *const vk::AllocationCallbacks, p_shader_module: *mut vk::ShaderModule) -> vk::Result {
    call("vkCreateShaderModule", device, || functions::create_shader_module(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_shader_module)))
}

pub unsafe extern "system" fn create_shaders(device: vk::Device, create_info_count: u32, p_create_infos: *const vk::ShaderCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_shaders: *mut vk::ShaderEXT) -> vk::Result {
    call("vkCreateShadersEXT", device, || functions::create_shaders(convert(device), convert((p_create_infos, create_info_count)), Allocator::nearest(p_allocator, device), convert((p_shaders, create_info_count))))
}

pub unsafe extern "system" fn create_swapchain(device: vk::Device, p_create_info: *const vk::SwapchainCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_swapchain: *mut vk::SwapchainKHR) -> vk::Result {
    call("vkCreateSwapchainKHR", device, || functions::create_swapchain(convert(device), convert(p_create_info), Allocator::nearest(p_allocator, device), convert(p_swapchain)))
}

#[cfg(unix)] pub unsafe extern "system" fn create_wayland_surface(instance: vk::Instance, p_create_info: *const vk::WaylandSurfaceCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_surface: *mut vk::SurfaceKHR) -> vk::Result {
    call("vkCreateWaylandSurfaceKHR", instance, || functions::create_wayland_surface(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_surface)))
}

#[cfg(windows)] pub unsafe extern "system" fn create_win32_surface(instance: vk::Instance, p_create_info: *const vk::Win32SurfaceCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_surface: *mut vk::SurfaceKHR) -> vk::Result {
    call("vkCreateWin32SurfaceKHR", instance, || functions::create_win32_surface(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_surface)))
}

#[cfg(unix)] pub unsafe extern "system" fn create_xcb_surface(instance: vk::Instance, p_create_info: *const vk::XcbSurfaceCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_surface: *mut vk::SurfaceKHR) -> vk::Result {
    call("vkCreateXcbSurfaceKHR", instance, || functions::create_xcb_surface(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_surface)))
}

#[cfg(unix)] pub unsafe extern "system" fn create_xlib_surface(instance: vk::Instance, p_create_info: *const vk::XlibSurfaceCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_surface: *mut vk::SurfaceKHR) -> vk::Result {
    call("vkCreateXlibSurfaceKHR", instance, || functions::create_xlib_surface(convert(instance), convert(p_create_info), Allocator::nearest(p_allocator, instance), convert(p_surface)))
}

pub unsafe extern "system" fn debug_marker_set_object_name(device: vk::Device, p_name_info: *const vk::DebugMarkerObjectNameInfoEXT) -> vk::Result {
    call("vkDebugMarkerSetObjectNameEXT", device, || functions::debug_marker_set_object_name(convert(device), convert(p_name_info)))
}

pub unsafe extern "system" fn debug_marker_set_object_tag(device: vk::Device, p_tag_info: *const vk::DebugMarkerObjectTagInfoEXT) -> vk::Result {
    call("vkDebugMarkerSetObjectTagEXT", device, || functions::debug_marker_set_object_tag(convert(device), convert(p_tag_info)))
}

pub unsafe extern "system" fn debug_report_message(instance: vk::Instance, flags: vk::DebugReportFlagsEXT, object_type: vk::DebugReportObjectTypeEXT, object: u64, location: usize, message_code: i32, p_layer_prefix: *const c_char, p_message: *const c_char) {
    call("vkDebugReportMessageEXT", instance, || functions::debug_report_message(convert(instance), convert(flags), convert(object_type), convert(object), convert(location), convert(message_code), convert(p_layer_prefix), convert(p_message)))
}

pub unsafe extern "system" fn deferred_operation_join(device: vk::Device, operation: vk::DeferredOperationKHR) -> vk::Result {
    call("vkDeferredOperationJoinKHR", device, || functions::deferred_operation_join(convert(device), convert(operation)))
}

pub unsafe extern "system" fn destroy_acceleration_structure(device: vk::Device, acceleration_structure: vk::AccelerationStructureKHR, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyAccelerationStructureKHR", device, || functions::destroy_acceleration_structure(convert(device), convert(acceleration_structure), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_buffer(device: vk::Device, buffer: vk::Buffer, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyBuffer", device, || functions::destroy_buffer(convert(device), convert(buffer), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_buffer_view(device: vk::Device, buffer_view: vk::BufferView, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyBufferView", device, || functions::destroy_buffer_view(convert(device), convert(buffer_view), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_command_pool(device: vk::Device, command_pool: vk::CommandPool, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyCommandPool", device, || functions::destroy_command_pool(convert(device), convert(command_pool), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_debug_report_callback(instance: vk::Instance, callback: vk::DebugReportCallbackEXT, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDebugReportCallbackEXT", instance, || functions::destroy_debug_report_callback(convert(instance), convert(callback), Allocator::nearest(p_allocator, instance)))
}

pub unsafe extern "system" fn destroy_debug_utils_messenger(instance: vk::Instance, messenger: vk::DebugUtilsMessengerEXT, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDebugUtilsMessengerEXT", instance, || functions::destroy_debug_utils_messenger(convert(instance), convert(messenger), Allocator::nearest(p_allocator, instance)))
}

pub unsafe extern "system" fn destroy_deferred_operation(device: vk::Device, operation: vk::DeferredOperationKHR, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDeferredOperationKHR", device, || functions::destroy_deferred_operation(convert(device), convert(operation), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_descriptor_pool(device: vk::Device, descriptor_pool: vk::DescriptorPool, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDescriptorPool", device, || functions::destroy_descriptor_pool(convert(device), convert(descriptor_pool), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_descriptor_set_layout(device: vk::Device, descriptor_set_layout: vk::DescriptorSetLayout, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDescriptorSetLayout", device, || functions::destroy_descriptor_set_layout(convert(device), convert(descriptor_set_layout), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_descriptor_update_template(device: vk::Device, descriptor_update_template: vk::DescriptorUpdateTemplate, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDescriptorUpdateTemplate", device, || functions::destroy_descriptor_update_template(convert(device), convert(descriptor_update_template), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_device(device: vk::Device, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyDevice", device, || functions::destroy_device(convert(device), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_event(device: vk::Device, event: vk::Event, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyEvent", device, || functions::destroy_event(convert(device), convert(event), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_fence(device: vk::Device, fence: vk::Fence, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyFence", device, || functions::destroy_fence(convert(device), convert(fence), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_framebuffer(device: vk::Device, framebuffer: vk::Framebuffer, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyFramebuffer", device, || functions::destroy_framebuffer(convert(device), convert(framebuffer), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_image(device: vk::Device, image: vk::Image, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyImage", device, || functions::destroy_image(convert(device), convert(image), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_image_view(device: vk::Device, image_view: vk::ImageView, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyImageView", device, || functions::destroy_image_view(convert(device), convert(image_view), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_indirect_commands_layout(device: vk::Device, indirect_commands_layout: vk_ext::IndirectCommandsLayoutEXT, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyIndirectCommandsLayoutEXT", device, || functions::destroy_indirect_commands_layout(convert(device), convert(indirect_commands_layout), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_indirect_execution_set(device: vk::Device, indirect_execution_set: vk_ext::IndirectExecutionSetEXT, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyIndirectExecutionSetEXT", device, || functions::destroy_indirect_execution_set(convert(device), convert(indirect_execution_set), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_instance(instance: vk::Instance, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyInstance", instance, || functions::destroy_instance(convert(instance), Allocator::nearest(p_allocator, instance)))
}

pub unsafe extern "system" fn destroy_pipeline(device: vk::Device, pipeline: vk::Pipeline, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyPipeline", device, || functions::destroy_pipeline(convert(device), convert(pipeline), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_pipeline_binary(device: vk::Device, pipeline_binary: vk_ext::PipelineBinaryKHR, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyPipelineBinaryKHR", device, || functions::destroy_pipeline_binary(convert(device), convert(pipeline_binary), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_pipeline_cache(device: vk::Device, pipeline_cache: vk::PipelineCache, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyPipelineCache", device, || functions::destroy_pipeline_cache(convert(device), convert(pipeline_cache), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_pipeline_layout(device: vk::Device, pipeline_layout: vk::PipelineLayout, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyPipelineLayout", device, || functions::destroy_pipeline_layout(convert(device), convert(pipeline_layout), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_private_data_slot(device: vk::Device, private_data_slot: vk::PrivateDataSlot, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyPrivateDataSlot", device, || functions::destroy_private_data_slot(convert(device), convert(private_data_slot), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_query_pool(device: vk::Device, query_pool: vk::QueryPool, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyQueryPool", device, || functions::destroy_query_pool(convert(device), convert(query_pool), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_render_pass(device: vk::Device, render_pass: vk::RenderPass, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyRenderPass", device, || functions::destroy_render_pass(convert(device), convert(render_pass), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_sampler(device: vk::Device, sampler: vk::Sampler, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroySampler", device, || functions::destroy_sampler(convert(device), convert(sampler), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_sampler_ycbcr_conversion(device: vk::Device, ycbcr_conversion: vk::SamplerYcbcrConversion, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroySamplerYcbcrConversion", device, || functions::destroy_sampler_ycbcr_conversion(convert(device), convert(ycbcr_conversion), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_semaphore(device: vk::Device, semaphore: vk::Semaphore, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroySemaphore", device, || functions::destroy_semaphore(convert(device), convert(semaphore), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_shader(device: vk::Device, shader: vk::ShaderEXT, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyShaderEXT", device, || functions::destroy_shader(convert(device), convert(shader), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_shader_module(device: vk::Device, shader_module: vk::ShaderModule, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroyShaderModule", device, || functions::destroy_shader_module(convert(device), convert(shader_module), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn destroy_surface(instance: vk::Instance, surface: vk::SurfaceKHR, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroySurfaceKHR", instance, || functions::destroy_surface(convert(instance), convert(surface), Allocator::nearest(p_allocator, instance)))
}

pub unsafe extern "system" fn destroy_swapchain(device: vk::Device, swapchain: vk::SwapchainKHR, p_allocator: *const vk::AllocationCallbacks) {
    call("vkDestroySwapchainKHR", device, || functions::destroy_swapchain(convert(device), convert(swapchain), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn device_wait_idle(device: vk::Device) -> vk::Result {
    call("vkDeviceWaitIdle", device, || functions::device_wait_idle(convert(device)))
}

pub unsafe extern "system" fn end_command_buffer(command_buffer: vk::CommandBuffer) -> vk::Result {
    call("vkEndCommandBuffer", command_buffer, || functions::end_command_buffer(convert(command_buffer)))
}

pub unsafe extern "system" fn enumerate_device_extension_properties(physical_device: vk::PhysicalDevice, p_layer_name: *const c_char, p_property_count: *mut u32, p_properties: *mut vk::ExtensionProperties) -> vk::Result {
    call("vkEnumerateDeviceExtensionProperties", physical_device, || functions::enumerate_device_extension_properties(convert(physical_device), convert(p_layer_name), convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn enumerate_device_layer_properties(physical_device: vk::PhysicalDevice, p_property_count: *mut u32, p_properties: *mut vk::LayerProperties) -> vk::Result {
    call("vkEnumerateDeviceLayerProperties", physical_device, || functions::enumerate_device_layer_properties(convert(physical_device), convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn enumerate_instance_extension_properties(p_layer_name: *const c_char, p_property_count: *mut u32, p_properties: *mut vk::ExtensionProperties) -> vk::Result {
    call("vkEnumerateInstanceExtensionProperties", vk::Instance::null(), || functions::enumerate_instance_extension_properties(convert(p_layer_name), convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn enumerate_instance_layer_properties(p_property_count: *mut u32, p_properties: *mut vk::LayerProperties) -> vk::Result {
    call("vkEnumerateInstanceLayerProperties", vk::Instance::null(), || functions::enumerate_instance_layer_properties(convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn enumerate_instance_version(p_api_version: *mut u32) -> vk::Result {
    call("vkEnumerateInstanceVersion", vk::Instance::null(), || functions::enumerate_instance_version(convert(p_api_version)))
}

pub unsafe extern "system" fn enumerate_physical_device_groups(instance: vk::Instance, p_physical_device_group_count: *mut u32, p_physical_device_group_properties: *mut vk::PhysicalDeviceGroupProperties) -> vk::Result {
    call("vkEnumeratePhysicalDeviceGroups", instance, || functions::enumerate_physical_device_groups(convert(instance), convert((p_physical_device_group_properties, p_physical_device_group_count))))
}

pub unsafe extern "system" fn enumerate_physical_devices(instance: vk::Instance, p_physical_device_count: *mut u32, p_physical_devices: *mut vk::PhysicalDevice) -> vk::Result {
    call("vkEnumeratePhysicalDevices", instance, || functions::enumerate_physical_devices(convert(instance), convert((p_physical_devices, p_physical_device_count))))
}

pub unsafe extern "system" fn flush_mapped_memory_ranges(device: vk::Device, memory_range_count: u32, p_memory_ranges: *const vk::MappedMemoryRange) -> vk::Result {
    call("vkFlushMappedMemoryRanges", device, || functions::flush_mapped_memory_ranges(convert(device), convert((p_memory_ranges, memory_range_count))))
}

pub unsafe extern "system" fn free_command_buffers(device: vk::Device, command_pool: vk::CommandPool, command_buffer_count: u32, p_command_buffers: *const vk::CommandBuffer) {
    call("vkFreeCommandBuffers", device, || functions::free_command_buffers(convert(device), convert(command_pool), convert((p_command_buffers, command_buffer_count))))
}

pub unsafe extern "system" fn free_descriptor_sets(device: vk::Device, descriptor_pool: vk::DescriptorPool, descriptor_set_count: u32, p_descriptor_sets: *const vk::DescriptorSet) -> vk::Result {
    call("vkFreeDescriptorSets", device, || functions::free_descriptor_sets(convert(device), convert(descriptor_pool), convert((p_descriptor_sets, descriptor_set_count))))
}

pub unsafe extern "system" fn free_memory(device: vk::Device, memory: vk::DeviceMemory, p_allocator: *const vk::AllocationCallbacks) {
    call("vkFreeMemory", device, || functions::free_memory(convert(device), convert(memory), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn get_acceleration_structure_build_sizes(device: vk::Device, build_type: vk::AccelerationStructureBuildTypeKHR, p_build_info: *const vk::AccelerationStructureBuildGeometryInfoKHR, p_max_primitive_counts: *const u32, p_size_info: *mut vk::AccelerationStructureBuildSizesInfoKHR) {
    call("vkGetAccelerationStructureBuildSizesKHR", device, || functions::get_acceleration_structure_build_sizes(convert(device), convert(build_type), convert(p_build_info), convert(p_max_primitive_counts), convert(p_size_info)))
}

pub unsafe extern "system" fn get_acceleration_structure_device_address(device: vk::Device, p_info: *const vk::AccelerationStructureDeviceAddressInfoKHR) -> vk::DeviceAddress {
    call("vkGetAccelerationStructureDeviceAddressKHR", device, || functions::get_acceleration_structure_device_address(convert(device), convert(p_info)))
}

pub unsafe extern "system" fn get_acceleration_structure_opaque_capture_descriptor_data(device: vk::Device, p_info: *const vk::AccelerationStructureCaptureDescriptorDataInfoEXT, p_data: *mut c_void) -> vk::Result {
    call("vkGetAccelerationStructureOpaqueCaptureDescriptorDataEXT", device, || functions::get_acceleration_structure_opaque_capture_descriptor_data(convert(device), convert(p_info), convert(p_data)))
}

pub unsafe extern "system" fn get_buffer_device_address(device: vk::Device, p_info: *const vk::BufferDeviceAddressInfo) -> vk::DeviceAddress {
    call("vkGetBufferDeviceAddress", device, || functions::get_buffer_device_address(convert(device), convert(p_info)))
}

pub unsafe extern "system" fn get_buffer_memory_requirements(device: vk::Device, buffer: vk::Buffer, p_memory_requirements: *mut vk::MemoryRequirements) {
    call("vkGetBufferMemoryRequirements", device, || functions::get_buffer_memory_requirements(convert(device), convert(buffer), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_buffer_memory_requirements2(device: vk::Device, p_info: *const vk::BufferMemoryRequirementsInfo2, p_memory_requirements: *mut vk::MemoryRequirements2) {
    call("vkGetBufferMemoryRequirements2", device, || functions::get_buffer_memory_requirements2(convert(device), convert(p_info), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_buffer_opaque_capture_address(device: vk::Device, p_info: *const vk::BufferDeviceAddressInfo) -> u64 {
    call("vkGetBufferOpaqueCaptureAddress", device, || functions::get_buffer_opaque_capture_address(convert(device), convert(p_info)))
}

pub unsafe extern "system" fn get_buffer_opaque_capture_descriptor_data(device: vk::Device, p_info: *const vk::BufferCaptureDescriptorDataInfoEXT, p_data: *mut c_void) -> vk::Result {
    call("vkGetBufferOpaqueCaptureDescriptorDataEXT", device, || functions::get_buffer_opaque_capture_descriptor_data(convert(device), convert(p_info), convert(p_data)))
}

pub unsafe extern "system" fn get_calibrated_timestamps(device: vk::Device, timestamp_count: u32, p_timestamp_infos: *const vk::CalibratedTimestampInfoKHR, p_timestamps: *mut u64, p_max_deviation: *mut u64) -> vk::Result {
    call("vkGetCalibratedTimestampsKHR", device, || functions::get_calibrated_timestamps(convert(device), convert((p_timestamp_infos, timestamp_count)), convert((p_timestamps, timestamp_count)), convert(p_max_deviation)))
}

pub unsafe extern "system" fn get_deferred_operation_max_concurrency(device: vk::Device, operation: vk::DeferredOperationKHR) -> u32 {
    call("vkGetDeferredOperationMaxConcurrencyKHR", device, || functions::get_deferred_operation_max_concurrency(convert(device), convert(operation)))
}

pub unsafe extern "system" fn get_deferred_operation_result(device: vk::Device, operation: vk::DeferredOperationKHR) -> vk::Result {
    call("vkGetDeferredOperationResultKHR", device, || functions::get_deferred_operation_result(convert(device), convert(operation)))
}

pub unsafe extern "system" fn get_descriptor(device: vk::Device, p_descriptor_info: *const vk::DescriptorGetInfoEXT, data_size: usize, p_descriptor: *mut c_void) {
    call("vkGetDescriptorEXT", device, || functions::get_descriptor(convert(device), convert(p_descriptor_info), convert((p_descriptor.cast::<u8>(), data_size))))
}

pub unsafe extern "system" fn get_descriptor_set_layout_binding_offset(device: vk::Device, layout: vk::DescriptorSetLayout, binding: u32, p_offset: *mut vk::DeviceSize) {
    call("vkGetDescriptorSetLayoutBindingOffsetEXT", device, || functions::get_descriptor_set_layout_binding_offset(convert(device), convert(layout), convert(binding), convert(p_offset)))
}

pub unsafe extern "system" fn get_descriptor_set_layout_size(device: vk::Device, layout: vk::DescriptorSetLayout, p_layout_size_in_bytes: *mut vk::DeviceSize) {
    call("vkGetDescriptorSetLayoutSizeEXT", device, || functions::get_descriptor_set_layout_size(convert(device), convert(layout), convert(p_layout_size_in_bytes)))
}

pub unsafe extern "system" fn get_descriptor_set_layout_support(device: vk::Device, p_create_info: *const vk::DescriptorSetLayoutCreateInfo, p_support: *mut vk::DescriptorSetLayoutSupport) {
    call("vkGetDescriptorSetLayoutSupport", device, || functions::get_descriptor_set_layout_support(convert(device), convert(p_create_info), convert(p_support)))
}

pub unsafe extern "system" fn get_device_acceleration_structure_compatibility(device: vk::Device, p_version_info: *const vk::AccelerationStructureVersionInfoKHR, p_compatibility: *mut vk::AccelerationStructureCompatibilityKHR) {
    call("vkGetDeviceAccelerationStructureCompatibilityKHR", device, || functions::get_device_acceleration_structure_compatibility(convert(device), convert(p_version_info), convert(p_compatibility)))
}

pub unsafe extern "system" fn get_device_buffer_memory_requirements(device: vk::Device, p_info: *const vk::DeviceBufferMemoryRequirements, p_memory_requirements: *mut vk::MemoryRequirements2) {
    call("vkGetDeviceBufferMemoryRequirements", device, || functions::get_device_buffer_memory_requirements(convert(device), convert(p_info), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_device_group_peer_memory_features(device: vk::Device, heap_index: u32, local_device_index: u32, remote_device_index: u32, p_peer_memory_features: *mut vk::PeerMemoryFeatureFlags) {
    call("vkGetDeviceGroupPeerMemoryFeatures", device, || functions::get_device_group_peer_memory_features(convert(device), convert(heap_index), convert(local_device_index), convert(remote_device_index), convert(p_peer_memory_features)))
}

pub unsafe extern "system" fn get_device_group_present_capabilities(device: vk::Device, p_device_group_present_capabilities: *mut vk::DeviceGroupPresentCapabilitiesKHR) -> vk::Result {
    call("vkGetDeviceGroupPresentCapabilitiesKHR", device, || functions::get_device_group_present_capabilities(convert(device), convert(p_device_group_present_capabilities)))
}

pub unsafe extern "system" fn get_device_group_surface_present_modes(device: vk::Device, surface: vk::SurfaceKHR, p_modes: *mut vk::DeviceGroupPresentModeFlagsKHR) -> vk::Result {
    call("vkGetDeviceGroupSurfacePresentModesKHR", device, || functions::get_device_group_surface_present_modes(convert(device), convert(surface), convert(p_modes)))
}

pub unsafe extern "system" fn get_device_image_memory_requirements(device: vk::Device, p_info: *const vk::DeviceImageMemoryRequirements, p_memory_requirements: *mut vk::MemoryRequirements2) {
    call("vkGetDeviceImageMemoryRequirements", device, || functions::get_device_image_memory_requirements(convert(device), convert(p_info), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_device_image_sparse_memory_requirements(device: vk::Device, p_info: *const vk::DeviceImageMemoryRequirements, p_sparse_memory_requirement_count: *mut u32, p_sparse_memory_requirements: *mut vk::SparseImageMemoryRequirements2) {
    call("vkGetDeviceImageSparseMemoryRequirements", device, || functions::get_device_image_sparse_memory_requirements(convert(device), convert(p_info), convert((p_sparse_memory_requirements, p_sparse_memory_requirement_count))))
}

pub unsafe extern "system" fn get_device_image_subresource_layout(device: vk::Device, p_info: *const vk::DeviceImageSubresourceInfoKHR, p_layout: *mut vk::SubresourceLayout2KHR) {
    call("vkGetDeviceImageSubresourceLayout", device, || functions::get_device_image_subresource_layout(convert(device), convert(p_info), convert(p_layout)))
}

pub unsafe extern "system" fn get_device_memory_commitment(device: vk::Device, memory: vk::DeviceMemory, p_committed_memory_in_bytes: *mut vk::DeviceSize) {
    call("vkGetDeviceMemoryCommitment", device, || functions::get_device_memory_commitment(convert(device), convert(memory), convert(p_committed_memory_in_bytes)))
}

pub unsafe extern "system" fn get_device_memory_opaque_capture_address(device: vk::Device, p_info: *const vk::DeviceMemoryOpaqueCaptureAddressInfo) -> u64 {
    call("vkGetDeviceMemoryOpaqueCaptureAddress", device, || functions::get_device_memory_opaque_capture_address(convert(device), convert(p_info)))
}

pub unsafe extern "system" fn get_device_proc_addr(device: vk::Device, p_name: *const c_char) -> vk::PFN_vkVoidFunction {
    call("vkGetDeviceProcAddr", device, || functions::get_device_proc_addr(convert(device), convert(p_name)))
}

pub unsafe extern "system" fn get_device_queue(device: vk::Device, queue_family_index: u32, queue_index: u32, p_queue: *mut vk::Queue) {
    call("vkGetDeviceQueue", device, || functions::get_device_queue(convert(device), convert(queue_family_index), convert(queue_index), convert(p_queue)))
}

pub unsafe extern "system" fn get_device_queue2(device: vk::Device, p_queue_info: *const vk::DeviceQueueInfo2, p_queue: *mut vk::Queue) {
    call("vkGetDeviceQueue2", device, || functions::get_device_queue2(convert(device), convert(p_queue_info), convert(p_queue)))
}

pub unsafe extern "system" fn get_event_status(device: vk::Device, event: vk::Event) -> vk::Result {
    call("vkGetEventStatus", device, || functions::get_event_status(convert(device), convert(event)))
}

#[cfg(unix)] pub unsafe extern "system" fn get_fence_fd(device: vk::Device, p_get_fd_info: *const vk::FenceGetFdInfoKHR, p_fd: *mut i32) -> vk::Result {
    call("vkGetFenceFdKHR", device, || functions::get_fence_fd(convert(device), convert(p_get_fd_info), convert(p_fd)))
}

pub unsafe extern "system" fn get_fence_status(device: vk::Device, fence: vk::Fence) -> vk::Result {
    call("vkGetFenceStatus", device, || functions::get_fence_status(convert(device), convert(fence)))
}

pub unsafe extern "system" fn get_generated_commands_memory_requirements(device: vk::Device, p_info: *const vk_ext::GeneratedCommandsMemoryRequirementsInfoEXT, p_memory_requirements: *mut vk::MemoryRequirements2) {
    call("vkGetGeneratedCommandsMemoryRequirementsEXT", device, || functions::get_generated_commands_memory_requirements(convert(device), convert(p_info), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_image_memory_requirements(device: vk::Device, image: vk::Image, p_memory_requirements: *mut vk::MemoryRequirements) {
    call("vkGetImageMemoryRequirements", device, || functions::get_image_memory_requirements(convert(device), convert(image), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_image_memory_requirements2(device: vk::Device, p_info: *const vk::ImageMemoryRequirementsInfo2, p_memory_requirements: *mut vk::MemoryRequirements2) {
    call("vkGetImageMemoryRequirements2", device, || functions::get_image_memory_requirements2(convert(device), convert(p_info), convert(p_memory_requirements)))
}

pub unsafe extern "system" fn get_image_opaque_capture_data(device: vk::Device, image_count: u32, p_images: *const vk::Image, p_datas: *mut vk_ext::HostAddressRangeEXT) -> vk::Result {
    call("vkGetImageOpaqueCaptureDataEXT", device, || functions::get_image_opaque_capture_data(convert(device), convert((p_images, image_count)), convert((p_datas, image_count))))
}

pub unsafe extern "system" fn get_image_opaque_capture_descriptor_data(device: vk::Device, p_info: *const vk::ImageCaptureDescriptorDataInfoEXT, p_data: *mut c_void) -> vk::Result {
    call("vkGetImageOpaqueCaptureDescriptorDataEXT", device, || functions::get_image_opaque_capture_descriptor_data(convert(device), convert(p_info), convert(p_data)))
}

pub unsafe extern "system" fn get_image_sparse_memory_requirements(device: vk::Device, image: vk::Image, p_sparse_memory_requirement_count: *mut u32, p_sparse_memory_requirements: *mut vk::SparseImageMemoryRequirements) {
    call("vkGetImageSparseMemoryRequirements", device, || functions::get_image_sparse_memory_requirements(convert(device), convert(image), convert((p_sparse_memory_requirements, p_sparse_memory_requirement_count))))
}

pub unsafe extern "system" fn get_image_sparse_memory_requirements2(device: vk::Device, p_info: *const vk::ImageSparseMemoryRequirementsInfo2, p_sparse_memory_requirement_count: *mut u32, p_sparse_memory_requirements: *mut vk::SparseImageMemoryRequirements2) {
    call("vkGetImageSparseMemoryRequirements2", device, || functions::get_image_sparse_memory_requirements2(convert(device), convert(p_info), convert((p_sparse_memory_requirements, p_sparse_memory_requirement_count))))
}

pub unsafe extern "system" fn get_image_subresource_layout(device: vk::Device, image: vk::Image, p_subresource: *const vk::ImageSubresource, p_layout: *mut vk::SubresourceLayout) {
    call("vkGetImageSubresourceLayout", device, || functions::get_image_subresource_layout(convert(device), convert(image), convert(p_subresource), convert(p_layout)))
}

pub unsafe extern "system" fn get_image_subresource_layout2(device: vk::Device, image: vk::Image, p_subresource: *const vk::ImageSubresource2KHR, p_layout: *mut vk::SubresourceLayout2KHR) {
    call("vkGetImageSubresourceLayout2", device, || functions::get_image_subresource_layout2(convert(device), convert(image), convert(p_subresource), convert(p_layout)))
}

pub unsafe extern "system" fn get_image_view_opaque_capture_descriptor_data(device: vk::Device, p_info: *const vk::ImageViewCaptureDescriptorDataInfoEXT, p_data: *mut c_void) -> vk::Result {
    call("vkGetImageViewOpaqueCaptureDescriptorDataEXT", device, || functions::get_image_view_opaque_capture_descriptor_data(convert(device), convert(p_info), convert(p_data)))
}

pub unsafe extern "system" fn get_instance_proc_addr(instance: vk::Instance, p_name: *const c_char) -> vk::PFN_vkVoidFunction {
    call("vkGetInstanceProcAddr", instance, || functions::get_instance_proc_addr(convert(instance), convert(p_name)))
}

#[cfg(unix)] pub unsafe extern "system" fn get_memory_fd(device: vk::Device, p_get_fd_info: *const vk::MemoryGetFdInfoKHR, p_fd: *mut i32) -> vk::Result {
    call("vkGetMemoryFdKHR", device, || functions::get_memory_fd(convert(device), convert(p_get_fd_info), convert(p_fd)))
}

#[cfg(unix)] pub unsafe extern "system" fn get_memory_fd_properties(device: vk::Device, handle_type: vk::ExternalMemoryHandleTypeFlags, fd: i32, p_memory_fd_properties: *mut vk::MemoryFdPropertiesKHR) -> vk::Result {
    call("vkGetMemoryFdPropertiesKHR", device, || functions::get_memory_fd_properties(convert(device), convert(handle_type), convert(fd), convert(p_memory_fd_properties)))
}

pub unsafe extern "system" fn get_memory_host_pointer_properties(device: vk::Device, handle_type: vk::ExternalMemoryHandleTypeFlags, p_host_pointer: *const c_void, p_memory_host_pointer_properties: *mut vk::MemoryHostPointerPropertiesEXT) -> vk::Result {
    call("vkGetMemoryHostPointerPropertiesEXT", device, || functions::get_memory_host_pointer_properties(convert(device), convert(handle_type), convert(p_host_pointer), convert(p_memory_host_pointer_properties)))
}

pub unsafe extern "system" fn get_physical_device_calibrateable_time_domains(physical_device: vk::PhysicalDevice, p_time_domain_count: *mut u32, p_time_domains: *mut vk::TimeDomainKHR) -> vk::Result {
    call("vkGetPhysicalDeviceCalibrateableTimeDomainsKHR", physical_device, || functions::get_physical_device_calibrateable_time_domains(convert(physical_device), convert((p_time_domains, p_time_domain_count))))
}

pub unsafe extern "system" fn get_physical_device_cooperative_matrix_properties(physical_device: vk::PhysicalDevice, p_property_count: *mut u32, p_properties: *mut vk::CooperativeMatrixPropertiesKHR) -> vk::Result {
    call("vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR", physical_device, || functions::get_physical_device_cooperative_matrix_properties(convert(physical_device), convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn get_physical_device_descriptor_size(physical_device: vk::PhysicalDevice, descriptor_type: vk::DescriptorType) -> vk::DeviceSize {
    call("vkGetPhysicalDeviceDescriptorSizeEXT", physical_device, || functions::get_physical_device_descriptor_size(convert(physical_device), convert(descriptor_type)))
}

pub unsafe extern "system" fn get_physical_device_external_buffer_properties(physical_device: vk::PhysicalDevice, p_external_buffer_info: *const vk::PhysicalDeviceExternalBufferInfo, p_external_buffer_properties: *mut vk::ExternalBufferProperties) {
    call("vkGetPhysicalDeviceExternalBufferProperties", physical_device, || functions::get_physical_device_external_buffer_properties(convert(physical_device), convert(p_external_buffer_info), convert(p_external_buffer_properties)))
}

pub unsafe extern "system" fn get_physical_device_external_fence_properties(physical_device: vk::PhysicalDevice, p_external_fence_info: *const vk::PhysicalDeviceExternalFenceInfo, p_external_fence_properties: *mut vk::ExternalFenceProperties) {
    call("vkGetPhysicalDeviceExternalFenceProperties", physical_device, || functions::get_physical_device_external_fence_properties(convert(physical_device), convert(p_external_fence_info), convert(p_external_fence_properties)))
}

pub unsafe extern "system" fn get_physical_device_external_semaphore_properties(physical_device: vk::PhysicalDevice, p_external_semaphore_info: *const vk::PhysicalDeviceExternalSemaphoreInfo, p_external_semaphore_properties: *mut vk::ExternalSemaphoreProperties) {
    call("vkGetPhysicalDeviceExternalSemaphoreProperties", physical_device, || functions::get_physical_device_external_semaphore_properties(convert(physical_device), convert(p_external_semaphore_info), convert(p_external_semaphore_properties)))
}

pub unsafe extern "system" fn get_physical_device_features(physical_device: vk::PhysicalDevice, p_features: *mut vk::PhysicalDeviceFeatures) {
    call("vkGetPhysicalDeviceFeatures", physical_device, || functions::get_physical_device_features(convert(physical_device), convert(p_features)))
}

pub unsafe extern "system" fn get_physical_device_features2(physical_device: vk::PhysicalDevice, p_features: *mut vk::PhysicalDeviceFeatures2) {
    call("vkGetPhysicalDeviceFeatures2", physical_device, || functions::get_physical_device_features2(convert(physical_device), convert(p_features)))
}

pub unsafe extern "system" fn get_physical_device_format_properties(physical_device: vk::PhysicalDevice, format: vk::Format, p_format_properties: *mut vk::FormatProperties) {
    call("vkGetPhysicalDeviceFormatProperties", physical_device, || functions::get_physical_device_format_properties(convert(physical_device), convert(format), convert(p_format_properties)))
}

pub unsafe extern "system" fn get_physical_device_format_properties2(physical_device: vk::PhysicalDevice, format: vk::Format, p_format_properties: *mut vk::FormatProperties2) {
    call("vkGetPhysicalDeviceFormatProperties2", physical_device, || functions::get_physical_device_format_properties2(convert(physical_device), convert(format), convert(p_format_properties)))
}

pub unsafe extern "system" fn get_physical_device_image_format_properties(physical_device: vk::PhysicalDevice, format: vk::Format, ty: vk::ImageType, tiling: vk::ImageTiling, usage: vk::ImageUsageFlags, flags: vk::ImageCreateFlags, p_image_format_properties: *mut vk::ImageFormatProperties) -> vk::Result {
    call("vkGetPhysicalDeviceImageFormatProperties", physical_device, || functions::get_physical_device_image_format_properties(convert(physical_device), convert(format), convert(ty), convert(tiling), convert(usage), convert(flags), convert(p_image_format_properties)))
}

pub unsafe extern "system" fn get_physical_device_image_format_properties2(physical_device: vk::PhysicalDevice, p_image_format_info: *const vk::PhysicalDeviceImageFormatInfo2, p_image_format_properties: *mut vk::ImageFormatProperties2) -> vk::Result {
    call("vkGetPhysicalDeviceImageFormatProperties2", physical_device, || functions::get_physical_device_image_format_properties2(convert(physical_device), convert(p_image_format_info), convert(p_image_format_properties)))
}

pub unsafe extern "system" fn get_physical_device_memory_properties(physical_device: vk::PhysicalDevice, p_memory_properties: *mut vk::PhysicalDeviceMemoryProperties) {
    call("vkGetPhysicalDeviceMemoryProperties", physical_device, || functions::get_physical_device_memory_properties(convert(physical_device), convert(p_memory_properties)))
}

pub unsafe extern "system" fn get_physical_device_memory_properties2(physical_device: vk::PhysicalDevice, p_memory_properties: *mut vk::PhysicalDeviceMemoryProperties2) {
    call("vkGetPhysicalDeviceMemoryProperties2", physical_device, || functions::get_physical_device_memory_properties2(convert(physical_device), convert(p_memory_properties)))
}

pub unsafe extern "system" fn get_physical_device_multisample_properties(physical_device: vk::PhysicalDevice, samples: vk::SampleCountFlags, p_multisample_properties: *mut vk::MultisamplePropertiesEXT) {
    call("vkGetPhysicalDeviceMultisamplePropertiesEXT", physical_device, || functions::get_physical_device_multisample_properties(convert(physical_device), convert(samples), convert(p_multisample_properties)))
}

pub unsafe extern "system" fn get_physical_device_present_rectangles(physical_device: vk::PhysicalDevice, surface: vk::SurfaceKHR, p_rect_count: *mut u32, p_rects: *mut vk::Rect2D) -> vk::Result {
    call("vkGetPhysicalDevicePresentRectanglesKHR", physical_device, || functions::get_physical_device_present_rectangles(convert(physical_device), convert(surface), convert((p_rects, p_rect_count))))
}

pub unsafe extern "system" fn get_physical_device_properties(physical_device: vk::PhysicalDevice, p_properties: *mut vk::PhysicalDeviceProperties) {
    call("vkGetPhysicalDeviceProperties", physical_device, || functions::get_physical_device_properties(convert(physical_device), convert(p_properties)))
}

pub unsafe extern "system" fn get_physical_device_properties2(physical_device: vk::PhysicalDevice, p_properties: *mut vk::PhysicalDeviceProperties2) {
    call("vkGetPhysicalDeviceProperties2", physical_device, || functions::get_physical_device_properties2(convert(physical_device), convert(p_properties)))
}

pub unsafe extern "system" fn get_physical_device_queue_family_properties(physical_device: vk::PhysicalDevice, p_queue_family_property_count: *mut u32, p_queue_family_properties: *mut vk::QueueFamilyProperties) {
    call("vkGetPhysicalDeviceQueueFamilyProperties", physical_device, || functions::get_physical_device_queue_family_properties(convert(physical_device), convert((p_queue_family_properties, p_queue_family_property_count))))
}

pub unsafe extern "system" fn get_physical_device_queue_family_properties2(physical_device: vk::PhysicalDevice, p_queue_family_property_count: *mut u32, p_queue_family_properties: *mut vk::QueueFamilyProperties2) {
    call("vkGetPhysicalDeviceQueueFamilyProperties2", physical_device, || functions::get_physical_device_queue_family_properties2(convert(physical_device), convert((p_queue_family_properties, p_queue_family_property_count))))
}

pub unsafe extern "system" fn get_physical_device_sparse_image_format_properties(physical_device: vk::PhysicalDevice, format: vk::Format, ty: vk::ImageType, samples: vk::SampleCountFlags, usage: vk::ImageUsageFlags, tiling: vk::ImageTiling, p_property_count: *mut u32, p_properties: *mut vk::SparseImageFormatProperties) {
    call("vkGetPhysicalDeviceSparseImageFormatProperties", physical_device, || functions::get_physical_device_sparse_image_format_properties(convert(physical_device), convert(format), convert(ty), convert(samples), convert(usage), convert(tiling), convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn get_physical_device_sparse_image_format_properties2(physical_device: vk::PhysicalDevice, p_format_info: *const vk::PhysicalDeviceSparseImageFormatInfo2, p_property_count: *mut u32, p_properties: *mut vk::SparseImageFormatProperties2) {
    call("vkGetPhysicalDeviceSparseImageFormatProperties2", physical_device, || functions::get_physical_device_sparse_image_format_properties2(convert(physical_device), convert(p_format_info), convert((p_properties, p_property_count))))
}

pub unsafe extern "system" fn get_physical_device_surface_capabilities2(physical_device: vk::PhysicalDevice, p_surface_info: *const vk::PhysicalDeviceSurfaceInfo2KHR, p_surface_capabilities: *mut vk::SurfaceCapabilities2KHR) -> vk::Result {
    call("vkGetPhysicalDeviceSurfaceCapabilities2KHR", physical_device, || functions::get_physical_device_surface_capabilities2(convert(physical_device), convert(p_surface_info), convert(p_surface_capabilities)))
}

pub unsafe extern "system" fn get_physical_device_surface_capabilities(physical_device: vk::PhysicalDevice, surface: vk::SurfaceKHR, p_surface_capabilities: *mut vk::SurfaceCapabilitiesKHR) -> vk::Result {
    call("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", physical_device, || functions::get_physical_device_surface_capabilities(convert(physical_device), convert(surface), convert(p_surface_capabilities)))
}

pub unsafe extern "system" fn get_physical_device_surface_formats2(physical_device: vk::PhysicalDevice, p_surface_info: *const vk::PhysicalDeviceSurfaceInfo2KHR, p_surface_format_count: *mut u32, p_surface_formats: *mut vk::SurfaceFormat2KHR) -> vk::Result {
    call("vkGetPhysicalDeviceSurfaceFormats2KHR", physical_device, || functions::get_physical_device_surface_formats2(convert(physical_device), convert(p_surface_info), convert((p_surface_formats, p_surface_format_count))))
}

pub unsafe extern "system" fn get_physical_device_surface_formats(physical_device: vk::PhysicalDevice, surface: vk::SurfaceKHR, p_surface_format_count: *mut u32, p_surface_formats: *mut vk::SurfaceFormatKHR) -> vk::Result {
    call("vkGetPhysicalDeviceSurfaceFormatsKHR", physical_device, || functions::get_physical_device_surface_formats(convert(physical_device), convert(surface), convert((p_surface_formats, p_surface_format_count))))
}

pub unsafe extern "system" fn get_physical_device_surface_present_modes(physical_device: vk::PhysicalDevice, surface: vk::SurfaceKHR, p_present_mode_count: *mut u32, p_present_modes: *mut vk::PresentModeKHR) -> vk::Result {
    call("vkGetPhysicalDeviceSurfacePresentModesKHR", physical_device, || functions::get_physical_device_surface_present_modes(convert(physical_device), convert(surface), convert((p_present_modes, p_present_mode_count))))
}

pub unsafe extern "system" fn get_physical_device_surface_support(physical_device: vk::PhysicalDevice, queue_family_index: u32, surface: vk::SurfaceKHR, p_supported: *mut vk::Bool32) -> vk::Result {
    call("vkGetPhysicalDeviceSurfaceSupportKHR", physical_device, || functions::get_physical_device_surface_support(convert(physical_device), convert(queue_family_index), convert(surface), convert(p_supported)))
}

pub unsafe extern "system" fn get_physical_device_tool_properties(physical_device: vk::PhysicalDevice, p_tool_count: *mut u32, p_tool_properties: *mut vk::PhysicalDeviceToolProperties) -> vk::Result {
    call("vkGetPhysicalDeviceToolProperties", physical_device, || functions::get_physical_device_tool_properties(convert(physical_device), convert((p_tool_properties, p_tool_count))))
}

#[cfg(unix)] pub unsafe extern "system" fn get_physical_device_wayland_presentation_support(physical_device: vk::PhysicalDevice, queue_family_index: u32, display: *mut vk::wl_display) -> vk::Bool32 {
    call("vkGetPhysicalDeviceWaylandPresentationSupportKHR", physical_device, || functions::get_physical_device_wayland_presentation_support(convert(physical_device), convert(queue_family_index), convert(display)))
}

#[cfg(windows)] pub unsafe extern "system" fn get_physical_device_win32_presentation_support(physical_device: vk::PhysicalDevice, queue_family_index: u32) -> vk::Bool32 {
    call("vkGetPhysicalDeviceWin32PresentationSupportKHR", physical_device, || functions::get_physical_device_win32_presentation_support(convert(physical_device), convert(queue_family_index)))
}

#[cfg(unix)] pub unsafe extern "system" fn get_physical_device_xcb_presentation_support(physical_device: vk::PhysicalDevice, queue_family_index: u32, connection: *mut vk::xcb_connection_t, visual_id: vk::xcb_visualid_t) -> vk::Bool32 {
    call("vkGetPhysicalDeviceXcbPresentationSupportKHR", physical_device, || functions::get_physical_device_xcb_presentation_support(convert(physical_device), convert(queue_family_index), convert(connection), convert(visual_id)))
}

#[cfg(unix)] pub unsafe extern "system" fn get_physical_device_xlib_presentation_support(physical_device: vk::PhysicalDevice, queue_family_index: u32, dpy: *mut vk::Display, visual_id: vk::VisualID) -> vk::Bool32 {
    call("vkGetPhysicalDeviceXlibPresentationSupportKHR", physical_device, || functions::get_physical_device_xlib_presentation_support(convert(physical_device), convert(queue_family_index), convert(dpy), convert(visual_id)))
}

pub unsafe extern "system" fn get_pipeline_binary_data(device: vk::Device, p_info: *const vk_ext::PipelineBinaryDataInfoKHR, p_pipeline_binary_key: *mut vk_ext::PipelineBinaryKeyKHR, p_pipeline_binary_data_size: *mut usize, p_pipeline_binary_data: *mut c_void) -> vk::Result {
    call("vkGetPipelineBinaryDataKHR", device, || functions::get_pipeline_binary_data(convert(device), convert(p_info), convert(p_pipeline_binary_key), convert((p_pipeline_binary_data.cast::<u8>(), p_pipeline_binary_data_size))))
}

pub unsafe extern "system" fn get_pipeline_cache_data(device: vk::Device, pipeline_cache: vk::PipelineCache, p_data_size: *mut usize, p_data: *mut c_void) -> vk::Result {
    call("vkGetPipelineCacheData", device, || functions::get_pipeline_cache_data(convert(device), convert(pipeline_cache), convert((p_data.cast::<u8>(), p_data_size))))
}

pub unsafe extern "system" fn get_pipeline_executable_internal_representations(device: vk::Device, p_executable_info: *const vk::PipelineExecutableInfoKHR, p_internal_representation_count: *mut u32, p_internal_representations: *mut vk::PipelineExecutableInternalRepresentationKHR) -> vk::Result {
    call("vkGetPipelineExecutableInternalRepresentationsKHR", device, || functions::get_pipeline_executable_internal_representations(convert(device), convert(p_executable_info), convert((p_internal_representations, p_internal_representation_count))))
}

pub unsafe extern "system" fn get_pipeline_executable_properties(device: vk::Device, p_pipeline_info: *const vk::PipelineInfoKHR, p_executable_count: *mut u32, p_properties: *mut vk::PipelineExecutablePropertiesKHR) -> vk::Result {
    call("vkGetPipelineExecutablePropertiesKHR", device, || functions::get_pipeline_executable_properties(convert(device), convert(p_pipeline_info), convert((p_properties, p_executable_count))))
}

pub unsafe extern "system" fn get_pipeline_executable_statistics(device: vk::Device, p_executable_info: *const vk::PipelineExecutableInfoKHR, p_statistic_count: *mut u32, p_statistics: *mut vk::PipelineExecutableStatisticKHR) -> vk::Result {
    call("vkGetPipelineExecutableStatisticsKHR", device, || functions::get_pipeline_executable_statistics(convert(device), convert(p_executable_info), convert((p_statistics, p_statistic_count))))
}

pub unsafe extern "system" fn get_pipeline_key(device: vk::Device, p_pipeline_create_info: *const vk_ext::PipelineCreateInfoKHR, p_pipeline_key: *mut vk_ext::PipelineBinaryKeyKHR) -> vk::Result {
    call("vkGetPipelineKeyKHR", device, || functions::get_pipeline_key(convert(device), convert(p_pipeline_create_info), convert(p_pipeline_key)))
}

pub unsafe extern "system" fn get_private_data(device: vk::Device, object_type: vk::ObjectType, object_handle: u64, private_data_slot: vk::PrivateDataSlot, p_data: *mut u64) {
    call("vkGetPrivateData", device, || functions::get_private_data(convert(device), convert(object_type), convert(object_handle), convert(private_data_slot), convert(p_data)))
}

pub unsafe extern "system" fn get_query_pool_results(device: vk::Device, query_pool: vk::QueryPool, first_query: u32, query_count: u32, data_size: usize, p_data: *mut c_void, stride: vk::DeviceSize, flags: vk::QueryResultFlags) -> vk::Result {
    call("vkGetQueryPoolResults", device, || functions::get_query_pool_results(convert(device), convert(query_pool), convert(first_query), convert(query_count), convert((p_data.cast::<u8>(), data_size)), convert(stride), convert(flags)))
}

pub unsafe extern "system" fn get_ray_tracing_capture_replay_shader_group_handles(device: vk::Device, pipeline: vk::Pipeline, first_group: u32, group_count: u32, data_size: usize, p_data: *mut c_void) -> vk::Result {
    call("vkGetRayTracingCaptureReplayShaderGroupHandlesKHR", device, || functions::get_ray_tracing_capture_replay_shader_group_handles(convert(device), convert(pipeline), convert(first_group), convert(group_count), convert((p_data.cast::<u8>(), data_size))))
}

pub unsafe extern "system" fn get_ray_tracing_shader_group_handles(device: vk::Device, pipeline: vk::Pipeline, first_group: u32, group_count: u32, data_size: usize, p_data: *mut c_void) -> vk::Result {
    call("vkGetRayTracingShaderGroupHandlesKHR", device, || functions::get_ray_tracing_shader_group_handles(convert(device), convert(pipeline), convert(first_group), convert(group_count), convert((p_data.cast::<u8>(), data_size))))
}

pub unsafe extern "system" fn get_ray_tracing_shader_group_stack_size(device: vk::Device, pipeline: vk::Pipeline, group: u32, group_shader: vk::ShaderGroupShaderKHR) -> vk::DeviceSize {
    call("vkGetRayTracingShaderGroupStackSizeKHR", device, || functions::get_ray_tracing_shader_group_stack_size(convert(device), convert(pipeline), convert(group), convert(group_shader)))
}

pub unsafe extern "system" fn get_render_area_granularity(device: vk::Device, render_pass: vk::RenderPass, p_granularity: *mut vk::Extent2D) {
    call("vkGetRenderAreaGranularity", device, || functions::get_render_area_granularity(convert(device), convert(render_pass), convert(p_granularity)))
}

pub unsafe extern "system" fn get_rendering_area_granularity(device: vk::Device, p_rendering_area_info: *const vk::RenderingAreaInfoKHR, p_granularity: *mut vk::Extent2D) {
    call("vkGetRenderingAreaGranularity", device, || functions::get_rendering_area_granularity(convert(device), convert(p_rendering_area_info), convert(p_granularity)))
}

pub unsafe extern "system" fn get_sampler_opaque_capture_descriptor_data(device: vk::Device, p_info: *const vk::SamplerCaptureDescriptorDataInfoEXT, p_data: *mut c_void) -> vk::Result {
    call("vkGetSamplerOpaqueCaptureDescriptorDataEXT", device, || functions::get_sampler_opaque_capture_descriptor_data(convert(device), convert(p_info), convert(p_data)))
}

pub unsafe extern "system" fn get_semaphore_counter_value(device: vk::Device, semaphore: vk::Semaphore, p_value: *mut u64) -> vk::Result {
    call("vkGetSemaphoreCounterValue", device, || functions::get_semaphore_counter_value(convert(device), convert(semaphore), convert(p_value)))
}

#[cfg(unix)] pub unsafe extern "system" fn get_semaphore_fd(device: vk::Device, p_get_fd_info: *const vk::SemaphoreGetFdInfoKHR, p_fd: *mut i32) -> vk::Result {
    call("vkGetSemaphoreFdKHR", device, || functions::get_semaphore_fd(convert(device), convert(p_get_fd_info), convert(p_fd)))
}

pub unsafe extern "system" fn get_shader_binary_data(device: vk::Device, shader: vk::ShaderEXT, p_data_size: *mut usize, p_data: *mut c_void) -> vk::Result {
    call("vkGetShaderBinaryDataEXT", device, || functions::get_shader_binary_data(convert(device), convert(shader), convert((p_data.cast::<u8>(), p_data_size))))
}

pub unsafe extern "system" fn get_shader_module_create_info_identifier(device: vk::Device, p_create_info: *const vk::ShaderModuleCreateInfo, p_identifier: *mut vk::ShaderModuleIdentifierEXT) {
    call("vkGetShaderModuleCreateInfoIdentifierEXT", device, || functions::get_shader_module_create_info_identifier(convert(device), convert(p_create_info), convert(p_identifier)))
}

pub unsafe extern "system" fn get_shader_module_identifier(device: vk::Device, shader_module: vk::ShaderModule, p_identifier: *mut vk::ShaderModuleIdentifierEXT) {
    call("vkGetShaderModuleIdentifierEXT", device, || functions::get_shader_module_identifier(convert(device), convert(shader_module), convert(p_identifier)))
}

pub unsafe extern "system" fn get_swapchain_images(device: vk::Device, swapchain: vk::SwapchainKHR, p_swapchain_image_count: *mut u32, p_swapchain_images: *mut vk::Image) -> vk::Result {
    call("vkGetSwapchainImagesKHR", device, || functions::get_swapchain_images(convert(device), convert(swapchain), convert((p_swapchain_images, p_swapchain_image_count))))
}

#[cfg(unix)] pub unsafe extern "system" fn import_fence_fd(device: vk::Device, p_import_fence_fd_info: *const vk::ImportFenceFdInfoKHR) -> vk::Result {
    call("vkImportFenceFdKHR", device, || functions::import_fence_fd(convert(device), convert(p_import_fence_fd_info)))
}

#[cfg(unix)] pub unsafe extern "system" fn import_semaphore_fd(device: vk::Device, p_import_semaphore_fd_info: *const vk::ImportSemaphoreFdInfoKHR) -> vk::Result {
    call("vkImportSemaphoreFdKHR", device, || functions::import_semaphore_fd(convert(device), convert(p_import_semaphore_fd_info)))
}

pub unsafe extern "system" fn invalidate_mapped_memory_ranges(device: vk::Device, memory_range_count: u32, p_memory_ranges: *const vk::MappedMemoryRange) -> vk::Result {
    call("vkInvalidateMappedMemoryRanges", device, || functions::invalidate_mapped_memory_ranges(convert(device), convert((p_memory_ranges, memory_range_count))))
}

pub unsafe extern "system" fn map_memory(device: vk::Device, memory: vk::DeviceMemory, offset: vk::DeviceSize, size: vk::DeviceSize, flags: vk::MemoryMapFlags, pp_data: *mut *mut c_void) -> vk::Result {
    call("vkMapMemory", device, || functions::map_memory(convert(device), convert(memory), convert(offset), convert(size), convert(flags), convert(pp_data)))
}

pub unsafe extern "system" fn map_memory2(device: vk::Device, p_memory_map_info: *const vk::MemoryMapInfoKHR, pp_data: *mut *mut c_void) -> vk::Result {
    call("vkMapMemory2", device, || functions::map_memory2(convert(device), convert(p_memory_map_info), convert(pp_data)))
}

pub unsafe extern "system" fn merge_pipeline_caches(device: vk::Device, dst_cache: vk::PipelineCache, src_cache_count: u32, p_src_caches: *const vk::PipelineCache) -> vk::Result {
    call("vkMergePipelineCaches", device, || functions::merge_pipeline_caches(convert(device), convert(dst_cache), convert((p_src_caches, src_cache_count))))
}

pub unsafe extern "system" fn queue_begin_debug_utils_label(queue: vk::Queue, p_label_info: *const vk::DebugUtilsLabelEXT) {
    call("vkQueueBeginDebugUtilsLabelEXT", queue, || functions::queue_begin_debug_utils_label(convert(queue), convert(p_label_info)))
}

pub unsafe extern "system" fn queue_bind_sparse(queue: vk::Queue, bind_info_count: u32, p_bind_info: *const vk::BindSparseInfo, fence: vk::Fence) -> vk::Result {
    call("vkQueueBindSparse", queue, || functions::queue_bind_sparse(convert(queue), convert((p_bind_info, bind_info_count)), convert(fence)))
}

pub unsafe extern "system" fn queue_end_debug_utils_label(queue: vk::Queue) {
    call("vkQueueEndDebugUtilsLabelEXT", queue, || functions::queue_end_debug_utils_label(convert(queue)))
}

pub unsafe extern "system" fn queue_insert_debug_utils_label(queue: vk::Queue, p_label_info: *const vk::DebugUtilsLabelEXT) {
    call("vkQueueInsertDebugUtilsLabelEXT", queue, || functions::queue_insert_debug_utils_label(convert(queue), convert(p_label_info)))
}

pub unsafe extern "system" fn queue_present(queue: vk::Queue, p_present_info: *const vk::PresentInfoKHR) -> vk::Result {
    call("vkQueuePresentKHR", queue, || functions::queue_present(convert(queue), convert(p_present_info)))
}

pub unsafe extern "system" fn queue_submit(queue: vk::Queue, submit_count: u32, p_submits: *const vk::SubmitInfo, fence: vk::Fence) -> vk::Result {
    call("vkQueueSubmit", queue, || functions::queue_submit(convert(queue), convert((p_submits, submit_count)), convert(fence)))
}

pub unsafe extern "system" fn queue_submit2(queue: vk::Queue, submit_count: u32, p_submits: *const vk::SubmitInfo2, fence: vk::Fence) -> vk::Result {
    call("vkQueueSubmit2", queue, || functions::queue_submit2(convert(queue), convert((p_submits, submit_count)), convert(fence)))
}

pub unsafe extern "system" fn queue_wait_idle(queue: vk::Queue) -> vk::Result {
    call("vkQueueWaitIdle", queue, || functions::queue_wait_idle(convert(queue)))
}

pub unsafe extern "system" fn register_custom_border_color(device: vk::Device, p_border_color: *const vk::SamplerCustomBorderColorCreateInfoEXT, request_index: vk::Bool32, p_index: *mut u32) -> vk::Result {
    call("vkRegisterCustomBorderColorEXT", device, || functions::register_custom_border_color(convert(device), convert(p_border_color), convert(request_index), convert(p_index)))
}

pub unsafe extern "system" fn release_captured_pipeline_data(device: vk::Device, p_info: *const vk_ext::ReleaseCapturedPipelineDataInfoKHR, p_allocator: *const vk::AllocationCallbacks) -> vk::Result {
    call("vkReleaseCapturedPipelineDataKHR", device, || functions::release_captured_pipeline_data(convert(device), convert(p_info), Allocator::nearest(p_allocator, device)))
}

pub unsafe extern "system" fn release_swapchain_images(device: vk::Device, p_release_info: *const vk::ReleaseSwapchainImagesInfoEXT) -> vk::Result {
    call("vkReleaseSwapchainImagesKHR", device, || functions::release_swapchain_images(convert(device), convert(p_release_info)))
}

pub unsafe extern "system" fn reset_command_buffer(command_buffer: vk::CommandBuffer, flags: vk::CommandBufferResetFlags) -> vk::Result {
    call("vkResetCommandBuffer", command_buffer, || functions::reset_command_buffer(convert(command_buffer), convert(flags)))
}

pub unsafe extern "system" fn reset_command_pool(device: vk::Device, command_pool: vk::CommandPool, flags: vk::CommandPoolResetFlags) -> vk::Result {
    call("vkResetCommandPool", device, || functions::reset_command_pool(convert(device), convert(command_pool), convert(flags)))
}

pub unsafe extern "system" fn reset_descriptor_pool(device: vk::Device, descriptor_pool: vk::DescriptorPool, flags: vk::DescriptorPoolResetFlags) -> vk::Result {
    call("vkResetDescriptorPool", device, || functions::reset_descriptor_pool(convert(device), convert(descriptor_pool), convert(flags)))
}

pub unsafe extern "system" fn reset_event(device: vk::Device, event: vk::Event) -> vk::Result {
    call("vkResetEvent", device, || functions::reset_event(convert(device), convert(event)))
}

pub unsafe extern "system" fn reset_fences(device: vk::Device, fence_count: u32, p_fences: *const vk::Fence) -> vk::Result {
    call("vkResetFences", device, || functions::reset_fences(convert(device), convert((p_fences, fence_count))))
}

pub unsafe extern "system" fn reset_query_pool(device: vk::Device, query_pool: vk::QueryPool, first_query: u32, query_count: u32) {
    call("vkResetQueryPool", device, || functions::reset_query_pool(convert(device), convert(query_pool), convert(first_query), convert(query_count)))
}

pub unsafe extern "system" fn set_debug_utils_object_name(device: vk::Device, p_name_info: *const vk::DebugUtilsObjectNameInfoEXT) -> vk::Result {
    call("vkSetDebugUtilsObjectNameEXT", device, || functions::set_debug_utils_object_name(convert(device), convert(p_name_info)))
}

pub unsafe extern "system" fn set_debug_utils_object_tag(device: vk::Device, p_tag_info: *const vk::DebugUtilsObjectTagInfoEXT) -> vk::Result {
    call("vkSetDebugUtilsObjectTagEXT", device, || functions::set_debug_utils_object_tag(convert(device), convert(p_tag_info)))
}

pub unsafe extern "system" fn set_device_memory_priority(device: vk::Device, memory: vk::DeviceMemory, priority: f32) {
    call("vkSetDeviceMemoryPriorityEXT", device, || functions::set_device_memory_priority(convert(device), convert(memory), convert(priority)))
}

pub unsafe extern "system" fn set_event(device: vk::Device, event: vk::Event) -> vk::Result {
    call("vkSetEvent", device, || functions::set_event(convert(device), convert(event)))
}

pub unsafe extern "system" fn set_hdr_metadata(device: vk::Device, swapchain_count: u32, p_swapchains: *const vk::SwapchainKHR, p_metadata: *const vk::HdrMetadataEXT) {
    call("vkSetHdrMetadataEXT", device, || functions::set_hdr_metadata(convert(device), convert((p_swapchains, swapchain_count)), convert((p_metadata, swapchain_count))))
}

pub unsafe extern "system" fn set_private_data(device: vk::Device, object_type: vk::ObjectType, object_handle: u64, private_data_slot: vk::PrivateDataSlot, data: u64) -> vk::Result {
    call("vkSetPrivateData", device, || functions::set_private_data(convert(device), convert(object_type), convert(object_handle), convert(private_data_slot), convert(data)))
}

pub unsafe extern "system" fn signal_semaphore(device: vk::Device, p_signal_info: *const vk::SemaphoreSignalInfo) -> vk::Result {
    call("vkSignalSemaphore", device, || functions::signal_semaphore(convert(device), convert(p_signal_info)))
}

pub unsafe extern "system" fn submit_debug_utils_message(instance: vk::Instance, message_severity: vk::DebugUtilsMessageSeverityFlagsEXT, message_types: vk::DebugUtilsMessageTypeFlagsEXT, p_callback_data: *const vk::DebugUtilsMessengerCallbackDataEXT) {
    call("vkSubmitDebugUtilsMessageEXT", instance, || functions::submit_debug_utils_message(convert(instance), convert(message_severity), convert(message_types), convert(p_callback_data)))
}

pub unsafe extern "system" fn transition_image_layout(device: vk::Device, transition_count: u32, p_transitions: *const vk::HostImageLayoutTransitionInfoEXT) -> vk::Result {
    call("vkTransitionImageLayout", device, || functions::transition_image_layout(convert(device), convert((p_transitions, transition_count))))
}

pub unsafe extern "system" fn trim_command_pool(device: vk::Device, command_pool: vk::CommandPool, flags: vk::CommandPoolTrimFlags) {
    call("vkTrimCommandPool", device, || functions::trim_command_pool(convert(device), convert(command_pool), convert(flags)))
}

pub unsafe extern "system" fn unmap_memory(device: vk::Device, memory: vk::DeviceMemory) {
    call("vkUnmapMemory", device, || functions::unmap_memory(convert(device), convert(memory)))
}

pub unsafe extern "system" fn unmap_memory2(device: vk::Device, p_memory_unmap_info: *const vk::MemoryUnmapInfoKHR) -> vk::Result {
    call("vkUnmapMemory2", device, || functions::unmap_memory2(convert(device), convert(p_memory_unmap_info)))
}

pub unsafe extern "system" fn unregister_custom_border_color(device: vk::Device, index: u32) {
    call("vkUnregisterCustomBorderColorEXT", device, || functions::unregister_custom_border_color(convert(device), convert(index)))
}

pub unsafe extern "system" fn update_descriptor_set_with_template(device: vk::Device, descriptor_set: vk::DescriptorSet, descriptor_update_template: vk::DescriptorUpdateTemplate, p_data: *const c_void) {
    call("vkUpdateDescriptorSetWithTemplate", device, || functions::update_descriptor_set_with_template(convert(device), convert(descriptor_set), convert(descriptor_update_template), convert(p_data)))
}

pub unsafe extern "system" fn update_descriptor_sets(device: vk::Device, descriptor_write_count: u32, p_descriptor_writes: *const vk::WriteDescriptorSet, descriptor_copy_count: u32, p_descriptor_copies: *const vk::CopyDescriptorSet) {
    call("vkUpdateDescriptorSets", device, || functions::update_descriptor_sets(convert(device), convert((p_descriptor_writes, descriptor_write_count)), convert((p_descriptor_copies, descriptor_copy_count))))
}

pub unsafe extern "system" fn update_indirect_execution_set_pipeline(device: vk::Device, indirect_execution_set: vk_ext::IndirectExecutionSetEXT, execution_set_write_count: u32, p_execution_set_writes: *const vk_ext::WriteIndirectExecutionSetPipelineEXT) {
    call("vkUpdateIndirectExecutionSetPipelineEXT", device, || functions::update_indirect_execution_set_pipeline(convert(device), convert(indirect_execution_set), convert((p_execution_set_writes, execution_set_write_count))))
}

pub unsafe extern "system" fn update_indirect_execution_set_shader(device: vk::Device, indirect_execution_set: vk_ext::IndirectExecutionSetEXT, execution_set_write_count: u32, p_execution_set_writes: *const vk_ext::WriteIndirectExecutionSetShaderEXT) {
    call("vkUpdateIndirectExecutionSetShaderEXT", device, || functions::update_indirect_execution_set_shader(convert(device), convert(indirect_execution_set), convert((p_execution_set_writes, execution_set_write_count))))
}

pub unsafe extern "system" fn wait_for_fences(device: vk::Device, fence_count: u32, p_fences: *const vk::Fence, wait_all: vk::Bool32, timeout: u64) -> vk::Result {
    call("vkWaitForFences", device, || functions::wait_for_fences(convert(device), convert((p_fences, fence_count)), convert(wait_all), convert(timeout)))
}

pub unsafe extern "system" fn wait_semaphores(device: vk::Device, p_wait_info: *const vk::SemaphoreWaitInfo, timeout: u64) -> vk::Result {
    call("vkWaitSemaphores", device, || functions::wait_semaphores(convert(device), convert(p_wait_info), convert(timeout)))
}

pub unsafe extern "system" fn write_acceleration_structures_properties(device: vk::Device, acceleration_structure_count: u32, p_acceleration_structures: *const vk::AccelerationStructureKHR, query_type: vk::QueryType, data_size: usize, p_data: *mut c_void, stride: usize) -> vk::Result {
    call("vkWriteAccelerationStructuresPropertiesKHR", device, || functions::write_acceleration_structures_properties(convert(device), convert((p_acceleration_structures, acceleration_structure_count)), convert(query_type), convert((p_data.cast::<u8>(), data_size)), convert(stride)))
}

pub unsafe extern "system" fn write_resource_descriptors(device: vk::Device, resource_count: u32, p_resources: *const vk_ext::ResourceDescriptorInfoEXT, p_descriptors: *const vk_ext::HostAddressRangeEXT) -> vk::Result {
    call("vkWriteResourceDescriptorsEXT", device, || functions::write_resource_descriptors(convert(device), convert((p_resources, resource_count)), convert((p_descriptors, resource_count))))
}

pub unsafe extern "system" fn write_sampler_descriptors(device: vk::Device, sampler_count: u32, p_samplers: *const vk::SamplerCreateInfo, p_descriptors: *const vk_ext::HostAddressRangeEXT) -> vk::Result {
    call("vkWriteSamplerDescriptorsEXT", device, || functions::write_sampler_descriptors(convert(device), convert((p_samplers, sampler_count)), convert((p_descriptors, sampler_count))))
}
