//! Linux on AArch64: a linker, QEMU, and a folder of Debian's libraries and Vulkan programs for that CPU.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use anyhow::Result;

use super::{Tools, folder};
use crate::process;

const HOST_PACKAGES: [&str; 3] = ["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"];
/// What the tests load or start. These are only unpacked, so the system gets no second architecture.
const GUEST_PACKAGES: [&str; 6] =
    ["libgcc-s1", "libvulkan1", "libxcb-shm0", "libx11-xcb1", "libwayland-client0", "vulkan-tools"];
const GUEST_PROGRAMS: [&str; 3] = ["vulkaninfo", "vkcube", "vkcube-wayland"];
const QEMU: &str = "qemu-aarch64";

pub(super) fn install() -> Result<Tools> {
    process::install_on_system(&HOST_PACKAGES)?;
    let (root, launchers) = (folder().join("arm-root"), folder().join("arm-launchers"));
    // The launchers come last, so their folder says that all is there.
    if !launchers.exists() {
        unpack_guest_packages(&root)?;
        write_launchers(&root, &launchers)?;
    }
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(std::iter::once(launchers).chain(env::split_paths(&path)))?;
    Ok(Tools {
        triple: "aarch64-unknown-linux-gnu",
        linker: "aarch64-linux-gnu-gcc",
        runner: QEMU,
        environment: vec![
            // Tests start their children through the runner.
            ("TEST_RUNNER", QEMU.into()),
            ("QEMU_LD_PREFIX", root.into()),
            ("PATH", path),
            // Before GLib 2.76, a child of QEMU waits for ever if another thread was in the slice allocator at the fork.
            ("G_SLICE", "always-malloc".into()),
        ],
    })
}

/// With all that they depend on, through an apt that believes in an empty AArch64 system.
fn unpack_guest_packages(root: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (state, archives) = (scratch.path().display(), scratch.path().join("archives"));
    for folder in [&archives, &scratch.path().join("lists")] {
        fs::create_dir_all(folder.join("partial"))?;
    }
    fs::write(scratch.path().join("status"), "")?;
    let settings = [
        "APT::Architecture=arm64".to_owned(),
        "APT::Architectures=arm64".to_owned(),
        "APT::Sandbox::User=root".to_owned(),
        format!("Dir::State={state}"),
        format!("Dir::State::status={state}/status"),
        format!("Dir::Cache={state}"),
    ];
    let apt_get = || {
        let mut command = Command::new("apt-get");
        command.arg("-qq").args(settings.iter().flat_map(|setting| ["--option", setting])).stdout(io::stderr());
        command
    };
    process::run(apt_get().arg("update"))?;
    process::run(apt_get().args(["install", "--download-only", "--no-install-recommends"]).args(GUEST_PACKAGES))?;
    fs::create_dir_all(root)?;
    for entry in fs::read_dir(archives)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "deb") {
            process::run(Command::new("dpkg-deb").arg("--extract").arg(path).arg(root))?;
        }
    }
    Ok(())
}

/// Scripts that stand in for the host's programs of the same names, which could not load the driver.
fn write_launchers(root: &Path, launchers: &Path) -> Result<()> {
    fs::create_dir_all(launchers)?;
    for program in GUEST_PROGRAMS {
        let script = format!("#!/bin/sh\nexec {QEMU} '{}/usr/bin/{program}' \"$@\"\n", root.display());
        fs::write(launchers.join(program), script)?;
        fs::set_permissions(launchers.join(program), fs::Permissions::from_mode(0o755))?;
    }
    Ok(())
}
