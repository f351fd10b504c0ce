//! Surfaces and swapchains. There is no vertical blank to wait for: an image is shown as soon as it is ready.

mod surface;
mod swapchain;
mod xcb;

pub use surface::Surface;
pub use swapchain::Swapchain;
pub use xcb::Connection;
