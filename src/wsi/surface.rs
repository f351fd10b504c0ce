//! Where images are shown, and what can be shown there.

use ash::prelude::VkResult;
use ash::vk::{self, CompositeAlphaFlagsKHR as Alpha, PresentModeKHR as Mode};

use super::claim::{self, Claim, Serial};
use super::window::Window;
use crate::error::Result;
use crate::format::MAX_IMAGE_SIDE;

pub struct Surface {
    pub(super) window: Box<dyn Window>,
    serial: Serial,
}

impl Surface {
    pub fn new(window: impl Window + 'static) -> Self {
        Self { window: Box::new(window), serial: Serial::next() }
    }

    pub fn is_supported(&self) -> VkResult<bool> {
        Ok(!self.formats()?.is_empty())
    }

    /// Like the other questions, this fails once the window is gone, if its system says so.
    pub fn formats(&self) -> VkResult<Vec<vk::SurfaceFormatKHR>> {
        let formats = self.window.formats()?;
        let color_space = vk::ColorSpaceKHR::SRGB_NONLINEAR;
        Ok(formats.into_iter().map(|format| vk::SurfaceFormatKHR { format, color_space }).collect())
    }

    /// A swapchain can switch between any of these.
    pub fn present_modes(&self) -> &'static [Mode] {
        self.window.present_modes()
    }

    pub fn capabilities(&self) -> VkResult<vk::SurfaceCapabilitiesKHR> {
        use vk::ImageUsageFlags as Usage;
        let square = |side| vk::Extent2D { width: side, height: side };
        let [current_extent, min_image_extent, max_image_extent] = match self.window.extent()? {
            Some(extent) => [extent; 3],
            None => [u32::MAX, 1, MAX_IMAGE_SIDE].map(square),
        };
        let blended = if self.window.has_alpha()? { Alpha::PRE_MULTIPLIED } else { Alpha::empty() };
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
        Claim::new(self.window.id(), self.serial)
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        claim::release_claims_of(self.serial);
    }
}
