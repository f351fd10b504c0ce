//! `cargo xtask bench`: runs the workloads and real programs of `benches/` on Kiln and its peers, and compares them.

mod chart;
mod contender;
mod programs;
mod report;
mod studies;

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use self::contender::{Contender, MEMORY, Program, TIME, Workload};
use self::report::Row;
use crate::driver::Driver;
use crate::programs::Tree;

#[derive(clap::Args)]
pub struct Arguments {
    /// Workloads, programs, groups and studies (see --list) [default: all that every peer can run]
    names: Vec<String>,
    /// List the workloads and programs
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    driver: Driver,
    #[command(flatten)]
    tree: Tree,
    /// The tiers to measure, separated by commas [default: the best]
    #[arg(long, value_delimiter = ',')]
    isa: Vec<String>,
    /// A peer for workloads: a manifest, or a command that runs its arguments on it [default: lavapipe and SwiftShader]
    #[arg(long, value_name = "NAME=MANIFEST|COMMAND")]
    peer: Vec<String>,
    /// Measure Kiln alone, and check no result
    #[arg(long, conflicts_with = "peer")]
    alone: bool,
    /// How many processes measure each workload on each driver, in turn. The best one counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// How long each process repeats a workload
    #[arg(long, default_value_t = 0.3)]
    seconds: f64,
    /// Run each workload or program once, on Kiln alone, under a command such as 'perf record -g'
    #[arg(long, value_name = "COMMAND")]
    under: Option<String>,
    /// Draw the workloads' ratios as an SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Draw the real programs' ratios as an SVG file
    #[arg(long, value_name = "FILE")]
    programs_chart: Option<PathBuf>,
}

impl Arguments {
    fn wants(&self, is_called: impl Fn(&str) -> bool) -> bool {
        self.names.is_empty() || self.names.iter().any(|name| is_called(name))
    }
}

pub fn run(arguments: Arguments) -> Result<()> {
    let names_programs = |name: &str| name == programs::GROUP || programs::all().any(|it| it.answers_to(name));
    // Real programs alone do not need the workloads to be built.
    let program = if arguments.list || arguments.wants(|name| !names_programs(name)) {
        let path = arguments.driver.profile.build(&["--bench", "workloads"], "workloads")?;
        Some(Program::new(path, arguments.rounds, arguments.seconds)?)
    } else {
        None
    };
    let workloads = program.as_ref().map(Program::workloads).transpose()?.unwrap_or_default();
    if arguments.list {
        workloads.iter().for_each(|it| println!("{:18} {:11} {}", it.name, it.group, it.about));
        programs::all().for_each(|it| println!("{:18} {:11} {}", it.name, programs::GROUP, it.about));
        studies::NAMES.iter().for_each(|name| println!("{name:18} study"));
        return Ok(());
    }
    let names_workloads =
        |name: &str| studies::NAMES.contains(&name) || workloads.iter().any(|it| it.name == name || it.group == name);
    if let Some(unknown) = arguments.names.iter().find(|name| !names_workloads(name) && !names_programs(name)) {
        bail!("nothing is called {unknown}; --list shows the workloads and programs");
    }

    let kilns = Contender::kiln(&arguments.driver.manifest()?, &arguments.isa);
    let mut wrong = Vec::new();
    if let Some(program) = &program {
        wrong.extend(run_workloads(&arguments, program, &workloads, kilns.clone())?);
    }
    wrong.extend(run_programs(&arguments, kilns)?);
    ensure!(wrong.is_empty(), "these were not timed:\n{}", wrong.join("\n"));
    Ok(())
}

/// Returns what went wrong with each workload that has no time.
fn run_workloads(
    arguments: &Arguments,
    program: &Program,
    workloads: &[Workload],
    mut contenders: Vec<Contender>,
) -> Result<Vec<String>> {
    // Not every peer can run these, so they must be asked for.
    let wants_all = arguments.wants(|_| false);
    let offered = workloads.iter().filter(|it| !wants_all || !["modern", "rays"].contains(&it.group.as_str()));
    let mut selected = offered.filter(|it| arguments.wants(|name| name == it.name || name == it.group));
    if let Some(wrapper) = &arguments.under {
        selected.try_for_each(|workload| program.run_under(wrapper, &contenders[0], &workload.name))?;
        return Ok(vec![]);
    }
    if !arguments.alone {
        contenders.extend(Contender::peers(&arguments.peer)?);
    }

    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for Workload { name, group, about } in selected {
        eprintln!("{name}");
        match program.compare(name, &contenders).and_then(|()| program.best_of_rounds(name, &contenders)) {
            Ok(samples) => rows.push(Row { about: about.clone(), counts_in_mean: group == "throughput", samples }),
            Err(error) => wrong.push(format!("{name}: {error:#}")),
        }
    }
    if !rows.is_empty() {
        println!("{}\n{}", TIME.table(&rows, &contenders), MEMORY.table(&rows, &contenders));
    }
    if let Some(path) = &arguments.chart {
        fs::write(path, chart::svg(&TIME, &rows, &contenders))?;
    }
    let offered = studies::NAMES.into_iter().filter(|&study| !wants_all || study != "embree");
    for study in offered.filter(|study| arguments.wants(|name| name == *study)) {
        println!("{}", studies::run(study, program, &contenders[0])?);
    }
    Ok(wrong)
}

/// Returns what went wrong with each real program that has no time.
fn run_programs(arguments: &Arguments, mut contenders: Vec<Contender>) -> Result<Vec<String>> {
    let mut selected =
        programs::all().filter(|it| arguments.wants(|name| name == programs::GROUP || it.answers_to(name)));
    if let Some(wrapper) = &arguments.under {
        selected.try_for_each(|program| programs::run_under(wrapper, program, &arguments.tree, &contenders[0]))?;
        return Ok(vec![]);
    }
    if !arguments.alone {
        contenders.push(programs::peer());
    }

    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for program in selected {
        eprintln!("{}", program.name);
        match programs::measure(program, &arguments.tree, &contenders, arguments.rounds) {
            Ok(row) => rows.push(row),
            Err(error) => wrong.push(format!("{}: {error:#}", program.name)),
        }
    }
    if !rows.is_empty() {
        programs::MEASURES.iter().for_each(|measure| println!("{}", measure.table(&rows, &contenders)));
    }
    if let Some(path) = &arguments.programs_chart {
        fs::write(path, chart::svg(&programs::TIME, &rows, &contenders))?;
    }
    Ok(wrong)
}
