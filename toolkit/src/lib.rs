//! A small Vulkan client, shared by Kiln's demo, tests, examples and benchmark. It runs on any driver.

pub mod compile;
#[rustfmt::skip]
pub mod generated;
pub mod gpu;
pub mod scene;
