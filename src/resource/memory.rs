//! Device memory.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
#[cfg(unix)]
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use ash::prelude::VkResult;
use ash::vk;

use super::{Placement, RawSpan, SPARSE_BLOCK_BYTES};
use crate::format::HAS_SPARSE_RESOURCES;
use crate::os::memory::Pages;
#[cfg(unix)]
use crate::os::sharing;
use crate::sanitizer;

/// Of buffers that may hold acceleration structures, and so of every allocation.
pub(super) const STRUCTURE_ALIGNMENT: u64 = 256;
/// Of other resources. Also `minMemoryMapAlignment`.
pub const MEMORY_ALIGNMENT: u64 = 64;
/// `minImportedHostPointerAlignment`.
pub const HOST_POINTER_ALIGNMENT: u64 = 4096;
/// Type 0 is the one to use. Type 1 differs in that sparse resources can bind it, on the systems that have those.
pub const MEMORY_TYPE_COUNT: u32 = if HAS_SPARSE_RESOURCES { 2 } else { 1 };
const SPARSE_MEMORY_TYPE: u32 = 1;
/// Vector loads may run this far past the last byte of a resource.
pub(super) const SLACK: usize = 64;
/// Smaller allocations come from the heap, since a process has only so many mappings.
const MAP_THRESHOLD: usize = 64 << 10;

/// From here on, the memory that huge pages waste is small beside the page faults and TLB misses that they save.
const HUGE_THRESHOLD: usize = 4 << 20;
/// From here on, memory that only shaders reach is often scratch space for the worst case, which they touch here and
/// there. It gets huge pages only from [`Memory::expect_dense_use`].
const SCRATCH_THRESHOLD: usize = 128 << 20;

const EXHAUSTED: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;

/// The sanitizer does not see these mappings come and go. Through this it learns that the last use of an address came
/// before the system gave it out again.
static ADDRESS_REUSE: u8 = 0;

static BYTES_IN_USE: AtomicU64 = AtomicU64::new(0);

/// The state of a fence or a semaphore.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Counters {
    pub value: AtomicU64,
    /// Of a binary semaphore.
    pub submitted_signals: AtomicU64,
    /// Threads of other devices sleep on this.
    pub wakings: AtomicU32,
}

/// Reads as zero when new. Large allocations take physical memory only as they are touched.
#[derive(Debug)]
pub struct Memory {
    span: RawSpan,
    origin: Origin,
}

#[derive(Debug)]
enum Origin {
    Heap(Layout),
    /// With room for the slack.
    Pages(Pages),
    /// Pages of a file that other processes can map too.
    #[cfg(unix)]
    File {
        _pages: Pages,
        file: OwnedFd,
    },
    /// A part of the file that sparse resources map.
    #[cfg(unix)]
    Arena {
        _pages: Pages,
        part: super::arena::Part,
    },
    /// Resources in it bring their own slack.
    Application,
}

impl Memory {
    fn new(span: RawSpan, origin: Origin) -> Self {
        BYTES_IN_USE.fetch_add(span.size as u64, Ordering::Relaxed);
        Self { span, origin }
    }

    /// The size of all the device memory that lives in this process.
    pub fn bytes_in_use() -> u64 {
        BYTES_IN_USE.load(Ordering::Relaxed)
    }

    /// Aligned to [`STRUCTURE_ALIGNMENT`], with [`SLACK`] bytes after it that may be read.
    pub fn allocate(size: u64) -> VkResult<Self> {
        Self::allocate_at(size, Placement::Anywhere)
    }

    pub fn allocate_at(size: u64, placement: Placement) -> VkResult<Self> {
        let layout = padded(size)?;
        let (address, origin) = if layout.size() < MAP_THRESHOLD && placement == Placement::Anywhere {
            // SAFETY: the slack keeps the size above zero.
            let pointer = NonNull::new(unsafe { alloc::alloc_zeroed(layout) }).ok_or(EXHAUSTED)?;
            (pointer.as_ptr().expose_provenance(), Origin::Heap(layout))
        } else {
            let pages = placement.pages(layout.size())?;
            sanitizer::acquire(&ADDRESS_REUSE);
            if (HUGE_THRESHOLD..SCRATCH_THRESHOLD).contains(&(size as usize)) {
                pages.prefer_huge_pages();
            }
            (pages.address(), Origin::Pages(pages))
        };
        Ok(Self::new(RawSpan { address, size: size as usize }, origin))
    }

    /// Memory that the application owns, and keeps alive for as long as this is used.
    pub fn of_application(span: RawSpan) -> Self {
        Self::new(span, Origin::Application)
    }

    pub fn is_the_applications(&self) -> bool {
        matches!(self.origin, Origin::Application)
    }

