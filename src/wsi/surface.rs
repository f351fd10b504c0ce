//! Where images are shown.

use ash::prelude::VkResult;
use ash::vk;

use super::Connection;
use crate::format::MAX_IMAGE_SIDE;

#[derive(Clone)]
pub enum Surface {
    Headless,
    /// An X11 window, from XCB or Xlib.
    Window(Connection, u32),
}

impl Surface {
    pub const PRESENT_MODES: [vk::PresentModeKHR; 3] =
        [vk::PresentModeKHR::FIFO, vk::PresentModeKHR::MAILBOX, vk::PresentModeKHR::IMMEDIATE];

    pub fn is_supported(&self) -> VkResult<bool> {
        match self {
            Self::Headless => Ok(true),
            Self::Window(connection, window) => Ok(connection.supports_visual(connection.visual_of(*window)?)),
        }
    }

    pub fn formats(&self) -> impl Iterator<Item = vk::SurfaceFormatKHR> {
        use vk::Format as F;
        let formats: &[F] = match self {
            Self::Headless => &[F::B8G8R8A8_UNORM, F::B8G8R8A8_SRGB, F::R8G8B8A8_UNORM, F::R8G8B8A8_SRGB],
            Self::Window(..) => &[F::B8G8R8A8_UNORM, F::B8G8R8A8_SRGB],
        };
        formats.iter().map(|&format| vk::SurfaceFormatKHR { format, color_space: vk::ColorSpaceKHR::SRGB_NONLINEAR })
    }

    pub fn capabilities(&self) -> VkResult<vk::SurfaceCapabilitiesKHR> {
        use vk::ImageUsageFlags as Usage;
        let square = |side| vk::Extent2D { width: side, height: side };
        let [current_extent, min_image_extent, max_image_extent] = match self {
            Self::Headless => [u32::MAX, 1, MAX_IMAGE_SIDE].map(square),
            Self::Window(connection, window) => [connection.geometry(*window)?.extent; 3],
        };
        Ok(vk::SurfaceCapabilitiesKHR {
            min_image_count: 2,
            max_image_count: 0,
            current_extent,
            min_image_extent,
            max_image_extent,
            max_image_array_layers: 1,
            supported_transforms: vk::SurfaceTransformFlagsKHR::IDENTITY,
            current_transform: vk::SurfaceTransformFlagsKHR::IDENTITY,
            supported_composite_alpha: vk::CompositeAlphaFlagsKHR::OPAQUE | vk::CompositeAlphaFlagsKHR::INHERIT,
            supported_usage_flags: Usage::TRANSFER_SRC
                | Usage::TRANSFER_DST
                | Usage::SAMPLED
                | Usage::STORAGE
                | Usage::COLOR_ATTACHMENT
                | Usage::INPUT_ATTACHMENT,
        })
    }
}
