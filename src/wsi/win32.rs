//! The windows of Windows. Pixels travel through GDI, which works on every desktop, near or far, and needs no GPU.

use ash::prelude::VkResult;
use ash::vk;

use super::claim::WindowId;
use super::frame::Frame;
use super::window::{self, Output};
use crate::error::{Error, Result};
use crate::os::window::{Canvas, client_size};
use crate::resource::ImageDescription;

const FORMATS: [vk::Format; 2] = [vk::Format::B8G8R8A8_UNORM, vk::Format::B8G8R8A8_SRGB];
const LOST: vk::Result = vk::Result::ERROR_SURFACE_LOST_KHR;

/// An `HWND`.
#[derive(Clone, Copy)]
pub struct Window(pub usize);

impl window::Window for Window {
    fn id(&self) -> WindowId {
        WindowId::Handle(self.0)
    }

    fn formats(&self) -> VkResult<Vec<vk::Format>> {
        Ok(FORMATS.to_vec())
    }

    fn extent(&self) -> VkResult<Option<vk::Extent2D>> {
        self.window_extent()
    }

    fn has_alpha(&self) -> VkResult<bool> {
        Ok(false)
    }

    fn output(&self, images: &ImageDescription, _: bool) -> Result<Box<dyn Output>> {
        if !FORMATS.contains(&images.format.vk()) {
            let reason = format_args!("a window does not take {:?}", images.format.vk());
            return Err(Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, reason));
        }
        self.window_extent()?;
        Ok(Box::new(*self))
    }
}

impl Output for Window {
    /// Zero while the window is minimized.
    fn window_extent(&self) -> VkResult<Option<vk::Extent2D>> {
        let [width, height] = client_size(self.0).map_err(|_| LOST)?;
        // Vulkan wants both sides to be zero, or neither.
        Ok(Some(if width == 0 || height == 0 { vk::Extent2D::default() } else { vk::Extent2D { width, height } }))
    }

    fn show(&self, frame: &Frame, _: vk::PresentModeKHR) -> VkResult<()> {
        let canvas = Canvas::open(self.0).map_err(|_| LOST)?;
        frame.for_each_band(|top, band| canvas.put_rows(top, frame.extent().width, band));
        Ok(())
    }
}
