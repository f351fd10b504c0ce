//! What all platforms share, on surfaces that have no window.

use ash::vk::{self, Handle, PresentModeKHR as Mode};
use ash::{ext, khr};

use super::swapchain::{Surface, presenting_gpu, swapchain_info};
use crate::api::{binary_semaphore, fence, submit, timeline};
use crate::gpu::{Gpu, Options};
use crate::support::gpu_with;

const EXTENT: vk::Extent2D = vk::Extent2D { width: 5, height: 3 };

fn gpu() -> Gpu {
    presenting_gpu(vk::EXT_HEADLESS_SURFACE_NAME)
}

fn surface(gpu: &Gpu) -> Surface<'_> {
    let headless = ext::headless_surface::Instance::new(&gpu.entry, &gpu.instance);
    Surface { gpu, handle: raw!(headless.create_headless_surface(&Default::default(), None)).unwrap() }
}

#[test]
fn a_swapchain_hands_its_images_round() {
    let gpu = gpu();
    let surface = surface(&gpu);
    let deferred = vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION_EXT;
    for flags in [vk::SwapchainCreateFlagsKHR::empty(), deferred] {
        let swapchain = surface.swapchain(swapchain_info(EXTENT).flags(flags)).unwrap();
        assert_eq!([(); 3].map(|()| swapchain.show(|_, _| 0)), [Ok((0, false)), Ok((1, false)), Ok((0, false))]);
        let expected = [Ok((1, false)), Ok((0, false)), Err(vk::Result::NOT_READY), Err(vk::Result::TIMEOUT)];
        assert_eq!([0, 0, 0, 1000].map(|timeout| swapchain.acquire(timeout)), expected);
    }
}

#[test]
fn acquiring_signals_the_semaphore() {
    let gpu = gpu();
    let surface = surface(&gpu);
    let (swapchain, acquired) = (surface.swapchain(swapchain_info(EXTENT)).unwrap(), binary_semaphore(&gpu));
    let (index, _) =
        raw!(swapchain.functions.acquire_next_image(swapchain.handle, 0, acquired, vk::Fence::null())).unwrap();
    assert_eq!(swapchain.present(index, acquired, None), Ok(false));
}

