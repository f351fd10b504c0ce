//! Builds each stage's kernel: the shader with the fixed function around it.

pub mod compute;
mod fetch;
pub mod fragment;
pub mod geometry;
pub mod params;
mod primitive;
pub mod record;
pub mod tessellation;
mod texel;
mod uniforms;
pub mod vertex;

use std::mem::offset_of;

pub use uniforms::{Uniforms, Viewport};

use self::params::ShaderContext;
use super::Setting;
use crate::ir::{Builder, Expr, Type};
use crate::shader::{Environment, Inputs};

/// A Rust type that kernels read as one value.
trait Scalar {
    const TYPE: Type;
}

impl Scalar for u32 {
    const TYPE: Type = Type::I32;
}

impl Scalar for f32 {
    const TYPE: Type = Type::F32;
}

impl Scalar for usize {
    const TYPE: Type = Type::Ptr;
}

/// An array's field is its first element.
impl<T: Scalar, const N: usize> Scalar for [T; N] {
    const TYPE: Type = T::TYPE;
}

fn read_field<'b, S, T: Scalar>(pointer: Expr<'b>, offset: usize, index: u32, _: fn(&S) -> &T) -> Expr<'b> {
    let size = if T::TYPE == Type::Ptr { size_of::<usize>() } else { 4 };
    pointer.read(offset as u32 + index * size as u32, T::TYPE)
}

/// `field!(pointer, Struct.name)` or `field!(pointer, Struct.name[index])`: reads a field that stays as it is while
/// the kernel runs, with the offset and type that Rust gives it.
macro_rules! field {
    ($pointer:expr, $struct:ident.$name:ident) => {
        field!($pointer, $struct.$name[0])
    };
    ($pointer:expr, $struct:ident.$name:ident[$index:expr]) => {
        $crate::pipeline::kernel::read_field($pointer, std::mem::offset_of!($struct, $name), $index, |of: &$struct| {
            &of.$name
        })
    };
}
use field;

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
        private_memory: field!(context, ShaderContext.private_memory),
        shared_memory: field!(context, ShaderContext.shared_memory),
        alive: None,
        input_primitive: None,
        output_patch: None,
        strips: None,
    }
}
