//! A Wayland compositor of the test's own, and a client of it.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::os::fd::IntoRawFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io, ptr};

use ash::{khr, vk};
use libloading::Library;
use tempfile::TempDir;

use super::xvfb::Server;
use super::{Running, SCREEN};
use crate::api::windows::swapchain::Surface;
use crate::gpu::Gpu;

const SOCKET: &str = "wayland-test";

pub struct Compositor {
    _process: Running,
    folder: TempDir,
    /// Unless it is headless.
    screen: Option<Server>,
}

impl Compositor {
    /// With one of Weston's shells, such as `desktop`. Its screenshots are exact only where a window's alpha is full,
    /// since Weston's tool divides by the fourth byte even of opaque pixels.
    pub fn headless(shell: &str) -> Self {
        Self::start(shell, None)
    }

    /// Draws to an X server of its own, from which screenshots are exact.
    pub fn with_screen(shell: &str) -> Self {
        Self::start(shell, Some(Server::start(24)))
    }

    fn start(shell: &str, screen: Option<Server>) -> Self {
        let folder = TempDir::new().unwrap();
        let mut weston = Command::new("weston");
        match &screen {
            Some(server) => weston.arg("--backend=x11-backend.so").env("DISPLAY", &server.display),
            None => weston.arg("--backend=headless-backend.so"),
        };
        // `--debug` allows screenshots.
        weston.args(["--use-pixman", "--no-config", "--debug", "--idle-time=0"]);
        weston.args([format!("--shell={shell}-shell.so"), format!("--socket={SOCKET}")]);
        weston.args([format!("--width={SCREEN}"), format!("--height={SCREEN}")]);
        weston.env("XDG_RUNTIME_DIR", folder.path()).stdout(Stdio::null()).stderr(Stdio::null());
        let mut process = Running(weston.spawn().expect("weston, which `cargo xtask test` installs"));
        while UnixStream::connect(folder.path().join(SOCKET)).is_err() {
            assert_eq!(process.0.try_wait().unwrap(), None, "weston ended");
            std::thread::sleep(Duration::from_millis(10));
        }
        Self { _process: process, folder, screen }
    }

    /// Makes a program a client of this compositor.
    pub fn serve<'a>(&self, program: &'a mut Command) -> &'a mut Command {
        program.env("XDG_RUNTIME_DIR", self.folder.path()).env("WAYLAND_DISPLAY", SOCKET).env_remove("DISPLAY")
    }

    /// Red, green and blue, row by row.
    pub fn screenshot(&self) -> Vec<[u8; 3]> {
        let folder = TempDir::new().unwrap();
        let mut shooter = Command::new("weston-screenshooter");
        shooter.current_dir(&folder).env("XDG_PICTURES_DIR", folder.path());
        assert!(self.serve(&mut shooter).status().unwrap().success());
        if let Some(server) = &self.screen {
            // The tool has waited for the compositor to draw.
            return server.screenshot();
        }
        let file = fs::read(fs::read_dir(&folder).unwrap().next().expect("a picture").unwrap().path()).unwrap();
        let mut reader = png::Decoder::new(io::Cursor::new(file)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let channels = reader.next_frame(&mut bytes).unwrap().color_type.samples();
        bytes.chunks(channels).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect()
    }

    pub fn connect(&self) -> Client {
        let library = raw!(Library::new("libwayland-client.so.0")).unwrap();
        let socket = UnixStream::connect(self.folder.path().join(SOCKET)).unwrap().into_raw_fd();
        let display = call!(library, wl_display_connect_to_fd(socket => c_int) -> Proxy);
        Client { library, display }
    }
}

pub type Proxy = *mut c_void;

/// A `wl_message`.
#[repr(C)]
struct Message(*const c_char, *const c_char, *const *const Interface);

/// A `wl_interface`.
#[repr(C)]
struct Interface {
    name: *const c_char,
    version: c_int,
    request_count: c_int,
    requests: *const Message,
    event_count: c_int,
    events: *const Message,
}

/// As much of the simplest shell as shows a surface. libwayland has the core interfaces only.
const FULLSCREEN_SHELL: &Interface = {
    const ANY_TYPES: *const *const Interface = [ptr::null(); 3].as_ptr();
    const REQUESTS: &[Message] = &[
        Message(c"release".as_ptr(), c"".as_ptr(), ANY_TYPES),
        Message(c"present_surface".as_ptr(), c"?ou?o".as_ptr(), ANY_TYPES),
    ];
    const EVENTS: &[Message] = &[Message(c"capability".as_ptr(), c"u".as_ptr(), ANY_TYPES)];
    let (name, requests, events) = (c"zwp_fullscreen_shell_v1".as_ptr(), REQUESTS.as_ptr(), EVENTS.as_ptr());
    &Interface { name, version: 1, request_count: 2, requests, event_count: 1, events }
};

