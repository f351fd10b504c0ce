// Generated from vk.xml by `cargo xtask generate`. Do not edit.

//! The declarations of extensions that ash lacks.
#![allow(dead_code, non_camel_case_types, unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, c_void};

use ash::vk;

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
pub const EXT_DESCRIPTOR_HEAP_SPEC_VERSION: u32 = 1;
pub const EXT_DESCRIPTOR_HEAP_EXTENSION_NAME: &CStr = c"VK_EXT_descriptor_heap";
pub const BUFFER_USAGE_DESCRIPTOR_HEAP_BIT_EXT: vk::BufferUsageFlags = vk::BufferUsageFlags::from_raw(1 << 28);
pub const BUFFER_USAGE_2_DESCRIPTOR_HEAP_BIT_EXT: vk::BufferUsageFlags2KHR = vk::BufferUsageFlags2KHR::from_raw(1 << 28);
pub const PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT: vk::PipelineCreateFlags2KHR = vk::PipelineCreateFlags2KHR::from_raw(1 << 36);
pub const IMAGE_CREATE_DESCRIPTOR_HEAP_CAPTURE_REPLAY_BIT_EXT: vk::ImageCreateFlags = vk::ImageCreateFlags::from_raw(1 << 16);
pub const STRUCTURE_TYPE_TEXEL_BUFFER_DESCRIPTOR_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135000);
pub const STRUCTURE_TYPE_IMAGE_DESCRIPTOR_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135001);
pub const STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135002);
pub const STRUCTURE_TYPE_BIND_HEAP_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135003);
pub const STRUCTURE_TYPE_PUSH_DATA_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135004);
pub const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_CONSTANT_OFFSET_EXT: DescriptorMappingSourceEXT = 0;
pub const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT: DescriptorMappingSourceEXT = 1;
pub const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_EXT: DescriptorMappingSourceEXT = 2;
pub const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_ARRAY_EXT: DescriptorMappingSourceEXT = 3;
pub const DESCRIPTOR_MAPPING_SOURCE_RESOURCE_HEAP_DATA_EXT: DescriptorMappingSourceEXT = 4;
pub const DESCRIPTOR_MAPPING_SOURCE_PUSH_DATA_EXT: DescriptorMappingSourceEXT = 5;
pub const DESCRIPTOR_MAPPING_SOURCE_PUSH_ADDRESS_EXT: DescriptorMappingSourceEXT = 6;
pub const DESCRIPTOR_MAPPING_SOURCE_INDIRECT_ADDRESS_EXT: DescriptorMappingSourceEXT = 7;
pub const DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_SHADER_RECORD_INDEX_EXT: DescriptorMappingSourceEXT = 8;
pub const DESCRIPTOR_MAPPING_SOURCE_SHADER_RECORD_DATA_EXT: DescriptorMappingSourceEXT = 9;
pub const DESCRIPTOR_MAPPING_SOURCE_SHADER_RECORD_ADDRESS_EXT: DescriptorMappingSourceEXT = 10;
pub const STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT: vk::StructureType = vk::StructureType::from_raw(1000135005);
pub const STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135006);
pub const SPIRV_RESOURCE_TYPE_ALL_EXT: SpirvResourceTypeFlagsEXT = 0x7FFFFFFF;
pub const SPIRV_RESOURCE_TYPE_SAMPLER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x1;
pub const SPIRV_RESOURCE_TYPE_SAMPLED_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x2;
pub const SPIRV_RESOURCE_TYPE_READ_ONLY_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x4;
pub const SPIRV_RESOURCE_TYPE_READ_WRITE_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x8;
pub const SPIRV_RESOURCE_TYPE_COMBINED_SAMPLED_IMAGE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x10;
pub const SPIRV_RESOURCE_TYPE_UNIFORM_BUFFER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x20;
pub const SPIRV_RESOURCE_TYPE_READ_ONLY_STORAGE_BUFFER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x40;
pub const SPIRV_RESOURCE_TYPE_READ_WRITE_STORAGE_BUFFER_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x80;
pub const SPIRV_RESOURCE_TYPE_ACCELERATION_STRUCTURE_BIT_EXT: SpirvResourceTypeFlagsEXT = 0x100;
pub const ACCESS_2_SAMPLER_HEAP_READ_BIT_EXT: vk::AccessFlags2 = vk::AccessFlags2::from_raw(1 << 57);
pub const ACCESS_2_RESOURCE_HEAP_READ_BIT_EXT: vk::AccessFlags2 = vk::AccessFlags2::from_raw(1 << 58);
pub const STRUCTURE_TYPE_OPAQUE_CAPTURE_DATA_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135007);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_PROPERTIES_EXT: vk::StructureType = vk::StructureType::from_raw(1000135008);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000135009);
pub const STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135010);
pub const STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_INDEX_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000135011);
pub const SHADER_CREATE_DESCRIPTOR_HEAP_BIT_EXT: vk::ShaderCreateFlagsEXT = vk::ShaderCreateFlagsEXT::from_raw(1 << 10);
pub const EXT_DEVICE_GENERATED_COMMANDS_SPEC_VERSION: u32 = 1;
pub const EXT_DEVICE_GENERATED_COMMANDS_EXTENSION_NAME: &CStr = c"VK_EXT_device_generated_commands";
pub const SHADER_CREATE_INDIRECT_BINDABLE_BIT_EXT: vk::ShaderCreateFlagsEXT = vk::ShaderCreateFlagsEXT::from_raw(1 << 7);
pub const BUFFER_USAGE_2_PREPROCESS_BUFFER_BIT_EXT: vk::BufferUsageFlags2KHR = vk::BufferUsageFlags2KHR::from_raw(1 << 31);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_FEATURES_EXT: vk::StructureType = vk::StructureType::from_raw(1000572000);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_PROPERTIES_EXT: vk::StructureType = vk::StructureType::from_raw(1000572001);
pub const STRUCTURE_TYPE_GENERATED_COMMANDS_MEMORY_REQUIREMENTS_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572002);
pub const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572003);
pub const STRUCTURE_TYPE_GENERATED_COMMANDS_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572004);
pub const STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572006);
pub const STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_TOKEN_EXT: vk::StructureType = vk::StructureType::from_raw(1000572007);
pub const STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_PIPELINE_EXT: vk::StructureType = vk::StructureType::from_raw(1000572008);
pub const STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_SHADER_EXT: vk::StructureType = vk::StructureType::from_raw(1000572009);
pub const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_PIPELINE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572010);
pub const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572011);
pub const STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_SHADER_LAYOUT_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572012);
pub const STRUCTURE_TYPE_GENERATED_COMMANDS_PIPELINE_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572013);
pub const STRUCTURE_TYPE_GENERATED_COMMANDS_SHADER_INFO_EXT: vk::StructureType = vk::StructureType::from_raw(1000572014);
pub const OBJECT_TYPE_INDIRECT_COMMANDS_LAYOUT_EXT: vk::ObjectType = vk::ObjectType::from_raw(1000572000);
pub const OBJECT_TYPE_INDIRECT_EXECUTION_SET_EXT: vk::ObjectType = vk::ObjectType::from_raw(1000572001);
pub const PIPELINE_CREATE_2_INDIRECT_BINDABLE_BIT_EXT: vk::PipelineCreateFlags2KHR = vk::PipelineCreateFlags2KHR::from_raw(1 << 38);
pub const PIPELINE_STAGE_COMMAND_PREPROCESS_BIT_EXT: vk::PipelineStageFlags = vk::PipelineStageFlags::from_raw(1 << 17);
pub const ACCESS_COMMAND_PREPROCESS_READ_BIT_EXT: vk::AccessFlags = vk::AccessFlags::from_raw(1 << 17);
pub const ACCESS_COMMAND_PREPROCESS_WRITE_BIT_EXT: vk::AccessFlags = vk::AccessFlags::from_raw(1 << 18);
pub const INDIRECT_COMMANDS_TOKEN_TYPE_EXECUTION_SET_EXT: IndirectCommandsTokenTypeEXT = 0;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_CONSTANT_EXT: IndirectCommandsTokenTypeEXT = 1;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_SEQUENCE_INDEX_EXT: IndirectCommandsTokenTypeEXT = 2;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_INDEX_BUFFER_EXT: IndirectCommandsTokenTypeEXT = 3;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_VERTEX_BUFFER_EXT: IndirectCommandsTokenTypeEXT = 4;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_INDEXED_EXT: IndirectCommandsTokenTypeEXT = 5;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_EXT: IndirectCommandsTokenTypeEXT = 6;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_INDEXED_COUNT_EXT: IndirectCommandsTokenTypeEXT = 7;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_COUNT_EXT: IndirectCommandsTokenTypeEXT = 8;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DISPATCH_EXT: IndirectCommandsTokenTypeEXT = 9;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_MESH_TASKS_EXT: IndirectCommandsTokenTypeEXT = 1000328000;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_MESH_TASKS_COUNT_EXT: IndirectCommandsTokenTypeEXT = 1000328001;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_DATA_EXT: IndirectCommandsTokenTypeEXT = 1000135000;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_DATA_SEQUENCE_INDEX_EXT: IndirectCommandsTokenTypeEXT = 1000135001;
pub const INDIRECT_COMMANDS_TOKEN_TYPE_TRACE_RAYS2_EXT: IndirectCommandsTokenTypeEXT = 1000386004;
pub const INDIRECT_EXECUTION_SET_INFO_TYPE_PIPELINES_EXT: IndirectExecutionSetInfoTypeEXT = 0;
pub const INDIRECT_EXECUTION_SET_INFO_TYPE_SHADER_OBJECTS_EXT: IndirectExecutionSetInfoTypeEXT = 1;
pub const INDIRECT_COMMANDS_LAYOUT_USAGE_EXPLICIT_PREPROCESS_BIT_EXT: IndirectCommandsLayoutUsageFlagsEXT = 0x1;
pub const INDIRECT_COMMANDS_LAYOUT_USAGE_UNORDERED_SEQUENCES_BIT_EXT: IndirectCommandsLayoutUsageFlagsEXT = 0x2;
pub const INDIRECT_COMMANDS_INPUT_MODE_VULKAN_INDEX_BUFFER_EXT: IndirectCommandsInputModeFlagsEXT = 0x1;
pub const INDIRECT_COMMANDS_INPUT_MODE_DXGI_INDEX_BUFFER_EXT: IndirectCommandsInputModeFlagsEXT = 0x2;
pub const KHR_COPY_MEMORY_INDIRECT_SPEC_VERSION: u32 = 1;
pub const KHR_COPY_MEMORY_INDIRECT_EXTENSION_NAME: &CStr = c"VK_KHR_copy_memory_indirect";
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR: vk::StructureType = vk::StructureType::from_raw(1000549000);
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR: vk::StructureType = vk::StructureType::from_raw(1000426001);
pub const STRUCTURE_TYPE_COPY_MEMORY_INDIRECT_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000549002);
pub const STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR: vk::StructureType = vk::StructureType::from_raw(1000549003);
pub const PIPELINE_STAGE_2_COPY_INDIRECT_BIT_KHR: vk::PipelineStageFlags2 = vk::PipelineStageFlags2::from_raw(1 << 46);
pub const FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR: vk::FormatFeatureFlags2 = vk::FormatFeatureFlags2::from_raw(1 << 59);
pub const ADDRESS_COPY_DEVICE_LOCAL_BIT_KHR: AddressCopyFlagsKHR = 0x1;
pub const ADDRESS_COPY_SPARSE_BIT_KHR: AddressCopyFlagsKHR = 0x2;
pub const ADDRESS_COPY_PROTECTED_BIT_KHR: AddressCopyFlagsKHR = 0x4;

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
pub struct HostAddressRangeEXT {
    pub address: *mut c_void,
    pub size: usize,
}
impl Default for HostAddressRangeEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct HostAddressRangeConstEXT {
    pub address: *const c_void,
    pub size: usize,
}
impl Default for HostAddressRangeConstEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DeviceAddressRangeEXT {
    pub address: vk::DeviceAddress,
    pub size: vk::DeviceSize,
}
impl Default for DeviceAddressRangeEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct TexelBufferDescriptorInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ImageDescriptorInfoEXT {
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
pub struct ResourceDescriptorInfoEXT {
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
pub union ResourceDescriptorDataEXT {
    pub p_image: *const ImageDescriptorInfoEXT,
    pub p_texel_buffer: *const TexelBufferDescriptorInfoEXT,
    pub p_address_range: *const DeviceAddressRangeEXT,
    pub p_tensor_arm: *const c_void,
}
impl Default for ResourceDescriptorDataEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct BindHeapInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PushDataInfoEXT {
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

pub type DescriptorMappingSourceEXT = i32;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourceConstantOffsetEXT {
    pub heap_offset: u32,
    pub heap_array_stride: u32,
    pub p_embedded_sampler: *const vk::SamplerCreateInfo<'static>,
    pub sampler_heap_offset: u32,
    pub sampler_heap_array_stride: u32,
}
impl Default for DescriptorMappingSourceConstantOffsetEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourcePushIndexEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourceIndirectIndexEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourceHeapDataEXT {
    pub heap_offset: u32,
    pub push_offset: u32,
}
impl Default for DescriptorMappingSourceHeapDataEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourceIndirectAddressEXT {
    pub push_offset: u32,
    pub address_offset: u32,
}
impl Default for DescriptorMappingSourceIndirectAddressEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourceShaderRecordIndexEXT {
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
pub union DescriptorMappingSourceDataEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DescriptorMappingSourceIndirectIndexArrayEXT {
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

pub type SpirvResourceTypeFlagsEXT = vk::Flags;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct DescriptorSetAndBindingMappingEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ShaderDescriptorSetAndBindingMappingInfoEXT {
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
unsafe impl vk::ExtendsPipelineShaderStageCreateInfo for ShaderDescriptorSetAndBindingMappingInfoEXT {}
unsafe impl vk::ExtendsShaderCreateInfoEXT for ShaderDescriptorSetAndBindingMappingInfoEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct OpaqueCaptureDataCreateInfoEXT {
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
unsafe impl vk::ExtendsImageCreateInfo for OpaqueCaptureDataCreateInfoEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceDescriptorHeapFeaturesEXT {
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
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceDescriptorHeapFeaturesEXT {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceDescriptorHeapFeaturesEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceDescriptorHeapPropertiesEXT {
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
unsafe impl vk::ExtendsPhysicalDeviceProperties2 for PhysicalDeviceDescriptorHeapPropertiesEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CommandBufferInheritanceDescriptorHeapInfoEXT {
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
unsafe impl vk::ExtendsCommandBufferInheritanceInfo for CommandBufferInheritanceDescriptorHeapInfoEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct SamplerCustomBorderColorIndexCreateInfoEXT {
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
unsafe impl vk::ExtendsSamplerCreateInfo for SamplerCustomBorderColorIndexCreateInfoEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {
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
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {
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
unsafe impl vk::ExtendsPhysicalDeviceProperties2 for PhysicalDeviceDeviceGeneratedCommandsPropertiesEXT {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeneratedCommandsMemoryRequirementsInfoEXT {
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
pub struct IndirectExecutionSetCreateInfoEXT {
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
pub union IndirectExecutionSetInfoEXT {
    pub p_pipeline_info: *const IndirectExecutionSetPipelineInfoEXT,
    pub p_shader_info: *const IndirectExecutionSetShaderInfoEXT,
}
impl Default for IndirectExecutionSetInfoEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectExecutionSetPipelineInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectExecutionSetShaderInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeneratedCommandsInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct WriteIndirectExecutionSetPipelineEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectCommandsLayoutCreateInfoEXT {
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
pub struct IndirectCommandsLayoutTokenEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DrawIndirectCountIndirectCommandEXT {
    pub buffer_address: vk::DeviceAddress,
    pub stride: u32,
    pub command_count: u32,
}
impl Default for DrawIndirectCountIndirectCommandEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectCommandsVertexBufferTokenEXT {
    pub vertex_binding_unit: u32,
}
impl Default for IndirectCommandsVertexBufferTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct BindVertexBufferIndirectCommandEXT {
    pub buffer_address: vk::DeviceAddress,
    pub size: u32,
    pub stride: u32,
}
impl Default for BindVertexBufferIndirectCommandEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectCommandsIndexBufferTokenEXT {
    pub mode: IndirectCommandsInputModeFlagsEXT,
}
impl Default for IndirectCommandsIndexBufferTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct BindIndexBufferIndirectCommandEXT {
    pub buffer_address: vk::DeviceAddress,
    pub size: u32,
    pub index_type: vk::IndexType,
}
impl Default for BindIndexBufferIndirectCommandEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectCommandsPushConstantTokenEXT {
    pub update_range: vk::PushConstantRange,
}
impl Default for IndirectCommandsPushConstantTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectCommandsExecutionSetTokenEXT {
    pub ty: IndirectExecutionSetInfoTypeEXT,
    pub shader_stages: vk::ShaderStageFlags,
}
impl Default for IndirectCommandsExecutionSetTokenEXT {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub union IndirectCommandsTokenDataEXT {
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
pub struct IndirectCommandsLayoutEXT(u64);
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
pub struct IndirectExecutionSetEXT(u64);
impl IndirectExecutionSetEXT {
    pub const fn null() -> Self { Self(0) }
}
impl vk::Handle for IndirectExecutionSetEXT {
    const TYPE: vk::ObjectType = OBJECT_TYPE_INDIRECT_EXECUTION_SET_EXT;
    fn as_raw(self) -> u64 { self.0 }
    fn from_raw(raw: u64) -> Self { Self(raw) }
}

pub type IndirectCommandsTokenTypeEXT = i32;

pub type IndirectExecutionSetInfoTypeEXT = i32;

pub type IndirectCommandsLayoutUsageFlagsEXT = vk::Flags;

pub type IndirectCommandsInputModeFlagsEXT = vk::Flags;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct IndirectExecutionSetShaderLayoutInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeneratedCommandsPipelineInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeneratedCommandsShaderInfoEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct WriteIndirectExecutionSetShaderEXT {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct StridedDeviceAddressRangeKHR {
    pub address: vk::DeviceAddress,
    pub size: vk::DeviceSize,
    pub stride: vk::DeviceSize,
}
impl Default for StridedDeviceAddressRangeKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

pub type AddressCopyFlagsKHR = vk::Flags;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CopyMemoryIndirectCommandKHR {
    pub src_address: vk::DeviceAddress,
    pub dst_address: vk::DeviceAddress,
    pub size: vk::DeviceSize,
}
impl Default for CopyMemoryIndirectCommandKHR {
    fn default() -> Self { unsafe { std::mem::zeroed() } }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CopyMemoryIndirectInfoKHR {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CopyMemoryToImageIndirectCommandKHR {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CopyMemoryToImageIndirectInfoKHR {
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

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceCopyMemoryIndirectFeaturesKHR {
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
unsafe impl vk::ExtendsPhysicalDeviceFeatures2 for PhysicalDeviceCopyMemoryIndirectFeaturesKHR {}
unsafe impl vk::ExtendsDeviceCreateInfo for PhysicalDeviceCopyMemoryIndirectFeaturesKHR {}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PhysicalDeviceCopyMemoryIndirectPropertiesKHR {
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
unsafe impl vk::ExtendsPhysicalDeviceProperties2 for PhysicalDeviceCopyMemoryIndirectPropertiesKHR {}

pub type PFN_vkCreatePipelineBinariesKHR = unsafe extern "system" fn(device: vk::Device, p_create_info: *const PipelineBinaryCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_binaries: *mut PipelineBinaryHandlesInfoKHR) -> vk::Result;
pub type PFN_vkDestroyPipelineBinaryKHR = unsafe extern "system" fn(device: vk::Device, pipeline_binary: PipelineBinaryKHR, p_allocator: *const vk::AllocationCallbacks);
pub type PFN_vkGetPipelineKeyKHR = unsafe extern "system" fn(device: vk::Device, p_pipeline_create_info: *const PipelineCreateInfoKHR, p_pipeline_key: *mut PipelineBinaryKeyKHR) -> vk::Result;
pub type PFN_vkGetPipelineBinaryDataKHR = unsafe extern "system" fn(device: vk::Device, p_info: *const PipelineBinaryDataInfoKHR, p_pipeline_binary_key: *mut PipelineBinaryKeyKHR, p_pipeline_binary_data_size: *mut usize, p_pipeline_binary_data: *mut c_void) -> vk::Result;
pub type PFN_vkReleaseCapturedPipelineDataKHR = unsafe extern "system" fn(device: vk::Device, p_info: *const ReleaseCapturedPipelineDataInfoKHR, p_allocator: *const vk::AllocationCallbacks) -> vk::Result;
pub type PFN_vkWriteSamplerDescriptorsEXT = unsafe extern "system" fn(device: vk::Device, sampler_count: u32, p_samplers: *const vk::SamplerCreateInfo, p_descriptors: *const HostAddressRangeEXT) -> vk::Result;
pub type PFN_vkWriteResourceDescriptorsEXT = unsafe extern "system" fn(device: vk::Device, resource_count: u32, p_resources: *const ResourceDescriptorInfoEXT, p_descriptors: *const HostAddressRangeEXT) -> vk::Result;
pub type PFN_vkCmdBindSamplerHeapEXT = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, p_bind_info: *const BindHeapInfoEXT);
pub type PFN_vkCmdBindResourceHeapEXT = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, p_bind_info: *const BindHeapInfoEXT);
pub type PFN_vkCmdPushDataEXT = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, p_push_data_info: *const PushDataInfoEXT);
pub type PFN_vkGetImageOpaqueCaptureDataEXT = unsafe extern "system" fn(device: vk::Device, image_count: u32, p_images: *const vk::Image, p_datas: *mut HostAddressRangeEXT) -> vk::Result;
pub type PFN_vkGetPhysicalDeviceDescriptorSizeEXT = unsafe extern "system" fn(physical_device: vk::PhysicalDevice, descriptor_type: vk::DescriptorType) -> vk::DeviceSize;
pub type PFN_vkRegisterCustomBorderColorEXT = unsafe extern "system" fn(device: vk::Device, p_border_color: *const vk::SamplerCustomBorderColorCreateInfoEXT, request_index: vk::Bool32, p_index: *mut u32) -> vk::Result;
pub type PFN_vkUnregisterCustomBorderColorEXT = unsafe extern "system" fn(device: vk::Device, index: u32);
pub type PFN_vkGetGeneratedCommandsMemoryRequirementsEXT = unsafe extern "system" fn(device: vk::Device, p_info: *const GeneratedCommandsMemoryRequirementsInfoEXT, p_memory_requirements: *mut vk::MemoryRequirements2);
pub type PFN_vkCmdPreprocessGeneratedCommandsEXT = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, p_generated_commands_info: *const GeneratedCommandsInfoEXT, state_command_buffer: vk::CommandBuffer);
pub type PFN_vkCmdExecuteGeneratedCommandsEXT = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, is_preprocessed: vk::Bool32, p_generated_commands_info: *const GeneratedCommandsInfoEXT);
pub type PFN_vkCreateIndirectCommandsLayoutEXT = unsafe extern "system" fn(device: vk::Device, p_create_info: *const IndirectCommandsLayoutCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_indirect_commands_layout: *mut IndirectCommandsLayoutEXT) -> vk::Result;
pub type PFN_vkDestroyIndirectCommandsLayoutEXT = unsafe extern "system" fn(device: vk::Device, indirect_commands_layout: IndirectCommandsLayoutEXT, p_allocator: *const vk::AllocationCallbacks);
pub type PFN_vkCreateIndirectExecutionSetEXT = unsafe extern "system" fn(device: vk::Device, p_create_info: *const IndirectExecutionSetCreateInfoEXT, p_allocator: *const vk::AllocationCallbacks, p_indirect_execution_set: *mut IndirectExecutionSetEXT) -> vk::Result;
pub type PFN_vkDestroyIndirectExecutionSetEXT = unsafe extern "system" fn(device: vk::Device, indirect_execution_set: IndirectExecutionSetEXT, p_allocator: *const vk::AllocationCallbacks);
pub type PFN_vkUpdateIndirectExecutionSetPipelineEXT = unsafe extern "system" fn(device: vk::Device, indirect_execution_set: IndirectExecutionSetEXT, execution_set_write_count: u32, p_execution_set_writes: *const WriteIndirectExecutionSetPipelineEXT);
pub type PFN_vkUpdateIndirectExecutionSetShaderEXT = unsafe extern "system" fn(device: vk::Device, indirect_execution_set: IndirectExecutionSetEXT, execution_set_write_count: u32, p_execution_set_writes: *const WriteIndirectExecutionSetShaderEXT);
pub type PFN_vkCmdCopyMemoryIndirectKHR = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, p_copy_memory_indirect_info: *const CopyMemoryIndirectInfoKHR);
pub type PFN_vkCmdCopyMemoryToImageIndirectKHR = unsafe extern "system" fn(command_buffer: vk::CommandBuffer, p_copy_memory_to_image_indirect_info: *const CopyMemoryToImageIndirectInfoKHR);
