//! Pictures whose bytes are pinned, so that no change of pixels goes by unnoticed. `tests/driver/demo.rs` pins another.

use ash::vk::{self, BlendFactor, BlendOp, PrimitiveTopology as Topology};

use super::canvas::*;
use super::{geometry, tessellation};
use crate::gpu::{Binding, Gpu, sampler_info, texture_info};
use crate::support::{Child, dispatch, glsl, gpu, on_every_tier};

const RGBA: vk::Format = vk::Format::R8G8B8A8_UNORM;

/// From 0 to 1, in no pattern.
fn scatter(index: usize) -> f32 {
    ((index as u32).wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b) >> 16) as f32 / 65536.0
}

/// All over the canvas and past its edges, some of them through the near plane.
fn jumble(count: usize) -> Vec<Vertex> {
    let vertex = |index: usize| {
        let [x, y, z, w, r, g, b, a] = std::array::from_fn(|field| scatter(8 * index + field));
        at(x * 200.0 - 20.0, y * 120.0 - 20.0).depth(z * 1.1 - 0.1).distant(0.5 + 3.0 * w).value([r, g, b, a])
    };
    (0..count).map(vertex).collect()
}

fn blended(gpu: &Gpu, format: vk::Format, topology: Topology) -> Canvas<'_> {
    let mut canvas = Canvas::of(gpu, &[canvas_info(format)]).topology(topology);
    canvas.state = canvas.state.blend(BlendFactor::SRC_ALPHA, BlendOp::ADD, BlendFactor::ONE_MINUS_SRC_ALPHA);
    canvas
}

fn textured(gpu: &Gpu, format: vk::Format, sampler: vk::SamplerCreateInfo) -> Vec<u32> {
    let texels = Vec::from_iter((0..64 * 64 * 4).map(|index| (scatter(index) * 255.0) as u8));
    let texture = gpu.texture(texture_info(format, 64, 64).mip_levels(7), &texels);
    let declarations = "layout(binding = 0) uniform sampler2D image;";
    let mut canvas =
        blended(gpu, RGBA, Topology::TRIANGLE_LIST).fragment(declarations, "color = texture(image, value.xy * 3);");
    canvas.state.bindings = gpu.bindings(&[Binding::Texture(texture.view, gpu.sampler(sampler))]);
    canvas.draw(&jumble(30)).pixels()
}

fn multisampled(gpu: &Gpu, samples: vk::SampleCountFlags) -> Vec<u32> {
    let resolved = gpu.image(canvas_info(RGBA));
    let mut canvas =
        Canvas::of(gpu, &[RGBA, vk::Format::D24_UNORM_S8_UINT].map(|format| canvas_info(format).samples(samples)));
    canvas.state = canvas.state.depth(vk::CompareOp::LESS);
    canvas.state.pass.colors[0] = canvas.state.pass.colors[0].resolved(resolved.view);
    canvas.draw(&jumble(60));
    gpu.pixels(&resolved)
}

fn elementary_functions(gpu: &Gpu) -> Vec<u32> {
    let source = "layout(local_size_x = 64) in; layout(binding = 0) buffer B { vec4 values[]; };
        void main() {
            vec4 x = values[gl_GlobalInvocationID.x];
            values[gl_GlobalInvocationID.x] = vec4(sin(9 * x.x) + tan(x.y), pow(x.y, 5 * x.z) / exp(x.w), atan(x.z, x.w) * log(x.x), normalize(x).w);
        }";
    dispatch(gpu, &glsl("comp", source), [4, 1, 1], &[&Vec::from_iter((1..=1024).map(scatter))])
}

type Scene = (&'static str, fn(&Gpu) -> Vec<u32>);

const SCENES: [Scene; 11] = [
    ("blended triangles", |gpu| blended(gpu, RGBA, Topology::TRIANGLE_LIST).draw(&jumble(90)).pixels()),
    ("an sRGB strip", |gpu| {
        blended(gpu, vk::Format::B8G8R8A8_SRGB, Topology::TRIANGLE_STRIP).draw(&jumble(20)).pixels()
    }),
    ("lines in half floats", |gpu| {
        blended(gpu, vk::Format::R16G16_SFLOAT, Topology::LINE_STRIP).draw(&jumble(90)).pixels()
    }),
    ("trilinear", |gpu| textured(gpu, RGBA, sampler_info(vk::Filter::LINEAR))),
    ("nearest", |gpu| textured(gpu, RGBA, sampler_info(vk::Filter::NEAREST))),
    ("anisotropic sRGB", |gpu| {
        textured(
            gpu,
            vk::Format::R8G8B8A8_SRGB,
            sampler_info(vk::Filter::LINEAR).anisotropy_enable(true).max_anisotropy(8.0),
        )
    }),
    ("four samples with depth", |gpu| multisampled(gpu, vk::SampleCountFlags::TYPE_4)),
    ("eight samples with depth", |gpu| multisampled(gpu, vk::SampleCountFlags::TYPE_8)),
    ("geometry", |gpu| {
        blended(gpu, RGBA, Topology::POINT_LIST).geometry(&geometry::squares()).draw(&jumble(90)).pixels()
    }),
    ("tessellation", |gpu| {
        let mut canvas = tessellation::quad(gpu, "fractional_odd_spacing", "1.5, 3.3, 8, 4.1, 5.5, 2.2");
        canvas.state.raster.polygon_mode = vk::PolygonMode::LINE;
        bytemuck::cast_vec(canvas.draw(&tessellation::corners()).colors())
    }),
    ("elementary functions", elementary_functions),
];

fn digests(pixels_of: impl Fn(fn(&Gpu) -> Vec<u32>) -> Vec<u32>) -> String {
    let line = |(name, scene): Scene| {
        let words = pixels_of(scene);
        assert!(words.iter().filter(|&&word| word != 0).count() > 200, "{name} is nearly blank");
        format!("{:.16} {name}\n", blake3::hash(bytemuck::cast_slice(&words)).to_hex().as_str())
    };
    SCENES.map(line).concat()
}

#[test]
fn the_pixels_are_those_of_every_other_machine() {
    insta::assert_snapshot!(digests(on_every_tier));
}

#[test]
fn a_cold_cache_and_a_warm_one_give_those_pixels() {
    let painter = Child::define("paint", |_| digests(|scene| scene(&gpu())).into_bytes());
    let folder = tempfile::tempdir().unwrap();
    let painter = painter.cache(folder.path().join("cache")).env("KILN_LOG", "pipeline");
    let [cold, warm] = [painter.run(), painter.run()];
    assert!(cold.stderr.contains("compiled in") && !warm.stderr.contains("compiled in"), "{}", warm.stderr);
    assert_eq!(cold.output, warm.output);
    let pinned = include_str!("snapshots/driver__scenes__digests__the_pixels_are_those_of_every_other_machine.snap");
    let pinned = pinned.rsplit("---").next().unwrap().trim();
    assert_eq!(Vec::from_iter(str::from_utf8(&cold.output).unwrap().lines()), Vec::from_iter(pinned.lines()));
}
