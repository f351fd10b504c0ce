//! The write to a colour attachment, with its mask and its logic operation.

use std::mem::offset_of;

use ash::vk;

use super::Sample;
use super::blend::Blender;
use super::output::{Color, ColorWrite};
use super::quads::Quads;
use crate::format::Numeric;
use crate::ir::Expr;
use crate::pipeline::Setting;
use crate::pipeline::kernel::params::{FragmentParams, Planes};
use crate::pipeline::kernel::uniforms::ColorUniforms;
use crate::pipeline::kernel::{field, setting, texel};

impl<'b> ColorWrite<'b> {
    pub fn emit(&self, quads: &Quads<'b>, sample: &Sample<'b>) {
        let (b, format) = (quads.builder(), self.target.format);
        let first_plane =
            field!(quads.params.offset(offset_of!(FragmentParams, planes) as u32), Planes.colors[self.location]);
        let word_count = format.bytes().div_ceil(4);
        let planes: Vec<_> =
            (0..word_count).map(|word| quads.plane(first_plane, sample.index, word_count, word)).collect();
        let old: Vec<_> = planes.iter().map(|&plane| quads.load(plane)).collect();
        let bits = self.new_bits(quads, &old);
        let write_mask = setting(self.target.write_mask, field!(self.uniforms(quads), ColorUniforms.write_mask));
        let has_logic_op = self.logic_op.as_literal() != Some(vk::LogicOp::COPY.as_raw() as u32)
            && !matches!(format.numeric(), Numeric::Sfloat | Numeric::Ufloat | Numeric::Srgb);
        for (index, &plane) in planes.iter().enumerate() {
            let (mut new, mut written, mut kept) = (b.int(0), b.int(0), b.int(0));
            for (component, channel) in format.channels().into_iter().enumerate() {
                let Some(channel) = channel.filter(|&channel| texel::word_index(channel) == index) else { continue };
                let (shift, is_written) = (channel.shift % 32, (write_mask & (1u32 << component)).differs(0));
                let place = texel::ones(channel) << shift;
                new = new | is_written.select(bits[component] << shift, 0);
                (written, kept) = (written | is_written.select(place, 0), kept | is_written.select(0, place));
            }
            if has_logic_op {
                new = apply_logic_op(self.logic_op, new, old[index]) & written;
            }
            quads.store(plane, sample.covered, new | old[index] & kept);
        }
    }

    /// Of each channel that the format has, not yet shifted into place.
    fn new_bits(&self, quads: &Quads<'b>, old: &[Expr<'b>]) -> Color<'b> {
        let (b, channels) = (quads.builder(), self.target.format.channels());
        let plain = || {
            std::array::from_fn(|index| {
                channels[index].map_or(b.int(0), |channel| texel::encode(self.source[index], channel))
            })
        };
        let blended = || Blender::new(self, quads, old).blend();
        match self.target.blends {
            Setting::Static(false) => plain(),
            Setting::Static(true) => blended(),
            Setting::Dynamic => {
                let bits = plain().map(|bits| b.var_with(bits));
                b.when(field!(self.uniforms(quads), ColorUniforms.blends).differs(0), || {
                    bits.into_iter().zip(blended()).for_each(|(var, bits)| b.set(var, bits));
                });
                bits.map(|var| b.get(var))
            }
        }
    }
}

/// The bits of a `VkLogicOp` are its truth table.
fn apply_logic_op<'b>(op: Expr<'b>, new: Expr<'b>, old: Expr<'b>) -> Expr<'b> {
    let terms = [new & old, new & !old, !new & old, !new & !old];
    (0u32..).zip(terms).fold(new.builder().int(0), |result, (bit, term)| result | term & -(op >> bit & 1))
}
