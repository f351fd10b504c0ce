//! `cargo xtask instructions`: how many instructions the benchmark's kernels execute on `neon` and on `avx2`.
//!
//! An emulator says nothing about speed, but it can count. Both tiers run the same invocations, so the ratio of the
//! totals is also that for one invocation.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::{Platform, arm};
use crate::driver::{self, Profile};
use crate::{process, table, workspace};

/// A register of `neon` has half the lanes, and no arithmetic instruction reads memory.
const GREATEST_RATIO: f64 = 2.5;

#[derive(clap::Args)]
pub struct Arguments {
    /// Workloads of the benchmark [default: the group throughput]
    names: Vec<String>,
    #[command(flatten)]
    profile: Profile,
}

/// The benchmark and the driver, built for one CPU.
struct Build {
    tier: &'static str,
    emulator: &'static str,
    environment: Vec<(&'static str, OsString)>,
    workloads: PathBuf,
    manifest: PathBuf,
}

pub fn run(Arguments { mut names, profile }: Arguments) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let build = |tier, emulator, environment, cargo: &dyn Fn() -> Result<Command>| -> Result<Build> {
        let workloads = profile.build_with(&mut cargo()?, &["--bench", "workloads"], "workloads")?;
        let library = profile.build_with(&mut cargo()?, &["--lib"], "vulkan_kiln")?;
        let manifest = scratch.path().join(format!("{tier}.json"));
        fs::write(&manifest, driver::manifest_for(&library)?)?;
        Ok(Build { tier, emulator, environment, workloads, manifest })
    };
    let arm = arm::install()?;
    let neon = build("neon", arm.runner, arm.environment, &|| Platform::Arm.cargo("build"))?;
    let avx2 = build("avx2", "qemu-x86_64", vec![("QEMU_CPU", "max".into())], &|| {
        let mut cargo = process::cargo();
        cargo.arg("build");
        Ok(cargo)
    })?;
    let (plugin, source) = (scratch.path().join("counter.so"), workspace().join("xtask/qemu/counter.rs"));
    process::run(
        Command::new("rustc").args(["--edition=2024", "--crate-type=cdylib", "-O", "-o"]).arg(&plugin).arg(source),
    )?;

    if names.is_empty() {
        let list = process::read(&mut Command::new(&avx2.workloads))?;
        let all = serde_json::Deserializer::from_str(&list).into_iter::<Value>().flatten();
        names.extend(
            all.filter(|it| it["group"] == "throughput").filter_map(|it| Some(it["name"].as_str()?.to_owned())),
        );
    }
    let mut rows = vec![["workload", "avx2, millions", "neon, millions", "ratio"].map(String::from).to_vec()];
    let mut too_long = vec![];
    for name in names {
        eprintln!("counting {name}");
        let ((base, expected), (count, found)) = (avx2.count(&name, &plugin)?, neon.count(&name, &plugin)?);
        ensure!(found == expected, "the tiers computed different bytes for {name}");
        rows.push(vec![
            name.clone(),
            table::figure(base / 1e6),
            table::figure(count / 1e6),
            table::figure(count / base),
        ]);
        too_long.extend((count / base > GREATEST_RATIO).then_some(name));
    }
    print!("{}", table::markdown(&rows));
    ensure!(too_long.is_empty(), "over {GREATEST_RATIO} times the instructions: {}", too_long.join(", "));
    Ok(())
}

impl Build {
    /// Runs a workload once, with the second compilation forced. Returns the count and what the workload computed.
    fn count(&self, workload: &str, plugin: &Path) -> Result<(f64, Vec<u8>)> {
        let result = self.manifest.with_extension("result");
        let mut command = Command::new(self.emulator);
        command
            .arg("-plugin")
            .arg(plugin)
            .arg(&self.workloads)
            .args([workload, "--seconds=0", "--result"])
            .arg(&result);
        command.envs([("KILN_ISA", self.tier), ("KILN_RECOMPILE", "always"), ("KILN_THREADS", "1")]);
        command.envs([("KILN_PERF_MAP", "1"), ("KILN_CACHE_SIZE", "0")]).envs(self.environment.iter().cloned());
        let output = process::read(driver::select(&mut command, &self.manifest))?;
        let count = output.lines().last().and_then(|line| line.parse().ok()).filter(|&count| count > 0.0);
        Ok((count.with_context(|| format!("no generated code ran on {}", self.tier))?, fs::read(result)?))
    }
}
