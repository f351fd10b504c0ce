// Generated from vk.xml by `cargo xtask generate`. Do not edit.

//! The Vulkan declarations that ash lacks, in ash's manner, such as those of `VK_KHR_pipeline_binary`.
#![allow(dead_code, non_camel_case_types, unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, c_char, c_void};

use ash::vk::{self, MAX_PHYSICAL_DEVICE_NAME_SIZE, UUID_SIZE};

pub const EXT_SHADER_REPLICATED_COMPOSITES_SPEC_VERSION: u32 = 1;
pub const EXT_SHADER_REPLICATED_COMPOSITES_EXTENSION_NAME: &CStr = c"VK_EXT_shader_replicated_composites";
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_REPLICATED_COMPOSITES_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000564000);
pub const KHR_COMPUTE_SHADER_DERIVATIVES_SPEC_VERSION: u32 = 1;
pub const KHR_COMPUTE_SHADER_DERIVATIVES_EXTENSION_NAME: &CStr = c"VK_KHR_compute_shader_derivatives";
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000201000);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000511000);
pub const KHR_MAINTENANCE_8_SPEC_VERSION: u32 = 1;
pub const KHR_MAINTENANCE_8_EXTENSION_NAME: &CStr = c"VK_KHR_maintenance8";
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_8_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000574000);
pub const PIPELINE_CACHE_CREATE_INTERNALLY_SYNCHRONIZED_MERGE_BIT_KHR: vk::PipelineCacheCreateFlags = vk::PipelineCacheCreateFlags::from_raw(1 << 3);
pub const STRUCTURE_TYPE_MEMORY_BARRIER_ACCESS_FLAGS_3_KHR: vk::StructureType = vk::StructureType::from_raw(1000574002);
pub const DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR: vk::DependencyFlags = vk::DependencyFlags::from_raw(1 << 5);
pub(crate) const ACCESS_3_NONE_KHR: AccessFlags3KHR = 0;
pub const KHR_PIPELINE_BINARY_SPEC_VERSION: u32 = 1;
pub const KHR_PIPELINE_BINARY_EXTENSION_NAME: &CStr = c"VK_KHR_pipeline_binary";
pub const MAX_PIPELINE_BINARY_KEY_SIZE_KHR: usize = 32;
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000483000);
pub const STRUCTURE_TYPE_PIPELINE_BINARY_CREATE_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000483001);
pub const STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000483002);
pub const STRUCTURE_TYPE_PIPELINE_BINARY_KEY_KHR: vk::StructureType = vk::StructureType::from_raw(1000483003);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000483004);
pub const STRUCTURE_TYPE_RELEASE_CAPTURED_PIPELINE_DATA_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000483005);
pub const STRUCTURE_TYPE_PIPELINE_BINARY_DATA_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000483006);
pub const STRUCTURE_TYPE_PIPELINE_CREATE_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000483007);
pub const STRUCTURE_TYPE_DEVICE_PIPELINE_BINARY_INTERNAL_CACHE_CONTROL_KHR: vk::StructureType = vk::StructureType::from_raw(1000483008);
pub const STRUCTURE_TYPE_PIPELINE_BINARY_HANDLES_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000483009);
pub const OBJECT_TYPE_PIPELINE_BINARY_KHR: vk::ObjectType = vk::ObjectType::from_raw(1000483000);
pub const PIPELINE_BINARY_MISSING_KHR: vk::Result = vk::Result::from_raw(1000483000);
pub const ERROR_NOT_ENOUGH_SPACE_KHR: vk::Result = vk::Result::from_raw(-1000483000);
pub const PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR: vk::PipelineCreateFlags2KHR = vk::PipelineCreateFlags2KHR::from_raw(1 << 31);
pub const KHR_SHADER_RELAXED_EXTENDED_INSTRUCTION_SPEC_VERSION: u32 = 1;
pub const KHR_SHADER_RELAXED_EXTENDED_INSTRUCTION_EXTENSION_NAME: &CStr = c"VK_KHR_shader_relaxed_extended_instruction";
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_RELAXED_EXTENDED_INSTRUCTION_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000558000);
pub const KHR_SHADER_UNTYPED_POINTERS_SPEC_VERSION: u32 = 1;
pub const KHR_SHADER_UNTYPED_POINTERS_EXTENSION_NAME: &CStr = c"VK_KHR_shader_untyped_pointers";
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_UNTYPED_POINTERS_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000387000);
pub(crate) const EXT_DESCRIPTOR_HEAP_SPEC_VERSION: u32 = 1;
pub(crate) const EXT_DESCRIPTOR_HEAP_EXTENSION_NAME: &CStr = c"VK_EXT_descriptor_heap";
pub(crate) const BUFFER_USAGE_DESCRIPTOR_HEAP_BIT_EXT: vk::BufferUsageFlags = vk::BufferUsageFlags::from_raw(1 << 28);
pub(crate) const BUFFER_USAGE_2_DESCRIPTOR_HEAP_BIT_EXT: vk::BufferUsageFlags2KHR = vk::BufferUsageFlags2KHR::from_raw(1 << 28);
pub(crate) const PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT: vk::PipelineCreateFlags2KHR = vk::PipelineCreateFlags2KHR::from_raw(1 << 36);
pub(crate) const IMAGE_CREATE_DESCRIPTOR_HEAP_CAPTURE_REPLAY_BIT_EXT: vk::ImageCreateFlags = vk::ImageCreateFlags::from_raw(1 << 16);
pub(crate) const STRUCTURE_TYPE_TEXEL_BUFFER_DESCRIPTOR_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135000);
pub(crate) const STRUCTURE_TYPE_IMAGE_DESCRIPTOR_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135001);
pub(crate) const STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135002);
pub(crate) const STRUCTURE_TYPE_BIND_HEAP_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135003);
pub(crate) const STRUCTURE_TYPE_PUSH_DATA_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135004);
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_CONSTANT_OFFSET_EXT: DescriptorMappingSourceEXT = 0;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT: DescriptorMappingSourceEXT = 1;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_EXT: DescriptorMappingSourceEXT = 2;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_ARRAY_EXT: DescriptorMappingSourceEXT = 3;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_RESOURCE_HEAP_DATA_EXT: DescriptorMappingSourceEXT = 4;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_PUSH_DATA_EXT: DescriptorMappingSourceEXT = 5;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_PUSH_ADDRESS_EXT: DescriptorMappingSourceEXT = 6;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_INDIRECT_ADDRESS_EXT: DescriptorMappingSourceEXT = 7;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_SHADER_RECORD_INDEX_EXT: DescriptorMappingSourceEXT = 8;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_SHADER_RECORD_DATA_EXT: DescriptorMappingSourceEXT = 9;
pub(crate) const DESCRIPTOR_MAPPING_SOURCE_SHADER_RECORD_ADDRESS_EXT: DescriptorMappingSourceEXT = 10;
pub(crate) const STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT: vk::StructureType = vk::StructureType::from_raw(1000135005);
pub(crate) const STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135006);
pub(crate) const SPIRV_RESOURCE_TYPE_ALL_EXT: SpirvResourceTypeFlagsEXT = 0x7FFFFFFF;
pub(crate) const SPIRV_RESOURCE_TYPE_SAMPLER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x1;
pub(crate) const SPIRV_RESOURCE_TYPE_SAMPLED_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x2;
pub(crate) const SPIRV_RESOURCE_TYPE_READ_ONLY_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x4;
pub(crate) const SPIRV_RESOURCE_TYPE_READ_WRITE_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x8;
pub(crate) const SPIRV_RESOURCE_TYPE_COMBINED_SAMPLED_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x10;
pub(crate) const SPIRV_RESOURCE_TYPE_UNIFORM_BUFFER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x20;
pub(crate) const SPIRV_RESOURCE_TYPE_READ_ONLY_STORAGE_BUFFER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x40;
pub(crate) const SPIRV_RESOURCE_TYPE_READ_WRITE_STORAGE_BUFFER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x80;
pub(crate) const SPIRV_RESOURCE_TYPE_ACCELERATION_STRUCTURE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x100;
pub(crate) const ACCESS_2_SAMPLER_HEAP_READ_BIT_EXT: vk::AccessFlags2 = vk::AccessFlags2::from_raw(1 << 57);
pub(crate) const ACCESS_2_RESOURCE_HEAP_READ_BIT_EXT: vk::AccessFlags2 = vk::AccessFlags2::from_raw(1 << 58);
pub(crate) const STRUCTURE_TYPE_OPAQUE_CAPTURE_DATA_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135007);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_PROPERTIES_EXT: vk::StructureType = vk::StructureType::from_raw(1000135008);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000135009);
pub(crate) const STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135010);
pub(crate) const STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_INDEX_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135011);
pub(crate) const SHADER_CREATE_DESCRIPTOR_HEAP_BIT_EXT: vk::ShaderCreateFlagsEXT = vk::ShaderCreateFlagsEXT::from_raw(1 << 10);
pub(crate) const EXT_DEVICE_GENERATED_COMMANDS_SPEC_VERSION: u32 = 1;
pub(crate) const EXT_DEVICE_GENERATED_COMMANDS_EXTENSION_NAME: &CStr = c"VK_EXT_device_generated_commands";
pub(crate) const SHADER_CREATE_INDIRECT_BINDABLE_BIT_EXT: vk::ShaderCreateFlagsEXT = vk::ShaderCreateFlagsEXT::from_raw(1 << 7);
pub(crate) const BUFFER_USAGE_2_PREPROCESS_BUFFER_BIT_EXT: vk::BufferUsageFlags2KHR = vk::BufferUsageFlags2KHR::from_raw(1 << 31);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000572000);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_PROPERTIES_EXT: vk::StructureType = vk::StructureType::from_raw(1000572001);
pub(crate) const STRUCTURE_TYPE_GENERATED_COMMANDS_MEMORY_REQUIREMENTS_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572002);
pub(crate) const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572003);
pub(crate) const STRUCTURE_TYPE_GENERATED_COMMANDS_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572004);
pub(crate) const STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572006);
pub(crate) const STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_TOKEN_EXT: vk::StructureType = vk::StructureType::from_raw(1000572007);
pub(crate) const STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_PIPELINE_EXT: vk::StructureType = vk::StructureType::from_raw(1000572008);
pub(crate) const STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_SHADER_EXT: vk::StructureType = vk::StructureType::from_raw(1000572009);
pub(crate) const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_PIPELINE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572010);
pub(crate) const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572011);
pub(crate) const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_LAYOUT_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572012);
pub(crate) const STRUCTURE_TYPE_GENERATED_COMMANDS_PIPELINE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572013);
pub(crate) const STRUCTURE_TYPE_GENERATED_COMMANDS_SHADER_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572014);
pub(crate) const OBJECT_TYPE_INDIRECT_COMMANDS_LAYOUT_EXT: vk::ObjectType = vk::ObjectType::from_raw(1000572000);
pub(crate) const OBJECT_TYPE_INDIRECT_EXECUTION_SET_EXT: vk::ObjectType = vk::ObjectType::from_raw(1000572001);
pub(crate) const PIPELINE_CREATE_2_INDIRECT_BINDABLE_BIT_EXT: vk::PipelineCreateFlags2KHR = vk::PipelineCreateFlags2KHR::from_raw(1 << 38);
pub(crate) const PIPELINE_STAGE_COMMAND_PREPROCESS_BIT_EXT: vk::PipelineStageFlags = vk::PipelineStageFlags::from_raw(1 << 17);
pub(crate) const ACCESS_COMMAND_PREPROCESS_READ_BIT_EXT: vk::AccessFlags = vk::AccessFlags::from_raw(1 << 17);
pub(crate) const ACCESS_COMMAND_PREPROCESS_WRITE_BIT_EXT: vk::AccessFlags = vk::AccessFlags::from_raw(1 << 18);
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_EXECUTION_SET_EXT: IndirectCommandsTokenTypeEXT = 0;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_CONSTANT_EXT: IndirectCommandsTokenTypeEXT = 1;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_SEQUENCE_INDEX_EXT: IndirectCommandsTokenTypeEXT = 2;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_INDEX_BUFFER_EXT: IndirectCommandsTokenTypeEXT = 3;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_VERTEX_BUFFER_EXT: IndirectCommandsTokenTypeEXT = 4;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_INDEXED_EXT: IndirectCommandsTokenTypeEXT = 5;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_EXT: IndirectCommandsTokenTypeEXT = 6;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_INDEXED_COUNT_EXT: IndirectCommandsTokenTypeEXT = 7;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_COUNT_EXT: IndirectCommandsTokenTypeEXT = 8;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DISPATCH_EXT: IndirectCommandsTokenTypeEXT = 9;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_MESH_TASKS_EXT: IndirectCommandsTokenTypeEXT = 1000328000;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_MESH_TASKS_COUNT_EXT: IndirectCommandsTokenTypeEXT = 1000328001;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_DATA_EXT: IndirectCommandsTokenTypeEXT = 1000135000;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_DATA_SEQUENCE_INDEX_EXT: IndirectCommandsTokenTypeEXT = 1000135001;
pub(crate) const INDIRECT_COMMANDS_TOKEN_TYPE_TRACE_RAYS2_EXT: IndirectCommandsTokenTypeEXT = 1000386004;
pub(crate) const INDIRECT_EXECUTION_SET_INFO_TYPE_PIPELINES_EXT: IndirectExecutionSetInfoTypeEXT = 0;
pub(crate) const INDIRECT_EXECUTION_SET_INFO_TYPE_SHADER_OBJECTS_EXT: IndirectExecutionSetInfoTypeEXT = 1;
pub(crate) const INDIRECT_COMMANDS_LAYOUT_USAGE_EXPLICIT_PREPROCESS_BIT_EXT: IndirectCommandsLayoutUsageFlagsEXT = 0x1;
pub(crate) const INDIRECT_COMMANDS_LAYOUT_USAGE_UNORDERED_SEQUENCES_BIT_EXT: IndirectCommandsLayoutUsageFlagsEXT = 0x2;
pub(crate) const INDIRECT_COMMANDS_INPUT_MODE_VULKAN_INDEX_BUFFER_EXT: IndirectCommandsInputModeFlagsEXT = 0x1;
pub(crate) const INDIRECT_COMMANDS_INPUT_MODE_DXGI_INDEX_BUFFER_EXT: IndirectCommandsInputModeFlagsEXT = 0x2;
pub(crate) const EXT_LEGACY_VERTEX_ATTRIBUTES_SPEC_VERSION: u32 = 1;
pub(crate) const EXT_LEGACY_VERTEX_ATTRIBUTES_EXTENSION_NAME: &CStr = c"VK_EXT_legacy_vertex_attributes";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_LEGACY_VERTEX_ATTRIBUTES_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000495000);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_LEGACY_VERTEX_ATTRIBUTES_PROPERTIES_EXT: vk::StructureType = vk::StructureType::from_raw(1000495001);
pub(crate) const EXT_ZERO_INITIALIZE_DEVICE_MEMORY_SPEC_VERSION: u32 = 1;
pub(crate) const EXT_ZERO_INITIALIZE_DEVICE_MEMORY_EXTENSION_NAME: &CStr = c"VK_EXT_zero_initialize_device_memory";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000620000);
pub(crate) const MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT: vk::MemoryAllocateFlags = vk::MemoryAllocateFlags::from_raw(1 << 3);
pub(crate) const IMAGE_LAYOUT_ZERO_INITIALIZED_EXT: vk::ImageLayout = vk::ImageLayout::from_raw(1000620000);
pub(crate) const KHR_COPY_MEMORY_INDIRECT_SPEC_VERSION: u32 = 1;
pub(crate) const KHR_COPY_MEMORY_INDIRECT_EXTENSION_NAME: &CStr = c"VK_KHR_copy_memory_indirect";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000549000);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000426001);
pub(crate) const STRUCTURE_TYPE_COPY_MEMORY_INDIRECT_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000549002);
pub(crate) const STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000549003);
pub(crate) const PIPELINE_STAGE_2_COPY_INDIRECT_BIT_KHR: vk::PipelineStageFlags2 = vk::PipelineStageFlags2::from_raw(1 << 46);
pub(crate) const FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(1 << 59);
pub(crate) const ADDRESS_COPY_DEVICE_LOCAL_BIT_KHR: AddressCopyFlagsKHR = 0x1;
pub(crate) const ADDRESS_COPY_SPARSE_BIT_KHR: AddressCopyFlagsKHR = 0x2;
pub(crate) const ADDRESS_COPY_PROTECTED_BIT_KHR: AddressCopyFlagsKHR = 0x4;
pub(crate) const KHR_MAINTENANCE_10_SPEC_VERSION: u32 = 1;
pub(crate) const KHR_MAINTENANCE_10_EXTENSION_NAME: &CStr = c"VK_KHR_maintenance10";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000630000);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000630001);
pub(crate) const STRUCTURE_TYPE_RENDERING_ATTACHMENT_FLAGS_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000630002);
pub(crate) const STRUCTURE_TYPE_RENDERING_END_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000619003);
pub(crate) const STRUCTURE_TYPE_RESOLVE_IMAGE_MODE_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000630004);
pub(crate) const RENDERING_ATTACHMENT_INPUT_ATTACHMENT_FEEDBACK_BIT_KHR: RenderingAttachmentFlagsKHR = 0x1;
pub(crate) const RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR: RenderingAttachmentFlagsKHR = 0x2;
pub(crate) const RENDERING_ATTACHMENT_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR: RenderingAttachmentFlagsKHR = 0x4;
pub(crate) const RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR: ResolveImageFlagsKHR = 0x1;
pub(crate) const RESOLVE_IMAGE_ENABLE_TRANSFER_FUNCTION_BIT_KHR: ResolveImageFlagsKHR = 0x2;
pub(crate) const ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR: vk::AttachmentDescriptionFlags = vk::AttachmentDescriptionFlags::from_raw(1 << 1);
pub(crate) const ATTACHMENT_DESCRIPTION_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR: vk::AttachmentDescriptionFlags = vk::AttachmentDescriptionFlags::from_raw(1 << 2);
pub(crate) const RENDERING_LOCAL_READ_CONCURRENT_ACCESS_CONTROL_BIT_KHR: vk::RenderingFlags = vk::RenderingFlags::from_raw(1 << 8);
pub(crate) const FORMAT_FEATURE_2_DEPTH_COPY_ON_COMPUTE_QUEUE_BIT_KHR: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(1 << 52);
pub(crate) const FORMAT_FEATURE_2_DEPTH_COPY_ON_TRANSFER_QUEUE_BIT_KHR: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(1 << 53);
pub(crate) const FORMAT_FEATURE_2_STENCIL_COPY_ON_COMPUTE_QUEUE_BIT_KHR: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(1 << 54);
pub(crate) const FORMAT_FEATURE_2_STENCIL_COPY_ON_TRANSFER_QUEUE_BIT_KHR: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(1 << 55);
pub(crate) const KHR_MAINTENANCE_7_SPEC_VERSION: u32 = 1;
pub(crate) const KHR_MAINTENANCE_7_EXTENSION_NAME: &CStr = c"VK_KHR_maintenance7";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000562000);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000562001);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_LIST_KHR: vk::StructureType = vk::StructureType::from_raw(1000562002);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000562003);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_VULKAN_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000562004);
pub(crate) const SUBPASS_CONTENTS_INLINE_AND_SECONDARY_COMMAND_BUFFERS_KHR: vk::SubpassContents = vk::SubpassContents::from_raw(1000451000);
pub(crate) const RENDERING_CONTENTS_INLINE_BIT_KHR: vk::RenderingFlags = vk::RenderingFlags::from_raw(1 << 4);
pub(crate) const PHYSICAL_DEVICE_LAYERED_API_VULKAN_KHR: PhysicalDeviceLayeredApiKHR = 0;
pub(crate) const PHYSICAL_DEVICE_LAYERED_API_D3D12_KHR: PhysicalDeviceLayeredApiKHR = 1;
pub(crate) const PHYSICAL_DEVICE_LAYERED_API_METAL_KHR: PhysicalDeviceLayeredApiKHR = 2;
pub(crate) const PHYSICAL_DEVICE_LAYERED_API_OPENGL_KHR: PhysicalDeviceLayeredApiKHR = 3;
pub(crate) const PHYSICAL_DEVICE_LAYERED_API_OPENGLES_KHR: PhysicalDeviceLayeredApiKHR = 4;
pub(crate) const KHR_MAINTENANCE_9_SPEC_VERSION: u32 = 1;
pub(crate) const KHR_MAINTENANCE_9_EXTENSION_NAME: &CStr = c"VK_KHR_maintenance9";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000584000);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000584001);
pub(crate) const STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000584002);
pub(crate) const DEPENDENCY_ASYMMETRIC_EVENT_BIT_KHR: vk::DependencyFlags = vk::DependencyFlags::from_raw(1 << 6);
pub(crate) const QUERY_POOL_CREATE_RESET_BIT_KHR: vk::QueryPoolCreateFlags = vk::QueryPoolCreateFlags::from_raw(1 << 0);
pub(crate) const DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ZERO_KHR: DefaultVertexAttributeValueKHR = 0;
pub(crate) const DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ONE_KHR: DefaultVertexAttributeValueKHR = 1;
pub(crate) const KHR_UNIFIED_IMAGE_LAYOUTS_SPEC_VERSION: u32 = 1;
pub(crate) const KHR_UNIFIED_IMAGE_LAYOUTS_EXTENSION_NAME: &CStr = c"VK_KHR_unified_image_layouts";
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000527000);
pub(crate) const STRUCTURE_TYPE_ATTACHMENT_FEEDBACK_LOOP_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000527001);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES: vk::StructureType = vk::StructureType::from_raw(55);
pub(crate) const STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_PROPERTIES: vk::StructureType = vk::StructureType::from_raw(56);
pub(crate) const DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS: vk::DescriptorUpdateTemplateType = vk::DescriptorUpdateTemplateType::from_raw(1);

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceShaderReplicatedCompositesFeaturesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub shader_replicated_composites: vk::Bool32,
}
impl Default for PhysicalDeviceShaderReplicatedCompositesFeaturesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_REPLICATED_COMPOSITES_FEATURES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceShaderReplicatedCompositesFeaturesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_REPLICATED_COMPOSITES_FEATURES_EXT;
}
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceShaderReplicatedCompositesFeaturesEXT {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceShaderReplicatedCompositesFeaturesEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceComputeShaderDerivativesFeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub compute_derivative_group_quads: vk::Bool32,
    pub compute_derivative_group_linear: vk::Bool32,
}
impl Default for PhysicalDeviceComputeShaderDerivativesFeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceComputeShaderDerivativesFeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_FEATURES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceComputeShaderDerivativesFeaturesKHR {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceComputeShaderDerivativesFeaturesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceComputeShaderDerivativesPropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub mesh_and_task_shader_derivatives: vk::Bool32,
}
impl Default for PhysicalDeviceComputeShaderDerivativesPropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceComputeShaderDerivativesPropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_PROPERTIES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceProperties2 for PhysicalDeviceComputeShaderDerivativesPropertiesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct MemoryBarrierAccessFlags3KHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub src_access_mask3: AccessFlags3KHR,
    pub dst_access_mask3: AccessFlags3KHR,
}
impl Default for MemoryBarrierAccessFlags3KHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_MEMORY_BARRIER_ACCESS_FLAGS_3_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for MemoryBarrierAccessFlags3KHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_MEMORY_BARRIER_ACCESS_FLAGS_3_KHR;
}
unsafe impl vk::ExtendsSubpassDependency2 for MemoryBarrierAccessFlags3KHR {}
unsafe impl vk::ExtendsBufferMemoryBarrier2 for MemoryBarrierAccessFlags3KHR {}
unsafe impl vk::ExtendsImageMemoryBarrier2 for MemoryBarrierAccessFlags3KHR {}

