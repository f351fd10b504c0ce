//! Surfaces.

use ash::prelude::VkResult;
use ash::vk;

use super::handle::is_from_driver;
use super::{Allocator, Enumeration, Handle, chain, objects};
use crate::error::Result;
use crate::wsi::{Headless, Surface};

objects! {
    vk::SurfaceKHR => Surface;
}

/// For a platform that a driver lacks, older loaders make a `VkIcdSurfaceBase` themselves and pass that on. Kiln
/// cannot present to one, so every handle of a surface is read through this.
pub(super) unsafe fn own_surface<'a>(handle: vk::SurfaceKHR) -> VkResult<&'a Surface> {
    if is_from_driver(handle) { Ok(handle.get()) } else { Err(vk::Result::ERROR_SURFACE_LOST_KHR) }
}

pub fn create_headless_surface(
    _: vk::Instance,
    _: &vk::HeadlessSurfaceCreateInfoEXT,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    *out = allocator.create(Surface::new(Headless::new()))?;
    Ok(())
}

pub unsafe fn destroy_surface(_: vk::Instance, surface: vk::SurfaceKHR, allocator: Allocator) {
    if is_from_driver(surface) {
        allocator.destroy(surface);
    }
}

pub unsafe fn get_physical_device_surface_support(
    _: vk::PhysicalDevice,
    _: u32,
    surface: vk::SurfaceKHR,
    out: &mut vk::Bool32,
) -> Result {
    *out = own_surface(surface).map_or(Ok(false), Surface::is_supported)?.into();
    Ok(())
}

pub unsafe fn get_physical_device_surface_capabilities(
    _: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    out: &mut vk::SurfaceCapabilitiesKHR,
) -> Result {
    *out = own_surface(surface)?.capabilities()?;
    Ok(())
}

pub unsafe fn get_physical_device_surface_capabilities2(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR,
    out: &mut vk::SurfaceCapabilities2KHR,
) -> Result {
    let surface = own_surface(info.surface)?;
    out.surface_capabilities = surface.capabilities()?;
    if let Some(protection) = chain::find_mut::<vk::SurfaceProtectedCapabilitiesKHR>(out.p_next) {
        protection.supports_protected = vk::FALSE;
    }
    if let Some(scaling) = chain::find_mut::<vk::SurfacePresentScalingCapabilitiesEXT>(out.p_next) {
        let no_scaling = vk::SurfacePresentScalingCapabilitiesEXT::default()
            .min_scaled_image_extent(out.surface_capabilities.min_image_extent)
            .max_scaled_image_extent(out.surface_capabilities.max_image_extent);
        chain::overwrite(scaling, no_scaling);
    }
    if let Some(compatible) = chain::find_mut::<vk::SurfacePresentModeCompatibilityEXT>(out.p_next) {
        // The mode that was asked about goes first, since even a list that is cut short must have it.
        let asked = chain::find::<vk::SurfacePresentModeEXT>(info.p_next).map(|asked| asked.present_mode);
        let others = surface.present_modes().iter().copied().filter(|&mode| Some(mode) != asked);
        let list = Enumeration::new(compatible.p_present_modes, &mut compatible.present_mode_count);
        _ = list.write(asked.into_iter().chain(others));
    }
    Ok(())
}

pub unsafe fn get_physical_device_surface_formats(
    _: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    out: Enumeration<vk::SurfaceFormatKHR>,
) -> Result<vk::Result> {
    Ok(out.write(own_surface(surface)?.formats()?))
}

pub unsafe fn get_physical_device_surface_formats2(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR,
    out: Enumeration<vk::SurfaceFormat2KHR>,
) -> Result<vk::Result> {
    Ok(out.fill(own_surface(info.surface)?.formats()?, |place, format| place.surface_format = format))
}

pub unsafe fn get_physical_device_surface_present_modes(
    _: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    out: Enumeration<vk::PresentModeKHR>,
) -> Result<vk::Result> {
    Ok(out.write(own_surface(surface)?.present_modes().iter().copied()))
}

pub unsafe fn get_physical_device_present_rectangles(
    _: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    out: Enumeration<vk::Rect2D>,
) -> vk::Result {
    let capabilities = own_surface(surface).and_then(Surface::capabilities);
    out.write(capabilities.map(|capabilities| capabilities.max_image_extent.into()))
}

pub fn get_device_group_present_capabilities(_: vk::Device, out: &mut vk::DeviceGroupPresentCapabilitiesKHR) -> Result {
    out.present_mask = std::array::from_fn(|device| (device == 0).into());
    out.modes = vk::DeviceGroupPresentModeFlagsKHR::LOCAL;
    Ok(())
}

pub fn get_device_group_surface_present_modes(
    _: vk::Device,
    _: vk::SurfaceKHR,
    out: &mut vk::DeviceGroupPresentModeFlagsKHR,
) -> Result {
    *out = vk::DeviceGroupPresentModeFlagsKHR::LOCAL;
    Ok(())
}
