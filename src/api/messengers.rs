//! The application's callbacks for messages.

use std::ffi::{CStr, CString, c_void};
use std::sync::Arc;

use ash::vk;
use parking_lot::Mutex;
use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as MessageType};

use super::{chain, objects};
use crate::log::{Kind, Listener};

pub struct Messenger {
    severities: Severity,
    types: MessageType,
    callback: vk::PFN_vkDebugUtilsMessengerCallbackEXT,
    user_data: usize,
}

impl Messenger {
    pub fn new(info: &vk::DebugUtilsMessengerCreateInfoEXT) -> Arc<Self> {
        Arc::new(Self {
            severities: info.message_severity,
            types: info.message_type,
            callback: info.pfn_user_callback,
            user_data: info.p_user_data as usize,
        })
    }
}

/// A messenger of `VK_EXT_debug_report`.
pub struct Reporter {
    flags: vk::DebugReportFlagsEXT,
    callback: vk::PFN_vkDebugReportCallbackEXT,
    user_data: usize,
}

impl Reporter {
    pub fn new(info: &vk::DebugReportCallbackCreateInfoEXT) -> Arc<Self> {
        Arc::new(Self { flags: info.flags, callback: info.pfn_callback, user_data: info.p_user_data as usize })
    }
}

#[derive(Default)]
pub struct Report<'a> {
    pub flags: vk::DebugReportFlagsEXT,
    pub kind: vk::DebugReportObjectTypeEXT,
    pub object: u64,
    pub location: usize,
    pub code: i32,
    pub prefix: &'a CStr,
    pub message: &'a CStr,
}

objects! {
    vk::DebugUtilsMessengerEXT => Arc<Messenger>;
    vk::DebugReportCallbackEXT => Arc<Reporter>;
}

pub struct Messengers {
    messengers: Mutex<Vec<Arc<Messenger>>>,
    pub reporters: Mutex<Vec<Arc<Reporter>>>,
}

impl Messengers {
    /// Those that are chained to the create info, and hear only what creating the instance has to say.
    pub unsafe fn for_creation(info: &vk::InstanceCreateInfo) -> Self {
        let chained = chain::links(info.p_next)
            .filter(|&(tag, _)| tag == vk::StructureType::DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT)
            .map(|(_, link)| Messenger::new(&*link.cast()));
        let reporter = chain::find(info.p_next).map(Reporter::new);
        Self { messengers: Mutex::new(chained.collect()), reporters: Mutex::new(Vec::from_iter(reporter)) }
    }

    pub fn end_creation(&self) {
        self.messengers.lock().clear();
        self.reporters.lock().clear();
    }

    pub fn add(&self, messenger: Arc<Messenger>) {
        self.messengers.lock().push(messenger);
    }

    /// Its callback is not running when this returns, and is never called again.
    pub fn remove(&self, messenger: &Arc<Messenger>) {
        self.messengers.lock().retain(|other| !Arc::ptr_eq(other, messenger));
    }

    pub fn report(&self, &Report { flags, kind, object, location, code, prefix, message }: &Report<'_>) {
        for reporter in self.reporters.lock().iter().filter(|reporter| reporter.flags.intersects(flags)) {
            if let Some(callback) = reporter.callback {
                let user_data = reporter.user_data as *mut c_void;
                // SAFETY: as in `send`.
                unsafe { callback(flags, kind, object, location, code, prefix.as_ptr(), message.as_ptr(), user_data) };
            }
        }
    }

    pub fn send(&self, severity: Severity, types: MessageType, data: &vk::DebugUtilsMessengerCallbackDataEXT) {
        for messenger in self.messengers.lock().iter() {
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
        let (severity, flags) = match kind {
            Kind::Error => (Severity::ERROR, vk::DebugReportFlagsEXT::ERROR),
            Kind::Warning => (Severity::WARNING, vk::DebugReportFlagsEXT::WARNING),
            Kind::Info(_) => (Severity::INFO, vk::DebugReportFlagsEXT::INFORMATION),
        };
        let [id, message] =
            [&format!("kiln-{}", kind.name()), message].map(|text| CString::new(text).unwrap_or_default());
        let data = vk::DebugUtilsMessengerCallbackDataEXT::default().message_id_name(&id).message(&message);
        self.send(severity, MessageType::GENERAL, &data);
        self.report(&Report { flags, prefix: &id, message: &message, ..Report::default() });
    }
}
