//! Ray tracing workloads.

use ash::vk;

use crate::compile::glsl;
use crate::embree::Embree;
use crate::gpu::{Binding, Build, Gpu, Options, Structure};
use crate::measure::{Measured, Run, open, peak_megabytes};
use crate::ray_scene::{Hit, Kind, Ray, fence, heap, picture, primary_rays, secondary_rays};
use crate::scene::mesh::Mesh;
use crate::scene::traced::TracedScene;

/// Runs the work that it is given, once or many times.
pub type Timer<'a> = &'a mut dyn FnMut(&mut dyn FnMut());

pub trait Tracer {
    fn build(&mut self);
    fn trace(&self, rays: &[Ray], kind: Kind, timer: Timer) -> Vec<Hit>;
}

struct Driver {
    gpu: Gpu,
    build: Build,
    /// A second instance, whose hits the shader judges.
    cut_out: Option<Structure>,
}

fn ray_tracing_gpu() -> Gpu {
    open(Options { ray_tracing: true, ..Options::default() })
}

impl Driver {
    fn new(mesh: &Mesh) -> Self {
        let (gpu, flags) = (ray_tracing_gpu(), vk::BuildAccelerationStructureFlagsKHR::PREFER_FAST_TRACE);
        let build = gpu.plan(&[gpu.triangles(&mesh.vertices, &mesh.indices)], flags);
        Self { gpu, build, cut_out: None }
    }
}

impl Tracer for Driver {
    fn build(&mut self) {
        self.gpu.run(|commands| self.gpu.record_build(commands, &self.build));
    }

    fn trace(&self, rays: &[Ray], kind: Kind, timer: Timer) -> Vec<Hit> {
        let (gpu, hits) = (&self.gpu, self.gpu.empty_buffer(rays.len() * size_of::<Hit>()));
        let world = Binding::Structure(gpu.world(&Vec::from_iter([self.build.target].into_iter().chain(self.cut_out))));
        let shader = glsl("comp", include_str!("shaders/rays.comp"))
            .constant(0, u32::from(kind == Kind::Shadow))
            .constant(1, u32::from(self.cut_out.is_some()));
        let pipeline =
            gpu.compute(&shader, gpu.bindings(&[world, Binding::Storage(gpu.buffer(rays)), Binding::Storage(hits)]));
        let recording = gpu.record(|commands| {
            commands.bind(pipeline);
            commands.dispatch([rays.len() as u32 / 64, 1, 1]);
        });
        timer(&mut || gpu.submit(recording));
        gpu.read(hits)
    }
}

fn tracer(run: &Run, mesh: &Mesh) -> Box<dyn Tracer> {
    if run.embree { Box::new(Embree::new(mesh)) } else { Box::new(Driver::new(mesh)) }
}

fn measured(milliseconds: f64, hits: &[Hit]) -> Measured {
    Measured { milliseconds, peak_megabytes: peak_megabytes(), result: picture(hits), floats: false }
}

pub fn build(run: &Run) -> Measured {
    let mut tracer = tracer(run, &heap(run.scale));
    let milliseconds = run.repeat(|| tracer.build());
    measured(milliseconds, &tracer.trace(&primary_rays(), Kind::Primary, &mut |work| work()))
}

/// A tracer that has several ways to trace is timed by its best.
pub fn trace(run: &Run, kind: Kind) -> Measured {
    let (mesh, mut rays, mut milliseconds) = (heap(1), primary_rays(), f64::INFINITY);
    let mut tracer = tracer(run, &mesh);
    tracer.build();
    if kind != Kind::Primary {
        rays = secondary_rays(kind, &mesh, &tracer.trace(&rays, Kind::Primary, &mut |work| work()));
    }
    let hits = tracer.trace(&rays, kind, &mut |work| milliseconds = milliseconds.min(run.repeat(work)));
    measured(milliseconds, &hits)
}

pub fn fenced(run: &Run) -> Measured {
    let (mesh, fence, primary, mut milliseconds) = (heap(1), fence(), primary_rays(), 0.0);
    let mut driver = Driver::new(&mesh);
    driver.build();
    let diffuse = secondary_rays(Kind::Diffuse, &mesh, &driver.trace(&primary, Kind::Primary, &mut |work| work()));
    driver.cut_out = Some(driver.gpu.structure(&[driver.gpu.triangles(&fence.vertices, &fence.indices).translucent()]));
    let hits = driver.trace(&[primary, diffuse].concat(), Kind::Diffuse, &mut |work| milliseconds = run.repeat(work));
    measured(milliseconds, &hits)
}

pub fn paths(run: &Run) -> Measured {
    let gpu = ray_tracing_gpu();
    let scene = TracedScene::new(&gpu, [480, 270], &mut |description| description.create(&gpu));
    let recording = gpu.record(|commands| scene.record(&gpu, commands, 4));
    Measured::image(run.repeat(|| gpu.submit(recording)), &gpu, &scene.picture)
}
