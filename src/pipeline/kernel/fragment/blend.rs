//! Blending, by factors that are constants or that a command sets.

use std::array::from_fn;
use std::mem::offset_of;

use ash::vk::{BlendFactor, BlendOp};

use super::advanced_blend;
use super::output::{Color, ColorWrite};
use super::quads::Quads;
use crate::format::{Channel, Numeric};
use crate::ir::Expr;
use crate::pipeline::kernel::uniforms::ColorUniforms;
use crate::pipeline::kernel::{Uniforms, field, texel};
use crate::pipeline::{Blend, BlendEquation, ColorTarget, Setting};

/// The fields of a [`BlendEquation`], as constants or as uniform values.
type Equation<'b> = [Expr<'b>; 3];

pub struct Blender<'a, 'b> {
    target: ColorTarget,
    /// The address of the attachment's [`ColorUniforms`].
    uniforms: Expr<'b>,
    words: &'a [Expr<'b>],
    source: Color<'b>,
    second_source: Color<'b>,
    destination: Color<'b>,
    constants: Color<'b>,
}

/// The case from zero up to `last` that `selector` names. For a constant, only its own is built.
fn choose<'b>(selector: Expr<'b>, last: i32, case: impl Fn(i32) -> Expr<'b>) -> Expr<'b> {
    match selector.as_literal() {
        Some(literal) => case(literal as i32),
        None => (1..=last).fold(case(0), |other, index| selector.equals(index).select(case(index), other)),
    }
}

impl<'a, 'b> Blender<'a, 'b> {
    pub fn new(write: &ColorWrite<'b>, quads: &Quads<'b>, words: &'a [Expr<'b>]) -> Self {
        let format = write.target.format;
        let limit = |value: Expr<'b>| match format.numeric() {
            Numeric::Unorm | Numeric::Srgb => texel::saturate(value.as_float()),
            Numeric::Snorm => value.as_float().clamp(-1.0, 1.0),
            _ => value.as_float(),
        };
        Self {
            target: write.target,
            uniforms: write.uniforms(quads),
            words,
            source: write.source.map(limit),
            second_source: write.second_source.map(limit),
            destination: from_fn(|component| match format.channels()[component] {
                Some(channel) => texel::decode(words, channel),
                None => texel::missing(quads.builder(), component, false),
            }),
            constants: [0, 1, 2, 3]
                .map(|component| limit(field!(quads.uniforms(), Uniforms.blend_constants[component]))),
        }
    }

    /// The new bits of each channel that the format has.
    pub fn blend(&self) -> Color<'b> {
        let (b, channels) = (self.uniforms.builder(), self.target.format.channels());
        let each = |bits: &dyn Fn(usize, Channel) -> Expr<'b>| {
            from_fn(|component| channels[component].map_or(b.int(0), |channel| bits(component, channel)))
        };
        let equations = match self.target.blend {
            Setting::Static(Blend::Advanced(blend)) => {
                let steps = channels[0].filter(|channel| channel.numeric == Numeric::Unorm).map(texel::ones);
                let rounding = steps.map_or(0.0, |steps| 0.5 / steps as f32);
                let color = advanced_blend::blend(blend, self.source, self.destination, rounding);
                return each(&|component, channel| texel::encode(color[component], channel));
            }
            Setting::Static(Blend::Basic(equations)) => equations
                .map(|BlendEquation { source, destination, op }| [source, destination, op].map(|word| b.int(word))),
            Setting::Dynamic => [0, size_of::<BlendEquation>()].map(|offset| {
                let at = self.uniforms.offset((offset_of!(ColorUniforms, equations) + offset) as u32);
                [field!(at, BlendEquation.source), field!(at, BlendEquation.destination), field!(at, BlendEquation.op)]
            }),
        };
        each(&|component, channel| self.channel(equations[component / 3], component, channel))
    }

    fn channel(&self, [source, destination, op]: Equation<'b>, component: usize, channel: Channel) -> Expr<'b> {
        let factors = [source, destination].map(|name| {
            let factor = |name| self.factor(BlendFactor::from_raw(name), component);
            let is_zero = name.as_literal() == Some(BlendFactor::ZERO.as_raw() as u32);
            (!is_zero).then(|| choose(name, BlendFactor::ONE_MINUS_SRC1_ALPHA.as_raw(), factor))
        });
        choose(op, BlendOp::MAX.as_raw(), |op| {
            let (op, source) = (BlendOp::from_raw(op), self.source[component]);
            if channel.numeric != Numeric::Unorm {
                return texel::encode(combine(op, factors, source, 1.0, self.destination[component]), channel);
            }
            // Blending in the attachment's own steps saves scaling the destination there and back.
            let destination = texel::unsigned_bits(self.words, channel).signed_to_float();
            let result = combine(op, factors, source, texel::ones(channel) as f32, destination).round_to_signed();
            let subtracts = matches!(op, BlendOp::SUBTRACT | BlendOp::REVERSE_SUBTRACT);
            if subtracts { result.max(0) } else { result.min(texel::ones(channel)) }
        })
    }

    fn factor(&self, factor: BlendFactor, component: usize) -> Expr<'b> {
        let one = self.uniforms.builder().float(1.0);
        match factor {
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
            _ => self.uniforms.builder().float(0.0),
        }
    }
}

/// The source is multiplied by `scale`. A factor of `None` is zero.
fn combine<'b>(
    op: BlendOp,
    factors: [Option<Expr<'b>>; 2],
    source: Expr<'b>,
    scale: f32,
    destination: Expr<'b>,
) -> Expr<'b> {
    let (scale, destination) = match op {
        BlendOp::MIN => return (source * scale).min(destination),
        BlendOp::MAX => return (source * scale).max(destination),
        BlendOp::SUBTRACT => (scale, -destination),
        BlendOp::REVERSE_SUBTRACT => (-scale, destination),
        _ => (scale, destination),
    };
    match factors {
        [Some(first), Some(second)] => destination.mul_add(second, source * (first * scale)),
        [Some(factor), None] => source * (factor * scale),
        [None, Some(factor)] => destination * factor,
        [None, None] => source.builder().float(0.0),
    }
}
