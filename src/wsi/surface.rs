//! Where images are shown, and what can be shown there.

use ash::prelude::VkResult;
use ash::vk::{self, CompositeAlphaFlagsKHR as Alpha, PresentModeKHR as Mode};

use super::claim::{self, Claim, Serial, WindowId};
use super::{wayland, x11};
use crate::error::Result;
use crate::format::MAX_IMAGE_SIDE;

pub enum Window {
    Headless,
    /// From XCB or Xlib.
    X11(x11::Window),
    Wayland(wayland::Window),
}

pub struct Surface {
    pub(super) window: Window,
    serial: Serial,
}

impl Surface {
    pub fn new(window: Window) -> Self {
        Self { window, serial: Serial::next() }
    }

    pub fn is_supported(&self) -> VkResult<bool> {
        Ok(!self.formats()?.is_empty())
    }

    /// Many programs take the first, so X11 and Wayland have lavapipe's order.
    pub fn formats(&self) -> VkResult<Vec<vk::SurfaceFormatKHR>> {
        use vk::Format as F;
        let formats = match &self.window {
            Window::Headless => vec![F::B8G8R8A8_UNORM, F::B8G8R8A8_SRGB, F::R8G8B8A8_UNORM, F::R8G8B8A8_SRGB],
            Window::X11(window) => window.formats()?.to_vec(),
            Window::Wayland(window) => window.formats()?,
        };
        let color_space = vk::ColorSpaceKHR::SRGB_NONLINEAR;
        Ok(formats.into_iter().map(|format| vk::SurfaceFormatKHR { format, color_space }).collect())
    }

    /// A swapchain can switch between any of these.
    pub fn present_modes(&self) -> &'static [Mode] {
        match self.window {
            Window::Headless | Window::X11(_) => &[Mode::IMMEDIATE, Mode::MAILBOX, Mode::FIFO, Mode::FIFO_RELAXED],
            Window::Wayland(_) => &[Mode::MAILBOX, Mode::FIFO],
        }
    }

    pub fn capabilities(&self) -> VkResult<vk::SurfaceCapabilitiesKHR> {
        use vk::ImageUsageFlags as Usage;
        let square = |side| vk::Extent2D { width: side, height: side };
        let [current_extent, min_image_extent, max_image_extent] = match &self.window {
            // These take their size from the swapchain.
            Window::Headless | Window::Wayland(_) => [u32::MAX, 1, MAX_IMAGE_SIDE].map(square),
            Window::X11(window) => [window.extent()?; 3],
        };
        let can_be_transparent = match &self.window {
            Window::Headless | Window::Wayland(_) => true,
            Window::X11(window) => window.has_alpha()?,
        };
        let blended = if can_be_transparent { Alpha::PRE_MULTIPLIED } else { Alpha::empty() };
        Ok(vk::SurfaceCapabilitiesKHR {
            min_image_count: 2,
            max_image_count: 0,
            current_extent,
            min_image_extent,
            max_image_extent,
            max_image_array_layers: 1,
            supported_transforms: vk::SurfaceTransformFlagsKHR::IDENTITY,
            current_transform: vk::SurfaceTransformFlagsKHR::IDENTITY,
            supported_composite_alpha: Alpha::OPAQUE | Alpha::INHERIT | blended,
            supported_usage_flags: Usage::TRANSFER_SRC
                | Usage::TRANSFER_DST
                | Usage::SAMPLED
                | Usage::STORAGE
                | Usage::COLOR_ATTACHMENT
                | Usage::INPUT_ATTACHMENT
                | Usage::ATTACHMENT_FEEDBACK_LOOP_EXT,
        })
    }

    pub(super) fn claim_window(&self) -> Result<Claim> {
        let window = match &self.window {
            Window::Headless => WindowId::Headless(self.serial),
            Window::X11(window) => window.id(),
            Window::Wayland(window) => window.id(),
        };
        Claim::new(window, self.serial)
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        claim::release_claims_of(self.serial);
    }
}
