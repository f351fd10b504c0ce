//! X11 windows. Pixels travel in shared memory, or else in `PutImage` requests, which work with every server.

mod shared;
mod xcb;

use std::sync::{Arc, Weak};

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::Mutex;

use self::shared::Segment;
pub use self::xcb::Connection;
use self::xcb::Painter;
use super::claim::WindowId;
use super::frame::Frame;
use super::window;
use crate::error::{Error, Result};
use crate::resource::ImageDescription;

/// A kind of visual, with the formats whose texels are its pixels.
struct PixelLayout {
    /// Of red, green and blue.
    masks: [u32; 3],
    bytes: u32,
    formats: &'static [vk::Format],
}

const PIXEL_LAYOUTS: [PixelLayout; 3] = [
    PixelLayout {
        masks: [0xff_0000, 0xff00, 0xff],
        bytes: 4,
        formats: &[vk::Format::B8G8R8A8_SRGB, vk::Format::B8G8R8A8_UNORM],
    },
    PixelLayout { masks: [0x3ff0_0000, 0xf_fc00, 0x3ff], bytes: 4, formats: &[vk::Format::A2R10G10B10_UNORM_PACK32] },
    PixelLayout { masks: [0xf800, 0x7e0, 0x1f], bytes: 2, formats: &[vk::Format::R5G6B5_UNORM_PACK16] },
];

/// In visuals of this depth, the bits that no colour has are alpha.
const DEPTH_WITH_ALPHA: u8 = 32;

fn pixel_layout(connection: &Connection, visual: u32) -> Option<&'static PixelLayout> {
    let masks = connection.color_masks(visual)?;
    PIXEL_LAYOUTS.iter().find(|layout| layout.masks == masks)
}

pub fn supports_visual(connection: &Connection, visual: u32) -> bool {
    pixel_layout(connection, visual).is_some()
}

pub struct Window {
    connection: Connection,
    window: u32,
    /// Belongs to the swapchains, so destroying a surface needs no connection.
    easel: Mutex<SharedEasel>,
}

/// A client has only so many ids. Once they are used up, XCB may hand out one that Xlib holds in reserve. So all the
/// swapchains of a surface use the same.
#[derive(Default)]
struct SharedEasel {
    current: Weak<Easel>,
    last_painter_id: Option<u32>,
    last_segment_id: Option<u32>,
}

/// What the swapchains of a surface draw with.
struct Easel {
    /// Large enough for each of them. It goes first, so that the painter's end flushes its last request too.
    segment: Mutex<Option<Segment>>,
    painter: Painter,
}

impl Window {
    pub fn new(connection: Connection, window: u32) -> Self {
        Self { connection, window, easel: Mutex::default() }
    }

    fn pixel_layout(&self) -> VkResult<Option<&'static PixelLayout>> {
        Ok(pixel_layout(&self.connection, self.connection.visual_of(self.window)?))
    }

    fn easel(&self, frame_bytes: usize) -> VkResult<Arc<Easel>> {
        let (mut shared, new_id) = (self.easel.lock(), || self.connection.generate_id());
        // The last ids have been free for a while, so the application may have taken them.
        let easel = match shared.current.upgrade() {
            Some(easel) => easel,
            None => {
                let create = |id| Painter::new(self.connection.clone(), self.window, id);
                let reused = shared.last_painter_id.and_then(|id| create(id).ok());
                Arc::new(Easel { painter: reused.map_or_else(|| create(new_id()), Ok)?, segment: Mutex::default() })
            }
        };
        let mut segment = easel.segment.lock();
        segment.take_if(|segment| segment.size() < frame_bytes);
        if segment.is_none() {
            let reused = shared.last_segment_id.and_then(|id| Segment::new(&self.connection, || id, frame_bytes));
            *segment = reused.or_else(|| Segment::new(&self.connection, new_id, frame_bytes));
        }
        let last_segment_id = segment.as_ref().map(Segment::id);
        drop(segment);
        *shared =
            SharedEasel { current: Arc::downgrade(&easel), last_painter_id: Some(easel.painter.id()), last_segment_id };
        Ok(easel)
    }
}

impl window::Window for Window {
    fn id(&self) -> WindowId {
        WindowId::X11 { server: self.connection.server_address(), window: self.window }
    }

    fn extent(&self) -> VkResult<Option<vk::Extent2D>> {
        Ok(Some(self.connection.geometry(self.window)?.extent))
    }

    fn has_alpha(&self) -> VkResult<bool> {
        Ok(self.connection.geometry(self.window)?.depth == DEPTH_WITH_ALPHA)
    }

    fn formats(&self) -> VkResult<Vec<vk::Format>> {
        Ok(self.pixel_layout()?.map_or(vec![], |layout| layout.formats.to_vec()))
    }

    fn output(&self, images: &ImageDescription, is_opaque: bool) -> Result<Box<dyn window::Output>> {
        let (extent, texel_bytes) = (images.extent, images.format.bytes());
        let Some(layout) = self.pixel_layout()?.filter(|layout| layout.bytes == texel_bytes) else {
            let reason = "the format does not suit the window's visual";
            return Err(Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, reason));
        };
        let [red, green, blue] = layout.masks;
        let forced_bits = if is_opaque && self.has_alpha()? { !(red | green | blue) } else { 0 };
        let frame_bytes = (extent.width * texel_bytes).next_multiple_of(4) as usize * extent.height as usize;
        Ok(Box::new(Output { easel: self.easel(frame_bytes)?, forced_bits }))
    }
}

struct Output {
    easel: Arc<Easel>,
    /// Set in every pixel: the alpha of an opaque swapchain in a window that could be transparent.
    forced_bits: u32,
}

impl window::Output for Output {
    /// Also waits for the server to catch up, so frames cannot pile up before it.
    fn window_extent(&self) -> VkResult<Option<vk::Extent2D>> {
        self.easel.painter.window_extent().map(Some)
    }

    fn show(&self, frame: &Frame, _: vk::PresentModeKHR) -> VkResult<()> {
        let (Easel { painter, segment }, vk::Extent2D { width, height }) = (&*self.easel, frame.extent());
        if let Some(segment) = &mut *segment.lock() {
            let pixels = &mut segment.contents()[..height as usize * frame.stride()];
            frame.copy_rows(0, pixels);
            self.force_bits(pixels);
            segment.show(painter, [width as u16, height as u16]);
        } else {
            frame.for_each_band(|top, band| {
                self.force_bits(band);
                painter.put_rows(top as i16, [width as u16, (band.len() / frame.stride()) as u16], band);
            });
        }
        painter.flush();
        Ok(())
    }
}

impl Output {
    fn force_bits(&self, pixels: &mut [u8]) {
        if self.forced_bits != 0 {
            for pixel in pixels.as_chunks_mut().0 {
                *pixel = (u32::from_le_bytes(*pixel) | self.forced_bits).to_le_bytes();
            }
        }
    }
}
