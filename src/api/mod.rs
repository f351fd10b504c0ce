//! The entry points: the only code that sees the application's pointers.
//!
//! Each command is a plain function, named as ash names it but without a vendor suffix, and listed in [`functions`].
//! A generated shim gives it the C signature, catches its panics, and converts each argument to the type that the
//! function declares:
//!
//! | in C | in the function |
//! |---|---|
//! | a handle | the handle, `&Object`, `&mut Object` or `Option<&Object>` (see [`objects`]) |
//! | a pointer | the pointer, `&T`, `Option<&T>` or `&mut T` |
//! | a count and its arrays | a slice in the place of each array; bytes for `void*`; empty if null |
//! | a pointer to a count, and its array | an [`Enumeration`] in the place of the array |
//! | `pAllocator` | an [`Allocator`] |
//! | `VkBool32` | `bool` |
//! | a `VkResult` result | `vk::Result`, `Result<()>` or `Result<vk::Result>` |
//!
//! # Safety
//!
//! All `unsafe fn`s of this layer share one contract: the handles and pointers that they get, and those that these lead
//! to, follow the valid usage of the Vulkan command being served, and nothing borrowed from them outlives the command.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]
#![allow(clippy::too_many_arguments, reason = "Vulkan decides the signatures")]

mod allocator;
mod argument;
mod barrier;
mod buffer;
mod chain;
mod children;
mod cmd;
mod debug;
mod debug_report;
mod deferred;
mod descriptor;
mod descriptor_buffer;
mod descriptor_heap;
mod device;
mod entry_point;
mod external;
#[cfg(unix)]
mod external_fd;
mod generated;
mod handle;
mod host_copy;
mod image;
mod instance;
mod layout;
mod lookup;
mod memory;
mod messengers;
mod physical_device;
mod pipeline;
mod private_data;
mod properties;
mod query;
mod queue;
mod render_pass;
mod sequences;
mod sparse;
mod structure;
mod structure_build;
mod surface;
#[cfg(unix)]
mod surface_unix;
#[cfg(windows)]
mod surface_win32;
mod swapchain;
mod sync;

use self::allocator::Allocator;
use self::argument::{Enumeration, slice, slice_mut};
use self::handle::{Handle, objects};
pub use self::lookup::entry;
use crate::device::c_string;

/// Every command's function.
mod functions {
    pub use super::buffer::*;
    pub use super::cmd::*;
    pub use super::debug::*;
    pub use super::debug_report::*;
    pub use super::deferred::*;
    pub use super::descriptor::*;
    pub use super::descriptor_buffer::*;
    pub use super::descriptor_heap::*;
    pub use super::device::*;
    pub use super::external::*;
    #[cfg(unix)]
    pub use super::external_fd::*;
    pub use super::host_copy::*;
    pub use super::image::*;
    pub use super::instance::*;
    pub use super::layout::*;
    pub use super::lookup::*;
    pub use super::memory::*;
    pub use super::physical_device::*;
    pub use super::pipeline::*;
    pub use super::private_data::*;
    pub use super::properties::*;
    pub use super::query::*;
    pub use super::queue::*;
    pub use super::render_pass::*;
    pub use super::sequences::*;
    pub use super::sparse::*;
    pub use super::structure::*;
    pub use super::structure_build::*;
    pub use super::surface::*;
    #[cfg(unix)]
    pub use super::surface_unix::*;
    #[cfg(windows)]
    pub use super::surface_win32::*;
    pub use super::swapchain::*;
    pub use super::sync::*;
}