pub type AccessFlags3KHR = vk::Flags64;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceMaintenance8FeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub maintenance8: vk::Bool32,
}
impl Default for PhysicalDeviceMaintenance8FeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_8_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance8FeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_8_FEATURES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceMaintenance8FeaturesKHR {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceMaintenance8FeaturesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDevicePipelineBinaryFeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub pipeline_binaries: vk::Bool32,
}
impl Default for PhysicalDevicePipelineBinaryFeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDevicePipelineBinaryFeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_FEATURES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDevicePipelineBinaryFeaturesKHR {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDevicePipelineBinaryFeaturesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDevicePipelineBinaryPropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub pipeline_binary_internal_cache: vk::Bool32,
    pub pipeline_binary_internal_cache_control: vk::Bool32,
    pub pipeline_binary_prefers_internal_cache: vk::Bool32,
    pub pipeline_binary_precompiled_internal_cache: vk::Bool32,
    pub pipeline_binary_compressed_data: vk::Bool32,
}
impl Default for PhysicalDevicePipelineBinaryPropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDevicePipelineBinaryPropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_PROPERTIES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceProperties2 for PhysicalDevicePipelineBinaryPropertiesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DevicePipelineBinaryInternalCacheControlKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub disable_internal_cache: vk::Bool32,
}
impl Default for DevicePipelineBinaryInternalCacheControlKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_DEVICE_PIPELINE_BINARY_INTERNAL_CACHE_CONTROL_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for DevicePipelineBinaryInternalCacheControlKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_DEVICE_PIPELINE_BINARY_INTERNAL_CACHE_CONTROL_KHR;
}
unsafe impl vk::ExtendsDeviceCreateInfo for DevicePipelineBinaryInternalCacheControlKHR {}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct PipelineBinaryKHR(u64);
impl PipelineBinaryKHR {
    pub const fn null() -> Self { Self(0) }
}
impl vk::Handle for PipelineBinaryKHR {
    const TYPE: vk::ObjectType = OBJECT_TYPE_PIPELINE_BINARY_KHR;
    fn as_raw(self) -> u64 { self.0 }
    fn from_raw(raw: u64) -> Self { Self(raw) }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryKeyKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub key_size: u32,
    pub key: [u8; MAX_PIPELINE_BINARY_KEY_SIZE_KHR],
}
impl Default for PipelineBinaryKeyKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PIPELINE_BINARY_KEY_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PipelineBinaryKeyKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PIPELINE_BINARY_KEY_KHR;
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryDataKHR {
    pub data_size: usize,
    pub p_data: *mut c_void,
}
impl Default for PipelineBinaryDataKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryKeysAndDataKHR {
    pub binary_count: u32,
    pub p_pipeline_binary_keys: *const PipelineBinaryKeyKHR,
    pub p_pipeline_binary_data: *const PipelineBinaryDataKHR,
}
impl Default for PipelineBinaryKeysAndDataKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryCreateInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub p_keys_and_data_info: *const PipelineBinaryKeysAndDataKHR,
    pub pipeline: vk::Pipeline,
    pub p_pipeline_create_info: *const PipelineCreateInfoKHR,
}
impl Default for PipelineBinaryCreateInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PIPELINE_BINARY_CREATE_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PipelineBinaryCreateInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PIPELINE_BINARY_CREATE_INFO_KHR;
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub binary_count: u32,
    pub p_pipeline_binaries: *const PipelineBinaryKHR,
}
impl Default for PipelineBinaryInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PipelineBinaryInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR;
}
unsafe impl vk::ExtendsGraphicsPipelineCreateInfo for PipelineBinaryInfoKHR {}
unsafe impl vk::ExtendsComputePipelineCreateInfo for PipelineBinaryInfoKHR {}
unsafe impl vk::ExtendsRayTracingPipelineCreateInfoKHR for PipelineBinaryInfoKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ReleaseCapturedPipelineDataInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub pipeline: vk::Pipeline,
}
impl Default for ReleaseCapturedPipelineDataInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_RELEASE_CAPTURED_PIPELINE_DATA_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for ReleaseCapturedPipelineDataInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_RELEASE_CAPTURED_PIPELINE_DATA_INFO_KHR;
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryDataInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub pipeline_binary: PipelineBinaryKHR,
}
impl Default for PipelineBinaryDataInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PIPELINE_BINARY_DATA_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PipelineBinaryDataInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PIPELINE_BINARY_DATA_INFO_KHR;
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineCreateInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
}
impl Default for PipelineCreateInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PIPELINE_CREATE_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PipelineCreateInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PIPELINE_CREATE_INFO_KHR;
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PipelineBinaryHandlesInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub pipeline_binary_count: u32,
    pub p_pipeline_binaries: *mut PipelineBinaryKHR,
}
impl Default for PipelineBinaryHandlesInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PIPELINE_BINARY_HANDLES_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PipelineBinaryHandlesInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PIPELINE_BINARY_HANDLES_INFO_KHR;
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceShaderRelaxedExtendedInstructionFeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub shader_relaxed_extended_instruction: vk::Bool32,
}
impl Default for PhysicalDeviceShaderRelaxedExtendedInstructionFeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_RELAXED_EXTENDED_INSTRUCTION_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceShaderRelaxedExtendedInstructionFeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_RELAXED_EXTENDED_INSTRUCTION_FEATURES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceShaderRelaxedExtendedInstructionFeaturesKHR {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceShaderRelaxedExtendedInstructionFeaturesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceShaderUntypedPointersFeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub shader_untyped_pointers: vk::Bool32,
}
impl Default for PhysicalDeviceShaderUntypedPointersFeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_UNTYPED_POINTERS_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceShaderUntypedPointersFeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_UNTYPED_POINTERS_FEATURES_KHR;
}
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceShaderUntypedPointersFeaturesKHR {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceShaderUntypedPointersFeaturesKHR {}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct HostAddressRangeEXT {
    pub address: *mut c_void,
    pub size: usize,
}
impl Default for HostAddressRangeEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct HostAddressRangeConstEXT {
    pub address: *const c_void,
    pub size: usize,
}
impl Default for HostAddressRangeConstEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DeviceAddressRangeEXT {
    pub address: vk::DeviceAddress,
    pub size: vk::DeviceSize,
}
impl Default for DeviceAddressRangeEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct TexelBufferDescriptorInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub format: vk::Format,
    pub address_range: DeviceAddressRangeEXT,
}
impl Default for TexelBufferDescriptorInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_TEXEL_BUFFER_DESCRIPTOR_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for TexelBufferDescriptorInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_TEXEL_BUFFER_DESCRIPTOR_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ImageDescriptorInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub p_view: *const vk::ImageViewCreateInfo<'static>,
    pub layout: vk::ImageLayout,
}
impl Default for ImageDescriptorInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_IMAGE_DESCRIPTOR_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for ImageDescriptorInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_IMAGE_DESCRIPTOR_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ResourceDescriptorInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub ty: vk::DescriptorType,
    pub data: ResourceDescriptorDataEXT,
}
impl Default for ResourceDescriptorInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for ResourceDescriptorInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) union ResourceDescriptorDataEXT {
    pub p_image: *const ImageDescriptorInfoEXT,
    pub p_texel_buffer: *const TexelBufferDescriptorInfoEXT,
    pub p_address_range: *const DeviceAddressRangeEXT,
    pub p_tensor_arm: *const c_void,
}
impl Default for ResourceDescriptorDataEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct BindHeapInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub heap_range: DeviceAddressRangeEXT,
    pub reserved_range_offset: vk::DeviceSize,
    pub reserved_range_size: vk::DeviceSize,
}
impl Default for BindHeapInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_BIND_HEAP_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for BindHeapInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_BIND_HEAP_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PushDataInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub offset: u32,
    pub data: HostAddressRangeConstEXT,
}
impl Default for PushDataInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PUSH_DATA_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PushDataInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PUSH_DATA_INFO_EXT;
}

