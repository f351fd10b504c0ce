//! X11 windows.

use ash::vk::{self, CompositeAlphaFlagsKHR as Alpha, PresentModeKHR as Mode};

use super::xvfb::Server;
use super::{SCREEN, is_teal, watch_the_cube_spin};
use crate::api::windows::swapchain::{picture, presenting_gpu, swapchain_info};
use crate::gpu::Gpu;
use crate::support::command;

/// An odd width, and more than one request's worth of rows.
const EXTENT: vk::Extent2D = vk::Extent2D { width: 301, height: 250 };
const SMALL: vk::Extent2D = vk::Extent2D { width: 3, height: 2 };

fn gpu() -> Gpu {
    presenting_gpu(vk::KHR_XLIB_SURFACE_NAME)
}

/// Varies in every bit.
fn noise(x: u32, y: u32) -> u32 {
    (x + 1000 * y).wrapping_mul(0x9e37_79b9)
}

#[test]
fn a_window_shows_the_image_and_reports_a_resize_and_its_end() {
    let (server, gpu) = (Server::start(24), gpu());
    let client = server.connect();
    let window = client.window(EXTENT, 24);
    let surface = client.surface(&gpu, window);
    assert_eq!(surface.is_supported(), Ok(true));
    assert_eq!(surface.capabilities().unwrap().current_extent, EXTENT);
    assert_eq!(surface.modes().unwrap(), [Mode::IMMEDIATE, Mode::MAILBOX, Mode::FIFO, Mode::FIFO_RELAXED]);

    let swapchain = surface.swapchain(swapchain_info(EXTENT)).unwrap();
    let pattern = |x, y| u32::from_le_bytes([200, y as u8, x as u8, 0]);
    assert_eq!(swapchain.show(pattern), Ok((0, false)));
    client.sync();
    for (pixel, index) in server.screenshot().into_iter().zip(0..) {
        let (x, y) = (index % SCREEN as u32, index / SCREEN as u32);
        let expected = if x < EXTENT.width && y < EXTENT.height { [x as u8, y as u8, 200] } else { [0; 3] };
        assert_eq!(pixel, expected, "at {x}, {y}");
    }

    client.resize(window, 50);
    assert_eq!(swapchain.show(pattern), Ok((1, true)));
    let (index, _) = swapchain.acquire(0).unwrap();
    client.destroy(window);
    let lost = vk::Result::ERROR_SURFACE_LOST_KHR;
    assert_eq!(swapchain.acquire(0), Err(lost));
    assert_eq!(swapchain.present(index, swapchain.draw(index, pattern), None), Err(lost));
}

#[test]
fn frames_go_through_shared_memory_if_the_server_has_it_and_else_through_the_socket() {
    for (arguments, is_shared) in [(&[][..], true), (&["-extension", "MIT-SHM"], false)] {
        let (server, gpu) = (Server::start_with(24, arguments), gpu());
        let client = server.connect();
        let window = client.window(EXTENT, 24);
        let surface = client.surface(&gpu, window);
        let small = surface.swapchain(swapchain_info(SMALL)).unwrap();
        let large = surface.swapchain(swapchain_info(EXTENT).old_swapchain(small.handle)).unwrap();
        let pattern = |x, y| noise(x, y) >> 8;
        large.show(pattern).unwrap();
        let expected = (0..EXTENT.height).flat_map(|y| (0..EXTENT.width).map(move |x| pattern(x, y)));
        assert_eq!(client.pixels(window, EXTENT), Vec::from_iter(expected));
        assert_eq!(server.mappings().contains("kiln-frame"), is_shared);
    }
}

#[test]
fn visuals_of_16_24_and_30_bits_have_formats_of_their_own() {
    use vk::Format as F;
    let cases: [(u8, &[F]); 3] = [
        (16, &[F::R5G6B5_UNORM_PACK16]),
        (24, &[F::B8G8R8A8_SRGB, F::B8G8R8A8_UNORM]),
        (30, &[F::A2R10G10B10_UNORM_PACK32]),
    ];
    for (depth, formats) in cases {
        let (server, gpu) = (Server::start(depth), gpu());
        let client = server.connect();
        let window = client.window(EXTENT, depth);
        let surface = client.surface(&gpu, window);
        assert_eq!((surface.is_supported(), surface.formats().unwrap().as_slice()), (Ok(true), formats));
        assert_eq!(surface.capabilities().unwrap().supported_composite_alpha, Alpha::OPAQUE | Alpha::INHERIT);
        let too_wide = swapchain_info(EXTENT).image_format(F::R16G16B16A16_SFLOAT);
        assert_eq!(surface.swapchain(too_wide).err(), Some(vk::Result::ERROR_INITIALIZATION_FAILED));

        surface.swapchain(swapchain_info(EXTENT).image_format(formats[0])).unwrap().show(noise).unwrap();
        let expected = picture(EXTENT, |x, y| noise(x, y) & ((1 << depth) - 1));
        assert!(client.pixels(window, EXTENT) == expected, "at depth {depth}");
    }
}

