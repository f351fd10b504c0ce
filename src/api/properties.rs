//! The physical device's properties, in each of the structures that can ask for them.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk;

use super::{Enumeration, chain};
use crate::device::{HOST_COPY_LAYOUTS, Instance, MAX_DYNAMIC_BUFFERS_OF_A_KIND, extension_properties, queue_family};
use crate::format::{HAS_SPARSE_RESOURCES, SAMPLE_COUNTS};
use crate::pipeline::kernel::record::MAX_FEEDBACK_BUFFERS;
use crate::pipeline::{FORMAT_VERSION, MAX_COLOR_ATTACHMENTS, ModuleId};
use crate::resource::HOST_POINTER_ALIGNMENT;
use crate::shader::MAX_STREAMS;
use crate::vk_ext;

pub fn get_physical_device_properties(instance: &Arc<Instance>, out: &mut vk::PhysicalDeviceProperties) {
    *out = instance.properties();
}

pub unsafe fn get_physical_device_properties2(instance: &Arc<Instance>, out: &mut vk::PhysicalDeviceProperties2) {
    out.properties = instance.properties();
    answer_1_1(out.p_next, instance.properties_1_1());
    answer_1_2(out.p_next, instance.properties_1_2());
    answer_1_3(out.p_next, instance.properties_1_3());
    answer_1_4(out.p_next, instance.properties_1_4());
    answer_pipeline_extensions(out.p_next, instance);
    answer_drawing_extensions(out.p_next);
    answer_other_extensions(out.p_next, instance);
}

/// Writes `value` if the chain asks for it.
unsafe fn answer<T: vk::TaggedStructure>(first: *mut c_void, value: T) {
    if let Some(place) = chain::find_mut(first) {
        chain::overwrite(place, value);
    }
}

/// Answers with structures that repeat some fields of a version's own.
macro_rules! answer_parts {
    ($first:ident, $all:ident; $($part:ident { $($field:ident),* })*) => {
        $(answer($first, vk::$part { $($field: $all.$field,)* ..Default::default() });)*
    };
}

unsafe fn answer_1_1(first: *mut c_void, all: vk::PhysicalDeviceVulkan11Properties) {
    answer(first, all);
    answer(
        first,
        vk::PhysicalDeviceSubgroupProperties {
            subgroup_size: all.subgroup_size,
            supported_stages: all.subgroup_supported_stages,
            supported_operations: all.subgroup_supported_operations,
            quad_operations_in_all_stages: all.subgroup_quad_operations_in_all_stages,
            ..Default::default()
        },
    );
    answer_parts! { first, all;
        PhysicalDeviceIDProperties { device_uuid, driver_uuid, device_luid, device_node_mask, device_luid_valid }
        PhysicalDevicePointClippingProperties { point_clipping_behavior }
        PhysicalDeviceMultiviewProperties { max_multiview_view_count, max_multiview_instance_index }
        PhysicalDeviceProtectedMemoryProperties { protected_no_fault }
        PhysicalDeviceMaintenance3Properties { max_per_set_descriptors, max_memory_allocation_size }
    }
}

unsafe fn answer_1_2(first: *mut c_void, all: vk::PhysicalDeviceVulkan12Properties) {
    answer(first, all);
    answer_parts! { first, all;
        PhysicalDeviceDriverProperties { driver_id, driver_name, driver_info, conformance_version }
        PhysicalDeviceFloatControlsProperties {
            denorm_behavior_independence, rounding_mode_independence, shader_signed_zero_inf_nan_preserve_float16,
            shader_signed_zero_inf_nan_preserve_float32, shader_signed_zero_inf_nan_preserve_float64,
            shader_denorm_preserve_float16, shader_denorm_preserve_float32, shader_denorm_preserve_float64,
            shader_denorm_flush_to_zero_float16, shader_denorm_flush_to_zero_float32,
            shader_denorm_flush_to_zero_float64, shader_rounding_mode_rte_float16, shader_rounding_mode_rte_float32,
            shader_rounding_mode_rte_float64, shader_rounding_mode_rtz_float16, shader_rounding_mode_rtz_float32,
            shader_rounding_mode_rtz_float64
        }
        PhysicalDeviceDescriptorIndexingProperties {
            max_update_after_bind_descriptors_in_all_pools, shader_uniform_buffer_array_non_uniform_indexing_native,
            shader_sampled_image_array_non_uniform_indexing_native,
            shader_storage_buffer_array_non_uniform_indexing_native,
            shader_storage_image_array_non_uniform_indexing_native,
            shader_input_attachment_array_non_uniform_indexing_native, robust_buffer_access_update_after_bind,
            quad_divergent_implicit_lod, max_per_stage_descriptor_update_after_bind_samplers,
            max_per_stage_descriptor_update_after_bind_uniform_buffers,
            max_per_stage_descriptor_update_after_bind_storage_buffers,
            max_per_stage_descriptor_update_after_bind_sampled_images,
            max_per_stage_descriptor_update_after_bind_storage_images,
            max_per_stage_descriptor_update_after_bind_input_attachments, max_per_stage_update_after_bind_resources,
            max_descriptor_set_update_after_bind_samplers, max_descriptor_set_update_after_bind_uniform_buffers,
            max_descriptor_set_update_after_bind_uniform_buffers_dynamic,
            max_descriptor_set_update_after_bind_storage_buffers,
            max_descriptor_set_update_after_bind_storage_buffers_dynamic,
            max_descriptor_set_update_after_bind_sampled_images, max_descriptor_set_update_after_bind_storage_images,
            max_descriptor_set_update_after_bind_input_attachments
        }
        PhysicalDeviceDepthStencilResolveProperties {
            supported_depth_resolve_modes, supported_stencil_resolve_modes, independent_resolve_none,
            independent_resolve
        }
        PhysicalDeviceSamplerFilterMinmaxProperties {
            filter_minmax_single_component_formats, filter_minmax_image_component_mapping
        }
        PhysicalDeviceTimelineSemaphoreProperties { max_timeline_semaphore_value_difference }
    }
}

