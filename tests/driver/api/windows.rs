//! Swapchains: headless, and on an X server of the test's own.

use std::ffi::{CStr, CString, c_char, c_int, c_ulong};
use std::io::{BufRead, BufReader};
use std::process::{self, Command, Stdio};
use std::time::Duration;

use ash::{khr, vk};
use tempfile::TempDir;

use super::{binary_semaphore, fence, submit};
use crate::gpu::{Gpu, Options};
use crate::record;
use crate::support::{command, gpu_with};

const SCREEN: usize = 640;

/// A process that ends with the test.
struct Running(process::Child);

impl Drop for Running {
    /// A polite signal lets the X server remove its socket.
    fn drop(&mut self) {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.0), rustix::process::Signal::TERM).ok();
        self.0.wait().ok();
    }
}

struct Server {
    _process: Running,
    display: String,
    folder: TempDir,
}

impl Server {
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let mut xvfb = Command::new("Xvfb");
        xvfb.args([
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-nocursor",
            "-screen",
            "0",
            &format!("{SCREEN}x{SCREEN}x24"),
        ]);
        xvfb.arg("-fbdir").arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Running(xvfb.spawn().expect("Xvfb, which .ci/run installs"));
        let number = BufReader::new(process.0.stdout.take().unwrap()).lines().next().expect("a display").unwrap();
        Self { _process: process, display: format!(":{number}"), folder }
    }

    /// Red, green and blue, row by row. The pixels end the server's file.
    fn screenshot(&self) -> Vec<[u8; 3]> {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        file[file.len() - SCREEN * SCREEN * 4..].chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect()
    }
}

fn presenting_gpu(platform: &CStr) -> Gpu {
    let instance_extensions = vec![vk::KHR_SURFACE_NAME, platform];
    gpu_with(&[], Options { instance_extensions, extensions: vec![vk::KHR_SWAPCHAIN_NAME], ..Options::default() })
}

struct Swapchain<'a> {
    gpu: &'a Gpu,
    functions: khr::swapchain::Device,
    surface: vk::SurfaceKHR,
    handle: vk::SwapchainKHR,
    extent: vk::Extent2D,
}

impl<'a> Swapchain<'a> {
    fn new(gpu: &'a Gpu, surface: vk::SurfaceKHR, extent: vk::Extent2D) -> Self {
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(surface)
            .min_image_count(2)
            .image_format(vk::Format::B8G8R8A8_UNORM)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::TRANSFER_DST)
            .pre_transform(vk::SurfaceTransformFlagsKHR::IDENTITY)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
            .present_mode(vk::PresentModeKHR::FIFO);
        let functions = khr::swapchain::Device::new(&gpu.instance, &gpu.device);
        Self { gpu, handle: raw!(functions.create_swapchain(&info, None)).unwrap(), functions, surface, extent }
    }

    /// Presents the pixels `pattern(x, y)`. Gives the image's index and whether acquiring it said suboptimal.
    fn show(&self, pattern: impl Fn(u32, u32) -> [u8; 3]) -> Result<(u32, bool), vk::Result> {
        let (gpu, vk::Extent2D { width, height }) = (self.gpu, self.extent);
        let [acquired, drawn] = [(); 2].map(|()| binary_semaphore(gpu));
        let (index, is_suboptimal) =
            raw!(self.functions.acquire_next_image(self.handle, !0, acquired, vk::Fence::null()))?;
        let image = raw!(self.functions.get_swapchain_images(self.handle))?[index as usize];
        let pixels = (0..width * height).map(|i| pattern(i % width, i / width)).map(|[r, g, b]| [b, g, r, 0]);
        let source = gpu.buffer(&Vec::from_iter(pixels)).handle;
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let regions = [vk::BufferImageCopy::default().image_subresource(layers).image_extent(self.extent.into())];
        let copy = gpu.record(|commands| {
            record!(commands.cmd_copy_buffer_to_image(source, image, vk::ImageLayout::GENERAL, &regions));
        });
        submit((&gpu.device, gpu.queue), &[(acquired, 0)], &[copy.0], &[(drawn, 0)], vk::Fence::null());
        let (waits, swapchains, indices) = ([drawn], [self.handle], [index]);
        let info =
            vk::PresentInfoKHR::default().wait_semaphores(&waits).swapchains(&swapchains).image_indices(&indices);
        // What this frame finds may show here already, and is sure to when the next is acquired.
        raw!(self.functions.queue_present(gpu.queue, &info)).ok();
        raw!(gpu.device.queue_wait_idle(gpu.queue))?;
        Ok((index, is_suboptimal))
    }
}

impl Drop for Swapchain<'_> {
    fn drop(&mut self) {
        raw!(self.functions.destroy_swapchain(self.handle, None));
        raw!(khr::surface::Instance::new(&self.gpu.entry, &self.gpu.instance).destroy_surface(self.surface, None));
    }
}

#[test]
fn a_headless_swapchain_hands_its_images_round() {
    let gpu = presenting_gpu(vk::EXT_HEADLESS_SURFACE_NAME);
    let headless = ash::ext::headless_surface::Instance::new(&gpu.entry, &gpu.instance);
    let surface = raw!(headless.create_headless_surface(&Default::default(), None)).unwrap();
    let swapchain = Swapchain::new(&gpu, surface, vk::Extent2D { width: 5, height: 3 });
    assert_eq!([(); 3].map(|()| swapchain.show(|_, _| [0; 3])), [Ok((0, false)), Ok((1, false)), Ok((0, false))]);

    let acquire = |timeout| {
        let fence = fence(&gpu);
        let result =
            raw!(swapchain.functions.acquire_next_image(swapchain.handle, timeout, vk::Semaphore::null(), fence));
        (result.map(|(index, _)| index), raw!(gpu.device.get_fence_status(fence)).unwrap())
    };
    let expected =
        [(Ok(1), true), (Ok(0), true), (Err(vk::Result::NOT_READY), false), (Err(vk::Result::TIMEOUT), false)];
    assert_eq!([0, 0, 0, 1000].map(acquire), expected);
}

