//! The level of detail, in fixed point with [`FILTER_PRECISION_BITS`] below the level.

use super::cube::Face;
use super::{Access, Lod, row};
use crate::ir::{Expr, field};
use crate::resource::{FILTER_PRECISION_BITS, MAX_LOD, MAX_LOD_BIAS, Sampler, Shape, WHOLE};

/// A cubic for half of `log2(x)` from 1 to 2, in steps, and good to about a tenth of one.
const HALF_LOG2: [f32; 4] = [-273.438, 385.429, -131.431, 19.546];

/// Along x and y: for each lane of a quad, the two lanes whose difference is its fine derivative.
pub const FINE_DIFFERENCES: [[[u8; 4]; 2]; 2] = [[[1, 1, 3, 3], [0, 0, 2, 2]], [[2, 3, 2, 3], [0, 1, 0, 1]]];

pub struct Detail<'b> {
    /// With its biases, but not clamped.
    pub lod: Expr<'b>,
    pub stretch: Option<Stretch<'b>>,
}

/// The shape of an anisotropic footprint.
#[derive(Clone, Copy)]
pub struct Stretch<'b> {
    /// How many times longer than wide it is taken to be.
    pub ratio: Expr<'b>,
    /// Its long axis, in normalized coordinates.
    pub axis: [Expr<'b>; 2],
}

impl<'b> Access<'b> {
    pub(super) fn detail(&self) -> Detail<'b> {
        let mut detail = match self.request.lod {
            Lod::Zero => Detail { lod: self.builder().int(0), stretch: None },
            Lod::Explicit => Detail { lod: self.given_lod(row::LOD), stretch: None },
            Lod::Implicit | Lod::Bias | Lod::Gradient => self.detail_of(self.gradients()),
        };
        let mut bias = field!(self.sampler_address, Sampler.lod_bias);
        if self.request.lod == Lod::Bias {
            let limit = MAX_LOD_BIAS as i32 * WHOLE as i32;
            bias = (bias + self.given_lod(row::LOD)).clamp(-limit, limit);
        }
        detail.lod = detail.lod + bias;
        detail
    }

    /// Within the limits of the sampler and the shader.
    pub(super) fn clamp_lod(&self, lod: Expr<'b>) -> Expr<'b> {
        let lod = if self.request.min_lod { lod.max(self.given_lod(row::MIN_LOD)) } else { lod };
        lod.clamp(field!(self.sampler_address, Sampler.min_lod), field!(self.sampler_address, Sampler.max_lod))
    }

    /// The level that a clamped level of detail selects: whole unless the sampler blends levels.
    pub(super) fn select_level(&self, lod: Expr<'b>) -> Expr<'b> {
        let level = lod.clamp(self.view.min_level(), (self.view.level_count() - 1) << FILTER_PRECISION_BITS);
        if self.sampler.blends_levels { level } else { (level + (WHOLE / 2 - 1)) & !(WHOLE - 1) }
    }

    fn given_lod(&self, row: usize) -> Expr<'b> {
        (self.float(row).clamp(-MAX_LOD, MAX_LOD) * WHOLE as f32).round_to_signed()
    }

    fn detail_of(&self, [along_x, along_y]: [[Expr<'b>; 3]; 2]) -> Detail<'b> {
        let (x, y) = (self.squared_texels(along_x), self.squared_texels(along_y));
        let longest = x.max(y);
        if !self.sampler.is_anisotropic {
            return Detail { lod: log2_of_root(longest), stretch: None };
        }
        let limit = field!(self.sampler_address, Sampler.max_anisotropy);
        // A footprint narrower than a texel gains nothing from more samples than it has texels.
        let squared_ratio = (longest / x.min(y).max(1.0)).clamp(1.0, limit * limit);
        let axis = [0, 1].map(|axis| y.lt(x).select(along_x[axis], along_y[axis]));
        Detail {
            lod: log2_of_root(longest / squared_ratio),
            stretch: Some(Stretch { ratio: squared_ratio.sqrt(), axis }),
        }
    }

    /// Along x and y on the screen, in normalized coordinates.
    fn gradients(&self) -> [[Expr<'b>; 3]; 2] {
        let coordinates = self.vector(row::COORDINATES);
        let gradients = if self.request.lod == Lod::Gradient {
            [self.vector(row::GRADIENT_X), self.vector(row::GRADIENT_Y)]
        } else {
            // Those of `dFdx` and `dFdy`, since programs expect `textureGrad` with them to give what `texture` gives.
            FINE_DIFFERENCES.map(|[to, from]| coordinates.map(|at| at.quad_swizzle(to) - at.quad_swizzle(from)))
        };
        if self.view.facts.shape != Shape::Cube {
            return gradients;
        }
        let face = Face::new(coordinates);
        let [s, t, major] = face.project(coordinates);
        let inverse = self.builder().float(1.0) / major;
        gradients.map(|gradient| {
            let [ds, dt, dmajor] = face.project(gradient);
            let shrink = -dmajor * inverse;
            [s.mul_add(shrink, ds) * (inverse * 0.5), t.mul_add(shrink, dt) * (inverse * 0.5), dmajor]
        })
    }

    /// The square of a gradient's length on the first level.
    fn squared_texels(&self, gradient: [Expr<'b>; 3]) -> Expr<'b> {
        let size = self.view.size();
        let [u, v, w] = [0, 1, 2].map(|axis| gradient[axis] * size[axis].signed_to_float());
        match self.view.facts.shape {
            Shape::Line => u * u,
            Shape::Plane | Shape::Cube => v.mul_add(v, u * u),
            Shape::Volume => w.mul_add(w, v.mul_add(v, u * u)),
        }
    }
}

/// Exact for powers of two, and finite for any bits.
fn log2_of_root(square: Expr<'_>) -> Expr<'_> {
    // The bits of a NaN are left open.
    let square = square.min(f32::MAX).as_int();
    let x = (square & 0x7f_ffff | 1f32.to_bits()).as_float();
    // In two halves, since everything else waits for this.
    let [a, b, c, d] = HALF_LOG2;
    let fraction = x.mul_add(d, c).mul_add(x * x, x.mul_add(b, a)).round_to_signed();
    let exponent = (square >> 23 & 0xff) - 127;
    (exponent << (FILTER_PRECISION_BITS - 1)) + fraction
}
