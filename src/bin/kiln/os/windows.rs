//! Windows, where the loader finds drivers in the registry, and in an elevated process nowhere else.
#![allow(unsafe_code)]

use std::ffi::OsStr;
use std::fs::File;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::Path;
use std::process::{self, Command};
use std::{io, ptr};

use windows_sys::Win32::Foundation::{ERROR_FILE_NOT_FOUND, ERROR_SUCCESS, WIN32_ERROR};
use windows_sys::Win32::Security::{
    GetSidSubAuthority, GetSidSubAuthorityCount, GetTokenInformation, TOKEN_MANDATORY_LABEL, TOKEN_QUERY,
    TokenIntegrityLevel,
};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::System::Registry::{
    HKEY_LOCAL_MACHINE, REG_DWORD, RRF_RT_REG_DWORD, RegDeleteKeyValueW, RegGetValueW, RegSetKeyValueW,
};
use windows_sys::Win32::System::SystemServices::SECURITY_MANDATORY_HIGH_RID;
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};
use windows_sys::core::{BOOL, PCWSTR, w};

pub const NO_LOADER: &str = "there is no Vulkan loader (vulkan-1.dll); the Vulkan runtime and SDK have it";

/// Of the machine: the loader reads no user's own list of drivers. Each value is named after a manifest.
const DRIVERS: PCWSTR = w!(r"SOFTWARE\Khronos\Vulkan\Drivers");
const ENABLED: u32 = 0;

/// A process cannot become another here, so this waits for the program, and leaves Ctrl-C to it.
pub fn become_program(command: &mut Command) -> io::Error {
    extern "system" fn ignore(_: u32) -> BOOL {
        1
    }
    // SAFETY: the handler has the right type. Unlike a null one, it is not inherited.
    unsafe { SetConsoleCtrlHandler(Some(ignore), 1) };
    match command.status() {
        Ok(status) => process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}

/// The file takes its permissions from its folder.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::create(path)
}

pub fn why_variables_are_ignored(manifest: &Path) -> Option<String> {
    let reason = "this process is elevated, so the loader ignores its variables; run `kiln register` once";
    (is_elevated() && !is_registered(manifest)).then(|| reason.to_owned())
}

/// Has every program's loader find the manifest.
pub fn register(manifest: &Path) -> io::Result<()> {
    let (name, value) = (wide(manifest.as_os_str()), ptr::from_ref(&ENABLED).cast());
    // SAFETY: the strings end with zeros, and the value has four bytes.
    check(unsafe { RegSetKeyValueW(HKEY_LOCAL_MACHINE, DRIVERS, name.as_ptr(), REG_DWORD, value, 4) })
}

/// Returns whether it was registered.
pub fn unregister(manifest: &Path) -> io::Result<bool> {
    // SAFETY: the strings end with zeros.
    match unsafe { RegDeleteKeyValueW(HKEY_LOCAL_MACHINE, DRIVERS, wide(manifest.as_os_str()).as_ptr()) } {
        ERROR_FILE_NOT_FOUND => Ok(false),
        result => check(result).map(|()| true),
    }
}

pub fn is_registered(manifest: &Path) -> bool {
    let (name, mut value, kind) = (wide(manifest.as_os_str()), !ENABLED, ptr::null_mut());
    let place = ptr::from_mut(&mut value).cast();
    // SAFETY: the strings end with zeros, and the value has four bytes.
    let result =
        unsafe { RegGetValueW(HKEY_LOCAL_MACHINE, DRIVERS, name.as_ptr(), RRF_RT_REG_DWORD, kind, place, &mut 4) };
    result == ERROR_SUCCESS && value == ENABLED
}

/// By the loader's measure, which is the integrity level.
pub fn is_elevated() -> bool {
    let (mut token, mut buffer) = (ptr::null_mut(), [0usize; 32]);
    // SAFETY: the buffer has room for the label and its identifier, whose last part is the level.
    unsafe {
        if OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token) == 0 {
            return false;
        }
        let (token, bytes) = (OwnedHandle::from_raw_handle(token), size_of_val(&buffer) as u32);
        let label = buffer.as_mut_ptr().cast::<TOKEN_MANDATORY_LABEL>();
        if GetTokenInformation(token.as_raw_handle(), TokenIntegrityLevel, label.cast(), bytes, &mut 0) == 0 {
            return false;
        }
        let last = u32::from(*GetSidSubAuthorityCount((*label).Label.Sid)) - 1;
        *GetSidSubAuthority((*label).Label.Sid, last) >= SECURITY_MANDATORY_HIGH_RID as u32
    }
}

fn wide(text: &OsStr) -> Vec<u16> {
    text.encode_wide().chain([0]).collect()
}

fn check(result: WIN32_ERROR) -> io::Result<()> {
    if result == ERROR_SUCCESS { Ok(()) } else { Err(io::Error::from_raw_os_error(result as i32)) }
}