unsafe fn answer_1_3(first: *mut c_void, all: vk::PhysicalDeviceVulkan13Properties) {
    answer(first, all);
    answer(first, vk::PhysicalDeviceShaderIntegerDotProductProperties::default());
    answer_parts! { first, all;
        PhysicalDeviceSubgroupSizeControlProperties {
            min_subgroup_size, max_subgroup_size, max_compute_workgroup_subgroups, required_subgroup_size_stages
        }
        PhysicalDeviceInlineUniformBlockProperties {
            max_inline_uniform_block_size, max_per_stage_descriptor_inline_uniform_blocks,
            max_per_stage_descriptor_update_after_bind_inline_uniform_blocks, max_descriptor_set_inline_uniform_blocks,
            max_descriptor_set_update_after_bind_inline_uniform_blocks
        }
        PhysicalDeviceTexelBufferAlignmentProperties {
            storage_texel_buffer_offset_alignment_bytes, storage_texel_buffer_offset_single_texel_alignment,
            uniform_texel_buffer_offset_alignment_bytes, uniform_texel_buffer_offset_single_texel_alignment
        }
        PhysicalDeviceMaintenance4Properties { max_buffer_size }
    }
}

unsafe fn list_layouts(first: *mut vk::ImageLayout, count: &mut u32) {
    _ = Enumeration::new(first, count).write(HOST_COPY_LAYOUTS.iter().copied());
}

unsafe fn answer_1_4(first: *mut c_void, all: vk_ext::PhysicalDeviceVulkan14Properties) {
    /// Answers with a structure that has the application's two arrays of layouts.
    macro_rules! answer_with_layouts {
        ($structure:path, $rest:expr) => {
            if let Some(place) = chain::find_mut::<$structure>(first) {
                let mut value = $rest;
                (value.p_copy_src_layouts, value.copy_src_layout_count) =
                    (place.p_copy_src_layouts, place.copy_src_layout_count);
                (value.p_copy_dst_layouts, value.copy_dst_layout_count) =
                    (place.p_copy_dst_layouts, place.copy_dst_layout_count);
                list_layouts(value.p_copy_src_layouts, &mut value.copy_src_layout_count);
                list_layouts(value.p_copy_dst_layouts, &mut value.copy_dst_layout_count);
                chain::overwrite(place, value);
            }
        };
    }

    let host_copy = vk::PhysicalDeviceHostImageCopyPropertiesEXT {
        optimal_tiling_layout_uuid: all.optimal_tiling_layout_uuid,
        identical_memory_type_requirements: all.identical_memory_type_requirements,
        ..Default::default()
    };
    answer_with_layouts!(vk_ext::PhysicalDeviceVulkan14Properties, all);
    answer_with_layouts!(vk::PhysicalDeviceHostImageCopyPropertiesEXT, host_copy);
    answer_parts! { first, all;
        PhysicalDeviceLineRasterizationPropertiesKHR { line_sub_pixel_precision_bits }
        PhysicalDeviceVertexAttributeDivisorPropertiesKHR { max_vertex_attrib_divisor, supports_non_zero_first_instance }
        PhysicalDeviceVertexAttributeDivisorPropertiesEXT { max_vertex_attrib_divisor }
        PhysicalDevicePushDescriptorPropertiesKHR { max_push_descriptors }
        PhysicalDeviceMaintenance5PropertiesKHR {
            early_fragment_multisample_coverage_after_sample_counting,
            early_fragment_sample_mask_test_before_sample_counting, depth_stencil_swizzle_one_support,
            polygon_mode_point_size
        }
        PhysicalDeviceMaintenance6PropertiesKHR {
            block_texel_view_compatible_multiple_layers, max_combined_image_sampler_descriptor_count
        }
        PhysicalDevicePipelineRobustnessPropertiesEXT {
            default_robustness_storage_buffers, default_robustness_uniform_buffers, default_robustness_vertex_inputs,
            default_robustness_images
        }
    }
}

