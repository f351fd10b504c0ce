//! The instance and the device: what Kiln is and can do, and pipeline creation through the caches.

#[rustfmt::skip]
mod generated;
mod pipeline;

use std::ffi::CStr;
use std::sync::Arc;

pub use generated::{API_VERSION, EXTENSIONS, Extension, FEATURE_STRUCTURES, Feature};
pub use pipeline::{
    CreatedPipeline, CreatedStage, PipelineFactory, PipelineRequest, ShaderCode, ShaderRequest, StageRequest,
};

use crate::cache::InternalCache;
use crate::config::Config;
use crate::log::Log;
use crate::workers::Workers;

pub const VENDOR_ID: u32 = 0;
pub const DEVICE_ID: u32 = 0;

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
    pub cache: Arc<InternalCache>,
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
    pub pipelines: PipelineFactory,
}

impl Device {
    pub fn new(instance: Arc<Instance>, options: DeviceOptions) -> Self {
        let workers = Arc::new(Workers::new(instance.config.threads));
        let pipelines = PipelineFactory::new(&instance, options.disable_internal_cache);
        Self { instance, options, workers, pipelines }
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
