//! Arithmetic that the standard library leaves to the system's C library. Use these in place of `mul_add` on numbers.

/// `a × b + c`, rounded once.
#[inline(always)]
pub fn fmaf(a: f32, b: f32, c: f32) -> f32 {
    a.mul_add(b, c)
}

/// Likewise.
#[inline(always)]
pub fn fma(a: f64, b: f64, c: f64) -> f64 {
    a.mul_add(b, c)
}
