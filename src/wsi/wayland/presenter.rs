//! Copying frames to buffers in shared memory, and committing those at the compositor's pace.
#![allow(unsafe_code)]

use std::fs::File;
use std::os::fd::AsFd;
use std::os::unix::fs::FileExt;
use std::rc::Rc;
use std::time::{Duration, Instant};

use ash::prelude::VkResult;
use ash::vk;

use super::client::{Buffer, BufferLayout, Display, FrameCallback, Queue, Shm, Surface};
use crate::os::sharing::memory_file;
use crate::wsi::frame::Frame;

/// A compositor never asks a hidden window for a frame, but Vulkan says that presenting returns in finite time.
const LONGEST_WAIT_FOR_A_TURN: Duration = Duration::from_millis(250);
/// One on the screen, and one to fill.
const USUAL_BUFFERS: usize = 2;

const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_HOST_MEMORY;

pub struct Presenter {
    queue: Rc<Queue>,
    shm: Shm,
    surface: Surface,
    /// All have been committed.
    buffers: Vec<SharedBuffer>,
    frame_callback: Option<FrameCallback>,
}

// SAFETY: the queue and all of its objects are in here and never leave, so they change threads together.
unsafe impl Send for Presenter {}

struct SharedBuffer {
    buffer: Buffer,
    file: File,
    layout: BufferLayout,
}

impl Presenter {
    /// # Safety
    /// The surface must belong to the display, and live while frames are shown.
    pub unsafe fn new(display: &Display, surface: *mut vk::wl_surface) -> VkResult<Self> {
        let queue = Queue::new(display)?;
        // SAFETY: by this function's contract.
        let surface = unsafe { Surface::wrap(&queue, surface) }?;
        Ok(Self { shm: Shm::bind(&queue)?, queue, surface, buffers: Vec::new(), frame_callback: None })
    }

    /// If `is_paced`, the frame waits until the compositor has used the one before. Otherwise it may replace that.
    pub fn show(&mut self, frame: &Frame, format: u32, is_paced: bool) -> VkResult<()> {
        let vk::Extent2D { width, height } = frame.extent();
        let layout = BufferLayout { width: width as i32, height: height as i32, stride: frame.stride() as i32, format };
        let shared = self.take_free_buffer(layout)?;
        // Written and not mapped: a system that is short of memory then gives an error, not a signal.
        let mut written = Ok(());
        frame.for_each_band(|top, band| {
            if written.is_ok() {
                written = shared.file.write_all_at(band, (top * frame.stride()) as u64);
            }
        });
        written.map_err(|_| NO_MEMORY)?;

        if is_paced {
            self.wait_for_turn()?;
        }
        // One that is still open serves again, so that callbacks do not pile up while the window is hidden.
        self.frame_callback.take_if(|callback| callback.is_done());
        if is_paced && self.frame_callback.is_none() {
            self.frame_callback = Some(self.surface.request_frame_callback()?);
        }
        self.surface.commit(&shared.buffer);
        self.buffers.push(shared);
        Ok(())
    }

    fn wait_for_turn(&self) -> VkResult<()> {
        let deadline = Instant::now() + LONGEST_WAIT_FOR_A_TURN;
        while self.frame_callback.as_ref().is_some_and(|callback| !callback.is_done())
            && let Some(patience) = deadline.checked_duration_since(Instant::now())
        {
            self.queue.deliver_events(patience)?;
        }
        Ok(())
    }

    /// Never waits for a release, which need not come. If a compositor that has caught up holds all the buffers, it
    /// needs that many, and gets another.
    fn take_free_buffer(&mut self, layout: BufferLayout) -> VkResult<SharedBuffer> {
        let is_free = |shared: &SharedBuffer| shared.buffer.is_released();
        self.queue.deliver_events(Duration::ZERO)?;
        if self.buffers.len() >= USUAL_BUFFERS && !self.buffers.iter().any(is_free) {
            self.queue.round_trip()?;
        }
        self.buffers.retain(|shared| shared.layout == layout || !is_free(shared));
        match self.buffers.iter().position(is_free) {
            Some(index) => Ok(self.buffers.swap_remove(index)),
            None => self.create_buffer(layout),
        }
    }

    fn create_buffer(&self, layout: BufferLayout) -> VkResult<SharedBuffer> {
        let size = layout.stride.checked_mul(layout.height).ok_or(NO_MEMORY)?;
        let file = memory_file("kiln-frame", size as u64).map_err(|_| NO_MEMORY)?;
        Ok(SharedBuffer { buffer: self.shm.create_buffer(file.as_fd(), size, layout)?, file, layout })
    }
}
