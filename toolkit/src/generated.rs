// Generated from vk.xml by `cargo xtask generate`. Do not edit.

//! The declarations of `VK_KHR_pipeline_binary`, which ash lacks.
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

pub type PFN_vkCreatePipelineBinariesKHR = unsafe extern "system" fn(device: vk::Device, p_create_info: *const PipelineBinaryCreateInfoKHR, p_allocator: *const vk::AllocationCallbacks, p_binaries: *mut PipelineBinaryHandlesInfoKHR) -> vk::Result;
pub type PFN_vkDestroyPipelineBinaryKHR = unsafe extern "system" fn(device: vk::Device, pipeline_binary: PipelineBinaryKHR, p_allocator: *const vk::AllocationCallbacks);
pub type PFN_vkGetPipelineKeyKHR = unsafe extern "system" fn(device: vk::Device, p_pipeline_create_info: *const PipelineCreateInfoKHR, p_pipeline_key: *mut PipelineBinaryKeyKHR) -> vk::Result;
pub type PFN_vkGetPipelineBinaryDataKHR = unsafe extern "system" fn(device: vk::Device, p_info: *const PipelineBinaryDataInfoKHR, p_pipeline_binary_key: *mut PipelineBinaryKeyKHR, p_pipeline_binary_data_size: *mut usize, p_pipeline_binary_data: *mut c_void) -> vk::Result;
pub type PFN_vkReleaseCapturedPipelineDataKHR = unsafe extern "system" fn(device: vk::Device, p_info: *const ReleaseCapturedPipelineDataInfoKHR, p_allocator: *const vk::AllocationCallbacks) -> vk::Result;
