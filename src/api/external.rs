//! Memory and semaphores that are shared with other devices and processes, as files in memory.

use std::ffi::c_void;
use std::os::fd::{BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};

use ash::vk::{self, ExternalMemoryFeatureFlags as Features, ExternalMemoryHandleTypeFlags as Handles};

use super::{Handle, chain};
use crate::command::Timeline;
use crate::device::{Device, MEMORY_TYPE_BITS};
use crate::error::{Error, Result};
use crate::resource::Memory;

/// Without features for a kind of handle that Kiln lacks.
pub(super) fn memory_properties(kind: Handles) -> vk::ExternalMemoryProperties {
    let (external_memory_features, export_from_imported_handle_types) = match kind {
        Handles::OPAQUE_FD => (Features::EXPORTABLE | Features::IMPORTABLE, kind),
        Handles::HOST_ALLOCATION_EXT => (Features::IMPORTABLE, Handles::empty()),
        _ => Default::default(),
    };
    vk::ExternalMemoryProperties {
        external_memory_features,
        export_from_imported_handle_types,
        compatible_handle_types: kind,
    }
}

/// The descriptor is the driver's to close once this has succeeded.
pub(super) unsafe fn import_memory(fd: i32, size: u64) -> Result<Memory> {
    let refuse =
        |code| Error::new(code, format_args!("file descriptor {fd} is not one of this size that Kiln exported"));
    if fd < 0 {
        return Err(refuse(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE));
    }
    Memory::import(BorrowedFd::borrow_raw(fd), size).map_err(refuse)
}

pub(super) unsafe fn close(fd: i32) {
    drop(OwnedFd::from_raw_fd(fd));
}

pub fn get_physical_device_external_buffer_properties(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceExternalBufferInfo,
    out: &mut vk::ExternalBufferProperties,
) {
    out.external_memory_properties = memory_properties(info.handle_type);
    if !info.flags.is_empty() {
        out.external_memory_properties =
            vk::ExternalMemoryProperties::default().compatible_handle_types(info.handle_type);
    }
}

pub unsafe fn get_memory_fd(_: vk::Device, info: &vk::MemoryGetFdInfoKHR, out: &mut i32) -> Result {
    *out = info.memory.get().export()?.into_raw_fd();
    Ok(())
}

/// It must not be asked about opaque descriptors, and Kiln has no others.
pub fn get_memory_fd_properties(_: vk::Device, _: Handles, _: i32, _: &mut vk::MemoryFdPropertiesKHR) -> Result {
    Err(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE.into())
}

pub fn get_memory_host_pointer_properties(
    _: vk::Device,
    kind: Handles,
    _: *const c_void,
    out: &mut vk::MemoryHostPointerPropertiesEXT,
) -> Result {
    out.memory_type_bits = MEMORY_TYPE_BITS;
    (kind == Handles::HOST_ALLOCATION_EXT).then_some(()).ok_or(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE.into())
}

/// Fences are not shared.
pub unsafe fn get_physical_device_external_fence_properties(
    _: vk::PhysicalDevice,
    _: &vk::PhysicalDeviceExternalFenceInfo,
    out: &mut vk::ExternalFenceProperties,
) {
    chain::overwrite(out, Default::default());
}

pub unsafe fn get_physical_device_external_semaphore_properties(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceExternalSemaphoreInfo,
    out: &mut vk::ExternalSemaphoreProperties,
) {
    use vk::ExternalSemaphoreFeatureFlags as Features;
    chain::overwrite(out, Default::default());
    if info.handle_type == vk::ExternalSemaphoreHandleTypeFlags::OPAQUE_FD {
        out.external_semaphore_features = Features::EXPORTABLE | Features::IMPORTABLE;
        (out.compatible_handle_types, out.export_from_imported_handle_types) = (info.handle_type, info.handle_type);
    }
}

pub unsafe fn get_semaphore_fd(_: vk::Device, info: &vk::SemaphoreGetFdInfoKHR, out: &mut i32) -> Result {
    let private = || Error::new(vk::Result::ERROR_TOO_MANY_OBJECTS, "the semaphore was not created for export");
    *out = info.semaphore.get().timeline().shared_memory().ok_or_else(private)?.export()?.into_raw_fd();
    Ok(())
}

pub unsafe fn import_semaphore_fd(device: &Device, info: &vk::ImportSemaphoreFdInfoKHR) -> Result {
    let timeline = device.monitor.shared_timeline(import_memory(info.fd, Timeline::BYTES)?);
    info.semaphore.get().import(timeline, info.flags.contains(vk::SemaphoreImportFlags::TEMPORARY));
    close(info.fd);
    Ok(())
}