pub(crate) type DescriptorMappingSourceEXT = i32;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourceConstantOffsetEXT {
    pub heap_offset: u32,
    pub heap_array_stride: u32,
    pub p_embedded_sampler: *const vk::SamplerCreateInfo<'static>,
    pub sampler_heap_offset: u32,
    pub sampler_heap_array_stride: u32,
}
impl Default for DescriptorMappingSourceConstantOffsetEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourcePushIndexEXT {
    pub heap_offset: u32,
    pub push_offset: u32,
    pub heap_index_stride: u32,
    pub heap_array_stride: u32,
    pub p_embedded_sampler: *const vk::SamplerCreateInfo<'static>,
    pub use_combined_image_sampler_index: vk::Bool32,
    pub sampler_heap_offset: u32,
    pub sampler_push_offset: u32,
    pub sampler_heap_index_stride: u32,
    pub sampler_heap_array_stride: u32,
}
impl Default for DescriptorMappingSourcePushIndexEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourceIndirectIndexEXT {
    pub heap_offset: u32,
    pub push_offset: u32,
    pub address_offset: u32,
    pub heap_index_stride: u32,
    pub heap_array_stride: u32,
    pub p_embedded_sampler: *const vk::SamplerCreateInfo<'static>,
    pub use_combined_image_sampler_index: vk::Bool32,
    pub sampler_heap_offset: u32,
    pub sampler_push_offset: u32,
    pub sampler_address_offset: u32,
    pub sampler_heap_index_stride: u32,
    pub sampler_heap_array_stride: u32,
}
impl Default for DescriptorMappingSourceIndirectIndexEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourceHeapDataEXT {
    pub heap_offset: u32,
    pub push_offset: u32,
}
impl Default for DescriptorMappingSourceHeapDataEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourceIndirectAddressEXT {
    pub push_offset: u32,
    pub address_offset: u32,
}
impl Default for DescriptorMappingSourceIndirectAddressEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourceShaderRecordIndexEXT {
    pub heap_offset: u32,
    pub shader_record_offset: u32,
    pub heap_index_stride: u32,
    pub heap_array_stride: u32,
    pub p_embedded_sampler: *const vk::SamplerCreateInfo<'static>,
    pub use_combined_image_sampler_index: vk::Bool32,
    pub sampler_heap_offset: u32,
    pub sampler_shader_record_offset: u32,
    pub sampler_heap_index_stride: u32,
    pub sampler_heap_array_stride: u32,
}
impl Default for DescriptorMappingSourceShaderRecordIndexEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) union DescriptorMappingSourceDataEXT {
    pub constant_offset: DescriptorMappingSourceConstantOffsetEXT,
    pub push_index: DescriptorMappingSourcePushIndexEXT,
    pub indirect_index: DescriptorMappingSourceIndirectIndexEXT,
    pub indirect_index_array: DescriptorMappingSourceIndirectIndexArrayEXT,
    pub heap_data: DescriptorMappingSourceHeapDataEXT,
    pub push_data_offset: u32,
    pub push_address_offset: u32,
    pub indirect_address: DescriptorMappingSourceIndirectAddressEXT,
    pub shader_record_index: DescriptorMappingSourceShaderRecordIndexEXT,
    pub shader_record_data_offset: u32,
    pub shader_record_address_offset: u32,
}
impl Default for DescriptorMappingSourceDataEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorMappingSourceIndirectIndexArrayEXT {
    pub heap_offset: u32,
    pub push_offset: u32,
    pub address_offset: u32,
    pub heap_index_stride: u32,
    pub p_embedded_sampler: *const vk::SamplerCreateInfo<'static>,
    pub use_combined_image_sampler_index: vk::Bool32,
    pub sampler_heap_offset: u32,
    pub sampler_push_offset: u32,
    pub sampler_address_offset: u32,
    pub sampler_heap_index_stride: u32,
}
impl Default for DescriptorMappingSourceIndirectIndexArrayEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

