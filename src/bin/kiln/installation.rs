//! Finds the driver's library and manifest, from where this program lies.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::{env, fs, process};

use crate::Result;

const LIBRARY: &str = if cfg!(windows) { "vulkan_kiln.dll" } else { "libvulkan_kiln.so" };

pub struct Installation {
    pub library: PathBuf,
    pub manifest: PathBuf,
}

impl Installation {
    pub fn find() -> Result<Self> {
        let program = env::current_exe()?;
        let folder = program.parent().ok_or("this program has no folder")?;
        // Where `cargo xtask install` and the packages put them.
        let prefix = folder.parent().unwrap_or(folder);
        let library = prefix.join("lib").join("kiln").join(LIBRARY);
        let manifest = prefix.join("share").join("vulkan").join("icd.d").join("kiln_icd.json");
        if library.is_file() && manifest.is_file() {
            return Ok(Self { library, manifest });
        }
        // In a build tree, `cargo run` and `cargo test` bring only the copy in `deps` up to date.
        let built = [folder.join("deps").join(LIBRARY), folder.join(LIBRARY)].into_iter().find(|path| path.is_file());
        let library = built.ok_or_else(|| {
            format!(
                "the driver is not installed at {library:?}. `cargo install` copies only this program; \
                 `cargo xtask install` and the packages bring the driver too"
            )
        })?;
        let manifest = library.with_file_name("kiln_icd.json");
        write_manifest(&manifest).map_err(|error| format!("cannot write {manifest:?}: {error}"))?;
        Ok(Self { library, manifest })
    }
}

/// For the library in the same folder.
fn write_manifest(path: &Path) -> Result {
    let mut manifest: serde_json::Value = serde_json::from_str(include_str!("../../../icd_manifest.json"))?;
    // Only the system's own separator tells the loader that this is a path, and no name to search for.
    manifest["ICD"]["library_path"] = format!(".{MAIN_SEPARATOR}{LIBRARY}").into();
    let text = format!("{manifest:#}\n");
    if fs::read_to_string(path).ok().as_ref() != Some(&text) {
        // Another process's loader may be reading it.
        let draft = path.with_extension(process::id().to_string());
        fs::write(&draft, text)?;
        fs::rename(draft, path)?;
    }
    Ok(())
}
