//! Device memory.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::ptr;

use ash::prelude::VkResult;
use ash::vk;
use rustix::mm::{self, Advice, MapFlags, ProtFlags};

use super::Span;

/// Of every allocation's address, and of images in it. Also `minMemoryMapAlignment`.
pub const MEMORY_ALIGNMENT: u64 = 64;

/// Vector loads may run this far past the last byte of a resource.
pub(super) const SLACK: usize = 64;
/// Smaller allocations come from the heap, since a process has only so many mappings.
const MAP_THRESHOLD: usize = 64 << 10;
/// From here on, the memory that huge pages waste is small beside the page faults and TLB misses that they save.
const HUGE_THRESHOLD: usize = 4 << 20;

/// Reads as zero when new. Large allocations take physical memory only as they are touched.
#[derive(Debug)]
pub struct Memory {
    span: Span,
    layout: Layout,
}

impl Memory {
    pub fn allocate(size: u64) -> VkResult<Self> {
        let exhausted = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;
        let size = usize::try_from(size).map_err(|_| exhausted)?;
        let layout =
            Layout::from_size_align(size.saturating_add(SLACK), MEMORY_ALIGNMENT as usize).map_err(|_| exhausted)?;
        let pointer = if layout.size() < MAP_THRESHOLD {
            // SAFETY: the slack keeps the size above zero.
            unsafe { alloc::alloc_zeroed(layout) }
        } else {
            map(layout.size())
        };
        if pointer.is_null() {
            return Err(exhausted);
        }
        Ok(Self { span: Span { address: pointer.expose_provenance(), size }, layout })
    }

    /// Also where it is mapped.
    pub fn address(&self) -> usize {
        self.span.address
    }

    pub fn size(&self) -> u64 {
        self.span.size as u64
    }
}

fn map(size: usize) -> *mut u8 {
    let access = ProtFlags::READ | ProtFlags::WRITE;
    // SAFETY: the kernel picks an unused address.
    let Ok(pointer) = (unsafe { mm::mmap_anonymous(ptr::null_mut(), size, access, MapFlags::PRIVATE) }) else {
        return ptr::null_mut();
    };
    if size >= HUGE_THRESHOLD {
        // SAFETY: the range is the new mapping, and this advice leaves its contents alone.
        unsafe { mm::madvise(pointer, size, Advice::LinuxHugepage) }.ok();
    }
    pointer.cast()
}

impl Drop for Memory {
    fn drop(&mut self) {
        let pointer = ptr::with_exposed_provenance_mut::<u8>(self.span.address);
        // SAFETY: `allocate` got this block in the same way, and the application has finished with it.
        unsafe {
            if self.layout.size() < MAP_THRESHOLD {
                alloc::dealloc(pointer, self.layout);
            } else {
                mm::munmap(pointer.cast(), self.layout.size()).ok();
            }
        }
    }
}
