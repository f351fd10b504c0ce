//! A tree of Debian unstable beside the system, which has the current versions of programs and of lavapipe.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, path};

use anyhow::{Context, Result, ensure};

use crate::{process, workspace};

/// Where commands that run in the tree find its lavapipe.
pub const LAVAPIPE: &str = "/usr/share/vulkan/icd.d/lvp_icd.json";

const PATH: &str = "/usr/bin:/usr/sbin:/usr/games";

/// Settings that the tree's apt takes over from the system's, because the way to a mirror can depend on them.
const MIRROR_SETTINGS: [&str; 4] =
    ["Acquire::http::Proxy", "Acquire::https::Proxy", "Acquire::Check-Valid-Until", "Acquire::Check-Date"];

#[derive(clap::Args)]
pub struct Tree {
    /// The folder of the Debian unstable tree for real programs, which is made if need be [default: target/unstable]
    #[arg(long = "tree", value_name = "FOLDER")]
    folder: Option<PathBuf>,
    /// The Debian mirror that a new tree comes from [default: the one that apt is set to]
    #[arg(long, value_name = "URL")]
    mirror: Option<String>,
}

impl Tree {
    fn root(&self) -> Result<PathBuf> {
        Ok(self.folder.as_ref().map_or_else(|| Ok(workspace().join("target/unstable")), path::absolute)?)
    }

    /// Makes the tree unless it is there, and installs the packages that it lacks.
    pub fn install(&self, packages: &[&str]) -> Result<()> {
        process::install_on_system(&["bubblewrap"])?;
        let root = self.root()?;
        // debootstrap keeps a folder of its own in the tree until it has finished.
        let is_unfinished = root.join("debootstrap").exists();
        if is_unfinished || !root.join("etc/debian_version").exists() {
            let is_empty = fs::read_dir(&root).map_or(true, |mut entries| entries.next().is_none());
            ensure!(is_empty || is_unfinished, "{} is neither a Debian tree nor empty", root.display());
            self.bootstrap(&root)?;
        }
        if has_all(&root, packages)? {
            return Ok(());
        }
        let settings =
            process::read(Command::new("apt-config").args(["dump", "--format=%f=%v%n"]).args(MIRROR_SETTINGS))?;
        let apt_get = || -> Result<Command> {
            let mut command = as_root("bwrap")?;
            command.arg("--bind").arg(&root).args(["/", "--proc", "/proc", "--dev", "/dev", "--cap-add", "ALL"]);
            // In a namespace of their own, services that packages start end with the installation.
            command.args(["--unshare-pid", "--chdir", "/", "--setenv", "PATH", PATH, "--unsetenv", "TMPDIR"]);
            command.args(["--setenv", "DEBIAN_FRONTEND", "noninteractive", "apt-get", "-qq"]);
            command.args(settings.lines().flat_map(|setting| ["--option", setting])).stdout(std::io::stderr());
            Ok(command)
        };
        process::run(apt_get()?.arg("update"))?;
        process::run(apt_get()?.args(["install", "--yes", "--no-install-recommends"]).args(packages))
    }

    fn bootstrap(&self, root: &Path) -> Result<()> {
        process::install_on_system(&["debootstrap", "debian-archive-keyring"])?;
        let mirror = self.mirror.clone().map_or_else(system_mirror, Ok)?;
        eprintln!("installing Debian unstable from {mirror} into {}", root.display());
        // Left to debootstrap, the folders above the tree would belong to root too.
        fs::create_dir_all(root.parent().unwrap_or(root)).with_context(|| format!("cannot make {}", root.display()))?;
        let mut debootstrap = as_root("debootstrap")?;
        process::run(
            debootstrap.args(["--variant=minbase", "unstable"]).arg(root).arg(mirror).stdout(std::io::stderr()),
        )
    }

    /// The words that run the command after them in the tree, which takes no privileges. The command sees the tree's
    /// programs, libraries and settings in place of the system's, and all other files at their usual paths.
    pub fn entrance(&self) -> Result<Vec<OsString>> {
        let root = self.root()?;
        let mut words = Vec::from(["bwrap", "--dev-bind", "/", "/", "--setenv", "PATH", PATH].map(OsString::from));
        for folder in ["usr", "etc", "var/cache"] {
            words.extend(["--ro-bind".into(), root.join(folder).into(), Path::new("/").join(folder).into()]);
        }
        // Programs look up the user who runs them.
        words.extend(["--ro-bind", "/etc/passwd", "/etc/passwd"].map(OsString::from));
        Ok(words)
    }

    pub fn command(&self, program: &str) -> Result<Command> {
        let entrance = self.entrance()?;
        let mut command = Command::new(&entrance[0]);
        command.args(&entrance[1..]).arg(program);
        Ok(command)
    }
}

fn has_all(root: &Path, packages: &[&str]) -> Result<bool> {
    let mut query = Command::new("dpkg-query");
    query.arg("--admindir").arg(root.join("var/lib/dpkg"));
    let states = process::read(query.args(["--show", "--showformat=${Package} ${db:Status-Status}\n"]))?;
    Ok(packages.iter().all(|package| states.lines().any(|line| line == format!("{package} installed"))))
}

fn as_root(program: &str) -> Result<Command> {
    let is_root = process::read(Command::new("id").arg("-u"))?.trim() == "0";
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.arg(program);
    Ok(command)
}

/// The label leaves out Debian's archive of security updates, which has no unstable.
fn system_mirror() -> Result<String> {
    let mut query = Command::new("apt-get");
    let mirrors = process::read(query.args(["indextargets", "--format", "$(REPO_URI)", "Label: Debian"]))?;
    let mirror = mirrors.lines().find(|mirror| mirror.starts_with("http"));
    Ok(mirror.context("apt knows no Debian mirror: run `apt-get update`, or pass --mirror")?.to_owned())
}
