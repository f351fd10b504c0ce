//! The geometry kernel: each lane is an invocation, and emits its vertices into room of its own.

use std::cell::Cell;
use std::mem::offset_of;

use super::field;
use super::params::{Emitted, Mark, PrimitiveParams};
use super::primitive::Invocation;
use super::record::{self, Layout};
use crate::ir::{Builder, Expr, Function, Var, Width};
use crate::pipeline::Interface;
use crate::shader::{self, Environment, Info, Output, Outputs, Program, Strips};

struct Emitter<'a, 'b> {
    params: Expr<'b>,
    info: &'a Info,
    count: Var,
    /// A bit for each stream whose next vertex starts a strip.
    ended: Var,
    layout: Cell<Layout>,
}

pub fn build(program: &Program, interface: &mut Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(interface.lanes);
    let (b, params) = (&builder, builder.params());
    let invocation = Invocation::per_lane(b);
    let (count, ended) = (b.var_with(0), b.var_with(u32::MAX));
    let emitter = Emitter { params, info: &program.info, count, ended, layout: Cell::default() };
    let environment = Environment { strips: Some(&emitter), ..invocation.environment() };
    b.when(invocation.exists(), || program.emit(b, &environment))?;
    let counts = field!(params, PrimitiveParams.emitted).offset(offset_of!(Emitted, counts) as u32);
    b.store(counts.at(b.lane_index() * 4), Width::Words(1), &[b.get(count)]);
    (interface.records, interface.input_locations) = (emitter.layout.get(), invocation.locations.get());
    Ok(builder.finish())
}

impl<'b> Strips<'b> for Emitter<'_, 'b> {
    fn emit_vertex(&self, stream: u32, outputs: &Outputs<'b>) {
        let (params, b) = (self.params, self.params.builder());
        let (count, room) = (b.get(self.count), self.info.modes.output_vertices.unwrap_or(1));
        b.when(count.ult(room), || {
            let index = b.lane_index() * room + count;
            let (uniforms, records) =
                (field!(params, PrimitiveParams.uniforms), field!(params, PrimitiveParams.records));
            let offset = index * field!(params, PrimitiveParams.record_bytes);
            self.layout.set(record::write(uniforms, records, offset, outputs, self.info));
            let id = outputs.get(&Output::PrimitiveId).map_or(b.int(0), |id| id.as_int());
            let marks = field!(params, PrimitiveParams.emitted).offset(offset_of!(Emitted, marks) as u32);
            let mark = [b.int(stream), b.get(self.ended) & (1u32 << stream), id];
            b.store(marks.at(index * size_of::<Mark>() as u32), Width::Words(3), &mark);
            b.set(self.count, count + 1);
            b.set(self.ended, b.get(self.ended) & !(1u32 << stream));
        });
    }

    fn end_primitive(&self, stream: u32) {
        let b = self.params.builder();
        b.set(self.ended, b.get(self.ended) | (1u32 << stream));
    }
}
