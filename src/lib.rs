//! Kiln, a Vulkan driver that runs on the CPU. `docs/architecture.md` is the map of this crate.

mod abi;
mod api;
mod cache;
mod codegen;
mod compute;
mod config;
mod device;
mod error;
mod format;
mod ir;
mod log;
mod pipeline;
mod raster;
mod resource;
mod shader;
mod transfer;
#[rustfmt::skip]
pub mod vk_ext;
mod workers;

pub use api::entry;
