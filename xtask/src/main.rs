//! Kiln's development chores.

mod bench;
mod clients;
mod compare;
mod cross;
mod cts;
mod driver;
mod generate;
#[cfg(test)]
mod imports;
mod package;
mod process;
mod programs;
mod shaders;
mod table;
mod test;

use std::path::{Path, PathBuf};

use clap::Parser;

/// Kiln's development chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install what the tests need, then check and test everything
    Test(test::Arguments),
    /// Rewrite the Rust files that are derived from the Vulkan registry
    Generate,
    /// Run cases of the Khronos conformance suite with the deqp-vk that DEQP_VK names
    Cts(cts::Arguments),
    /// Install the driver, its manifest and the kiln command
    Install(package::Install),
    /// Remove what install put in place
    Uninstall(package::Prefix),
    /// Make an archive, a Python wheel and, for Linux, a Debian package
    Dist(package::Dist),
    /// Measure Kiln against its peers
    Bench(bench::Arguments),
    /// Install real programs and run them on Kiln
    Clients(clients::Arguments),
    /// Run a Cargo command for another platform, whose programs and tests run in an emulator
    Cross(cross::Arguments),
    /// Count under QEMU the instructions that the benchmark's kernels take on neon and on avx2
    Instructions(cross::instructions::Arguments),
    /// Compile the demo's GLSL to the SPIR-V beside it
    Shaders,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Test(arguments) => test::run_all(arguments),
        Task::Generate => generate::run(),
        Task::Cts(arguments) => cts::run(arguments),
        Task::Install(arguments) => package::install(arguments),
        Task::Uninstall(prefix) => package::uninstall(prefix),
        Task::Dist(arguments) => package::dist(arguments),
        Task::Bench(arguments) => bench::run(arguments),
        Task::Clients(arguments) => clients::run(arguments),
        Task::Cross(arguments) => cross::run(arguments),
        Task::Instructions(arguments) => cross::instructions::run(arguments),
        Task::Shaders => shaders::run(),
    }
}

/// The top of the checkout.
fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// Where Cargo builds.
fn target_folder() -> PathBuf {
    workspace().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}
