//! The `kiln` command.

mod cache;
mod demo;
mod export;
mod facts;
mod info;
mod inspect;
mod installation;
mod os;
#[cfg(windows)]
mod registration;
mod run;

use std::error::Error;
use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use vulkan_kiln::internals::{Config, Log};

use self::facts::Style;

type Result<T = (), E = Box<dyn Error + Send + Sync>> = std::result::Result<T, E>;

/// Kiln, a Vulkan driver that runs on the CPU.
#[derive(Parser)]
#[command(name = "kiln", version)]
enum Command {
    /// Draw a picture with Kiln, which needs no Vulkan loader for it
    Demo(demo::Arguments),
    /// Run a program on Kiln
    Run {
        #[command(flatten)]
        settings: run::Settings,
        #[arg(required = true, trailing_var_arg = true)]
        command: Vec<OsString>,
    },
    /// Print the variables that `kiln run` sets, for `eval "$(kiln env)"`
    Env {
        #[command(flatten)]
        settings: run::Settings,
        /// Print lines for the file that $GITHUB_ENV names
        #[arg(long, conflicts_with = "json")]
        github: bool,
        #[command(flatten)]
        style: Style,
    },
    /// Show the tier, threads, caches and keys, and whether the Vulkan loader finds the driver
    Info(Style),
    /// Add the driver to the machine's registry, where even elevated programs find it
    #[cfg(windows)]
    Register,
    /// Take the driver out of the registry
    #[cfg(windows)]
    Unregister,
    /// Look after the disk cache
    Cache(cache::Arguments),
    /// Show the header, keys and disassembly of pipeline binaries
    Inspect {
        /// Pipeline binaries, a cache entry, or the data of a VkPipelineCache
        file: PathBuf,
        #[command(flatten)]
        style: Style,
    },
}

fn main() -> ExitCode {
    let config = || Config::from_env(&Log::default());
    let result = match Command::parse() {
        Command::Demo(arguments) => demo::run(arguments, &config()),
        Command::Run { settings, command } => run::run(&settings, &command),
        Command::Env { settings, github, style } => run::print_environment(&settings, github, style),
        Command::Info(style) => info::run(&config(), style),
        #[cfg(windows)]
        Command::Register => registration::register(),
        #[cfg(windows)]
        Command::Unregister => registration::unregister(),
        Command::Cache(arguments) => cache::run(arguments, &config()),
        Command::Inspect { file, style } => inspect::run(&file, style),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        // As after `| head`.
        Err(error) if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            Log::default().error(&error);
            ExitCode::from(error.downcast_ref().map_or(1, run::NotStarted::exit_status))
        }
    }
}