pub(crate) type SpirvResourceTypeFlagsEXT = vk::Flags;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DescriptorSetAndBindingMappingEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub descriptor_set: u32,
    pub first_binding: u32,
    pub binding_count: u32,
    pub resource_mask: SpirvResourceTypeFlagsEXT,
    pub source: DescriptorMappingSourceEXT,
    pub source_data: DescriptorMappingSourceDataEXT,
}
impl Default for DescriptorSetAndBindingMappingEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for DescriptorSetAndBindingMappingEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ShaderDescriptorSetAndBindingMappingInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub mapping_count: u32,
    pub p_mappings: *const DescriptorSetAndBindingMappingEXT,
}
impl Default for ShaderDescriptorSetAndBindingMappingInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for ShaderDescriptorSetAndBindingMappingInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct OpaqueCaptureDataCreateInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub p_data: *const HostAddressRangeConstEXT,
}
impl Default for OpaqueCaptureDataCreateInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_OPAQUE_CAPTURE_DATA_CREATE_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for OpaqueCaptureDataCreateInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_OPAQUE_CAPTURE_DATA_CREATE_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceDescriptorHeapFeaturesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub descriptor_heap: vk::Bool32,
    pub descriptor_heap_capture_replay: vk::Bool32,
}
impl Default for PhysicalDeviceDescriptorHeapFeaturesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceDescriptorHeapFeaturesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceDescriptorHeapPropertiesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub sampler_heap_alignment: vk::DeviceSize,
    pub resource_heap_alignment: vk::DeviceSize,
    pub max_sampler_heap_size: vk::DeviceSize,
    pub max_resource_heap_size: vk::DeviceSize,
    pub min_sampler_heap_reserved_range: vk::DeviceSize,
    pub min_sampler_heap_reserved_range_with_embedded: vk::DeviceSize,
    pub min_resource_heap_reserved_range: vk::DeviceSize,
    pub sampler_descriptor_size: vk::DeviceSize,
    pub image_descriptor_size: vk::DeviceSize,
    pub buffer_descriptor_size: vk::DeviceSize,
    pub sampler_descriptor_alignment: vk::DeviceSize,
    pub image_descriptor_alignment: vk::DeviceSize,
    pub buffer_descriptor_alignment: vk::DeviceSize,
    pub max_push_data_size: vk::DeviceSize,
    pub image_capture_replay_opaque_data_size: usize,
    pub max_descriptor_heap_embedded_samplers: u32,
    pub sampler_ycbcr_conversion_count: u32,
    pub sparse_descriptor_heaps: vk::Bool32,
    pub protected_descriptor_heaps: vk::Bool32,
}
impl Default for PhysicalDeviceDescriptorHeapPropertiesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_PROPERTIES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceDescriptorHeapPropertiesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_PROPERTIES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CommandBufferInheritanceDescriptorHeapInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub p_sampler_heap_bind_info: *const BindHeapInfoEXT,
    pub p_resource_heap_bind_info: *const BindHeapInfoEXT,
}
impl Default for CommandBufferInheritanceDescriptorHeapInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for CommandBufferInheritanceDescriptorHeapInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct SamplerCustomBorderColorIndexCreateInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub index: u32,
}
impl Default for SamplerCustomBorderColorIndexCreateInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_INDEX_CREATE_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for SamplerCustomBorderColorIndexCreateInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_INDEX_CREATE_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub device_generated_commands: vk::Bool32,
    pub dynamic_generated_pipeline_layout: vk::Bool32,
}
impl Default for PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_FEATURES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_FEATURES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub max_indirect_pipeline_count: u32,
    pub max_indirect_shader_object_count: u32,
    pub max_indirect_sequence_count: u32,
    pub max_indirect_commands_token_count: u32,
    pub max_indirect_commands_token_offset: u32,
    pub max_indirect_commands_indirect_stride: u32,
    pub supported_indirect_commands_input_modes: IndirectCommandsInputModeFlagsEXT,
    pub supported_indirect_commands_shader_stages: vk::ShaderStageFlags,
    pub supported_indirect_commands_shader_stages_pipeline_binding: vk::ShaderStageFlags,
    pub supported_indirect_commands_shader_stages_shader_binding: vk::ShaderStageFlags,
    pub device_generated_commands_transform_feedback: vk::Bool32,
    pub device_generated_commands_multi_draw_indirect_count: vk::Bool32,
}
impl Default for PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_PROPERTIES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_PROPERTIES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct GeneratedCommandsMemoryRequirementsInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub indirect_execution_set: IndirectExecutionSetEXT,
    pub indirect_commands_layout: IndirectCommandsLayoutEXT,
    pub max_sequence_count: u32,
    pub max_draw_count: u32,
}
impl Default for GeneratedCommandsMemoryRequirementsInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_GENERATED_COMMANDS_MEMORY_REQUIREMENTS_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for GeneratedCommandsMemoryRequirementsInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_GENERATED_COMMANDS_MEMORY_REQUIREMENTS_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectExecutionSetCreateInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub ty: IndirectExecutionSetInfoTypeEXT,
    pub info: IndirectExecutionSetInfoEXT,
}
impl Default for IndirectExecutionSetCreateInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_CREATE_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for IndirectExecutionSetCreateInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_CREATE_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) union IndirectExecutionSetInfoEXT {
    pub p_pipeline_info: *const IndirectExecutionSetPipelineInfoEXT,
    pub p_shader_info: *const IndirectExecutionSetShaderInfoEXT,
}
impl Default for IndirectExecutionSetInfoEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectExecutionSetPipelineInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub initial_pipeline: vk::Pipeline,
    pub max_pipeline_count: u32,
}
impl Default for IndirectExecutionSetPipelineInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_PIPELINE_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for IndirectExecutionSetPipelineInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_PIPELINE_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectExecutionSetShaderInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub shader_count: u32,
    pub p_initial_shaders: *const vk::ShaderEXT,
    pub p_set_layout_infos: *const IndirectExecutionSetShaderLayoutInfoEXT,
    pub max_shader_count: u32,
    pub push_constant_range_count: u32,
    pub p_push_constant_ranges: *const vk::PushConstantRange,
}
impl Default for IndirectExecutionSetShaderInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for IndirectExecutionSetShaderInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct GeneratedCommandsInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub shader_stages: vk::ShaderStageFlags,
    pub indirect_execution_set: IndirectExecutionSetEXT,
    pub indirect_commands_layout: IndirectCommandsLayoutEXT,
    pub indirect_address: vk::DeviceAddress,
    pub indirect_address_size: vk::DeviceSize,
    pub preprocess_address: vk::DeviceAddress,
    pub preprocess_size: vk::DeviceSize,
    pub max_sequence_count: u32,
    pub sequence_count_address: vk::DeviceAddress,
    pub max_draw_count: u32,
}
impl Default for GeneratedCommandsInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_GENERATED_COMMANDS_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for GeneratedCommandsInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_GENERATED_COMMANDS_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct WriteIndirectExecutionSetPipelineEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub index: u32,
    pub pipeline: vk::Pipeline,
}
impl Default for WriteIndirectExecutionSetPipelineEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_PIPELINE_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for WriteIndirectExecutionSetPipelineEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_PIPELINE_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectCommandsLayoutCreateInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub flags: IndirectCommandsLayoutUsageFlagsEXT,
    pub shader_stages: vk::ShaderStageFlags,
    pub indirect_stride: u32,
    pub pipeline_layout: vk::PipelineLayout,
    pub token_count: u32,
    pub p_tokens: *const IndirectCommandsLayoutTokenEXT,
}
impl Default for IndirectCommandsLayoutCreateInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for IndirectCommandsLayoutCreateInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectCommandsLayoutTokenEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub ty: IndirectCommandsTokenTypeEXT,
    pub data: IndirectCommandsTokenDataEXT,
    pub offset: u32,
}
impl Default for IndirectCommandsLayoutTokenEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_TOKEN_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for IndirectCommandsLayoutTokenEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_TOKEN_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DrawIndirectCountIndirectCommandEXT {
    pub buffer_address: vk::DeviceAddress,
    pub stride: u32,
    pub command_count: u32,
}
impl Default for DrawIndirectCountIndirectCommandEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectCommandsVertexBufferTokenEXT {
    pub vertex_binding_unit: u32,
}
impl Default for IndirectCommandsVertexBufferTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct BindVertexBufferIndirectCommandEXT {
    pub buffer_address: vk::DeviceAddress,
    pub size: u32,
    pub stride: u32,
}
impl Default for BindVertexBufferIndirectCommandEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectCommandsIndexBufferTokenEXT {
    pub mode: IndirectCommandsInputModeFlagsEXT,
}
impl Default for IndirectCommandsIndexBufferTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct BindIndexBufferIndirectCommandEXT {
    pub buffer_address: vk::DeviceAddress,
    pub size: u32,
    pub index_type: vk::IndexType,
}
impl Default for BindIndexBufferIndirectCommandEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectCommandsPushConstantTokenEXT {
    pub update_range: vk::PushConstantRange,
}
impl Default for IndirectCommandsPushConstantTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectCommandsExecutionSetTokenEXT {
    pub ty: IndirectExecutionSetInfoTypeEXT,
    pub shader_stages: vk::ShaderStageFlags,
}
impl Default for IndirectCommandsExecutionSetTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) union IndirectCommandsTokenDataEXT {
    pub p_push_constant: *const IndirectCommandsPushConstantTokenEXT,
    pub p_vertex_buffer: *const IndirectCommandsVertexBufferTokenEXT,
    pub p_index_buffer: *const IndirectCommandsIndexBufferTokenEXT,
    pub p_execution_set: *const IndirectCommandsExecutionSetTokenEXT,
}
impl Default for IndirectCommandsTokenDataEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct IndirectCommandsLayoutEXT(u64);
impl IndirectCommandsLayoutEXT {
    pub const fn null() -> Self { Self(0) }
}
impl vk::Handle for IndirectCommandsLayoutEXT {
    const TYPE: vk::ObjectType = OBJECT_TYPE_INDIRECT_COMMANDS_LAYOUT_EXT;
    fn as_raw(self) -> u64 { self.0 }
    fn from_raw(raw: u64) -> Self { Self(raw) }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct IndirectExecutionSetEXT(u64);
impl IndirectExecutionSetEXT {
    pub const fn null() -> Self { Self(0) }
}
impl vk::Handle for IndirectExecutionSetEXT {
    const TYPE: vk::ObjectType = OBJECT_TYPE_INDIRECT_EXECUTION_SET_EXT;
    fn as_raw(self) -> u64 { self.0 }
    fn from_raw(raw: u64) -> Self { Self(raw) }
}

pub(crate) type IndirectCommandsTokenTypeEXT = i32;

pub(crate) type IndirectExecutionSetInfoTypeEXT = i32;

pub(crate) type IndirectCommandsLayoutUsageFlagsEXT = vk::Flags;

pub(crate) type IndirectCommandsInputModeFlagsEXT = vk::Flags;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct IndirectExecutionSetShaderLayoutInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub set_layout_count: u32,
    pub p_set_layouts: *const vk::DescriptorSetLayout,
}
impl Default for IndirectExecutionSetShaderLayoutInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_LAYOUT_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for IndirectExecutionSetShaderLayoutInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_LAYOUT_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct GeneratedCommandsPipelineInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub pipeline: vk::Pipeline,
}
impl Default for GeneratedCommandsPipelineInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_GENERATED_COMMANDS_PIPELINE_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for GeneratedCommandsPipelineInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_GENERATED_COMMANDS_PIPELINE_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct GeneratedCommandsShaderInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub shader_count: u32,
    pub p_shaders: *const vk::ShaderEXT,
}
impl Default for GeneratedCommandsShaderInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_GENERATED_COMMANDS_SHADER_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for GeneratedCommandsShaderInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_GENERATED_COMMANDS_SHADER_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct WriteIndirectExecutionSetShaderEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub index: u32,
    pub shader: vk::ShaderEXT,
}
impl Default for WriteIndirectExecutionSetShaderEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_SHADER_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for WriteIndirectExecutionSetShaderEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_SHADER_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceLegacyVertexAttributesFeaturesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub legacy_vertex_attributes: vk::Bool32,
}
impl Default for PhysicalDeviceLegacyVertexAttributesFeaturesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_LEGACY_VERTEX_ATTRIBUTES_FEATURES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceLegacyVertexAttributesFeaturesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_LEGACY_VERTEX_ATTRIBUTES_FEATURES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceLegacyVertexAttributesPropertiesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub native_unaligned_performance: vk::Bool32,
}
impl Default for PhysicalDeviceLegacyVertexAttributesPropertiesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_LEGACY_VERTEX_ATTRIBUTES_PROPERTIES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceLegacyVertexAttributesPropertiesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_LEGACY_VERTEX_ATTRIBUTES_PROPERTIES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub zero_initialize_device_memory: vk::Bool32,
}
impl Default for PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct StridedDeviceAddressRangeKHR {
    pub address: vk::DeviceAddress,
    pub size: vk::DeviceSize,
    pub stride: vk::DeviceSize,
}
impl Default for StridedDeviceAddressRangeKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

