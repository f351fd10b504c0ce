//! Executable memory. A page is never writable and executable at once.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::io;

use rustix::mm::{MapFlags, MprotectFlags, ProtFlags};

/// Fails under a sandbox or a security policy that forbids generated code.
pub fn try_mapping_code() -> io::Result<()> {
    Mapping::new(&[0]).map(drop)
}

pub struct Mapping {
    address: usize,
    length: usize,
}

impl Mapping {
    pub fn new(code: &[u8]) -> io::Result<Self> {
        let (writable, flags) = (ProtFlags::READ | ProtFlags::WRITE, MapFlags::PRIVATE | MapFlags::POPULATE);
        // SAFETY: the system picks the address, so nothing else is there.
        let start = unsafe { rustix::mm::mmap_anonymous(std::ptr::null_mut(), code.len(), writable, flags) }?;
        let mapping = Self { address: start as usize, length: code.len() };
        // SAFETY: the mapping is new, writable and as long as the code.
        unsafe {
            std::ptr::copy_nonoverlapping(code.as_ptr(), start.cast(), code.len());
            rustix::mm::mprotect(start, code.len(), MprotectFlags::READ | MprotectFlags::EXEC)?;
        }
        Ok(mapping)
    }

    pub fn address(&self) -> usize {
        self.address
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and whoever runs its code holds a reference to it.
        unsafe { rustix::mm::munmap(self.address as *mut c_void, self.length) }.ok();
    }
}
