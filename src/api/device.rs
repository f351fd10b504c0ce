//! Devices and their queues.

use std::sync::Arc;

use ash::vk;

use super::barrier::Receiver;
use super::instance::parse_extensions;
use super::physical_device::feature_structures;
use super::{Allocator, Handle, chain, objects, slice};
use crate::device::{Device, DeviceOptions, Feature, Instance};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::vk_ext;

objects! {
    vk::Device => Device;
}

impl Receiver for vk::Device {
    fn log(device: &Device) -> &Log {
        device.log()
    }
}

pub unsafe fn create_device(
    instance: &Arc<Instance>,
    info: &vk::DeviceCreateInfo,
    allocator: Allocator,
    out: &mut vk::Device,
) -> Result {
    let extensions = parse_extensions(slice(info.pp_enabled_extension_names, info.enabled_extension_count), false)?;
    check_features(info)?;
    let family = slice(info.p_queue_create_infos, info.queue_create_info_count).first();

    let cache_control = chain::find::<vk_ext::DevicePipelineBinaryInternalCacheControlKHR>(info.p_next);
    let disable_internal_cache = cache_control.is_some_and(|control| control.disable_internal_cache != vk::FALSE);
    let handle: vk::Device =
        allocator.create(Device::new(instance.clone(), DeviceOptions { extensions, disable_internal_cache }))?;

    for _ in 0..family.map_or(0, |family| family.queue_count) {
        let queue = allocator.create(handle.get().new_queue()).inspect_err(|_| destroy_device(handle, allocator))?;
        handle.get_mut().queues.push(queue);
    }
    *out = handle;
    Ok(())
}

/// Features cost nothing, so all that Kiln has are always on. Asking for one that it lacks is still an error.
unsafe fn check_features(info: &vk::DeviceCreateInfo) -> Result {
    let core =
        vk::PhysicalDeviceFeatures2::default().features(info.p_enabled_features.as_ref().copied().unwrap_or_default());
    let missing: Vec<&Feature> = feature_structures((&raw const core).cast())
        .chain(feature_structures(info.p_next))
        .flat_map(|(features, flags)| features.iter().zip(slice(flags, features.len())))
        .filter_map(|(feature, &flag)| (flag != vk::FALSE && !feature.is_supported()).then_some(feature))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(Error::new(vk::Result::ERROR_FEATURE_NOT_PRESENT, format_args!("Kiln lacks the features {missing:?}")))
}

pub unsafe fn destroy_device(handle: vk::Device, allocator: Allocator) {
    if let Some(device) = handle.get_optional() {
        device.monitor.shut_down();
        device.queues.iter().for_each(|&queue| allocator.destroy(queue));
        device.log().deliver_backlog();
        allocator.destroy(handle);
    }
}

pub fn get_device_queue(device: &Device, queue_family_index: u32, queue_index: u32, out: &mut vk::Queue) {
    get_device_queue2(device, &vk::DeviceQueueInfo2 { queue_family_index, queue_index, ..Default::default() }, out);
}

pub fn get_device_queue2(device: &Device, info: &vk::DeviceQueueInfo2, out: &mut vk::Queue) {
    let exists = info.queue_family_index == 0 && info.flags.is_empty();
    *out = device.queues.get(info.queue_index as usize).filter(|_| exists).copied().unwrap_or_default();
}

pub unsafe fn device_wait_idle(device: &Device) -> Result {
    Ok(device.queues.iter().try_for_each(|queue| queue.get().wait_idle())?)
}
