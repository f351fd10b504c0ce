//! What surfaces and swapchains need of a window system.

use ash::prelude::VkResult;
use ash::vk::{self, PresentModeKHR as Mode};

use super::claim::WindowId;
use super::frame::Frame;
use crate::error::Result;
use crate::resource::ImageDescription;

pub trait Window: Send + Sync {
    /// Equal for all surfaces of one window.
    fn id(&self) -> WindowId;

    /// Empty if Kiln cannot present there. Many programs take the first, so they come in lavapipe's order.
    fn formats(&self) -> VkResult<Vec<vk::Format>>;

    /// A swapchain can switch between any of these.
    fn present_modes(&self) -> &'static [Mode] {
        &[Mode::IMMEDIATE, Mode::MAILBOX, Mode::FIFO, Mode::FIFO_RELAXED]
    }

    /// `None` if the window takes its size from the swapchain.
    fn extent(&self) -> VkResult<Option<vk::Extent2D>> {
        Ok(None)
    }

    /// Whether it can be shown with premultiplied alpha.
    fn has_alpha(&self) -> VkResult<bool> {
        Ok(true)
    }

    /// Fails if the window does not take the format.
    fn output(&self, images: &ImageDescription, is_opaque: bool) -> Result<Box<dyn Output>>;
}

/// A swapchain's way to its window.
pub trait Output: Send + Sync {
    /// As [`Window::extent`].
    fn window_extent(&self) -> VkResult<Option<vk::Extent2D>> {
        Ok(None)
    }

    /// Whether [`Self::show`] must happen within `vkQueuePresentKHR`.
    fn needs_the_calling_thread(&self) -> bool {
        false
    }

    /// The frame's image can be drawn to again when this returns.
    fn show(&self, frame: &Frame, mode: Mode) -> VkResult<()>;
}
