//! Kiln against itself, with ten times the work and with twice the workers, and against a library that is no driver.

use anyhow::Result;

use super::contender::{Contender, Program};
use crate::table::{figure, markdown};

pub const NAMES: [&str; 3] = ["scaling", "workers", "embree"];

pub fn run(name: &str, program: &Program, kiln: &Contender) -> Result<String> {
    eprintln!("{name}");
    match name {
        "scaling" => scaling(program, kiln),
        "workers" => workers(program, kiln),
        _ => embree(program, kiln),
    }
}

/// Embree runs no shaders and reads no descriptors, so it marks the limit for a driver.
fn embree(program: &Program, kiln: &Contender) -> Result<String> {
    crate::process::install_on_system(&["libembree-dev"])?;
    let embree = Contender::embree();
    let mut table = vec![["time in ms", "Kiln", "Embree", "ratio"].map(String::from).to_vec()];
    for workload in ["build", "primary", "shadow", "diffuse"] {
        program.compare(workload, &[kiln.clone(), embree.clone()])?;
        let [ours, theirs] = program.median_round(workload, [(kiln, 1), (&embree, 1)])?.map(|it| it.milliseconds);
        table.push(vec![workload.into(), figure(ours), figure(theirs), format!("{:.2}×", ours / theirs)]);
    }
    Ok(markdown(&table))
}

fn scaling(program: &Program, kiln: &Contender) -> Result<String> {
    let mut table = vec![["ten times the", "ms", "ms at 10×", "ratio", "MB", "MB at 10×"].map(String::from).to_vec()];
    let workloads = [
        ("triangles", "mesh"),
        ("triangles to build", "build"),
        ("draws", "draws"),
        ("pipelines", "pipeline"),
        ("shader's length", "long-shader"),
    ];
    for (what, workload) in workloads {
        let samples = program.median_round(workload, [(kiln, 1), (kiln, 10)])?;
        let (small, large) = (samples[0].milliseconds, samples[1].milliseconds);
        let figures = [small, large, large / small, samples[0].peak_megabytes, samples[1].peak_megabytes];
        table.push([what.to_owned()].into_iter().chain(figures.map(figure)).collect());
    }
    Ok(markdown(&table))
}

/// The serial share is that of the CPU time in which one thread ran alone. Unlike the speed-up, it does not depend on how
/// fast the cores happen to be. The speed-ups on more cores follow from it by Amdahl's law.
fn workers(program: &Program, kiln: &Contender) -> Result<String> {
    let [one, two] = ["1", "2"].map(|threads| {
        let mut contender = kiln.clone();
        contender.settings.push(("KILN_THREADS", threads.into()));
        contender
    });

    let titles =
        ["workload", "ms, 1 worker", "ms, 2 workers", "speed-up", "busy cores", "serial share", "at 16 cores", "at 64"];
    let mut table = vec![titles.map(String::from).to_vec()];
    for workload in ["pbr", "march", "mesh", "msaa", "bodies", "shadows"] {
        let samples = program.median_round(workload, [(&one, 1), (&two, 1)])?;
        let (one, two, busy) = (samples[0].milliseconds, samples[1].milliseconds, samples[1].busy_cores);
        let serial = (2.0 / busy - 1.0).clamp(0.0, 1.0);
        let on = |cores: f64| format!("{:.0}×", 1.0 / (serial + (1.0 - serial) / cores));
        let (speed_up, share) = (format!("{:.2}×", one / two), format!("{:.1}%", 100.0 * serial));
        table.push(vec![workload.into(), figure(one), figure(two), speed_up, figure(busy), share, on(16.0), on(64.0)]);
    }
    Ok(markdown(&table))
}
