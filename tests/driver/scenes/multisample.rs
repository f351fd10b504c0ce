//! Four samples to a pixel.

use ash::vk::{self, Format};

use super::canvas::*;
use super::reference::{Random, covers};
use crate::gpu::{Binding, Gpu, sampler_info};
use crate::support::{extension_with, glsl, on_every_tier, on_every_tier_with, shade};

/// The standard sample positions, from the pixel's centre.
const POSITIONS: [(f32, f32); 4] = [(-0.125, -0.375), (0.375, -0.125), (-0.375, 0.125), (0.125, 0.375)];

fn multisampled(format: Format) -> vk::ImageCreateInfo<'static> {
    canvas_info(format).samples(vk::SampleCountFlags::TYPE_4)
}

fn canvas(gpu: &Gpu) -> Canvas<'_> {
    Canvas::of(gpu, &[multisampled(FLOAT)])
}

/// The red component of each pixel's four samples.
fn samples(canvas: &Canvas) -> Vec<[f32; 4]> {
    let source = "layout(binding = 0) uniform sampler2DMS image;
        layout(location = 0) out vec4 color;
        void main() { for (int i = 0; i < 4; i++) color[i] = texelFetch(image, ivec2(gl_FragCoord.xy), i).r; }";
    let texture = Binding::Texture(canvas.images[0].view, canvas.gpu.sampler(sampler_info(vk::Filter::NEAREST)));
    shade(canvas.gpu, &glsl("frag", source), &[texture], [WIDTH as u32, HEIGHT as u32])
}

fn at_samples(x: f32, y: f32, value: impl Fn(f32, f32) -> f32) -> [f32; 4] {
    POSITIONS.map(|(dx, dy)| value(x + dx, y + dy))
}

fn triangles() -> Vec<Vertex> {
    [Random(8).triangles(10, 150.0, 0.125), Random(9).triangles(200, 8.0, 0.125)].concat()
}

fn topmost(vertices: &[Vertex], x: f32, y: f32) -> f32 {
    vertices.chunks(3).rfind(|it| covers(it, x, y)).map_or(0.0, |it| it[0].value[0])
}

#[test]
fn coverage_is_taken_at_the_standard_positions() {
    let vertices = triangles();
    let pixels = on_every_tier(|gpu| samples(canvas(gpu).adding().fragment("", "color = flat_value;").draw(&vertices)));
    let sum = |x, y| vertices.chunks(3).filter(|it| covers(it, x, y)).map(|it| it[0].value[0]).sum();
    expect(&pixels, |x, y| at_samples(x, y, sum));
}

#[test]
fn a_resolve_averages_the_samples() {
    let vertices = triangles();
    let pixels = on_every_tier(|gpu| {
        let resolved = gpu.image(canvas_info(Format::R8G8B8A8_UNORM));
        let mut canvas =
            Canvas::of(gpu, &[multisampled(Format::R8G8B8A8_UNORM)]).fragment("", "color = flat_value / 255;");
        canvas.state.pass.colors[0] = canvas.state.pass.colors[0].resolved(resolved.view).transient();
        canvas.draw(&vertices);
        gpu.pixels::<[u8; 4]>(&resolved).into_iter().map(|it| it.map(f32::from)).collect()
    });
    expect_near(&pixels, 1.0, |x, y| {
        Some([at_samples(x, y, |x, y| topmost(&vertices, x, y)).iter().sum::<f32>() / 4.0; 4])
    });
}

#[test]
fn a_resolve_averages_light_and_not_codes() {
    let vertices = triangles();
    let resolved = |gpu: &Gpu, format| {
        let resolved = gpu.image(canvas_info(format));
        let mut canvas = Canvas::of(gpu, &[multisampled(format)]).fragment("", "color = flat_value / 256;");
        canvas.state.pass.colors[0] = canvas.state.pass.colors[0].resolved(resolved.view).transient();
        canvas.draw(&vertices);
        resolved
    };
    let mean = |x, y| at_samples(x, y, |x, y| topmost(&vertices, x, y)).iter().sum::<f32>() / 1024.0;
    let halves = on_every_tier(|gpu| gpu.pixels::<[u16; 4]>(&resolved(gpu, Format::R16G16B16A16_SFLOAT)));
    expect(&halves, |x, y| [half::f16::from_f32(mean(x, y)).to_bits(); 4]);

    let codes = on_every_tier(|gpu| gpu.pixels::<[u8; 4]>(&resolved(gpu, Format::B8G8R8A8_SRGB)));
    expect_near(&Vec::from_iter(codes.iter().map(|texel| texel.map(f32::from))), 1.5, |x, y| {
        let light = mean(x, y);
        let code = if light < 0.0031308 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
        Some([code, code, code, light].map(|value| 255.0 * value))
    });
}

