//! Pages for data.

use std::{io, ptr};

use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};
use windows_sys::Win32::System::SystemInformation::{GetSystemInfo, GlobalMemoryStatusEx, MEMORYSTATUSEX, SYSTEM_INFO};

use super::check;

pub fn page_size() -> usize {
    static BYTES: std::sync::LazyLock<usize> = std::sync::LazyLock::new(|| {
        let mut system = SYSTEM_INFO::default();
        // SAFETY: it fills the structure.
        unsafe { GetSystemInfo(&mut system) };
        system.dwPageSize as usize
    });
    *BYTES
}

pub fn physical_bytes() -> u64 {
    status().ullTotalPhys
}

pub fn available_bytes() -> u64 {
    status().ullAvailPhys
}

fn status() -> MEMORYSTATUSEX {
    let mut status = MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
    // SAFETY: it fills the structure, whose length it has been told.
    unsafe { GlobalMemoryStatusEx(&mut status) };
    status
}

/// Windows does not overcommit, so all of it counts against the paging file from the start.
#[derive(Debug)]
pub struct Pages {
    address: usize,
}

impl Pages {
    pub fn zeroed(bytes: usize) -> io::Result<Self> {
        Self::zeroed_near(0, bytes)
    }

    pub fn zeroed_near(hint: usize, bytes: usize) -> io::Result<Self> {
        // SAFETY: the system gives only addresses that are unused.
        let start =
            unsafe { VirtualAlloc(ptr::without_provenance(hint), bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE) };
        if start.is_null() && hint != 0 {
            return Self::zeroed(bytes);
        }
        check((!start.is_null()).into()).map(|()| Self { address: start.expose_provenance() })
    }

    /// Large pages need a privilege that programs do not have.
    pub fn prefer_huge_pages(&self) {}

    pub fn address(&self) -> usize {
        self.address
    }

    #[cfg(test)]
    pub fn close_page(&self, offset: usize) {
        use windows_sys::Win32::System::Memory::{PAGE_NOACCESS, VirtualProtect};
        let page = ptr::with_exposed_provenance(self.address + offset);
        // SAFETY: a test asks for one of these pages, to which only unsafe code has access.
        check(unsafe { VirtualProtect(page, page_size(), PAGE_NOACCESS, &mut 0) }).unwrap();
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: this is the whole allocation, and its users have finished with it.
        unsafe { VirtualFree(ptr::with_exposed_provenance_mut(self.address), 0, MEM_RELEASE) };
    }
}
