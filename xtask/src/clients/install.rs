//! Installing clients from Debian and PyPI.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::process::{install_on_system, run};

pub struct Needs {
    pub debian: &'static [&'static str],
    pub python: &'static [&'static str],
}

fn environment() -> PathBuf {
    crate::workspace().join("target/clients")
}

pub fn python() -> PathBuf {
    environment().join("bin/python")
}

impl Needs {
    pub const fn debian(packages: &'static [&'static str]) -> Self {
        Self { debian: packages, python: &[] }
    }

    pub const fn python(packages: &'static [&'static str]) -> Self {
        Self { debian: &["libvulkan1", "python3-venv"], python: packages }
    }

    pub fn install(&self) -> Result<()> {
        install_on_system(self.debian)?;
        if !self.python.is_empty() {
            if !python().exists() {
                run(Command::new("python3").args(["-m", "venv"]).arg(environment()))?;
            }
            run(Command::new(python())
                .args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"])
                .args(self.python))?;
        }
        Ok(())
    }
}