#[test]
fn an_old_swapchain_is_retired_even_if_the_new_one_fails() {
    let gpu = gpu();
    let surface = surface(&gpu);
    let old = surface.swapchain(swapchain_info(EXTENT)).unwrap();
    assert_eq!(surface.swapchain(swapchain_info(EXTENT)).err(), Some(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR));

    let too_large = swapchain_info(vk::Extent2D { width: 1 << 20, height: 1 << 20 }).old_swapchain(old.handle);
    assert_eq!(surface.swapchain(too_large).err(), Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    assert_eq!(old.acquire(0), Err(vk::Result::ERROR_OUT_OF_DATE_KHR));
    assert_eq!(surface.swapchain(swapchain_info(EXTENT)).unwrap().show(|_, _| 0), Ok((0, false)));
}

#[test]
fn released_images_can_be_acquired_again_in_both_forms_of_the_extension() {
    let forms = [
        (c"VK_EXT_surface_maintenance1", c"VK_EXT_swapchain_maintenance1", c"vkReleaseSwapchainImagesEXT"),
        (c"VK_KHR_surface_maintenance1", c"VK_KHR_swapchain_maintenance1", c"vkReleaseSwapchainImagesKHR"),
    ];
    for (of_instance, of_device, command) in forms {
        let capabilities = vk::KHR_GET_SURFACE_CAPABILITIES2_NAME;
        let instance_extensions = vec![vk::KHR_SURFACE_NAME, vk::EXT_HEADLESS_SURFACE_NAME, capabilities, of_instance];
        let extensions = vec![vk::KHR_SWAPCHAIN_NAME, of_device];
        let gpu = gpu_with(&[], Options { instance_extensions, extensions, ..Options::default() });
        let found = raw!(gpu.instance.get_device_proc_addr(gpu.device.handle(), command.as_ptr())).unwrap();
        let release: vk::PFN_vkReleaseSwapchainImagesEXT = raw!(std::mem::transmute(found));

        let surface = surface(&gpu);
        let swapchain = surface.swapchain(swapchain_info(EXTENT).min_image_count(3)).unwrap();
        let acquire = |()| swapchain.acquire(0).map(|(index, _)| index);
        assert_eq!([(); 3].map(acquire), [Ok(0), Ok(1), Ok(2)]);
        let info = vk::ReleaseSwapchainImagesInfoEXT::default().swapchain(swapchain.handle).image_indices(&[2, 0]);
        assert_eq!(raw!(release(gpu.device.handle(), &info)), vk::Result::SUCCESS);
        assert_eq!([(); 3].map(acquire), [Ok(2), Ok(0), Err(vk::Result::NOT_READY)]);
    }
}

#[test]
fn present_fences_wait_for_the_semaphores_and_may_be_null() {
    let gpu = gpu();
    let surfaces = [(); 2].map(|()| surface(&gpu));
    let swapchains = surfaces.each_ref().map(|surface| surface.swapchain(swapchain_info(EXTENT)).unwrap());
    let indices = swapchains.each_ref().map(|swapchain| swapchain.acquire(0).unwrap().0);
    let (gate, waits) = (gpu.own(timeline(&gpu.device, 0)), [binary_semaphore(&gpu)]);
    submit((&gpu.device, gpu.queue), &[(gate, 1)], &[], &[(waits[0], 0)], vk::Fence::null());

    let (handles, fences) = (swapchains.each_ref().map(|each| each.handle), [vk::Fence::null(), fence(&gpu)]);
    let mut fence_info = vk::SwapchainPresentFenceInfoEXT::default().fences(&fences);
    let info = vk::PresentInfoKHR::default().wait_semaphores(&waits).swapchains(&handles).image_indices(&indices);
    assert_eq!(raw!(swapchains[0].functions.queue_present(gpu.queue, &info.push_next(&mut fence_info))), Ok(false));
    let wait = |timeout| raw!(gpu.device.wait_for_fences(&fences[1..], true, timeout));
    let before = wait(1_000_000);
    raw!(gpu.device.signal_semaphore(&vk::SemaphoreSignalInfo::default().semaphore(gate).value(1))).unwrap();
    assert_eq!([before, wait(u64::MAX)], [Err(vk::Result::TIMEOUT), Ok(())]);
}

#[test]
fn all_modes_are_compatible_and_nothing_is_scaled_or_protected() {
    let gpu = gpu();
    let surface = surface(&gpu);
    let functions = khr::get_surface_capabilities2::Instance::new(&gpu.entry, &gpu.instance);
    let compatible_with_fifo = |room: Option<&mut [Mode]>| {
        let mut mode = vk::SurfacePresentModeEXT::default().present_mode(Mode::FIFO);
        let info = vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(surface.handle).push_next(&mut mode);
        let mut modes = vk::SurfacePresentModeCompatibilityEXT::default();
        if let Some(room) = room {
            modes = modes.present_modes(room);
        }
        let mut scaling = vk::SurfacePresentScalingCapabilitiesEXT::default()
            .supported_present_scaling(vk::PresentScalingFlagsEXT::STRETCH);
        let mut protection = vk::SurfaceProtectedCapabilitiesKHR::default().supports_protected(true);
        let all = vk::SurfaceCapabilities2KHR::default().push_next(&mut modes);
        let mut all = all.push_next(&mut scaling).push_next(&mut protection);
        raw!(functions.get_physical_device_surface_capabilities2(gpu.physical, &info, &mut all)).unwrap();
        let extents = [all.surface_capabilities.min_image_extent, all.surface_capabilities.max_image_extent];
        assert_eq!([scaling.min_scaled_image_extent, scaling.max_scaled_image_extent], extents);
        assert!(scaling.supported_present_scaling.is_empty() && protection.supports_protected == vk::FALSE);
        modes.present_mode_count
    };
    let (mut one, mut all) = ([Mode::IMMEDIATE], [Mode::IMMEDIATE; 5]);
    assert_eq!([None, Some(&mut one[..]), Some(&mut all[..])].map(compatible_with_fifo), [4, 1, 4]);
    assert_eq!(one, [Mode::FIFO]);
    all[..4].sort();
    assert_eq!(all[..4], surface.modes().unwrap());
}

#[test]
fn a_surface_that_the_loader_made_is_not_supported() {
    const PLATFORM_WAYLAND: u64 = 1;
    const PLATFORM_DISPLAY: u64 = 8;
    // A loader would take the handle for one of its own.
    let instance_extensions = vec![vk::KHR_SURFACE_NAME];
    let options = Options { instance_extensions, extensions: vec![vk::KHR_SWAPCHAIN_NAME], ..Options::default() };
    let gpu = crate::support::entry(|_| Gpu::new(&vulkan_kiln::entry(), options)).unwrap();
    for platform in [PLATFORM_WAYLAND, PLATFORM_DISPLAY] {
        let mut of_loader = [0; 64];
        of_loader[0] = platform;
        let surface = Surface { gpu: &gpu, handle: vk::SurfaceKHR::from_raw(of_loader.as_ptr() as u64) };
        assert_eq!(surface.is_supported(), Ok(false));
        let swapchain = surface.swapchain(swapchain_info(EXTENT));
        let errors = [surface.capabilities().err(), surface.formats().err(), surface.modes().err(), swapchain.err()];
        assert_eq!(errors, [Some(vk::Result::ERROR_SURFACE_LOST_KHR); 4]);
    }
}
