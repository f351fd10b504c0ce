//! What the tests share: opening the driver, compiling shaders, child processes and the commonest jobs.

mod child;
mod driver;
mod jobs;
#[cfg(target_os = "linux")]
pub mod sandbox;

pub use child::{Child, Finished, command};
#[cfg(unix)]
pub use driver::loader;
pub use driver::{
    CACHES_VARIABLE, entry, extension_with, extensions, gpu, gpu_with, library, manifest, on_every_tier,
    on_every_tier_with, tiers,
};
pub use jobs::{assert_close, dispatch, full_screen, shade};
pub use kiln_toolkit::compile::{assemble, glsl, glsl_for, glsl_with_lines, optimized};