pub(crate) type AddressCopyFlagsKHR = vk::Flags;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CopyMemoryIndirectCommandKHR {
    pub src_address: vk::DeviceAddress,
    pub dst_address: vk::DeviceAddress,
    pub size: vk::DeviceSize,
}
impl Default for CopyMemoryIndirectCommandKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CopyMemoryIndirectInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub src_copy_flags: AddressCopyFlagsKHR,
    pub dst_copy_flags: AddressCopyFlagsKHR,
    pub copy_count: u32,
    pub copy_address_range: StridedDeviceAddressRangeKHR,
}
impl Default for CopyMemoryIndirectInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_COPY_MEMORY_INDIRECT_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for CopyMemoryIndirectInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_COPY_MEMORY_INDIRECT_INFO_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CopyMemoryToImageIndirectCommandKHR {
    pub src_address: vk::DeviceAddress,
    pub buffer_row_length: u32,
    pub buffer_image_height: u32,
    pub image_subresource: vk::ImageSubresourceLayers,
    pub image_offset: vk::Offset3D,
    pub image_extent: vk::Extent3D,
}
impl Default for CopyMemoryToImageIndirectCommandKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CopyMemoryToImageIndirectInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub src_copy_flags: AddressCopyFlagsKHR,
    pub copy_count: u32,
    pub copy_address_range: StridedDeviceAddressRangeKHR,
    pub dst_image: vk::Image,
    pub dst_image_layout: vk::ImageLayout,
    pub p_image_subresources: *const vk::ImageSubresourceLayers,
}
impl Default for CopyMemoryToImageIndirectInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for CopyMemoryToImageIndirectInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceCopyMemoryIndirectFeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub indirect_memory_copy: vk::Bool32,
    pub indirect_memory_to_image_copy: vk::Bool32,
}
impl Default for PhysicalDeviceCopyMemoryIndirectFeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceCopyMemoryIndirectFeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceCopyMemoryIndirectPropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub supported_queues: vk::QueueFlags,
}
impl Default for PhysicalDeviceCopyMemoryIndirectPropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceCopyMemoryIndirectPropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceMaintenance10FeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub maintenance10: vk::Bool32,
}
impl Default for PhysicalDeviceMaintenance10FeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance10FeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_FEATURES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceMaintenance10PropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub rgba4_opaque_black_swizzled: vk::Bool32,
    pub resolve_srgb_format_applies_transfer_function: vk::Bool32,
    pub resolve_srgb_format_supports_transfer_function_control: vk::Bool32,
}
impl Default for PhysicalDeviceMaintenance10PropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance10PropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_PROPERTIES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct RenderingEndInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
}
impl Default for RenderingEndInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_RENDERING_END_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for RenderingEndInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_RENDERING_END_INFO_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct RenderingAttachmentFlagsInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub flags: RenderingAttachmentFlagsKHR,
}
impl Default for RenderingAttachmentFlagsInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_RENDERING_ATTACHMENT_FLAGS_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for RenderingAttachmentFlagsInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_RENDERING_ATTACHMENT_FLAGS_INFO_KHR;
}

