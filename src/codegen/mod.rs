//! From lane IR to something that runs: the back ends, executable memory and the reference interpreter.
//!
//! A back end is a choice of instructions, their encoding and a description of its registers. All else is shared:
//!
//! | step | shared | a back end implements |
//! |---|---|---|
//! | fit the IR to the CPU | `halves`, `interleave` | |
//! | select instructions, giving a `machine::Machine` | `select`, `source`, `pool` | `select::Selector` |
//! | allocate registers | `allocate` | `target::Target` |
//! | write the code | `emit` | `emit::Encoder` |

mod allocate;
#[cfg(any(target_arch = "aarch64", test))]
mod arm;
mod emit;
mod float_mode;
mod frame;
mod halves;
mod interleave;
mod interpreter;
mod kernel;
mod latency;
mod machine;
mod mapping;
mod operand;
pub mod perf_map;
mod pool;
mod routines;
mod select;
mod source;
mod target;
#[cfg(test)]
mod tests;
mod x86;

pub use float_mode::with_default as with_default_float_mode;
pub use frame::Line;
pub use kernel::{Code, Kernel};
pub use latency::waits_on_itself;
pub use mapping::try_mapping_code;
pub use routines::{
    Atomic, AtomicRequest, MATRIX_SCRATCH_BYTES, MATRIX_SIDE, MatrixMemory, MatrixOperation, ROUTINES, Routines, Wide,
    atomic_row, matrix_row, narrow_to_odd,
};
