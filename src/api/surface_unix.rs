//! The surfaces of X11 and Wayland.

use ash::vk;

use super::Allocator;
use crate::error::Result;
use crate::wsi::x11::{self, Connection};
use crate::wsi::{Surface, wayland};

pub unsafe fn create_xcb_surface(
    _: vk::Instance,
    info: &vk::XcbSurfaceCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    let window = x11::Window::new(Connection::from_xcb(info.connection)?, info.window);
    *out = allocator.create(Surface::new(window))?;
    Ok(())
}

pub unsafe fn create_xlib_surface(
    _: vk::Instance,
    info: &vk::XlibSurfaceCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    let window = x11::Window::new(Connection::from_xlib(info.dpy)?, info.window as u32);
    *out = allocator.create(Surface::new(window))?;
    Ok(())
}

pub unsafe fn create_wayland_surface(
    _: vk::Instance,
    info: &vk::WaylandSurfaceCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    let window = wayland::Window::new(wayland::Display::new(info.display)?, info.surface);
    *out = allocator.create(Surface::new(window))?;
    Ok(())
}

pub unsafe fn get_physical_device_xcb_presentation_support(
    _: vk::PhysicalDevice,
    _: u32,
    connection: *mut vk::xcb_connection_t,
    visual: vk::xcb_visualid_t,
) -> bool {
    Connection::from_xcb(connection).is_ok_and(|connection| x11::supports_visual(&connection, visual))
}

pub unsafe fn get_physical_device_xlib_presentation_support(
    _: vk::PhysicalDevice,
    _: u32,
    display: *mut vk::Display,
    visual: vk::VisualID,
) -> bool {
    Connection::from_xlib(display).is_ok_and(|connection| x11::supports_visual(&connection, visual))
}

pub unsafe fn get_physical_device_wayland_presentation_support(
    _: vk::PhysicalDevice,
    _: u32,
    display: *mut vk::wl_display,
) -> bool {
    wayland::Display::new(display).is_ok_and(|display| wayland::supports_display(&display))
}
