//! Swapchains and presentation.

use std::sync::Arc;

use ash::vk;

use super::children::Children;
use super::image::supported_format;
use super::queue::points;
use super::surface::own_surface;
use super::{Allocator, Enumeration, Handle, chain, objects, slice, slice_mut};
use crate::command::{Batch, Queue, Semaphore};
use crate::device::Device;
use crate::error::Result;
use crate::resource::ImageDescription;
use crate::wsi::{Presentation, Style, Swapchain};

pub struct SwapchainObject {
    pub(super) swapchain: Arc<Swapchain>,
    /// By index.
    images: Vec<vk::Image>,
    _owner_of_images: Children<vk::Image>,
}

objects! {
    vk::SwapchainKHR => SwapchainObject;
}

pub unsafe fn create_swapchain(
    device: &Device,
    info: &vk::SwapchainCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SwapchainKHR,
) -> Result {
    // It is retired even if the rest fails.
    if let Some(old) = info.old_swapchain.get_optional() {
        old.swapchain.retire();
    }
    device.monitor.check()?;
    let is_mutable = info.flags.contains(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT);
    let mutable = vk::ImageCreateFlags::MUTABLE_FORMAT | vk::ImageCreateFlags::EXTENDED_USAGE;
    let description = ImageDescription {
        flags: if is_mutable { mutable } else { vk::ImageCreateFlags::empty() },
        kind: vk::ImageType::TYPE_2D,
        tiling: vk::ImageTiling::OPTIMAL,
        format: supported_format(info.image_format)?,
        extent: info.image_extent.into(),
        levels: 1,
        layers: info.image_array_layers,
        samples: 1,
        usage: info.image_usage,
    };
    let is_opaque = info.composite_alpha == vk::CompositeAlphaFlagsKHR::OPAQUE;
    let style = Style { is_opaque, mode: info.present_mode };
    let (surface, monitor) = (own_surface(info.surface)?, device.monitor.clone());
    let swapchain = Arc::new(Swapchain::new(surface, description, info.min_image_count, style, monitor)?);
    let mut owner = Children::new(allocator);
    let images = swapchain.images().map(|image| owner.add(image.clone())).collect::<Result<_>>()?;
    *out = allocator.create(SwapchainObject { swapchain, images, _owner_of_images: owner })?;
    Ok(())
}

pub unsafe fn destroy_swapchain(device: &Device, handle: vk::SwapchainKHR, allocator: Allocator) {
    // The window is let go even if a shader that never ends can still reach the images.
    if let Some(object) = handle.get_optional() {
        object.swapchain.close();
    }
    if !device.monitor.is_stuck() {
        allocator.destroy(handle);
    }
}

pub fn get_swapchain_images(_: vk::Device, object: &SwapchainObject, out: Enumeration<vk::Image>) -> vk::Result {
    out.write(object.images.iter().copied())
}

pub unsafe fn acquire_next_image(
    device: &Device,
    swapchain: vk::SwapchainKHR,
    timeout: u64,
    semaphore: vk::Semaphore,
    fence: vk::Fence,
    out: &mut u32,
) -> Result<vk::Result> {
    let info = vk::AcquireNextImageInfoKHR { swapchain, timeout, semaphore, fence, ..Default::default() };
    acquire_next_image2(device, &info, out)
}

pub unsafe fn acquire_next_image2(
    device: &Device,
    info: &vk::AcquireNextImageInfoKHR,
    out: &mut u32,
) -> Result<vk::Result> {
    let Some((index, status)) = info.swapchain.get().swapchain.acquire(info.timeout)? else {
        return Ok(if info.timeout == 0 { vk::Result::NOT_READY } else { vk::Result::TIMEOUT });
    };
    *out = index;
    let semaphore = info.semaphore.get_optional().map(|semaphore| semaphore.signal_point(0));
    let fence = info.fence.get_optional().map(|fence| fence.when_set());
    device.monitor.signal(&Vec::from_iter(semaphore.into_iter().chain(fence)));
    Ok(status)
}

pub unsafe fn release_swapchain_images(_: vk::Device, info: &vk::ReleaseSwapchainImagesInfoEXT) -> Result {
    info.swapchain.get().swapchain.release(slice(info.p_image_indices, info.image_index_count));
    Ok(())
}

/// No surface has a colour space with a high dynamic range, so there is nobody to pass it to.
pub fn set_hdr_metadata(_: vk::Device, _: &[vk::SwapchainKHR], _: &[vk::HdrMetadataEXT]) {}

pub unsafe fn queue_present(queue: &Queue, info: &vk::PresentInfoKHR) -> Result<vk::Result> {
    let count = info.swapchain_count;
    let swapchains = || slice(info.p_swapchains, count).iter().map(|handle| &handle.get().swapchain);
    let indices = slice(info.p_image_indices, count);
    let modes = chain::find::<vk::SwapchainPresentModeInfoEXT>(info.p_next)
        .map_or(&[][..], |modes| slice(modes.p_present_modes, modes.swapchain_count));
    let fences = chain::find::<vk::SwapchainPresentFenceInfoEXT>(info.p_next)
        .map_or(&[][..], |fences| slice(fences.p_fences, fences.swapchain_count));

    let waits = points(slice(info.p_wait_semaphores, info.wait_semaphore_count), &[], Semaphore::wait_point);
    let signals: Vec<_> = fences.iter().filter_map(|fence| Some(fence.get_optional()?.when_set())).collect();
    let presentations: Vec<_> =
        swapchains().enumerate().map(|(i, swapchain)| swapchain.present(indices[i], modes.get(i).copied())).collect();
    // Either way, the semaphores are waited for and the fences signalled whatever has become of the windows.
    if presentations.iter().any(Presentation::needs_the_calling_thread) {
        queue.submit(Batch { waits, ..Batch::default() })?;
        queue.wait_idle()?;
        presentations.into_iter().for_each(|presentation| presentation.show());
        queue.monitor().signal(&signals);
    } else {
        let recordings = presentations.into_iter().map(Presentation::into_recording).collect();
        queue.submit(Batch { waits, recordings, signals })?;
    }

    let statuses: Vec<_> = swapchains().map(|swapchain| swapchain.status()).collect();
    slice_mut(info.p_results, count).iter_mut().zip(&statuses).for_each(|(place, status)| *place = *status);
    let worst = statuses.into_iter().max_by_key(|status| (status.as_raw() < 0, *status != vk::Result::SUCCESS));
    Ok(worst.unwrap_or(vk::Result::SUCCESS))
}
