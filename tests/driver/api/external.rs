//! Memory and semaphores that two devices share, and memory that is the application's.

use std::os::fd::IntoRawFd;

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handles};

use super::submit;
use crate::gpu::Gpu;
use crate::record;
use crate::support::{extensions, gpu_with};

fn sharing_gpu() -> Gpu {
    let names =
        [vk::KHR_EXTERNAL_MEMORY_FD_NAME, vk::KHR_EXTERNAL_SEMAPHORE_FD_NAME, vk::EXT_EXTERNAL_MEMORY_HOST_NAME];
    gpu_with(&[], extensions(&names))
}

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
fn one_device_waits_for_what_another_writes_to_shared_memory() {
    let (writer, reader, kind) = (sharing_gpu(), sharing_gpu(), vk::ExternalSemaphoreHandleTypeFlags::OPAQUE_FD);
    let memory =
        allocate(&writer, &mut vk::ExportMemoryAllocateInfo::default().handle_types(Handles::OPAQUE_FD)).unwrap();
    let request = vk::MemoryGetFdInfoKHR::default().memory(memory).handle_type(Handles::OPAQUE_FD);
    let fd = raw!(ash::khr::external_memory_fd::Device::new(&writer.instance, &writer.device).get_memory_fd(&request))
        .unwrap();
    let imported =
        allocate(&reader, &mut vk::ImportMemoryFdInfoKHR::default().handle_type(Handles::OPAQUE_FD).fd(fd)).unwrap();

    let mut export = vk::ExportSemaphoreCreateInfo::default().handle_types(kind);
    let info = vk::SemaphoreCreateInfo::default().push_next(&mut export);
    let (done, awaited) =
        (writer.own(raw!(writer.device.create_semaphore(&info, None)).unwrap()), super::binary_semaphore(&reader));
    let functions = |gpu: &Gpu| ash::khr::external_semaphore_fd::Device::new(&gpu.instance, &gpu.device);
    let fd = raw!(
        functions(&writer).get_semaphore_fd(&vk::SemaphoreGetFdInfoKHR::default().semaphore(done).handle_type(kind))
    )
    .unwrap();
    let import = vk::ImportSemaphoreFdInfoKHR::default().semaphore(awaited).handle_type(kind).fd(fd);
    raw!(functions(&reader).import_semaphore_fd(&import)).unwrap();

    let (go, fence) = (writer.own(super::timeline(&writer.device, 0)), super::fence(&reader));
    submit(
        (&writer.device, writer.queue),
        &[(go, 1)],
        &[filling(&writer, memory, Handles::OPAQUE_FD)],
        &[(done, 0)],
        vk::Fence::null(),
    );
    submit((&reader.device, reader.queue), &[(awaited, 0)], &[], &[], fence);
    assert_eq!(raw!(reader.device.wait_for_fences(&[fence], true, 5_000_000)), Err(vk::Result::TIMEOUT));
    raw!(writer.device.signal_semaphore(&vk::SemaphoreSignalInfo::default().semaphore(go).value(1))).unwrap();
    raw!(reader.device.wait_for_fences(&[fence], true, u64::MAX)).unwrap();
    assert_eq!(raw!(*reader.device.map_memory(imported, 0, 4, Default::default()).unwrap().cast::<u32>()), 7);
}

#[test]
fn a_file_that_could_shrink_is_not_imported() {
    let file = tempfile::tempfile().unwrap();
    file.set_len(1 << 20).unwrap();
    let mut import = vk::ImportMemoryFdInfoKHR::default().handle_type(Handles::OPAQUE_FD).fd(file.into_raw_fd());
    assert_eq!(allocate(&sharing_gpu(), &mut import), Err(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE));
}

#[test]
fn the_device_writes_to_the_applications_own_memory() {
    #[repr(align(4096))]
    struct Page([u32; 1024]);
    let (mut page, gpu) = (Box::new(Page([1; 1024])), sharing_gpu());
    let import = vk::ImportMemoryHostPointerInfoEXT::default().handle_type(Handles::HOST_ALLOCATION_EXT);
    let memory = allocate(&gpu, &mut import.host_pointer(page.0.as_mut_ptr().cast())).unwrap();
    gpu.submit(crate::gpu::Recording(filling(&gpu, memory, Handles::HOST_ALLOCATION_EXT)));
    drop(gpu);
    assert_eq!(page.0[..2], [7, 1]);
}
