//! A surface and a swapchain, as an application would drive them.

use std::ffi::CStr;

use ash::prelude::VkResult;
use ash::{khr, vk};

use crate::api::{binary_semaphore, fence, submit};
use crate::gpu::{Gpu, Options};
use crate::record;
use crate::support::gpu_with;

/// A device that presents to one platform, with swapchain maintenance.
pub fn presenting_gpu(platform: &CStr) -> Gpu {
    let instance_extensions = vec![
        vk::KHR_SURFACE_NAME,
        vk::KHR_GET_SURFACE_CAPABILITIES2_NAME,
        vk::KHR_SURFACE_PROTECTED_CAPABILITIES_NAME,
        vk::EXT_SURFACE_MAINTENANCE1_NAME,
        platform,
    ];
    let extensions = vec![vk::KHR_SWAPCHAIN_NAME, vk::EXT_SWAPCHAIN_MAINTENANCE1_NAME];
    let mut features = vk::PhysicalDeviceSwapchainMaintenance1FeaturesEXT::default().swapchain_maintenance1(true);
    let chain = vk::DeviceCreateInfo::default().push_next(&mut features);
    gpu_with(&[], Options { instance_extensions, extensions, chain, ..Options::default() })
}

pub struct Surface<'a> {
    pub gpu: &'a Gpu,
    pub handle: vk::SurfaceKHR,
}

impl Surface<'_> {
    fn functions(&self) -> khr::surface::Instance {
        khr::surface::Instance::new(&self.gpu.entry, &self.gpu.instance)
    }

    pub fn is_supported(&self) -> VkResult<bool> {
        raw!(self.functions().get_physical_device_surface_support(self.gpu.physical, 0, self.handle))
    }

    pub fn capabilities(&self) -> VkResult<vk::SurfaceCapabilitiesKHR> {
        raw!(self.functions().get_physical_device_surface_capabilities(self.gpu.physical, self.handle))
    }

    pub fn formats(&self) -> VkResult<Vec<vk::Format>> {
        let formats = raw!(self.functions().get_physical_device_surface_formats(self.gpu.physical, self.handle))?;
        Ok(formats.iter().map(|offered| offered.format).collect())
    }

    pub fn modes(&self) -> VkResult<Vec<vk::PresentModeKHR>> {
        raw!(self.functions().get_physical_device_surface_present_modes(self.gpu.physical, self.handle))
    }

    pub fn swapchain(&self, info: vk::SwapchainCreateInfoKHR) -> VkResult<Swapchain<'_>> {
        let functions = khr::swapchain::Device::new(&self.gpu.instance, &self.gpu.device);
        let handle = raw!(functions.create_swapchain(&info.surface(self.handle), None))?;
        Ok(Swapchain { gpu: self.gpu, functions, handle, format: info.image_format, extent: info.image_extent })
    }
}

impl Drop for Surface<'_> {
    fn drop(&mut self) {
        raw!(self.functions().destroy_surface(self.handle, None));
    }
}

/// Two opaque images of blue, green, red and alpha bytes, in FIFO mode.
pub fn swapchain_info(extent: vk::Extent2D) -> vk::SwapchainCreateInfoKHR<'static> {
    vk::SwapchainCreateInfoKHR::default()
        .min_image_count(2)
        .image_format(vk::Format::B8G8R8A8_UNORM)
        .image_extent(extent)
        .image_array_layers(1)
        .image_usage(vk::ImageUsageFlags::TRANSFER_DST)
        .pre_transform(vk::SurfaceTransformFlagsKHR::IDENTITY)
        .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
        .present_mode(vk::PresentModeKHR::FIFO)
}

/// `texel(x, y)`, row by row.
pub fn picture<T>(extent: vk::Extent2D, texel: impl Fn(u32, u32) -> T) -> Vec<T> {
    (0..extent.width * extent.height).map(|i| texel(i % extent.width, i / extent.width)).collect()
}

pub struct Swapchain<'a> {
    gpu: &'a Gpu,
    pub functions: khr::swapchain::Device,
    pub handle: vk::SwapchainKHR,
    format: vk::Format,
    extent: vk::Extent2D,
}

impl Swapchain<'_> {
    /// The index of an image that is ready, and whether the swapchain is suboptimal.
    pub fn acquire(&self, timeout: u64) -> VkResult<(u32, bool)> {
        let fence = fence(self.gpu);
        let result = raw!(self.functions.acquire_next_image(self.handle, timeout, vk::Semaphore::null(), fence));
        assert_eq!(raw!(self.gpu.device.get_fence_status(fence)), Ok(result.is_ok()));
        result
    }

    /// Submits a copy of the bits `texel(x, y)` to an image. Gives the semaphore that the copy signals.
    pub fn draw(&self, index: u32, texel: impl Fn(u32, u32) -> u32) -> vk::Semaphore {
        let gpu = self.gpu;
        let image = raw!(self.functions.get_swapchain_images(self.handle)).unwrap()[index as usize];
        let source = match self.format {
            vk::Format::R5G6B5_UNORM_PACK16 => gpu.buffer(&picture(self.extent, |x, y| texel(x, y) as u16)),
            _ => gpu.buffer(&picture(self.extent, texel)),
        };
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let regions = [vk::BufferImageCopy::default().image_subresource(layers).image_extent(self.extent.into())];
        let copy = gpu.record(|commands| {
            record!(commands.cmd_copy_buffer_to_image(source.handle, image, vk::ImageLayout::GENERAL, &regions));
        });
        let drawn = binary_semaphore(gpu);
        submit((&gpu.device, gpu.queue), &[], &[copy.0], &[(drawn, 0)], vk::Fence::null());
        drawn
    }

    /// Presents, and waits for the present fence, which must be signalled whatever the result. Gives whether the
    /// swapchain is suboptimal.
    pub fn present(&self, index: u32, drawn: vk::Semaphore, mode: Option<vk::PresentModeKHR>) -> VkResult<bool> {
        let (waits, swapchains, indices, fences) = ([drawn], [self.handle], [index], [fence(self.gpu)]);
        let mut fence_info = vk::SwapchainPresentFenceInfoEXT::default().fences(&fences);
        let mut mode_info = vk::SwapchainPresentModeInfoEXT::default().present_modes(mode.as_slice());
        let info = vk::PresentInfoKHR::default().wait_semaphores(&waits).swapchains(&swapchains);
        let info = info.image_indices(&indices).push_next(&mut fence_info);
        let info = if mode.is_some() { info.push_next(&mut mode_info) } else { info };
        let result = raw!(self.functions.queue_present(self.gpu.queue, &info));
        raw!(self.gpu.device.wait_for_fences(&fences, true, u64::MAX)).unwrap();
        result
    }

    /// Acquires, draws and presents. Gives the image's index, and whether the swapchain is suboptimal.
    pub fn show(&self, texel: impl Fn(u32, u32) -> u32) -> VkResult<(u32, bool)> {
        let (index, is_suboptimal) = self.acquire(u64::MAX)?;
        assert_eq!(self.present(index, self.draw(index, texel), None)?, is_suboptimal);
        Ok((index, is_suboptimal))
    }
}

impl Drop for Swapchain<'_> {
    fn drop(&mut self) {
        raw!(self.functions.destroy_swapchain(self.handle, None));
    }
}
