//! A Python wheel with no Python in it: installers put its scripts and data into the environment's prefix.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::File;
use super::dist::Release;
use super::platform::{GLIBC_MINOR, Platform};

pub fn write(release: &Release, files: &[File], output: &Path) -> Result<PathBuf> {
    let Release { name, version, summary, license, platform } = release;
    let stem = format!("{}-{version}", name.replace('-', "_"));
    let tag = match platform {
        Platform::Windows => "py3-none-win_amd64".to_owned(),
        _ => format!("py3-none-manylinux_2_{GLIBC_MINOR}_{}", platform.architecture()),
    };
    let metadata = format!(
        "Metadata-Version: 2.4\nName: {name}\nVersion: {version}\nSummary: {summary}\nLicense-Expression: {license}\n"
    );
    let wheel = format!("Wheel-Version: 1.0\nGenerator: xtask\nRoot-Is-Purelib: false\nTag: {tag}\n");

    let place = |file: &File| match file.path.strip_prefix("bin/") {
        Some(program) => format!("{stem}.data/scripts/{program}"),
        None => format!("{stem}.data/data/{}", file.path),
    };
    let about = |name| format!("{stem}.dist-info/{name}");
    let mut members: Vec<_> = files.iter().map(|file| (place(file), &file.bytes[..], file.mode)).collect();
    members.extend([(about("METADATA"), metadata.as_bytes(), 0o644), (about("WHEEL"), wheel.as_bytes(), 0o644)]);
    let line = |(name, bytes, _): &(String, &[u8], u32)| {
        format!("{name},sha256={},{}\n", BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(bytes)), bytes.len())
    };
    let record = members.iter().map(line).collect::<String>() + &about("RECORD") + ",,\n";
    members.push((about("RECORD"), record.as_bytes(), 0o644));

    let path = output.join(format!("{stem}-{tag}.whl"));
    write_zip(&path, members)?;
    Ok(path)
}

/// Each member has a name, its bytes and its mode.
pub fn write_zip<'a>(path: &Path, members: impl IntoIterator<Item = (String, &'a [u8], u32)>) -> Result<()> {
    let mut archive = ZipWriter::new(fs::File::create(path)?);
    for (name, bytes, mode) in members {
        archive.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
        archive.write_all(bytes)?;
    }
    archive.finish()?;
    Ok(())
}
