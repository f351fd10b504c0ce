//! Builds each stage's kernel: the shader with the fixed function around it.

pub mod compute;
mod fetch;
pub mod fragment;
pub mod geometry;
pub mod params;
mod primitive;
pub mod record;
pub mod tessellation;
mod uniforms;
pub mod vertex;

use std::mem::offset_of;

pub use uniforms::{Uniforms, Viewport};

use self::params::ShaderContext;
use super::Setting;
use crate::ir::{Builder, Expr, field};
use crate::lookup::texel;
use crate::shader::{Environment, Inputs};

/// A static setting as a constant, or else the value that the command buffer set.
fn setting<'b>(setting: Setting<impl Into<u32>>, dynamic: Expr<'b>) -> Expr<'b> {
    match setting {
        Setting::Static(value) => dynamic.builder().int(value.into()),
        Setting::Dynamic => dynamic,
    }
}

/// Every kernel's parameters start with a [`ShaderContext`].
fn environment<'a, 'b>(builder: &'b Builder, inputs: &'a dyn Inputs<'b>) -> Environment<'a, 'b> {
    const _: () = assert!(
        offset_of!(params::VertexParams, context) == 0
            && offset_of!(params::PrimitiveParams, context) == 0
            && offset_of!(params::FragmentParams, context) == 0
            && offset_of!(params::ComputeParams, context) == 0
    );
    let context = builder.params();
    Environment {
        inputs,
        bindings: field!(context, ShaderContext.bindings),
        routines: field!(context, ShaderContext.routines),
        image_routine: field!(context, ShaderContext.image_routine),
        private_memory: field!(context, ShaderContext.private_memory),
        shared_memory: field!(context, ShaderContext.shared_memory),
        alive: None,
        input_primitive: None,
        output_patch: None,
        strips: None,
    }
}
