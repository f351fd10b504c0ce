//! Current versions of real programs, which `clients` checks and `bench` times.
//!
//! Each is a Bash script in `benches/programs`, run in an empty folder and under an X server. A script
//!
//! - draws `$FRAMES` frames, and prints the line `frame done` as each is complete, if it can tell;
//! - leaves results to compare: pictures as `*.png`, a language model's `*.logits`, or text as `*.verdicts`;
//! - prints the name of the device, and keeps its caches under `$HOME`.

mod catalog;
mod results;
mod runner;
mod tree;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

pub use self::catalog::PROGRAMS;
pub use self::results::compare;
pub use self::runner::{Outcome, Runner};
pub use self::tree::{LAVAPIPE, Tree};
use crate::{process, workspace};

/// What every program needs in the tree.
const BASE_PACKAGES: [&str; 5] = ["mesa-vulkan-drivers", "vulkan-tools", "xvfb", "xauth", "time"];

pub struct Program {
    pub name: &'static str,
    pub about: &'static str,
    packages: &'static [&'static str],
    preparation: Preparation,
    /// The script's path within `benches/programs`.
    script: &'static str,
    arguments: &'static [&'static str],
    pub timing: Timing,
}

/// What fills the folder that the script knows as `$PREPARED`.
enum Preparation {
    Nothing,
    Script(&'static str),
    NpmPackage(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    /// The program is only checked.
    Untimed,
    /// The time between the `frame done` lines of this many frames.
    Frames(u32),
    /// Another script runs the program's own benchmark, and prints `milliseconds=` lines for its parts.
    Script(&'static str),
}

impl Program {
    /// A name stands for one program, or for a family: `godot` is `godot-lit` and `godot-effects`.
    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.name.split('-').next() == Some(name)
    }

    /// Installs and makes all that the program needs.
    pub fn install(&self, tree: &Tree) -> Result<()> {
        tree.install(&[&BASE_PACKAGES, self.packages].concat())?;
        let prepared = self.prepared();
        fs::create_dir_all(&prepared)?;
        match self.preparation {
            Preparation::Nothing => {}
            Preparation::Script(script) => {
                process::read(tree.command("bash")?.args(STRICT_BASH).arg(script_path(script)).current_dir(prepared))?;
            }
            // The system's npm knows the way to the registry. It need not be Debian's.
            Preparation::NpmPackage(package) => {
                if Command::new("npm").arg("--version").output().is_err() {
                    process::install_on_system(&["npm"])?;
                }
                let options = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefix"];
                process::read(Command::new("npm").args(["install", package]).args(options).arg(prepared))?;
            }
        }
        Ok(())
    }

    /// Holds what is prepared, and each driver's caches and latest results.
    fn folder(&self) -> PathBuf {
        workspace().join("target/programs").join(self.name)
    }

    fn prepared(&self) -> PathBuf {
        self.folder().join("prepared")
    }
}

/// With these options a script ends at its first failure.
const STRICT_BASH: [&str; 2] = ["-euo", "pipefail"];

fn script_path(script: &str) -> PathBuf {
    workspace().join("benches/programs").join(script)
}