#[test]
fn an_xlib_window_shows_the_image_and_reports_a_resize_and_its_end() {
    type Display = *mut vk::Display;
    let library = raw!(libloading::Library::new("libX11.so.6")).unwrap();
    macro_rules! xlib {
        ($name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {
            raw!(library.get::<unsafe extern "C" fn($($type),*) -> $result>(stringify!($name).as_bytes()).unwrap()($($argument),*))
        };
    }
    let server = Server::start();
    let name = CString::new(server.display.as_str()).unwrap();
    let display = xlib!(XOpenDisplay(name.as_ptr() => *const c_char) -> Display);
    let root = xlib!(XDefaultRootWindow(display => Display) -> c_ulong);
    // An odd width, and more than one request's worth of rows.
    let extent = vk::Extent2D { width: 301, height: 250 };
    let window = xlib!(XCreateSimpleWindow(display => Display, root => c_ulong, 0 => c_int, 0 => c_int,
        extent.width => u32, extent.height => u32, 0 => u32, 0 => c_ulong, 0 => c_ulong) -> c_ulong);
    let sync = || xlib!(XSync(display => Display, 0 => c_int) -> c_int);
    xlib!(XMapWindow(display => Display, window => c_ulong) -> c_int);
    sync();

    let gpu = presenting_gpu(vk::KHR_XLIB_SURFACE_NAME);
    let info = vk::XlibSurfaceCreateInfoKHR::default().dpy(display).window(window);
    let surface =
        raw!(khr::xlib_surface::Instance::new(&gpu.entry, &gpu.instance).create_xlib_surface(&info, None)).unwrap();
    let surfaces = khr::surface::Instance::new(&gpu.entry, &gpu.instance);
    assert_eq!(raw!(surfaces.get_physical_device_surface_support(gpu.physical, 0, surface)), Ok(true));
    let capabilities = raw!(surfaces.get_physical_device_surface_capabilities(gpu.physical, surface)).unwrap();
    assert_eq!(capabilities.current_extent, extent);

    let (swapchain, pattern) = (Swapchain::new(&gpu, surface, extent), |x, y| [x as u8, y as u8, 200]);
    assert_eq!(swapchain.show(pattern), Ok((0, false)));
    sync();
    for (pixel, index) in server.screenshot().into_iter().zip(0..) {
        let (x, y) = (index % SCREEN as u32, index / SCREEN as u32);
        assert_eq!(pixel, if x < extent.width && y < extent.height { pattern(x, y) } else { [0; 3] }, "at {x}, {y}");
    }

    xlib!(XResizeWindow(display => Display, window => c_ulong, 50 => u32, 50 => u32) -> c_int);
    sync();
    assert_eq!([(); 2].map(|()| swapchain.show(pattern)), [Ok((1, false)), Ok((0, true))]);
    xlib!(XDestroyWindow(display => Display, window => c_ulong) -> c_int);
    sync();
    assert_eq!([(); 2].map(|()| swapchain.show(pattern)), [Ok((1, true)), Err(vk::Result::ERROR_SURFACE_LOST_KHR)]);
    drop(swapchain);
    xlib!(XCloseDisplay(display => Display) -> c_int);
}

/// Whether the screen shows vkcube's window: a grey ground, and in its middle a cube with a teal logo.
fn shows_the_cube(screen: &[[u8; 3]]) -> bool {
    const SIDE: usize = 500;
    let is_ground = |pixel: &[u8; 3]| *pixel == [51; 3] || *pixel == [124; 3];
    let is_teal = |&[red, green, blue]: &[u8; 3]| green.min(blue) > red.saturating_add(24);
    let Some(corner) = screen.iter().position(is_ground) else { return false };
    let window: Vec<_> = screen[corner..].chunks(SCREEN).take(SIDE).flat_map(|row| row.iter().take(SIDE)).collect();
    let percent =
        |test: &dyn Fn(&[u8; 3]) -> bool| 100 * window.iter().filter(|pixel| test(pixel)).count() / window.len();
    window.len() == SIDE * SIDE
        && [0, SIDE - 1, SIDE * (SIDE - 1), SIDE * SIDE - 1].iter().all(|&corner| is_ground(window[corner]))
        && !is_ground(window[SIDE * SIDE / 2 + SIDE / 2])
        && (60..=80).contains(&percent(&is_ground))
        && (4..=15).contains(&percent(&is_teal))
}

#[test]
fn vkcube_spins_under_xvfb() {
    let server = Server::start();
    let mut vkcube = command("vkcube");
    vkcube.args(["--c", "5000"]).env("DISPLAY", &server.display).env_remove("WAYLAND_DISPLAY").stdout(Stdio::null());
    let mut vkcube = Running(vkcube.spawn().expect("vkcube, which .ci/run installs"));
    let mut pictures = Vec::new();
    while pictures.len() < 2 {
        assert_eq!(vkcube.0.try_wait().unwrap(), None, "vkcube ended after {} good pictures", pictures.len());
        pictures
            .extend(Some(server.screenshot()).filter(|screen| shows_the_cube(screen) && !pictures.contains(screen)));
        std::thread::sleep(Duration::from_millis(10));
    }
}
