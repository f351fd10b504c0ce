//! The archive, the Debian package and the Python wheel.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::platform::{GLIBC_MINOR, Platform};
use super::{File, build, run, wheel, write};
use crate::driver::Profile;
use crate::process::cargo;
use crate::workspace;

#[derive(clap::Args)]
pub struct Dist {
    #[arg(default_value = "linux")]
    platforms: Vec<Platform>,
    /// Where the packages go [default: target/dist]
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    profile: Profile,
}

/// What each kind of package says about itself.
pub struct Release {
    pub name: String,
    pub version: String,
    pub summary: String,
    pub license: String,
    pub platform: Platform,
}

/// Writes one package into a folder, and returns its path.
type Packer = fn(&Release, &[File], &Path) -> Result<PathBuf>;

pub fn dist(Dist { platforms, output, profile }: Dist) -> Result<()> {
    let output = output.unwrap_or_else(|| workspace().join("target/dist"));
    fs::create_dir_all(&output).with_context(|| format!("cannot create {}", output.display()))?;
    for platform in platforms {
        let files = build(&profile, platform.layout(), platform.strip(), || platform.cargo_build())?;
        let release = Release::read(platform)?;
        let needed = files.iter().filter_map(|file| newest_glibc(&file.bytes)).max().unwrap_or(0);
        ensure!(needed <= GLIBC_MINOR, "the driver needs glibc 2.{needed}, and the packages promise 2.{GLIBC_MINOR}");
        let packages: &[Packer] =
            if platform == Platform::Windows { &[zip, wheel::write] } else { &[tarball, wheel::write, deb] };
        for package in packages {
            println!("{}", package(&release, &files, &output)?.display());
        }
    }
    Ok(())
}

impl Release {
    fn read(platform: Platform) -> Result<Self> {
        let metadata = run(cargo().args(["metadata", "--no-deps", "--format-version=1"]))?;
        let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
        let package = metadata["packages"].as_array().into_iter().flatten().find(|it| it["name"] == "vulkan-kiln");
        let field = |name| package.and_then(|it| Some(it[name].as_str()?.to_owned())).context(name);
        Ok(Self {
            name: field("name")?,
            version: field("version")?,
            summary: field("description")?,
            license: field("license")?,
            platform,
        })
    }
}

/// By the symbol versions in an ELF file's strings.
fn newest_glibc(elf: &[u8]) -> Option<u32> {
    let minor = |name: &[u8]| str::from_utf8(name.strip_prefix(b"GLIBC_2.")?).ok()?.split('.').next()?.parse().ok();
    elf.split(|&byte| byte == 0).filter_map(minor).max()
}

/// Lays the files out under `top` in a scratch folder, which others can read whatever the umask is.
fn stage(top: &str, files: &[File]) -> Result<tempfile::TempDir> {
    let scratch = tempfile::tempdir()?;
    write(&scratch.path().join(top), files)?;
    run(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(scratch.path()))?;
    Ok(scratch)
}

fn tarball(release: &Release, files: &[File], output: &Path) -> Result<PathBuf> {
    let top = format!("{}-{}-{}-linux", release.name, release.version, release.platform.architecture());
    let (staged, path) = (stage(&top, files)?, output.join(format!("{top}.tar.gz")));
    let options = ["--create", "--gzip", "--sort=name", "--owner=0", "--group=0", "--force-local", "--file"];
    run(Command::new("tar").args(options).arg(&path).arg("--directory").arg(staged.path()).arg(top))?;
    Ok(path)
}

fn zip(release: &Release, files: &[File], output: &Path) -> Result<PathBuf> {
    let top = format!("{}-{}-{}-windows", release.name, release.version, release.platform.architecture());
    let path = output.join(format!("{top}.zip"));
    wheel::write_zip(&path, files.iter().map(|file| (format!("{top}/{}", file.path), &file.bytes[..], file.mode)))?;
    Ok(path)
}

fn deb(release: &Release, files: &[File], output: &Path) -> Result<PathBuf> {
    let Release { name, version, summary, platform, .. } = release;
    let architecture = if platform.architecture() == "aarch64" { "arm64" } else { "amd64" };
    let kibibytes = files.iter().map(|file| file.bytes.len().div_ceil(1024)).sum::<usize>();
    let control = format!(
        "Package: {name}\nVersion: {version}\nArchitecture: {architecture}\nMaintainer: The Kiln authors\n\
         Installed-Size: {kibibytes}\nDepends: libc6 (>= 2.{GLIBC_MINOR}), libvulkan1\n\
         Provides: vulkan-icd\nSection: libs\nPriority: optional\nDescription: {summary}\n"
    );
    let (staged, path) = (stage("usr", files)?, output.join(format!("{name}_{version}_{architecture}.deb")));
    write(staged.path(), &[File { path: "DEBIAN/control".into(), bytes: control.into_bytes(), mode: 0o644 }])?;
    run(Command::new("chmod").arg("755").arg(staged.path().join("DEBIAN")))?;
    run(Command::new("dpkg-deb").args(["--root-owner-group", "-Zxz", "--build"]).arg(staged.path()).arg(&path))?;
    Ok(path)
}

#[test]
fn glibc_versions_compare_as_numbers() {
    assert_eq!(newest_glibc(b"\0GLIBC_2.2.5\0GLIBC_2.34\0GLIBC_2.9\0GCC_4.2\0"), Some(34));
}