#[test]
fn depth_is_tested_at_each_sample() {
    let vertices =
        [sheet(|x, y| at(x, y).depth(70.5 / 256.0).value([2.0; 4])), sheet(|x, y| at(x, y).depth(x / 256.0))];
    let pixels = on_every_tier(|gpu| {
        let canvas = Canvas::of(gpu, &[multisampled(FLOAT), multisampled(Format::D32_SFLOAT)]);
        let mut canvas = canvas.fragment("", "color = flat_value;");
        canvas.state = canvas.state.depth(vk::CompareOp::LESS);
        samples(canvas.draw(vertices.as_flattened()))
    });
    expect(&pixels, |x, y| at_samples(x, y, |x, _| if x < 70.5 { 1.0 } else { 2.0 }));
}

#[test]
fn varyings_are_taken_at_the_centre_or_at_the_sample() {
    let vertices = sheet(|x, y| at(x, y).value([x + 2.0 * y; 4]));
    let run = |declarations: &str, body: &str| {
        let vertex = ("layout(location = 3) out float extra;", "extra = value.x;");
        on_every_tier(|gpu| {
            samples(canvas(gpu).vertex(vertex.0, vertex.1).fragment(declarations, body).draw(&vertices))
        })
    };
    let per_sample = |x, y| Some(at_samples(x, y, |x, y| x + 2.0 * y));
    expect_near(&run("", "color = value;"), 1e-3, |x, y| Some([x + 2.0 * y; 4]));
    expect_near(&run("layout(location = 3) sample in float extra;", "color = vec4(extra);"), 1e-3, per_sample);
    expect_near(&run("", "color = interpolateAtSample(value, gl_SampleID);"), 1e-3, per_sample);
    expect_near(
        &run("", "color = vec4(dot(floor(gl_FragCoord.xy) + gl_SamplePosition, vec2(1, 2)));"),
        1e-3,
        per_sample,
    );
    expect_near(&run("", "color = interpolateAtOffset(value, vec2(0.25, -0.5));"), 1e-3, |x, y| {
        Some([x + 2.0 * y - 0.75; 4])
    });
}

#[test]
fn sample_shading_runs_the_shader_for_each_sample() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = canvas(gpu).fragment("", "color = vec4(gl_FragCoord.x + 1000 * gl_SampleMaskIn[0]);");
        canvas.state.multisample = canvas.state.multisample.sample_shading_enable(true).min_sample_shading(1.0);
        samples(canvas.draw(&sheet(at)))
    });
    expect(&pixels, |x, _| [0, 1, 2, 3].map(|i| x + POSITIONS[i].0 + (1000 << i) as f32));
}

#[test]
fn a_centroid_varying_stays_inside_its_triangle() {
    let vertices = rectangle([10.75, -99.0, 100.25, 999.0], |x, y| at(x, y).value([x; 4]));
    let pixels = on_every_tier(|gpu| {
        let canvas = canvas(gpu).vertex("layout(location = 3) out float x;", "x = value.x;");
        samples(
            canvas
                .fragment("layout(location = 3) centroid in float x;", "color = vec4(x > 10.75 && x < 100.25);")
                .draw(&vertices),
        )
    });
    expect(&pixels, |x, y| at_samples(x, y, |x, _| f32::from((10.75..100.25).contains(&x))));
}

#[test]
fn the_shader_sees_its_coverage() {
    let triangle = [at(3.0, 2.0), at(140.0, 30.0), at(40.0, 80.0)];
    let pixels =
        on_every_tier(|gpu| samples(canvas(gpu).fragment("", "color = vec4(gl_SampleMaskIn[0]);").draw(&triangle)));
    expect(&pixels, |x, y| {
        let covered = at_samples(x, y, |x, y| f32::from(covers(&triangle, x, y)));
        covered.map(|it| it * (covered[0] + 2.0 * covered[1] + 4.0 * covered[2] + 8.0 * covered[3]))
    });
}

#[test]
fn the_masks_of_the_pipeline_and_the_shader_both_apply() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = canvas(gpu).fragment("", "color = vec4(1); gl_SampleMask[0] = int(gl_FragCoord.x);");
        canvas.state.sample_mask = 0b1101;
        samples(canvas.draw(&sheet(at)))
    });
    expect(&pixels, |x, _| [0, 1, 2, 3].map(|i| ((x as u32 & 0b1101) >> i & 1) as f32));
}

