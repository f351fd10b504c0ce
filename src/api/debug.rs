//! `VK_EXT_debug_utils`. Names, tags and labels are for layers and tools: the driver keeps only the names of pipelines.

use std::ffi::{CString, c_void};
use std::sync::Arc;

use ash::vk;
use parking_lot::Mutex;
use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as MessageType};

use super::handle::header;
use super::instance::InstanceObject;
use super::{Allocator, Handle, chain, objects};
use crate::error::Result;
use crate::log::{Kind, Listener};

pub struct Messenger {
    severities: Severity,
    types: MessageType,
    callback: vk::PFN_vkDebugUtilsMessengerCallbackEXT,
    user_data: usize,
}

impl Messenger {
    fn new(info: &vk::DebugUtilsMessengerCreateInfoEXT) -> Arc<Self> {
        Arc::new(Self {
            severities: info.message_severity,
            types: info.message_type,
            callback: info.pfn_user_callback,
            user_data: info.p_user_data as usize,
        })
    }
}

objects! {
    vk::DebugUtilsMessengerEXT => Arc<Messenger>;
}

pub struct Messengers(Mutex<Vec<Arc<Messenger>>>);

impl Messengers {
    /// Those that are chained to the create info, and hear only what creating the instance has to say.
    pub unsafe fn for_creation(info: &vk::InstanceCreateInfo) -> Self {
        let chained = chain::links(info.p_next)
            .filter(|&(tag, _)| tag == vk::StructureType::DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT)
            .map(|(_, link)| Messenger::new(&*link.cast()));
        Self(Mutex::new(chained.collect()))
    }

    pub fn end_creation(&self) {
        self.0.lock().clear();
    }

    fn send(&self, severity: Severity, types: MessageType, data: &vk::DebugUtilsMessengerCallbackDataEXT) {
        for messenger in self.0.lock().iter() {
            let is_wanted = messenger.severities.intersects(severity) && messenger.types.intersects(types);
            if let Some(callback) = messenger.callback.filter(|_| is_wanted) {
                // SAFETY: the application keeps the callback usable until it destroys the messenger, under this lock.
                unsafe { callback(severity, types, data, messenger.user_data as *mut c_void) };
            }
        }
    }
}

impl Listener for Messengers {
    fn hear(&self, kind: Kind, message: &str) {
        let severity = match kind {
            Kind::Error => Severity::ERROR,
            Kind::Warning => Severity::WARNING,
            Kind::Info(_) => Severity::INFO,
        };
        let [id, message] =
            [&format!("kiln-{}", kind.name()), message].map(|text| CString::new(text).unwrap_or_default());
        let data = vk::DebugUtilsMessengerCallbackDataEXT::default().message_id_name(&id).message(&message);
        self.send(severity, MessageType::GENERAL, &data);
    }
}

pub fn create_debug_utils_messenger(
    instance: &InstanceObject,
    info: &vk::DebugUtilsMessengerCreateInfoEXT,
    allocator: Allocator,
    out: &mut vk::DebugUtilsMessengerEXT,
) -> Result {
    let messenger = Messenger::new(info);
    *out = allocator.create(messenger.clone())?;
    instance.messengers.0.lock().push(messenger);
    Ok(())
}

pub unsafe fn destroy_debug_utils_messenger(
    instance: &InstanceObject,
    handle: vk::DebugUtilsMessengerEXT,
    allocator: Allocator,
) {
    if let Some(messenger) = handle.get_optional() {
        instance.messengers.0.lock().retain(|other| !Arc::ptr_eq(other, messenger));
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
