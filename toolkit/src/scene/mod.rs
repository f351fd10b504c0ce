//! A still life of glazed pots by a window. Its shapes and textures are all computed.
//!
//! The sun and each of several patches of sky get a shadow map, which gives soft shadows and ambient occlusion alike.
//! `cargo xtask shaders` compiles the GLSL in `shaders/` to the SPIR-V beside it.

pub mod mesh;
mod pots;
pub mod space;
pub mod traced;

use std::f32::consts::PI;
use std::ops::Range;

use ash::vk;

use self::pots::Material;
use self::space::Matrix;
use crate::gpu::*;

pub const SHADERS: [&[u8]; 4] = [
    include_bytes!("shaders/cover.vert.spv"),
    include_bytes!("shaders/paint.frag.spv"),
    include_bytes!("shaders/project.vert.spv"),
    include_bytes!("shaders/shade.frag.spv"),
];

/// The sun, then the sky. The shaders have the same number.
pub const LIGHTS: u32 = 17;
const EYE: [f32; 3] = [0.4, 3.1, 11.5];
const CENTRE: [f32; 3] = [0.0, 1.3, 0.0];
const TOWARDS_SUN: [f32; 3] = [-0.66, 0.50, 0.56];
const ZOOM: f32 = 4.9;
const TEXTURE_SIDE: u32 = 1024;
const DEPTH: vk::Format = vk::Format::D32_SFLOAT;

pub struct Scene {
    pub picture: Image,
    pub triangles: u32,
    vertices: Buffer,
    indices: Buffer,
    objects: Vec<(Material, Range<u32>)>,
    shadow_passes: Vec<Pass>,
    shadow_pipeline: Pipeline,
    main_pass: Pass,
    /// One for each kind of material.
    pipelines: [Pipeline; 3],
}

impl Scene {
    /// Builds the scene and paints its textures. Every pipeline comes from `make`, always in the same order.
    pub fn new(gpu: &Gpu, [width, height]: [u32; 2], make: &mut dyn FnMut(&Graphics) -> Pipeline) -> Self {
        let [.., project, shade] = SHADERS.map(Shader::new);
        let [noise, wood] = textures(gpu, make);
        let (mesh, objects) = pots::still_life();

        let sun_map = gpu.image(target_info(DEPTH, 2048, 2048));
        let sky_maps = gpu.image(target_info(DEPTH, 256, 256).array_layers(LIGHTS - 1));
        let sky_map = |layer| {
            let range = sky_maps.range().base_array_layer(layer).layer_count(1);
            gpu.view(&sky_maps, sky_maps.view_info().subresource_range(range))
        };
        let maps = [sun_map.view].into_iter().chain((0..LIGHTS - 1).map(sky_map));
        let shadow_passes: Vec<_> = maps.map(|map| Pass::new(&[Attachment::depth(map, 1.0, 0)])).collect();

        let picture_info = target_info(vk::Format::R8G8B8A8_SRGB, width, height);
        let picture = gpu.image(picture_info);
        let [color, depth] = [picture_info, target_info(DEPTH, width, height)]
            .map(|info| gpu.image(info.samples(vk::SampleCountFlags::TYPE_4)).view);
        let color = Attachment::color(color, [0.0; 4]).resolved(picture.view);
        let main_pass = Pass::new(&[color.transient(), Attachment::depth(depth, 1.0, 0).transient()]);

        let views = Binding::Uniform(gpu.buffer(&views(width as f32 / height as f32)));
        let clamp = vk::SamplerAddressMode::CLAMP_TO_EDGE;
        let clamped = |filter| sampler_info(filter).address_mode_u(clamp).address_mode_v(clamp);
        let comparing = gpu.sampler(clamped(vk::Filter::LINEAR).compare_enable(true).compare_op(vk::CompareOp::LESS));
        let trilinear = gpu.sampler(sampler_info(vk::Filter::LINEAR));
        let bindings = gpu.bindings(&[
            views,
            Binding::Uniform(gpu.buffer(&EYE)),
            Binding::Texture(noise.view, trilinear),
            Binding::Texture(wood.view, trilinear),
            Binding::Texture(sun_map.view, gpu.sampler(clamped(vk::Filter::NEAREST))),
            Binding::Texture(sun_map.view, comparing),
            Binding::Texture(sky_maps.view, comparing),
        ]);

        let solid = |shade: &Shader, pass| {
            Graphics::new(&project, shade, bindings, pass).float_vertices(&[3, 3, 2]).depth(vk::CompareOp::LESS)
        };
        Self {
            shadow_pipeline: make(&Graphics { fragment: None, ..solid(&shade, &shadow_passes[0]) }),
            pipelines: [0u32, 1, 2].map(|kind| make(&solid(&shade.clone().constant(0, kind), &main_pass))),
            triangles: mesh.indices.len() as u32 / 3,
            vertices: gpu.buffer(&mesh.vertices),
            indices: gpu.buffer(&mesh.indices),
            picture,
            objects,
            shadow_passes,
            main_pass,
        }
    }

