//! The instance and the device: what Kiln is and can do, and pipeline creation through the caches.

#[rustfmt::skip]
mod generated;

use std::ffi::CStr;
use std::sync::Arc;

pub use generated::{API_VERSION, EXTENSIONS, Extension, FEATURE_STRUCTURES, Feature};

use crate::config::Config;
use crate::log::Log;
use crate::workers::Workers;

pub struct ExtensionInfo {
    pub id: Extension,
    pub name: &'static CStr,
    pub revision: u32,
    pub of_instance: bool,
}

/// Also serves as the one physical device.
pub struct Instance {
    pub config: Config,
    pub log: Log,
    /// The highest minor version of Vulkan that the application uses.
    pub minor_version: u32,
    pub extensions: Vec<Extension>,
}

/// What the application asks of a new device.
#[derive(Default)]
pub struct DeviceOptions {
    pub extensions: Vec<Extension>,
    pub features: Vec<Feature>,
    pub disable_internal_cache: bool,
}

pub struct Device {
    pub instance: Arc<Instance>,
    pub options: DeviceOptions,
    pub workers: Arc<Workers>,
}

impl Device {
    pub fn new(instance: Arc<Instance>, options: DeviceOptions) -> Self {
        let workers = Arc::new(Workers::new(instance.config.threads));
        Self { instance, options, workers }
    }

    pub fn config(&self) -> &Config {
        &self.instance.config
    }

    pub fn log(&self) -> &Log {
        &self.instance.log
    }

    pub fn is_enabled(&self, feature: Feature) -> bool {
        self.options.features.contains(&feature)
    }
}
