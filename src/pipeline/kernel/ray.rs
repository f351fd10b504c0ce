//! The kernel of a stage of a ray tracing pipeline: the shader alone, for some lanes of one vector.

use std::mem::offset_of;

use super::params::RayParams;
use super::{environment, field};
use crate::abi::MAX_LANES;
use crate::ir::{Builder, Expr, Function, Memory, Type, Width};
use crate::shader::{self, BuiltIn, Environment, Inputs, Program};

struct Invocation<'b>(&'b Builder);

pub fn build(program: &Program) -> Result<Function, shader::Error> {
    let builder = Builder::new(MAX_LANES as u32);
    let (b, params, inputs) = (&builder, builder.params(), Invocation(&builder));
    let environment =
        Environment { rays: Some(params.offset(offset_of!(RayParams, rays) as u32)), ..environment(b, &inputs) };
    b.when(field!(params, RayParams.mask).lane_bit(), || program.emit(b, &environment).map(drop))?;
    Ok(builder.finish())
}

impl<'b> Inputs<'b> for Invocation<'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b> {
        let (b, params) = (self.0, self.0.params());
        match built_in {
            BuiltIn::LaunchId(axis @ 0..3) => {
                let row = field!(params, RayParams.ids).offset(axis * 4 * MAX_LANES as u32);
                b.load(row.at(b.lane_index() * 4), Width::Words(1), Type::I32, Memory::Fixed)[0]
            }
            BuiltIn::LaunchSize(axis @ 0..3) => field!(params, RayParams.size[axis]),
            _ => b.int(0),
        }
    }
}
