//! Runs one workload on the driver that the Vulkan loader finds, and prints what it measured as JSON.
//! `cargo xtask bench` runs this program on Kiln and its peers, and compares them.

mod compute;
mod drawing;
mod embree;
mod latency;
mod measure;
mod modern;
mod ray_scene;
mod rays;

use std::fs;
use std::path::PathBuf;

use clap::Parser;
use kiln_toolkit::{compile, gpu, scene};
use serde_json::json;

use self::measure::{Measured, Run};
use self::ray_scene::Kind;

struct Workload {
    name: &'static str,
    /// `throughput` workloads make up the geometric mean. The others are `extra`, `modern`, `rays` and `latency`.
    group: &'static str,
    about: &'static str,
    run: fn(&Run) -> Measured,
}

const fn workload(name: &'static str, group: &'static str, about: &'static str, run: fn(&Run) -> Measured) -> Workload {
    Workload { name, group, about, run }
}

const WORKLOADS: &[Workload] = &[
    workload("layers", "throughput", "8 blended full-screen layers", drawing::layers),
    workload("plane", "throughput", "plane in perspective, trilinear", drawing::plane),
    workload("pbr", "throughput", "PBR material: 3 lookups, 4 lights", drawing::pbr),
    workload("march", "throughput", "ray marching, 960×540", drawing::march),
    workload("mesh", "throughput", "lit mesh of a million triangles", drawing::mesh),
    workload("msaa", "throughput", "32,000 triangles, 4× MSAA", drawing::msaa),
    workload("draws", "throughput", "20,000 small blended draws", drawing::draws),
    workload("saxpy", "throughput", "saxpy, 8 million floats", compute::saxpy),
    workload("matrix", "throughput", "512² matrix product", compute::matrix),
    workload("bodies", "throughput", "n-body, 4096 bodies", compute::bodies),
    workload("transfer", "extra", "upload, blit and read back", drawing::transfer),
    workload("shadows", "extra", "the demo's 18 passes, 960×540", drawing::shadows),
    workload("meshlets", "modern", "a million triangles in meshlets", modern::meshlets),
    workload("objects", "modern", "the lit mesh, with shader objects", modern::objects),
    workload("cooperative", "modern", "512² cooperative matrix product", modern::cooperative),
    workload("link", "modern", "a fast link of four libraries", latency::link),
    workload("build", "rays", "building a million triangles", rays::build),
    workload("primary", "rays", "primary rays, 960×540", |run| rays::trace(run, Kind::Primary)),
    workload("shadow", "rays", "shadow rays from their hits", |run| rays::trace(run, Kind::Shadow)),
    workload("diffuse", "rays", "diffuse bounces from their hits", |run| rays::trace(run, Kind::Diffuse)),
    workload("fence", "rays", "primary and diffuse rays, with a cut-out fence", rays::fenced),
    workload("paths", "rays", "the demo's path tracer, 480×270", rays::paths),
    workload("pipeline", "latency", "new pipeline and its first draw", latency::pipeline),
    workload("first-pixel", "latency", "instance creation to first pixel", latency::first_pixel),
    workload("warm-cache", "latency", "pipeline and draw, disk cache warm", latency::warm_cache),
    workload("binaries", "latency", "the same from binaries, if supported", latency::binaries),
    workload("long-shader", "latency", "compiling a 200-statement shader", latency::long_shader),
];

#[derive(Parser)]
struct Arguments {
    /// Without one, the workloads are listed
    workload: Option<String>,
    #[command(flatten)]
    run: Run,
    /// Write the pixels or numbers that the workload computed
    #[arg(long, value_name = "FILE")]
    result: Option<PathBuf>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() {
    let arguments = Arguments::parse();
    let Some(name) = arguments.workload else {
        let list = WORKLOADS.iter().map(|it| json!({ "name": it.name, "group": it.group, "about": it.about }));
        return list.for_each(|workload| println!("{workload}"));
    };
    let workload =
        WORKLOADS.iter().find(|it| it.name == name).unwrap_or_else(|| panic!("no workload is called {name}"));
    let Measured { milliseconds, peak_megabytes, result, floats } = (workload.run)(&arguments.run);
    if let Some(path) = arguments.result {
        fs::write(path, result).expect("the result can be written");
    }
    let busy_cores = arguments.run.busy_cores.get();
    let report = json!({
        "milliseconds": milliseconds,
        "peak_megabytes": peak_megabytes,
        "busy_cores": busy_cores,
        "floats": floats,
    });
    println!("{report}");
}
