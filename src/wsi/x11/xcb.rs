//! The little of X11 that presenting needs.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::os::fd::BorrowedFd;
use std::ptr;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;
use libloading::Library;

use crate::error::Result;
use crate::os::sharing::{SocketAddress, peer_address};
use crate::wsi::library::{missing, symbols};

const TRUE_COLOR: u8 = 4;
const DIRECT_COLOR: u8 = 5;
pub(super) const Z_PIXMAP: u8 = 2;

pub(super) type Xcb = *mut c_void;
/// Every kind of cookie is a structure of just a sequence number.
pub(super) type Cookie = u32;

#[repr(C)]
struct ListIterator<T> {
    data: *const T,
    remaining: c_int,
    index: c_int,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct VisualType {
    id: u32,
    class: u8,
    _bits_and_entries: [u8; 3],
    masks: [u32; 3],
    _padding: u32,
}

/// The start of the reply.
#[derive(Clone, Copy)]
#[repr(C)]
struct GeometryReply {
    _kind: u8,
    depth: u8,
    _sequence_to_position: [u16; 7],
    width: u16,
    height: u16,
}

/// The start of the reply.
#[derive(Clone, Copy)]
#[repr(C)]
struct AttributesReply {
    _header: [u32; 2],
    visual: u32,
}

/// The start of the reply.
#[repr(C)]
struct ExtensionReply {
    _header: [u32; 2],
    is_present: u8,
}

type ReplyFunction<T> = unsafe extern "C" fn(Xcb, Cookie, *mut *mut c_void) -> *mut T;

symbols!("libxcb.so.1" {
    xcb_get_file_descriptor: unsafe extern "C" fn(Xcb) -> c_int,
    xcb_get_setup: unsafe extern "C" fn(Xcb) -> *const c_void,
    xcb_setup_roots_iterator: unsafe extern "C" fn(*const c_void) -> ListIterator<c_void>,
    xcb_screen_next: unsafe extern "C" fn(*mut ListIterator<c_void>),
    xcb_screen_allowed_depths_iterator: unsafe extern "C" fn(*const c_void) -> ListIterator<c_void>,
    xcb_depth_next: unsafe extern "C" fn(*mut ListIterator<c_void>),
    xcb_depth_visuals_iterator: unsafe extern "C" fn(*const c_void) -> ListIterator<VisualType>,
    xcb_visualtype_next: unsafe extern "C" fn(*mut ListIterator<VisualType>),
    xcb_get_geometry: unsafe extern "C" fn(Xcb, u32) -> Cookie,
    xcb_get_geometry_reply: ReplyFunction<GeometryReply>,
    xcb_get_window_attributes: unsafe extern "C" fn(Xcb, u32) -> Cookie,
    xcb_get_window_attributes_reply: ReplyFunction<AttributesReply>,
    xcb_get_extension_data: unsafe extern "C" fn(Xcb, *const c_void) -> *const ExtensionReply,
    xcb_generate_id: unsafe extern "C" fn(Xcb) -> u32,
    xcb_create_gc_checked: unsafe extern "C" fn(Xcb, u32, u32, u32, *const c_void) -> Cookie,
    xcb_free_gc_checked: unsafe extern "C" fn(Xcb, u32) -> Cookie,
    xcb_put_image_checked: unsafe extern "C" fn(Xcb, u8, u32, u32, u16, u16, i16, i16, u8, u8, u32, *const u8) -> Cookie,
    xcb_request_check: unsafe extern "C" fn(Xcb, Cookie) -> *mut c_void,
    xcb_discard_reply: unsafe extern "C" fn(Xcb, Cookie),
    xcb_flush: unsafe extern "C" fn(Xcb) -> c_int,
});

unsafe extern "C" {
    /// XCB's replies come from `malloc`.
    fn free(memory: *mut c_void);
}

pub struct Geometry {
    pub extent: vk::Extent2D,
    pub depth: u8,
}

/// The application's connection to an X server. XCB lets any thread use it.
#[derive(Clone)]
pub struct Connection {
    address: usize,
    functions: Arc<Symbols>,
}

impl Connection {
    /// # Safety
    /// The connection must stay open while the result or a clone is in use.
    pub unsafe fn from_xcb(connection: *mut vk::xcb_connection_t) -> Result<Self> {
        Ok(Self { address: connection.expose_provenance(), functions: Arc::new(Symbols::load()?) })
    }

