//! Saves a pipeline with `VK_KHR_pipeline_binary`, and restores it on the next run with no shader module.
//!
//!     cargo run --example pipeline_binary -- squares.bin     # compiles, and saves
//!     cargo run --example pipeline_binary -- squares.bin     # restores
//!
//! It goes through the loader if `VK_ICD_FILENAMES` names a driver, and otherwise uses the one that is linked in.
#![allow(unsafe_code)]

pub mod common;

use std::error::Error;
use std::ptr::{null, null_mut};
use std::time::Instant;
use std::{env, fs};

use ash::prelude::VkResult;
use ash::vk;
use kiln_toolkit::gpu::{Bindings, Gpu, Options, Pipeline, Shader};
use serde::{Deserialize, Serialize};
use vulkan_kiln::vk_ext::*;

/// What a program keeps of a pipeline.
#[derive(Serialize, Deserialize)]
struct Saved {
    global_key: Vec<u8>,
    /// The key and the data of each binary, in the driver's order.
    binaries: Vec<(Vec<u8>, Vec<u8>)>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("usage: pipeline_binary FILE")?;
    let entry = match env::var_os("VK_ICD_FILENAMES") {
        // SAFETY: the system's Vulkan loader is sound to load.
        Some(_) => unsafe { ash::Entry::load() }?,
        None => vulkan_kiln::entry(),
    };
    let gpu = Gpu::new(&entry, Options { binaries: true, ..Default::default() })?;

    // The specification makes binaries valid only under the global key that they were saved with. Kiln would open
    // them under any, but a portable program checks.
    let saved = fs::read(&path).ok().and_then(|bytes| postcard::from_bytes::<Saved>(&bytes).ok());
    let saved = saved.filter(|saved| saved.global_key == gpu.global_key());

    let squares = common::squares(&gpu, |bindings| -> Result<_, Box<dyn Error>> {
        let start = Instant::now();
        if let Some(Ok(pipeline)) = saved.map(|saved| restore(&gpu, bindings, &saved)) {
            println!("restored the pipeline from {path:?} in {:.1?}", start.elapsed());
            return Ok(pipeline);
        }
        let (pipeline, saved) = create_and_save(&gpu, bindings)?;
        println!("created the pipeline from SPIR-V in {:.1?}, and saved it to {path:?}", start.elapsed());
        fs::write(&path, postcard::to_stdvec(&saved)?)?;
        Ok(pipeline)
    })?;
    println!("{squares:?}");
    Ok(())
}

fn create_and_save(gpu: &Gpu, bindings: Bindings) -> VkResult<(Pipeline, Saved)> {
    // 1. Create the pipeline as usual, and ask it to keep its data.
    let mut capture = vk::PipelineCreateFlags2CreateInfoKHR::default().flags(PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR);
    let pipeline = common::shader()
        .with_compute_info(gpu, bindings, |info| gpu.try_compute(info.push_next(&mut capture), bindings))?;

    let (device, mut binaries) = (gpu.device.handle(), Vec::new());
    // SAFETY: the types are these commands', and each array has the size that the driver asked for.
    unsafe {
        let create: PFN_vkCreatePipelineBinariesKHR = gpu.command(c"vkCreatePipelineBinariesKHR");
        let release: PFN_vkReleaseCapturedPipelineDataKHR = gpu.command(c"vkReleaseCapturedPipelineDataKHR");
        let get_data: PFN_vkGetPipelineBinaryDataKHR = gpu.command(c"vkGetPipelineBinaryDataKHR");
        let destroy: PFN_vkDestroyPipelineBinaryKHR = gpu.command(c"vkDestroyPipelineBinaryKHR");

        // 2. Ask how many binaries it has, then for the binaries.
        let source = PipelineBinaryCreateInfoKHR { pipeline: pipeline.handle, ..Default::default() };
        let mut out = PipelineBinaryHandlesInfoKHR::default();
        create(device, &source, null(), &mut out).result()?;
        let mut handles = vec![PipelineBinaryKHR::null(); out.pipeline_binary_count as usize];
        out.p_pipeline_binaries = handles.as_mut_ptr();
        create(device, &source, null(), &mut out).result()?;

        // 3. The pipeline no longer needs its own copy.
        let captured = ReleaseCapturedPipelineDataInfoKHR { pipeline: pipeline.handle, ..Default::default() };
        release(device, &captured, null()).result()?;

        // 4. Read each binary's size, then its key and data.
        for pipeline_binary in handles {
            let info = PipelineBinaryDataInfoKHR { pipeline_binary, ..Default::default() };
            let (mut key, mut size) = (PipelineBinaryKeyKHR::default(), 0);
            get_data(device, &info, &mut key, &mut size, null_mut()).result()?;
            let mut data = vec![0u8; size];
            get_data(device, &info, &mut key, &mut size, data.as_mut_ptr().cast()).result()?;
            destroy(device, pipeline_binary, null());
            binaries.push((key.key[..key.key_size as usize].to_vec(), data));
        }
    }
    Ok((pipeline, Saved { global_key: gpu.global_key(), binaries }))
}

fn restore(gpu: &Gpu, bindings: Bindings, saved: &Saved) -> VkResult<Pipeline> {
    let (mut keys, mut data) = (Vec::new(), Vec::new());
    for (key_bytes, bytes) in &saved.binaries {
        let mut key = PipelineBinaryKeyKHR { key_size: key_bytes.len() as u32, ..Default::default() };
        key.key.get_mut(..key_bytes.len()).ok_or(vk::Result::ERROR_INITIALIZATION_FAILED)?.copy_from_slice(key_bytes);
        keys.push(key);
        data.push(PipelineBinaryDataKHR { data_size: bytes.len(), p_data: bytes.as_ptr().cast_mut().cast() });
    }
    let (device, binary_count) = (gpu.device.handle(), keys.len() as u32);
    let mut handles = vec![PipelineBinaryKHR::null(); keys.len()];

    // SAFETY: the types are these commands', every array has `binary_count` items, and null handles may be destroyed.
    unsafe {
        let create: PFN_vkCreatePipelineBinariesKHR = gpu.command(c"vkCreatePipelineBinariesKHR");
        let destroy: PFN_vkDestroyPipelineBinaryKHR = gpu.command(c"vkDestroyPipelineBinaryKHR");

        // 1. Turn the keys and data into binaries. Damaged data fails here.
        let stored = PipelineBinaryKeysAndDataKHR {
            binary_count,
            p_pipeline_binary_keys: keys.as_ptr(),
            p_pipeline_binary_data: data.as_ptr(),
        };
        let source = PipelineBinaryCreateInfoKHR { p_keys_and_data_info: &stored, ..Default::default() };
        let mut out = PipelineBinaryHandlesInfoKHR::default();
        (out.pipeline_binary_count, out.p_pipeline_binaries) = (binary_count, handles.as_mut_ptr());
        let pipeline = create(device, &source, null(), &mut out).result().and_then(|()| {
            // 2. Use the same create info as before, with the binaries in place of the shader module.
            let mut from =
                PipelineBinaryInfoKHR { binary_count, p_pipeline_binaries: handles.as_ptr(), ..Default::default() };
            Shader::new(&[])
                .with_compute_info(gpu, bindings, |info| gpu.try_compute(info.push_next(&mut from), bindings))
        });

        // 3. The pipeline outlives its binaries.
        handles.into_iter().for_each(|handle| destroy(device, handle, null()));
        pipeline
    }
}
