//! `VK_EXT_debug_report` and `VK_EXT_debug_marker`, the forerunners of `VK_EXT_debug_utils`.

use std::ffi::CStr;

use ash::vk;

use super::debug::set_debug_utils_object_name;
use super::instance::InstanceObject;
use super::messengers::{Report, Reporter};
use super::{Allocator, Handle};
use crate::error::Result;

pub fn create_debug_report_callback(
    instance: &InstanceObject,
    info: &vk::DebugReportCallbackCreateInfoEXT,
    allocator: Allocator,
    out: &mut vk::DebugReportCallbackEXT,
) -> Result {
    let reporter = Reporter::new(info);
    *out = allocator.create(reporter.clone())?;
    instance.messengers.reporters.lock().push(reporter);
    Ok(())
}

pub unsafe fn destroy_debug_report_callback(
    instance: &InstanceObject,
    handle: vk::DebugReportCallbackEXT,
    allocator: Allocator,
) {
    if let Some(reporter) = handle.get_optional() {
        instance.messengers.reporters.lock().retain(|other| !std::sync::Arc::ptr_eq(other, reporter));
    }
    allocator.destroy(handle);
}

pub fn debug_report_message(
    instance: &InstanceObject,
    flags: vk::DebugReportFlagsEXT,
    kind: vk::DebugReportObjectTypeEXT,
    object: u64,
    location: usize,
    code: i32,
    prefix: Option<&CStr>,
    message: Option<&CStr>,
) {
    let [prefix, message] = [prefix, message].map(Option::unwrap_or_default);
    instance.messengers.report(&Report { flags, kind, object, location, code, prefix, message });
}

pub unsafe fn debug_marker_set_object_name(device: vk::Device, info: &vk::DebugMarkerObjectNameInfoEXT) -> Result {
    // The two lists of types agree as far as Vulkan 1.0 goes.
    let object_type = vk::ObjectType::from_raw(info.object_type.as_raw());
    let name = vk::DebugUtilsObjectNameInfoEXT {
        object_type,
        object_handle: info.object,
        p_object_name: info.p_object_name,
        ..Default::default()
    };
    set_debug_utils_object_name(device, &name)
}

pub fn debug_marker_set_object_tag(_: vk::Device, _: &vk::DebugMarkerObjectTagInfoEXT) -> Result {
    Ok(())
}

pub fn cmd_debug_marker_begin(_: vk::CommandBuffer, _: &vk::DebugMarkerMarkerInfoEXT) {}

pub fn cmd_debug_marker_insert(_: vk::CommandBuffer, _: &vk::DebugMarkerMarkerInfoEXT) {}

pub fn cmd_debug_marker_end(_: vk::CommandBuffer) {}