    /// # Safety
    /// The display must stay open while the result or a clone is in use.
    pub unsafe fn from_xlib(display: *mut vk::Display) -> Result<Self> {
        type GetConnection = unsafe extern "C" fn(*mut vk::Display) -> Xcb;
        // SAFETY: the type is that of <X11/Xlib-xcb.h>, and the connection lives as long as the display.
        unsafe {
            let library = Library::new("libX11-xcb.so.1").map_err(missing)?;
            Self::from_xcb(library.get::<GetConnection>(b"XGetXCBConnection").map_err(missing)?(display))
        }
    }

    pub(super) fn xcb(&self) -> Xcb {
        ptr::with_exposed_provenance_mut(self.address)
    }

    /// `None` if the connection is broken.
    pub(super) fn server_address(&self) -> Option<SocketAddress> {
        // SAFETY: the connection is open.
        let socket = unsafe { (self.functions.xcb_get_file_descriptor)(self.xcb()) };
        // SAFETY: the socket is open as long as the connection.
        let socket = (socket >= 0).then(|| unsafe { BorrowedFd::borrow_raw(socket) })?;
        peer_address(socket)
    }

    /// Where a visual's pixels have red, green and blue. `None` if they are indices into a palette.
    pub(super) fn color_masks(&self, id: u32) -> Option<[u32; 3]> {
        let x = &*self.functions;
        // SAFETY: the connection is open, and each iterator goes with its own function over the connection's setup.
        let visual = unsafe {
            let setup = Some((x.xcb_get_setup)(self.xcb())).filter(|setup| !setup.is_null());
            (setup.into_iter())
                .flat_map(|setup| items((x.xcb_setup_roots_iterator)(setup), x.xcb_screen_next))
                .flat_map(|screen| items((x.xcb_screen_allowed_depths_iterator)(screen), x.xcb_depth_next))
                .flat_map(|depth| items((x.xcb_depth_visuals_iterator)(depth), x.xcb_visualtype_next))
                .map(|visual| *visual)
                .find(|visual| visual.id == id)
        };
        visual.filter(|visual| matches!(visual.class, TRUE_COLOR | DIRECT_COLOR)).map(|visual| visual.masks)
    }

    pub(super) fn visual_of(&self, window: u32) -> VkResult<u32> {
        let x = &self.functions;
        Ok(self.ask(x.xcb_get_window_attributes, x.xcb_get_window_attributes_reply, window)?.visual)
    }

    pub(super) fn geometry(&self, window: u32) -> VkResult<Geometry> {
        let reply = self.ask(self.functions.xcb_get_geometry, self.functions.xcb_get_geometry_reply, window)?;
        Ok(Geometry {
            extent: vk::Extent2D { width: reply.width.into(), height: reply.height.into() },
            depth: reply.depth,
        })
    }

    fn ask<T: Copy>(
        &self,
        request: unsafe extern "C" fn(Xcb, u32) -> Cookie,
        await_reply: ReplyFunction<T>,
        window: u32,
    ) -> VkResult<T> {
        let mut error = ptr::null_mut();
        // SAFETY: the connection is open. The reply and the error are each null, or ours to free.
        unsafe {
            let reply = await_reply(self.xcb(), request(self.xcb(), window), &mut error);
            let copy = reply.as_ref().copied();
            free(reply.cast());
            free(error);
            copy.ok_or(vk::Result::ERROR_SURFACE_LOST_KHR)
        }
    }

