//! YCbCr conversions, each as one matrix.

use ash::vk::{self, SamplerYcbcrModelConversion as Model};

use crate::format::Format;

/// Red, green, blue and alpha are each a sum over Cr, Y, Cb and one.
#[derive(Clone, Copy, Debug)]
pub struct Conversion {
    pub matrix: [[f32; 4]; 4],
    /// On each axis, chroma lies with the even luma texels and not between them.
    pub is_cosited: [bool; 2],
}

type Terms = [f64; 4];
const ONE: Terms = [0.0, 0.0, 0.0, 1.0];

fn sum(terms: &[(f64, Terms)]) -> Terms {
    std::array::from_fn(|index| terms.iter().map(|(factor, terms)| factor * terms[index]).sum())
}

impl Conversion {
    pub fn new(info: &vk::SamplerYcbcrConversionCreateInfo, format: Format) -> Self {
        let vk::ComponentMapping { r, g, b, a } = info.components;
        let [red, green, blue, alpha] = [(0, r), (1, g), (2, b), (3, a)].map(|(own, swizzle)| {
            let unit = |one: i32| [0, 1, 2, 3].map(|index| f64::from(index == one));
            match swizzle {
                vk::ComponentSwizzle::IDENTITY => unit(own),
                vk::ComponentSwizzle::ZERO => [0.0; 4],
                vk::ComponentSwizzle::ONE => ONE,
                _ => unit(swizzle.as_raw() - vk::ComponentSwizzle::R.as_raw()),
            }
        });
        let bits = format.channels()[0].map_or(8, |channel| channel.bits.clamp(8, 16));
        let (top, step) = (f64::from((1 << bits) - 1), f64::from(1 << (bits - 8)));
        let is_narrow = info.ycbcr_range == vk::SamplerYcbcrRange::ITU_NARROW;
        let expand = |code, zero: f64, span: f64| sum(&[(top / span, code), (-zero / span, ONE)]);
        let luma = if is_narrow { expand(green, 16.0 * step, 219.0 * step) } else { green };
        let [cr, cb] = [red, blue].map(|code| expand(code, 128.0 * step, if is_narrow { 224.0 * step } else { top }));
        let by_weights = |kr: f64, kb: f64| {
            let (red, blue) = (sum(&[(1.0, luma), (2.0 - 2.0 * kr, cr)]), sum(&[(1.0, luma), (2.0 - 2.0 * kb, cb)]));
            let scale = 1.0 / (1.0 - kr - kb);
            [red, sum(&[(scale, luma), (-kr * scale, red), (-kb * scale, blue)]), blue, alpha]
        };
        let matrix = match info.ycbcr_model {
            Model::RGB_IDENTITY => [red, green, blue, alpha],
            Model::YCBCR_709 => by_weights(0.2126, 0.0722),
            Model::YCBCR_601 => by_weights(0.299, 0.114),
            Model::YCBCR_2020 => by_weights(0.2627, 0.0593),
            _ => [cr, luma, cb, alpha],
        };
        let divisors = format.chroma_divisors();
        let offsets = [info.x_chroma_offset, info.y_chroma_offset];
        Self {
            matrix: matrix.map(|terms| terms.map(|factor| factor as f32)),
            is_cosited: [0, 1].map(|axis| divisors[axis] > 1 && offsets[axis] == vk::ChromaLocation::COSITED_EVEN),
        }
    }
}
