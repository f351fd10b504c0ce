//! Commands of optional features that Kiln lacks. Vulkan wants them to exist all the same. Those that a valid program
//! may call give the empty answer, and the others fail with the feature's name.

use ash::vk;

use super::{Allocator, Enumeration};
use crate::command::CommandBuffer;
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

pub fn get_buffer_opaque_capture_address(_: vk::Device, _: &vk::BufferDeviceAddressInfo) -> u64 {
    0
}

pub fn get_device_memory_opaque_capture_address(_: vk::Device, _: &vk::DeviceMemoryOpaqueCaptureAddressInfo) -> u64 {
    0
}

pub fn create_sampler_ycbcr_conversion(
    _: vk::Device,
    _: &vk::SamplerYcbcrConversionCreateInfo,
    _: Allocator,
    _: &mut vk::SamplerYcbcrConversion,
) -> Result {
    Err(lacks("samplerYcbcrConversion"))
}

pub fn destroy_sampler_ycbcr_conversion(_: vk::Device, _: vk::SamplerYcbcrConversion, _: Allocator) {}

/// The state matters only while stippling is on, which it never is.
pub fn cmd_set_line_stipple(_: vk::CommandBuffer, _: u32, _: u16) {}

macro_rules! state_that_is_never_dynamic {
    ($($function:ident($($parameter:ty),*) needs $feature:literal;)*) => {$(
        pub fn $function(commands: &mut CommandBuffer, $(_: $parameter),*) {
            commands.fail(lacks($feature));
        }
    )*};
}

state_that_is_never_dynamic! {
    cmd_set_logic_op(vk::LogicOp) needs "extendedDynamicState2LogicOp";
    cmd_set_patch_control_points(u32) needs "extendedDynamicState2PatchControlPoints";
    cmd_set_tessellation_domain_origin(vk::TessellationDomainOrigin)
        needs "extendedDynamicState3TessellationDomainOrigin";
    cmd_set_rasterization_samples(vk::SampleCountFlags) needs "extendedDynamicState3RasterizationSamples";
    cmd_set_alpha_to_coverage_enable(bool) needs "extendedDynamicState3AlphaToCoverageEnable";
    cmd_set_alpha_to_one_enable(bool) needs "extendedDynamicState3AlphaToOneEnable";
    cmd_set_logic_op_enable(bool) needs "extendedDynamicState3LogicOpEnable";
    cmd_set_line_stipple_enable(bool) needs "extendedDynamicState3LineStippleEnable";
    cmd_set_color_blend_enable(u32, &[vk::Bool32]) needs "extendedDynamicState3ColorBlendEnable";
    cmd_set_color_blend_equation(u32, &[vk::ColorBlendEquationEXT]) needs "extendedDynamicState3ColorBlendEquation";
    cmd_set_color_write_mask(u32, &[vk::ColorComponentFlags]) needs "extendedDynamicState3ColorWriteMask";
}
