//! Questions to the physical device, but for its properties.

use std::ffi::{CStr, c_void};
use std::sync::Arc;

use ash::vk;

use super::barrier::Receiver;
use super::instance::list_extensions;
use super::{Enumeration, Handle, chain, objects, slice_mut};
use crate::device::{self, Feature, Instance};
use crate::error::Result;
use crate::format::Format;
use crate::log::Log;
use crate::vk_ext;

objects! {
    vk::PhysicalDevice => Arc<Instance>;
}

impl Receiver for vk::PhysicalDevice {
    fn log(instance: &Arc<Instance>) -> &Log {
        &instance.log
    }
}

pub fn enumerate_device_extension_properties(
    _: vk::PhysicalDevice,
    layer: Option<&CStr>,
    out: Enumeration<vk::ExtensionProperties>,
) -> vk::Result {
    list_extensions(layer, false, out)
}

pub fn enumerate_device_layer_properties(_: vk::PhysicalDevice, out: Enumeration<vk::LayerProperties>) -> vk::Result {
    out.write([])
}

pub fn get_physical_device_tool_properties(
    _: vk::PhysicalDevice,
    out: Enumeration<vk::PhysicalDeviceToolProperties>,
) -> vk::Result {
    out.write([])
}

/// Each feature structure in a chain: what its booleans mean, and where they start.
pub(super) unsafe fn feature_structures(
    first: *const c_void,
) -> impl Iterator<Item = (&'static [Feature], *mut vk::Bool32)> {
    chain::links(first).filter_map(|(tag, link)| {
        Some((Feature::of_structure(tag)?, link.cast::<vk::BaseOutStructure>().add(1).cast()))
    })
}

pub unsafe fn get_physical_device_features(device: vk::PhysicalDevice, out: &mut vk::PhysicalDeviceFeatures) {
    let mut features = vk::PhysicalDeviceFeatures2::default();
    get_physical_device_features2(device, &raw mut features);
    *out = features.features;
}

pub unsafe fn get_physical_device_features2(_: vk::PhysicalDevice, out: *mut vk::PhysicalDeviceFeatures2) {
    for (features, flags) in feature_structures(out.cast()) {
        for (feature, flag) in features.iter().zip(slice_mut(flags, features.len())) {
            *flag = feature.is_supported().into();
        }
    }
}

pub fn get_physical_device_queue_family_properties(_: vk::PhysicalDevice, out: Enumeration<vk::QueueFamilyProperties>) {
    _ = out.write([device::queue_family()]);
}

pub unsafe fn get_physical_device_queue_family_properties2(
    _: vk::PhysicalDevice,
    out: Enumeration<vk::QueueFamilyProperties2>,
) {
    _ = out.fill([device::queue_family()], |place, family| {
        place.queue_family_properties = family;
        if let Some(global) = chain::find_mut::<vk::QueueFamilyGlobalPriorityPropertiesKHR>(place.p_next) {
            *global = global.priorities(&device::QUEUE_PRIORITIES);
        }
        if let Some(ownership) = chain::find_mut::<vk_ext::QueueFamilyOwnershipTransferPropertiesKHR>(place.p_next) {
            ownership.optimal_image_transfer_to_queue_families = 1;
        }
    });
}

pub fn get_physical_device_memory_properties(_: vk::PhysicalDevice, out: &mut vk::PhysicalDeviceMemoryProperties) {
    *out = device::memory_properties();
}

pub unsafe fn get_physical_device_memory_properties2(
    _: vk::PhysicalDevice,
    out: &mut vk::PhysicalDeviceMemoryProperties2,
) {
    out.memory_properties = device::memory_properties();
    if let Some(budget) = chain::find_mut::<vk::PhysicalDeviceMemoryBudgetPropertiesEXT>(out.p_next) {
        chain::overwrite(budget, device::memory_budget());
    }
}

