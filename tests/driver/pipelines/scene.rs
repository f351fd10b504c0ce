//! One small pipeline whose picture tells which code ran, and the ways to create it.

use std::fs;
use std::path::{Path, PathBuf};

use ash::prelude::VkResult;
use ash::vk::{self, PipelineCreateFlags2KHR as Flags};
use vulkan_kiln::vk_ext::{PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR, PipelineBinaryInfoKHR, PipelineBinaryKHR};

use super::calls::{self, Callbacks, Saved, Source};
use crate::gpu::{Attachment, Binding, Gpu, Graphics, Image, Pass, Pipeline, Shader, target_info};
use crate::support::{Child, full_screen, glsl};

pub const CAPTURE: Flags = PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR;
pub const NO_COMPILE: Flags = Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED;

const SIDE: u32 = 4;

/// The fragment shader adds a specialization constant to a value from a buffer.
pub fn fragment() -> Shader {
    let source = "layout(constant_id = 7) const uint shade = 0;
        layout(binding = 0) uniform Block { uint base; };
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(uv, base + shade, 1); }";
    glsl("frag", source)
}

#[derive(Clone)]
pub struct Scene<'a> {
    pub gpu: &'a Gpu,
    pub graphics: Graphics,
    target: Image,
}

/// Changes each stage, given its index.
type StageChange<'a> = &'a dyn Fn(usize, &mut vk::PipelineShaderStageCreateInfo);

#[derive(Clone, Copy, Default)]
pub struct Creation<'a> {
    pub flags: Flags,
    pub binaries: Option<PipelineBinaryInfoKHR>,
    pub cache: vk::PipelineCache,
    pub callbacks: Callbacks<'a>,
    pub stage: Option<StageChange<'a>>,
}

impl Creation<'_> {
    pub fn with_flags(flags: Flags) -> Self {
        Self { flags, ..Default::default() }
    }

    /// With null shader modules.
    pub fn from_binaries(binaries: &[PipelineBinaryKHR]) -> Self {
        let (binary_count, p_pipeline_binaries) = (binaries.len() as u32, binaries.as_ptr());
        let binaries = Some(PipelineBinaryInfoKHR { binary_count, p_pipeline_binaries, ..Default::default() });
        Self { binaries, stage: Some(&|_, stage| stage.module = vk::ShaderModule::null()), ..Default::default() }
    }
}

impl<'a> Scene<'a> {
    const BASE: u32 = 1000;

    pub fn new(gpu: &'a Gpu, shade: u32) -> Self {
        let target = gpu.image(target_info(vk::Format::R32G32B32A32_SFLOAT, SIDE, SIDE));
        let pass = Pass::new(&[Attachment::color(target.view, [0.0; 4])]);
        let bindings = gpu.bindings(&[Binding::Uniform(gpu.buffer(&[Self::BASE]))]);
        let graphics = Graphics::new(&full_screen(), &fragment().constant(7, shade), bindings, &pass);
        Self { gpu, graphics, target }
    }

    pub fn changed(&self, change: impl FnOnce(&mut Graphics)) -> Self {
        let mut scene = self.clone();
        change(&mut scene.graphics);
        scene
    }

    pub fn with_info<T>(&self, creation: Creation, body: impl FnOnce(vk::GraphicsPipelineCreateInfo) -> T) -> T {
        self.graphics.with_info(self.gpu, |info| {
            let mut stages = unsafe { std::slice::from_raw_parts(info.p_stages, info.stage_count as usize) }.to_vec();
            if let Some(change) = creation.stage {
                stages.iter_mut().enumerate().for_each(|(index, stage)| change(index, stage));
            }
            let mut flags = vk::PipelineCreateFlags2CreateInfoKHR::default().flags(creation.flags);
            let info = info.stages(&stages).push_next(&mut flags);
            match creation.binaries {
                Some(mut binaries) => body(info.push_next(&mut binaries)),
                None => body(info),
            }
        })
    }

