//! Handles. Each is the address of a header, which the object follows.

use std::sync::{Arc, Weak};

use ash::vk;
use parking_lot::Mutex;

use super::allocator::Allocator;

/// What the loader expects in the first word of a new dispatchable object. It then puts its dispatch table there.
const LOADER_MAGIC: usize = 0x01cd_c0de;

#[repr(C)]
pub struct Header {
    loader_data: std::cell::UnsafeCell<usize>,
    /// Serves the object's children that have no allocator of their own.
    pub allocator: Allocator,
    pub notes: Mutex<Notes>,
}

/// What the application has attached to an object.
#[derive(Default)]
pub struct Notes {
    pub name: Option<Arc<str>>,
    /// By slot. A slot is known by its address, which is not reused while it is held here.
    pub private_data: Vec<(Weak<()>, u64)>,
}

#[repr(C)]
pub struct Boxed<T> {
    header: Header,
    object: T,
}

impl<T> Boxed<T> {
    pub fn new(allocator: Allocator, object: T) -> Self {
        Self { header: Header { loader_data: LOADER_MAGIC.into(), allocator, notes: Mutex::default() }, object }
    }
}

/// The header behind a live handle of any type.
pub unsafe fn header<'a>(raw_handle: u64) -> &'a Header {
    &*(raw_handle as *const Header)
}

/// Tells the driver's own non-dispatchable objects from null and from the loader's surfaces, which start with a small
/// 32-bit number.
pub unsafe fn is_from_driver(handle: impl Handle) -> bool {
    let first_word = handle.as_raw() as *const u32;
    first_word.as_ref() == Some(&(LOADER_MAGIC as u32))
}

/// A type of handle that the driver gives out. Implemented by [`objects`].
pub trait Handle: vk::Handle + Copy {
    type Object: 'static;

    unsafe fn get<'a>(self) -> &'a Self::Object {
        &(*(self.as_raw() as *const Boxed<Self::Object>)).object
    }

    /// For an object that the command has to itself, by the rules of external synchronization.
    unsafe fn get_mut<'a>(self) -> &'a mut Self::Object {
        &mut (*(self.as_raw() as *mut Boxed<Self::Object>)).object
    }

    unsafe fn get_optional<'a>(self) -> Option<&'a Self::Object> {
        (!self.is_null()).then(|| self.get())
    }
}

/// Says what each type of handle stands for: `vk::Fence => Fence;`. With `vk::Fence => Fence, destroy_fence;` it also
/// defines the entry point that drops the object.
macro_rules! objects {
    ($($handle:ty => $object:ty $(, $destroy:ident)?;)*) => {$(
        impl $crate::api::handle::Handle for $handle {
            type Object = $object;
        }

        impl $crate::api::argument::Argument<$handle> for &$object {
            unsafe fn convert(handle: $handle) -> Self {
                $crate::api::handle::Handle::get(handle)
            }
        }

        impl $crate::api::argument::Argument<$handle> for &mut $object {
            unsafe fn convert(handle: $handle) -> Self {
                $crate::api::handle::Handle::get_mut(handle)
            }
        }

        impl $crate::api::argument::Argument<$handle> for Option<&$object> {
            unsafe fn convert(handle: $handle) -> Self {
                $crate::api::handle::Handle::get_optional(handle)
            }
        }

        $(pub unsafe fn $destroy(device: &$crate::device::Device, handle: $handle, allocator: $crate::api::Allocator) {
            if !device.monitor.is_stuck() {
                allocator.destroy(handle);
            }
        })?
    )*};
}

pub(super) use objects;
