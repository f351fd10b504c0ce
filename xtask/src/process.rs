//! Running the tools that tasks depend on.

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The Cargo that runs this task, at the top of the checkout.
pub fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(crate::workspace());
    // What `cargo run` says of this package would make build scripts that watch it run again.
    let is_about_xtask = |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    for (name, _) in env::vars_os().filter(|(name, _)| is_about_xtask(&name.to_string_lossy())) {
        cargo.env_remove(name);
    }
    cargo
}

/// Runs a command whose output goes to the terminal.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Runs a command and returns what it printed.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaints = excerpt(&String::from_utf8_lossy(&output.stderr));
    ensure!(output.status.success(), "{command:?} ended with {}:\n{complaints}", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Installs those of the Debian packages that this system lacks. Without root, it fails and names them.
pub fn install_on_system(packages: &[&str]) -> Result<()> {
    run(Command::new(crate::workspace().join(".ci/install")).args(packages))
}

/// Installs into a virtual environment, which is made if it is missing.
pub fn install_from_pypi(environment: &Path, packages: &[&str]) -> Result<()> {
    let python = environment.join("bin/python");
    if !python.exists() {
        install_on_system(&["python3-venv"])?;
        run(Command::new("python3").args(["-m", "venv"]).arg(environment))?;
    }
    run(Command::new(python).args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]).args(packages))
}

/// The last lines, cut short.
pub fn excerpt(output: &str) -> String {
    let lines: Vec<_> = output.lines().map(|line| format!("{line:.300}")).collect();
    lines[lines.len().saturating_sub(30)..].join("\n")
}
