//! `cargo xtask test`: everything that a change must pass on this platform.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::process::{cargo, install_on_system, run};

const PACKAGES: &[&str] = &[
    "binutils",
    "glslang-tools",
    "libvulkan1",
    "libwayland-client0",
    "libx11-6",
    "libx11-xcb1",
    "libxcb1",
    "libxcb-shm0",
    "spirv-tools",
    "valgrind",
    "vulkan-tools",
    "weston",
    "xauth",
    "xvfb",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Run only the driver's tests whose names hold one of these, such as scenes::
    filters: Vec<String>,
}

pub fn run_all(Arguments { filters }: Arguments) -> Result<()> {
    install_on_system(PACKAGES)?;
    let scratch = tempfile::tempdir()?;
    let step = |line: &str| {
        eprintln!("+ cargo {line}");
        let mut command = cargo();
        command.args(line.split(' ')).env("XDG_CACHE_HOME", scratch.path());
        command
    };
    if !filters.is_empty() {
        return run(step("test --locked --no-fail-fast --lib --test driver --").args(filters));
    }
    run(&mut step("fmt --all --check"))?;
    run(&mut step("clippy --locked --workspace --all-targets -- -D warnings"))?;
    run(&mut step("test --locked --package xtask"))?;
    run(&mut step("test --locked --no-fail-fast"))?;

    run(&mut step("build --quiet --example linked_in"))?;
    check_for_leaks(&crate::target_folder().join("debug/examples/linked_in"))?;
    // The first run saves binaries and the second restores them.
    for _ in 0..2 {
        let mut example = step("run --quiet --example pipeline_binary --");
        run(example.arg(scratch.path().join("binaries")).env("KILN_CACHE_SIZE", "0"))?;
    }
    run(&mut step("xtask clients --dev vulkaninfo vkcube"))?;
    run(&mut step("xtask bench --dev --alone --rounds 1 --seconds 0 throughput latency"))
}

fn check_for_leaks(program: &Path) -> Result<()> {
    let options = ["--quiet", "--leak-check=full", "--error-exitcode=1"];
    run(Command::new("valgrind").args(options).arg(program).env("KILN_CACHE_SIZE", "0"))
}
