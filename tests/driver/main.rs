//! Tests of the built driver through the Vulkan API, a module for each area. They are one program, which links once.
//!
//! With `TEST_THROUGH_LOADER=1` they go through the system's loader to the driver that the environment names, so that
//! a test can be checked against another driver, or under the validation layer.

pub mod support;

mod api;
mod demo;
mod images;
mod launch;
mod pipelines;
mod rays;
mod scenes;
mod shaders;

use kiln_toolkit::{gpu, record};
