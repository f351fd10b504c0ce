//! Wayland windows.

use ash::khr;
use ash::vk::{self, CompositeAlphaFlagsKHR as Alpha, PresentModeKHR as Mode};

use super::weston::{Client, Compositor};
use super::{SCREEN, is_teal, watch_the_cube_spin};
use crate::api::windows::swapchain::{picture, presenting_gpu, swapchain_info};
use crate::gpu::Gpu;
use crate::support::command;

const FULL: vk::Extent2D = vk::Extent2D { width: SCREEN as u32, height: SCREEN as u32 };
const SMALL: vk::Extent2D = vk::Extent2D { width: 8, height: 8 };
const MIDDLE: usize = SCREEN * SCREEN / 2 + SCREEN / 2;

fn start(compositor: fn(&str) -> Compositor) -> (Compositor, Client, Gpu) {
    let compositor = compositor("fullscreen");
    let client = compositor.connect();
    (compositor, client, presenting_gpu(vk::KHR_WAYLAND_SURFACE_NAME))
}

/// Channels that are off or full, which every format holds exactly.
fn pattern(x: u32, y: u32) -> [bool; 3] {
    [x % 2 == 1, y % 3 == 1, (x + y) % 5 == 1]
}

#[test]
fn the_compositor_shows_every_format() {
    use vk::Format as F;
    let formats = [
        (F::B8G8R8A8_SRGB, [0xff_0000, 0xff00, 0xff]),
        (F::B8G8R8A8_UNORM, [0xff_0000, 0xff00, 0xff]),
        (F::R5G6B5_UNORM_PACK16, [0xf800, 0x7e0, 0x1f]),
        (F::R8G8B8A8_SRGB, [0xff, 0xff00, 0xff_0000]),
        (F::R8G8B8A8_UNORM, [0xff, 0xff00, 0xff_0000]),
        (F::A2R10G10B10_UNORM_PACK32, [0x3ff0_0000, 0xf_fc00, 0x3ff]),
        (F::A2B10G10R10_UNORM_PACK32, [0x3ff, 0xf_fc00, 0x3ff0_0000]),
    ];
    let (compositor, client, gpu) = start(Compositor::with_screen);
    let functions = khr::wayland_surface::Instance::new(&gpu.entry, &gpu.instance);
    assert!(raw!(functions.get_physical_device_wayland_presentation_support(gpu.physical, 0, &mut *client.display)));
    let surface = client.surface(&gpu, client.window());
    assert_eq!(surface.is_supported(), Ok(true));
    assert_eq!(surface.formats().unwrap(), formats.map(|(format, _)| format));
    assert_eq!(surface.modes().unwrap(), [Mode::MAILBOX, Mode::FIFO]);
    assert_eq!(surface.capabilities().unwrap().current_extent, vk::Extent2D { width: !0, height: !0 });

    for ((format, masks), shift) in formats.into_iter().zip(0..) {
        let swapchain = surface.swapchain(swapchain_info(FULL).image_format(format)).unwrap();
        let texel = |x, y| (0..3).filter(|&i| pattern(x + shift, y)[i]).map(|i| masks[i]).sum();
        assert_eq!(swapchain.show(texel), Ok((0, false)));
        client.round_trip();
        let expected = picture(FULL, |x, y| pattern(x + shift, y).map(|is_on| 255 * u8::from(is_on)));
        assert!(compositor.screenshot() == expected, "{format:?}");
    }
}

