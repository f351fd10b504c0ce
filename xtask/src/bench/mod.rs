//! `cargo xtask bench`: runs the workloads of `benches/` on Kiln and its peers, and compares them.

mod chart;
mod contender;
mod report;
mod studies;

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use self::contender::{Contender, Program, Sample, Workload};
use crate::driver::Driver;

#[derive(clap::Args)]
pub struct Arguments {
    /// Workloads, groups of them (throughput, extra, latency) and studies (scaling, workers) [default: all]
    names: Vec<String>,
    /// List the workloads
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    driver: Driver,
    /// The tiers to measure, separated by commas [default: the best]
    #[arg(long, value_delimiter = ',')]
    isa: Vec<String>,
    /// A peer: a manifest, or a command that runs its arguments on the peer [default: lavapipe and SwiftShader]
    #[arg(long, value_name = "NAME=MANIFEST|COMMAND")]
    peer: Vec<String>,
    /// Measure Kiln alone, and check no result
    #[arg(long, conflicts_with = "peer")]
    alone: bool,
    /// How many processes measure each workload on each driver, in turn. The best one counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// How long each process repeats its work
    #[arg(long, default_value_t = 0.3)]
    seconds: f64,
    /// Run each workload once, on Kiln alone, under a command such as 'perf record -g'
    #[arg(long, value_name = "COMMAND")]
    under: Option<String>,
    /// Draw the ratios as an SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

/// One workload's best samples, in the order of the contenders.
pub struct Row<'a> {
    workload: &'a Workload,
    samples: Vec<Sample>,
}

impl Row<'_> {
    /// How many times faster than the fastest peer a contender is.
    fn ratio(&self, contender: usize, contenders: &[Contender]) -> Option<f64> {
        let peers = self.samples.iter().zip(contenders).filter(|(_, it)| it.is_peer);
        Some(peers.map(|(sample, _)| sample.milliseconds).reduce(f64::min)? / self.samples[contender].milliseconds)
    }
}

pub fn run(arguments: Arguments) -> Result<()> {
    let program = Program::new(
        arguments.driver.profile.build(&["--bench", "workloads"], "workloads")?,
        arguments.rounds,
        arguments.seconds,
    )?;
    let workloads = program.workloads()?;
    if arguments.list {
        workloads.iter().for_each(|it| println!("{:12} {:11} {}", it.name, it.group, it.about));
        return Ok(());
    }
    let known =
        |name: &str| studies::NAMES.contains(&name) || workloads.iter().any(|it| it.name == name || it.group == name);
    if let Some(unknown) = arguments.names.iter().find(|name| !known(name)) {
        bail!("nothing is called {unknown}; --list shows the workloads");
    }
    let wanted = |name: &str| arguments.names.is_empty() || arguments.names.iter().any(|it| it == name);
    let selected = workloads.iter().filter(|it| wanted(&it.name) || wanted(&it.group));

    let mut contenders = Contender::kiln(&arguments.driver.manifest()?, &arguments.isa);
    if let Some(wrapper) = &arguments.under {
        return selected
            .into_iter()
            .try_for_each(|workload| program.run_under(wrapper, &contenders[0], &workload.name));
    }
    if !arguments.alone {
        contenders.extend(Contender::peers(&arguments.peer)?);
    }

    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for workload in selected {
        eprintln!("{}", workload.name);
        let measured = program
            .compare(&workload.name, &contenders)
            .and_then(|()| program.best_of_rounds(&workload.name, &contenders));
        match measured {
            Ok(samples) => rows.push(Row { workload, samples }),
            Err(error) => wrong.push(format!("{}: {error:#}", workload.name)),
        }
    }
    if !rows.is_empty() {
        println!("{}\n{}", report::times(&rows, &contenders), report::memory(&rows, &contenders));
    }
    if let Some(path) = &arguments.chart {
        fs::write(path, chart::svg(&rows, &contenders))?;
    }
    for study in studies::NAMES.into_iter().filter(|name| wanted(name)) {
        println!("{}", studies::run(study, &program, &contenders[0])?);
    }
    ensure!(wrong.is_empty(), "some workloads were not timed:\n{}", wrong.join("\n"));
    Ok(())
}
