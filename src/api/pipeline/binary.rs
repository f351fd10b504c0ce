//! The commands of `VK_KHR_pipeline_binary`.

use std::sync::Arc;

use ash::vk;

use super::held::HeldBinary;
use super::request::read_any;
use crate::api::{Allocator, Enumeration, Handle, objects, slice};
use crate::device::Device;
use crate::error::{Error, Result};
use crate::pipeline::{Binary, BinaryError, Key};
use crate::vk_ext::{
    ERROR_NOT_ENOUGH_SPACE_KHR, PIPELINE_BINARY_MISSING_KHR, PipelineBinaryCreateInfoKHR, PipelineBinaryDataInfoKHR,
    PipelineBinaryDataKHR, PipelineBinaryHandlesInfoKHR, PipelineBinaryKHR, PipelineBinaryKeyKHR,
    PipelineCreateInfoKHR, ReleaseCapturedPipelineDataInfoKHR,
};

objects! {
    PipelineBinaryKHR => HeldBinary, destroy_pipeline_binary;
}

pub unsafe fn get_pipeline_key(
    device: &Device,
    info: Option<&PipelineCreateInfoKHR>,
    out: &mut PipelineBinaryKeyKHR,
) -> Result {
    let request = info.map(|info| read_any(info)).transpose()?;
    write_key(out, request.map_or(device.pipelines.global_key, |request| device.pipelines.key(&request)));
    Ok(())
}

pub unsafe fn create_pipeline_binaries(
    device: &Device,
    info: &PipelineBinaryCreateInfoKHR,
    allocator: Allocator,
    handles: &mut PipelineBinaryHandlesInfoKHR,
) -> Result<vk::Result> {
    let out = Enumeration::new(handles.p_pipeline_binaries, &mut handles.pipeline_binary_count);
    if let Some(stored) = info.p_keys_and_data_info.as_ref() {
        let keys = slice(stored.p_pipeline_binary_keys, stored.binary_count);
        let sources = keys.iter().zip(slice(stored.p_pipeline_binary_data, stored.binary_count)).enumerate();
        return Ok(create_each(
            device,
            out,
            sources,
            |(index, (key, data))| import(index, key, data, allocator),
            allocator,
        ));
    }
    let binaries = find_binaries(device, info);
    match binaries {
        Ok(binaries) => Ok(create_each(device, out, &binaries, |binary| HeldBinary::new(binary, allocator), allocator)),
        Err(error) => {
            // A program that asked for the count first may clean up all that many handles.
            let capacity = out.capacity().unwrap_or(0);
            let _ = out.write(vec![PipelineBinaryKHR::null(); capacity]);
            handles.pipeline_binary_count = 0;
            Err(error)
        }
    }
}

unsafe fn find_binaries(device: &Device, info: &PipelineBinaryCreateInfoKHR) -> Result<Vec<Arc<Binary>>> {
    let failed = |reason| Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, reason);
    if let Some(pipeline) = info.pipeline.get_optional() {
        let captured = pipeline.captured.lock().as_ref().map(|held| held.iter().map(HeldBinary::share).collect());
        return captured.ok_or_else(|| failed("the pipeline did not capture its data, or has released it"));
    }
    let info =
        info.p_pipeline_create_info.as_ref().ok_or_else(|| failed("there is no data, pipeline or create info"))?;
    Ok(device.pipelines.probe(&read_any(info)?).ok_or(PIPELINE_BINARY_MISSING_KHR)?)
}

/// Attempts every binary that there is room for, and gives the first error.
fn create_each<T>(
    device: &Device,
    out: Enumeration<PipelineBinaryKHR>,
    sources: impl IntoIterator<Item = T>,
    make: impl Fn(T) -> Result<HeldBinary>,
    allocator: Allocator,
) -> vk::Result {
    let mut first_error = None;
    let result = out.fill(sources, |place, source| {
        *place = make(source).and_then(|binary| allocator.create(binary)).unwrap_or_else(|Error { code, reason }| {
            reason.into_iter().for_each(|reason| device.log().error(reason));
            first_error.get_or_insert(code);
            PipelineBinaryKHR::null()
        });
    });
    first_error.unwrap_or(result)
}

unsafe fn import(
    index: usize,
    key: &PipelineBinaryKeyKHR,
    data: &PipelineBinaryDataKHR,
    allocator: Allocator,
) -> Result<HeldBinary> {
    let bytes = allocator.copy(slice(data.p_data.cast(), data.data_size))?;
    let has_key = |binary: &Binary| key.key.get(..key.key_size as usize) == Some(&binary.key().0);
    let binary = Binary::parse(bytes).and_then(|binary| Some(binary).filter(has_key).ok_or(BinaryError::WrongKey));
    let refuse = |error| format!("pipeline binary {index} is refused: {error}");
    binary.map(HeldBinary).map_err(|error| Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, refuse(error)))
}

pub unsafe fn get_pipeline_binary_data(
    _: vk::Device,
    info: &PipelineBinaryDataInfoKHR,
    key: &mut PipelineBinaryKeyKHR,
    out: Enumeration<u8, usize>,
) -> vk::Result {
    let HeldBinary(binary) = info.pipeline_binary.get();
    write_key(key, binary.key());
    if out.capacity().is_some_and(|capacity| capacity < binary.bytes().len()) {
        out.set_count(binary.bytes().len());
        return ERROR_NOT_ENOUGH_SPACE_KHR;
    }
    out.write(binary.bytes().iter().copied())
}

pub unsafe fn release_captured_pipeline_data(
    _: vk::Device,
    info: &ReleaseCapturedPipelineDataInfoKHR,
    _: Allocator,
) -> Result {
    *info.pipeline.get().captured.lock() = None;
    Ok(())
}

fn write_key(out: &mut PipelineBinaryKeyKHR, key: Key) {
    out.key_size = size_of::<Key>() as u32;
    out.key = key.0;
}
