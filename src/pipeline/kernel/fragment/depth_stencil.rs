//! Depth bias, and the depth bounds, stencil and depth tests.

use std::mem::offset_of;

use ash::vk;

use super::Sample;
use super::quads::Quads;
use super::triangle::Triangle;
use crate::format::{Channel, Numeric};
use crate::ir::{Expr, Type};
use crate::pipeline::FragmentState;
use crate::pipeline::kernel::params::{BACK_FACING, FragmentParams, Planes, row};
use crate::pipeline::kernel::uniforms::StencilFace;
use crate::pipeline::kernel::{Uniforms, field, setting, texel};

pub struct DepthStencil<'a, 'b> {
    pub quads: Quads<'b>,
    pub state: &'a FragmentState,
}

/// `op` is a `VkCompareOp`, whose bits stand for less, equal and greater.
fn compare<'b>(op: Expr<'b>, new: Expr<'b>, old: Expr<'b>) -> Expr<'b> {
    match op.as_literal().map(|op| vk::CompareOp::from_raw(op as i32)) {
        Some(vk::CompareOp::LESS_OR_EQUAL) => new.le(old),
        Some(vk::CompareOp::GREATER_OR_EQUAL) => new.ge(old),
        _ => {
            let allows = |bit: u32| (op & bit).differs(0);
            new.lt(old) & allows(1) | new.equals(old) & allows(2) | new.gt(old) & allows(4)
        }
    }
}

