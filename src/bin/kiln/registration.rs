//! `kiln register` and `kiln unregister`, on Windows.

use std::io::{self, Write};

use crate::installation::Installation;
use crate::{Result, os};

pub fn register() -> Result {
    let manifest = Installation::find()?.manifest;
    os::register(&manifest).map_err(explain)?;
    Ok(writeln!(io::stdout(), "registered {}", manifest.display())?)
}

pub fn unregister() -> Result {
    let manifest = Installation::find()?.manifest;
    let outcome = if os::unregister(&manifest).map_err(explain)? { "unregistered" } else { "nobody had registered" };
    Ok(writeln!(io::stdout(), "{outcome} {}", manifest.display())?)
}

fn explain(error: io::Error) -> String {
    let hint = if os::is_elevated() { "" } else { "; that takes an administrator's prompt, and `kiln run` does not" };
    format!("cannot change the machine's list of Vulkan drivers: {error}{hint}")
}
