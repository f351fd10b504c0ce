//! The drivers that are measured, and running the benchmark's program on them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use super::report::Measure;
use crate::{compare, driver};

/// Where Debian's packages put the peers' manifests.
const USUAL_PEERS: [(&str, &str); 3] = [
    ("lavapipe", "/usr/share/vulkan/icd.d/lvp_icd.json"),
    ("lavapipe", "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json"),
    ("SwiftShader", driver::SWIFTSHADER),
];

/// The workloads that start from what an earlier process left on disk. All others start with empty caches.
const WARM: [&str; 2] = ["warm-cache", "binaries"];

#[derive(Clone, Default)]
pub struct Contender {
    pub name: String,
    pub is_peer: bool,
    pub settings: Vec<(&'static str, String)>,
    pub manifest: Option<PathBuf>,
    wrapper: String,
    /// For the benchmark's program.
    flags: &'static [&'static str],
}

impl Contender {
    /// One for each of `tiers`, or one with the default tier.
    pub fn kiln(manifest: &Path, tiers: &[String]) -> Vec<Self> {
        let kiln = Self { name: "Kiln".into(), manifest: Some(manifest.into()), ..Self::default() };
        let on = |tier: &String| Self {
            name: format!("Kiln {tier}"),
            settings: vec![("KILN_ISA", tier.clone())],
            ..kiln.clone()
        };
        if tiers.is_empty() { vec![kiln] } else { tiers.iter().map(on).collect() }
    }

    pub fn peer(name: &str, manifest: &Path) -> Self {
        Self { name: name.into(), is_peer: true, manifest: Some(manifest.into()), ..Self::default() }
    }

    pub fn embree() -> Self {
        Self { name: "Embree".into(), is_peer: true, flags: &["--embree"], ..Self::default() }
    }

    pub fn peers(named: &[String]) -> Result<Vec<Self>> {
        let mut peers = named
            .iter()
            .map(|it| it.split_once('=').context("a peer is NAME=MANIFEST or NAME=COMMAND"))
            .collect::<Result<Vec<_>>>()?;
        if peers.is_empty() {
            peers.extend(USUAL_PEERS.into_iter().filter(|(_, manifest)| Path::new(manifest).exists()));
        }
        ensure!(
            !peers.is_empty(),
            "found no peer: install mesa-vulkan-drivers or chromium-common, or pass --peer or --alone"
        );
        let peer = |(name, way): (&str, &str)| {
            let (manifest, wrapper) = if way.ends_with(".json") { (Some(way.into()), "") } else { (None, way) };
            Self { name: name.into(), is_peer: true, manifest, wrapper: wrapper.into(), ..Self::default() }
        };
        Ok(peers.into_iter().map(peer).collect())
    }
}

pub struct Workload {
    pub name: String,
    pub group: String,
    pub about: String,
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub milliseconds: f64,
    pub peak_megabytes: f64,
    /// How many threads ran, on average. Only workloads that repeat their work report it.
    pub busy_cores: f64,
}

pub const TIME: Measure<Sample> = Measure::time("time in ms", |sample| sample.milliseconds);
pub const MEMORY: Measure<Sample> = Measure::memory(|sample| sample.peak_megabytes);

pub struct Program {
    path: PathBuf,
    rounds: u32,
    seconds: f64,
    scratch: TempDir,
}

impl Program {
    pub fn new(path: PathBuf, rounds: u32, seconds: f64) -> Result<Self> {
        Ok(Self { path, rounds, seconds, scratch: TempDir::new()? })
    }

    pub fn workloads(&self) -> Result<Vec<Workload>> {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let workload =
            |it: Value| Workload { name: text(&it["name"]), group: text(&it["group"]), about: text(&it["about"]) };
        let list = Command::new(&self.path).output()?.stdout;
        serde_json::Deserializer::from_slice(&list).into_iter().map(|it| Ok(workload(it?))).collect()
    }

    fn command(&self, contender: &Contender, workload: &str, seconds: f64) -> Result<Command> {
        let caches = self.scratch.path().join(format!("{workload} on {}", contender.name));
        if caches.exists() && !WARM.contains(&workload) {
            fs::remove_dir_all(&caches)?;
        }
        fs::create_dir_all(&caches)?;
        let mut words = contender.wrapper.split_whitespace().map(Path::new).chain([self.path.as_path()]);
        let mut command = Command::new(words.next().expect("the program comes last"));
        command
            .args(words)
            .args([workload, &format!("--seconds={seconds}"), "--folder"])
            .arg(&caches)
            .args(contender.flags);
        if let Some(manifest) = &contender.manifest {
            driver::select(&mut command, manifest);
        }
        command.env("XDG_CACHE_HOME", &caches).env_remove("KILN_CACHE_DIR").env_remove("MESA_SHADER_CACHE_DIR");
        // Mesa's implicit layer would add its own start-up time and memory to every driver's.
        command.env("NODEVICE_SELECT", "1").envs(contender.settings.iter().cloned()).stderr(Stdio::inherit());
        Ok(command)
    }

