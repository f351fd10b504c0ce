//! What the physical device says of itself.

use std::ffi::c_char;

use ash::vk;

use super::limits::{
    BUFFER_OFFSET_ALIGNMENT, MAX_ALLOCATION_BYTES, MAX_DESCRIPTORS, MAX_DYNAMIC_BUFFERS_OF_A_KIND, MAX_INVOCATIONS,
    SUB_PIXEL_BITS, limits,
};
use super::{API_VERSION, DEVICE_ID, Instance, PipelineFactory, VENDOR_ID};
use crate::abi::{DEFAULT_SUBGROUP_SIZE, SUBGROUP_SIZES};
use crate::format::{HAS_SPARSE_RESOURCES, SAMPLE_COUNTS};
use crate::pipeline::RAY_STAGES;
use crate::resource::{MAX_INLINE_BLOCK_BYTES, MAX_SET_DESCRIPTORS, MEMORY_TYPE_COUNT};
use crate::vk_ext;

const DRIVER_ID: vk::DriverId = vk::DriverId::from_raw(VENDOR_ID.cast_signed());

const QUEUE_COUNT: u32 = 2;
/// Priority only weighs a queue against those of other processes on the same device, and each process has its own.
pub const QUEUE_PRIORITIES: [vk::QueueGlobalPriorityKHR; 4] = {
    use vk::QueueGlobalPriorityKHR as Priority;
    [Priority::LOW, Priority::MEDIUM, Priority::HIGH, Priority::REALTIME]
};
/// Those that can be shader objects, and can have subgroups of any size.
pub(super) const STAGES_WITHOUT_RAYS: vk::ShaderStageFlags = {
    use vk::ShaderStageFlags as Stages;
    Stages::from_raw(
        Stages::ALL_GRAPHICS.as_raw()
            | Stages::COMPUTE.as_raw()
            | Stages::TASK_EXT.as_raw()
            | Stages::MESH_EXT.as_raw(),
    )
};

/// Layouts make no difference, so these are all that Kiln's version and extensions have.
pub const HOST_COPY_LAYOUTS: &[vk::ImageLayout] = {
    use vk::ImageLayout as Layout;
    &[
        Layout::GENERAL,
        Layout::PREINITIALIZED,
        Layout::COLOR_ATTACHMENT_OPTIMAL,
        Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
        Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
        Layout::SHADER_READ_ONLY_OPTIMAL,
        Layout::TRANSFER_SRC_OPTIMAL,
        Layout::TRANSFER_DST_OPTIMAL,
        Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
        Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
        Layout::DEPTH_ATTACHMENT_OPTIMAL,
        Layout::DEPTH_READ_ONLY_OPTIMAL,
        Layout::STENCIL_ATTACHMENT_OPTIMAL,
        Layout::STENCIL_READ_ONLY_OPTIMAL,
        Layout::READ_ONLY_OPTIMAL,
        Layout::ATTACHMENT_OPTIMAL,
        Layout::RENDERING_LOCAL_READ_KHR,
        Layout::PRESENT_SRC_KHR,
        Layout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
    ]
};

impl Instance {
    pub fn properties(&self) -> vk::PhysicalDeviceProperties {
        let number = |text: &str| text.parse().unwrap_or(0);
        let [major, minor, patch] =
            [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")]
                .map(number);
        vk::PhysicalDeviceProperties {
            api_version: API_VERSION,
            driver_version: vk::make_api_version(0, major, minor, patch),
            vendor_id: VENDOR_ID,
            device_id: DEVICE_ID,
            device_type: vk::PhysicalDeviceType::CPU,
            device_name: c_string(&format!("Kiln ({})", self.config.isa)),
            pipeline_cache_uuid: PipelineFactory::cache_uuid(self.config.isa),
            limits: limits(),
            sparse_properties: vk::PhysicalDeviceSparseProperties::default()
                .residency_standard2_d_block_shape(HAS_SPARSE_RESOURCES)
                .residency_standard3_d_block_shape(HAS_SPARSE_RESOURCES),
        }
    }

    pub fn properties_1_1(&self) -> vk::PhysicalDeviceVulkan11Properties<'static> {
        use vk::SubgroupFeatureFlags as Operations;
        vk::PhysicalDeviceVulkan11Properties {
            device_uuid: *b"Kiln CPU device\0",
            driver_uuid: PipelineFactory::cache_uuid(self.config.isa),
            subgroup_size: DEFAULT_SUBGROUP_SIZE,
            subgroup_supported_stages: STAGES_WITHOUT_RAYS | RAY_STAGES,
            subgroup_supported_operations: Operations::BASIC
                | Operations::VOTE
                | Operations::ARITHMETIC
                | Operations::BALLOT
                | Operations::SHUFFLE
                | Operations::SHUFFLE_RELATIVE
                | Operations::CLUSTERED
                | Operations::QUAD
                | Operations::ROTATE_KHR
                | Operations::ROTATE_CLUSTERED_KHR,
            subgroup_quad_operations_in_all_stages: vk::TRUE,
            point_clipping_behavior: vk::PointClippingBehavior::ALL_CLIP_PLANES,
            max_multiview_view_count: 8,
            max_multiview_instance_index: u32::MAX,
            max_per_set_descriptors: MAX_SET_DESCRIPTORS,
            max_memory_allocation_size: MAX_ALLOCATION_BYTES,
            ..Default::default()
        }
    }