pub(crate) type RenderingAttachmentFlagsKHR = vk::Flags;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ResolveImageModeInfoKHR {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub flags: ResolveImageFlagsKHR,
    pub resolve_mode: vk::ResolveModeFlags,
    pub stencil_resolve_mode: vk::ResolveModeFlags,
}
impl Default for ResolveImageModeInfoKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_RESOLVE_IMAGE_MODE_INFO_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for ResolveImageModeInfoKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_RESOLVE_IMAGE_MODE_INFO_KHR;
}

pub(crate) type ResolveImageFlagsKHR = vk::Flags;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceMaintenance7FeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub maintenance7: vk::Bool32,
}
impl Default for PhysicalDeviceMaintenance7FeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance7FeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_FEATURES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceMaintenance7PropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub robust_fragment_shading_rate_attachment_access: vk::Bool32,
    pub separate_depth_stencil_attachment_access: vk::Bool32,
    pub max_descriptor_set_total_uniform_buffers_dynamic: u32,
    pub max_descriptor_set_total_storage_buffers_dynamic: u32,
    pub max_descriptor_set_total_buffers_dynamic: u32,
    pub max_descriptor_set_update_after_bind_total_uniform_buffers_dynamic: u32,
    pub max_descriptor_set_update_after_bind_total_storage_buffers_dynamic: u32,
    pub max_descriptor_set_update_after_bind_total_buffers_dynamic: u32,
}
impl Default for PhysicalDeviceMaintenance7PropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance7PropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_PROPERTIES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceLayeredApiPropertiesListKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub layered_api_count: u32,
    pub p_layered_apis: *mut PhysicalDeviceLayeredApiPropertiesKHR,
}
impl Default for PhysicalDeviceLayeredApiPropertiesListKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_LIST_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceLayeredApiPropertiesListKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_LIST_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceLayeredApiPropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub vendor_id: u32,
    pub device_id: u32,
    pub layered_api: PhysicalDeviceLayeredApiKHR,
    pub device_name: [c_char; MAX_PHYSICAL_DEVICE_NAME_SIZE],
}
impl Default for PhysicalDeviceLayeredApiPropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceLayeredApiPropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_KHR;
}

