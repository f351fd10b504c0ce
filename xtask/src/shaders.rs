//! `cargo xtask shaders`: compiles the demo's GLSL to the SPIR-V that is committed beside it, so that building Kiln
//! needs no shader compiler.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Holds a digest of the sources. The SPIR-V itself cannot be compared, as it varies with the compiler's version.
const STAMP: &str = "sources.blake3";

const STAGES: [&str; 5] = ["vert", "frag", "rgen", "rmiss", "rchit"];

fn folder() -> PathBuf {
    crate::workspace().join("toolkit/src/scene/shaders")
}

fn files(extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder())?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| extensions.iter().any(|&extension| path.extension() == Some(extension.as_ref())));
    paths.sort();
    Ok(paths)
}

fn digest() -> Result<String> {
    let sources = files(&[&STAGES[..], &["glsl"]].concat())?.iter().map(fs::read).collect::<Result<Vec<_>, _>>()?;
    Ok(format!("{}\n", blake3::hash(&sources.concat())))
}

pub fn run() -> Result<()> {
    for source in files(&STAGES)? {
        let mut compiler = Command::new("glslangValidator");
        let is_for_rays = source.extension().is_some_and(|stage| stage != "vert" && stage != "frag");
        compiler.args(["--target-env", if is_for_rays { "vulkan1.2" } else { "vulkan1.0" }]);
        compiler.args(["-V", "-g0", "--quiet"]).arg(&source).arg("-o").arg(format!("{}.spv", source.display()));
        ensure!(compiler.status().context("cannot run glslangValidator")?.success(), "{} has errors", source.display());
    }
    Ok(fs::write(folder().join(STAMP), digest()?)?)
}

#[test]
fn the_committed_spirv_is_fresh() {
    assert_eq!(fs::read_to_string(folder().join(STAMP)).unwrap(), digest().unwrap(), "run `cargo xtask shaders`");
}
