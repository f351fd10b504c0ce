//! An X server of the test's own, and an Xlib client of it.

use std::ffi::{CString, c_char, c_int, c_ulong, c_void};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use ash::{khr, vk};
use libloading::Library;
use tempfile::TempDir;

use super::{Running, SCREEN};
use crate::api::windows::swapchain::{Surface, picture};
use crate::gpu::Gpu;

type Display = *mut vk::Display;
pub type Window = c_ulong;

pub struct Server {
    process: Running,
    pub display: String,
    folder: TempDir,
}

impl Server {
    pub fn start(depth: u8) -> Self {
        Self::start_with(depth, &[])
    }

    pub fn start_with(depth: u8, arguments: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-nolisten", "tcp", "-nocursor"]).args(arguments);
        xvfb.args(["-screen", "0", &format!("{SCREEN}x{SCREEN}x{depth}")]);
        xvfb.arg("-fbdir").arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Running(xvfb.spawn().expect("Xvfb, which `cargo xtask test` installs"));
        let number = BufReader::new(process.0.stdout.take().unwrap()).lines().next().expect("a display").unwrap();
        Self { process, display: format!(":{number}"), folder }
    }

    /// Red, green and blue, row by row, of a screen of depth 24. The pixels end the server's file.
    pub fn screenshot(&self) -> Vec<[u8; 3]> {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        file[file.len() - SCREEN * SCREEN * 4..].chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect()
    }

    pub fn mappings(&self) -> String {
        std::fs::read_to_string(format!("/proc/{}/maps", self.process.0.id())).unwrap()
    }

    pub fn connect(&self) -> Client {
        let xlib = raw!(Library::new("libX11.so.6")).unwrap();
        let name = CString::new(self.display.as_str()).unwrap();
        let display = call!(xlib, XOpenDisplay(name.as_ptr() => *const c_char) -> Display);
        assert!(!display.is_null());
        Client { xlib, display }
    }
}

pub struct Client {
    xlib: Library,
    display: Display,
}

impl Client {
    /// A mapped true-colour window in the screen's corner.
    pub fn window(&self, extent: vk::Extent2D, depth: u8) -> Window {
        const TRUE_COLOR: c_int = 4;
        const INPUT_OUTPUT: u32 = 1;
        // Its place in an `XSetWindowAttributes`, in longs.
        const COLORMAP: usize = 12;
        const BORDER_PIXEL_AND_COLORMAP: c_ulong = 1 << 3 | 1 << 13;

        let Self { ref xlib, display } = *self;
        // An `XVisualInfo`, which starts with the visual.
        let mut info: [c_ulong; 8] = [0; 8];
        let found = call!(xlib, XMatchVisualInfo(display => Display, 0 => c_int, depth.into() => c_int,
            TRUE_COLOR => c_int, info.as_mut_ptr() => *mut c_ulong) -> c_int);
        assert_ne!(found, 0, "no visual of depth {depth}");
        let (root, visual) = (call!(xlib, XDefaultRootWindow(display => Display) -> Window), info[0]);
        let mut attributes: [c_ulong; 14] = [0; 14];
        attributes[COLORMAP] =
            call!(xlib, XCreateColormap(display => Display, root => Window, visual => c_ulong, 0 => c_int) -> c_ulong);
        let window = call!(xlib, XCreateWindow(display => Display, root => Window, 0 => c_int, 0 => c_int,
            extent.width => u32, extent.height => u32, 0 => u32, depth.into() => c_int, INPUT_OUTPUT => u32,
            visual => c_ulong, BORDER_PIXEL_AND_COLORMAP => c_ulong, attributes.as_ptr() => *const c_ulong) -> Window);
        call!(xlib, XMapWindow(display => Display, window => Window) -> c_int);
        self.sync();
        window
    }

    pub fn resize(&self, window: Window, side: u32) {
        call!(self.xlib, XResizeWindow(self.display => Display, window => Window, side => u32, side => u32) -> c_int);
        self.sync();
    }

    pub fn destroy(&self, window: Window) {
        call!(self.xlib, XDestroyWindow(self.display => Display, window => Window) -> c_int);
        self.sync();
    }

    pub fn sync(&self) {
        call!(self.xlib, XSync(self.display => Display, 0 => c_int) -> c_int);
    }

    /// The bits of a window's pixels, as the server holds them.
    pub fn pixels(&self, window: Window, extent: vk::Extent2D) -> Vec<u32> {
        const Z_PIXMAP: c_int = 2;
        type Image = *mut c_void;
        let image = call!(self.xlib, XGetImage(self.display => Display, window => Window, 0 => c_int, 0 => c_int,
            extent.width => u32, extent.height => u32, !0 => c_ulong, Z_PIXMAP => c_int) -> Image);
        let pixels =
            picture(extent, |x, y| call!(self.xlib, XGetPixel(image => Image, x => u32, y => u32) -> c_ulong) as u32);
        call!(self.xlib, XDestroyImage(image => Image) -> c_int);
        pixels
    }

    /// Takes the next of the connection's ids.
    pub fn next_id(&self) -> u32 {
        let (bridge, xcb) =
            (raw!(Library::new("libX11-xcb.so.1")).unwrap(), raw!(Library::new("libxcb.so.1")).unwrap());
        let connection = call!(bridge, XGetXCBConnection(self.display => Display) -> *mut c_void);
        call!(xcb, xcb_generate_id(connection => *mut c_void) -> u32)
    }

    pub fn surface<'a>(&self, gpu: &'a Gpu, window: Window) -> Surface<'a> {
        let info = vk::XlibSurfaceCreateInfoKHR::default().dpy(self.display).window(window);
        let functions = khr::xlib_surface::Instance::new(&gpu.entry, &gpu.instance);
        Surface { gpu, handle: raw!(functions.create_xlib_surface(&info, None)).unwrap() }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        call!(self.xlib, XCloseDisplay(self.display => Display) -> c_int);
    }
}
