//! Which memory, fences and semaphores can be shared with other devices and processes, or taken from the application.

use std::ffi::c_void;

use ash::vk::{self, ExternalMemoryFeatureFlags as Features, ExternalMemoryHandleTypeFlags as Handles};

use super::chain;
use crate::error::Result;

/// Without features for a kind of handle that Kiln lacks.
pub(super) fn memory_properties(kind: Handles) -> vk::ExternalMemoryProperties {
    let (external_memory_features, export_from_imported_handle_types) = match kind {
        Handles::OPAQUE_FD if cfg!(unix) => (Features::EXPORTABLE | Features::IMPORTABLE, kind),
        Handles::HOST_ALLOCATION_EXT => (Features::IMPORTABLE, Handles::empty()),
        _ => Default::default(),
    };
    vk::ExternalMemoryProperties {
        external_memory_features,
        export_from_imported_handle_types,
        compatible_handle_types: kind,
    }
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

pub fn get_memory_host_pointer_properties(
    _: vk::Device,
    kind: Handles,
    _: *const c_void,
    out: &mut vk::MemoryHostPointerPropertiesEXT,
) -> Result {
    // Not the type that sparse resources bind.
    out.memory_type_bits = 1;
    (kind == Handles::HOST_ALLOCATION_EXT).then_some(()).ok_or(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE.into())
}

pub unsafe fn get_physical_device_external_fence_properties(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceExternalFenceInfo,
    out: &mut vk::ExternalFenceProperties,
) {
    use vk::{ExternalFenceFeatureFlags as Features, ExternalFenceHandleTypeFlags as Handles};
    chain::overwrite(out, Default::default());
    if cfg!(unix) && [Handles::OPAQUE_FD, Handles::SYNC_FD].contains(&info.handle_type) {
        out.external_fence_features = Features::EXPORTABLE | Features::IMPORTABLE;
        (out.compatible_handle_types, out.export_from_imported_handle_types) = (info.handle_type, info.handle_type);
    }
}

pub unsafe fn get_physical_device_external_semaphore_properties(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceExternalSemaphoreInfo,
    out: &mut vk::ExternalSemaphoreProperties,
) {
    use vk::{ExternalSemaphoreFeatureFlags as Features, ExternalSemaphoreHandleTypeFlags as Handles};
    let is_binary = chain::find::<vk::SemaphoreTypeCreateInfo>(info.p_next)
        .is_none_or(|kind| kind.semaphore_type == vk::SemaphoreType::BINARY);
    chain::overwrite(out, Default::default());
    if cfg!(unix) && (info.handle_type == Handles::OPAQUE_FD || info.handle_type == Handles::SYNC_FD && is_binary) {
        out.external_semaphore_features = Features::EXPORTABLE | Features::IMPORTABLE;
        (out.compatible_handle_types, out.export_from_imported_handle_types) = (info.handle_type, info.handle_type);
    }
}
