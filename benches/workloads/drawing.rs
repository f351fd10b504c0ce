//! Drawing and transfer workloads, at 1920×1080 unless they say otherwise.

use std::f32::consts::TAU;

use ash::vk::{self, BlendFactor, BlendOp};

use crate::gpu::*;
use crate::measure::{Measured, Run, open, scatter};
use crate::scene::mesh::Mesh;
use crate::scene::{Scene, space};
use crate::shader;

pub const FULL_HD: [u32; 2] = [1920, 1080];
const QUARTER_HD: [u32; 2] = [960, 540];
const RGBA: vk::Format = vk::Format::R8G8B8A8_UNORM;
const BACKGROUND: [f32; 4] = [0.1, 0.1, 0.2, 1.0];

/// A target that each pass clears.
pub fn target(gpu: &Gpu, [width, height]: [u32; 2]) -> (Image, Pass) {
    let image = gpu.image(target_info(RGBA, width, height));
    (image, Pass::new(&[Attachment::color(image.view, BACKGROUND)]))
}

/// Checks and waves, smooth enough that drivers which filter a little differently still agree.
fn texels([width, height]: [u32; 2], seed: u32) -> Vec<[u8; 4]> {
    let texel = |x: u32, y: u32| {
        let wave = |period: u32, at: u32| ((at % period * 510 / period).abs_diff(255)) as u8;
        [wave(64, x + seed), wave(128, y + 9 * seed), if (x / 64 + y / 64).is_multiple_of(2) { 220 } else { 140 }, 255]
    };
    (0..width * height).map(|i| texel(i % width, i / width)).collect()
}

/// A set of `count` textures with all their levels, filtered trilinearly.
pub fn textures(gpu: &Gpu, count: u32, side: u32) -> Bindings {
    let sampler = gpu.sampler(sampler_info(vk::Filter::LINEAR));
    let info = texture_info(RGBA, side, side).mip_levels(side.ilog2() + 1);
    let texture = |seed| Binding::Texture(gpu.texture(info, &texels([side; 2], 21 * seed)).view, sampler);
    gpu.bindings(&Vec::from_iter((0..count).map(texture)))
}

fn blended(graphics: Graphics) -> Graphics {
    graphics.blend(BlendFactor::SRC_ALPHA, BlendOp::ADD, BlendFactor::ONE_MINUS_SRC_ALPHA)
}

/// Times a pass in which `draw` draws with the pipeline of `graphics`. Recording is not timed.
pub fn frame(run: &Run, gpu: &Gpu, picture: &Image, graphics: &Graphics, draw: impl Fn(&Commands)) -> Measured {
    let pipeline = gpu.graphics(graphics);
    let recording = gpu.record(|commands| {
        commands.render(&graphics.pass, || {
            commands.bind(pipeline);
            draw(commands);
        });
    });
    Measured::image(run.repeat(|| gpu.submit(recording)), gpu, picture)
}

/// Times one triangle that covers the target.
fn one_triangle(run: &Run, size: [u32; 2], [vertex, fragment]: [Shader; 2], texture_count: u32) -> Measured {
    let gpu = open(Options::default());
    let (picture, pass) = target(&gpu, size);
    let graphics = Graphics::new(&vertex, &fragment, textures(&gpu, texture_count, 1024), &pass);
    frame(run, &gpu, &picture, &graphics, |commands| commands.draw(0..3, 0..1))
}

pub fn plane(run: &Run) -> Measured {
    one_triangle(run, FULL_HD, [shader!("plane.vert"), shader!("plane.frag")], 1)
}

pub fn pbr(run: &Run) -> Measured {
    one_triangle(run, FULL_HD, [shader!("cover.vert"), shader!("pbr.frag")], 3)
}

pub fn march(run: &Run) -> Measured {
    one_triangle(run, QUARTER_HD, [shader!("cover.vert"), shader!("march.frag")], 0)
}

pub fn layers(run: &Run) -> Measured {
    let gpu = open(Options::default());
    let (picture, pass) = target(&gpu, FULL_HD);
    let graphics = blended(Graphics::new(&shader!("layers.vert"), &shader!("tint.frag"), gpu.bindings(&[]), &pass));
    frame(run, &gpu, &picture, &graphics, |commands| commands.draw(0..3, 0..8))
}

/// A lit, depth-tested ring.
pub struct Ring {
    pub picture: Image,
    /// Its set has the camera, and the vertices as a storage buffer.
    pub graphics: Graphics,
    vertices: Buffer,
    indices: Buffer,
}

