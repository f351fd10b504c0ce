//! Pipeline creation, binaries, keys and caches, and the `kiln` command that looks after them.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks, reason = "these tests are Vulkan calls on live objects")]

mod binaries;
// It runs Cargo, which Wine lacks.
#[cfg(unix)]
mod build_id;
mod calls;
mod command;
mod creation;
mod executables;
mod faults;
mod internal_cache;
mod keys;
mod pipeline_cache;
mod portability;
mod recompiling;
mod scene;
