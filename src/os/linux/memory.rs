//! Pages for data.

use std::io;
use std::ptr;

use rustix::mm::{self, Advice, MapFlags, ProtFlags};

/// From here on, the memory that huge pages waste is small beside the page faults and TLB misses that they save.
const HUGE_THRESHOLD: usize = 4 << 20;

pub(super) const READ_AND_WRITE: ProtFlags = ProtFlags::READ.union(ProtFlags::WRITE);

/// A power of two from 4 KiB up, known only at run time: Arm kernels also come with 16 and 64 KiB.
pub fn page_size() -> usize {
    rustix::param::page_size()
}

/// Of the whole machine.
pub fn physical_bytes() -> u64 {
    let system = rustix::system::sysinfo();
    u64::from(system.mem_unit).saturating_mul(system.totalram as _)
}

/// Memory that can be read and written until this is dropped. It starts at a page, and takes physical memory only as
/// it is touched.
#[derive(Debug)]
pub struct Pages {
    pub(super) address: usize,
    pub(super) bytes: usize,
}

impl Pages {
    pub fn zeroed(bytes: usize) -> io::Result<Self> {
        // SAFETY: the kernel picks an unused address.
        let start = unsafe { mm::mmap_anonymous(ptr::null_mut(), bytes, READ_AND_WRITE, MapFlags::PRIVATE) }?;
        if bytes >= HUGE_THRESHOLD {
            // SAFETY: the range is the new mapping, and this advice leaves its contents alone.
            unsafe { mm::madvise(start, bytes, Advice::LinuxHugepage) }.ok();
        }
        Ok(Self { address: start.expose_provenance(), bytes })
    }

    /// Its provenance is exposed.
    pub fn address(&self) -> usize {
        self.address
    }

    /// Makes every access to the page at `offset` fault.
    #[cfg(test)]
    pub fn close_page(&self, offset: usize) {
        assert!(offset < self.bytes);
        let page = ptr::with_exposed_provenance_mut(self.address + offset);
        // SAFETY: the page is one of these, to which only unsafe code has access.
        unsafe { mm::mprotect(page, page_size(), mm::MprotectFlags::empty()) }.unwrap();
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and its users have finished with it.
        unsafe { mm::munmap(ptr::with_exposed_provenance_mut(self.address), self.bytes) }.ok();
    }
}
