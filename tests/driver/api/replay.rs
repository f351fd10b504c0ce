//! Capture and replay of device addresses.

use ash::prelude::VkResult;
use ash::vk;

use crate::gpu::Gpu;
use crate::support::{Child, gpu};

/// A buffer's device address, and its memory's opaque one, which is `opaque` unless that is zero.
fn addresses(gpu: &Gpu, opaque: u64) -> VkResult<[u64; 2]> {
    use vk::MemoryAllocateFlags as Flags;
    let info = vk::BufferCreateInfo::default().size(64).usage(vk::BufferUsageFlags::SHADER_DEVICE_ADDRESS);
    let info = info.flags(vk::BufferCreateFlags::DEVICE_ADDRESS_CAPTURE_REPLAY);
    let buffer = gpu.own(raw!(gpu.device.create_buffer(&info, None))?);
    let mut flags =
        vk::MemoryAllocateFlagsInfo::default().flags(Flags::DEVICE_ADDRESS | Flags::DEVICE_ADDRESS_CAPTURE_REPLAY);
    let mut place = vk::MemoryOpaqueCaptureAddressAllocateInfo::default().opaque_capture_address(opaque);
    let info = vk::MemoryAllocateInfo::default().allocation_size(4096).push_next(&mut flags).push_next(&mut place);
    let memory = gpu.own(raw!(gpu.device.allocate_memory(&info, None))?);
    raw!(gpu.device.bind_buffer_memory(buffer, memory, 1024))?;
    let of_memory = vk::DeviceMemoryOpaqueCaptureAddressInfo::default().memory(memory);
    Ok([
        raw!(gpu.device.get_buffer_device_address(&vk::BufferDeviceAddressInfo::default().buffer(buffer))),
        raw!(gpu.device.get_device_memory_opaque_capture_address(&of_memory)),
    ])
}

#[test]
fn an_address_comes_back_once_it_is_free_and_not_before() {
    // Alone in a process, so that no other test takes the address meanwhile.
    let child = Child::define("replay", |_| {
        let (first, second) = (gpu(), gpu());
        let captured = addresses(&first, 0).unwrap();
        assert_eq!(addresses(&second, captured[1]), Err(vk::Result::ERROR_INVALID_OPAQUE_CAPTURE_ADDRESS));
        drop(first);
        assert_eq!(addresses(&second, captured[1]), Ok(captured));
        Vec::new()
    });
    child.run();
}
