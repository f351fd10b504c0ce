//! Kiln's development chores.

mod generate;

use std::path::Path;

use clap::Parser;

/// Kiln's development chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Rewrite the Rust files that are derived from the Vulkan registry
    Generate,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Generate => generate::run(),
    }
}

/// The top of the checkout.
fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
