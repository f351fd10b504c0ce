//! Installing clients from Debian and PyPI.

use std::path::PathBuf;

use anyhow::Result;

use crate::process::{install_from_pypi, install_on_system};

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
        Self { debian: &["libvulkan1"], python: packages }
    }

    pub fn install(&self) -> Result<()> {
        install_on_system(self.debian)?;
        if !self.python.is_empty() {
            install_from_pypi(&environment(), self.python)?;
        }
        Ok(())
    }
}
