//! `install`, `uninstall` and `dist`. All lay out the same tree, which works wherever it is moved.

mod dist;
mod platform;
mod wheel;

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};
pub use dist::{Dist, dist};

use crate::driver::{Profile, manifest_for};
use crate::workspace;

/// The `kiln` command finds the library and the manifest by these paths.
struct Layout {
    program: &'static str,
    library: &'static str,
    /// The loader takes no other in a manifest.
    separator: &'static str,
}

const UNIX: Layout = Layout { program: "bin/kiln", library: "lib/kiln/libvulkan_kiln.so", separator: "/" };
const WINDOWS: Layout = Layout { program: "bin/kiln.exe", library: "lib/kiln/vulkan_kiln.dll", separator: "\\" };
const MANIFEST: &str = "share/vulkan/icd.d/kiln_icd.json";
const DOCUMENT_FOLDER: &str = "share/doc/kiln";
const DOCUMENTS: [&str; 3] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"];

#[derive(clap::Args)]
pub struct Prefix {
    /// The folder that gets bin, lib and share [default: ~/.local]
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

impl Prefix {
    fn path(&self) -> Result<PathBuf> {
        let prefix = self.prefix.as_deref().unwrap_or(Path::new("~/.local"));
        // Shells leave the tilde of `--prefix=~/x` alone.
        Ok(match prefix.strip_prefix("~") {
            Ok(rest) => env::home_dir().context("there is no home folder: pass --prefix")?.join(rest),
            Err(_) => std::path::absolute(prefix)?,
        })
    }
}

#[derive(clap::Args)]
pub struct Install {
    #[command(flatten)]
    prefix: Prefix,
    #[command(flatten)]
    profile: Profile,
}

struct File {
    /// From the prefix.
    path: String,
    bytes: Vec<u8>,
    mode: u32,
}

pub fn install(Install { prefix, profile }: Install) -> Result<()> {
    let prefix = prefix.path()?;
    let cargo_build = || {
        let mut cargo = crate::process::cargo();
        cargo.arg("build");
        Ok(cargo)
    };
    write(&prefix, &build(&profile, &UNIX, "strip", cargo_build)?)?;
    let (program, search_path) = (prefix.join(UNIX.program), env::var_os("PATH").unwrap_or_default());
    println!("installed Kiln in {}", prefix.display());
    if !env::split_paths(&search_path).any(|folder| program.parent() == Some(&folder)) {
        println!("{} is in no folder of PATH", program.display());
    }
    Ok(())
}

pub fn uninstall(prefix: Prefix) -> Result<()> {
    let prefix = prefix.path()?;
    let documents = DOCUMENTS.map(|name| Path::new(DOCUMENT_FOLDER).join(name));
    let mut removed = 0;
    for path in [UNIX.program, UNIX.library, MANIFEST].map(PathBuf::from).into_iter().chain(documents) {
        let path = prefix.join(path);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            result => result.with_context(|| format!("cannot remove {}", path.display()))?,
        }
        removed += 1;
        // Kiln's own folders go once they are empty. The others may have been there before.
        if let Some(folder) = path.parent().filter(|folder| folder.ends_with("kiln")) {
            fs::remove_dir(folder).ok();
        }
    }
    println!("removed {removed} files from {}", prefix.display());
    Ok(())
}

fn build(
    profile: &Profile,
    layout: &Layout,
    strip: &str,
    cargo_build: impl Fn() -> Result<Command>,
) -> Result<Vec<File>> {
    let built = |name| stripped(strip, &profile.build_with(&mut cargo_build()?, &["--lib", "--bin", "kiln"], name)?);
    files(layout, built("kiln")?, built("vulkan_kiln")?)
}

fn files(layout: &Layout, program: Vec<u8>, library: Vec<u8>) -> Result<Vec<File>> {
    let manifest = manifest_for(Path::new(&format!("../../../{}", layout.library).replace('/', layout.separator)))?;
    let mut files = vec![
        File { path: layout.program.into(), bytes: program, mode: 0o755 },
        File { path: layout.library.into(), bytes: library, mode: 0o644 },
        File { path: MANIFEST.into(), bytes: manifest.into_bytes(), mode: 0o644 },
    ];
    for name in DOCUMENTS {
        let bytes = fs::read(workspace().join(name)).with_context(|| format!("cannot read {name}"))?;
        files.push(File { path: format!("{DOCUMENT_FOLDER}/{name}"), bytes, mode: 0o644 });
    }
    Ok(files)
}

fn stripped(strip: &str, path: &Path) -> Result<Vec<u8>> {
    let scratch = tempfile::tempdir()?;
    let output = scratch.path().join("stripped");
    run(Command::new(strip).arg(path).arg("-o").arg(&output))?;
    Ok(fs::read(output)?)
}

fn write(prefix: &Path, files: &[File]) -> Result<()> {
    for file in files {
        let path = prefix.join(&file.path);
        let replace = || -> io::Result<()> {
            let folder = path.parent().expect("each file is in a folder");
            fs::create_dir_all(folder)?;
            // Writing in place would change the code of programs that are running.
            let draft = tempfile::NamedTempFile::new_in(folder)?;
            fs::write(&draft, &file.bytes)?;
            fs::set_permissions(&draft, fs::Permissions::from_mode(file.mode))?;
            Ok(draft.into_temp_path().persist(&path)?)
        };
        replace().with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn run(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().with_context(|| format!("cannot run {name}"))?;
    ensure!(output.status.success(), "{name} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

#[test]
fn the_manifest_leads_to_the_library_and_uninstalling_leaves_the_rest() {
    let prefix = tempfile::Builder::new().prefix("a prefix").tempdir().unwrap();
    let prefix = prefix.path();
    write(prefix, &files(&UNIX, b"program".to_vec(), b"library".to_vec()).unwrap()).unwrap();
    let manifest: serde_json::Value = serde_json::from_slice(&fs::read(prefix.join(MANIFEST)).unwrap()).unwrap();
    let library = prefix.join(MANIFEST).with_file_name(manifest["ICD"]["library_path"].as_str().unwrap());
    assert_eq!(fs::read(library).unwrap(), b"library");

    fs::write(prefix.join("bin/other"), "").unwrap();
    uninstall(Prefix { prefix: Some(prefix.into()) }).unwrap();
    let left = run(Command::new("find").current_dir(prefix).args(["-type", "f", "-o", "-name", "kiln"]));
    assert_eq!(left.unwrap(), "./bin/other\n");
}