    /// The device owns the pipeline, unless it was made with callbacks.
    pub fn create(&self, creation: Creation) -> VkResult<vk::Pipeline> {
        let Creation { cache, callbacks, .. } = creation;
        let made = self.with_info(creation, |info| unsafe {
            self.gpu.device.create_graphics_pipelines(cache, &[info], callbacks)
        });
        match made {
            Ok(pipelines) => Ok(if callbacks.is_some() { pipelines[0] } else { self.gpu.own(pipelines[0]) }),
            Err((pipelines, error)) => {
                assert_eq!(pipelines, [vk::Pipeline::null()]);
                Err(error)
            }
        }
    }

    /// Checks the picture, and gives the shade that it was drawn in.
    pub fn draw(&self, handle: vk::Pipeline) -> u32 {
        self.gpu.run(|commands| {
            commands.render(&self.graphics.pass, || {
                let (bind_point, bindings) = (vk::PipelineBindPoint::GRAPHICS, self.graphics.bindings);
                commands.bind(Pipeline { handle, bind_point, bindings });
                commands.draw(0..3, 0..1);
            });
        });
        let pixels: Vec<[f32; 4]> = self.gpu.pixels(&self.target);
        let centre = |index| (index as f32 + 0.5) / SIDE as f32;
        let expected = (0..SIDE * SIDE).map(|index| [centre(index % SIDE), centre(index / SIDE), pixels[0][2], 1.0]);
        assert_eq!(pixels, expected.collect::<Vec<_>>());
        pixels[0][2] as u32 - Self::BASE
    }

    pub fn create_and_draw(&self, creation: Creation) -> VkResult<u32> {
        Ok(self.draw(self.create(creation)?))
    }

    pub fn capture(&self) -> Vec<Saved> {
        calls::save(self.gpu, Source::Pipeline(self.create(Creation::with_flags(CAPTURE)).unwrap())).unwrap()
    }

    /// Draws after the binaries have been destroyed.
    pub fn restore_and_draw(&self, saved: &[Saved]) -> VkResult<u32> {
        let binaries = calls::create(self.gpu, Source::Data(saved))?;
        let pipeline = self.create(Creation::from_binaries(&binaries));
        calls::destroy(self.gpu, &binaries, None);
        Ok(self.draw(pipeline?))
    }

    pub fn key(&self, creation: Creation) -> [u8; 32] {
        self.with_info(creation, |info| calls::key(self.gpu, Some((&raw const info).cast())))
    }

    /// Asks the internal cache.
    pub fn probe(&self) -> VkResult<Vec<Saved>> {
        self.with_info(Creation::default(), |info| calls::save(self.gpu, Source::Info((&raw const info).cast())))
    }
}

pub fn draw_shades(gpu: &Gpu, shades: &[u8]) {
    for shade in shades.iter().copied().map(u32::from) {
        assert_eq!(gpu.scope(|| Scene::new(gpu, shade).create_and_draw(Creation::default())), Ok(shade));
    }
}

/// A program that knows nothing of caches. It draws in each shade of its input, and exits without cleaning up.
pub fn painter() -> Child {
    let child = Child::define("painter", |shades| {
        draw_shades(Box::leak(Box::new(crate::support::gpu())), shades);
        Vec::new()
    });
    child.env("KILN_LOG", "pipeline")
}

/// How many stages were compiled, by a log of the `pipeline` topic.
pub fn compiled(log: &str) -> usize {
    log.matches(": compiled in ").count()
}

/// A folder that does not exist yet, and what keeps its parent alive.
pub fn new_folder() -> (tempfile::TempDir, PathBuf) {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("a cache");
    (parent, folder)
}

/// The binaries in a cache folder, by name.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == "kiln")).collect();
    paths.sort();
    paths
}

pub fn entry_bytes(folder: &Path) -> u64 {
    entries(folder).iter().map(|path| path.metadata().unwrap().len()).sum()
}