pub(crate) type PhysicalDeviceLayeredApiKHR = i32;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceLayeredApiVulkanPropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub properties: vk::PhysicalDeviceProperties2<'static>,
}
impl Default for PhysicalDeviceLayeredApiVulkanPropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_VULKAN_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceLayeredApiVulkanPropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_VULKAN_PROPERTIES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceMaintenance9FeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub maintenance9: vk::Bool32,
}
impl Default for PhysicalDeviceMaintenance9FeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance9FeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceMaintenance9PropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub image2_d_view_of3_d_sparse: vk::Bool32,
    pub default_vertex_attribute_value: DefaultVertexAttributeValueKHR,
}
impl Default for PhysicalDeviceMaintenance9PropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceMaintenance9PropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_PROPERTIES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct QueueFamilyOwnershipTransferPropertiesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub optimal_image_transfer_to_queue_families: u32,
}
impl Default for QueueFamilyOwnershipTransferPropertiesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for QueueFamilyOwnershipTransferPropertiesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR;
}

pub(crate) type DefaultVertexAttributeValueKHR = i32;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceUnifiedImageLayoutsFeaturesKHR {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub unified_image_layouts: vk::Bool32,
    pub unified_image_layouts_video: vk::Bool32,
}
impl Default for PhysicalDeviceUnifiedImageLayoutsFeaturesKHR {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceUnifiedImageLayoutsFeaturesKHR {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct AttachmentFeedbackLoopInfoEXT {
    pub s_type: vk::StructureType,
    pub p_next: *const c_void,
    pub feedback_loop_enable: vk::Bool32,
}
impl Default for AttachmentFeedbackLoopInfoEXT {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_ATTACHMENT_FEEDBACK_LOOP_INFO_EXT, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for AttachmentFeedbackLoopInfoEXT {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_ATTACHMENT_FEEDBACK_LOOP_INFO_EXT;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceVulkan14Features {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub global_priority_query: vk::Bool32,
    pub shader_subgroup_rotate: vk::Bool32,
    pub shader_subgroup_rotate_clustered: vk::Bool32,
    pub shader_float_controls2: vk::Bool32,
    pub shader_expect_assume: vk::Bool32,
    pub rectangular_lines: vk::Bool32,
    pub bresenham_lines: vk::Bool32,
    pub smooth_lines: vk::Bool32,
    pub stippled_rectangular_lines: vk::Bool32,
    pub stippled_bresenham_lines: vk::Bool32,
    pub stippled_smooth_lines: vk::Bool32,
    pub vertex_attribute_instance_rate_divisor: vk::Bool32,
    pub vertex_attribute_instance_rate_zero_divisor: vk::Bool32,
    pub index_type_uint8: vk::Bool32,
    pub dynamic_rendering_local_read: vk::Bool32,
    pub maintenance5: vk::Bool32,
    pub maintenance6: vk::Bool32,
    pub pipeline_protected_access: vk::Bool32,
    pub pipeline_robustness: vk::Bool32,
    pub host_image_copy: vk::Bool32,
    pub push_descriptor: vk::Bool32,
}
impl Default for PhysicalDeviceVulkan14Features {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceVulkan14Features {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES;
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct PhysicalDeviceVulkan14Properties {
    pub s_type: vk::StructureType,
    pub p_next: *mut c_void,
    pub line_sub_pixel_precision_bits: u32,
    pub max_vertex_attrib_divisor: u32,
    pub supports_non_zero_first_instance: vk::Bool32,
    pub max_push_descriptors: u32,
    pub dynamic_rendering_local_read_depth_stencil_attachments: vk::Bool32,
    pub dynamic_rendering_local_read_multisampled_attachments: vk::Bool32,
    pub early_fragment_multisample_coverage_after_sample_counting: vk::Bool32,
    pub early_fragment_sample_mask_test_before_sample_counting: vk::Bool32,
    pub depth_stencil_swizzle_one_support: vk::Bool32,
    pub polygon_mode_point_size: vk::Bool32,
    pub non_strict_single_pixel_wide_lines_use_parallelogram: vk::Bool32,
    pub non_strict_wide_lines_use_parallelogram: vk::Bool32,
    pub block_texel_view_compatible_multiple_layers: vk::Bool32,
    pub max_combined_image_sampler_descriptor_count: u32,
    pub fragment_shading_rate_clamp_combiner_inputs: vk::Bool32,
    pub default_robustness_storage_buffers: vk::PipelineRobustnessBufferBehaviorEXT,
    pub default_robustness_uniform_buffers: vk::PipelineRobustnessBufferBehaviorEXT,
    pub default_robustness_vertex_inputs: vk::PipelineRobustnessBufferBehaviorEXT,
    pub default_robustness_images: vk::PipelineRobustnessImageBehaviorEXT,
    pub copy_src_layout_count: u32,
    pub p_copy_src_layouts: *mut vk::ImageLayout,
    pub copy_dst_layout_count: u32,
    pub p_copy_dst_layouts: *mut vk::ImageLayout,
    pub optimal_tiling_layout_uuid: [u8; UUID_SIZE],
    pub identical_memory_type_requirements: vk::Bool32,
}
impl Default for PhysicalDeviceVulkan14Properties {
    fn default() -> Self { Self { s_type: STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_PROPERTIES, ..unsafe { std::mem::zeroed() } } }
}
unsafe impl vk::TaggedStructure for PhysicalDeviceVulkan14Properties {
    const STRUCTURE_TYPE: vk::StructureType = STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_PROPERTIES;
}

pub type PFN_vkCreatePipelineBinariesKHR = unsafe extern "system" fn(device: vk::Device, p_create_info: *const PipelineBinaryCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_binaries: *mut PipelineBinaryHandlesInfoKHR) -> vk::Result;
pub type PFN_vkDestroyPipelineBinaryKHR = unsafe extern "system" fn(device: vk::Device, pipeline_binary: PipelineBinaryKHR, p_allocator: *const vk::AllocationCallbacks);
pub type PFN_vkGetPipelineKeyKHR = unsafe extern "system" fn(device: vk::Device, p_pipeline_create_info: *const PipelineCreateInfoKHR, p_pipeline_key: *mut PipelineBinaryKeyKHR) -> vk::Result;
pub type PFN_vkGetPipelineBinaryDataKHR = unsafe extern "system" fn(device: vk::Device, p_info: *const PipelineBinaryDataInfoKHR, p_pipeline_binary_key: *mut PipelineBinaryKeyKHR, p_pipeline_binary_data_size: *mut usize, p_pipeline_binary_data: *mut c_void) -> vk::Result;
pub type PFN_vkReleaseCapturedPipelineDataKHR = unsafe extern "system" fn(device: vk::Device, p_info: *const ReleaseCapturedPipelineDataInfoKHR, p_allocator: *const vk::AllocationCallbacks) -> vk::Result;
