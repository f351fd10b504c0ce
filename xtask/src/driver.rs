//! Building the driver that a task runs on, and pointing programs at it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::cargo;
use crate::workspace;

/// The manifest in Debian's package chromium-common.
pub const SWIFTSHADER: &str = "/usr/lib/chromium/vk_swiftshader_icd.json";

/// Which driver a task runs on.
#[derive(clap::Args)]
pub struct Driver {
    /// Use the driver that this manifest names instead of building Kiln
    #[arg(long, value_name = "MANIFEST")]
    icd: Option<PathBuf>,
    #[command(flatten)]
    pub profile: Profile,
}

#[derive(clap::Args)]
pub struct Profile {
    /// Build with the dev profile, which has debug assertions, instead of the release profile
    #[arg(long)]
    dev: bool,
}

impl Driver {
    /// Builds the driver unless one was named, and returns the absolute path of its manifest.
    pub fn manifest(&self) -> Result<PathBuf> {
        if let Some(icd) = &self.icd {
            return icd.canonicalize().with_context(|| format!("cannot open {}", icd.display()));
        }
        let library = self.profile.build(&["--lib"], "vulkan_kiln")?;
        let path = library.with_file_name("icd_manifest.json");
        fs::write(&path, manifest_for(&library)?)?;
        Ok(path)
    }
}

/// The text of a manifest for a library, whose path is absolute or starts from the manifest's folder.
pub fn manifest_for(library: &Path) -> Result<String> {
    let mut manifest: Value = serde_json::from_slice(&fs::read(workspace().join("icd_manifest.json"))?)?;
    manifest["ICD"]["library_path"] = library.to_string_lossy().into();
    Ok(format!("{manifest:#}\n"))
}

impl Profile {
    /// Builds what `selection` selects, and returns the program or shared library of the target called `name`.
    pub fn build(&self, selection: &[&str], name: &str) -> Result<PathBuf> {
        self.build_with(cargo().arg("build"), selection, name)
    }

    /// Like [`Self::build`], with a `cargo build` that has been set up for some platform.
    pub fn build_with(&self, cargo_build: &mut Command, selection: &[&str], name: &str) -> Result<PathBuf> {
        let output = cargo_build
            .args(["--message-format=json", "--profile", if self.dev { "dev" } else { "release" }])
            .args(selection)
            .stderr(Stdio::inherit())
            .output()?;
        let messages: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
        let errors = messages.iter().map(|it| &it["message"]).filter(|it| it["level"] == "error");
        ensure!(output.status.success(), "{}", errors.filter_map(|it| it["rendered"].as_str()).collect::<String>());
        (messages.iter().filter(|message| message["target"]["name"] == name))
            .filter_map(|message| message["executable"].as_str().or(message["filenames"][0].as_str()))
            .map(PathBuf::from)
            .next()
            .with_context(|| format!("Cargo did not build {name}"))
    }
}

/// Makes the loader in `command` see the driver of `manifest` and no other.
pub fn select<'a>(command: &'a mut Command, manifest: &Path) -> &'a mut Command {
    command.env("VK_ICD_FILENAMES", manifest).env("VK_DRIVER_FILES", manifest)
}
