//! The physical device's properties, in each of the structures that can ask for them.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk;

use super::chain;
use crate::device::{self, Instance};
use crate::pipeline::ModuleId;
use crate::vk_ext;

pub fn get_physical_device_properties(instance: &Arc<Instance>, out: &mut vk::PhysicalDeviceProperties) {
    *out = instance.properties();
}

pub unsafe fn get_physical_device_properties2(instance: &Arc<Instance>, out: &mut vk::PhysicalDeviceProperties2) {
    out.properties = instance.properties();
    answer_1_1(out.p_next, instance.properties_1_1());
    answer_1_2(out.p_next, instance.properties_1_2());
    answer_1_3(out.p_next, instance.properties_1_3());
    answer_extensions(out.p_next, instance);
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

unsafe fn answer_extensions(first: *mut c_void, instance: &Instance) {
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
    answer(first, vk_ext::PhysicalDeviceComputeShaderDerivativesPropertiesKHR::default());
    let identifiers = vk::PhysicalDeviceShaderModuleIdentifierPropertiesEXT::default();
    answer(first, identifiers.shader_module_identifier_algorithm_uuid(ModuleId::ALGORITHM_UUID));

    let buffers = vk::PipelineRobustnessBufferBehaviorEXT::ROBUST_BUFFER_ACCESS;
    let robustness = vk::PhysicalDevicePipelineRobustnessPropertiesEXT::default()
        .default_robustness_storage_buffers(buffers)
        .default_robustness_uniform_buffers(buffers)
        .default_robustness_vertex_inputs(buffers)
        .default_robustness_images(vk::PipelineRobustnessImageBehaviorEXT::ROBUST_IMAGE_ACCESS);
    answer(first, robustness);

    let divisors = vk::PhysicalDeviceVertexAttributeDivisorPropertiesKHR::default();
    answer(first, divisors.max_vertex_attrib_divisor(u32::MAX).supports_non_zero_first_instance(true));
    answer(first, vk::PhysicalDeviceVertexAttributeDivisorPropertiesEXT::default().max_vertex_attrib_divisor(u32::MAX));
    let lines = vk::PhysicalDeviceLineRasterizationPropertiesKHR::default();
    answer(first, lines.line_sub_pixel_precision_bits(device::SUB_PIXEL_BITS));
    answer(first, vk::PhysicalDeviceProvokingVertexPropertiesEXT::default().provoking_vertex_mode_per_pipeline(true));
    answer(first, vk::PhysicalDeviceExtendedDynamicState3PropertiesEXT::default());
    let maintenance5 = vk::PhysicalDeviceMaintenance5PropertiesKHR::default()
        .early_fragment_multisample_coverage_after_sample_counting(true)
        .early_fragment_sample_mask_test_before_sample_counting(true)
        .depth_stencil_swizzle_one_support(true)
        .polygon_mode_point_size(true);
    answer(first, maintenance5);
    answer(first, vk::PhysicalDevicePushDescriptorPropertiesKHR::default().max_push_descriptors(32));
    answer(
        first,
        vk::PhysicalDeviceMaintenance6PropertiesKHR::default().max_combined_image_sampler_descriptor_count(1),
    );
    let granularity = vk::PhysicalDeviceRobustness2PropertiesEXT::default()
        .robust_storage_buffer_access_size_alignment(4)
        .robust_uniform_buffer_access_size_alignment(4);
    answer(first, granularity);
    // The queue recurses into secondaries, which this bounds.
    answer(first, vk::PhysicalDeviceNestedCommandBufferPropertiesEXT::default().max_command_buffer_nesting_level(64));
    let borders = vk::PhysicalDeviceCustomBorderColorPropertiesEXT::default();
    answer(first, borders.max_custom_border_color_samplers(instance.properties().limits.max_sampler_allocation_count));
}
