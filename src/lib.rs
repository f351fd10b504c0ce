//! Kiln, a Vulkan driver that runs on the CPU. `docs/architecture.md` is the map of this crate.

mod abi;
mod api;
mod bvh;
mod cache;
mod codegen;
mod command;
mod compute;
mod config;
mod device;
mod error;
#[cfg(test)]
mod fixture;
mod format;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod ir;
mod log;
mod lookup;
mod os;
mod pipeline;
mod raster;
mod rays;
mod resource;
mod sanitizer;
mod shader;
mod simd;
mod threads;
mod transfer;
#[rustfmt::skip]
pub mod vk_ext;
mod workers;
mod wsi;

pub use api::entry;

/// What the `kiln` command needs. Not part of the crate's interface: any release may change it.
#[doc(hidden)]
pub mod internals {
    pub use crate::abi::Isa;
    pub use crate::cache::{
        Access, Entry, EntryKind, Folder, FolderError, PipelineCache, PipelineCacheHeader, Removed, clear, trim,
    };
    pub use crate::config::{Config, parse_size};
    pub use crate::log::Log;
    pub use crate::pipeline::{BUILD_ID, Binary, BinaryError, FORMAT_VERSION, Key, stage_name};
    pub use crate::workers::Workers;
}
