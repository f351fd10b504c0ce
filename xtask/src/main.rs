//! Kiln's development chores.

mod cts;
mod driver;
mod generate;

use std::path::Path;

use clap::Parser;

/// Kiln's development chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Rewrite the Rust files that are derived from the Vulkan registry
    Generate,
    /// Run cases of the Khronos conformance suite with the deqp-vk that DEQP_VK names
    Cts(cts::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Generate => generate::run(),
        Task::Cts(arguments) => cts::run(arguments),
    }
}

/// The top of the checkout.
fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
