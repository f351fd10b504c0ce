//! The instance and the device: what Kiln is and can do, and pipeline creation through the caches.

pub mod extension_properties;
mod features;
#[rustfmt::skip]
mod generated;
mod limits;
mod pipeline;
mod properties;

use std::ffi::CStr;
use std::sync::Arc;

use ash::vk;
pub use generated::{API_VERSION, EXTENSIONS, Extension, Feature};
pub use limits::{MAX_ALLOCATION_BYTES, MAX_DYNAMIC_BUFFERS_OF_A_KIND};
pub use pipeline::{
    CreatedPipeline, CreatedStage, GroupRequest, Kind, Library, PipelineFactory, PipelineRequest, Product, RayRequest,
    ShaderCode, ShaderRequest, StageRequest, graphics_stages,
};
pub use properties::{
    HOST_COPY_LAYOUTS, QUEUE_PRIORITIES, c_string, heap_size, memory_budget, memory_properties, queue_family,
};

use crate::abi::Isa;
use crate::bvh::Registry;
use crate::cache::InternalCache;
use crate::command::{CommandBuffer, Monitor, Queue, Settings, Shared};
use crate::config::Config;
use crate::log::{Log, Topic};
use crate::pipeline::Recompiler;
use crate::resource::Interned;
use crate::transfer::BoundBlocks;
use crate::workers::Workers;

/// Placeholders, "KILN" in ASCII: Khronos has assigned no ids to Kiln, and these are far from all that it has.
pub const VENDOR_ID: u32 = u32::from_be_bytes(*b"KILN");
pub const DEVICE_ID: u32 = 0;

pub struct ExtensionInfo {
    pub id: Extension,
    pub name: &'static CStr,
    pub revision: u32,
    pub of_instance: bool,
}

impl Extension {
    pub fn info(self) -> &'static ExtensionInfo {
        &EXTENSIONS[self as usize]
    }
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

impl Instance {
    /// Starts no thread, and opens no cache. Where executable memory is refused, it warns and takes the portable tier.
    pub fn new(mut config: Config, log: Log, minor_version: u32, extensions: Vec<Extension>) -> Self {
        crate::os::process::stay_loaded();
        if config.isa != Isa::Portable
            && let Err(error) = crate::codegen::try_mapping_code()
        {
            log.warn(format_args!("the system refuses executable memory ({error}), so the slow portable tier is used"));
            config.isa = Isa::Portable;
        }
        if config.perf_map
            && let Err(error) = crate::codegen::perf_map::start()
        {
            log.warn(format_args!("cannot write a map for perf in /tmp: {error}"));
        }
        let (version, Config { isa, threads, .. }) = (env!("CARGO_PKG_VERSION"), &config);
        log.info(Topic::Device, format_args!("Kiln {version} on the {isa} tier, with {threads} threads"));
        Self { cache: Arc::new(InternalCache::new(&config, log.clone())), config, log, minor_version, extensions }
    }
}

/// What the application asks of a new device.
#[derive(Default)]
pub struct DeviceOptions {
    pub extensions: Vec<Extension>,
    pub disable_internal_cache: bool,
}

pub struct Device {
    pub instance: Arc<Instance>,
    pub options: DeviceOptions,
    pub workers: Arc<Workers>,
    pub monitor: Arc<Monitor>,
    /// The API layer makes and destroys these.
    pub queues: Vec<vk::Queue>,
    pub pipelines: PipelineFactory,
    pub interned: Interned,
    pub structures: Arc<Registry>,
    pub bound_blocks: Arc<BoundBlocks>,
}

impl Device {
    pub fn new(instance: Arc<Instance>, options: DeviceOptions) -> Self {
        let workers = Arc::new(Workers::new(instance.config.threads));
        let pipelines = PipelineFactory::new(&instance, options.disable_internal_cache);
        let monitor = Arc::new(Monitor::new(instance.log.clone()));
        Self {
            instance,
            options,
            workers,
            monitor,
            queues: Vec::new(),
            pipelines,
            interned: Interned::default(),
            structures: Arc::default(),
            bound_blocks: Arc::default(),
        }
    }

    pub fn config(&self) -> &Config {
        &self.instance.config
    }

    pub fn log(&self) -> &Log {
        &self.instance.log
    }

    /// Whether the device or its instance has enabled it.
    pub fn has_extension(&self, extension: Extension) -> bool {
        self.options.extensions.contains(&extension) || self.instance.extensions.contains(&extension)
    }

    pub fn new_command_buffer(&self) -> CommandBuffer {
        CommandBuffer::new(Settings {
            log: self.log().clone(),
            isa: self.config().isa,
            has_watchdog: self.config().timeout.is_some(),
            has_local_read: self.instance.minor_version >= 4
                || self.has_extension(Extension::KhrDynamicRenderingLocalRead)
                || self.has_extension(Extension::ExtAttachmentFeedbackLoopLayout),
            depth_is_unrestricted: self.has_extension(Extension::ExtDepthRangeUnrestricted),
            structures: self.structures.clone(),
        })
    }

    pub fn new_queue(&self) -> Queue {
        let &Config { isa, timeout, recompile, .. } = self.config();
        let recompiler = Recompiler::new(recompile, self.pipelines.variant_store(), self.log().clone());
        let shared = Shared {
            monitor: self.monitor.clone(),
            workers: self.workers.clone(),
            bound_blocks: self.bound_blocks.clone(),
        };
        Queue::new(shared, isa, timeout, recompiler)
    }
}
