//! Buffers and their views.

use ash::vk;

use super::image::supported_format;
use super::memory::{address, report_bound, write_requirements};
use super::{Allocator, Handle, chain, objects};
use crate::device::{Device, MAX_ALLOCATION_BYTES};
use crate::error::Result;
use crate::resource::{Buffer, BufferView, Placement, requirements};

objects! {
    vk::Buffer => Buffer, destroy_buffer;
    vk::BufferView => BufferView, destroy_buffer_view;
}

fn is_sparse(info: &vk::BufferCreateInfo) -> bool {
    info.flags.contains(vk::BufferCreateFlags::SPARSE_BINDING)
}

unsafe fn plain_buffer(info: &vk::BufferCreateInfo) -> Buffer {
    let legacy = vk::BufferUsageFlags2KHR::from_raw(info.usage.as_raw().into());
    let usage = chain::find::<vk::BufferUsageFlags2CreateInfoKHR>(info.p_next).map_or(legacy, |it| it.usage);
    Buffer::new(info.size, usage.intersects(vk::BufferUsageFlags2KHR::ACCELERATION_STRUCTURE_STORAGE))
}

pub unsafe fn create_buffer(
    _: vk::Device,
    info: &vk::BufferCreateInfo,
    allocator: Allocator,
    out: &mut vk::Buffer,
) -> Result {
    if info.size > MAX_ALLOCATION_BYTES {
        return Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY.into());
    }
    let captured =
        chain::find::<vk::BufferOpaqueCaptureAddressCreateInfo>(info.p_next).map_or(0, |it| it.opaque_capture_address);
    let placement = Placement::new(info.flags.contains(vk::BufferCreateFlags::DEVICE_ADDRESS_CAPTURE_REPLAY), captured);
    *out =
        allocator.create(if is_sparse(info) { Buffer::sparse(info.size, placement)? } else { plain_buffer(info) })?;
    Ok(())
}

pub fn get_buffer_memory_requirements(_: vk::Device, buffer: &Buffer, out: &mut vk::MemoryRequirements) {
    *out = buffer.requirements();
}

pub unsafe fn get_buffer_memory_requirements2(
    _: vk::Device,
    info: &vk::BufferMemoryRequirementsInfo2,
    out: &mut vk::MemoryRequirements2,
) {
    write_requirements(info.buffer.get().requirements(), out);
}

pub unsafe fn get_device_buffer_memory_requirements(
    _: vk::Device,
    info: &vk::DeviceBufferMemoryRequirements,
    out: &mut vk::MemoryRequirements2,
) {
    let info = &*info.p_create_info;
    write_requirements(
        if is_sparse(info) { requirements(info.size, true) } else { plain_buffer(info).requirements() },
        out,
    );
}

pub unsafe fn bind_buffer_memory(
    device: vk::Device,
    buffer: vk::Buffer,
    memory: vk::DeviceMemory,
    offset: u64,
) -> Result {
    bind_buffer_memory2(
        device,
        &[vk::BindBufferMemoryInfo::default().buffer(buffer).memory(memory).memory_offset(offset)],
    )
}

pub unsafe fn bind_buffer_memory2(_: vk::Device, infos: &[vk::BindBufferMemoryInfo]) -> Result {
    for info in infos {
        info.buffer.get().bind(address(info.memory, info.memory_offset));
        report_bound(info.p_next);
    }
    Ok(())
}

pub unsafe fn get_buffer_device_address(_: vk::Device, info: &vk::BufferDeviceAddressInfo) -> u64 {
    info.buffer.get().address() as u64
}

/// Only a sparse buffer needs it back: any other has the address of its memory.
pub unsafe fn get_buffer_opaque_capture_address(device: vk::Device, info: &vk::BufferDeviceAddressInfo) -> u64 {
    get_buffer_device_address(device, info)
}

pub unsafe fn create_buffer_view(
    device: &Device,
    info: &vk::BufferViewCreateInfo,
    allocator: Allocator,
    out: &mut vk::BufferView,
) -> Result {
    let span = info.buffer.get().span(info.offset, info.range);
    *out = allocator.create(BufferView::new(span, supported_format(info.format)?, device.config().isa))?;
    Ok(())
}