pub unsafe fn get_physical_device_format_properties(
    device: vk::PhysicalDevice,
    format: vk::Format,
    out: &mut vk::FormatProperties,
) {
    let mut properties = vk::FormatProperties2::default();
    get_physical_device_format_properties2(device, format, &mut properties);
    *out = properties.format_properties;
}

pub unsafe fn get_physical_device_format_properties2(
    device: vk::PhysicalDevice,
    format: vk::Format,
    out: &mut vk::FormatProperties2,
) {
    let is_hidden = device.get().config.hidden_formats.contains(&format);
    let features = if is_hidden { Default::default() } else { Format::features_of(format) };
    if let Some(wide) = chain::find_mut::<vk::FormatProperties3>(out.p_next) {
        [wide.linear_tiling_features, wide.optimal_tiling_features, wide.buffer_features] = features;
    }
    if let Some(resolve) = chain::find_mut::<vk::SubpassResolvePerformanceQueryEXT>(out.p_next) {
        // Every resolve happens in the tile.
        let attachment = vk::FormatFeatureFlags2::COLOR_ATTACHMENT | vk::FormatFeatureFlags2::DEPTH_STENCIL_ATTACHMENT;
        resolve.optimal = features[1].intersects(attachment).into();
    }
    let narrow = &mut out.format_properties;
    [narrow.linear_tiling_features, narrow.optimal_tiling_features, narrow.buffer_features] =
        features.map(|flags| vk::FormatFeatureFlags::from_raw(flags.as_raw() as u32 & (u32::MAX >> 1)));
}

pub unsafe fn get_physical_device_image_format_properties(
    device: vk::PhysicalDevice,
    format: vk::Format,
    ty: vk::ImageType,
    tiling: vk::ImageTiling,
    usage: vk::ImageUsageFlags,
    flags: vk::ImageCreateFlags,
    out: &mut vk::ImageFormatProperties,
) -> Result {
    let info = vk::PhysicalDeviceImageFormatInfo2 { format, ty, tiling, usage, flags, ..Default::default() };
    let mut properties = vk::ImageFormatProperties2::default();
    let result = get_physical_device_image_format_properties2(device, &info, &mut properties);
    *out = properties.image_format_properties;
    result
}

pub unsafe fn get_physical_device_image_format_properties2(
    device: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceImageFormatInfo2,
    out: &mut vk::ImageFormatProperties2,
) -> Result {
    let kind = chain::find::<vk::PhysicalDeviceExternalImageFormatInfo>(info.p_next).map(|info| info.handle_type);
    let sharing = kind.filter(|kind| !kind.is_empty()).map(super::external::memory_properties);
    let usage = info.usage | super::image::stencil_usage(info.p_next);
    let properties = Format::new(info.format)
        .filter(|_| !device.get().config.hidden_formats.contains(&info.format))
        .filter(|_| sharing.is_none_or(|sharing| !sharing.external_memory_features.is_empty()))
        .filter(|_| sharing.is_none() || !info.flags.contains(vk::ImageCreateFlags::SPARSE_BINDING))
        .and_then(|format| format.image_properties(info.ty, info.tiling, usage, info.flags));
    out.image_format_properties = properties.unwrap_or_default();
    if let Some(external) = chain::find_mut::<vk::ExternalImageFormatProperties>(out.p_next) {
        external.external_memory_properties = sharing.unwrap_or_default();
    }
    if let Some(host) = chain::find_mut::<vk::HostImageCopyDevicePerformanceQueryEXT>(out.p_next) {
        (host.optimal_device_access, host.identical_memory_layout) = (vk::TRUE, vk::TRUE);
    }
    if let Some(conversion) = chain::find_mut::<vk::SamplerYcbcrConversionImageFormatProperties>(out.p_next) {
        conversion.combined_image_sampler_descriptor_count = 1;
    }
    properties.map(drop).ok_or(vk::Result::ERROR_FORMAT_NOT_SUPPORTED.into())
}
