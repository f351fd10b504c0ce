//! Device memory.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::ptr;
use std::sync::atomic::AtomicU64;

use ash::prelude::VkResult;
use ash::vk;
use rustix::fs::{self, MemfdFlags, SealFlags};
use rustix::mm::{self, Advice, MapFlags, ProtFlags};

use super::RawSpan;
use crate::sanitizer;

/// Of every allocation's address, and of images in it. Also `minMemoryMapAlignment`.
pub const MEMORY_ALIGNMENT: u64 = 64;
/// `minImportedHostPointerAlignment`.
pub const HOST_POINTER_ALIGNMENT: u64 = 4096;
/// Vector loads may run this far past the last byte of a resource.
pub(super) const SLACK: usize = 64;
/// Smaller allocations come from the heap, since a process has only so many mappings.
const MAP_THRESHOLD: usize = 64 << 10;
/// From here on, the memory that huge pages waste is small beside the page faults and TLB misses that they save.
const HUGE_THRESHOLD: usize = 4 << 20;

const EXHAUSTED: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;
const ACCESS: ProtFlags = ProtFlags::READ.union(ProtFlags::WRITE);

/// The sanitizer does not see these mappings come and go. Through this it learns that the last use of an address came
/// before the system gave it out again.
static ADDRESS_REUSE: u8 = 0;

/// Reads as zero when new. Large allocations take physical memory only as they are touched.
#[derive(Debug)]
pub struct Memory {
    span: RawSpan,
    origin: Origin,
}

#[derive(Debug)]
enum Origin {
    Heap(Layout),
    /// Of the size and the slack, and of this file if other processes can share it.
    Mapping(Option<OwnedFd>),
    /// Resources in it bring their own slack.
    Application,
}

impl Memory {
    pub fn allocate(size: u64) -> VkResult<Self> {
        let layout = padded(size)?;
        let (pointer, origin) = if layout.size() < MAP_THRESHOLD {
            // SAFETY: the slack keeps the size above zero.
            (unsafe { alloc::alloc_zeroed(layout) }, Origin::Heap(layout))
        } else {
            (map(layout.size()), Origin::Mapping(None))
        };
        if pointer.is_null() {
            return Err(EXHAUSTED);
        }
        Ok(Self { span: RawSpan { address: pointer.expose_provenance(), size: size as usize }, origin })
    }

    /// Memory that [`Self::export`] can share.
    pub fn allocate_shared(size: u64) -> VkResult<Self> {
        let length = padded(size)?.size() as u64;
        let file = fs::memfd_create("kiln", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING).map_err(|_| EXHAUSTED)?;
        fs::ftruncate(&file, length)
            .and_then(|()| fs::fcntl_add_seals(&file, SealFlags::SHRINK))
            .map_err(|_| EXHAUSTED)?;
        Self::import(file.as_fd(), size).map_err(|_| EXHAUSTED)
    }

    /// Refuses a file that is too short or could become so, since reading past its end would raise a signal.
    pub fn import(file: BorrowedFd<'_>, size: u64) -> VkResult<Self> {
        let (length, invalid) = (padded(size)?.size(), vk::Result::ERROR_INVALID_EXTERNAL_HANDLE);
        let is_sealed = fs::fcntl_get_seals(file).is_ok_and(|seals| seals.contains(SealFlags::SHRINK));
        if !is_sealed || !fs::fstat(file).is_ok_and(|facts| facts.st_size as u64 >= length as u64) {
            return Err(invalid);
        }
        let file = file.try_clone_to_owned().map_err(|_| vk::Result::ERROR_OUT_OF_HOST_MEMORY)?;
        // SAFETY: the kernel picks an unused address.
        let pointer = unsafe { mm::mmap(ptr::null_mut(), length, ACCESS, MapFlags::SHARED, &file, 0) };
        let address = pointer.map_err(|_| invalid)?.expose_provenance();
        sanitizer::acquire(&ADDRESS_REUSE);
        Ok(Self { span: RawSpan { address, size: size as usize }, origin: Origin::Mapping(Some(file)) })
    }

    /// Memory that the application owns, and keeps alive for as long as this is used.
    pub fn of_application(span: RawSpan) -> Self {
        Self { span, origin: Origin::Application }
    }

    pub fn export(&self) -> VkResult<OwnedFd> {
        let Origin::Mapping(Some(file)) = &self.origin else { return Err(vk::Result::ERROR_TOO_MANY_OBJECTS) };
        file.try_clone().map_err(|_| vk::Result::ERROR_TOO_MANY_OBJECTS)
    }

    /// Also where it is mapped.
    pub fn address(&self) -> usize {
        self.span.address
    }

    pub fn size(&self) -> u64 {
        self.span.size as u64
    }

    /// The start of memory that holds nothing else.
    pub fn counters(&self) -> &[AtomicU64; 2] {
        assert!(!matches!(self.origin, Origin::Application));
        // SAFETY: the memory is aligned, at least as long as its slack, and lives as long as `self`.
        unsafe { &*ptr::with_exposed_provenance(self.span.address) }
    }
}

fn padded(size: u64) -> VkResult<Layout> {
    let size = usize::try_from(size).map_err(|_| EXHAUSTED)?;
    Layout::from_size_align(size.saturating_add(SLACK), MEMORY_ALIGNMENT as usize).map_err(|_| EXHAUSTED)
}

fn map(size: usize) -> *mut u8 {
    // SAFETY: the kernel picks an unused address.
    let Ok(pointer) = (unsafe { mm::mmap_anonymous(ptr::null_mut(), size, ACCESS, MapFlags::PRIVATE) }) else {
        return ptr::null_mut();
    };
    sanitizer::acquire(&ADDRESS_REUSE);
    if size >= HUGE_THRESHOLD {
        // SAFETY: the range is the new mapping, and this advice leaves its contents alone.
        unsafe { mm::madvise(pointer, size, Advice::LinuxHugepage) }.ok();
    }
    pointer.cast()
}

impl Drop for Memory {
    fn drop(&mut self) {
        let pointer = ptr::with_exposed_provenance_mut::<u8>(self.span.address);
        // SAFETY: the block was got in the same way, and the application has finished with it.
        unsafe {
            match self.origin {
                Origin::Heap(layout) => alloc::dealloc(pointer, layout),
                Origin::Mapping(_) => {
                    sanitizer::release(&ADDRESS_REUSE);
                    mm::munmap(pointer.cast(), self.span.size + SLACK).ok();
                }
                Origin::Application => {}
            }
        }
    }
}
