//! Wayland surfaces, over shared memory.
#![allow(unsafe_code)]

mod client;
mod presenter;

use std::ptr;
use std::sync::{Arc, OnceLock, Weak};

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::Mutex;

pub use self::client::Display;
use self::client::{Queue, Shm};
use self::presenter::Presenter;
use super::claim::WindowId;
use super::frame::Frame;
use super::window;
use crate::error::{Error, Result};
use crate::resource::ImageDescription;

/// A format, with the codes by which `wl_shm` knows it.
#[derive(Clone, Copy)]
struct ShmFormat {
    format: vk::Format,
    with_alpha: u32,
    opaque: u32,
}

const fn shm_format(format: vk::Format, with_alpha: [u8; 4], opaque: [u8; 4]) -> ShmFormat {
    ShmFormat { format, with_alpha: u32::from_le_bytes(with_alpha), opaque: u32::from_le_bytes(opaque) }
}

// Every compositor has these two, whose codes are numbers. All other codes are four letters.
const ARGB8888: [u8; 4] = 0_u32.to_le_bytes();
const XRGB8888: [u8; 4] = 1_u32.to_le_bytes();

const SHM_FORMATS: [ShmFormat; 7] = [
    shm_format(vk::Format::B8G8R8A8_SRGB, ARGB8888, XRGB8888),
    shm_format(vk::Format::B8G8R8A8_UNORM, ARGB8888, XRGB8888),
    shm_format(vk::Format::R5G6B5_UNORM_PACK16, *b"RG16", *b"RG16"),
    shm_format(vk::Format::R8G8B8A8_SRGB, *b"AB24", *b"XB24"),
    shm_format(vk::Format::R8G8B8A8_UNORM, *b"AB24", *b"XB24"),
    shm_format(vk::Format::A2R10G10B10_UNORM_PACK32, *b"AR30", *b"XR30"),
    shm_format(vk::Format::A2B10G10R10_UNORM_PACK32, *b"AB30", *b"XB30"),
];

fn formats_of(display: &Display) -> VkResult<Vec<ShmFormat>> {
    let codes = Shm::bind(&Queue::new(display)?)?.formats();
    let is_offered = |format: &ShmFormat| codes.contains(&format.with_alpha) && codes.contains(&format.opaque);
    Ok(SHM_FORMATS.into_iter().filter(is_offered).collect())
}

pub fn supports_display(display: &Display) -> bool {
    formats_of(display).is_ok_and(|formats| !formats.is_empty())
}

pub struct Window {
    display: Display,
    /// The address of the `wl_surface`.
    surface: usize,
    formats: OnceLock<Vec<ShmFormat>>,
    /// Belongs to the swapchains, so destroying a surface needs no connection.
    presenter: Mutex<Weak<Mutex<Presenter>>>,
}

impl Window {
    /// # Safety
    /// The surface must belong to the display, and live as long as any swapchain of the result.
    pub unsafe fn new(display: Display, surface: *mut vk::wl_surface) -> Self {
        Self { display, surface: surface.expose_provenance(), formats: OnceLock::new(), presenter: Mutex::default() }
    }

    fn shm_formats(&self) -> VkResult<&[ShmFormat]> {
        match self.formats.get() {
            Some(formats) => Ok(formats),
            None => formats_of(&self.display).map(|formats| self.formats.get_or_init(|| formats).as_slice()),
        }
    }

    fn presenter(&self) -> VkResult<Arc<Mutex<Presenter>>> {
        let mut shared = self.presenter.lock();
        if let Some(presenter) = shared.upgrade() {
            return Ok(presenter);
        }
        // SAFETY: by the contract of `new`, since only swapchains hold the presenter.
        let presenter = unsafe { Presenter::new(&self.display, ptr::with_exposed_provenance_mut(self.surface)) }?;
        let presenter = Arc::new(Mutex::new(presenter));
        *shared = Arc::downgrade(&presenter);
        Ok(presenter)
    }
}

impl window::Window for Window {
    fn id(&self) -> WindowId {
        WindowId::Handle(self.surface)
    }

    fn formats(&self) -> VkResult<Vec<vk::Format>> {
        Ok(self.shm_formats()?.iter().map(|offered| offered.format).collect())
    }

    fn present_modes(&self) -> &'static [vk::PresentModeKHR] {
        &[vk::PresentModeKHR::MAILBOX, vk::PresentModeKHR::FIFO]
    }

    fn output(&self, images: &ImageDescription, is_opaque: bool) -> Result<Box<dyn window::Output>> {
        let format = images.format.vk();
        let Some(offered) = self.shm_formats()?.iter().find(|offered| offered.format == format) else {
            let reason = format_args!("the compositor does not take {format:?}");
            return Err(Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, reason));
        };
        let format = if is_opaque { offered.opaque } else { offered.with_alpha };
        Ok(Box::new(Output { presenter: self.presenter()?, format }))
    }
}

struct Output {
    presenter: Arc<Mutex<Presenter>>,
    format: u32,
}

impl window::Output for Output {
    /// Vulkan lets a driver commit to a Wayland surface only during `vkQueuePresentKHR`, so that the application can
    /// order its own requests around the commit.
    fn needs_the_calling_thread(&self) -> bool {
        true
    }

    fn show(&self, frame: &Frame, mode: vk::PresentModeKHR) -> VkResult<()> {
        self.presenter.lock().show(frame, self.format, mode == vk::PresentModeKHR::FIFO)
    }
}