    pub fn run_under(&self, wrapper: &str, contender: &Contender, workload: &str) -> Result<()> {
        if WARM.contains(&workload) {
            report(self.command(contender, workload, 0.0)?, contender)?;
        }
        let wrapped = Contender { wrapper: wrapper.into(), ..contender.clone() };
        let status = self
            .command(&wrapped, workload, self.seconds)?
            .status()
            .with_context(|| format!("cannot run {wrapper}"))?;
        ensure!(status.success(), "{workload} ended with {status}");
        Ok(())
    }

    /// Runs the workload once on each contender, which also warms its caches, and checks that all agree with a peer.
    pub fn compare(&self, workload: &str, contenders: &[Contender]) -> Result<()> {
        let (path, mut reference) = (self.scratch.path().join("result"), None);
        let (peers, kilns): (Vec<_>, Vec<_>) = contenders.iter().partition(|it| it.is_peer);
        for contender in peers.into_iter().chain(kilns) {
            let mut command = self.command(contender, workload, 0.0)?;
            command.arg("--result").arg(&path);
            let floats = report(command, contender)?["floats"] == true;
            let result = fs::read(&path)?;
            let (judge, expected) = reference.get_or_insert_with(|| (&contender.name, result.clone()));
            let verdict = if floats { compare::floats(&result, expected) } else { compare::pixels(&result, expected) };
            verdict.with_context(|| format!("{} disagrees with {judge}", contender.name))?;
        }
        Ok(())
    }

    /// Measures each contender, taking turns so that a busy moment of the machine hits all alike.
    pub fn best_of_rounds(&self, workload: &str, contenders: &[Contender]) -> Result<Vec<Sample>> {
        let worst = Sample { milliseconds: f64::INFINITY, peak_megabytes: f64::INFINITY, busy_cores: 0.0 };
        let mut best = vec![worst; contenders.len()];
        for _ in 0..self.rounds {
            for (contender, best) in contenders.iter().zip(&mut best) {
                let sample = self.sample(contender, workload, 1)?;
                best.milliseconds = best.milliseconds.min(sample.milliseconds);
                best.peak_megabytes = best.peak_megabytes.min(sample.peak_megabytes);
            }
        }
        Ok(best)
    }

    /// The round in which the ratio of the two times is the median. Their best rounds would flatter the one that needs
    /// the shorter quiet moment, or fewer quiet cores.
    pub fn median_round(&self, workload: &str, entrants: [(&Contender, u32); 2]) -> Result<[Sample; 2]> {
        let sample = |(contender, scale)| self.sample(contender, workload, scale);
        let rounds = (0..self.rounds).map(|_| Ok([sample(entrants[0])?, sample(entrants[1])?]));
        let mut rounds = rounds.collect::<Result<Vec<_>>>()?;
        let ratio = |[first, second]: &[Sample; 2]| first.milliseconds / second.milliseconds;
        rounds.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        rounds.get(rounds.len() / 2).copied().context("a study needs at least one round")
    }

    fn sample(&self, contender: &Contender, workload: &str, scale: u32) -> Result<Sample> {
        let mut command = self.command(contender, workload, self.seconds)?;
        command.arg(format!("--scale={scale}"));
        let report = report(command, contender)?;
        let number = |name: &str| report[name].as_f64().with_context(|| format!("the report lacks {name}"));
        Ok(Sample {
            milliseconds: number("milliseconds")?,
            peak_megabytes: number("peak_megabytes")?,
            busy_cores: number("busy_cores").unwrap_or_default(),
        })
    }
}

fn report(mut command: Command, contender: &Contender) -> Result<Value> {
    let output = command.output().with_context(|| format!("cannot run {:?}", command.get_program()))?;
    ensure!(output.status.success(), "on {} it ended with {}", contender.name, output.status);
    Ok(serde_json::from_str(String::from_utf8_lossy(&output.stdout).lines().last().unwrap_or_default())?)
}
