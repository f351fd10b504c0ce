//! Vertex fetch, for attributes that the pipeline describes and for those that a command does.

use std::array::from_fn;
use std::mem::offset_of;

use super::attribute::{DynamicAttribute, DynamicComponent, SHARED_EXPONENT};
use super::params::VertexParams;
use super::{Uniforms, field, texel};
use crate::ir::{Address, Expr, Exprs, Memory, Type, Width};
use crate::pipeline::VertexAttribute;
use crate::resource::RawSpan;

/// Where an attribute lies, as constants or as uniform values.
struct Source<'b> {
    binding: Expr<'b>,
    offset: Expr<'b>,
    bytes: Expr<'b>,
    per_instance: Expr<'b>,
}

/// Where each lane's attribute is. Reading something harmless in place of what does not fit is cheaper than a guard.
#[derive(Clone, Copy)]
struct Place<'b> {
    address: Address<'b>,
    /// Whether it lies in its buffer. If not, it reads as zero.
    fits: Expr<'b>,
    /// The greatest offset from the address's base at which it would.
    last_offset: Expr<'b>,
}

pub fn fetch<'b>(params: Expr<'b>, attribute: &VertexAttribute, vertex: Expr<'b>) -> [Expr<'b>; 4] {
    let (b, format) = (params.builder(), attribute.format);
    let [binding, offset, bytes] = [attribute.binding, attribute.offset, format.bytes()].map(|value| b.int(value));
    let source = Source { binding, offset, bytes, per_instance: b.bool(attribute.per_instance) };
    let Place { address, fits, .. } = source.locate(params, vertex);
    let words = texel::load(address, format.bytes(), Memory::Fixed);
    let words: Exprs<'b> = words.iter().map(|&word| fits.select(word, 0)).collect();
    from_fn(|component| match format.channels()[component] {
        Some(channel) => texel::decode(&words, channel),
        None => texel::missing(b, component, format.is_integer()),
    })
}

pub fn fetch_dynamic<'b>(params: Expr<'b>, location: u32, vertex: Expr<'b>) -> [Expr<'b>; 4] {
    let attributes = field!(field!(params, VertexParams.uniforms), Uniforms.attributes);
    let attribute = attributes.offset(location * size_of::<DynamicAttribute>() as u32);
    let source = Source {
        binding: field!(attribute, DynamicAttribute.binding),
        offset: field!(attribute, DynamicAttribute.offset),
        bytes: field!(attribute, DynamicAttribute.bytes),
        per_instance: field!(attribute, DynamicAttribute.per_instance).differs(0),
    };
    let words = load_any_size(&source.locate(params, vertex), source.bytes);
    let b = params.builder();
    let components: [_; 4] = from_fn(|component| b.var_with(decode_dynamic(attribute, component, &words)));
    b.when(field!(attribute, DynamicAttribute.shares_exponent).differs(0), || {
        for (&component, channel) in components.iter().zip(SHARED_EXPONENT.channels().into_iter().flatten()) {
            b.set(component, texel::decode(&words, channel).as_int());
        }
    });
    components.map(|component| b.get(component))
}

/// Four words, of which the first `bytes` bytes count. Near the end of a buffer, they are read a byte at a time.
fn load_any_size<'b>(place: &Place<'b>, bytes: Expr<'b>) -> [Expr<'b>; 4] {
    let (b, Place { address, fits, last_offset }) = (bytes.builder(), *place);
    let is_near_end = (last_offset - address.offset).ult(b.int(16) - bytes);
    let words = [(); 4].map(|()| b.var_with(0));
    b.block(|done| {
        b.when(is_near_end.ballot().equals(0), || {
            let loaded = b.load(address, Width::Words(4), Type::I32, Memory::ReadOnly);
            words.iter().zip(loaded).for_each(|(&word, value)| b.set(word, value));
            b.break_if(true, done);
        });
        b.count(b.int(0), bytes, 1, |index| {
            let byte = Address { base: address.base.offset(index), ..address };
            let bits = b.load(byte, Width::Byte, Type::I32, Memory::ReadOnly)[0] << (index * 8);
            for (number, word) in (0u32..).zip(words) {
                b.set(word, b.get(word) | (index >> 2).equals(number).select(bits, 0));
            }
        });
    });
    words.map(|word| fits.select(b.get(word), 0))
}

fn decode_dynamic<'b>(attribute: Expr<'b>, component: usize, words: &[Expr<'b>; 4]) -> Expr<'b> {
    let start = offset_of!(DynamicAttribute, components) + component * size_of::<DynamicComponent>();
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
    fn locate(&self, params: Expr<'b>, vertex: Expr<'b>) -> Place<'b> {
        let uniforms = field!(params, VertexParams.uniforms);
        let by_binding = uniforms.offset(self.binding * 4);
        let (first, divisor) =
            (field!(params, VertexParams.base_instance), field!(by_binding, Uniforms.vertex_divisors));
        let instance = first + divisor.equals(0).select(0, (field!(params, VertexParams.instance) - first) / divisor);
        let stride = field!(by_binding, Uniforms.vertex_strides);

        // A buffer may have 2³² bytes, so the position of its last one is what fits in a word.
        let buffer = field!(params, VertexParams.buffers).offset(self.binding * size_of::<RawSpan>() as u32);
        let [low, high] = [0, 4].map(|word| buffer.read(offset_of!(RawSpan, size) as u32 + word, Type::I32));
        let (buffer_last, attribute_last) = (low - 1, self.offset + self.bytes - 1);
        let any_fits = (low | high).differs(0) & attribute_last.ule(buffer_last);
        let last_offset = buffer_last - attribute_last;
        // Indices are compared and not offsets, which could wrap. A stride of zero lets every index through.
        let last_index = last_offset / stride;

        // An instance's offset goes into the base, which unlike a uniform offset may move by 2³¹ or more.
        let instance = self.per_instance.select(instance, 0);
        let (base_fits, base_offset) = (any_fits & instance.ule(last_index), instance * stride);
        let start = field!(buffer, RawSpan.address).offset(self.offset).offset(base_offset);
        let vertex = self.per_instance.select(0, vertex);
        let fits = base_fits & vertex.ule(last_index);
        let address = base_fits.select(start, uniforms).at(fits.select(vertex * stride, 0));
        Place { address, fits, last_offset: last_offset - base_offset }
    }
}
