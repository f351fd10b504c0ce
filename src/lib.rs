//! Kiln, a Vulkan driver that runs on the CPU. `docs/architecture.md` is the map of this crate.

mod abi;
mod codegen;
mod compute;
mod format;
mod ir;
mod pipeline;
mod raster;
mod resource;
mod shader;
mod transfer;
mod workers;