    pub fn properties_1_2(&self) -> vk::PhysicalDeviceVulkan12Properties<'static> {
        use vk::ResolveModeFlags as Modes;
        let [major, minor, subminor, patch] = self.config.conformance_version;
        vk::PhysicalDeviceVulkan12Properties {
            driver_id: DRIVER_ID,
            driver_name: c_string("Kiln"),
            driver_info: c_string(concat!("Kiln ", env!("CARGO_PKG_VERSION"))),
            conformance_version: vk::ConformanceVersion { major, minor, subminor, patch },
            denorm_behavior_independence: vk::ShaderFloatControlsIndependence::ALL,
            rounding_mode_independence: vk::ShaderFloatControlsIndependence::ALL,
            shader_signed_zero_inf_nan_preserve_float16: vk::TRUE,
            shader_signed_zero_inf_nan_preserve_float32: vk::TRUE,
            shader_signed_zero_inf_nan_preserve_float64: vk::TRUE,
            shader_denorm_preserve_float16: vk::TRUE,
            shader_denorm_preserve_float32: vk::TRUE,
            shader_denorm_preserve_float64: vk::TRUE,
            shader_rounding_mode_rte_float16: vk::TRUE,
            shader_rounding_mode_rte_float32: vk::TRUE,
            shader_rounding_mode_rte_float64: vk::TRUE,
            max_update_after_bind_descriptors_in_all_pools: u32::MAX,
            robust_buffer_access_update_after_bind: vk::TRUE,
            max_per_stage_descriptor_update_after_bind_samplers: MAX_DESCRIPTORS,
            max_per_stage_descriptor_update_after_bind_uniform_buffers: MAX_DESCRIPTORS,
            max_per_stage_descriptor_update_after_bind_storage_buffers: MAX_DESCRIPTORS,
            max_per_stage_descriptor_update_after_bind_sampled_images: MAX_DESCRIPTORS,
            max_per_stage_descriptor_update_after_bind_storage_images: MAX_DESCRIPTORS,
            max_per_stage_descriptor_update_after_bind_input_attachments: MAX_DESCRIPTORS,
            max_per_stage_update_after_bind_resources: MAX_DESCRIPTORS,
            max_descriptor_set_update_after_bind_samplers: MAX_DESCRIPTORS,
            max_descriptor_set_update_after_bind_uniform_buffers: MAX_DESCRIPTORS,
            max_descriptor_set_update_after_bind_uniform_buffers_dynamic: MAX_DYNAMIC_BUFFERS_OF_A_KIND,
            max_descriptor_set_update_after_bind_storage_buffers: MAX_DESCRIPTORS,
            max_descriptor_set_update_after_bind_storage_buffers_dynamic: MAX_DYNAMIC_BUFFERS_OF_A_KIND,
            max_descriptor_set_update_after_bind_sampled_images: MAX_DESCRIPTORS,
            max_descriptor_set_update_after_bind_storage_images: MAX_DESCRIPTORS,
            max_descriptor_set_update_after_bind_input_attachments: MAX_DESCRIPTORS,
            supported_depth_resolve_modes: Modes::SAMPLE_ZERO | Modes::AVERAGE | Modes::MIN | Modes::MAX,
            supported_stencil_resolve_modes: Modes::SAMPLE_ZERO | Modes::MIN | Modes::MAX,
            independent_resolve_none: vk::TRUE,
            independent_resolve: vk::TRUE,
            filter_minmax_single_component_formats: vk::TRUE,
            filter_minmax_image_component_mapping: vk::TRUE,
            max_timeline_semaphore_value_difference: u64::MAX,
            framebuffer_integer_color_sample_counts: SAMPLE_COUNTS,
            ..Default::default()
        }
    }

    pub fn properties_1_3(&self) -> vk::PhysicalDeviceVulkan13Properties<'static> {
        const INLINE_BLOCKS: u32 = 32;
        vk::PhysicalDeviceVulkan13Properties {
            min_subgroup_size: *SUBGROUP_SIZES.start(),
            max_subgroup_size: *SUBGROUP_SIZES.end(),
            max_compute_workgroup_subgroups: MAX_INVOCATIONS / SUBGROUP_SIZES.start(),
            required_subgroup_size_stages: STAGES_WITHOUT_RAYS,
            max_inline_uniform_block_size: MAX_INLINE_BLOCK_BYTES,
            max_per_stage_descriptor_inline_uniform_blocks: INLINE_BLOCKS,
            max_per_stage_descriptor_update_after_bind_inline_uniform_blocks: INLINE_BLOCKS,
            max_descriptor_set_inline_uniform_blocks: INLINE_BLOCKS,
            max_descriptor_set_update_after_bind_inline_uniform_blocks: INLINE_BLOCKS,
            max_inline_uniform_total_size: INLINE_BLOCKS * MAX_INLINE_BLOCK_BYTES,
            storage_texel_buffer_offset_alignment_bytes: BUFFER_OFFSET_ALIGNMENT,
            storage_texel_buffer_offset_single_texel_alignment: vk::TRUE,
            uniform_texel_buffer_offset_alignment_bytes: BUFFER_OFFSET_ALIGNMENT,
            uniform_texel_buffer_offset_single_texel_alignment: vk::TRUE,
            max_buffer_size: MAX_ALLOCATION_BYTES,
            ..Default::default()
        }
    }

    /// Without the two lists of [`HOST_COPY_LAYOUTS`].
    pub fn properties_1_4(&self) -> vk_ext::PhysicalDeviceVulkan14Properties {
        let buffers = vk::PipelineRobustnessBufferBehaviorEXT::ROBUST_BUFFER_ACCESS;
        vk_ext::PhysicalDeviceVulkan14Properties {
            line_sub_pixel_precision_bits: SUB_PIXEL_BITS,
            max_vertex_attrib_divisor: u32::MAX,
            supports_non_zero_first_instance: vk::TRUE,
            max_push_descriptors: 32,
            dynamic_rendering_local_read_depth_stencil_attachments: vk::TRUE,
            dynamic_rendering_local_read_multisampled_attachments: vk::TRUE,
            early_fragment_multisample_coverage_after_sample_counting: vk::TRUE,
            early_fragment_sample_mask_test_before_sample_counting: vk::TRUE,
            depth_stencil_swizzle_one_support: vk::TRUE,
            polygon_mode_point_size: vk::TRUE,
            block_texel_view_compatible_multiple_layers: vk::TRUE,
            max_combined_image_sampler_descriptor_count: 1,
            default_robustness_storage_buffers: buffers,
            default_robustness_uniform_buffers: buffers,
            default_robustness_vertex_inputs: buffers,
            default_robustness_images: vk::PipelineRobustnessImageBehaviorEXT::ROBUST_IMAGE_ACCESS,
            optimal_tiling_layout_uuid: PipelineFactory::cache_uuid(self.config.isa),
            identical_memory_type_requirements: vk::TRUE,
            ..Default::default()
        }
    }
}

