//! Surfaces that show nothing.

use ash::prelude::VkResult;
use ash::vk::{self, Format as F};

use super::claim::{Serial, WindowId};
use super::frame::Frame;
use super::window::{Output, Window};
use crate::error::Result;
use crate::resource::ImageDescription;

pub struct Headless(Serial);

impl Headless {
    /// Each is a window of its own.
    pub fn new() -> Self {
        Self(Serial::next())
    }
}

impl Window for Headless {
    fn id(&self) -> WindowId {
        WindowId::Headless(self.0)
    }

    fn formats(&self) -> VkResult<Vec<vk::Format>> {
        Ok(vec![F::B8G8R8A8_UNORM, F::B8G8R8A8_SRGB, F::R8G8B8A8_UNORM, F::R8G8B8A8_SRGB])
    }

    fn output(&self, _: &ImageDescription, _: bool) -> Result<Box<dyn Output>> {
        Ok(Box::new(Nowhere))
    }
}

/// Also stands in for the output of a swapchain that is closed.
pub struct Nowhere;

impl Output for Nowhere {
    fn show(&self, _: &Frame, _: vk::PresentModeKHR) -> VkResult<()> {
        Ok(())
    }
}
