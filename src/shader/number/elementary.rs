//! Exponentials, logarithms and trigonometry of singles, as short polynomials without branches.
//!
//! The coefficients are minimax fits, lowest power first.

use std::f32::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LOG2_E, PI};

use crate::ir::Expr;

const SIGN: u32 = 1 << 31;

/// (2^x − 1) / x on [0, 1].
const EXP2: [f32; 5] = [0.6931513, 0.24016445, 0.055799913, 0.00901703, 0.0018671302];
/// log2(1 + x) / x on [√½ − 1, √2 − 1], after its first term.
const LOG2: [f32; 8] =
    [-0.72134735, 0.48091064, -0.36070368, 0.28791625, -0.23894483, 0.21571561, -0.20726973, 0.125837];
/// (sin(x) − x) / x³ in x², on [0, π/2].
const SINE: [f32; 4] = [-0.1666666, 0.00833305, -0.00019808305, 2.602776e-6];
/// (atan(x) − x) / x³ in x², on [0, 1].
const ARCTANGENT: [f32; 7] =
    [-0.33332392, 0.19974214, -0.14041327, 0.099684715, -0.06020311, 0.024734049, -0.0048225305];

fn polynomial<'b>(x: Expr<'b>, coefficients: &[f32]) -> Expr<'b> {
    let (highest, lower) = (coefficients[coefficients.len() - 1], &coefficients[..coefficients.len() - 1]);
    lower.iter().rev().fold(x.builder().float(highest), |sum, &coefficient| sum.mul_add(x, coefficient))
}

/// `x` plus `x³` times a polynomial in `x²`.
fn odd_polynomial<'b>(x: Expr<'b>, coefficients: &[f32]) -> Expr<'b> {
    let square = x * x;
    x * polynomial(square, coefficients).mul_add(square, 1.0)
}

fn flip_sign<'b>(value: Expr<'b>, sign: Expr<'b>) -> Expr<'b> {
    (value.as_int() ^ sign).as_float()
}

