//! The same still life, by a path tracer.

use ash::vk::{self, ShaderStageFlags as Stage};

use super::space::{cross, difference, unit};
use super::{CENTRE, EYE, TOWARDS_SUN, ZOOM, pots, textures};
use crate::gpu::*;

pub const SHADERS: [&[u8]; 3] = [
    include_bytes!("shaders/paths.rgen.spv"),
    include_bytes!("shaders/sky.rmiss.spv"),
    include_bytes!("shaders/surface.rchit.spv"),
];

pub struct TracedScene {
    /// It holds sRGB values.
    pub picture: Image,
    pub triangles: u32,
    pipeline: Pipeline,
    tables: Tables,
}

impl TracedScene {
    /// Every pipeline comes from `make`, always in the same order.
    pub fn new(gpu: &Gpu, [width, height]: [u32; 2], make: &mut dyn FnMut(Description) -> Pipeline) -> Self {
        let [noise, wood] = textures(gpu, &mut |graphics| make(Description::Graphics(graphics)));
        let (mesh, objects) = pots::still_life();
        let instances = Vec::from_iter(objects.iter().map(|(material, indices)| {
            let own = &mesh.indices[indices.start as usize..indices.end as usize];
            let mut instance = gpu.structure(&[gpu.triangles(&mesh.vertices, own)]).instance([0.0; 3]);
            instance.custom_index_and_mask |= indices.start;
            Instance { record_offset_and_flags: material.kind() as u32, ..instance }
        }));
        let info = texture_info(vk::Format::R8G8B8A8_UNORM, width, height);
        let picture = gpu.image(info.usage(info.usage | vk::ImageUsageFlags::STORAGE));
        let sampler = gpu.sampler(sampler_info(vk::Filter::LINEAR));
        let bindings = gpu.bindings(&[
            Binding::Structure(gpu.structure(&[gpu.instances(&instances)])),
            Binding::StorageImage(picture.view),
            Binding::Texture(noise.view, sampler),
            Binding::Texture(wood.view, sampler),
            Binding::Storage(gpu.buffer(&mesh.vertices)),
            Binding::Storage(gpu.buffer(&mesh.indices)),
            Binding::Storage(gpu.buffer(&Vec::from_iter(objects.iter().map(|(material, _)| material.glaze())))),
        ]);
        let [paths, sky, surface] = SHADERS.map(Shader::new);
        let mut groups = vec![vec![(Stage::RAYGEN_KHR, paths)], vec![(Stage::MISS_KHR, sky)]];
        groups.extend([0u32, 1, 2].map(|kind| vec![(Stage::CLOSEST_HIT_KHR, surface.clone().constant(0, kind))]));
        let rays = Rays { groups, bindings, recursion: 1 };
        let pipeline = make(Description::Rays(&rays));
        Self { picture, triangles: mesh.indices.len() as u32 / 3, pipeline, tables: rays.tables(gpu, pipeline) }
    }

    /// Records one picture, with so many paths through each pixel.
    pub fn record(&self, gpu: &Gpu, commands: &Commands, paths: u32) {
        let vk::Extent3D { width, height, .. } = self.picture.info.extent;
        let forward = unit(difference(CENTRE, EYE));
        let right = unit(cross(forward, [0.0, 1.0, 0.0]));
        let down = cross(forward, right).map(|it| it / ZOOM);
        let right = right.map(|it| it / ZOOM * width as f32 / height as f32);
        commands.bind(self.pipeline);
        // The count fits in the gap after the last vector.
        commands.push(
            &[EYE, right, down, forward, unit(TOWARDS_SUN)]
                .map(|[x, y, z]| [x.to_bits(), y.to_bits(), z.to_bits(), paths]),
        );
        gpu.trace(commands, &self.tables, [width, height]);
    }
}
