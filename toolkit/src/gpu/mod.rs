//! Devices, resources, pipelines and commands of Vulkan 1.3, each in a call or two.
//!
//! Three rules keep it short. A [`Gpu`] owns every object made from it, so handles are plain copies. Images stay in
//! the `GENERAL` layout. A full barrier follows every copy, dispatch and pass, and [`Gpu::run`] waits for its work.
//!
//! The toolkit upholds the rules about lifetimes and synchronization. Whether shaders, formats and sizes fit together
//! is the caller's business, which the validation layer checks. A Vulkan error panics unless it is in a signature.
#![allow(unsafe_code)]

mod binaries;
mod bindings;
mod buffer;
mod commands;
mod device;
mod image;
mod pass;
mod pipeline;
mod rays;
mod shader_object;
mod structure;

pub use binaries::{Binary, Description};
pub use bindings::{Binding, Bindings};
pub use buffer::Buffer;
pub use commands::{Commands, Recording};
pub use device::{Gpu, Options, load_driver};
pub use image::{Image, View, sampler_info, target_info, texture_info};
pub use pass::{Attachment, Pass};
pub use pipeline::{Graphics, Pipeline, Shader};
pub use rays::{GroupHandle, Rays, Tables};
pub use structure::{Build, Geometry, Instance, Structure};
