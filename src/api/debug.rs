//! `VK_EXT_debug_utils`. Names, tags and labels are for layers and tools: the driver keeps only the names of pipelines.

use std::sync::Arc;

use ash::vk;
use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as MessageType};

use super::handle::header;
use super::instance::InstanceObject;
use super::messengers::Messenger;
use super::{Allocator, Handle};
use crate::error::Result;

pub fn create_debug_utils_messenger(
    instance: &InstanceObject,
    info: &vk::DebugUtilsMessengerCreateInfoEXT,
    allocator: Allocator,
    out: &mut vk::DebugUtilsMessengerEXT,
) -> Result {
    let messenger = Messenger::new(info);
    *out = allocator.create(messenger.clone())?;
    instance.messengers.add(messenger);
    Ok(())
}

pub unsafe fn destroy_debug_utils_messenger(
    instance: &InstanceObject,
    handle: vk::DebugUtilsMessengerEXT,
    allocator: Allocator,
) {
    if let Some(messenger) = handle.get_optional() {
        instance.messengers.remove(messenger);
    }
    allocator.destroy(handle);
}

pub fn submit_debug_utils_message(
    instance: &InstanceObject,
    severity: Severity,
    types: MessageType,
    data: &vk::DebugUtilsMessengerCallbackDataEXT,
) {
    instance.messengers.send(severity, types, data);
}

pub unsafe fn set_debug_utils_object_name(_: vk::Device, info: &vk::DebugUtilsObjectNameInfoEXT) -> Result {
    if info.object_type == vk::ObjectType::PIPELINE {
        let name = info.object_name_as_c_str().filter(|name| !name.is_empty());
        header(info.object_handle).notes.lock().name = name.map(|name| format!("{:?}", name.to_string_lossy()).into());
    }
    Ok(())
}

/// For messages: its name in quotes, or else its handle.
pub(super) unsafe fn pipeline_name(pipeline: vk::Pipeline) -> Arc<str> {
    let name = header(vk::Handle::as_raw(pipeline)).notes.lock().name.clone();
    name.unwrap_or_else(|| format!("{pipeline:?}").into())
}

pub fn set_debug_utils_object_tag(_: vk::Device, _: &vk::DebugUtilsObjectTagInfoEXT) -> Result {
    Ok(())
}

pub fn cmd_begin_debug_utils_label(_: vk::CommandBuffer, _: &vk::DebugUtilsLabelEXT) {}

pub fn cmd_insert_debug_utils_label(_: vk::CommandBuffer, _: &vk::DebugUtilsLabelEXT) {}

pub fn cmd_end_debug_utils_label(_: vk::CommandBuffer) {}

pub fn queue_begin_debug_utils_label(_: vk::Queue, _: &vk::DebugUtilsLabelEXT) {}

pub fn queue_insert_debug_utils_label(_: vk::Queue, _: &vk::DebugUtilsLabelEXT) {}

pub fn queue_end_debug_utils_label(_: vk::Queue) {}
