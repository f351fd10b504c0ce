//! `kiln demo`: draws a picture with the driver that is linked in, and keeps its pipelines as binaries.

mod store;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use ash::vk;
use kiln_toolkit::gpu::{Description, Gpu, Image, Options, Recording};
use kiln_toolkit::scene::traced::{self, TracedScene};
use kiln_toolkit::scene::{self, Scene};
use vulkan_kiln::internals::{Config, Log};
use vulkan_kiln::vk_ext::DevicePipelineBinaryInternalCacheControlKHR;

use self::store::Store;
use crate::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where the picture goes, as a PNG
    #[arg(short, long, value_name = "FILE", default_value = "kiln-demo.png")]
    output: PathBuf,
    /// The picture's width in pixels
    #[arg(long, default_value_t = 1600, value_parser = clap::value_parser!(u32).range(16..=8192))]
    width: u32,
    /// Draw the second picture: the same scene by a ray tracing pipeline, with so many paths through each pixel
    #[arg(long, value_name = "PATHS", num_args = 0..=1, default_missing_value = "16", value_parser = clap::value_parser!(u32).range(1..=65536))]
    path_traced: Option<u32>,
}

/// A picture that is ready to be drawn.
struct Prepared {
    recording: Recording,
    picture: Image,
    triangles: u32,
    /// What drawing it does.
    work: String,
}

fn rasterized(gpu: &Gpu, size @ [width, height]: [u32; 2], store: &mut Store) -> Prepared {
    let scene = Scene::new(gpu, size, &mut |graphics| store.pipeline(Description::Graphics(graphics)));
    let work = format!("drew {} shadow maps and {width}×{height} pixels with 4× MSAA", scene::LIGHTS);
    Prepared {
        recording: gpu.record(|commands| scene.record(commands)),
        picture: scene.picture,
        triangles: scene.triangles,
        work,
    }
}

fn traced(gpu: &Gpu, size @ [width, height]: [u32; 2], paths: u32, store: &mut Store) -> Prepared {
    let scene = TracedScene::new(gpu, size, &mut |description| store.pipeline(description));
    let work = format!("traced {paths} paths through each of {width}×{height} pixels");
    Prepared {
        recording: gpu.record(|commands| scene.record(gpu, commands, paths)),
        picture: scene.picture,
        triangles: scene.triangles,
        work,
    }
}

pub fn run(Arguments { output, width, path_traced }: Arguments, config: &Config) -> Result {
    let size = [width, width * 9 / 16];
    let start = Instant::now();
    // With the driver's own cache off, a pipeline is either compiled or made from what the demo saved.
    let mut control =
        DevicePipelineBinaryInternalCacheControlKHR { disable_internal_cache: vk::TRUE, ..Default::default() };
    let chain = vk::DeviceCreateInfo::default().push_next(&mut control);
    let gpu = Gpu::new(
        &vulkan_kiln::entry(),
        Options { binaries: true, ray_tracing: path_traced.is_some(), chain, ..Default::default() },
    )?;
    report(start.elapsed(), &format!("opened {}", gpu.name()))?;

    let start = Instant::now();
    let mut store = match path_traced {
        None => Store::open(&gpu, config, "demo.binaries", &scene::SHADERS.concat()),
        Some(_) => Store::open(
            &gpu,
            config,
            "traced-demo.binaries",
            &[scene::SHADERS.concat(), traced::SHADERS.concat()].concat(),
        ),
    };
    let scene = match path_traced {
        None => rasterized(&gpu, size, &mut store),
        Some(paths) => traced(&gpu, size, paths, &mut store),
    };
    let preparing = start.elapsed().saturating_sub(store.time);
    if store.restored > 0 {
        report(store.time, &format!("made {} pipelines from saved binaries, with no SPIR-V", store.restored))?;
    }
    if store.compiled > 0 {
        report(store.time, &format!("compiled {} pipelines from SPIR-V", store.compiled))?;
        let start = Instant::now();
        match store.save() {
            Ok(path) => report(start.elapsed(), &format!("saved their binaries in {}", path.display()))?,
            Err(error) => Log::default().warn(format!("cannot save the demo's binaries: {error}")),
        }
    }
    report(preparing, &format!("modelled {} triangles and painted their textures", scene.triangles))?;

    let start = Instant::now();
    gpu.submit(scene.recording);
    report(start.elapsed(), &scene.work)?;
    let start = Instant::now();
    write_png(&output, size, &gpu.pixels(&scene.picture))
        .map_err(|error| format!("cannot write {}: {error}", output.display()))?;
    Ok(report(start.elapsed(), &format!("wrote {}", output.display()))?)
}

fn report(time: Duration, step: &str) -> io::Result<()> {
    writeln!(io::stdout(), "{:8.2} ms  {step}", time.as_secs_f64() * 1e3)
}

fn write_png(path: &Path, [width, height]: [u32; 2], pixels: &[[u8; 4]]) -> Result {
    let mut file = BufWriter::new(File::create(path)?);
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>())?;
    writer.finish()?;
    Ok(file.flush()?)
}
