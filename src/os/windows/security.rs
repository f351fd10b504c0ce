//! Who can write to a file or folder. Accounts are compared by the text of their security identifiers.

use std::ffi::{OsStr, c_void};
use std::fs::File;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::Path;
use std::{io, ptr, slice};

use windows_sys::Win32::Foundation::{GENERIC_ALL, GENERIC_WRITE, LocalFree};
use windows_sys::Win32::Security::Authorization::{
    ConvertSidToStringSidW, ConvertStringSecurityDescriptorToSecurityDescriptorW, GetSecurityInfo, SDDL_REVISION_1,
    SE_FILE_OBJECT,
};
use windows_sys::Win32::Security::{
    ACCESS_ALLOWED_ACE, ACE_HEADER, ACL, DACL_SECURITY_INFORMATION, GetAce, GetTokenInformation, INHERIT_ONLY_ACE,
    OWNER_SECURITY_INFORMATION, PSID, SECURITY_ATTRIBUTES, TOKEN_QUERY, TOKEN_USER, TokenUser,
};
use windows_sys::Win32::Storage::FileSystem::{
    CreateDirectoryW, DELETE, FILE_APPEND_DATA, FILE_DELETE_CHILD, FILE_WRITE_DATA, WRITE_DAC, WRITE_OWNER,
};
use windows_sys::Win32::System::SystemServices::{ACCESS_ALLOWED_ACE_TYPE, ACCESS_ALLOWED_CALLBACK_ACE_TYPE};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};

use super::check;
use crate::os::Access;

/// They can replace the driver itself: the system, administrators, and the installer of Windows.
const ALL_POWERFUL: [&str; 3] =
    ["S-1-5-18", "S-1-5-32-544", "S-1-5-80-956008885-3418522649-1831038044-1853292631-2271478464"];
/// These stand for whoever owns the file.
const OWNER_STAND_INS: [&str; 2] = ["S-1-3-0", "S-1-3-4"];
const EVERYONE: &str = "S-1-1-0";

const WRITING: u32 = GENERIC_ALL
    | GENERIC_WRITE
    | FILE_WRITE_DATA
    | FILE_APPEND_DATA
    | FILE_DELETE_CHILD
    | DELETE
    | WRITE_DAC
    | WRITE_OWNER;

#[derive(Debug, thiserror::Error)]
pub enum Distrust {
    #[error("other users can write to it ({0}), and it holds machine code; remove it, and Kiln makes a private one")]
    Writable(String),
    #[error("it belongs to another user ({0}), who could put machine code in it")]
    Owner(String),
}

pub fn distrust(file: &File, access: Access) -> io::Result<Option<Distrust>> {
    let (user, Permissions { owner, writers }) = (current_user()?, Permissions::of(file)?);
    let is_trusted = |account: &str| account == user || ALL_POWERFUL.contains(&account);
    let is_owner = |account: &str| account == owner || OWNER_STAND_INS.contains(&account);
    if let Some(stranger) = writers.into_iter().find(|writer| !is_trusted(writer) && !is_owner(writer)) {
        return Ok(Some(Distrust::Writable(stranger)));
    }
    Ok((access == Access::Private && !is_trusted(&owner)).then_some(Distrust::Owner(owner)))
}

/// It inherits no permissions, since on most drives those let every user write.
pub fn create_folder(path: &Path, access: Access) -> io::Result<()> {
    let allow = |rights: &str, account: &str| format!("(A;OICI;{rights};;;{account})");
    let mut text = format!("D:P{}{}{}", allow("FA", &current_user()?), allow("FA", "SY"), allow("FA", "BA"));
    if access == Access::Shared {
        text += &allow("FRFX", EVERYONE);
    }
    let descriptor = parse(&text)?;
    let length = size_of::<SECURITY_ATTRIBUTES>() as u32;
    let attributes = SECURITY_ATTRIBUTES { nLength: length, lpSecurityDescriptor: descriptor.0, bInheritHandle: 0 };
    // SAFETY: the path ends with a zero, and the descriptor outlives the call.
    check(unsafe { CreateDirectoryW(wide(path).as_ptr(), &attributes) })
}

/// A security descriptor, from its text.
fn parse(text: &str) -> io::Result<Local> {
    let (convert, mut descriptor) = (ConvertStringSecurityDescriptorToSecurityDescriptorW, Local(ptr::null_mut()));
    // SAFETY: the text ends with a zero.
    check(unsafe { convert(wide(text).as_ptr(), SDDL_REVISION_1, &mut descriptor.0, ptr::null_mut()) })?;
    Ok(descriptor)
}

fn wide(text: impl AsRef<OsStr>) -> Vec<u16> {
    text.as_ref().encode_wide().chain([0]).collect()
}

