//! Surfaces and swapchains. A swapchain's images are ordinary memory, and presenting copies one to the window system.
//! So acquiring an image never waits for a server or a compositor to give it back.

mod claim;
mod frame;
mod headless;
#[cfg(unix)]
mod library;
mod surface;
mod swapchain;
#[cfg(unix)]
pub mod wayland;
#[cfg(windows)]
pub mod win32;
mod window;
#[cfg(unix)]
pub mod x11;

pub use headless::Headless;
pub use surface::Surface;
pub use swapchain::{Presentation, Style, Swapchain};
