//! Stippled and smooth lines.

use ash::vk::{self, LineRasterizationModeKHR as Mode};

use super::canvas::*;
use crate::support::{extensions, on_every_tier_with};

fn draw(
    mode: Mode,
    width: f32,
    stipple: Option<(u32, u16)>,
    topology: vk::PrimitiveTopology,
    vertices: &[Vertex],
) -> Vec<[f32; 4]> {
    let (factor, pattern) = stipple.unwrap_or_default();
    let lines = vk::PipelineRasterizationLineStateCreateInfoKHR::default()
        .line_rasterization_mode(mode)
        .stippled_line_enable(stipple.is_some())
        .line_stipple_factor(factor)
        .line_stipple_pattern(pattern);
    on_every_tier_with(
        || extensions(&[vk::KHR_LINE_RASTERIZATION_NAME]),
        |gpu| {
            let mut canvas = Canvas::new(gpu).topology(topology);
            (canvas.state.raster.p_next, canvas.state.raster.line_width) = ((&raw const lines).cast(), width);
            canvas.draw(vertices).colors()
        },
    )
}

#[test]
fn a_stipple_runs_on_along_a_strip_of_any_length_and_starts_anew_in_a_list() {
    const PATTERN: u16 = 0b1000_1111_0011_0101;
    let is_on = |pixels: f32| PATTERN >> (pixels as u32 / 3 % 16) & 1 != 0;
    let strip = Vec::from_iter((0..=2048).map(|step| at(step as f32 / 16.0, 10.5)));
    let list = [0.0, 50.0, 50.0, 128.0].map(|x| at(x, 10.5));
    for mode in [Mode::RECTANGULAR, Mode::BRESENHAM] {
        let pixels = draw(mode, 1.0, Some((3, PATTERN)), vk::PrimitiveTopology::LINE_STRIP, &strip);
        expect(&pixels, |x, y| white_if(y == 10.5 && x < 128.0 && is_on(x)));
        let pixels = draw(mode, 1.0, Some((3, PATTERN)), vk::PrimitiveTopology::LINE_LIST, &list);
        expect(&pixels, |x, y| white_if(y == 10.5 && x < 128.0 && is_on(if x < 50.0 { x } else { x - 50.0 })));
    }
}

#[test]
fn a_smooth_line_has_its_share_of_each_pixel_as_alpha() {
    let ends = [at(10.5, 20.25), at(100.0, 20.25)];
    let pixels = draw(Mode::RECTANGULAR_SMOOTH, 2.0, None, vk::PrimitiveTopology::LINE_LIST, &ends);
    let overlap = |centre: f32, from: f32, to: f32| ((centre + 0.5).min(to) - (centre - 0.5).max(from)).max(0.0);
    let alphas = Vec::from_iter(pixels.iter().map(|pixel| [pixel[3]]));
    expect_near(&alphas, 1e-3, |x, y| Some([overlap(x, 10.5, 100.0) * overlap(y, 19.25, 21.25)]));
}

#[test]
fn a_bresenham_stipple_counts_the_diamonds_that_the_strip_leaves() {
    const PATTERN: u16 = 0b0110_0000_1101_0011;
    // The corner is inside its pixel's diamond, and past the centre on the way down: that pixel counts only once.
    let strip = [at(10.5, 10.0), at(10.4, 30.7), at(90.0, 30.7)];
    let pixels = draw(Mode::BRESENHAM, 1.0, Some((1, PATTERN)), vk::PrimitiveTopology::LINE_STRIP, &strip);
    expect(&pixels, |x, y| {
        let is_covered = x == 10.5 && (10.0..30.0).contains(&y) || y == 30.5 && (10.0..90.0).contains(&x);
        white_if(is_covered && PATTERN >> ((x + y - 21.0) as u32 % 16) & 1 != 0)
    });
}

#[test]
fn a_smooth_line_shorter_or_thinner_than_a_pixel_covers_no_more_than_its_area() {
    let ends = [at(10.25, 20.5), at(10.5, 20.5)];
    let pixels = draw(Mode::RECTANGULAR_SMOOTH, 0.5, None, vk::PrimitiveTopology::LINE_LIST, &ends);
    let alphas = Vec::from_iter(pixels.iter().map(|pixel| [pixel[3]]));
    expect_near(&alphas, 1e-3, |x, y| Some([if [x, y] == [10.5, 20.5] { 0.25 * 0.5 } else { 0.0 }]));
}

#[test]
fn a_bresenham_line_between_centres_has_its_first_pixel_and_not_its_last_in_every_direction() {
    let ends =
        [[10.5, 5.5], [20.5, 5.5], [20.5, 7.5], [10.5, 7.5], [30.5, 10.5], [30.5, 20.5], [32.5, 20.5], [32.5, 10.5]];
    for stipple in [None, Some((1, u16::MAX))] {
        let pixels =
            draw(Mode::BRESENHAM, 1.0, stipple, vk::PrimitiveTopology::LINE_LIST, &ends.map(|[x, y]| at(x, y)));
        expect(&pixels, |x, y| {
            let [forwards, backwards] = [10.0..20.0, 11.0..21.0];
            let across = y == 5.5 && forwards.contains(&x) || y == 7.5 && backwards.contains(&x);
            white_if(across || x == 30.5 && forwards.contains(&y) || x == 32.5 && backwards.contains(&y))
        });
    }
}
