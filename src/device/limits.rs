//! `VkPhysicalDeviceLimits`.

use ash::vk;

use crate::format::{HAS_SPARSE_RESOURCES, MAX_IMAGE_LAYERS, MAX_IMAGE_SIDE, MAX_IMAGE_SIDE_3D, SAMPLE_COUNTS};
use crate::pipeline::{MAX_COLOR_ATTACHMENTS, MAX_VERTEX_BINDINGS, MAX_VIEWPORTS};
use crate::raster::MAX_TESSELLATION_LEVEL;
use crate::resource::{
    FILTER_PRECISION_BITS, MAX_ANISOTROPY, MAX_DYNAMIC_BUFFERS, MAX_LOD_BIAS, MAX_PUSH_CONSTANT_BYTES, MAX_SETS,
    MAX_TEXEL_BUFFER_ELEMENTS, MEMORY_ALIGNMENT,
};
use crate::shader::{MAX_GEOMETRY_INVOCATIONS, MAX_GEOMETRY_VERTICES, MAX_PATCH_VERTICES};

/// Of each kind, in a stage or a pipeline layout. Descriptors are plain memory, so this is just a generous number.
pub const MAX_DESCRIPTORS: u32 = 1 << 20;
/// Half for uniform buffers and half for storage buffers.
pub const MAX_DYNAMIC_BUFFERS_OF_A_KIND: u32 = MAX_DYNAMIC_BUFFERS as u32 / 2;
/// Of an allocation and of a buffer.
pub const MAX_ALLOCATION_BYTES: u64 = 1 << 32;
pub const MAX_INVOCATIONS: u32 = 1024;
pub const BUFFER_OFFSET_ALIGNMENT: u64 = 16;
pub const SUB_PIXEL_BITS: u32 = 8;

const VARYING_COMPONENTS: u32 = 128;