    /// For memory that the host fills, or that holds images.
    pub fn expect_dense_use(&self) {
        if let Origin::Pages(pages) = &self.origin
            && self.span.size >= SCRATCH_THRESHOLD
        {
            pages.prefer_huge_pages();
        }
    }

    /// Also where it is mapped.
    pub fn address(&self) -> usize {
        self.span.address
    }

    pub fn size(&self) -> u64 {
        self.span.size as u64
    }

    /// The start of memory that holds nothing else.
    pub fn counters(&self) -> &Counters {
        assert!(!self.is_the_applications());
        // SAFETY: the memory is aligned, at least as long as its slack, and lives as long as `self`.
        unsafe { &*ptr::with_exposed_provenance(self.span.address) }
    }
}

#[cfg(unix)]
impl Memory {
    /// Memory that [`Self::export`] can share.
    pub fn allocate_shared(size: u64, placement: Placement) -> VkResult<Self> {
        let file = sharing::sealed_memory_file("kiln", padded(size)?.size() as u64).map_err(|_| EXHAUSTED)?;
        Self::import(file.as_fd(), size, placement)
    }

    /// Refuses a file that is too short or could become so. The caller keeps its descriptor.
    pub fn import(file: BorrowedFd<'_>, size: u64, placement: Placement) -> VkResult<Self> {
        let bytes = padded(size)?.size();
        let pages = placement.pages(bytes)?;
        pages.show_file(0..bytes, file, 0).map_err(|_| vk::Result::ERROR_INVALID_EXTERNAL_HANDLE)?;
        let file = file.try_clone_to_owned().map_err(|_| vk::Result::ERROR_OUT_OF_HOST_MEMORY)?;
        sanitizer::acquire(&ADDRESS_REUSE);
        let span = RawSpan { address: pages.address(), size: size as usize };
        Ok(Self::new(span, Origin::File { _pages: pages, file }))
    }

    /// Memory that sparse resources can bind. It is slower than the other kind, since it gets no huge pages.
    pub fn allocate_for_sparse(size: u64, placement: Placement) -> VkResult<Self> {
        let (pages, part) =
            (placement.pages(padded(size)?.size())?, super::arena::Part::new(size).map_err(|_| EXHAUSTED)?);
        pages.show_file(0..size as usize, part.file.as_fd(), part.range.start).map_err(|_| EXHAUSTED)?;
        sanitizer::acquire(&ADDRESS_REUSE);
        let span = RawSpan { address: pages.address(), size: size as usize };
        Ok(Self::new(span, Origin::Arena { _pages: pages, part }))
    }

    /// The file that holds it, and its offset there.
    pub(super) fn file(&self) -> Option<(BorrowedFd<'_>, u64)> {
        match &self.origin {
            Origin::File { file, .. } => Some((file.as_fd(), 0)),
            Origin::Arena { part, .. } => Some((part.file.as_fd(), part.range.start)),
            _ => None,
        }
    }

    /// A new descriptor, which is the caller's to close. Fails unless the memory is shared.
    pub fn export(&self) -> VkResult<OwnedFd> {
        let Origin::File { file, .. } = &self.origin else { return Err(vk::Result::ERROR_TOO_MANY_OBJECTS) };
        file.try_clone().map_err(|_| vk::Result::ERROR_TOO_MANY_OBJECTS)
    }
}

/// Of a resource of this many bytes.
pub fn requirements(size: u64, is_sparse: bool) -> vk::MemoryRequirements {
    if is_sparse {
        let size = size.next_multiple_of(SPARSE_BLOCK_BYTES);
        return vk::MemoryRequirements {
            size,
            alignment: SPARSE_BLOCK_BYTES,
            memory_type_bits: 1 << SPARSE_MEMORY_TYPE,
        };
    }
    vk::MemoryRequirements { size, alignment: MEMORY_ALIGNMENT, memory_type_bits: (1 << MEMORY_TYPE_COUNT) - 1 }
}

fn padded(size: u64) -> VkResult<Layout> {
    let size = usize::try_from(size).map_err(|_| EXHAUSTED)?;
    Layout::from_size_align(size.saturating_add(SLACK), STRUCTURE_ALIGNMENT as usize).map_err(|_| EXHAUSTED)
}

impl Drop for Memory {
    fn drop(&mut self) {
        BYTES_IN_USE.fetch_sub(self.size(), Ordering::Relaxed);
        match self.origin {
            // SAFETY: the block was got with this layout, and the application has finished with it.
            Origin::Heap(layout) => unsafe { alloc::dealloc(ptr::with_exposed_provenance_mut(self.address()), layout) },
            Origin::Application => {}
            _ => sanitizer::release(&ADDRESS_REUSE),
        }
    }
}
