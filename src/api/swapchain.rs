//! Swapchains and presentation.

use std::sync::Arc;

use ash::vk;

use super::children::Children;
use super::image::supported_format;
use super::queue::points;
use super::{Allocator, Enumeration, Handle, objects, slice, slice_mut};
use crate::command::{Batch, Queue, Semaphore};
use crate::device::Device;
use crate::error::Result;
use crate::resource::ImageDescription;
use crate::wsi::Swapchain;

pub struct SwapchainObject {
    pub(super) swapchain: Arc<Swapchain>,
    /// By index.
    images: Vec<vk::Image>,
    _owner_of_images: Children<vk::Image>,
}

impl Drop for SwapchainObject {
    fn drop(&mut self) {
        self.swapchain.finish_presenting();
    }
}

objects! {
    vk::SwapchainKHR => SwapchainObject, destroy_swapchain;
}

pub unsafe fn create_swapchain(
    device: &Device,
    info: &vk::SwapchainCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SwapchainKHR,
) -> Result {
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
    let (surface, monitor) = (info.surface.get().clone(), device.monitor.clone());
    let swapchain =
        Arc::new(Swapchain::new(surface, description, info.min_image_count, info.composite_alpha, monitor)?);
    let mut owner = Children::new(allocator);
    let images = swapchain.images().map(|image| owner.add(image.clone())).collect::<Result<_>>()?;
    *out = allocator.create(SwapchainObject { swapchain, images, _owner_of_images: owner })?;
    Ok(())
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

pub unsafe fn queue_present(queue: &Queue, info: &vk::PresentInfoKHR) -> Result<vk::Result> {
    let count = info.swapchain_count;
    let swapchains = || slice(info.p_swapchains, count).iter().map(|handle| &handle.get().swapchain);
    let indices = slice(info.p_image_indices, count);
    queue.submit(Batch {
        waits: points(slice(info.p_wait_semaphores, info.wait_semaphore_count), &[], Semaphore::wait_point),
        recordings: swapchains().zip(indices).map(|(swapchain, &index)| swapchain.present(index)).collect(),
        signals: Vec::new(),
    })?;
    let statuses: Vec<_> = swapchains().map(|swapchain| swapchain.status()).collect();
    slice_mut(info.p_results, count).iter_mut().zip(&statuses).for_each(|(place, status)| *place = *status);
    let worst = statuses.into_iter().max_by_key(|status| (status.as_raw() < 0, *status != vk::Result::SUCCESS));
    Ok(worst.unwrap_or(vk::Result::SUCCESS))
}
