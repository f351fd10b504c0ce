//! Runs on Kiln with no Vulkan loader and no installed driver, as a test does that has Kiln as a dev-dependency.
//!
//!     cargo run --example linked_in

pub mod common;

use ash::prelude::VkResult;
use kiln_toolkit::gpu::{Gpu, Options};

fn main() -> VkResult<()> {
    // In place of `ash::Entry::load()`. All that follows is ordinary Vulkan.
    let entry = vulkan_kiln::entry();

    let gpu = Gpu::new(&entry, Options::default())?;
    let squares = common::squares(&gpu, |bindings| VkResult::Ok(gpu.compute(&common::shader(), bindings)))?;
    println!("{}: {squares:?}", gpu.name());
    Ok(())
}
