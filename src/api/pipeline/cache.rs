//! `VkPipelineCache`.

use ash::vk;

use crate::api::{Allocator, Enumeration, Handle, objects, slice};
use crate::cache::PipelineCache;
use crate::device::Device;
use crate::error::Result;

objects! {
    vk::PipelineCache => PipelineCache, destroy_pipeline_cache;
}

pub unsafe fn create_pipeline_cache(
    device: &Device,
    info: &vk::PipelineCacheCreateInfo,
    allocator: Allocator,
    cache: &mut vk::PipelineCache,
) -> Result {
    let data = slice(info.p_initial_data.cast(), info.initial_data_size);
    *cache = allocator.create(device.pipelines.new_cache(data))?;
    Ok(())
}

pub fn get_pipeline_cache_data(_: vk::Device, cache: &PipelineCache, out: Enumeration<u8, usize>) -> vk::Result {
    let Some(capacity) = out.capacity() else {
        out.set_count(cache.data_bytes());
        return vk::Result::SUCCESS;
    };
    let (data, is_complete) = cache.data(capacity);
    let _ = out.write(data);
    if is_complete { vk::Result::SUCCESS } else { vk::Result::INCOMPLETE }
}

pub unsafe fn merge_pipeline_caches(_: vk::Device, target: &PipelineCache, sources: &[vk::PipelineCache]) -> Result {
    sources.iter().for_each(|source| target.merge(source.get()));
    Ok(())
}
