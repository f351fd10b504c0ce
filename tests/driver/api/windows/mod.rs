//! Surfaces and swapchains: headless, and in the system's windows.

mod headless;
mod swapchain;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod win32;