pub fn queue_family() -> vk::QueueFamilyProperties {
    let sparse = if HAS_SPARSE_RESOURCES { vk::QueueFlags::SPARSE_BINDING } else { vk::QueueFlags::empty() };
    vk::QueueFamilyProperties {
        queue_flags: vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE | vk::QueueFlags::TRANSFER | sparse,
        queue_count: QUEUE_COUNT,
        timestamp_valid_bits: 64,
        min_image_transfer_granularity: vk::Extent3D { width: 1, height: 1, depth: 1 },
    }
}

/// The one heap is the machine's memory.
pub fn heap_size() -> u64 {
    crate::os::memory::physical_bytes()
}

pub fn memory_budget() -> vk::PhysicalDeviceMemoryBudgetPropertiesEXT<'static> {
    let used = crate::resource::Memory::bytes_in_use();
    let mut budget = vk::PhysicalDeviceMemoryBudgetPropertiesEXT::default();
    budget.heap_usage[0] = used;
    budget.heap_budget[0] = used.saturating_add(crate::os::memory::available_bytes()).min(heap_size()).max(1);
    budget
}

pub fn memory_properties() -> vk::PhysicalDeviceMemoryProperties {
    use vk::MemoryPropertyFlags as Flags;
    let property_flags = Flags::DEVICE_LOCAL | Flags::HOST_VISIBLE | Flags::HOST_COHERENT | Flags::HOST_CACHED;
    vk::PhysicalDeviceMemoryProperties::default()
        .memory_types(&[vk::MemoryType { property_flags, heap_index: 0 }; MEMORY_TYPE_COUNT as usize])
        .memory_heaps(&[vk::MemoryHeap { size: heap_size(), flags: vk::MemoryHeapFlags::DEVICE_LOCAL }])
}

/// A C string in a fixed array, cut if it does not fit.
pub fn c_string<const N: usize>(text: &str) -> [c_char; N] {
    let text = &text.as_bytes()[..text.len().min(N - 1)];
    std::array::from_fn(|index| text.get(index).map_or(0, |&byte| byte as c_char))
}
