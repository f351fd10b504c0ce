//! What is shared with other processes through file descriptors: memory, signals, and the sockets of window systems.

use std::ffi::c_void;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::ptr;
use std::sync::atomic::AtomicU32;
use std::time::Duration;

use rustix::event::{EventfdFlags, PollFd, PollFlags, Timespec, eventfd, poll};
use rustix::fs::{self, FallocateFlags, MemfdFlags, SealFlags};
use rustix::mm::{self, MapFlags};
pub use rustix::net::SocketAddrAny as SocketAddress;
use rustix::thread::futex;

use super::memory::{Pages, READ_AND_WRITE};

/// A file of zeros in memory, which no child inherits. The name is for people who look at the process.
pub fn memory_file(name: &str, bytes: u64) -> io::Result<File> {
    create(name, bytes, MemfdFlags::CLOEXEC).map(File::from)
}

/// Like [`memory_file`], for a file that can never shrink.
pub fn sealed_memory_file(name: &str, bytes: u64) -> io::Result<OwnedFd> {
    let file = create(name, bytes, MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?;
    fs::fcntl_add_seals(&file, SealFlags::SHRINK)?;
    Ok(file)
}

pub fn grow(file: BorrowedFd<'_>, bytes: u64) -> io::Result<()> {
    Ok(fs::ftruncate(file, bytes)?)
}

/// Gives a part of a file's memory back to the system. It then reads as zeros.
pub fn release(file: BorrowedFd<'_>, range: Range<u64>) {
    fs::fallocate(file, FallocateFlags::PUNCH_HOLE | FallocateFlags::KEEP_SIZE, range.start, range.end - range.start)
        .ok();
}

fn create(name: &str, bytes: u64, flags: MemfdFlags) -> io::Result<OwnedFd> {
    let file = fs::memfd_create(name, flags)?;
    fs::ftruncate(&file, bytes)?;
    Ok(file)
}

/// The start of a file, as all who map it see it.
pub fn map(file: BorrowedFd<'_>, bytes: usize) -> io::Result<Pages> {
    let pages = Pages::zeroed(bytes)?;
    pages.show_file(0..bytes, file, 0).map(|()| pages)
}

impl Pages {
    /// Has some of the pages show a file from `offset` on. Refuses a file that is too short or could become so, since
    /// reading past its end would raise a signal.
    pub fn show_file(&self, range: Range<usize>, file: BorrowedFd<'_>, offset: u64) -> io::Result<()> {
        let is_sealed = fs::fcntl_get_seals(file)?.contains(SealFlags::SHRINK);
        if !is_sealed || (fs::fstat(file)?.st_size as u64).saturating_sub(offset) < range.len() as u64 {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        let (start, flags) = (self.start_of(&range)?, MapFlags::SHARED | MapFlags::FIXED);
        // SAFETY: it replaces only pages of this mapping, to which only unsafe code has access.
        unsafe { mm::mmap(start, range.len(), READ_AND_WRITE, flags, file, offset) }?;
        Ok(())
    }

    /// Has some of the pages show zeros again, which are this process's own.
    pub fn show_zeros(&self, range: Range<usize>) -> io::Result<()> {
        let (start, flags) = (self.start_of(&range)?, MapFlags::PRIVATE | MapFlags::FIXED);
        // SAFETY: as above.
        unsafe { mm::mmap_anonymous(start, range.len(), READ_AND_WRITE, flags) }?;
        Ok(())
    }

    fn start_of(&self, range: &Range<usize>) -> io::Result<*mut c_void> {
        let start = ptr::with_exposed_provenance_mut(self.address + range.start);
        (range.end <= self.bytes).then_some(start).ok_or(io::ErrorKind::InvalidInput.into())
    }
}

/// `None` if the socket is not connected.
pub fn peer_address(socket: BorrowedFd<'_>) -> Option<SocketAddress> {
    rustix::net::getpeername(socket).ok()?
}

/// Whether descriptors can be sent to this address.
pub fn is_local(address: &SocketAddress) -> bool {
    address.address_family() == rustix::net::AddressFamily::UNIX
}

/// Whether something came in time. A signal ends the wait early.
pub fn wait_for_input(socket: BorrowedFd<'_>, patience: Duration) -> bool {
    let timeout = Timespec::try_from(patience).unwrap_or_default();
    matches!(poll(&mut [PollFd::new(&socket, PollFlags::IN)], Some(&timeout)), Ok(1..))
}

/// Sleeps, unless a word in shared memory has stopped being `seen`, until [`wake_all`] or a signal.
pub fn sleep_on(word: &AtomicU32, seen: u32) {
    futex::wait(word, futex::Flags::empty(), seen, None).ok();
}

/// In every process.
pub fn wake_all(word: &AtomicU32) {
    futex::wake(word, futex::Flags::empty(), i32::MAX as u32).ok();
}

/// A file that can be waited for like a sync file: it has input from [`raise_flag`] on.
pub fn flag_file() -> io::Result<OwnedFd> {
    Ok(eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?)
}

pub fn raise_flag(file: BorrowedFd<'_>) {
    rustix::io::write(file, &1u64.to_ne_bytes()).ok();
}

/// A signal ends the wait early.
pub fn wait_for_either(files: [BorrowedFd<'_>; 2]) {
    poll(&mut files.each_ref().map(|file| PollFd::new(file, PollFlags::IN)), None).ok();
}
