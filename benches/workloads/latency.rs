//! How long a program waits for its first picture: each workload makes a pipeline and finishes one 32×32 draw with
//! it, because some drivers put off compiling until then.

use std::fs;

use ash::vk::{self, GraphicsPipelineLibraryFlagsEXT as Parts, ShaderStageFlags as Stage};

use crate::compile::glsl_for;
use crate::drawing::{target, textures};
use crate::gpu::{Binary, Gpu, Graphics, Image, Options, Pipeline, Shader};
use crate::measure::{Measured, Run, median, milliseconds, open, scatter};
use crate::modern::open_with;
use crate::shader;

/// How many pipelines a run of `warm-cache` or `binaries` makes. Its first run makes the same ones.
const SAVED: u32 = 16;

struct Material {
    gpu: Gpu,
    picture: Image,
    graphics: Graphics,
}

fn pbr() -> [Shader; 2] {
    [shader!("cover.vert"), shader!("pbr.frag")]
}

impl Material {
    fn new(gpu: Gpu, [vertex, fragment]: &[Shader; 2]) -> Self {
        let (picture, pass) = target(&gpu, [32, 32]);
        let graphics = Graphics::new(vertex, fragment, textures(&gpu, 3, 64), &pass);
        Self { gpu, picture, graphics }
    }

    /// The same pipeline with another value of `SALT` in each shader's SPIR-V, so that no cache knows it.
    fn variant(&self, number: u32) -> Graphics {
        const SALT: f32 = 1.0 + 1.0 / 1024.0;
        let mut graphics = self.graphics.clone();
        for shader in graphics.fragment.iter_mut().chain([&mut graphics.vertex]) {
            *shader.spirv.iter_mut().find(|word| **word == SALT.to_bits()).expect("the shader uses SALT") += number;
        }
        graphics
    }

    fn draw(&self, pipeline: Pipeline) {
        self.gpu.run(|commands| commands.cover(&self.graphics.pass, pipeline));
    }

    fn measured(&self, milliseconds: f64) -> Measured {
        Measured::image(milliseconds, &self.gpu, &self.picture)
    }

    /// Times `count` new pipelines at a time, which all stay alive.
    fn compile(&self, run: &Run, count: u32) -> Measured {
        let mut variants = (0..).map(|number| self.variant(number));
        self.measured(
            run.repeat(|| variants.by_ref().take(count as usize).for_each(|it| self.draw(self.gpu.graphics(&it)))),
        )
    }

    /// Times the variants that an earlier run saved.
    fn reload(&self, make: impl Fn(&Graphics, u32) -> Pipeline) -> Measured {
        let time = |number| {
            let graphics = self.variant(number);
            milliseconds(|| self.draw(make(&graphics, number)))
        };
        self.measured(median((0..SAVED).map(time).collect()))
    }
}

pub fn pipeline(run: &Run) -> Measured {
    Material::new(open(Options::default()), &pbr()).compile(run, run.scale)
}

/// Only the link is timed, of libraries that are new each time.
pub fn link(_: &Run) -> Measured {
    let features = vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT::default().graphics_pipeline_library(true);
    let gpu = open_with(&[vk::KHR_PIPELINE_LIBRARY_NAME, vk::EXT_GRAPHICS_PIPELINE_LIBRARY_NAME], features);
    let material = Material::new(gpu, &pbr());
    let (gpu, bindings) = (&material.gpu, material.graphics.bindings);
    let parts = [
        (Parts::VERTEX_INPUT_INTERFACE, Stage::empty()),
        (Parts::PRE_RASTERIZATION_SHADERS, Stage::VERTEX),
        (Parts::FRAGMENT_SHADER, Stage::FRAGMENT),
        (Parts::FRAGMENT_OUTPUT_INTERFACE, Stage::empty()),
    ];
    let time = |number| {
        let libraries = parts.map(|(part, stage)| {
            material.variant(number).with_info(gpu, |mut info| {
                // The stages are the vertex shader and then the fragment shader.
                info.p_stages = info.p_stages.wrapping_add((stage == Stage::FRAGMENT).into());
                info.stage_count = (!stage.is_empty()).into();
                let mut part = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(part);
                let info = info.flags(vk::PipelineCreateFlags::LIBRARY_KHR).push_next(&mut part);
                gpu.try_graphics(info, bindings).expect("a library").handle
            })
        });
        let mut list = vk::PipelineLibraryCreateInfoKHR::default().libraries(&libraries);
        let info = vk::GraphicsPipelineCreateInfo::default().layout(bindings.layout).push_next(&mut list);
        let mut linked = None;
        let time = milliseconds(|| linked = gpu.try_graphics(info, bindings).ok());
        material.draw(linked.expect("the libraries link"));
        time
    };
    material.measured(median((0..SAVED).map(time).collect()))
}

