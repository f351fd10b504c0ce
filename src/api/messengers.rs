//! The application's callbacks for messages.

use std::ffi::{CString, c_void};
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

    pub fn add(&self, messenger: Arc<Messenger>) {
        self.0.lock().push(messenger);
    }

    /// Its callback is not running when this returns, and is never called again.
    pub fn remove(&self, messenger: &Arc<Messenger>) {
        self.0.lock().retain(|other| !Arc::ptr_eq(other, messenger));
    }

    pub fn send(&self, severity: Severity, types: MessageType, data: &vk::DebugUtilsMessengerCallbackDataEXT) {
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
