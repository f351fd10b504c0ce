//! Memory and semaphores that two devices share, and memory that is the application's.

#[cfg(unix)]
mod fd;

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handles};

use crate::gpu::Gpu;
use crate::record;
use crate::support::{extensions, gpu_with};

fn allocate(gpu: &Gpu, source: &mut impl vk::ExtendsMemoryAllocateInfo) -> ash::prelude::VkResult<vk::DeviceMemory> {
    let info = vk::MemoryAllocateInfo::default().allocation_size(4096).push_next(source);
    raw!(gpu.device.allocate_memory(&info, None)).map(|memory| gpu.own(memory))
}

/// Commands that write 7 to the first word of the memory.
fn filling(gpu: &Gpu, memory: vk::DeviceMemory, kind: Handles) -> vk::CommandBuffer {
    let mut external = vk::ExternalMemoryBufferCreateInfo::default().handle_types(kind);
    let info =
        vk::BufferCreateInfo::default().size(4).usage(vk::BufferUsageFlags::TRANSFER_DST).push_next(&mut external);
    let buffer = gpu.own(raw!(gpu.device.create_buffer(&info, None)).unwrap());
    raw!(gpu.device.bind_buffer_memory(buffer, memory, 0)).unwrap();
    gpu.record(|commands| record!(commands.cmd_fill_buffer(buffer, 0, 4, 7))).0
}

#[test]
fn the_device_writes_to_the_applications_own_memory() {
    #[repr(align(4096))]
    struct Page([u32; 1024]);
    let (mut page, gpu) = (Box::new(Page([1; 1024])), gpu_with(&[], extensions(&[vk::EXT_EXTERNAL_MEMORY_HOST_NAME])));
    let import = vk::ImportMemoryHostPointerInfoEXT::default().handle_type(Handles::HOST_ALLOCATION_EXT);
    let memory = allocate(&gpu, &mut import.host_pointer(page.0.as_mut_ptr().cast())).unwrap();
    gpu.submit(crate::gpu::Recording(filling(&gpu, memory, Handles::HOST_ALLOCATION_EXT)));
    drop(gpu);
    assert_eq!(page.0[..2], [7, 1]);
}
