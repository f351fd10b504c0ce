//! Pages for data.

use std::io;
use std::ptr;

use rustix::mm::{self, Advice, MapFlags, ProtFlags};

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

/// What the machine could still give without swapping.
pub fn available_bytes() -> u64 {
    // Only this file counts the page cache, which gives way when it must.
    let reported = std::fs::read_to_string("/proc/meminfo").ok().and_then(|text| {
        let line = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
        line.trim_end_matches("kB").trim().parse::<u64>().ok()
    });
    reported.map_or_else(physical_bytes, |kibibytes| kibibytes.saturating_mul(1024))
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
        Self::zeroed_near(0, bytes)
    }

    /// At `hint` if that is a free multiple of 64 KiB, and otherwise anywhere.
    pub fn zeroed_near(hint: usize, bytes: usize) -> io::Result<Self> {
        // SAFETY: without `FIXED`, the kernel picks an unused address.
        let start =
            unsafe { mm::mmap_anonymous(ptr::without_provenance_mut(hint), bytes, READ_AND_WRITE, MapFlags::PRIVATE) }?;
        Ok(Self { address: start.expose_provenance(), bytes })
    }

    /// Advice, which the system may ignore: fewer faults and TLB misses, for 2 MiB of memory wherever a byte is touched.
    pub fn prefer_huge_pages(&self) {
        let start = ptr::with_exposed_provenance_mut(self.address);
        // SAFETY: the range is this mapping, and the advice leaves its contents alone.
        unsafe { mm::madvise(start, self.bytes, Advice::LinuxHugepage) }.ok();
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