pub fn limits() -> vk::PhysicalDeviceLimits {
    vk::PhysicalDeviceLimits {
        max_image_dimension1_d: MAX_IMAGE_SIDE,
        max_image_dimension2_d: MAX_IMAGE_SIDE,
        max_image_dimension3_d: MAX_IMAGE_SIDE_3D,
        max_image_dimension_cube: MAX_IMAGE_SIDE,
        max_image_array_layers: MAX_IMAGE_LAYERS,
        max_texel_buffer_elements: MAX_TEXEL_BUFFER_ELEMENTS,
        max_uniform_buffer_range: 1 << 16,
        max_storage_buffer_range: 1 << 30,
        max_push_constants_size: MAX_PUSH_CONSTANT_BYTES as u32,
        max_memory_allocation_count: 1 << 20,
        max_sampler_allocation_count: 1 << 15,
        buffer_image_granularity: 1,
        max_bound_descriptor_sets: MAX_SETS as u32,
        max_per_stage_descriptor_samplers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_uniform_buffers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_storage_buffers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_sampled_images: MAX_DESCRIPTORS,
        max_per_stage_descriptor_storage_images: MAX_DESCRIPTORS,
        max_per_stage_descriptor_input_attachments: MAX_DESCRIPTORS,
        max_per_stage_resources: MAX_DESCRIPTORS,
        max_descriptor_set_samplers: MAX_DESCRIPTORS,
        max_descriptor_set_uniform_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_uniform_buffers_dynamic: MAX_DYNAMIC_BUFFERS_OF_A_KIND,
        max_descriptor_set_storage_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_storage_buffers_dynamic: MAX_DYNAMIC_BUFFERS_OF_A_KIND,
        max_descriptor_set_sampled_images: MAX_DESCRIPTORS,
        max_descriptor_set_storage_images: MAX_DESCRIPTORS,
        max_descriptor_set_input_attachments: MAX_DESCRIPTORS,
        max_vertex_input_attributes: 32,
        max_vertex_input_bindings: MAX_VERTEX_BINDINGS as u32,
        max_vertex_input_attribute_offset: 2047,
        max_vertex_input_binding_stride: 2048,
        max_vertex_output_components: VARYING_COMPONENTS,
        max_tessellation_generation_level: MAX_TESSELLATION_LEVEL,
        max_tessellation_patch_size: MAX_PATCH_VERTICES,
        max_tessellation_control_per_vertex_input_components: VARYING_COMPONENTS,
        max_tessellation_control_per_vertex_output_components: VARYING_COMPONENTS,
        max_tessellation_control_per_patch_output_components: VARYING_COMPONENTS,
        max_tessellation_control_total_output_components: VARYING_COMPONENTS * MAX_PATCH_VERTICES,
        max_tessellation_evaluation_input_components: VARYING_COMPONENTS,
        max_tessellation_evaluation_output_components: VARYING_COMPONENTS,
        max_geometry_shader_invocations: MAX_GEOMETRY_INVOCATIONS,
        max_geometry_input_components: VARYING_COMPONENTS,
        max_geometry_output_components: VARYING_COMPONENTS,
        max_geometry_output_vertices: MAX_GEOMETRY_VERTICES,
        max_geometry_total_output_components: 4096,
        max_fragment_input_components: VARYING_COMPONENTS,
        max_fragment_output_attachments: MAX_COLOR_ATTACHMENTS as u32,
        max_fragment_dual_src_attachments: 1,
        max_fragment_combined_output_resources: MAX_DESCRIPTORS,
        max_compute_shared_memory_size: 1 << 16,
        max_compute_work_group_count: [65535; 3],
        max_compute_work_group_invocations: MAX_INVOCATIONS,
        max_compute_work_group_size: [MAX_INVOCATIONS; 3],
        sub_pixel_precision_bits: SUB_PIXEL_BITS,
        sub_texel_precision_bits: FILTER_PRECISION_BITS,
        mipmap_precision_bits: FILTER_PRECISION_BITS,
        max_draw_indexed_index_value: u32::MAX,
        max_draw_indirect_count: u32::MAX,
        max_sampler_lod_bias: MAX_LOD_BIAS,
        max_sampler_anisotropy: MAX_ANISOTROPY,
        max_viewports: MAX_VIEWPORTS as u32,
        max_viewport_dimensions: [MAX_IMAGE_SIDE; 2],
        viewport_bounds_range: [-2.0 * MAX_IMAGE_SIDE as f32, 2.0 * MAX_IMAGE_SIDE as f32 - 1.0],
        viewport_sub_pixel_bits: SUB_PIXEL_BITS,
        min_memory_map_alignment: MEMORY_ALIGNMENT as usize,
        min_texel_buffer_offset_alignment: BUFFER_OFFSET_ALIGNMENT,
        min_uniform_buffer_offset_alignment: BUFFER_OFFSET_ALIGNMENT,
        min_storage_buffer_offset_alignment: BUFFER_OFFSET_ALIGNMENT,
        min_texel_offset: -32,
        max_texel_offset: 31,
        min_texel_gather_offset: -32,
        max_texel_gather_offset: 31,
        min_interpolation_offset: -0.5,
        max_interpolation_offset: 0.5,
        sub_pixel_interpolation_offset_bits: SUB_PIXEL_BITS,
        max_framebuffer_width: MAX_IMAGE_SIDE,
        max_framebuffer_height: MAX_IMAGE_SIDE,
        max_framebuffer_layers: MAX_IMAGE_LAYERS,
        framebuffer_color_sample_counts: SAMPLE_COUNTS,
        framebuffer_depth_sample_counts: SAMPLE_COUNTS,
        framebuffer_stencil_sample_counts: SAMPLE_COUNTS,
        framebuffer_no_attachments_sample_counts: SAMPLE_COUNTS,
        max_color_attachments: MAX_COLOR_ATTACHMENTS as u32,
        sampled_image_color_sample_counts: SAMPLE_COUNTS,
        sampled_image_integer_sample_counts: SAMPLE_COUNTS,
        sampled_image_depth_sample_counts: SAMPLE_COUNTS,
        sampled_image_stencil_sample_counts: SAMPLE_COUNTS,
        storage_image_sample_counts: SAMPLE_COUNTS,
        max_sample_mask_words: 1,
        timestamp_compute_and_graphics: vk::TRUE,
        timestamp_period: 1.0,
        max_clip_distances: 8,
        max_cull_distances: 8,
        max_combined_clip_and_cull_distances: 8,
        discrete_queue_priorities: 2,
        point_size_range: [1.0, 1024.0],
        line_width_range: [1.0, 64.0],
        point_size_granularity: 1.0 / 128.0,
        line_width_granularity: 1.0 / 128.0,
        strict_lines: vk::TRUE,
        standard_sample_locations: vk::TRUE,
        optimal_buffer_copy_offset_alignment: 1,
        optimal_buffer_copy_row_pitch_alignment: 1,
        non_coherent_atom_size: MEMORY_ALIGNMENT,
        sparse_address_space_size: if HAS_SPARSE_RESOURCES { 1 << 36 } else { 0 },
    }
}
