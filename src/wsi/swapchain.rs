//! Swapchains.
#![allow(unsafe_code)]

use std::collections::VecDeque;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::{Mutex, RwLock};

use super::Surface;
use super::claim::Claim;
use super::frame::Frame;
use super::headless::Nowhere;
use super::window::Output;
use crate::command::{Command, FOREVER, Monitor, Recording};
use crate::error::Result;
use crate::resource::{Image, ImageDescription, Memory};

/// How a swapchain's images are to be shown.
#[derive(Clone, Copy)]
pub struct Style {
    /// Whether alpha is ignored. Otherwise it is premultiplied.
    pub is_opaque: bool,
    pub mode: vk::PresentModeKHR,
}

pub struct Swapchain {
    images: Vec<(Arc<Image>, Memory)>,
    output: RwLock<Box<dyn Output>>,
    monitor: Arc<Monitor>,
    state: Mutex<State>,
}

struct State {
    /// The images that can be acquired, the oldest first.
    free: VecDeque<u32>,
    /// How many are on their way to the surface.
    presenting: usize,
    /// The latest news of the window: `SUCCESS`, `SUBOPTIMAL_KHR` or an error.
    status: vk::Result,
    mode: vk::PresentModeKHR,
    /// `None` once retired.
    claim: Option<Claim>,
}

impl Swapchain {
    /// Large images take memory only as they are first drawn to, so their allocation is always as good as deferred.
    pub fn new(
        surface: &Surface,
        description: ImageDescription,
        count: u32,
        style: Style,
        monitor: Arc<Monitor>,
    ) -> Result<Self> {
        let claim = Some(surface.claim_window()?);
        let output = surface.window.output(&description, style.is_opaque)?;
        let allocate = |_| {
            let image = Image::new(description)?;
            let memory = Memory::allocate(image.requirements(vk::ImageAspectFlags::COLOR).size)?;
            // SAFETY: the memory has the size, and the application stops using the image before its swapchain goes.
            unsafe { image.bind(vk::ImageAspectFlags::COLOR, memory.address()) };
            Ok((Arc::new(image), memory))
        };
        let images = (0..count).map(allocate).collect::<VkResult<_>>()?;
        let free = (0..count).collect();
        let state = State { free, presenting: 0, status: vk::Result::SUCCESS, mode: style.mode, claim };
        Ok(Self { images, output: RwLock::new(output), monitor, state: Mutex::new(state) })
    }

    pub fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        self.images.iter().map(|(image, _)| image)
    }

    fn frame(&self, index: u32) -> Frame<'_> {
        let (image, memory) = &self.images[index as usize];
        Frame::new(image, memory)
    }

    pub fn status(&self) -> vk::Result {
        self.state.lock().status
    }

    /// An image that is ready for use at once, with `SUCCESS` or `SUBOPTIMAL_KHR`. `None` if the time runs out.
    pub fn acquire(&self, nanoseconds: u64) -> VkResult<Option<(u32, vk::Result)>> {
        if self.state.lock().claim.is_none() {
            return Err(vk::Result::ERROR_OUT_OF_DATE_KHR);
        }
        if !self.monitor.wait(nanoseconds, || !self.state.lock().free.is_empty())? {
            return Ok(None);
        }
        // Asked now, so that a program which draws one frame after a resize learns of it in time.
        let window_extent = self.output.read().window_extent();
        let mut state = self.state.lock();
        let status = match window_extent {
            Ok(None) => state.status,
            Ok(Some(extent)) if extent == self.frame(0).extent() => vk::Result::SUCCESS,
            Ok(Some(_)) => vk::Result::SUBOPTIMAL_KHR,
            Err(error) => error,
        };
        state.status = status;
        if status.as_raw() < 0 { Err(status) } else { Ok(state.free.pop_front().map(|index| (index, status))) }
    }

    /// Takes acquired images back without showing them.
    pub fn release(&self, indices: &[u32]) {
        self.monitor.update(|| self.state.lock().free.extend(indices));
    }

    /// Takes an acquired image back to show it. A new mode also holds for the images that follow.
    pub fn present(self: &Arc<Self>, index: u32, new_mode: Option<vk::PresentModeKHR>) -> Presentation {
        let mut state = self.state.lock();
        state.presenting += 1;
        state.mode = new_mode.unwrap_or(state.mode);
        Presentation { swapchain: self.clone(), index, mode: state.mode }
    }

    /// Leaves the window to a new swapchain. The images that are acquired can still be presented.
    pub fn retire(&self) {
        self.state.lock().claim = None;
    }

    /// After this, the application may close its connection to the window system, even if the device is lost and a
    /// queue still holds a presentation.
    pub fn close(&self) {
        self.monitor.wait(FOREVER, || self.state.lock().presenting == 0).ok();
        *self.output.write() = Box::new(Nowhere);
        self.retire();
    }
}

/// An image on its way to the window. It is free again once this is dropped, whether it was shown or not.
pub struct Presentation {
    swapchain: Arc<Swapchain>,
    index: u32,
    mode: vk::PresentModeKHR,
}

impl Presentation {
    /// Whether it must be shown within `vkQueuePresentKHR`, and not by the queue.
    pub fn needs_the_calling_thread(&self) -> bool {
        self.swapchain.output.read().needs_the_calling_thread()
    }

    /// The image must be finished.
    pub fn show(&self) {
        let frame = self.swapchain.frame(self.index);
        if let Err(error) = self.swapchain.output.read().show(&frame, self.mode) {
            self.swapchain.state.lock().status = error;
        }
    }

    /// The work that shows the image when a queue gets to it.
    pub fn into_recording(self) -> Arc<Recording> {
        Recording::of(Command::Task(Box::new(move |_| self.show())))
    }
}

impl Drop for Presentation {
    fn drop(&mut self) {
        self.swapchain.monitor.update(|| {
            let mut state = self.swapchain.state.lock();
            state.free.push_back(self.index);
            state.presenting -= 1;
        });
    }
}
