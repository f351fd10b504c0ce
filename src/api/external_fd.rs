//! Memory, semaphores and fences that are shared through file descriptors. An opaque one is a file in memory.

use std::os::fd::{BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handles};

use super::{Allocator, Handle, chain};
use crate::command::{Payloads, Point, Timeline};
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

pub(super) fn shared_timeline() -> Result<Timeline> {
    Ok(Timeline::shared(Memory::allocate_shared(Timeline::BYTES, Placement::Anywhere)?))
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

fn export_opaque(payloads: &Payloads) -> Result<i32> {
    let private = || Error::new(vk::Result::ERROR_TOO_MANY_OBJECTS, "the object was not created for export");
    Ok(payloads.timeline().shared_memory().ok_or_else(private)?.export()?.into_raw_fd())
}

fn export_sync_file(device: &Device, point: Point) -> Result<i32> {
    let file =
        device.monitor.sync_file(point).map_err(|error| Error::new(vk::Result::ERROR_TOO_MANY_OBJECTS, error))?;
    Ok(file.into_raw_fd())
}

unsafe fn import(payloads: &Payloads, fd: i32, is_sync_file: bool, is_temporary: bool) -> Result {
    let timeline = match fd {
        -1 if is_sync_file => Timeline::new(1),
        0.. if is_sync_file => {
            let refuse = |error| Error::new(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE, error);
            Timeline::of_sync_file(BorrowedFd::borrow_raw(fd).try_clone_to_owned().map_err(refuse)?)
        }
        _ => Timeline::shared(import_memory(fd, Timeline::BYTES, Placement::Anywhere)?),
    };
    payloads.import(timeline, is_temporary);
    if fd >= 0 {
        close(fd);
    }
    Ok(())
}

pub unsafe fn get_semaphore_fd(device: &Device, info: &vk::SemaphoreGetFdInfoKHR, out: &mut i32) -> Result {
    let (semaphore, is_sync_file) =
        (info.semaphore.get(), info.handle_type == vk::ExternalSemaphoreHandleTypeFlags::SYNC_FD);
    *out = if is_sync_file {
        export_sync_file(device, semaphore.wait_point(0))
    } else {
        export_opaque(&semaphore.payloads)
    }?;
    Ok(())
}

pub unsafe fn import_semaphore_fd(_: vk::Device, info: &vk::ImportSemaphoreFdInfoKHR) -> Result {
    let is_sync_file = info.handle_type == vk::ExternalSemaphoreHandleTypeFlags::SYNC_FD;
    import(
        &info.semaphore.get().payloads,
        info.fd,
        is_sync_file,
        info.flags.contains(vk::SemaphoreImportFlags::TEMPORARY),
    )
}

pub unsafe fn get_fence_fd(device: &Device, info: &vk::FenceGetFdInfoKHR, out: &mut i32) -> Result {
    let fence = info.fence.get();
    *out = match info.handle_type {
        vk::ExternalFenceHandleTypeFlags::SYNC_FD => export_sync_file(device, fence.hand_over()),
        _ => export_opaque(&fence.0),
    }?;
    Ok(())
}

pub unsafe fn import_fence_fd(_: vk::Device, info: &vk::ImportFenceFdInfoKHR) -> Result {
    let is_sync_file = info.handle_type == vk::ExternalFenceHandleTypeFlags::SYNC_FD;
    import(&info.fence.get().0, info.fd, is_sync_file, info.flags.contains(vk::FenceImportFlags::TEMPORARY))
}
