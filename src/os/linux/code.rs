//! Pages for generated code. Addresses and lengths are multiples of [`page_size`](super::memory::page_size).

use std::ffi::c_void;
use std::fs::File;
use std::io;
use std::os::unix::fs::MetadataExt;

use rustix::fs::{Mode, OFlags};
use rustix::mm::{self, Advice, MapFlags, MprotectFlags, ProtFlags};

/// Sets addresses aside, and returns the first. They take no memory until they are written.
pub fn reserve(bytes: usize) -> io::Result<usize> {
    // Free pages have the protection of used ones, so the kernel counts one mapping however they alternate.
    let (protection, flags) = (ProtFlags::READ | ProtFlags::EXEC, MapFlags::PRIVATE | MapFlags::NORESERVE);
    // SAFETY: the system picks the address, so nothing else is there.
    Ok(unsafe { mm::mmap_anonymous(std::ptr::null_mut(), bytes, protection, flags) }? as usize)
}

/// Puts `code` at the start of the pages, after which any thread can run it. They are never writable and executable at
/// once.
///
/// # Safety
///
/// The pages are reserved, hold at least the code, and nothing else uses them.
pub unsafe fn write(address: usize, bytes: usize, code: &[u8]) -> io::Result<()> {
    let start = address as *mut c_void;
    // SAFETY: the caller's promise.
    unsafe {
        mm::mprotect(start, bytes, MprotectFlags::READ | MprotectFlags::WRITE)?;
        std::ptr::copy_nonoverlapping(code.as_ptr(), start.cast(), code.len());
        mm::mprotect(start, bytes, MprotectFlags::READ | MprotectFlags::EXEC)?;
        #[cfg(target_arch = "aarch64")]
        drop_stale_instructions(start, code.len());
    }
    Ok(())
}

/// Arm keeps neither its instruction caches nor what a core has already fetched in step with stores.
///
/// # Safety
///
/// The range is readable.
#[cfg(target_arch = "aarch64")]
unsafe fn drop_stale_instructions(start: *mut c_void, bytes: usize) {
    use rustix::thread::{MembarrierCommand, membarrier};
    unsafe extern "C" {
        /// From the C compiler's runtime. It reaches the caches of all cores.
        fn __clear_cache(start: *mut c_void, end: *mut c_void);
    }
    // SAFETY: the caller's promise.
    unsafe { __clear_cache(start, start.byte_add(bytes)) };
    // Every core that runs a thread of this process then fetches anew. The first call fails, for want of registering.
    // Linux before 4.16 and emulators refuse all three, which leaves the flush above.
    if membarrier(MembarrierCommand::PrivateExpeditedSyncCore).is_err() {
        membarrier(MembarrierCommand::RegisterPrivateExpeditedSyncCore).ok();
        membarrier(MembarrierCommand::PrivateExpeditedSyncCore).ok();
    }
}

/// Gives the pages' memory back. They stay reserved.
///
/// # Safety
///
/// The pages are reserved, and nothing runs or reads them until they are written again.
pub unsafe fn discard(address: usize, bytes: usize) {
    // SAFETY: the caller's promise.
    unsafe { mm::madvise(address as *mut c_void, bytes, Advice::LinuxDontNeed) }.ok();
}

/// # Safety
///
/// This is the whole of what one call of [`reserve`] gave, and nothing uses it again.
pub unsafe fn release(address: usize, bytes: usize) {
    // SAFETY: the caller's promise.
    unsafe { mm::munmap(address as *mut c_void, bytes) }.ok();
}

/// The file in which `perf` looks for the names of this process's generated code, opened for appending.
pub fn open_perf_map() -> io::Result<File> {
    let path = format!("/tmp/perf-{}.map", std::process::id());
    // Anyone can put a link, a pipe or a file of their own in that folder.
    let flags =
        OFlags::WRONLY | OFlags::APPEND | OFlags::CREATE | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let file = File::from(rustix::fs::open(path, flags, Mode::RUSR | Mode::WUSR)?);
    let facts = file.metadata()?;
    if !facts.is_file() || facts.uid() != rustix::process::geteuid().as_raw() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    Ok(file)
}
