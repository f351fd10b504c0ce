//! The level of detail.

use super::cube::Face;
use super::position::vector;
use super::routines::Call;
use super::texture::Shape;
use super::{Lod, row};
use crate::abi::Rows;
use crate::resource::MAX_LOD_BIAS;
use crate::simd::{Float, Simd};

/// Half of `log2(1 + x)` from 0 to 1, to a hundredth of the precision that levels are blended with.
const HALF_LOG2: [f32; 5] = [0.0, 0.719_505_55, -0.339_959_74, 0.162_773_71, -0.042_370_148];

pub struct Detail<S: Simd> {
    /// With its biases, but not clamped.
    pub lod: Float<S>,
    /// How many times longer than wide the footprint is taken to be, and its long axis in normalized coordinates.
    pub anisotropy: Option<(Float<S>, [Float<S>; 2])>,
}

impl<S: Simd> Detail<S> {
    #[inline(always)]
    pub fn new(rows: &Rows, call: &Call, shape: Shape) -> Self {
        let (mode, given) = (call.request().lod, Float::load(&rows.0[row::LOD]));
        let mut detail = match mode {
            Lod::Zero => Self { lod: Float::from(0.0), anisotropy: None },
            Lod::Explicit => Self { lod: given, anisotropy: None },
            Lod::Implicit | Lod::Bias | Lod::Gradient => {
                Self::from_gradients(gradients(rows, mode, shape), call, shape)
            }
        };
        let bias = Float::from(call.sampler.lod_bias);
        detail.lod =
            detail.lod + if mode == Lod::Bias { (bias + given).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS) } else { bias };
        detail
    }

    #[inline(always)]
    fn from_gradients([along_x, along_y]: [[Float<S>; 3]; 2], call: &Call, shape: Shape) -> Self {
        let (x, y) = (squared_texels(along_x, call, shape), squared_texels(along_y, call, shape));
        let longest = x.max(y);
        if call.sampler.max_anisotropy == 1.0 || shape != Shape::Plane || call.texture.integer {
            return Self { lod: log2_of_root(longest), anisotropy: None };
        }
        // A footprint narrower than a texel gains nothing from more samples than it has texels.
        let limit = call.sampler.max_anisotropy * call.sampler.max_anisotropy;
        let squared_ratio = (longest / x.min(y).max(1.0)).clamp(1.0, limit);
        let x_longer = y.lt(x);
        let axis = [x_longer.select_float(along_x[0], along_y[0]), x_longer.select_float(along_x[1], along_y[1])];
        Self { lod: log2_of_root(longest / squared_ratio), anisotropy: Some((squared_ratio.sqrt(), axis)) }
    }

    /// Within the limits of the sampler and the shader.
    #[inline(always)]
    pub fn clamped(&self, rows: &Rows, call: &Call) -> Float<S> {
        let lod = self.lod.max(call.sampler.min_lod);
        if call.request().min_lod { Float::load(&rows.0[row::MIN_LOD]).max(lod) } else { lod }.min(call.sampler.max_lod)
    }
}

/// The level that a clamped level of detail selects: whole unless the sampler blends levels.
#[inline(always)]
pub fn select_level<S: Simd>(lod: Float<S>, call: &Call) -> Float<S> {
    let level = lod.clamp(0.0, (call.texture.level_count - 1) as f32);
    if call.sampler.blends_levels { level } else { (Float::from(0.5) - level).floor().abs() }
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
fn log2_of_root<S: Simd>(square: Float<S>) -> Float<S> {
    let bits = square.abs().bits();
    let fraction = (bits & 0x7f_ffff | 1f32.to_bits()).as_float() - 1.0;
    ((bits >> 23) - 127).to_float().mul_add(0.5, fraction.polynomial(HALF_LOG2))
}
