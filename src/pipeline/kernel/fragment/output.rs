//! A colour on its way from the shader to an attachment.

use std::mem::offset_of;

use super::quads::Quads;
use crate::ir::Expr;
use crate::pipeline::ColorTarget;
use crate::pipeline::kernel::Uniforms;
use crate::pipeline::kernel::uniforms::ColorUniforms;

pub type Color<'b> = [Expr<'b>; 4];

pub struct ColorWrite<'b> {
    pub location: u32,
    pub target: ColorTarget,
    /// A `VkLogicOp`.
    pub logic_op: Expr<'b>,
    pub source: Color<'b>,
    pub second_source: Color<'b>,
}

impl<'b> ColorWrite<'b> {
    /// The address of its [`ColorUniforms`].
    pub fn uniforms(&self, quads: &Quads<'b>) -> Expr<'b> {
        let offset = offset_of!(Uniforms, colors) + self.location as usize * size_of::<ColorUniforms>();
        quads.uniforms().offset(offset as u32)
    }
}
