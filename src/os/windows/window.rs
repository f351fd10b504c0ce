//! Drawing in an application's window. None of this sends the window a message, so it never waits for its thread.

use std::io;

use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::{
    BI_RGB, BITMAPINFO, BITMAPINFOHEADER, DIB_RGB_COLORS, GdiFlush, GetDC, HDC, ReleaseDC, SetDIBitsToDevice,
};
use windows_sys::Win32::UI::WindowsAndMessaging::GetClientRect;

use super::check;

/// The width and height of what lies within a window's frame. Fails once the window is gone.
pub fn client_size(window: usize) -> io::Result<[u32; 2]> {
    let mut area = RECT::default();
    // SAFETY: the system checks a window's handle.
    check(unsafe { GetClientRect(window as HWND, &mut area) })?;
    Ok([area.right - area.left, area.bottom - area.top].map(|side| side.max(0) as u32))
}

/// What lies within a window's frame. All that was put there is on the screen once this is dropped.
pub struct Canvas {
    window: HWND,
    context: HDC,
}

impl Canvas {
    pub fn open(window: usize) -> io::Result<Self> {
        // A null window would mean the whole screen.
        client_size(window)?;
        // SAFETY: the system checks a window's handle.
        let context = unsafe { GetDC(window as HWND) };
        check((!context.is_null()).into()).map(|()| Self { window: window as HWND, context })
    }

    /// Whole rows of blue, green, red and unused bytes. What the window has no room for is cut off.
    pub fn put_rows(&self, top: usize, width: u32, pixels: &[u8]) {
        let rows = (pixels.len() / (4 * width as usize)) as u32;
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width as i32,
            // The first row is the top one.
            biHeight: -(rows as i32),
            biPlanes: 1,
            biBitCount: 32,
            biCompression: BI_RGB,
            ..Default::default()
        };
        let (bits, info) = (pixels.as_ptr().cast(), BITMAPINFO { bmiHeader: header, ..Default::default() });
        // SAFETY: the header describes no more than the pixels hold.
        unsafe {
            SetDIBitsToDevice(self.context, 0, top as i32, width, rows, 0, 0, 0, rows, bits, &info, DIB_RGB_COLORS)
        };
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // SAFETY: this thread got the context from this window.
        unsafe {
            GdiFlush();
            ReleaseDC(self.window, self.context);
        }
    }
}
