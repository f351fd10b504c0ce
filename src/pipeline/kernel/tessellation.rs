//! The kernels of the two tessellation stages.

use super::field;
use super::params::PrimitiveParams;
use super::primitive::{Invocation, PATCH_RECORD_BYTES};
use super::record::{self, Layout, Place};
use crate::ir::{Address, Builder, Expr, Function, Memory, Type, Width};
use crate::pipeline::Interface;
use crate::shader::{self, Environment, Output, Patch, Primitive, Program};

/// A lane is one vertex of an output patch. The driver zeroes the records, and the shader works on them in place.
pub fn build_control(program: &Program, interface: &mut Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(interface.lanes);
    let invocation = Invocation::per_lane(&builder);
    let patch = OutputPatch { params: invocation.params, index: invocation.primitive() };
    let environment = Environment { output_patch: Some(&patch), ..invocation.environment() };
    builder.when(invocation.exists(), || program.emit(&builder, &environment))?;
    (interface.records, interface.input_locations) = (Layout::FULL, invocation.locations.get());
    Ok(builder.finish())
}

struct OutputPatch<'b> {
    params: Expr<'b>,
    index: Expr<'b>,
}

impl<'b> OutputPatch<'b> {
    fn address(&self, vertex: Expr<'b>, output: Output) -> Option<Address<'b>> {
        let count = field!(self.params, PrimitiveParams.output_count);
        let of_vertex = |word: u32| {
            let records = field!(self.params, PrimitiveParams.records).offset(4 * word);
            records.at((self.index * count + vertex) * PATCH_RECORD_BYTES).guarded(vertex.ult(count))
        };
        Some(match Place::of(output)? {
            Place::Vertex(word) => of_vertex(word),
            Place::Distance(word) => of_vertex(4 * Layout::FULL.distance_row + word),
            Place::Patch(word) => {
                field!(self.params, PrimitiveParams.patches).offset(4 * word).at(self.index * PATCH_RECORD_BYTES)
            }
        })
    }
}

impl<'b> Primitive<'b> for OutputPatch<'b> {
    fn load(&self, vertex: Expr<'b>, output: Output) -> Expr<'b> {
        let b = self.params.builder();
        let load = |address| b.load(address, Width::Words(1), Type::F32, Memory::Mutable)[0];
        self.address(vertex, output).map_or(b.int(0), load)
    }
}

impl<'b> Patch<'b> for OutputPatch<'b> {
    fn store(&self, vertex: Expr<'b>, output: Output, word: Expr<'b>, guard: Expr<'b>) {
        if let Some(address) = self.address(vertex, output) {
            self.params.builder().store(address.guarded(guard), Width::Words(1), &[word]);
        }
    }
}

pub fn build_evaluation(program: &Program, interface: &mut Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(interface.lanes);
    let (b, params) = (&builder, builder.params());
    let count = field!(params, PrimitiveParams.count);
    b.count(b.int(0), count, b.lanes(), |first| {
        let position = first + b.lane_index();
        b.when(position.ult(count), || {
            let [u, v] =
                [0, 1].map(|axis| field!(params, PrimitiveParams.coordinates[axis]).read(position * 4, Type::F32));
            let w = (b.float(1.0) - u - v).abs() * field!(params, PrimitiveParams.has_w);
            let invocation = Invocation::in_domain(b, [u, v, w]);
            let outputs = program.emit(b, &invocation.environment())?;
            let (uniforms, records) =
                (field!(params, PrimitiveParams.uniforms), field!(params, PrimitiveParams.records));
            let offset = position * field!(params, PrimitiveParams.record_bytes);
            interface.records = record::write(uniforms, records, offset, &outputs, &program.info);
            interface.input_locations = invocation.locations.get();
            Ok::<_, shader::Error>(())
        })
    })?;
    Ok(builder.finish())
}
