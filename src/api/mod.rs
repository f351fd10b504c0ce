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

mod allocator;
mod argument;
mod chain;
mod handle;
mod pipeline;

use self::allocator::Allocator;
use self::argument::{Enumeration, c_string, slice, slice_mut};
use self::handle::{Handle, objects};

/// Every command's function.
mod functions {
    pub use super::pipeline::*;
}

objects! {
    ash::vk::Device => crate::device::Device;
}

/// An entry to the driver that is linked into this program. It needs no Vulkan loader and no manifest.
pub fn entry() -> ash::Entry {
    todo!()
}
