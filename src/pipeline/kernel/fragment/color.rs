//! Blending, logic operations and the write to a colour attachment.

use std::array::from_fn;
use std::mem::offset_of;

use ash::vk::{BlendFactor, BlendOp};

use super::Sample;
use super::quads::Quads;
use crate::format::{Channel, Numeric};
use crate::ir::Expr;
use crate::pipeline::kernel::params::{FragmentParams, Planes};
use crate::pipeline::kernel::{Uniforms, field, texel};
use crate::pipeline::{BlendEquation, ColorTarget};

pub type Color<'b> = [Expr<'b>; 4];

pub struct ColorWrite<'b> {
    pub location: u32,
    pub target: ColorTarget,
    pub logic_op: Option<u8>,
    pub source: Color<'b>,
    pub second_source: Color<'b>,
}

impl<'b> ColorWrite<'b> {
    pub fn emit(&self, quads: &Quads<'b>, sample: &Sample<'b>) {
        let (b, channels) = (quads.builder(), self.target.format.channels());
        let first_plane =
            field!(quads.params.offset(offset_of!(FragmentParams, planes) as u32), Planes.colors[self.location]);
        let word_count = self.target.format.bytes().div_ceil(4);
        let planes: Vec<_> =
            (0..word_count).map(|word| quads.plane(first_plane, sample.index, word_count, word)).collect();
        let old: Vec<_> = planes.iter().map(|&plane| quads.load(plane)).collect();
        let numeric = channels.iter().flatten().next().map(|channel| channel.numeric);
        let blender = self.target.blend.map(|blend| (blend, Blender::new(self, quads, &old, numeric)));
        let logic_op =
            self.logic_op.filter(|_| !matches!(numeric, Some(Numeric::Sfloat | Numeric::Ufloat | Numeric::Srgb)));

        for (index, &plane) in planes.iter().enumerate() {
            let (mut new, mut written, mut kept) = (b.int(0), 0, 0);
            for (component, channel) in channels.into_iter().enumerate() {
                let Some(channel) = channel.filter(|&channel| texel::word_index(channel) == index) else { continue };
                let place = texel::ones(channel) << (channel.shift % 32);
                if self.target.write_mask >> component & 1 == 0 {
                    kept |= place;
                    continue;
                }
                let bits = match &blender {
                    Some((blend, blender)) => {
                        blender.blend(if component == 3 { blend.alpha } else { blend.color }, component, channel)
                    }
                    None => texel::encode(self.source[component], channel),
                };
                new = new | bits << (channel.shift % 32);
                written |= place;
            }
            if let Some(op) = logic_op {
                new = apply_logic_op(op, new, old[index]) & written;
            }
            if written != 0 {
                quads.store(plane, sample.covered, new | old[index] & kept);
            }
        }
    }
}

/// The bits of a `VkLogicOp` are its truth table.
fn apply_logic_op<'b>(op: u8, new: Expr<'b>, old: Expr<'b>) -> Expr<'b> {
    let terms = [new & old, new & !old, !new & old, !new & !old];
    (0..4).filter(|bit| op >> bit & 1 != 0).fold(new.builder().int(0), |result, bit| result | terms[bit])
}

struct Blender<'a, 'b> {
    words: &'a [Expr<'b>],
    source: Color<'b>,
    second_source: Color<'b>,
    destination: Color<'b>,
    constants: Color<'b>,
}

