//! The vertex kernel: fetches attributes, runs the shader, projects, and writes a record for each vertex.

use super::fetch::{fetch, fetch_dynamic};
use super::params::VertexParams;
use super::record::{self, MAX_LOCATIONS};
use super::{environment, field};
use crate::ir::{Builder, Expr, Function, Type};
use crate::pipeline::{Interface, VertexState};
use crate::shader::{self, BuiltIn, Inputs, Interpolation, Program, Slot};

struct Vertex<'b> {
    params: Expr<'b>,
    index: Expr<'b>,
    /// With their locations.
    attributes: Vec<(u32, [Expr<'b>; 4])>,
}

pub fn build(program: &Program, state: &VertexState, interface: &mut Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(interface.lanes);
    let b = &builder;
    let params = b.params();
    let count = field!(params, VertexParams.count);
    interface.fetches_dynamically = state.is_dynamic;
    interface.records = b.count(b.int(0), count, b.lanes(), |first| {
        let position = first + b.lane_index();
        // Lanes of padding repeat a vertex, which only a store could tell.
        b.when(position.ult(count) | !program.info.writes_memory, || {
            let index = field!(params, VertexParams.indices).read(position * 4, Type::I32);
            let attributes = if state.is_dynamic {
                let locations = program.input_locations().into_iter();
                locations.map(|location| (location, fetch_dynamic(params, location % MAX_LOCATIONS, index))).collect()
            } else {
                state.attributes.iter().map(|attribute| (attribute.location, fetch(params, attribute, index))).collect()
            };
            let vertex = Vertex { params, index, attributes };
            let outputs = program.emit(b, &environment(b, &vertex))?;
            let (uniforms, records) = (field!(params, VertexParams.uniforms), field!(params, VertexParams.records));
            let offset = position * field!(params, VertexParams.record_bytes);
            Ok::<_, shader::Error>(record::write(uniforms, records, offset, &outputs, &program.info))
        })
    })?;
    Ok(builder.finish())
}

impl<'b> Inputs<'b> for Vertex<'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b> {
        match built_in {
            BuiltIn::VertexIndex => self.index,
            BuiltIn::InstanceIndex => field!(self.params, VertexParams.instance),
            BuiltIn::BaseVertex => field!(self.params, VertexParams.base_vertex),
            BuiltIn::BaseInstance => field!(self.params, VertexParams.base_instance),
            BuiltIn::DrawIndex => field!(self.params, VertexParams.draw_index),
            BuiltIn::ViewIndex => field!(self.params, VertexParams.view),
            _ => self.params.builder().int(0),
        }
    }

    fn input(&self, slot: Slot, _: Interpolation<'b>) -> Option<Expr<'b>> {
        let (_, components) = self.attributes.iter().find(|(location, _)| *location == slot.location)?;
        Some(components[slot.component as usize % 4])
    }
}