/// From before the loader is loaded, so a process gives one measurement.
pub fn first_pixel(_: &Run) -> Measured {
    let (shaders, mut kept) = (pbr(), None);
    let time = milliseconds(|| {
        let material = kept.insert(Material::new(open(Options::default()), &shaders));
        material.draw(material.gpu.graphics(&material.graphics));
    });
    kept.expect("the work has run").measured(time)
}

pub fn warm_cache(_: &Run) -> Measured {
    let material = Material::new(open(Options::default()), &pbr());
    material.reload(|graphics, _| material.gpu.graphics(graphics))
}

/// From the bytes of binaries in memory. A driver without the extension has only its disk cache to offer.
pub fn binaries(run: &Run) -> Measured {
    let material = Material::new(open(Options { binaries: true, ..Default::default() }), &pbr());
    let gpu = &material.gpu;
    if !gpu.has_binaries() {
        return material.reload(|graphics, _| gpu.graphics(graphics));
    }
    let path = run.folder.join(format!("{}.binaries", blake3::hash(&gpu.global_key())));
    let saved: Vec<Vec<Binary>> = match fs::read(&path) {
        Ok(bytes) => postcard::from_bytes(&bytes).expect("an earlier run wrote the file"),
        Err(_) => {
            let saved = (0..SAVED).map(|number| gpu.capture(&material.variant(number)).expect("a capture").1).collect();
            fs::write(&path, postcard::to_stdvec(&saved).expect("bytes serialize")).expect("the folder is writable");
            saved
        }
    };
    material.reload(|graphics, number| gpu.restore(graphics, &saved[number as usize]).expect("the binaries are sound"))
}

/// A fragment shader of arithmetic, branches, loops and lookups, as long as the scale asks.
pub fn long_shader(run: &Run) -> Measured {
    let statement = |i: u32| {
        let ([a, b, c], k) = ([i, 3 * i + 1, 5 * i + 2].map(|it| it % 8), 0.2 + 0.6 * scatter(i));
        match i % 10 {
            2 => format!("if (uv.x > {k}) v{a} = mix(v{a}, v{b}, {k}); else v{c} = v{c}.yzwx * 0.9 + 0.05;\n"),
            5 => format!("for (float t = 0; t < uv.y; t += {k}) v{a} = mix(v{a}, v{c}.wxyz, 0.1);\n"),
            8 => format!("v{a} = mix(v{a}, texture(image, uv * {k}), 0.3);\n"),
            _ => format!("v{a} = mix(v{a}, 0.5 * v{b}.zxwy + 0.5 * abs(v{c} - {k}), {k});\n"),
        }
    };
    let source = format!(
        "layout(binding = 0) uniform sampler2D image;
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 color;
        const float SALT = 1.0009765625;
        void main() {{
            vec4 v0 = uv.xyxy, v1 = uv.yxxy, v2 = v0 * v1, v3 = 1 - v0, v4 = v3 * v1, v5 = v2.wzyx, v6 = v4 * v4, v7 = v0;
            {}
            color = (v0 + v1 + v2 + v3 + v4 + v5 + v6 + v7) / 8 * SALT;
        }}",
        String::from_iter((0..200 * run.scale).map(statement))
    );
    Material::new(open(Options::default()), &[shader!("cover.vert"), glsl_for("vulkan1.1", "frag", &source)])
        .compile(run, 1)
}
