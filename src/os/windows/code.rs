//! Pages for generated code.

use std::ffi::c_void;
use std::fs::File;
use std::{io, ptr};

use windows_sys::Win32::System::Diagnostics::Debug::{
    FlushInstructionCache, RtlAddFunctionTable, RtlDeleteFunctionTable,
};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_DECOMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_EXECUTE_READ, PAGE_READWRITE, VirtualAlloc, VirtualFree,
    VirtualProtect,
};
use windows_sys::Win32::System::Threading::GetCurrentProcess;

use super::check;

pub fn reserve(bytes: usize) -> io::Result<usize> {
    // SAFETY: the system picks the address, so nothing else is there.
    let start = unsafe { VirtualAlloc(ptr::null(), bytes, MEM_RESERVE, PAGE_READWRITE) };
    check((!start.is_null()).into()).map(|()| start as usize)
}

/// Pages that become executable are also valid targets for Control Flow Guard.
pub unsafe fn write(address: usize, bytes: usize, code: &[u8]) -> io::Result<()> {
    let start = address as *mut c_void;
    // SAFETY: the caller's promise.
    unsafe {
        check((!VirtualAlloc(start, bytes, MEM_COMMIT, PAGE_READWRITE).is_null()).into())?;
        ptr::copy_nonoverlapping(code.as_ptr(), start.cast(), code.len());
        check(VirtualProtect(start, bytes, PAGE_EXECUTE_READ, &mut 0))?;
        check(FlushInstructionCache(GetCurrentProcess(), start, code.len()))
    }
}

pub unsafe fn discard(address: usize, bytes: usize) {
    // SAFETY: the caller's promise.
    unsafe { VirtualFree(address as *mut c_void, bytes, MEM_DECOMMIT) };
}

pub unsafe fn release(address: usize, _bytes: usize) {
    // SAFETY: the caller's promise.
    unsafe { VirtualFree(address as *mut c_void, 0, MEM_RELEASE) };
}

pub fn open_perf_map() -> io::Result<File> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "perf is a tool of Linux"))
}

/// While it lives, exception handlers, debuggers and profilers can walk the stack past one generated function.
pub struct UnwindEntry(usize);

impl UnwindEntry {
    /// # Safety
    ///
    /// `entry` is the address of a `RUNTIME_FUNCTION` whose offsets count from `base`. It and all that it names outlive
    /// the result.
    pub unsafe fn register(base: usize, entry: usize) -> io::Result<Self> {
        // SAFETY: the caller's promise.
        let is_added = unsafe { RtlAddFunctionTable(entry as *const _, 1, base as _) };
        is_added.then(|| Self(entry)).ok_or_else(|| io::ErrorKind::OutOfMemory.into())
    }
}

impl Drop for UnwindEntry {
    fn drop(&mut self) {
        // SAFETY: the table was added, and is still there.
        unsafe { RtlDeleteFunctionTable(self.0 as *const _) };
    }
}
