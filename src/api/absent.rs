//! Commands of optional features that Kiln lacks. Vulkan wants them to exist all the same. Those that a valid program
//! may call give the empty answer, and the others fail with the feature's name.

use ash::vk;

use super::Enumeration;
use crate::error::{Error, Result};

fn lacks(feature: &str) -> Error {
    Error::new(vk::Result::ERROR_FEATURE_NOT_PRESENT, format_args!("Kiln lacks the feature {feature}"))
}

pub fn get_physical_device_sparse_image_format_properties(
    _: vk::PhysicalDevice,
    _: vk::Format,
    _: vk::ImageType,
    _: vk::SampleCountFlags,
    _: vk::ImageUsageFlags,
    _: vk::ImageTiling,
    out: Enumeration<vk::SparseImageFormatProperties>,
) {
    out.set_count(0);
}

pub fn get_physical_device_sparse_image_format_properties2(
    _: vk::PhysicalDevice,
    _: &vk::PhysicalDeviceSparseImageFormatInfo2,
    out: Enumeration<vk::SparseImageFormatProperties2>,
) {
    out.set_count(0);
}

pub fn get_image_sparse_memory_requirements(
    _: vk::Device,
    _: vk::Image,
    out: Enumeration<vk::SparseImageMemoryRequirements>,
) {
    out.set_count(0);
}

pub fn get_image_sparse_memory_requirements2(
    _: vk::Device,
    _: &vk::ImageSparseMemoryRequirementsInfo2,
    out: Enumeration<vk::SparseImageMemoryRequirements2>,
) {
    out.set_count(0);
}

pub fn get_device_image_sparse_memory_requirements(
    _: vk::Device,
    _: &vk::DeviceImageMemoryRequirements,
    out: Enumeration<vk::SparseImageMemoryRequirements2>,
) {
    out.set_count(0);
}

pub fn queue_bind_sparse(_: vk::Queue, _: &[vk::BindSparseInfo], _: vk::Fence) -> Result {
    Err(lacks("sparseBinding"))
}
