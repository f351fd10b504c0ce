//! Device memory. It is always mapped and coherent.

use std::ffi::c_void;

use ash::vk;

use super::{Allocator, Handle, chain, objects};
use crate::device::{self, Device};
use crate::error::Result;
use crate::resource::{Memory, Placement, RawSpan};

objects! {
    vk::DeviceMemory => Memory;
}

pub unsafe fn free_memory(device: &Device, handle: vk::DeviceMemory, allocator: Allocator) {
    if let Some(memory) = handle.get_optional().filter(|_| !device.monitor.is_stuck()) {
        // Other imports of the application's memory may live on.
        if !memory.is_the_applications() {
            let addresses = memory.address()..memory.address() + memory.size() as usize;
            device.interned.forget(addresses.clone());
            device.bound_blocks.forget_memory(addresses);
        }
        allocator.destroy(handle);
    }
}

pub unsafe fn allocate_memory(
    _: vk::Device,
    info: &vk::MemoryAllocateInfo,
    allocator: Allocator,
    out: &mut vk::DeviceMemory,
) -> Result {
    if info.allocation_size > device::heap_size() {
        return Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY.into());
    }
    let (size, placement) = (info.allocation_size, placement(info));
    let host = chain::find::<vk::ImportMemoryHostPointerInfoEXT>(info.p_next).filter(|it| !it.handle_type.is_empty());
    if let Some(host) = host {
        let span = RawSpan { address: host.p_host_pointer.expose_provenance(), size: size as usize };
        *out = allocator.create(Memory::of_application(span))?;
        return Ok(());
    }
    #[cfg(unix)]
    if let Some(shared) = super::external_fd::allocate(info, placement, allocator)? {
        *out = shared;
        return Ok(());
    }
    #[cfg(unix)]
    if info.memory_type_index != 0 {
        *out = allocator.create(Memory::allocate_for_sparse(size, placement)?)?;
        return Ok(());
    }
    *out = allocator.create(Memory::allocate_at(size, placement)?)?;
    Ok(())
}

unsafe fn placement(info: &vk::MemoryAllocateInfo) -> Placement {
    let flags = chain::find::<vk::MemoryAllocateFlagsInfo>(info.p_next).map(|it| it.flags).unwrap_or_default();
    let captured = chain::find::<vk::MemoryOpaqueCaptureAddressAllocateInfo>(info.p_next);
    Placement::new(
        flags.contains(vk::MemoryAllocateFlags::DEVICE_ADDRESS_CAPTURE_REPLAY),
        captured.map_or(0, |it| it.opaque_capture_address),
    )
}

pub unsafe fn get_device_memory_opaque_capture_address(
    _: vk::Device,
    info: &vk::DeviceMemoryOpaqueCaptureAddressInfo,
) -> u64 {
    info.memory.get().address() as u64
}

/// All memory is the host's, whose system decides what stays resident.
pub fn set_device_memory_priority(_: vk::Device, _: vk::DeviceMemory, _: f32) {}

pub unsafe fn map_memory(
    device: vk::Device,
    memory: vk::DeviceMemory,
    offset: u64,
    size: u64,
    flags: vk::MemoryMapFlags,
    out: &mut *mut c_void,
) -> Result {
    map_memory2(device, &vk::MemoryMapInfoKHR { flags, memory, offset, size, ..Default::default() }, out)
}

pub unsafe fn map_memory2(_: vk::Device, info: &vk::MemoryMapInfoKHR, out: &mut *mut c_void) -> Result {
    info.memory.get().expect_dense_use();
    *out = std::ptr::with_exposed_provenance_mut(address(info.memory, info.offset));
    Ok(())
}

pub fn unmap_memory(_: vk::Device, _: vk::DeviceMemory) {}

pub fn unmap_memory2(_: vk::Device, _: &vk::MemoryUnmapInfoKHR) -> Result {
    Ok(())
}

pub fn flush_mapped_memory_ranges(_: vk::Device, _: &[vk::MappedMemoryRange]) -> Result {
    Ok(())
}

pub fn invalidate_mapped_memory_ranges(_: vk::Device, _: &[vk::MappedMemoryRange]) -> Result {
    Ok(())
}

pub fn get_device_memory_commitment(_: vk::Device, memory: &Memory, out: &mut u64) {
    *out = memory.size();
}

pub fn get_device_group_peer_memory_features(
    _: vk::Device,
    _: u32,
    _: u32,
    _: u32,
    out: &mut vk::PeerMemoryFeatureFlags,
) {
    use vk::PeerMemoryFeatureFlags as Peer;
    *out = Peer::COPY_SRC | Peer::COPY_DST | Peer::GENERIC_SRC | Peer::GENERIC_DST;
}

pub(super) unsafe fn address(memory: vk::DeviceMemory, offset: u64) -> usize {
    memory.get().address() + offset as usize
}

pub(super) unsafe fn write_requirements(requirements: vk::MemoryRequirements, out: &mut vk::MemoryRequirements2) {
    out.memory_requirements = requirements;
    if let Some(dedicated) = chain::find_mut::<vk::MemoryDedicatedRequirements>(out.p_next) {
        chain::overwrite(dedicated, Default::default());
    }
}

/// Binding cannot fail.
pub(super) unsafe fn report_bound(first: *const c_void) {
    if let Some(status) = chain::find::<vk::BindMemoryStatusKHR>(first) {
        status.p_result.write(vk::Result::SUCCESS);
    }
}
