//! From lane IR to something that runs: the x86-64 back end, executable memory and the reference interpreter.

mod float_mode;
mod interpreter;
mod kernel;
mod mapping;
pub mod perf_map;
mod routines;
#[cfg(test)]
mod tests;
mod x86;

pub use float_mode::with_default as with_default_float_mode;
pub use kernel::{Code, Kernel, Line};
pub use mapping::try_mapping_code;
pub use routines::{Atomic, AtomicRequest, ROUTINES, Routines, Wide, atomic_row, narrow_to_odd};
pub use x86::waits_on_itself;
