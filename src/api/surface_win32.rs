//! The surfaces of Windows.

use ash::vk;

use super::Allocator;
use crate::error::Result;
use crate::wsi::{Surface, win32};

pub fn create_win32_surface(
    _: vk::Instance,
    info: &vk::Win32SurfaceCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::SurfaceKHR,
) -> Result {
    *out = allocator.create(Surface::new(win32::Window(info.hwnd as usize)))?;
    Ok(())
}

pub fn get_physical_device_win32_presentation_support(_: vk::PhysicalDevice, _: u32) -> bool {
    true
}