    /// Records one frame.
    pub fn record(&self, commands: &Commands) {
        let draw = |pipeline, view: u32, (material, indices): &(Material, Range<u32>)| {
            commands.bind(pipeline);
            commands.push(&[view, material.glaze()]);
            commands.draw_part(self.indices, indices.clone(), 0..1);
        };
        commands.vertex_buffers(&[self.vertices]);
        for (pass, light) in self.shadow_passes.iter().zip(0..) {
            let pots = self.objects.iter().filter(|(material, _)| matches!(material, Material::Glazed(_)));
            commands.render(pass, || pots.for_each(|pot| draw(self.shadow_pipeline, light, pot)));
        }
        commands.render(&self.main_pass, || {
            self.objects.iter().for_each(|object| draw(self.pipelines[object.0.kind()], LIGHTS, object));
        });
    }
}

/// Patterns of noise, and wood.
fn textures(gpu: &Gpu, make: &mut dyn FnMut(&Graphics) -> Pipeline) -> [Image; 2] {
    let [cover, paint] = [SHADERS[0], SHADERS[1]].map(Shader::new);
    [0u32, 1].map(|pattern| texture(gpu, &cover, &paint.clone().constant(0, pattern), make))
}

/// A texture that `paint` fills, with all its levels.
fn texture(gpu: &Gpu, cover: &Shader, paint: &Shader, make: &mut dyn FnMut(&Graphics) -> Pipeline) -> Image {
    let info = target_info(vk::Format::R8G8B8A8_UNORM, TEXTURE_SIDE, TEXTURE_SIDE);
    let image = gpu.image(info.mip_levels(TEXTURE_SIDE.ilog2() + 1));
    let top = gpu.view(&image, image.view_info().subresource_range(image.range().level_count(1)));
    let pass = Pass::new(&[Attachment::color(top, [0.0; 4])]);
    let pipeline = make(&Graphics::new(cover, paint, gpu.bindings(&[]), &pass));
    gpu.run(|commands| {
        commands.cover(&pass, pipeline);
        commands.filter_levels(&image);
    });
    image
}

/// From the world to the clip space of each light, and last of the camera.
fn views(aspect: f32) -> Vec<Matrix> {
    // A spiral spreads the patches evenly over the part of the sky that the wall leaves open.
    let sky = (0..LIGHTS - 1).map(|i| {
        let height = 1.0 - (i as f32 + 0.5) / (LIGHTS - 1) as f32 * 0.85;
        let (sin, cos) = ((i as f32 * 0.618_034).fract() * 1.3 * PI - 0.15 * PI).sin_cos();
        let reach = (1.0 - height * height).sqrt();
        [reach * cos, height, reach * sin]
    });
    let lights = [TOWARDS_SUN].into_iter().chain(sky).map(|towards| space::orthographic(towards, CENTRE, 5.0));
    lights.chain([space::perspective(EYE, CENTRE, ZOOM, aspect)]).collect()
}