impl<'b> DepthStencil<'_, 'b> {
    fn channel(&self) -> Option<Channel> {
        self.state.depth_format.and_then(|format| format.channels()[0])
    }

    fn planes(&self) -> Expr<'b> {
        self.quads.params.offset(offset_of!(FragmentParams, planes) as u32)
    }

    /// `None` if there never is one.
    pub fn bias(&self, triangle: &Triangle<'b>) -> Option<Expr<'b>> {
        let (b, uniforms) = (self.quads.builder(), self.quads.uniforms());
        if !self.state.depth_bias {
            return None;
        }
        let bias = b.var_with(0.0);
        b.when(field!(uniforms, Uniforms.depth_bias).differs(0), || {
            let largest = triangle.vertex_depths().map(Expr::abs).into_iter().fold(b.float(0.0), Expr::max);
            let last_place = (largest.as_int() & f32::INFINITY.to_bits()).as_float() * f32::EPSILON;
            let unit = field!(uniforms, Uniforms.depth_bias_unit);
            let constant = unit.equals(0.0).select(last_place, unit) * field!(uniforms, Uniforms.depth_bias_constant);
            let [x, y] = triangle.depth_gradient().map(Expr::abs);
            let [of_polygon, ..] = self.quads.corners(self.quads.row(row::HEADER), row::SLOPE as u32);
            let slope = field!(uniforms, Uniforms.is_outlined).differs(0).select(of_polygon, x.max(y));
            let sum = slope.mul_add(field!(uniforms, Uniforms.depth_bias_slope), constant);
            b.set(
                bias,
                sum.clamp(
                    field!(uniforms, Uniforms.depth_bias_range[0]),
                    field!(uniforms, Uniforms.depth_bias_range[1]),
                ),
            );
        });
        Some(b.get(bias))
    }

    /// Whether the sample is covered and passes. With `update`, the attachments change as the results ask.
    pub fn test(&self, sample: &Sample<'b>, depth: Expr<'b>, reference: Option<Expr<'b>>, update: bool) -> Expr<'b> {
        let (quads, b, state) = (&self.quads, self.quads.builder(), self.state);
        let uniforms = quads.uniforms();
        let Some(channel) = self.channel() else {
            return self.test_stencil(sample, sample.covered, b.bool(true), reference);
        };
        let plane = quads.plane(field!(self.planes(), Planes.depth), sample.index, 1, 0);
        let word = [quads.load(plane)];
        let clamped = depth.clamp(
            field!(quads.params, FragmentParams.depth_range[0]),
            field!(quads.params, FragmentParams.depth_range[1]),
        );
        let (new, old) = match channel.numeric {
            Numeric::Unorm => (texel::encode(clamped, channel), texel::unsigned_bits(&word, channel)),
            _ => (clamped, word[0].as_float()),
        };

        let in_bounds = b.var_with(true);
        b.when(field!(uniforms, Uniforms.depth_bounds_test).differs(0) & state.depth_bounds_test, || {
            let stored = texel::decode(&word, channel);
            let [low, high] = [0, 1].map(|end| as_stored(field!(uniforms, Uniforms.depth_bounds[end]), channel));
            b.set(in_bounds, stored.ge(low) & stored.le(high));
        });
        let tests_depth = field!(uniforms, Uniforms.depth_test).differs(0) & state.depth_test;
        let passes_depth =
            compare(setting(state.depth_compare, field!(uniforms, Uniforms.depth_compare)), new, old) | !tests_depth;
        let passes = self.test_stencil(sample, sample.covered & b.get(in_bounds), passes_depth, reference);
        let writes = setting(state.depth_write, field!(uniforms, Uniforms.depth_write)).differs(0);
        b.when(tests_depth & writes & update, || quads.store(plane, passes, new));
        passes
    }

    /// Always updates the stencil.
    fn test_stencil(
        &self,
        sample: &Sample<'b>,
        covered: Expr<'b>,
        passes_depth: Expr<'b>,
        reference: Option<Expr<'b>>,
    ) -> Expr<'b> {
        let (quads, b) = (&self.quads, self.quads.builder());
        if !self.state.stencil_test {
            return covered & passes_depth;
        }
        let passes_stencil = b.var_with(true);
        b.when(field!(quads.uniforms(), Uniforms.stencil_test).differs(0), || {
            let is_front = (quads.primitive_flags() & BACK_FACING).equals(0);
            let face = |offset: usize| {
                let [front, back] = [0, size_of::<StencilFace>()].map(|face| {
                    quads.uniforms().read((offset_of!(Uniforms, stencil) + face + offset) as u32, Type::I32)
                });
                is_front.select(front, back)
            };
            let plane = quads.plane(field!(self.planes(), Planes.stencil), sample.index, 1, 0);
            let old = quads.load(plane);
            let reference =
                reference.map_or_else(|| face(offset_of!(StencilFace, reference)), |value| value.as_int() & 0xff);
            let mask = face(offset_of!(StencilFace, compare_mask));
            let passes = compare(face(offset_of!(StencilFace, compare_op)), reference & mask, old & mask);
            let if_passed = passes_depth
                .select(face(offset_of!(StencilFace, pass_op)), face(offset_of!(StencilFace, depth_fail_op)));
            let new =
                apply_stencil_op(passes.select(if_passed, face(offset_of!(StencilFace, fail_op))), old, reference);
            quads.store(plane, covered, old ^ (old ^ new) & face(offset_of!(StencilFace, write_mask)));
            b.set(passes_stencil, passes);
        });
        covered & passes_depth & b.get(passes_stencil)
    }
}

fn apply_stencil_op<'b>(op: Expr<'b>, old: Expr<'b>, reference: Expr<'b>) -> Expr<'b> {
    let results = [
        (vk::StencilOp::ZERO, op.builder().int(0)),
        (vk::StencilOp::REPLACE, reference),
        (vk::StencilOp::INCREMENT_AND_CLAMP, (old + 1).min(0xff)),
        (vk::StencilOp::DECREMENT_AND_CLAMP, (old - 1).max(0)),
        (vk::StencilOp::INVERT, !old),
        (vk::StencilOp::INCREMENT_AND_WRAP, old + 1),
        (vk::StencilOp::DECREMENT_AND_WRAP, old - 1),
    ];
    results.into_iter().fold(old, |other, (name, result)| op.equals(name.as_raw()).select(result, other))
}

/// A depth as the attachment would hold it, so that a bound includes what was drawn at that very depth.
fn as_stored(depth: Expr<'_>, channel: Channel) -> Expr<'_> {
    let rounded = texel::decode(&[texel::encode(depth, channel) << channel.shift], channel);
    (depth.ge(0.0) & depth.le(1.0)).select(rounded, depth)
}
