//! Allocation callbacks. They supply the memory behind each handle; what an object holds comes from Rust's heap.

use std::alloc::Layout;
use std::ffi::c_void;

use ash::vk;

use super::handle::{self, Boxed, Handle};
use crate::error::Result;

#[derive(Clone, Copy, Default)]
pub struct Allocator(Option<Callbacks>);

#[derive(Clone, Copy)]
struct Callbacks {
    user_data: *mut c_void,
    allocate: unsafe extern "system" fn(*mut c_void, usize, usize, vk::SystemAllocationScope) -> *mut c_void,
    free: unsafe extern "system" fn(*mut c_void, *mut c_void),
}

impl Allocator {
    /// The callbacks that were passed, or else those of `parent`, which may be null.
    pub unsafe fn nearest(passed: *const vk::AllocationCallbacks, parent: impl Handle) -> Self {
        match passed.as_ref() {
            Some(&vk::AllocationCallbacks {
                p_user_data,
                pfn_allocation: Some(allocate),
                pfn_free: Some(free),
                ..
            }) => Self(Some(Callbacks { user_data: p_user_data, allocate, free })),
            _ => Self::of(parent),
        }
    }

    /// The allocator that made `object`, which may be null.
    pub unsafe fn of(object: impl Handle) -> Self {
        if object.is_null() { Self::default() } else { handle::header(object.as_raw()).allocator }
    }

    /// Gives `object` a handle.
    pub fn create<H: Handle>(self, object: H::Object) -> Result<H> {
        let layout = Layout::new::<Boxed<H::Object>>();
        let scope = match H::TYPE {
            vk::ObjectType::INSTANCE | vk::ObjectType::PHYSICAL_DEVICE => vk::SystemAllocationScope::INSTANCE,
            vk::ObjectType::DEVICE | vk::ObjectType::QUEUE => vk::SystemAllocationScope::DEVICE,
            _ => vk::SystemAllocationScope::OBJECT,
        };
        // SAFETY: the callbacks are the application's, and the header makes the size more than zero.
        let memory: *mut Boxed<H::Object> = unsafe {
            match self.0 {
                Some(callbacks) => {
                    (callbacks.allocate)(callbacks.user_data, layout.size(), layout.align(), scope).cast()
                }
                None => std::alloc::alloc(layout).cast(),
            }
        };
        if memory.is_null() {
            return Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY.into());
        }
        // SAFETY: the memory is new, and has this type's layout.
        unsafe { memory.write(Boxed::new(self, object)) };
        Ok(H::from_raw(memory as u64))
    }

    /// Drops the object, unless the handle is null.
    pub unsafe fn destroy<H: Handle>(self, handle: H) {
        if handle.is_null() {
            return;
        }
        // Applications do mix up allocators. Memory still has to return to the heap that it came from.
        let callbacks = Self::of(handle).0.map(|original| self.0.unwrap_or(original));
        let memory = handle.as_raw() as *mut Boxed<H::Object>;
        memory.drop_in_place();
        match callbacks {
            Some(callbacks) => (callbacks.free)(callbacks.user_data, memory.cast()),
            None => std::alloc::dealloc(memory.cast(), Layout::new::<Boxed<H::Object>>()),
        }
    }
}

/// Bytes that belong to an object, in memory from its callbacks if it has any.
pub struct HostBytes(Storage);

enum Storage {
    Heap(Box<[u8]>),
    Application(*mut [u8], Callbacks),
}

// SAFETY: the bytes never change, and only a command on the object that holds them frees them.
unsafe impl Send for HostBytes {}
// SAFETY: as above.
unsafe impl Sync for HostBytes {}

impl Allocator {
    pub fn copy(self, bytes: &[u8]) -> Result<HostBytes> {
        let Some(callbacks) = self.0.filter(|_| !bytes.is_empty()) else {
            return Ok(HostBytes(Storage::Heap(bytes.into())));
        };
        // SAFETY: the callback is the application's, and what it returns is null or has room for the bytes.
        unsafe {
            let memory = (callbacks.allocate)(callbacks.user_data, bytes.len(), 1, vk::SystemAllocationScope::OBJECT);
            let memory =
                std::ptr::NonNull::new(memory.cast::<u8>()).ok_or(vk::Result::ERROR_OUT_OF_HOST_MEMORY)?.as_ptr();
            memory.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            Ok(HostBytes(Storage::Application(std::ptr::slice_from_raw_parts_mut(memory, bytes.len()), callbacks)))
        }
    }
}

impl AsRef<[u8]> for HostBytes {
    fn as_ref(&self) -> &[u8] {
        match &self.0 {
            Storage::Heap(bytes) => bytes,
            // SAFETY: `copy` filled the memory, which lives until `drop`.
            Storage::Application(bytes, _) => unsafe { &**bytes },
        }
    }
}

impl Drop for HostBytes {
    fn drop(&mut self) {
        if let Storage::Application(bytes, callbacks) = self.0 {
            // SAFETY: the memory came from these callbacks.
            unsafe { (callbacks.free)(callbacks.user_data, bytes.cast()) };
        }
    }
}