unsafe fn answer_pipeline_extensions(first: *mut c_void, instance: &Instance) {
    let has_precompiled = (!instance.config.precompiled_dirs.is_empty()).into();
    let binaries = vk_ext::PhysicalDevicePipelineBinaryPropertiesKHR {
        pipeline_binary_internal_cache: vk::TRUE,
        pipeline_binary_internal_cache_control: vk::TRUE,
        pipeline_binary_prefers_internal_cache: has_precompiled,
        pipeline_binary_precompiled_internal_cache: has_precompiled,
        pipeline_binary_compressed_data: vk::TRUE,
        ..Default::default()
    };
    answer(first, binaries);
    answer(
        first,
        vk_ext::PhysicalDeviceComputeShaderDerivativesPropertiesKHR {
            mesh_and_task_shader_derivatives: vk::TRUE,
            ..Default::default()
        },
    );
    let identifiers = vk::PhysicalDeviceShaderModuleIdentifierPropertiesEXT::default();
    answer(first, identifiers.shader_module_identifier_algorithm_uuid(ModuleId::ALGORITHM_UUID));

    let shaders =
        vk::PhysicalDeviceShaderObjectPropertiesEXT::default().shader_binary_uuid(super::pipeline::BINARY_UUID);
    answer(first, shaders.shader_binary_version(FORMAT_VERSION));
    let libraries =
        vk::PhysicalDeviceGraphicsPipelineLibraryPropertiesEXT::default().graphics_pipeline_library_fast_linking(true);
    answer(first, libraries.graphics_pipeline_library_independent_interpolation_decoration(true));
}

unsafe fn answer_drawing_extensions(first: *mut c_void) {
    answer(first, extension_properties::mesh_shaders());
    let provoking = vk::PhysicalDeviceProvokingVertexPropertiesEXT::default()
        .provoking_vertex_mode_per_pipeline(true)
        .transform_feedback_preserves_triangle_fan_provoking_vertex(true);
    answer(first, provoking);
    let dynamic = vk::PhysicalDeviceExtendedDynamicState3PropertiesEXT::default();
    answer(first, dynamic.dynamic_primitive_topology_unrestricted(true));
    let feedback = vk::PhysicalDeviceTransformFeedbackPropertiesEXT::default()
        .max_transform_feedback_streams(MAX_STREAMS)
        .max_transform_feedback_buffers(MAX_FEEDBACK_BUFFERS as u32)
        .max_transform_feedback_buffer_size(u32::MAX.into())
        .max_transform_feedback_stream_data_size(2048)
        .max_transform_feedback_buffer_data_size(512)
        .max_transform_feedback_buffer_data_stride(2048)
        .transform_feedback_queries(true)
        .transform_feedback_streams_lines_triangles(true)
        .transform_feedback_rasterization_stream_select(true)
        .transform_feedback_draw(true);
    answer(first, feedback);
    answer(first, vk::PhysicalDeviceMultiDrawPropertiesEXT::default().max_multi_draw_count(u32::MAX));
    let blending = vk::PhysicalDeviceBlendOperationAdvancedPropertiesEXT::default()
        .advanced_blend_max_color_attachments(MAX_COLOR_ATTACHMENTS as u32)
        .advanced_blend_independent_blend(true)
        .advanced_blend_non_premultiplied_src_color(true)
        .advanced_blend_non_premultiplied_dst_color(true)
        .advanced_blend_correlated_overlap(true)
        .advanced_blend_all_operations(true);
    answer(first, blending);
    let locations = vk::PhysicalDeviceSampleLocationsPropertiesEXT::default()
        .sample_location_sample_counts(SAMPLE_LOCATION_COUNTS)
        .max_sample_location_grid_size(vk::Extent2D { width: 1, height: 1 })
        .sample_location_coordinate_range([0.0, 15.0 / 16.0])
        .sample_location_sub_pixel_bits(4)
        .variable_sample_locations(true);
    answer(first, locations);
    let unaligned = vk_ext::PhysicalDeviceLegacyVertexAttributesPropertiesEXT::default();
    answer(
        first,
        vk_ext::PhysicalDeviceLegacyVertexAttributesPropertiesEXT {
            native_unaligned_performance: vk::TRUE,
            ..unaligned
        },
    );
}

