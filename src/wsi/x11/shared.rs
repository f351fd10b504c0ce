//! Memory that an X server on the same machine reads frames from, which spares their way through the socket.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::os::fd::{AsFd, IntoRawFd};

use super::xcb::{Connection, Cookie, Painter, Xcb, Z_PIXMAP};
use crate::os::memory::Pages;
use crate::os::sharing;
use crate::wsi::library::symbols;

symbols!("libxcb-shm.so.0" {
    xcb_shm_id: *const c_void,
    xcb_shm_attach_fd_checked: unsafe extern "C" fn(Xcb, u32, c_int, u8) -> Cookie,
    xcb_shm_detach_checked: unsafe extern "C" fn(Xcb, u32) -> Cookie,
    xcb_shm_put_image_checked:
        unsafe extern "C" fn(Xcb, u32, u32, u16, u16, u16, u16, u16, u16, i16, i16, u8, u8, u8, u32, u32) -> Cookie,
});

// SAFETY: the one pointer is the address of a static of the library, which XCB guards with a lock of its own.
unsafe impl Send for Symbols {}

pub struct Segment {
    connection: Connection,
    functions: Symbols,
    id: u32,
    pages: Pages,
    bytes: usize,
    /// The request that the server may still be reading for.
    last_use: Option<Cookie>,
}

impl Segment {
    /// `None` if the library, the server or the way to it cannot share memory, or if the id is taken.
    pub fn new(connection: &Connection, id: impl FnOnce() -> u32, bytes: usize) -> Option<Self> {
        let functions = Symbols::load().ok()?;
        // A request to a missing extension, or a descriptor over a network, would break the connection.
        // SAFETY: the symbol is an `xcb_extension_t`.
        if !sharing::is_local(&connection.server_address()?) || !unsafe { connection.has(functions.xcb_shm_id) } {
            return None;
        }
        let file = File::from(sharing::sealed_memory_file("kiln-frame", bytes as u64).ok()?);
        let (pages, id) = (sharing::map(file.as_fd(), bytes).ok()?, id());
        // SAFETY: the connection is open, and XCB closes the descriptor.
        let cookie = unsafe { (functions.xcb_shm_attach_fd_checked)(connection.xcb(), id, file.into_raw_fd(), 1) };
        connection.succeeds(cookie).then(|| Self {
            connection: connection.clone(),
            functions,
            id,
            pages,
            bytes,
            last_use: None,
        })
    }

    pub fn id(&self) -> u32 {
        self.id
    }

    pub fn size(&self) -> usize {
        self.bytes
    }

    /// Waits until the server has read the last frame.
    pub fn contents(&mut self) -> &mut [u8] {
        self.last_use.take().map(|cookie| self.connection.succeeds(cookie));
        // SAFETY: the pages are this long, and the server only reads them.
        unsafe {
            std::slice::from_raw_parts_mut(std::ptr::with_exposed_provenance_mut(self.pages.address()), self.bytes)
        }
    }

    /// The contents are whole rows, each padded to four bytes.
    pub fn show(&mut self, painter: &Painter, [width, height]: [u16; 2]) {
        let (put_image, xcb) = (self.functions.xcb_shm_put_image_checked, self.connection.xcb());
        let &Painter { window, context, depth, .. } = painter;
        // SAFETY: the connection is open.
        self.last_use = Some(unsafe {
            put_image(xcb, window, context, width, height, 0, 0, width, height, 0, 0, depth, Z_PIXMAP, 0, self.id, 0)
        });
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: the connection is open.
        let detached = unsafe { (self.functions.xcb_shm_detach_checked)(self.connection.xcb(), self.id) };
        self.last_use.into_iter().chain([detached]).for_each(|cookie| self.connection.ignore_error(cookie));
    }
}
