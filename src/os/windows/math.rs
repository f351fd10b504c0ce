//! MinGW's own functions of these names round several times, which would change pixels.

pub use libm::{fma, fmaf};
