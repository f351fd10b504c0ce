//! What is shared with other processes through file descriptors: memory, and the sockets of window systems.

use std::fs::File;
use std::io;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::ptr;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{self, MemfdFlags, SealFlags};
use rustix::mm::{self, MapFlags};
pub use rustix::net::SocketAddrAny as SocketAddress;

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

fn create(name: &str, bytes: u64, flags: MemfdFlags) -> io::Result<OwnedFd> {
    let file = fs::memfd_create(name, flags)?;
    fs::ftruncate(&file, bytes)?;
    Ok(file)
}

/// The start of a file, as all who map it see it. Refuses a file that is too short or could become so, since reading
/// past its end would raise a signal.
pub fn map(file: BorrowedFd<'_>, bytes: usize) -> io::Result<Pages> {
    let is_sealed = fs::fcntl_get_seals(file)?.contains(SealFlags::SHRINK);
    if !is_sealed || (fs::fstat(file)?.st_size as u64) < bytes as u64 {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    // SAFETY: the kernel picks an unused address.
    let start = unsafe { mm::mmap(ptr::null_mut(), bytes, READ_AND_WRITE, MapFlags::SHARED, file, 0) }?;
    Ok(Pages { address: start.expose_provenance(), bytes })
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
