//! The windows of Windows.

use std::ptr;

use ash::{khr, vk};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::{GetDC, GetPixel, ReleaseDC};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateWindowExW, DestroyWindow, MoveWindow, WS_EX_TOPMOST, WS_POPUP, WS_VISIBLE,
};
use windows_sys::core::w;

use super::swapchain::{Surface, picture, presenting_gpu, swapchain_info};
use crate::gpu::Gpu;

/// An odd width, and more rows than the driver sends at once.
const EXTENT: vk::Extent2D = vk::Extent2D { width: 301, height: 250 };

/// With no frame, so all of it shows the image.
fn window() -> HWND {
    let ([width, height], style) = ([EXTENT.width as i32, EXTENT.height as i32], WS_POPUP | WS_VISIBLE);
    let (class, title, none) = (w!("STATIC"), w!(""), ptr::null_mut());
    let window = raw!(CreateWindowExW(WS_EX_TOPMOST, class, title, style, 0, 0, width, height, none, none, none, none));
    assert!(!window.is_null(), "cannot open a window");
    window
}

fn surface(gpu: &Gpu, window: HWND) -> Surface<'_> {
    let functions = khr::win32_surface::Instance::new(&gpu.entry, &gpu.instance);
    assert!(raw!(functions.get_physical_device_win32_presentation_support(gpu.physical, 0)));
    let info = vk::Win32SurfaceCreateInfoKHR::default().hwnd(window as _);
    Surface { gpu, handle: raw!(functions.create_win32_surface(&info, None)).unwrap() }
}

#[test]
fn a_window_shows_the_image_has_one_swapchain_and_reports_a_resize_and_its_end() {
    let (gpu, window) = (presenting_gpu(vk::KHR_WIN32_SURFACE_NAME), window());
    let [surface, twin] = [(); 2].map(|()| surface(&gpu, window));
    assert_eq!(surface.formats().unwrap(), [vk::Format::B8G8R8A8_UNORM, vk::Format::B8G8R8A8_SRGB]);
    let capabilities = surface.capabilities().unwrap();
    assert_eq!(
        [capabilities.min_image_extent, capabilities.current_extent, capabilities.max_image_extent],
        [EXTENT; 3]
    );
    let too_wide = swapchain_info(EXTENT).image_format(vk::Format::R16G16B16A16_SFLOAT);
    assert_eq!(surface.swapchain(too_wide).err(), Some(vk::Result::ERROR_INITIALIZATION_FAILED));

    let swapchain = surface.swapchain(swapchain_info(EXTENT)).unwrap();
    assert_eq!(twin.swapchain(swapchain_info(EXTENT)).err(), Some(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR));
    let pattern = |x, y| u32::from_le_bytes([200, y as u8, x as u8, 9]);
    assert_eq!(swapchain.show(pattern), Ok((0, false)));
    // Every row, and every 50th column up to the last.
    let (context, probes) = (raw!(GetDC(window)), vk::Extent2D { width: 7, ..EXTENT });
    let shown = picture(probes, |x, y| raw!(GetPixel(context, 50 * x as i32, y as i32)).to_le_bytes());
    raw!(ReleaseDC(window, context));
    assert_eq!(shown, picture(probes, |x, y| [(50 * x) as u8, y as u8, 200, 0]));

    raw!(MoveWindow(window, 0, 0, 50, 0, 0));
    assert_eq!(surface.capabilities().unwrap().current_extent, vk::Extent2D::default());
    assert_eq!(swapchain.show(pattern), Ok((1, true)));
    raw!(DestroyWindow(window));
    assert_eq!(swapchain.acquire(0), Err(vk::Result::ERROR_SURFACE_LOST_KHR));
    assert_eq!(surface.capabilities().err(), Some(vk::Result::ERROR_SURFACE_LOST_KHR));
}
