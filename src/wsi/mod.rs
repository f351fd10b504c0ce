//! Surfaces and swapchains. A swapchain's images are ordinary memory, and presenting copies one to the window system.
//! So acquiring an image never waits for a server or a compositor to give it back.

mod claim;
mod frame;
mod library;
mod surface;
mod swapchain;
pub mod wayland;
pub mod x11;

pub use surface::{Surface, Window};
pub use swapchain::{Presentation, Style, Swapchain};
