//! `cargo xtask generate`: the Rust that is derived from the Vulkan registry.

mod capabilities;
mod depends;
mod entry_points;
mod formats;
mod missing_types;
mod names;
mod registry;
mod supported;

use std::fs;

use anyhow::{Context, Result};

use self::registry::Registry;

const HEADER: &str = "// Generated from vk.xml by `cargo xtask generate`. Do not edit.\n\n";

/// Each file's path in the workspace, and its text.
fn files() -> Result<Vec<(&'static str, String)>> {
    let registry = Registry::load()?;
    let files = [
        ("src/api/generated/shims.rs", entry_points::shims(&registry)?),
        ("src/api/generated/table.rs", entry_points::table(&registry)?),
        ("src/device/generated.rs", capabilities::generate(&registry)?),
        ("src/format/generated.rs", formats::generate(&registry)?),
        ("src/vk_ext.rs", missing_types::generate(&registry)?),
        ("toolkit/src/generated.rs", missing_types::for_toolkit(&registry)?),
    ];
    Ok(files.into_iter().map(|(path, text)| (path, format!("{HEADER}{text}"))).collect())
}

pub fn run() -> Result<()> {
    for (path, text) in files()? {
        let target = crate::workspace().join(path);
        if fs::read_to_string(&target).ok().as_ref() != Some(&text) {
            fs::write(target, text).with_context(|| format!("cannot write {path}"))?;
            println!("wrote {path}");
        }
    }
    Ok(())
}

#[test]
fn committed_files_are_fresh() -> Result<()> {
    for (path, text) in files()? {
        let committed = fs::read_to_string(crate::workspace().join(path))?;
        assert!(committed == text, "{path} is stale: run `cargo xtask generate`");
    }
    Ok(())
}
