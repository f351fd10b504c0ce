//! Derives the compiler's build id. Machine code from a build with the same id is run as it is, so the id covers all
//! that generated code can depend on: the driver's sources, the dependencies and the Rust compiler.
//!
//! Kiln's lock file names the dependencies only when Kiln is built in its own workspace. A program that depends on it
//! has another, which Cargo does not point out, and `src/pipeline/build_id.rs` then accounts for the dependencies.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // See `stay_loaded` in `src/os`.
    if cargo_variable("CARGO_CFG_TARGET_OS") == "linux" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }

    let mut files = vec![PathBuf::from("Cargo.toml")];
    println!("cargo::rustc-check-cfg=cfg(lock_is_hashed)");
    if uses_own_lock() {
        println!("cargo::rustc-cfg=lock_is_hashed");
        files.push(PathBuf::from("Cargo.lock"));
    }
    collect_sources(Path::new("src"), &mut files)?;
    files.sort();

    let mut hasher = blake3::Hasher::new_derive_key("Kiln build id");
    let mut add = |bytes: &[u8]| {
        hasher.update(&(bytes.len() as u64).to_le_bytes()).update(bytes);
    };
    for file in &files {
        // A new file needs no watching, since it comes with a `mod` line in an old one.
        println!("cargo::rerun-if-changed={}", file.display());
        add(file.as_os_str().as_encoded_bytes());
        add(&fs::read(file)?);
    }
    // Generated code reads the driver's structures, whose layout belongs to the Rust compiler and the target.
    add(&Command::new(cargo_variable("RUSTC")).arg("--version").output()?.stdout);
    add(cargo_variable("TARGET").as_encoded_bytes());

    fs::write(Path::new(&cargo_variable("OUT_DIR")).join("build_id"), hasher.finalize().as_bytes())
}

/// `cargo install` takes a published crate as the primary package, but resolves its dependencies anew.
fn uses_own_lock() -> bool {
    let is_published = Path::new("Cargo.toml.orig").exists();
    option_env!("CARGO_PRIMARY_PACKAGE").is_some() && !is_published && Path::new("Cargo.lock").exists()
}

fn collect_sources(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && path != Path::new("src/bin") {
            collect_sources(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    Ok(())
}

fn cargo_variable(name: &str) -> std::ffi::OsString {
    env::var_os(name).unwrap_or_else(|| panic!("Cargo sets {name}"))
}
