//! What packages are made for, and how the driver is built for each.

use std::env::consts::ARCH;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use anyhow::Result;

use super::{Layout, UNIX, WINDOWS};
use crate::{cross, process};

/// The Linux packages run on glibc 2 and this, as in RHEL 8 and Debian 10, whichever the build machine has.
pub const GLIBC_MINOR: u32 = 28;
/// Zig's linker knows the symbols of every glibc, and the second package fits it to Cargo.
const LINKER_PACKAGES: [&str; 2] = ["ziglang==0.17.1", "cargo-zigbuild==0.24.1"];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Platform {
    /// Linux on this machine's CPU
    Linux,
    /// Linux on AArch64
    Arm,
    /// Windows on x86-64
    Windows,
}

impl Platform {
    /// As Rust names it.
    pub fn architecture(self) -> &'static str {
        match self {
            Self::Linux => ARCH,
            Self::Arm => "aarch64",
            Self::Windows => "x86_64",
        }
    }

    pub(super) fn layout(self) -> &'static Layout {
        if self == Self::Windows { &WINDOWS } else { &UNIX }
    }

    pub fn strip(self) -> &'static str {
        match self {
            Self::Linux => "strip",
            Self::Arm => "aarch64-linux-gnu-strip",
            Self::Windows => "x86_64-w64-mingw32-strip",
        }
    }

    /// Installs what is missing, and returns `cargo build` for the platform.
    pub fn cargo_build(self) -> Result<Command> {
        let triple = format!("{}-unknown-linux-gnu", self.architecture());
        let mut cargo = match self {
            Self::Windows => return cross::Platform::Windows.cargo("build"),
            Self::Arm => cross::Platform::Arm.cargo("build")?,
            Self::Linux => {
                let mut cargo = process::cargo();
                // Build scripts get the linker too, so in the usual folder each build would undo the other's.
                cargo
                    .args(["build", "--target", &triple])
                    .env("CARGO_TARGET_DIR", crate::target_folder().join("old-glibc"));
                cargo
            }
        };
        cargo.env(cross::setting(&triple, "LINKER"), self.old_glibc_linker()?);
        Ok(cargo)
    }

    fn old_glibc_linker(self) -> Result<std::path::PathBuf> {
        let tools = crate::target_folder().join("zig");
        process::install_from_pypi(&tools, &LINKER_PACKAGES)?;
        let target = format!("{}-linux-gnu.2.{GLIBC_MINOR}", self.architecture());
        let script = format!(
            "#!/bin/sh\nexport CARGO_ZIGBUILD_PYTHON_PATH=\"${{0%/*}}/python\"\n\
             exec \"${{0%/*}}/cargo-zigbuild\" zig cc -- -target {target} \"$@\"\n"
        );
        let linker = tools.join(format!("bin/{target}-cc"));
        fs::write(&linker, script)?;
        fs::set_permissions(&linker, fs::Permissions::from_mode(0o755))?;
        Ok(linker)
    }
}