#[test]
fn a_new_swapchain_resizes_the_window() {
    let (compositor, client, gpu) = start(Compositor::headless);
    let window = client.window();
    let surface = client.surface(&gpu, window);
    let old = surface.swapchain(swapchain_info(FULL)).unwrap();
    old.show(|_, _| !0).unwrap();
    let in_use = Some(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR);
    assert_eq!(client.surface(&gpu, window).swapchain(swapchain_info(FULL)).err(), in_use);

    // Its rows need padding.
    let odd = swapchain_info(vk::Extent2D { width: 33, height: 20 }).image_format(vk::Format::R5G6B5_UNORM_PACK16);
    let new = surface.swapchain(odd.old_swapchain(old.handle)).unwrap();
    drop(old);
    new.show(|x, _| if x == 32 { 0xf800 } else { 0x1f }).unwrap();
    client.round_trip();
    let lit = Vec::from_iter(compositor.screenshot().into_iter().filter(|pixel| *pixel != [0; 3]));
    assert_eq!(lit, [[[0, 0, 255]; 32].as_slice(), &[[255, 0, 0]]].concat().repeat(20));
}

#[test]
fn alpha_is_premultiplied_unless_the_swapchain_is_opaque() {
    let (compositor, client, gpu) = start(Compositor::with_screen);
    let window = client.window();
    let [below, above] = [window, client.child_window(window)].map(|window| client.surface(&gpu, window));
    let blue = below.swapchain(swapchain_info(SMALL)).unwrap();
    for (alpha, expected) in [(Alpha::PRE_MULTIPLIED, [0x40, 0, 0xbf]), (Alpha::OPAQUE, [0x40, 0, 0])] {
        assert!(above.capabilities().unwrap().supported_composite_alpha.contains(alpha));
        let faint_red = above.swapchain(swapchain_info(SMALL).composite_alpha(alpha)).unwrap();
        faint_red.show(|_, _| 0x4040_0000).unwrap();
        blue.show(|_, _| 0xff00_00ff).unwrap();
        client.round_trip();
        assert_eq!(compositor.screenshot()[MIDDLE], expected, "{alpha:?}");
    }
}

#[test]
fn the_last_of_many_frames_is_shown_and_the_applications_events_are_left_alone() {
    let (compositor, client, gpu) = start(Compositor::headless);
    let surface = client.surface(&gpu, client.window());
    let swapchain = surface.swapchain(swapchain_info(SMALL).present_mode(Mode::MAILBOX)).unwrap();
    client.round_trip();
    client.ask_for_event();
    for frame in 1..=200 {
        swapchain.show(|_, _| 0xff00_0000 | frame).unwrap();
    }
    assert_eq!(client.deliver_events(), 1);
    client.round_trip();
    assert_eq!(compositor.screenshot()[MIDDLE], [0, 0, 200]);
}

#[test]
fn a_hidden_window_does_not_block_in_any_mode() {
    let (_compositor, client, gpu) = start(Compositor::headless);
    let surface = client.surface(&gpu, client.hidden_window());
    let modes = surface.modes().unwrap();
    let mut switchable = vk::SwapchainPresentModesCreateInfoEXT::default().present_modes(&modes);
    let swapchain = surface.swapchain(swapchain_info(SMALL).push_next(&mut switchable)).unwrap();
    for mode in [None, None, None, Some(Mode::MAILBOX), None, None, Some(Mode::FIFO)] {
        let (index, _) = swapchain.acquire(0).unwrap();
        assert_eq!(swapchain.present(index, swapchain.draw(index, |_, _| 0), mode), Ok(false));
    }
}

#[test]
fn the_end_of_the_compositor_loses_the_surface() {
    let (compositor, client, gpu) = start(Compositor::headless);
    let surface = client.surface(&gpu, client.window());
    let swapchain = surface.swapchain(swapchain_info(SMALL)).unwrap();
    swapchain.show(|_, _| 0).unwrap();
    drop(compositor);
    assert_eq!([(); 2].map(|()| swapchain.show(|_, _| 0)), [Err(vk::Result::ERROR_SURFACE_LOST_KHR); 2]);
}

#[test]
fn vkcube_spins() {
    let compositor = Compositor::headless("desktop");
    watch_the_cube_spin(compositor.serve(&mut command("vkcube-wayland")), || {
        let logo = Vec::from_iter(compositor.screenshot().iter().map(is_teal));
        let percent = 100 * logo.iter().filter(|is_logo| **is_logo).count() / logo.len();
        (2..=10).contains(&percent).then_some(logo)
    });
}