struct Permissions {
    owner: String,
    /// Those whom an entry allows it. Entries that deny are not weighed.
    writers: Vec<String>,
}

impl Permissions {
    fn of(file: &File) -> io::Result<Self> {
        let (mut owner, mut list, mut descriptor) = (ptr::null_mut(), ptr::null_mut(), Local(ptr::null_mut()));
        let (handle, wanted) = (file.as_raw_handle(), OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION);
        let (group, audits) = (ptr::null_mut(), ptr::null_mut());
        // SAFETY: the owner and the list lie in the descriptor, which is freed last.
        unsafe {
            match GetSecurityInfo(
                handle,
                SE_FILE_OBJECT,
                wanted,
                &mut owner,
                group,
                &mut list,
                audits,
                &mut descriptor.0,
            ) {
                0 => Ok(Self { owner: account(owner)?, writers: writers(list)? }),
                error => Err(io::Error::from_raw_os_error(error as i32)),
            }
        }
    }
}

/// # Safety
///
/// The list is valid, or null, which allows everything.
unsafe fn writers(list: *const ACL) -> io::Result<Vec<String>> {
    if list.is_null() {
        return Ok(vec![EVERYONE.to_owned()]);
    }
    let mut writers = Vec::new();
    // SAFETY: the caller's promise. Both kinds of entry that are read past their header start alike.
    unsafe {
        for index in 0..(*list).AceCount {
            let mut entry = ptr::null_mut();
            check(GetAce(list, index.into(), &mut entry))?;
            let (header, entry) = (*entry.cast::<ACE_HEADER>(), entry.cast::<ACCESS_ALLOWED_ACE>());
            let allows = matches!(header.AceType.into(), ACCESS_ALLOWED_ACE_TYPE | ACCESS_ALLOWED_CALLBACK_ACE_TYPE);
            if allows && u32::from(header.AceFlags) & INHERIT_ONLY_ACE == 0 && (*entry).Mask & WRITING != 0 {
                writers.push(account((&raw mut (*entry).SidStart).cast())?);
            }
        }
    }
    Ok(writers)
}

fn current_user() -> io::Result<String> {
    // An identifier has at most 68 bytes.
    let (mut token, mut buffer) = (ptr::null_mut(), [0usize; 32]);
    // SAFETY: the buffer has the size and the alignment, and the identifier that it points to lies within it.
    unsafe {
        check(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token))?;
        let (token, bytes) = (OwnedHandle::from_raw_handle(token), size_of_val(&buffer) as u32);
        check(GetTokenInformation(token.as_raw_handle(), TokenUser, buffer.as_mut_ptr().cast(), bytes, &mut 0))?;
        account((*buffer.as_ptr().cast::<TOKEN_USER>()).User.Sid)
    }
}

/// # Safety
///
/// The identifier is valid, or null, which is an error.
unsafe fn account(identifier: PSID) -> io::Result<String> {
    let mut text = ptr::null_mut();
    // SAFETY: the caller's promise, and the text ends with a zero.
    unsafe {
        check(ConvertSidToStringSidW(identifier, &mut text))?;
        let _owner = Local(text.cast());
        let length = (0..).take_while(|&index| *text.add(index) != 0).count();
        Ok(String::from_utf16_lossy(slice::from_raw_parts(text, length)))
    }
}

/// Null, or memory that the system has handed over.
struct Local(*mut c_void);

impl Drop for Local {
    fn drop(&mut self) {
        // SAFETY: it is null or came from `LocalAlloc`.
        unsafe { LocalFree(self.0) };
    }
}

#[test]
fn a_folder_that_everyone_can_write_to_is_not_trusted_and_kilns_own_are() {
    use windows_sys::Win32::Security::SetFileSecurityW;

    use crate::os::files::Directory;
    let parent = tempfile::tempdir().unwrap();
    let verdict = |name: &str, access| {
        distrust(Directory::open(&parent.path().join(name), access).unwrap().handle(), access).unwrap()
    };
    for (name, access) in [("private", Access::Private), ("shared", Access::Shared)] {
        create_folder(&parent.path().join(name), access).unwrap();
        assert!(verdict(name, access).is_none(), "{name}");
    }
    let (path, open) = (wide(parent.path().join("shared")), parse("D:P(A;OICI;FA;;;WD)").unwrap());
    // SAFETY: the path ends with a zero, and the descriptor is valid.
    check(unsafe { SetFileSecurityW(path.as_ptr(), DACL_SECURITY_INFORMATION, open.0) }).unwrap();
    assert!(matches!(verdict("shared", Access::Shared), Some(Distrust::Writable(account)) if account == EVERYONE));
}