// The numbers of requests.
const DISPLAY_SYNC: u32 = 0;
const DISPLAY_GET_REGISTRY: u32 = 1;
const REGISTRY_BIND: u32 = 0;
const COMPOSITOR_CREATE_SURFACE: u32 = 0;
const SUBCOMPOSITOR_GET_SUBSURFACE: u32 = 1;
const SHELL_PRESENT_SURFACE: u32 = 1;

/// The place, among a request's arguments, of the object that it creates.
const NEW_ID: usize = 0;

pub struct Client {
    library: Library,
    pub display: Proxy,
}

impl Client {
    /// A surface without a role, which the compositor never shows.
    pub fn hidden_window(&self) -> Proxy {
        self.create(
            self.bind(self.core("wl_compositor")),
            COMPOSITOR_CREATE_SURFACE,
            &[NEW_ID],
            self.core("wl_surface"),
        )
    }

    /// In the middle of the screen of the `fullscreen` shell.
    pub fn window(&self) -> Proxy {
        const CENTER: usize = 1;
        let (shell, window) = (self.bind(FULLSCREEN_SHELL), self.hidden_window());
        let arguments = [window as usize, CENTER, 0];
        call!(self.library, wl_proxy_marshal_array(shell => Proxy, SHELL_PRESENT_SURFACE => u32,
            arguments.as_ptr() => *const usize) -> ());
        window
    }

    /// Lies over its parent. Its commits show with the parent's next.
    pub fn child_window(&self, parent: Proxy) -> Proxy {
        let (subcompositor, window) = (self.bind(self.core("wl_subcompositor")), self.hidden_window());
        let arguments = [NEW_ID, window as usize, parent as usize];
        self.create(subcompositor, SUBCOMPOSITOR_GET_SUBSURFACE, &arguments, self.core("wl_subsurface"));
        window
    }

    /// Asks for an event that comes at once.
    pub fn ask_for_event(&self) {
        self.create(self.display, DISPLAY_SYNC, &[NEW_ID], self.core("wl_callback"));
    }

    /// Delivers the events that have been read for the client's own queue, and gives their number.
    pub fn deliver_events(&self) -> c_int {
        call!(self.library, wl_display_dispatch_pending(self.display => Proxy) -> c_int)
    }

    pub fn round_trip(&self) {
        assert!(call!(self.library, wl_display_roundtrip(self.display => Proxy) -> c_int) >= 0);
    }

    pub fn surface<'a>(&self, gpu: &'a Gpu, window: Proxy) -> Surface<'a> {
        let info = vk::WaylandSurfaceCreateInfoKHR::default().display(self.display).surface(window);
        let functions = khr::wayland_surface::Instance::new(&gpu.entry, &gpu.instance);
        Surface { gpu, handle: raw!(functions.create_wayland_surface(&info, None)).unwrap() }
    }

    fn core(&self, name: &str) -> *const Interface {
        *raw!(self.library.get(format!("{name}_interface").as_bytes())).unwrap()
    }

    fn create(&self, parent: Proxy, request: u32, arguments: &[usize], interface: *const Interface) -> Proxy {
        let mut arguments = arguments.to_vec();
        call!(self.library, wl_proxy_marshal_array_constructor_versioned(parent => Proxy, request => u32,
            arguments.as_mut_ptr() => *mut usize, interface => *const Interface, 1 => u32) -> Proxy)
    }

    fn bind(&self, interface: *const Interface) -> Proxy {
        type Globals = Vec<(CString, u32)>;
        extern "C" fn note(globals: &mut Globals, _: Proxy, number: u32, name: *const c_char, _version: u32) {
            globals.push((raw!(CStr::from_ptr(name)).to_owned(), number));
        }
        extern "C" fn ignore(_: &mut Globals, _: Proxy, _number: u32) {}

        let registry = self.create(self.display, DISPLAY_GET_REGISTRY, &[NEW_ID], self.core("wl_registry"));
        let (listener, mut globals) = ([note as *const (), ignore as *const ()], Globals::new());
        call!(self.library, wl_proxy_add_listener(registry => Proxy, listener.as_ptr() => *const *const (),
            &mut globals => *mut Globals) -> c_int);
        self.round_trip();
        let name = raw!(CStr::from_ptr((*interface).name));
        let &(_, number) = globals.iter().find(|(other, _)| other.as_c_str() == name).expect("the global");
        let bound =
            self.create(registry, REGISTRY_BIND, &[number as usize, name.as_ptr() as usize, 1, NEW_ID], interface);
        call!(self.library, wl_proxy_destroy(registry => Proxy) -> ());
        bound
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        call!(self.library, wl_display_disconnect(self.display => Proxy) -> ());
    }
}
