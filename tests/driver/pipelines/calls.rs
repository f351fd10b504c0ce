//! The commands of `VK_KHR_pipeline_binary`, with every argument and result in the open.

use std::ffi::{CStr, c_void};
use std::ptr;

use ash::vk;
use vulkan_kiln::vk_ext::*;

use crate::gpu::{Gpu, Options};
use crate::support::gpu_with;

/// Faults if it is followed.
pub fn poison<T>() -> *const T {
    ptr::without_provenance(64)
}

pub fn device() -> Gpu {
    device_with(&[], false)
}

pub fn device_with(settings: &[(&str, &str)], disable_internal_cache: bool) -> Gpu {
    let mut identifiers = vk::PhysicalDeviceShaderModuleIdentifierFeaturesEXT::default().shader_module_identifier(true);
    let mut executables =
        vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
    let disable_internal_cache = disable_internal_cache.into();
    let mut control = DevicePipelineBinaryInternalCacheControlKHR { disable_internal_cache, ..Default::default() };
    let chain = vk::DeviceCreateInfo::default();
    let chain = chain.push_next(&mut identifiers).push_next(&mut executables).push_next(&mut control);
    let extensions = vec![vk::EXT_SHADER_MODULE_IDENTIFIER_NAME, vk::KHR_PIPELINE_EXECUTABLE_PROPERTIES_NAME];
    gpu_with(settings, Options { binaries: true, extensions, chain, ..Default::default() })
}

fn command<F>(gpu: &Gpu, name: &CStr) -> F {
    unsafe { gpu.command(name) }
}

pub type Callbacks<'a> = Option<&'a vk::AllocationCallbacks<'a>>;

fn pointer(callbacks: Callbacks<'_>) -> *const vk::AllocationCallbacks<'_> {
    callbacks.map_or(ptr::null(), ptr::from_ref)
}

/// A binary as a program keeps it.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Saved {
    pub key: [u8; 32],
    pub data: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Pipeline(vk::Pipeline),
    Data(&'a [Saved]),
    /// A graphics or compute create info.
    Info(*const c_void),
}

/// The key of a graphics or compute create info, or the global key.
pub fn key(gpu: &Gpu, info: Option<*const c_void>) -> [u8; 32] {
    let get: PFN_vkGetPipelineKeyKHR = command(gpu, c"vkGetPipelineKeyKHR");
    let info = info.map(|info| PipelineCreateInfoKHR { p_next: info.cast_mut(), ..Default::default() });
    let mut key = PipelineBinaryKeyKHR::default();
    unsafe { get(gpu.device.handle(), info.as_ref().map_or(ptr::null(), ptr::from_ref), &mut key) }.result().unwrap();
    assert_eq!(key.key_size, 32);
    key.key
}

/// Gives the result and the count. Without `handles`, it only asks for the count.
pub fn try_create(
    gpu: &Gpu,
    source: Source,
    handles: Option<&mut [PipelineBinaryKHR]>,
    callbacks: Callbacks,
) -> (vk::Result, u32) {
    let saved = if let Source::Data(saved) = source { saved } else { &[] };
    let keys = saved.iter().map(|saved| PipelineBinaryKeyKHR { key_size: 32, key: saved.key, ..Default::default() });
    let data = saved.iter().map(|Saved { data, .. }| PipelineBinaryDataKHR {
        data_size: data.len(),
        p_data: data.as_ptr().cast_mut().cast(),
    });
    let (keys, data): (Vec<_>, Vec<_>) = keys.zip(data).unzip();
    let stored = PipelineBinaryKeysAndDataKHR {
        binary_count: saved.len() as u32,
        p_pipeline_binary_keys: keys.as_ptr(),
        p_pipeline_binary_data: data.as_ptr(),
    };
    let (mut info, mut wrapper) = (PipelineBinaryCreateInfoKHR::default(), PipelineCreateInfoKHR::default());
    match source {
        Source::Pipeline(pipeline) => info.pipeline = pipeline,
        Source::Data(_) => info.p_keys_and_data_info = &stored,
        Source::Info(create_info) => {
            wrapper.p_next = create_info.cast_mut();
            info.p_pipeline_create_info = &wrapper;
        }
    }
    let mut out = PipelineBinaryHandlesInfoKHR::default();
    if let Some(handles) = handles {
        (out.pipeline_binary_count, out.p_pipeline_binaries) = (handles.len() as u32, handles.as_mut_ptr());
    }
    let create: PFN_vkCreatePipelineBinariesKHR = command(gpu, c"vkCreatePipelineBinariesKHR");
    (unsafe { create(gpu.device.handle(), &info, pointer(callbacks), &mut out) }, out.pipeline_binary_count)
}

pub fn create(gpu: &Gpu, source: Source) -> Result<Vec<PipelineBinaryKHR>, vk::Result> {
    let (result, count) = try_create(gpu, source, None, None);
    let mut handles = result.result_with_success(vec![PipelineBinaryKHR::null(); count as usize])?;
    try_create(gpu, source, Some(&mut handles), None).0.result_with_success(handles)
}

/// Gives the result, the size and the key.
pub fn try_data(gpu: &Gpu, binary: PipelineBinaryKHR, buffer: Option<&mut [u8]>) -> (vk::Result, usize, [u8; 32]) {
    let get: PFN_vkGetPipelineBinaryDataKHR = command(gpu, c"vkGetPipelineBinaryDataKHR");
    let info = PipelineBinaryDataInfoKHR { pipeline_binary: binary, ..Default::default() };
    let (mut size, data) = buffer.map_or((0, ptr::null_mut()), |buffer| (buffer.len(), buffer.as_mut_ptr()));
    let mut key = PipelineBinaryKeyKHR::default();
    (unsafe { get(gpu.device.handle(), &info, &mut key, &mut size, data.cast()) }, size, key.key)
}

/// The keys and data of the binaries that `source` gives.
pub fn save(gpu: &Gpu, source: Source) -> Result<Vec<Saved>, vk::Result> {
    let handles = create(gpu, source)?;
    let save = |&binary| {
        let mut data = vec![0; try_data(gpu, binary, None).1];
        let (result, _, key) = try_data(gpu, binary, Some(&mut data));
        result.result_with_success(Saved { key, data })
    };
    let saved = handles.iter().map(save).collect();
    destroy(gpu, &handles, None);
    saved
}

pub fn destroy(gpu: &Gpu, binaries: &[PipelineBinaryKHR], callbacks: Callbacks) {
    let destroy: PFN_vkDestroyPipelineBinaryKHR = command(gpu, c"vkDestroyPipelineBinaryKHR");
    binaries.iter().for_each(|&binary| unsafe { destroy(gpu.device.handle(), binary, pointer(callbacks)) });
}

pub fn release(gpu: &Gpu, pipeline: vk::Pipeline, callbacks: Callbacks) {
    let release: PFN_vkReleaseCapturedPipelineDataKHR = command(gpu, c"vkReleaseCapturedPipelineDataKHR");
    let info = ReleaseCapturedPipelineDataInfoKHR { pipeline, ..Default::default() };
    unsafe { release(gpu.device.handle(), &info, pointer(callbacks)) }.result().unwrap();
}

pub fn properties(gpu: &Gpu) -> PhysicalDevicePipelineBinaryPropertiesKHR {
    let mut properties = PhysicalDevicePipelineBinaryPropertiesKHR::default();
    let mut all = vk::PhysicalDeviceProperties2::default().push_next(&mut properties);
    unsafe { gpu.instance.get_physical_device_properties2(gpu.physical, &mut all) };
    properties
}