    pub(super) fn generate_id(&self) -> u32 {
        // SAFETY: the connection is open.
        unsafe { (self.functions.xcb_generate_id)(self.xcb()) }
    }

    /// # Safety
    /// `extension` is the address of an `xcb_extension_t`.
    pub(super) unsafe fn has(&self, extension: *const c_void) -> bool {
        // SAFETY: the connection is open, and keeps the reply.
        let reply = unsafe { (self.functions.xcb_get_extension_data)(self.xcb(), extension).as_ref() };
        reply.is_some_and(|reply| reply.is_present != 0)
    }

    /// Waits for a checked request that has no reply.
    pub(super) fn succeeds(&self, cookie: Cookie) -> bool {
        // SAFETY: the connection is open, and the error is null or ours to free.
        unsafe {
            let error = (self.functions.xcb_request_check)(self.xcb(), cookie);
            free(error);
            error.is_null()
        }
    }

    /// The window may be gone at any moment. That must not reach the application's event loop, where Xlib would exit.
    pub(super) fn ignore_error(&self, cookie: Cookie) {
        // SAFETY: the connection is open.
        unsafe { (self.functions.xcb_discard_reply)(self.xcb(), cookie) };
    }
}

/// Draws to a window, through a graphics context of its own.
pub struct Painter {
    connection: Connection,
    pub(super) window: u32,
    pub(super) depth: u8,
    pub(super) context: u32,
}

impl Painter {
    /// Fails if the id is taken, so what a painter frees is never the application's.
    pub fn new(connection: Connection, window: u32, id: u32) -> VkResult<Self> {
        let depth = connection.geometry(window)?.depth;
        let (x, xcb) = (&connection.functions, connection.xcb());
        // SAFETY: the connection is open, and an empty mask takes no values.
        if !connection.succeeds(unsafe { (x.xcb_create_gc_checked)(xcb, id, window, 0, ptr::null()) }) {
            return Err(vk::Result::ERROR_SURFACE_LOST_KHR);
        }
        Ok(Self { connection, window, depth, context: id })
    }

    pub fn id(&self) -> u32 {
        self.context
    }

    pub fn window_extent(&self) -> VkResult<vk::Extent2D> {
        Ok(self.connection.geometry(self.window)?.extent)
    }

    /// `pixels` is whole rows, each padded to four bytes.
    pub fn put_rows(&self, top: i16, [width, height]: [u16; 2], pixels: &[u8]) {
        let &Self { ref connection, window, depth, context } = self;
        let (put_image, xcb) = (connection.functions.xcb_put_image_checked, connection.xcb());
        let (length, bytes) = (pixels.len() as u32, pixels.as_ptr());
        // SAFETY: the connection is open, and XCB has read the pixels when it returns.
        let cookie =
            unsafe { put_image(xcb, Z_PIXMAP, window, context, width, height, 0, top, 0, depth, length, bytes) };
        connection.ignore_error(cookie);
    }

    /// Sends what was drawn.
    pub fn flush(&self) {
        // SAFETY: the connection is open.
        unsafe { (self.connection.functions.xcb_flush)(self.connection.xcb()) };
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        let connection = &self.connection;
        // SAFETY: the connection is open.
        connection.ignore_error(unsafe { (connection.functions.xcb_free_gc_checked)(connection.xcb(), self.context) });
        self.flush();
    }
}

/// # Safety
/// `next` must be the function that advances this iterator.
unsafe fn items<T>(
    mut iterator: ListIterator<T>,
    next: unsafe extern "C" fn(*mut ListIterator<T>),
) -> impl Iterator<Item = *const T> {
    std::iter::from_fn(move || {
        let item = (iterator.remaining > 0).then_some(iterator.data)?;
        // SAFETY: an item remains.
        unsafe { next(&mut iterator) };
        Some(item)
    })
}
