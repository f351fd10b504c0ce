//! Swapchains.

use std::collections::VecDeque;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::Mutex;

use super::Surface;
use crate::command::{Command, FOREVER, Monitor, Recording, read_bytes};
use crate::resource::{Image, ImageDescription, Memory, Span};

/// The X server takes this many bytes of an image at a time, which every server's request size allows.
const BAND_BYTES: usize = 128 << 10;

pub struct Swapchain {
    surface: Surface,
    is_opaque: bool,
    images: Vec<(Arc<Image>, Memory)>,
    monitor: Arc<Monitor>,
    state: Mutex<State>,
}

struct State {
    /// The images that can be acquired, the oldest first.
    free: VecDeque<u32>,
    /// How many are on their way to the surface.
    presenting: usize,
    /// What the last presentation found: `SUCCESS`, `SUBOPTIMAL_KHR` or an error.
    status: vk::Result,
}

impl Swapchain {
    pub fn new(
        surface: Surface,
        description: ImageDescription,
        count: u32,
        alpha: vk::CompositeAlphaFlagsKHR,
        monitor: Arc<Monitor>,
    ) -> VkResult<Self> {
        let allocate = |_| {
            let image = Image::new(description)?;
            let memory = Memory::allocate(image.requirements(vk::ImageAspectFlags::COLOR).size)?;
            image.bind(vk::ImageAspectFlags::COLOR, memory.address());
            Ok((Arc::new(image), memory))
        };
        let images = (0..count).map(allocate).collect::<VkResult<_>>()?;
        let state = Mutex::new(State { free: (0..count).collect(), presenting: 0, status: vk::Result::SUCCESS });
        Ok(Self { surface, is_opaque: alpha == vk::CompositeAlphaFlagsKHR::OPAQUE, images, monitor, state })
    }

    pub fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        self.images.iter().map(|(image, _)| image)
    }

    pub fn status(&self) -> vk::Result {
        self.state.lock().status
    }

    /// An image that is ready for use at once, with `SUCCESS` or `SUBOPTIMAL_KHR`. `None` if the time runs out.
    pub fn acquire(&self, nanoseconds: u64) -> VkResult<Option<(u32, vk::Result)>> {
        self.monitor.wait(nanoseconds, || !self.state.lock().free.is_empty())?;
        let mut state = self.state.lock();
        let status = state.status;
        if status.as_raw() < 0 { Err(status) } else { Ok(state.free.pop_front().map(|index| (index, status))) }
    }

    /// The work that shows an image. The image is free again once that is dropped, whether it ran or not.
    pub fn present(self: &Arc<Self>, index: u32) -> Arc<Recording> {
        self.state.lock().presenting += 1;
        let presentation = Presentation { swapchain: self.clone(), index };
        Recording::of(Command::Task(Box::new(move |_| presentation.run())))
    }

    /// After this, the application may close its connection to the window system.
    pub fn finish_presenting(&self) {
        self.monitor.wait(FOREVER, || self.state.lock().presenting == 0).ok();
    }

    fn show(&self, index: u32) -> VkResult<vk::Result> {
        let Surface::Window(connection, window) = &self.surface else { return Ok(vk::Result::SUCCESS) };
        let image = self.images[index as usize].0.surface(vk::ImageAspectFlags::COLOR, 0);
        let geometry = connection.geometry(*window)?;
        let painter = connection.painter(*window, geometry.depth);
        let row_bytes = image.width as usize * 4;
        let band_rows = (BAND_BYTES / row_bytes).max(1);
        let mut band = vec![0; band_rows * row_bytes];
        for top in (0..image.height as usize).step_by(band_rows) {
            let band = &mut band[..band_rows.min(image.height as usize - top) * row_bytes];
            for (y, row) in (top..).zip(band.chunks_exact_mut(row_bytes)) {
                #[allow(unsafe_code)]
                // SAFETY: the row lies in an image that this swapchain owns, and that is being presented.
                read_bytes(unsafe { Span::new(image.address + y * image.row_pitch, row_bytes) }, row);
            }
            if self.is_opaque && geometry.depth == 32 {
                band.iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = u8::MAX);
            }
            painter.put_rows(top as i16, image.width as u16, band);
        }
        let fits = geometry.extent == vk::Extent2D { width: image.width, height: image.height };
        Ok(if fits { vk::Result::SUCCESS } else { vk::Result::SUBOPTIMAL_KHR })
    }
}

struct Presentation {
    swapchain: Arc<Swapchain>,
    index: u32,
}

impl Presentation {
    fn run(&self) {
        let status = self.swapchain.show(self.index).unwrap_or_else(|error| error);
        self.swapchain.state.lock().status = status;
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