/// A single sample is always at the pixel's centre.
const SAMPLE_LOCATION_COUNTS: vk::SampleCountFlags = vk::SampleCountFlags::from_raw(SAMPLE_COUNTS.as_raw() & !1);

pub fn get_physical_device_multisample_properties(
    _: vk::PhysicalDevice,
    samples: vk::SampleCountFlags,
    out: &mut vk::MultisamplePropertiesEXT,
) {
    let side = SAMPLE_LOCATION_COUNTS.contains(samples).into();
    out.max_sample_location_grid_size = vk::Extent2D { width: side, height: side };
}

unsafe fn answer_other_extensions(first: *mut c_void, instance: &Instance) {
    answer(first, extension_properties::descriptor_buffers());
    answer(first, extension_properties::descriptor_heaps());
    answer(first, extension_properties::acceleration_structures());
    let matrices = vk::PhysicalDeviceCooperativeMatrixPropertiesKHR::default();
    answer(first, matrices.cooperative_matrix_supported_stages(vk::ShaderStageFlags::COMPUTE));
    let supported_queues = queue_family().queue_flags & !vk::QueueFlags::SPARSE_BINDING;
    answer(first, vk_ext::PhysicalDeviceCopyMemoryIndirectPropertiesKHR { supported_queues, ..Default::default() });
    answer(first, extension_properties::generated_commands());
    answer(first, extension_properties::ray_tracing_pipelines());
    let host = vk::PhysicalDeviceExternalMemoryHostPropertiesEXT::default();
    answer(first, host.min_imported_host_pointer_alignment(HOST_POINTER_ALIGNMENT));
    let of_a_kind = MAX_DYNAMIC_BUFFERS_OF_A_KIND;
    let maintenance7 = vk_ext::PhysicalDeviceMaintenance7PropertiesKHR {
        separate_depth_stencil_attachment_access: vk::TRUE,
        max_descriptor_set_total_uniform_buffers_dynamic: of_a_kind,
        max_descriptor_set_total_storage_buffers_dynamic: of_a_kind,
        max_descriptor_set_total_buffers_dynamic: 2 * of_a_kind,
        max_descriptor_set_update_after_bind_total_uniform_buffers_dynamic: of_a_kind,
        max_descriptor_set_update_after_bind_total_storage_buffers_dynamic: of_a_kind,
        max_descriptor_set_update_after_bind_total_buffers_dynamic: 2 * of_a_kind,
        ..Default::default()
    };
    answer(first, maintenance7);
    if let Some(layers) = chain::find_mut::<vk_ext::PhysicalDeviceLayeredApiPropertiesListKHR>(first) {
        layers.layered_api_count = 0;
    }
    let image2_d_view_of3_d_sparse = HAS_SPARSE_RESOURCES.into();
    answer(first, vk_ext::PhysicalDeviceMaintenance9PropertiesKHR { image2_d_view_of3_d_sparse, ..Default::default() });
    let maintenance10 = vk_ext::PhysicalDeviceMaintenance10PropertiesKHR {
        rgba4_opaque_black_swizzled: vk::TRUE,
        resolve_srgb_format_applies_transfer_function: vk::TRUE,
        ..Default::default()
    };
    answer(first, maintenance10);
    let granularity = vk::PhysicalDeviceRobustness2PropertiesEXT::default()
        .robust_storage_buffer_access_size_alignment(4)
        .robust_uniform_buffer_access_size_alignment(4);
    answer(first, granularity);
    // The queue recurses into secondaries, which this bounds.
    answer(first, vk::PhysicalDeviceNestedCommandBufferPropertiesEXT::default().max_command_buffer_nesting_level(64));
    let borders = vk::PhysicalDeviceCustomBorderColorPropertiesEXT::default();
    answer(first, borders.max_custom_border_color_samplers(instance.properties().limits.max_sampler_allocation_count));
}

pub unsafe fn get_physical_device_cooperative_matrix_properties(
    _: vk::PhysicalDevice,
    out: Enumeration<vk::CooperativeMatrixPropertiesKHR>,
) -> vk::Result {
    out.fill(extension_properties::cooperative_matrices(), |place, kind| chain::overwrite(place, kind))
}
