//! Living in another program's process.

use std::ffi::CStr;
use std::ptr;

use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};

/// Windows interrupts no thread: it starts a new one for Ctrl-C and the like.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    start()
}

pub unsafe fn exported_function<F: Copy>(name: &CStr) -> Option<F> {
    let program = libloading::os::windows::Library::this().ok()?;
    // SAFETY: the caller's promise.
    unsafe { program.get(name.to_bytes_with_nul()) }.ok().map(|function| *function)
}

pub fn stay_loaded() {
    static IN_THIS_LIBRARY: u16 = 0;
    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: with these flags, the name is only an address in a module.
    unsafe { GetModuleHandleExW(flags, &IN_THIS_LIBRARY, &mut ptr::null_mut()) };
}
