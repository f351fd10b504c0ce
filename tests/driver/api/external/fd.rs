//! Sharing through file descriptors.

use std::os::fd::IntoRawFd;

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handles};

use super::{allocate, filling};
use crate::api::{binary_semaphore, fence, submit, timeline};
use crate::gpu::Gpu;
use crate::support::{extensions, gpu_with};

fn sharing_gpu() -> Gpu {
    let names = [vk::KHR_EXTERNAL_FENCE_FD_NAME, vk::KHR_EXTERNAL_MEMORY_FD_NAME, vk::KHR_EXTERNAL_SEMAPHORE_FD_NAME];
    gpu_with(&[], extensions(&names))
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
        (writer.own(raw!(writer.device.create_semaphore(&info, None)).unwrap()), binary_semaphore(&reader));
    let functions = |gpu: &Gpu| ash::khr::external_semaphore_fd::Device::new(&gpu.instance, &gpu.device);
    let fd = raw!(
        functions(&writer).get_semaphore_fd(&vk::SemaphoreGetFdInfoKHR::default().semaphore(done).handle_type(kind))
    )
    .unwrap();
    let import = vk::ImportSemaphoreFdInfoKHR::default().semaphore(awaited).handle_type(kind).fd(fd);
    raw!(functions(&reader).import_semaphore_fd(&import)).unwrap();

    let (go, fence) = (writer.own(timeline(&writer.device, 0)), fence(&reader));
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

/// A device whose queue waits for a timeline to reach one, and then signals an exportable fence. Also its descriptor.
fn pending_fence(kind: vk::ExternalFenceHandleTypeFlags) -> (Gpu, vk::Semaphore, i32) {
    let gpu = sharing_gpu();
    let mut export = vk::ExportFenceCreateInfo::default().handle_types(kind);
    let fence =
        gpu.own(raw!(gpu.device.create_fence(&vk::FenceCreateInfo::default().push_next(&mut export), None)).unwrap());
    let go = gpu.own(timeline(&gpu.device, 0));
    submit((&gpu.device, gpu.queue), &[(go, 1)], &[], &[], fence);
    let request = vk::FenceGetFdInfoKHR::default().fence(fence).handle_type(kind);
    let fd = raw!(ash::khr::external_fence_fd::Device::new(&gpu.instance, &gpu.device).get_fence_fd(&request)).unwrap();
    (gpu, go, fd)
}

#[test]
fn one_device_sleeps_on_a_fence_or_a_sync_file_of_another() {
    for kind in [vk::ExternalFenceHandleTypeFlags::OPAQUE_FD, vk::ExternalFenceHandleTypeFlags::SYNC_FD] {
        let ((signaller, go, fd), waiter) = (pending_fence(kind), sharing_gpu());
        let fence = fence(&waiter);
        let import = vk::ImportFenceFdInfoKHR::default().fence(fence).handle_type(kind).fd(fd);
        let import = import.flags(vk::FenceImportFlags::TEMPORARY);
        raw!(ash::khr::external_fence_fd::Device::new(&waiter.instance, &waiter.device).import_fence_fd(&import))
            .unwrap();
        assert_eq!(raw!(waiter.device.wait_for_fences(&[fence], true, 5_000_000)), Err(vk::Result::TIMEOUT));
        std::thread::scope(|scope| {
            let device = &waiter.device;
            scope.spawn(move || raw!(device.wait_for_fences(&[fence], true, u64::MAX)).unwrap());
            raw!(signaller.device.signal_semaphore(&vk::SemaphoreSignalInfo::default().semaphore(go).value(1)))
                .unwrap();
        });
        // That ends the temporary import.
        raw!(waiter.device.reset_fences(&[fence])).unwrap();
        assert_eq!(raw!(waiter.device.get_fence_status(fence)), Ok(false));
    }
}
