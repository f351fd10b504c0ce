//! Timing real programs on Kiln and on the lavapipe of their own Debian tree.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::contender::Contender;
use super::report::{Measure, Row};
use crate::programs::{self, LAVAPIPE, Outcome, PROGRAMS, Program, Runner, Timing, Tree};

/// The name that selects all of them.
pub const GROUP: &str = "programs";

/// A profile of a program that is timed by its frames has this many times as many, so that its start counts for little.
const PROFILED_FRAMES_FACTOR: u32 = 4;

pub fn all() -> impl Iterator<Item = &'static Program> {
    PROGRAMS.iter().filter(|program| program.timing != Timing::Untimed)
}

pub fn peer() -> Contender {
    Contender::peer("lavapipe", Path::new(LAVAPIPE))
}

#[derive(Clone, Copy)]
pub struct Sample {
    frame_milliseconds: f64,
    cold_start_milliseconds: f64,
    warm_start_milliseconds: f64,
    peak_megabytes: f64,
}

pub const MEASURES: [Measure<Sample>; 4] = [
    TIME,
    Measure::time("first frame in ms, caches empty", |sample| sample.cold_start_milliseconds),
    Measure::time("first frame in ms, caches warm", |sample| sample.warm_start_milliseconds),
    Measure::memory(|sample| sample.peak_megabytes),
];

pub const TIME: Measure<Sample> = Measure::time("ms for a frame or token", |sample| sample.frame_milliseconds);

impl Sample {
    fn best(self, other: Self) -> Self {
        Self {
            frame_milliseconds: self.frame_milliseconds.min(other.frame_milliseconds),
            cold_start_milliseconds: self.cold_start_milliseconds.min(other.cold_start_milliseconds),
            warm_start_milliseconds: self.warm_start_milliseconds.min(other.warm_start_milliseconds),
            peak_megabytes: self.peak_megabytes.min(other.peak_megabytes),
        }
    }
}

/// The contenders take turns. A peer goes first, and a time counts only if its picture agrees with that peer's.
pub fn measure(program: &Program, tree: &Tree, contenders: &[Contender], rounds: u32) -> Result<Row<Sample>> {
    program.install(tree)?;
    let runners = contenders.iter().map(|it| runner(program, tree, it)).collect::<Result<Vec<_>>>()?;
    let judge = contenders.iter().position(|it| it.is_peer);
    let turns: Vec<_> = judge.into_iter().chain((0..contenders.len()).filter(|&i| Some(i) != judge)).collect();
    let mut samples = vec![Vec::new(); contenders.len()];
    for _ in 0..rounds {
        for &turn in &turns {
            let expected = judge.map(|judge| runners[judge].results());
            samples[turn].push(sample(program, &runners[turn], expected.as_deref())?);
        }
    }
    let samples = samples.into_iter().filter_map(|rounds| rounds.into_iter().reduce(Sample::best)).collect();
    Ok(Row { about: program.about.into(), counts_in_mean: true, samples })
}

/// Warms the caches, then runs the part that is timed under a command such as a profiler.
pub fn run_under(wrapper: &str, program: &Program, tree: &Tree, kiln: &Contender) -> Result<()> {
    program.install(tree)?;
    let mut runner = runner(program, tree, kiln)?;
    runner.draw(1)?;
    runner.wrapper = wrapper.into();
    let outcome = match program.timing {
        Timing::Script(script) => runner.benchmark(script)?,
        _ => runner.draw(PROFILED_FRAMES_FACTOR * frames(program))?,
    };
    print!("{}", outcome.output);
    println!("{}: {:.2} {}", program.name, frame_milliseconds(program, &outcome)?, TIME.title);
    Ok(())
}

fn runner<'a>(program: &'a Program, tree: &'a Tree, contender: &Contender) -> Result<Runner<'a>> {
    let manifest = contender.manifest.as_ref().context("real programs need a driver's manifest")?;
    let mut runner = Runner::new(program, tree, &contender.name, manifest)?;
    runner.settings = contender.settings.clone();
    Ok(runner)
}

fn frames(program: &Program) -> u32 {
    if let Timing::Frames(count) = program.timing { count } else { 1 }
}

fn sample(program: &Program, runner: &Runner, expected: Option<&Path>) -> Result<Sample> {
    runner.empty_caches()?;
    let cold = runner.draw(1)?;
    let warm = runner.draw(frames(program))?;
    if let Some(expected) = expected {
        programs::compare(&runner.results(), expected)?;
    }
    let (cold_start_milliseconds, warm_start_milliseconds) = (cold.frame_ends[0], warm.frame_ends[0]);
    let timed = if let Timing::Script(script) = program.timing { runner.benchmark(script)? } else { warm };
    Ok(Sample {
        frame_milliseconds: frame_milliseconds(program, &timed)?,
        cold_start_milliseconds,
        warm_start_milliseconds,
        peak_megabytes: timed.peak_megabytes,
    })
}

fn frame_milliseconds(program: &Program, outcome: &Outcome) -> Result<f64> {
    match program.timing {
        Timing::Script(_) => mean_of_reported_times(&outcome.output),
        _ => median_interval(&outcome.frame_ends),
    }
}

fn median_interval(frame_ends: &[f64]) -> Result<f64> {
    let mut intervals: Vec<_> = frame_ends.windows(2).map(|pair| pair[1] - pair[0]).collect();
    ensure!(!intervals.is_empty(), "it finished fewer than two frames");
    intervals.sort_by(f64::total_cmp);
    Ok(intervals[(intervals.len() - 1) / 2])
}

/// The mean is geometric, so that the slowest scene does not hide the others.
fn mean_of_reported_times(output: &str) -> Result<f64> {
    let times = output.lines().filter_map(|line| line.strip_prefix("milliseconds="));
    let times = times.map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    ensure!(!times.is_empty() && times.iter().all(|&time| time > 0.0), "it reported the times {times:?}");
    Ok(super::report::geometric_mean(&times))
}

#[test]
fn a_time_comes_from_the_frames_after_the_first_or_from_the_reports() {
    assert_eq!(median_interval(&[5000.0, 5900.0, 6000.0, 6120.0]).unwrap(), 120.0);
    assert!(median_interval(&[5000.0]).is_err());
    assert!((mean_of_reported_times("Kiln\nmilliseconds=2\nmilliseconds=8\n").unwrap() - 4.0).abs() < 1e-9);
    assert!(mean_of_reported_times("Kiln\n").is_err());
    assert!(mean_of_reported_times("milliseconds=0\n").is_err());
}