#[test]
fn alpha_to_coverage_covers_in_proportion() {
    let pixels = on_every_tier(|gpu| {
        let mut canvas = canvas(gpu).fragment("", "color = vec4(1, 1, 1, floor(gl_FragCoord.x / 32) / 4);");
        canvas.state.multisample.alpha_to_coverage_enable = vk::TRUE;
        samples(canvas.draw(&sheet(at)))
    });
    let counts: Vec<f32> = pixels.iter().map(|samples| samples.iter().sum()).collect();
    expect(&counts, |x, _| (x / 32.0).floor());
}

#[test]
fn fragments_of_one_pixel_take_turns_in_a_critical_section() {
    let vertices = triangles();
    let source = "#extension GL_ARB_fragment_shader_interlock : require
        layout(pixel_interlock_ordered) in;
        layout(binding = 0) coherent buffer Histories { uint histories[]; };
        layout(location = 1) flat in vec4 value;
        void main() {
            uint pixel = uint(gl_FragCoord.y) * WIDTH + uint(gl_FragCoord.x);
            beginInvocationInterlockARB();
            histories[pixel] = histories[pixel] * 31 + uint(value.r) + 1;
            endInvocationInterlockARB();
        }";
    let found = on_every_tier(|gpu| {
        let (mut canvas, histories) = (canvas(gpu), gpu.buffer(&[0u32; WIDTH * HEIGHT]));
        canvas.state.fragment = Some(glsl("frag", &source.replace("WIDTH", &WIDTH.to_string())));
        canvas.state.bindings = gpu.bindings(&[Binding::Storage(histories)]);
        canvas.draw(&vertices);
        gpu.read::<u32>(histories)
    });
    expect(&found, |x, y| {
        let touching = vertices.chunks(3).filter(|it| POSITIONS.iter().any(|(dx, dy)| covers(it, x + dx, y + dy)));
        touching.fold(0u32, |history, it| history.wrapping_mul(31).wrapping_add(it[0].value[0] as u32 + 1))
    });
}

#[test]
fn post_depth_coverage_shows_the_samples_that_passed_and_masks_them_afterwards() {
    let wall = [at(3.0, 2.0), at(140.0, 30.0), at(40.0, 80.0)].map(|it| it.depth(0.25));
    let late = "#extension GL_ARB_post_depth_coverage : require\nlayout(post_depth_coverage) in;";
    let pixels = on_every_tier(|gpu| {
        let infos = [multisampled(FLOAT), multisampled(Format::D32_SFLOAT)];
        let mut canvas = Canvas::of(gpu, &infos).fragment(late, "color = vec4(0);");
        canvas.state = canvas.state.depth(vk::CompareOp::LESS);
        // The wall hides the samples that its mask leaves out too, since their depth is written first.
        canvas.state.sample_mask = 0b0001;
        canvas.draw(&wall);
        canvas = canvas.fragment(late, "color = vec4(gl_SampleMaskIn[0]);");
        canvas.state.sample_mask = 0b0111;
        samples(canvas.draw(&[at(-1.0, -1.0), at(600.0, -1.0), at(-1.0, 600.0)].map(|it| it.depth(0.5))))
    });
    expect(&pixels, |x, y| {
        let mut shown = at_samples(x, y, |x, y| f32::from(!covers(&wall, x, y)));
        shown[3] = 0.0;
        shown.map(|it| it * (shown[0] + 2.0 * shown[1] + 4.0 * shown[2]))
    });
}

#[test]
fn an_attachment_with_one_sample_is_drawn_with_four_over_what_it_holds() {
    let (vertices, name) = (triangles(), vk::EXT_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_NAME);
    let features = vk::PhysicalDeviceMultisampledRenderToSingleSampledFeaturesEXT::default();
    let options = || extension_with(name, features.multisampled_render_to_single_sampled(true));
    let pixels = on_every_tier_with(options, |gpu| {
        let info = canvas_info(FLOAT).flags(vk::ImageCreateFlags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT);
        let mut canvas = Canvas::of(gpu, &[info]).adding();
        canvas.draw(&sheet(at));
        canvas.state.multisample.rasterization_samples = vk::SampleCountFlags::TYPE_4;
        canvas.state.pass.samples = vk::SampleCountFlags::TYPE_4;
        canvas.fragment("", "color = vec4(1);").draw(&vertices).colors()
    });
    let count = |x, y| vertices.chunks(3).filter(|it| covers(it, x, y)).count() as f32;
    expect(&pixels, |x, y| [1.0 + at_samples(x, y, count).iter().sum::<f32>() / 4.0; 4]);
}
