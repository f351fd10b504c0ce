//! Memory and semaphores that are shared as files in memory, through their descriptors.

use std::os::fd::{BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handles};

use super::{Allocator, Handle, chain};
use crate::command::Timeline;
use crate::device::Device;
use crate::error::{Error, Result};
use crate::resource::{Memory, Placement};

/// `None` unless the memory is to be imported from a descriptor, or exported as one.
pub(super) unsafe fn allocate(
    info: &vk::MemoryAllocateInfo,
    placement: Placement,
    allocator: Allocator,
) -> Result<Option<vk::DeviceMemory>> {
    if let Some(file) = chain::find::<vk::ImportMemoryFdInfoKHR>(info.p_next).filter(|it| !it.handle_type.is_empty()) {
        let memory = allocator.create(import_memory(file.fd, info.allocation_size, placement)?)?;
        close(file.fd);
        return Ok(Some(memory));
    }
    let export = chain::find::<vk::ExportMemoryAllocateInfo>(info.p_next).filter(|it| !it.handle_types.is_empty());
    export.map(|_| allocator.create(Memory::allocate_shared(info.allocation_size, placement)?)).transpose()
}

/// `None` unless the semaphore is to be exported.
pub(super) unsafe fn timeline(device: &Device, info: &vk::SemaphoreCreateInfo) -> Result<Option<Timeline>> {
    let export = chain::find::<vk::ExportSemaphoreCreateInfo>(info.p_next).filter(|it| !it.handle_types.is_empty());
    export
        .map(|_| Ok(device.monitor.shared_timeline(Memory::allocate_shared(Timeline::BYTES, Placement::Anywhere)?)))
        .transpose()
}

/// The descriptor is the driver's to close once this has succeeded.
unsafe fn import_memory(fd: i32, size: u64, placement: Placement) -> Result<Memory> {
    let refuse =
        |code| Error::new(code, format_args!("file descriptor {fd} is not one of this size that Kiln exported"));
    if fd < 0 {
        return Err(refuse(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE));
    }
    Memory::import(BorrowedFd::borrow_raw(fd), size, placement).map_err(refuse)
}

unsafe fn close(fd: i32) {
    drop(OwnedFd::from_raw_fd(fd));
}

pub unsafe fn get_memory_fd(_: vk::Device, info: &vk::MemoryGetFdInfoKHR, out: &mut i32) -> Result {
    *out = info.memory.get().export()?.into_raw_fd();
    Ok(())
}

/// It must not be asked about opaque descriptors, and Kiln has no others.
pub fn get_memory_fd_properties(_: vk::Device, _: Handles, _: i32, _: &mut vk::MemoryFdPropertiesKHR) -> Result {
    Err(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE.into())
}

pub unsafe fn get_semaphore_fd(_: vk::Device, info: &vk::SemaphoreGetFdInfoKHR, out: &mut i32) -> Result {
    let private = || Error::new(vk::Result::ERROR_TOO_MANY_OBJECTS, "the semaphore was not created for export");
    *out = info.semaphore.get().timeline().shared_memory().ok_or_else(private)?.export()?.into_raw_fd();
    Ok(())
}

pub unsafe fn import_semaphore_fd(device: &Device, info: &vk::ImportSemaphoreFdInfoKHR) -> Result {
    let timeline = device.monitor.shared_timeline(import_memory(info.fd, Timeline::BYTES, Placement::Anywhere)?);
    info.semaphore.get().import(timeline, info.flags.contains(vk::SemaphoreImportFlags::TEMPORARY));
    close(info.fd);
    Ok(())
}