impl Ring {
    /// Of twice as many triangles as the `grid` has cells.
    pub fn new(gpu: &Gpu, grid: [u32; 2], samples: vk::SampleCountFlags) -> Self {
        let (vertices, indices) = {
            let mut mesh = Mesh::default();
            mesh.add(grid, |u, v| {
                let tube = 0.62 + 0.05 * (24.0 * TAU * u).sin() * (8.0 * TAU * v).sin();
                let ((sin_u, cos_u), (sin_v, cos_v)) = ((TAU * u).sin_cos(), (TAU * v).sin_cos());
                [(1.3 + tube * cos_v) * sin_u, tube * sin_v, (1.3 + tube * cos_v) * cos_u]
            });
            (gpu.buffer(&mesh.vertices), gpu.buffer(&mesh.indices))
        };
        let (picture, pass) = target(gpu, FULL_HD);
        let attachment = |format| gpu.image(target_info(format, FULL_HD[0], FULL_HD[1]).samples(samples)).view;
        let color = match samples {
            vk::SampleCountFlags::TYPE_1 => pass.colors[0],
            _ => Attachment::color(attachment(RGBA), BACKGROUND).resolved(picture.view).transient(),
        };
        let pass = Pass::new(&[color, Attachment::depth(attachment(vk::Format::D32_SFLOAT), 1.0, 0).transient()]);
        let camera = gpu.buffer(&space::perspective([0.0, 3.0, 4.0], [0.0, -0.2, 0.0], 3.2, 16.0 / 9.0));
        let bindings = gpu.bindings(&[Binding::Uniform(camera), Binding::Storage(vertices)]);
        let graphics = Graphics::new(&shader!("mesh.vert"), &shader!("mesh.frag"), bindings, &pass);
        Self { picture, graphics: graphics.float_vertices(&[3, 3, 2]).depth(vk::CompareOp::LESS), vertices, indices }
    }

    pub fn draw(&self, commands: &Commands) {
        commands.vertex_buffers(&[self.vertices]);
        commands.draw_indexed(self.indices, 0..1);
    }
}

fn ring(run: &Run, grid: [u32; 2], samples: vk::SampleCountFlags) -> Measured {
    let gpu = open(Options::default());
    let ring = Ring::new(&gpu, grid, samples);
    frame(run, &gpu, &ring.picture, &ring.graphics, |commands| ring.draw(commands))
}

pub fn mesh(run: &Run) -> Measured {
    ring(run, [1000 * run.scale, 500], vk::SampleCountFlags::TYPE_1)
}

pub fn msaa(run: &Run) -> Measured {
    ring(run, [200, 80], vk::SampleCountFlags::TYPE_4)
}

/// Recording is timed too.
pub fn draws(run: &Run) -> Measured {
    let gpu = open(Options::default());
    let (picture, pass) = target(&gpu, FULL_HD);
    let graphics = Graphics::new(&shader!("sprite.vert"), &shader!("tint.frag"), gpu.bindings(&[]), &pass);
    let pipeline = gpu.graphics(&blended(graphics));
    let sprites: Vec<[f32; 6]> =
        (0..20_000 * run.scale).map(|i| std::array::from_fn(|k| scatter(6 * i + k as u32))).collect();
    let record = |commands: &Commands| {
        commands.bind(pipeline);
        for sprite in &sprites {
            commands.push(sprite);
            commands.draw(0..6, 0..1);
        }
    };
    let time = run.repeat(|| gpu.run(|commands| commands.render(&pass, || record(commands))));
    Measured::image(time, &gpu, &picture)
}

/// Uploads a frame, scales it to 1280×720 in another order of components, and reads that back.
pub fn transfer(run: &Run) -> Measured {
    let gpu = open(Options::default());
    let large = gpu.image(texture_info(RGBA, FULL_HD[0], FULL_HD[1]));
    let small = gpu.image(texture_info(vk::Format::B8G8R8A8_UNORM, 1280, 720));
    let (source, sink) = (gpu.buffer(&texels(FULL_HD, 0)), gpu.empty_buffer(1280 * 720 * 4));
    let recording = gpu.record(|commands| {
        commands.upload(source, &large, large.level(0));
        commands.blit((&large, 0), (&small, 0), vk::Filter::LINEAR);
        commands.download(&small, small.level(0), sink);
    });
    Measured::image(run.repeat(|| gpu.submit(recording)), &gpu, &small)
}

pub fn shadows(run: &Run) -> Measured {
    let gpu = open(Options::default());
    let scene = Scene::new(&gpu, QUARTER_HD, &mut |graphics| gpu.graphics(graphics));
    let recording = gpu.record(|commands| scene.record(commands));
    Measured::image(run.repeat(|| gpu.submit(recording)), &gpu, &scene.picture)
}
