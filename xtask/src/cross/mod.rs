//! Building for another platform, and running the result in an emulator.
//!
//! The compiler is Debian's, which comes with the source of the standard library and can build it for any target.

mod arm;
pub mod instructions;
mod windows;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::{process, workspace};

const RUST_PACKAGES: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

#[derive(clap::Args)]
pub struct Arguments {
    platform: Platform,
    /// A Cargo command, such as build, test or run
    command: String,
    /// The arguments of that command
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Platform {
    /// Linux on AArch64, under QEMU
    Arm,
    /// Windows on x86-64, under Wine
    Windows,
}

/// What it takes to link and run a platform's programs here.
struct Tools {
    triple: &'static str,
    linker: &'static str,
    /// The program that runs the one in its first argument.
    runner: &'static str,
    environment: Vec<(&'static str, OsString)>,
}

pub fn run(arguments: Arguments) -> Result<()> {
    process::run(arguments.platform.cargo(&arguments.command)?.args(arguments.arguments))
}

impl Platform {
    /// Installs what is missing, and returns a Cargo command that builds for the platform and runs in its emulator.
    pub fn cargo(self, command: &str) -> Result<Command> {
        process::install_on_system(&RUST_PACKAGES)?;
        let tools = match self {
            Self::Arm => arm::install()?,
            Self::Windows => windows::install()?,
        };
        let setting = |name| setting(tools.triple, name);
        let mut cargo = Command::new("/usr/bin/cargo");
        cargo.current_dir(workspace()).args([command, "-Zbuild-std", "--target", tools.triple]);
        cargo.envs([("RUSTC", "/usr/bin/rustc"), ("RUSTDOC", "/usr/bin/rustdoc"), ("RUSTC_BOOTSTRAP", "1")]);
        cargo.env("CARGO_TARGET_DIR", folder()).env(setting("LINKER"), tools.linker);
        cargo.env(setting("RUNNER"), tools.runner).envs(tools.environment);
        Ok(cargo)
    }
}

/// The variable that holds one of Cargo's settings for a target.
pub fn setting(triple: &str, name: &str) -> String {
    format!("CARGO_TARGET_{}_{name}", triple.to_uppercase().replace('-', "_"))
}

/// Apart from the other builds, whose build scripts and macros come from another compiler.
fn folder() -> PathBuf {
    crate::target_folder().join("cross")
}
