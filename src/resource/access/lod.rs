//! The level of detail, in fixed point with [`FILTER_PRECISION_BITS`] below the level.

use super::cube::Face;
use super::position::vector;
use super::routines::Call;
use super::texture::Shape;
use super::{Lod, row};
use crate::abi::Rows;
use crate::resource::sampler::{FILTER_PRECISION_BITS, MAX_LOD, MAX_LOD_BIAS, WHOLE};
use crate::simd::{Float, Int, Simd};

/// A cubic for half of `log2(x)` from 1 to 2, in steps, and good to about a tenth of one.
const HALF_LOG2: [f32; 4] = [-273.438, 385.429, -131.431, 19.546];

pub struct Detail<S: Simd> {
    /// With its biases, but not clamped.
    pub lod: Int<S>,
    /// How many times longer than wide the footprint is taken to be, and its long axis in normalized coordinates.
    pub anisotropy: Option<(Float<S>, [Float<S>; 2])>,
}

impl<S: Simd> Detail<S> {
    #[inline(always)]
    pub fn new(rows: &Rows, call: &Call, shape: Shape) -> Self {
        let mode = call.request().lod;
        let mut detail = match mode {
            Lod::Zero => Self { lod: Int::from(0), anisotropy: None },
            Lod::Explicit => Self { lod: load_lod(rows, row::LOD), anisotropy: None },
            _ => Self::from_gradients(gradients(rows, mode, shape), call, shape),
        };
        let mut bias = Int::from(call.sampler.lod_bias);
        if mode == Lod::Bias {
            let limit = MAX_LOD_BIAS as i32 * WHOLE as i32;
            bias = (bias + load_lod(rows, row::LOD)).clamp(-limit, limit);
        }
        detail.lod = detail.lod + bias;
        detail
    }

    #[inline(always)]
    fn from_gradients([along_x, along_y]: [[Float<S>; 3]; 2], call: &Call, shape: Shape) -> Self {
        let (x, y) = (squared_texels(along_x, call, shape), squared_texels(along_y, call, shape));
        let longest = x.max(y);
        let Some(limit) = call.sampler.max_anisotropy.filter(|_| shape == Shape::Plane && !call.texture.integer) else {
            return Self { lod: log2_of_root(longest), anisotropy: None };
        };
        // A footprint narrower than a texel gains nothing from more samples than it has texels.
        let squared_ratio = (longest / x.min(y).max(1.0)).clamp(1.0, limit * limit);
        let x_longer = y.lt(x);
        let axis = [x_longer.select_float(along_x[0], along_y[0]), x_longer.select_float(along_x[1], along_y[1])];
        Self { lod: log2_of_root(longest / squared_ratio), anisotropy: Some((squared_ratio.sqrt(), axis)) }
    }

    /// Within the limits of the sampler and the shader.
    #[inline(always)]
    pub fn clamped(&self, rows: &Rows, call: &Call) -> Int<S> {
        let lod = if call.request().min_lod { self.lod.max(load_lod(rows, row::MIN_LOD)) } else { self.lod };
        lod.clamp(call.sampler.min_lod, call.sampler.max_lod)
    }
}

/// The level that a clamped level of detail selects: whole unless the sampler blends levels.
#[inline(always)]
pub fn select_level<S: Simd>(lod: Int<S>, call: &Call) -> Int<S> {
    let level = lod.clamp(call.texture.min_level, (call.texture.level_count - 1) << FILTER_PRECISION_BITS);
    if call.sampler.blends_levels { level } else { (level + (WHOLE / 2 - 1)) & !(WHOLE - 1) }
}

#[inline(always)]
fn load_lod<S: Simd>(rows: &Rows, row: usize) -> Int<S> {
    (Float::load(&rows.0[row]).clamp(-MAX_LOD, MAX_LOD) * WHOLE as f32).round_to_int()
}

/// Along x and y on the screen, in normalized coordinates.
#[inline(always)]
fn gradients<S: Simd>(rows: &Rows, mode: Lod, shape: Shape) -> [[Float<S>; 3]; 2] {
    let coordinates = vector(rows, row::COORDINATES);
    let mut gradients = if mode == Lod::Gradient {
        [vector(rows, row::GRADIENT_X), vector(rows, row::GRADIENT_Y)]
    } else {
        let [s, t, r] = [coordinates[0].quad_steps(), coordinates[1].quad_steps(), coordinates[2].quad_steps()];
        [[s[0], t[0], r[0]], [s[1], t[1], r[1]]]
    };
    if shape == Shape::Cube {
        let face = Face::new(coordinates);
        let [s, t, major] = face.project(coordinates);
        let inverse = Float::from(1.0) / major;
        for gradient in &mut gradients {
            let [ds, dt, dmajor] = face.project(*gradient);
            let shrink = -dmajor * inverse;
            gradient[0] = s.mul_add(shrink, ds) * (inverse * 0.5);
            gradient[1] = t.mul_add(shrink, dt) * (inverse * 0.5);
        }
    }
    gradients
}

/// The square of a gradient's length on the first level.
#[inline(always)]
fn squared_texels<S: Simd>([s, t, r]: [Float<S>; 3], call: &Call, shape: Shape) -> Float<S> {
    let size = &call.texture.levels.size;
    let (u, v, w) = (s * size[0][0] as i32 as f32, t * size[1][0] as i32 as f32, r * size[2][0] as i32 as f32);
    match shape {
        Shape::Line => u * u,
        Shape::Plane | Shape::Cube => v.mul_add(v, u * u),
        Shape::Volume => w.mul_add(w, v.mul_add(v, u * u)),
    }
}

/// Exact for powers of two, and finite for any bits.
#[inline(always)]
fn log2_of_root<S: Simd>(square: Float<S>) -> Int<S> {
    // The bits of a NaN differ between tiers.
    let square = square.min(f32::MAX);
    let x = (square.bits() & 0x7f_ffff | 1f32.to_bits()).as_float();
    // In two halves, since everything else waits for this.
    let [a, b, c, d] = HALF_LOG2;
    let fraction = x.mul_add(d, c).mul_add(x * x, x.mul_add(b, a)).round_to_int();
    let exponent = (square.bits() >> 23 & 0xff) - 127;
    (exponent << (FILTER_PRECISION_BITS - 1)) + fraction
}
