//! Vertex attributes as data, for kernels that learn of them only at the draw.

use std::array::from_fn;

use crate::format::{Channel, Format, Numeric};
use crate::lookup::texel;
use crate::pipeline::VertexAttribute;

pub const SHARED_EXPONENT: Format = Format::known(ash::vk::Format::E5B9G9R9_UFLOAT_PACK32);

/// An attribute as data. One of zeros reads as zero.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct DynamicAttribute {
    pub binding: u32,
    pub offset: u32,
    pub bytes: u32,
    pub per_instance: u32,
    pub components: [DynamicComponent; 4],
    /// Not zero if the format is [`SHARED_EXPONENT`], which components cannot describe.
    pub shares_exponent: u32,
}

/// How to decode a component.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct DynamicComponent {
    pub word: u32,
    /// Shifting left and then right by these isolates the channel.
    pub left: u32,
    pub right: u32,
    /// Drops the sign extension of an unsigned channel, and all of a missing one.
    pub mask: u32,
    /// The value of a missing one.
    pub constant: u32,
    /// Not zero for an integer that stands for a float.
    pub divisor: f32,
    pub lowest: f32,
    /// Not zero for a short float, which this turns into a half.
    pub half_factor: u32,
}

impl DynamicAttribute {
    pub fn new(&VertexAttribute { binding, offset, format, per_instance, .. }: &VertexAttribute) -> Self {
        let one = if format.is_integer() { 1 } else { 1f32.to_bits() };
        let components = from_fn(|index| match format.channels()[index] {
            Some(channel) => DynamicComponent::new(channel),
            None => DynamicComponent { constant: if index == 3 { one } else { 0 }, ..Default::default() },
        });
        let (per_instance, shares_exponent) = (per_instance.into(), (format == SHARED_EXPONENT).into());
        Self { binding, offset, bytes: format.bytes(), per_instance, components, shares_exponent }
    }
}

impl DynamicComponent {
    fn new(channel @ Channel { shift, bits, numeric }: Channel) -> Self {
        let (ones, is_signed) =
            (texel::ones(channel), matches!(numeric, Numeric::Snorm | Numeric::Sscaled | Numeric::Sint));
        Self {
            word: shift / 32,
            left: 32 - shift % 32 - bits,
            right: 32 - bits,
            mask: if is_signed { u32::MAX } else { ones },
            constant: 0,
            divisor: match numeric {
                Numeric::Unorm | Numeric::Snorm => (ones >> u32::from(is_signed)) as f32,
                Numeric::Uscaled | Numeric::Sscaled => 1.0,
                _ => 0.0,
            },
            lowest: if numeric == Numeric::Snorm { -1.0 } else { f32::MIN },
            half_factor: match (numeric, bits) {
                (Numeric::Sfloat, 16) => 1,
                (Numeric::Ufloat, _) => 1 << (15 - bits),
                _ => 0,
            },
        }
    }
}
