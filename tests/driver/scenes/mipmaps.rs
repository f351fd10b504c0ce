//! Filtering with the level of detail that a triangle's derivatives give.

use ash::vk;

use super::canvas::*;
use crate::gpu::{Binding, sampler_info, texture_info};
use crate::support::on_every_tier;

const SIDE: u32 = 256;
const LEVELS: u32 = 9;

/// Samples a texture whose texels hold their own centre's coordinates and their level, at the vertices' `value.xy`.
fn sample(sampler: vk::SamplerCreateInfo, vertices: &[Vertex]) -> Vec<[f32; 4]> {
    on_every_tier(|gpu| {
        let image = gpu.image(texture_info(FLOAT, SIDE, SIDE).mip_levels(LEVELS));
        for level in 0..LEVELS {
            let side = SIDE >> level;
            let centre = |index: u32| (index as f32 + 0.5) / side as f32;
            let texels: Vec<_> =
                (0..side * side).map(|i| [centre(i % side), centre(i / side), level as f32, 1.0]).collect();
            gpu.write_image(&image, image.level(level), &texels);
        }
        let mut canvas = Canvas::new(gpu)
            .fragment("layout(binding = 0) uniform sampler2D image;", "color = texture(image, value.xy);");
        canvas.state.bindings = gpu.bindings(&[Binding::Texture(image.view, gpu.sampler(sampler))]);
        canvas.draw(vertices).colors()
    })
}

/// A sheet on which a pixel spans `across` texels by `down` texels.
fn scaled(across: f32, down: f32) -> [Vertex; 6] {
    sheet(|x, y| at(x, y).value([x * across / SIDE as f32, y * down / SIDE as f32, 0.0, 0.0]))
}

fn levels(pixels: &[[f32; 4]]) -> Vec<[f32; 1]> {
    pixels.iter().map(|pixel| [pixel[2]]).collect()
}

#[test]
fn magnification_is_linear_between_texel_centres() {
    let pixels = sample(sampler_info(vk::Filter::LINEAR), &scaled(0.3, 0.7));
    expect_near(&pixels, 5e-5, |x, y| (x > 2.0 && y > 1.0).then_some([x * 0.3 / 256.0, y * 0.7 / 256.0, 0.0, 1.0]));
}

#[test]
fn nearest_filtering_takes_one_texel_of_the_nearest_level() {
    let pixels = sample(sampler_info(vk::Filter::NEAREST), &scaled(4.0, 1.0));
    expect(&pixels, |x, y| [x % 64.0 / 64.0, ((y / 4.0).floor() + 0.5) / 64.0, 2.0, 1.0]);
}

#[test]
fn the_longer_axis_sets_the_level_and_the_sampler_biases_and_clamps_it() {
    let linear = sampler_info(vk::Filter::LINEAR);
    let cases = [
        (linear, scaled(3.0, 1.0), 3f32.log2()),
        (linear, scaled(0.5, 11.0), 11f32.log2()),
        (linear, scaled(4096.0, 1.0), 8.0),
        (linear.mip_lod_bias(1.25), scaled(2.0, 2.0), 2.25),
        (linear.max_lod(1.5), scaled(16.0, 2.0), 1.5),
        (linear.min_lod(3.0), scaled(1.0, 1.0), 3.0),
    ];
    for (sampler, vertices, level) in cases {
        expect_near(&levels(&sample(sampler, &vertices)), 0.07, |_, _| Some([level]));
    }
}

#[test]
fn the_level_grows_with_distance_on_a_plane_in_perspective() {
    // 1 / w falls from 1 at the top of the viewport to 1/8 at y = 96, and v is proportional to w - 1.
    let vertices = rectangle([0.0, 0.0, 256.0, 96.0], |x, y| {
        at(x, y).distant(1.0 + y / 96.0 * 7.0).value([0.0, y / 96.0 * 7.0, 0.0, 0.0])
    });
    let pixels = sample(sampler_info(vk::Filter::LINEAR), &vertices);
    let v = |y: f32| SIDE as f32 / (1.0 - y / 96.0 * 7.0 / 8.0);
    expect_near(&levels(&pixels), 0.07, |_, y| {
        let top = (y / 2.0).floor() * 2.0 + 0.5;
        Some([(v(top + 1.0) - v(top)).log2()])
    });
}
