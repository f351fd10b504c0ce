//! `kiln run` and `kiln env`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::Command;

use vulkan_kiln::internals::{Config, Log};

use crate::facts::{Style, print_json};
use crate::installation::Installation;
use crate::{Result, os};

/// The loader's lists of manifests: the current name, and the one that loaders before 1.3.207 know.
pub const DRIVER_VARIABLES: [&str; 2] = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"];

const CLIENT_VARIABLES: [(&str, &str); 2] = [
    // wgpu hides a driver whose conformance version is 0.
    ("WGPU_ALLOW_UNDERLYING_NONCOMPLIANT_ADAPTER", "1"),
    // llama.cpp passes over CPU devices unless they are named.
    ("GGML_VK_VISIBLE_DEVICES", "0"),
];

#[derive(clap::Args)]
pub struct Settings {
    /// Report this conformance version, such as 1.3, for programs that hide a driver with Kiln's true 0.0.0.0
    #[arg(long, value_name = "VERSION", value_parser = Config::parse_version)]
    conformance_version: Option<[u8; 4]>,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot run {0:?}: {1}")]
pub struct NotStarted(OsString, io::Error);

impl NotStarted {
    /// As a shell gives.
    pub fn exit_status(&self) -> u8 {
        if self.1.kind() == io::ErrorKind::NotFound { 127 } else { 126 }
    }
}

fn environment(settings: &Settings) -> Result<BTreeMap<&'static str, String>> {
    let manifest = Installation::find()?.manifest;
    if let Some(reason) = os::why_variables_are_ignored(&manifest) {
        Log::default().warn(reason);
    }
    let (separator, name) = if cfg!(windows) { (';', "semicolon") } else { (':', "colon") };
    let manifest = manifest.to_str().filter(|path| !path.contains([separator, '\n'])).ok_or_else(|| {
        format!("{manifest:?} cannot go in the loader's variables, which take UTF-8 with no {name} or line break")
    })?;
    let variables = DRIVER_VARIABLES.map(|name| (name, manifest)).into_iter().chain(CLIENT_VARIABLES);
    let mut environment: BTreeMap<_, _> = variables.map(|(name, value)| (name, value.to_owned())).collect();
    if let Some([major, minor, subminor, patch]) = settings.conformance_version {
        environment.insert("KILN_CONFORMANCE_VERSION", format!("{major}.{minor}.{subminor}.{patch}"));
    }
    Ok(environment)
}

/// Returns only if the program cannot be started.
pub fn run(settings: &Settings, command: &[OsString]) -> Result {
    let error = os::become_program(Command::new(&command[0]).args(&command[1..]).envs(environment(settings)?));
    Err(NotStarted(command[0].clone(), error).into())
}

pub fn print_environment(settings: &Settings, for_github: bool, style: Style) -> Result {
    let environment = environment(settings)?;
    if style.json {
        return Ok(print_json(&environment)?);
    }
    for (name, value) in environment {
        if for_github {
            writeln!(io::stdout(), "{name}={value}")?;
        } else {
            writeln!(io::stdout(), "export {name}='{}'", value.replace('\'', r"'\''"))?;
        }
    }
    Ok(())
}
