//! Surfaces.

use ash::vk;

use super::{Allocator, Enumeration, Handle, objects};
use crate::error::Result;
use crate::wsi::{Connection, Surface};

objects! {
    vk::SurfaceKHR => Surface;
}

pub fn create_headless_surface(
    _: vk::Instance,
    _: &vk::HeadlessSurfaceCreateInfoEXT,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    *out = allocator.create(Surface::Headless)?;
    Ok(())
}

pub unsafe fn create_xcb_surface(
    _: vk::Instance,
    info: &vk::XcbSurfaceCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    *out = allocator.create(Surface::Window(Connection::from_xcb(info.connection)?, info.window))?;
    Ok(())
}

pub unsafe fn create_xlib_surface(
    _: vk::Instance,
    info: &vk::XlibSurfaceCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    *out = allocator.create(Surface::Window(Connection::from_xlib(info.dpy)?, info.window as u32))?;
    Ok(())
}

pub unsafe fn destroy_surface(_: vk::Instance, surface: vk::SurfaceKHR, allocator: Allocator) {
    allocator.destroy(surface);
}

pub unsafe fn get_physical_device_xcb_presentation_support(
    _: vk::PhysicalDevice,
    _: u32,
    connection: *mut vk::xcb_connection_t,
    visual: vk::xcb_visualid_t,
) -> bool {
    Connection::from_xcb(connection).is_ok_and(|connection| connection.supports_visual(visual))
}

pub unsafe fn get_physical_device_xlib_presentation_support(
    _: vk::PhysicalDevice,
    _: u32,
    display: *mut vk::Display,
    visual: vk::VisualID,
) -> bool {
    Connection::from_xlib(display).is_ok_and(|connection| connection.supports_visual(visual))
}

pub fn get_physical_device_surface_support(
    _: vk::PhysicalDevice,
    _: u32,
    surface: &Surface,
    out: &mut vk::Bool32,
) -> Result {
    *out = surface.is_supported()?.into();
    Ok(())
}

pub fn get_physical_device_surface_capabilities(
    _: vk::PhysicalDevice,
    surface: &Surface,
    out: &mut vk::SurfaceCapabilitiesKHR,
) -> Result {
    *out = surface.capabilities()?;
    Ok(())
}

pub unsafe fn get_physical_device_surface_capabilities2(
    device: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR,
    out: &mut vk::SurfaceCapabilities2KHR,
) -> Result {
    get_physical_device_surface_capabilities(device, info.surface.get(), &mut out.surface_capabilities)
}

pub fn get_physical_device_surface_formats(
    _: vk::PhysicalDevice,
    surface: &Surface,
    out: Enumeration<vk::SurfaceFormatKHR>,
) -> vk::Result {
    out.write(surface.formats())
}

pub unsafe fn get_physical_device_surface_formats2(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceSurfaceInfo2KHR,
    out: Enumeration<vk::SurfaceFormat2KHR>,
) -> vk::Result {
    out.fill(info.surface.get().formats(), |place, format| place.surface_format = format)
}

pub fn get_physical_device_surface_present_modes(
    _: vk::PhysicalDevice,
    _: vk::SurfaceKHR,
    out: Enumeration<vk::PresentModeKHR>,
) -> vk::Result {
    out.write(Surface::PRESENT_MODES)
}

pub fn get_physical_device_present_rectangles(
    _: vk::PhysicalDevice,
    surface: &Surface,
    out: Enumeration<vk::Rect2D>,
) -> vk::Result {
    out.write(surface.capabilities().map(|capabilities| capabilities.max_image_extent.into()))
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