fn sign_of(value: Expr<'_>) -> Expr<'_> {
    value.as_int() & SIGN
}

/// Clamps in the order of operands that keeps a NaN.
fn bound(x: Expr<'_>, low: f32, high: f32) -> Expr<'_> {
    x.builder().float(high).min(x.builder().float(low).max(x))
}

fn reciprocal(x: Expr<'_>) -> Expr<'_> {
    x.builder().float(1.0) / x
}

/// Results below the smallest normal number are zero.
pub fn exp2(x: Expr<'_>) -> Expr<'_> {
    let x = bound(x, -127.0, 128.0);
    let whole = x.floor();
    let fraction = x - whole;
    polynomial(fraction, &EXP2).mul_add(fraction, 1.0) * ((whole.float_to_signed() + 127) << 23).as_float()
}

/// Denormals count as zero.
pub fn log2(x: Expr<'_>) -> Expr<'_> {
    let exponent = (x.as_int() - FRAC_1_SQRT_2.to_bits()).sar(23);
    let near_zero = (x.as_int() - (exponent << 23)).as_float() - 1.0;
    let result = polynomial(near_zero, &LOG2).mul_add(near_zero, LOG2_E).mul_add(near_zero, exponent.signed_to_float());
    let is_normal =
        (x.as_int() - f32::MIN_POSITIVE.to_bits()).ult(f32::INFINITY.to_bits() - f32::MIN_POSITIVE.to_bits());
    let special = x.abs().lt(f32::MIN_POSITIVE).select(f32::NEG_INFINITY, x.lt(0.0).select(f32::NAN, x));
    is_normal.select(result, special)
}

pub fn exp(x: Expr<'_>) -> Expr<'_> {
    exp2(x * LOG2_E)
}

pub fn log(x: Expr<'_>) -> Expr<'_> {
    log2(x) * LN_2
}

pub fn pow<'b>(x: Expr<'b>, y: Expr<'b>) -> Expr<'b> {
    // A few products are faster and closer, and shaders count on GPUs to square a negative number this way.
    match y.as_literal().map(f32::from_bits) {
        Some(0.5) => x.sqrt(),
        Some(power @ 1.0..=64.0) if f32::from(power as u8) == power => {
            let power = power as u32;
            let step =
                |value: Expr<'b>, bit: u32| if power >> bit & 1 != 0 { value * value * x } else { value * value };
            (0..power.ilog2()).rev().fold(x, step)
        }
        // To the power of zero, zero gives one and not NaN.
        _ => exp2(y * x.builder().float(f32::MIN).max(log2(x))),
    }
}

/// How far the float [`PI`] lies above π.
const PI_ERROR: f32 = (PI as f64 - std::f64::consts::PI) as f32;

/// An angle less a whole number of turns, as an exact float and a small correction to it.
///
/// A float cannot count the half turns in a large angle. So the turns go first, in steps of 4096, which leaves an angle
/// below 2¹⁴ and changes none that is smaller. That serves up to about 2³³.
struct Angle<'b> {
    near: Expr<'b>,
    steps: Expr<'b>,
}

impl<'b> Angle<'b> {
    const HALF_TURNS_PER_STEP: f32 = 8192.0;

    fn new(x: Expr<'b>) -> Self {
        let steps = (x * (FRAC_1_PI / Self::HALF_TURNS_PER_STEP)).round_even();
        Self { near: steps.mul_add(-PI * Self::HALF_TURNS_PER_STEP, x), steps }
    }

    fn corrected(&self, angle: Expr<'b>) -> Expr<'b> {
        self.steps.mul_add(PI_ERROR * Self::HALF_TURNS_PER_STEP, angle)
    }

    fn in_half_turns(&self) -> Expr<'b> {
        self.corrected(self.near) * FRAC_1_PI
    }

    /// The sine of this angle less `half_turns`, negated if `parity` is odd.
    fn sine_after(&self, half_turns: Expr<'b>, parity: Expr<'b>) -> Expr<'b> {
        let reduced = self.corrected(half_turns.mul_add(PI_ERROR, half_turns.mul_add(-PI, self.near)));
        // Rounding may pass one, and so does a huge argument, which does not reduce.
        flip_sign(bound(odd_polynomial(reduced, &SINE), -1.0, 1.0), parity.float_to_signed() << 31)
    }
}

pub fn sin(x: Expr<'_>) -> Expr<'_> {
    let angle = Angle::new(x);
    let half_turns = angle.in_half_turns().round_even();
    angle.sine_after(half_turns, half_turns)
}

pub fn cos(x: Expr<'_>) -> Expr<'_> {
    let angle = Angle::new(x);
    let next = angle.in_half_turns().floor() + 1.0;
    angle.sine_after(next - 0.5, next)
}

pub fn tan(x: Expr<'_>) -> Expr<'_> {
    sin(x) / cos(x)
}

pub fn atan2<'b>(y: Expr<'b>, x: Expr<'b>) -> Expr<'b> {
    let (builder, steep) = (x.builder(), x.abs().lt(y.abs()));
    let (smaller, larger) = (steep.select(x, y).abs(), steep.select(y, x).abs());
    // Two zeros or two infinities have no quotient.
    let ratio = smaller.equals(larger).select(larger.gt(0.0).select(1.0, 0.0), smaller / larger);
    let octant = odd_polynomial(ratio, &ARCTANGENT);
    let quadrant = steep.select(builder.float(FRAC_PI_2) - octant, octant);
    flip_sign(x.as_int().lt(0).select(builder.float(PI) - quadrant, quadrant), sign_of(y))
}

pub fn atan(x: Expr<'_>) -> Expr<'_> {
    let steep = x.abs().gt(1.0);
    let angle = odd_polynomial(steep.select(reciprocal(x), x).abs(), &ARCTANGENT);
    flip_sign(steep.select(x.builder().float(FRAC_PI_2) - angle, angle), sign_of(x))
}

fn other_leg(x: Expr<'_>) -> Expr<'_> {
    (-x).mul_add(x, 1.0).sqrt()
}

pub fn asin(x: Expr<'_>) -> Expr<'_> {
    atan(x / other_leg(x))
}

pub fn acos(x: Expr<'_>) -> Expr<'_> {
    atan2(other_leg(x), x)
}

/// Half of e^|x| and half of its reciprocal.
fn half_exponentials(x: Expr<'_>) -> (Expr<'_>, Expr<'_>) {
    let rising = exp(x.abs()) * 0.5;
    (rising, x.builder().float(0.25) / rising)
}

pub fn sinh(x: Expr<'_>) -> Expr<'_> {
    let (rising, falling) = half_exponentials(x);
    flip_sign(rising - falling, sign_of(x))
}

pub fn cosh(x: Expr<'_>) -> Expr<'_> {
    let (rising, falling) = half_exponentials(x);
    rising + falling
}

pub fn tanh(x: Expr<'_>) -> Expr<'_> {
    let falling = exp2(x.abs() * (-2.0 * LOG2_E));
    flip_sign((x.builder().float(1.0) - falling) / (falling + 1.0), sign_of(x))
}

/// log(x + √(x² + addend)), without overflow in the square.
fn area(x: Expr<'_>, addend: f32) -> Expr<'_> {
    let huge = x.gt(1e18);
    log(huge.select(x, x + x.mul_add(x, addend).sqrt())) + huge.select(LN_2, 0.0)
}

pub fn asinh(x: Expr<'_>) -> Expr<'_> {
    flip_sign(area(x.abs(), 1.0), sign_of(x))
}

pub fn acosh(x: Expr<'_>) -> Expr<'_> {
    area(x, -1.0)
}

pub fn atanh(x: Expr<'_>) -> Expr<'_> {
    log2((x + 1.0) / (x.builder().float(1.0) - x)) * (0.5 * LN_2)
}