#[test]
fn a_window_of_32_bits_gets_the_alpha_unless_the_swapchain_is_opaque() {
    let (server, gpu) = (Server::start(24), gpu());
    let client = server.connect();
    let window = client.window(SMALL, 32);
    let surface = client.surface(&gpu, window);
    for (alpha, forced_bits) in [(Alpha::PRE_MULTIPLIED, 0), (Alpha::OPAQUE, 0xff00_0000), (Alpha::INHERIT, 0)] {
        assert!(surface.capabilities().unwrap().supported_composite_alpha.contains(alpha), "{alpha:?}");
        surface.swapchain(swapchain_info(SMALL).composite_alpha(alpha)).unwrap().show(noise).unwrap();
        assert_eq!(client.pixels(window, SMALL), picture(SMALL, |x, y| noise(x, y) | forced_bits), "{alpha:?}");
    }
}

#[test]
fn frames_and_swapchains_do_not_use_up_the_ids_of_the_connection() {
    let (server, gpu) = (Server::start(24), gpu());
    let client = server.connect();
    let window = client.window(SMALL, 24);
    let surface = client.surface(&gpu, window);
    let before = client.next_id();
    for round in 0..5 {
        let old = surface.swapchain(swapchain_info(SMALL)).unwrap();
        let new = surface.swapchain(swapchain_info(SMALL).old_swapchain(old.handle)).unwrap();
        drop(old);
        for frame in 0..5 {
            new.show(|_, _| round + frame).unwrap();
            assert_eq!(client.pixels(window, SMALL), [round + frame; 6]);
        }
    }
    assert_eq!(client.next_id() - before - 1, 2, "ids that the driver took");
}

#[test]
fn a_window_has_one_swapchain_whichever_device_or_connection_asks() {
    let (servers, gpus) = ([24; 2].map(Server::start), [(); 2].map(|()| gpu()));
    let [client, second_client, distant_client] = [0, 0, 1].map(|server| servers[server].connect());
    let window = client.window(SMALL, 24);
    let surface = client.surface(&gpus[0], window);
    let swapchain = surface.swapchain(swapchain_info(SMALL)).unwrap();

    let rivals = [client.surface(&gpus[0], window), second_client.surface(&gpus[1], window)];
    for rival in rivals.iter().chain([&surface]) {
        assert_eq!(rival.swapchain(swapchain_info(SMALL)).err(), Some(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR));
    }
    let namesake = distant_client.window(SMALL, 24);
    assert_eq!(namesake, window);
    assert!(distant_client.surface(&gpus[0], namesake).swapchain(swapchain_info(SMALL)).is_ok());
    drop(swapchain);
    assert!(rivals[1].swapchain(swapchain_info(SMALL)).is_ok());
}

#[test]
fn an_old_swapchain_still_presents_what_it_has_handed_out() {
    let (server, gpu) = (Server::start(24), gpu());
    let client = server.connect();
    let window = client.window(SMALL, 24);
    let surface = client.surface(&gpu, window);
    let old = surface.swapchain(swapchain_info(SMALL)).unwrap();
    let (index, _) = old.acquire(0).unwrap();
    let new = surface.swapchain(swapchain_info(SMALL).old_swapchain(old.handle)).unwrap();
    assert_eq!(old.present(index, old.draw(index, |_, _| 1), None), Ok(false));
    assert_eq!(client.pixels(window, SMALL), [1; 6]);

    drop(old);
    assert_eq!(surface.swapchain(swapchain_info(SMALL)).err(), Some(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR));
    new.show(|_, _| 2).unwrap();
    assert_eq!(client.pixels(window, SMALL), [2; 6]);
}

/// Whether the screen shows vkcube's window: a grey ground, and in its middle a cube with a teal logo.
fn shows_the_cube(screen: &[[u8; 3]]) -> bool {
    const SIDE: usize = 500;
    let is_ground = |pixel: &[u8; 3]| *pixel == [51; 3] || *pixel == [124; 3];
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
fn vkcube_spins() {
    let server = Server::start(24);
    let mut vkcube = command("vkcube");
    vkcube.env("DISPLAY", &server.display).env_remove("WAYLAND_DISPLAY");
    watch_the_cube_spin(&mut vkcube, || Some(server.screenshot()).filter(|screen| shows_the_cube(screen)));
}
