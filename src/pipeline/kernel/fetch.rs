//! Vertex fetch, for attributes that the pipeline describes and for those that a command does.

use std::array::from_fn;
use std::mem::offset_of;

use super::params::VertexParams;
use super::{Uniforms, field, texel};
use crate::format::{Channel, Numeric};
use crate::ir::{Expr, Exprs, Memory, Type, Width};
use crate::pipeline::VertexAttribute;
use crate::resource::Span;

/// An attribute as data. One of zeros reads as zero.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct DynamicAttribute {
    binding: u32,
    offset: u32,
    bytes: u32,
    per_instance: u32,
    components: [DynamicComponent; 4],
}

/// How to decode a component.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct DynamicComponent {
    word: u32,
    /// Shifting left and then right by these isolates the channel.
    left: u32,
    right: u32,
    /// Drops the sign extension of an unsigned channel, and all of a missing one.
    mask: u32,
    /// The value of a missing one.
    constant: u32,
    /// Not zero for an integer that stands for a float.
    divisor: f32,
    lowest: f32,
    /// Not zero for a short float, which this turns into a half.
    half_factor: u32,
}

impl DynamicAttribute {
    pub fn new(&VertexAttribute { binding, offset, format, per_instance, .. }: &VertexAttribute) -> Self {
        let one = if format.is_integer() { 1 } else { 1f32.to_bits() };
        let components = from_fn(|index| match format.channels()[index] {
            Some(channel) => DynamicComponent::new(channel),
            None => DynamicComponent { constant: if index == 3 { one } else { 0 }, ..Default::default() },
        });
        Self { binding, offset, bytes: format.bytes(), per_instance: per_instance.into(), components }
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

/// Where an attribute lies, as constants or as uniform values.
struct Source<'b> {
    binding: Expr<'b>,
    offset: Expr<'b>,
    bytes: Expr<'b>,
    per_instance: Expr<'b>,
}

pub fn fetch<'b>(params: Expr<'b>, attribute: &VertexAttribute, vertex: Expr<'b>) -> [Expr<'b>; 4] {
    let (b, format) = (params.builder(), attribute.format);
    let [binding, offset, bytes] = [attribute.binding, attribute.offset, format.bytes()].map(|value| b.int(value));
    let source = Source { binding, offset, bytes, per_instance: b.bool(attribute.per_instance) };
    let words = source.load(params, vertex, format.bytes().div_ceil(4).min(4) as u8);
    from_fn(|component| match format.channels()[component] {
        Some(channel) => texel::decode(&words, channel),
        None => texel::missing(b, component, format.is_integer()),
    })
}

pub fn fetch_dynamic<'b>(params: Expr<'b>, location: u32, component: u32, vertex: Expr<'b>) -> Expr<'b> {
    let attributes = field!(field!(params, VertexParams.uniforms), Uniforms.attributes);
    let attribute = attributes.offset(location * size_of::<DynamicAttribute>() as u32);
    let source = Source {
        binding: field!(attribute, DynamicAttribute.binding),
        offset: field!(attribute, DynamicAttribute.offset),
        bytes: field!(attribute, DynamicAttribute.bytes),
        per_instance: field!(attribute, DynamicAttribute.per_instance).differs(0),
    };
    let words = source.load(params, vertex, 4);
    let start = offset_of!(DynamicAttribute, components) + component as usize * size_of::<DynamicComponent>();
    let how = attribute.offset(start as u32);
    let word = (1..4).fold(words[0], |word, index| {
        field!(how, DynamicComponent.word).equals(index).select(words[index as usize], word)
    });
    let bits = (word << field!(how, DynamicComponent.left)).sar(field!(how, DynamicComponent.right))
        & field!(how, DynamicComponent.mask);
    let (divisor, half_factor) = (field!(how, DynamicComponent.divisor), field!(how, DynamicComponent.half_factor));
    let scaled = (bits.signed_to_float() / divisor).max(field!(how, DynamicComponent.lowest));
    let unscaled = half_factor
        .equals(0)
        .select(bits | field!(how, DynamicComponent.constant), (bits * half_factor).half_to_float().as_int());
    divisor.equals(0.0).select(unscaled, scaled.as_int())
}

impl<'b> Source<'b> {
    /// An attribute that lies outside its buffer reads as zero.
    fn load(&self, params: Expr<'b>, vertex: Expr<'b>, words: u8) -> Exprs<'b> {
        let uniforms = field!(params, VertexParams.uniforms);
        let by_binding = uniforms.offset(self.binding * 4);
        let (first, divisor) =
            (field!(params, VertexParams.base_instance), field!(by_binding, Uniforms.vertex_divisors));
        let instance = first + divisor.equals(0).select(0, (field!(params, VertexParams.instance) - first) / divisor);
        let offset = self.per_instance.select(instance, vertex) * field!(by_binding, Uniforms.vertex_strides);

        let buffer = field!(params, VertexParams.buffers).offset(self.binding * size_of::<Span>() as u32);
        let (size, last_byte) = (buffer.read(offset_of!(Span, size) as u32, Type::I32), self.offset + self.bytes - 1);
        let offsets_that_fit = size.umin(i32::MAX).umax(last_byte) - last_byte;
        let fits = offset.ult(offsets_that_fit);

        // Reading something harmless in place of what does not fit is cheaper than a guard.
        let base = offsets_that_fit.equals(0).select(uniforms, field!(buffer, Span.address).offset(self.offset));
        let words =
            params.builder().load(base.at(fits.select(offset, 0)), Width::Words(words), Type::I32, Memory::Fixed);
        words.iter().map(|&word| fits.select(word, 0)).collect()
    }
}