impl<'a, 'b> Blender<'a, 'b> {
    fn new(write: &ColorWrite<'b>, quads: &Quads<'b>, words: &'a [Expr<'b>], numeric: Option<Numeric>) -> Self {
        let limit = |value: Expr<'b>| match numeric {
            Some(Numeric::Unorm | Numeric::Srgb) => texel::saturate(value.as_float()),
            Some(Numeric::Snorm) => value.as_float().clamp(-1.0, 1.0),
            _ => value.as_float(),
        };
        let channels = write.target.format.channels();
        Self {
            words,
            source: write.source.map(limit),
            second_source: write.second_source.map(limit),
            destination: from_fn(|component| match channels[component] {
                Some(channel) => texel::decode(words, channel),
                None => texel::missing(quads.builder(), component, false),
            }),
            constants: [0, 1, 2, 3]
                .map(|component| limit(field!(quads.uniforms(), Uniforms.blend_constants[component]))),
        }
    }

    /// The channel's new bits.
    fn blend(&self, equation: BlendEquation, component: usize, channel: Channel) -> Expr<'b> {
        if channel.numeric != Numeric::Unorm {
            return texel::encode(self.combine(equation, component, 1.0, self.destination[component]), channel);
        }
        // Blending in the attachment's own steps saves scaling the destination there and back.
        let destination = texel::unsigned_bits(self.words, channel).signed_to_float();
        let result = self.combine(equation, component, texel::ones(channel) as f32, destination).round_to_signed();
        let subtracts = matches!(BlendOp::from_raw(equation.op), BlendOp::SUBTRACT | BlendOp::REVERSE_SUBTRACT);
        if subtracts { result.max(0) } else { result.min(texel::ones(channel)) }
    }

    /// The source is multiplied by `scale`.
    fn combine(&self, equation: BlendEquation, component: usize, scale: f32, destination: Expr<'b>) -> Expr<'b> {
        let source = self.source[component];
        let (scale, destination) = match BlendOp::from_raw(equation.op) {
            BlendOp::MIN => return (source * scale).min(destination),
            BlendOp::MAX => return (source * scale).max(destination),
            BlendOp::SUBTRACT => (scale, -destination),
            BlendOp::REVERSE_SUBTRACT => (-scale, destination),
            _ => (scale, destination),
        };
        match [equation.source, equation.destination]
            .map(|factor| self.factor(BlendFactor::from_raw(factor), component))
        {
            [Some(first), Some(second)] => destination.mul_add(second, source * (first * scale)),
            [Some(factor), None] => source * (factor * scale),
            [None, Some(factor)] => destination * factor,
            [None, None] => source.builder().float(0.0),
        }
    }

    /// `None` for zero.
    fn factor(&self, factor: BlendFactor, component: usize) -> Option<Expr<'b>> {
        let one = self.source[0].builder().float(1.0);
        Some(match factor {
            BlendFactor::ONE => one,
            BlendFactor::SRC_COLOR => self.source[component],
            BlendFactor::ONE_MINUS_SRC_COLOR => one - self.source[component],
            BlendFactor::DST_COLOR => self.destination[component],
            BlendFactor::ONE_MINUS_DST_COLOR => one - self.destination[component],
            BlendFactor::SRC_ALPHA => self.source[3],
            BlendFactor::ONE_MINUS_SRC_ALPHA => one - self.source[3],
            BlendFactor::DST_ALPHA => self.destination[3],
            BlendFactor::ONE_MINUS_DST_ALPHA => one - self.destination[3],
            BlendFactor::CONSTANT_COLOR => self.constants[component],
            BlendFactor::ONE_MINUS_CONSTANT_COLOR => one - self.constants[component],
            BlendFactor::CONSTANT_ALPHA => self.constants[3],
            BlendFactor::ONE_MINUS_CONSTANT_ALPHA => one - self.constants[3],
            BlendFactor::SRC_ALPHA_SATURATE if component == 3 => one,
            BlendFactor::SRC_ALPHA_SATURATE => self.source[3].min(one - self.destination[3]),
            BlendFactor::SRC1_COLOR => self.second_source[component],
            BlendFactor::ONE_MINUS_SRC1_COLOR => one - self.second_source[component],
            BlendFactor::SRC1_ALPHA => self.second_source[3],
            BlendFactor::ONE_MINUS_SRC1_ALPHA => one - self.second_source[3],
            _ => return None,
        })
    }
}
