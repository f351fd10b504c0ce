//! `cargo xtask cts`: runs cases of the Khronos conformance suite, with a `deqp-vk` that was built elsewhere.

mod cases;
mod report;
mod runner;

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};

use crate::driver;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: cases::Selection,
    #[command(flatten)]
    driver: driver::Driver,
    /// Print the selected cases instead of running them
    #[arg(long)]
    dry_run: bool,
    /// How many processes to run at once [default: one for each core]
    #[arg(long, short)]
    jobs: Option<NonZero<usize>>,
    /// How long one case may take
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    timeout: u64,
    /// The results.tsv of an earlier run. Only cases that do worse than there fail this run
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// How many parts of a case's name make its group in the report
    #[arg(long, default_value_t = 1)]
    depth: usize,
    /// The folder for results.tsv, failures.txt and the logs [default: target/cts]
    #[arg(long, short, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let cases = arguments.selection.cases()?;
    ensure!(!cases.is_empty(), "no case is selected");
    if arguments.dry_run {
        println!("{}", cases.join("\n"));
        return Ok(());
    }
    let baseline = arguments.baseline.as_deref().map(report::read).transpose()?;
    let deqp = PathBuf::from(env::var_os("DEQP_VK").context("set DEQP_VK to the path of deqp-vk")?);
    let output = arguments.output.unwrap_or_else(|| crate::workspace().join("target/cts"));
    fs::create_dir_all(&output)?;
    let runner = runner::Runner {
        deqp: deqp.canonicalize().with_context(|| format!("cannot open DEQP_VK, {}", deqp.display()))?,
        manifest: arguments.driver.manifest()?,
        folder: output.canonicalize()?,
        timeout: Duration::from_secs(arguments.timeout),
    };
    let jobs = arguments.jobs.map_or_else(thread::available_parallelism, Ok)?;
    let results = runner.run(&cases, jobs.get())?;

    report::write(&results, &output)?;
    print!("{}", report::table(&results, arguments.depth));
    println!("\nresults.tsv and failures.txt are in {}", output.display());
    let bad = report::regressions(&results, baseline.as_ref());
    if let Some(baseline) = &baseline {
        println!("{} cases pass that did not in the baseline", report::fixes(&results, baseline));
        bad.iter().for_each(|name| println!("worse: {name}: {}", results[*name].status));
    }
    ensure!(bad.is_empty(), "{} cases {}", bad.len(), if baseline.is_some() { "got worse" } else { "failed" });
    Ok(())
}
