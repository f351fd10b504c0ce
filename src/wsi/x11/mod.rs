//! X11 windows. Pixels travel in `PutImage` requests, which work with every server, near or far.

mod xcb;

use std::sync::{Arc, Weak};

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::Mutex;

pub use self::xcb::Connection;
use self::xcb::Painter;
use super::claim::WindowId;
use super::frame::Frame;
use crate::error::{Error, Result};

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
    painter: Mutex<SharedPainter>,
}

/// A client has only so many ids. Once they are used up, XCB may hand out one that Xlib holds in reserve. So all the
/// swapchains of a surface use the same.
#[derive(Default)]
struct SharedPainter {
    current: Weak<Painter>,
    last_id: Option<u32>,
}

impl Window {
    pub fn new(connection: Connection, window: u32) -> Self {
        Self { connection, window, painter: Mutex::default() }
    }

    pub(super) fn id(&self) -> WindowId {
        WindowId::X11 { server: self.connection.server_address(), window: self.window }
    }

    pub(super) fn extent(&self) -> VkResult<vk::Extent2D> {
        Ok(self.connection.geometry(self.window)?.extent)
    }

    pub(super) fn has_alpha(&self) -> VkResult<bool> {
        Ok(self.connection.geometry(self.window)?.depth == DEPTH_WITH_ALPHA)
    }

    pub(super) fn formats(&self) -> VkResult<&'static [vk::Format]> {
        Ok(self.pixel_layout()?.map_or(&[], |layout| layout.formats))
    }

    fn pixel_layout(&self) -> VkResult<Option<&'static PixelLayout>> {
        Ok(pixel_layout(&self.connection, self.connection.visual_of(self.window)?))
    }

    pub(super) fn output(&self, texel_bytes: u32, is_opaque: bool) -> Result<Output> {
        let Some(layout) = self.pixel_layout()?.filter(|layout| layout.bytes == texel_bytes) else {
            let reason = "the format does not suit the window's visual";
            return Err(Error::new(vk::Result::ERROR_INITIALIZATION_FAILED, reason));
        };
        let [red, green, blue] = layout.masks;
        let forced_bits = if is_opaque && self.has_alpha()? { !(red | green | blue) } else { 0 };
        Ok(Output { painter: self.painter()?, forced_bits })
    }

    fn painter(&self) -> VkResult<Arc<Painter>> {
        let mut shared = self.painter.lock();
        if let Some(painter) = shared.current.upgrade() {
            return Ok(painter);
        }
        let create = |id| Painter::new(self.connection.clone(), self.window, id);
        // The last id has been free for a while, so the application may have taken it.
        let reused = shared.last_id.and_then(|id| create(id).ok());
        let painter = Arc::new(reused.map_or_else(|| create(self.connection.generate_id()), Ok)?);
        *shared = SharedPainter { current: Arc::downgrade(&painter), last_id: Some(painter.id()) };
        Ok(painter)
    }
}

/// A swapchain's way to its window.
pub(super) struct Output {
    painter: Arc<Painter>,
    /// Set in every pixel: the alpha of an opaque swapchain in a window that could be transparent.
    forced_bits: u32,
}

impl Output {
    /// Also waits for the server to catch up, so frames cannot pile up before it.
    pub fn window_extent(&self) -> VkResult<vk::Extent2D> {
        self.painter.window_extent()
    }

    pub fn show(&self, frame: &Frame) {
        frame.for_each_band(|top, band| {
            if self.forced_bits != 0 {
                for pixel in band.as_chunks_mut().0 {
                    *pixel = (u32::from_le_bytes(*pixel) | self.forced_bits).to_le_bytes();
                }
            }
            let height = band.len() / frame.stride();
            self.painter.put_rows(top as i16, [frame.extent().width as u16, height as u16], band);
        });
        self.painter.flush();
    }
}
