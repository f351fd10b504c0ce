//! The kernels of task and mesh shaders.
//!
//! Any invocation of a mesh shader may write any vertex, so the outputs are in memory. Each word of them has a **column**
//! with an entry for every vertex or primitive, which makes the usual "invocation `i` writes vertex `i`" one vector
//! store. When the workgroup is done, a second kernel turns the columns into the records that other stages leave.
//!
//! ```text
//! counts | x0 x1 x2 ... | y0 y1 y2 ... | ... | first corner of each primitive | second corner ... | ...
//! ```
//!
//! The rasterizer knows only vertices. If primitives have outputs of their own, each corner gets a record with both.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::mem::offset_of;

use serde::{Deserialize, Serialize};

use super::params::{ComputeParams, Grid, MeshParams};
use super::{compute, field, record};
use crate::abi::MAX_LANES;
use crate::ir::{Address, Builder, Expr, Function, Memory, Type, Width};
use crate::shader::{self, Modes, Output, Outputs, Patch, Primitive, Program};

/// Places are counted in words from the start of the outputs, where the [`Output::Count`]s are.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub payload_bytes: u32,
    pub output_words: u32,
    /// Where the column of each output starts, by output.
    columns: Vec<(Output, u32)>,
}

impl Interface {
    /// `None` if the shader never writes the output.
    pub fn column(&self, wanted: Output) -> Option<usize> {
        self.columns.iter().find(|(output, _)| *output == wanted).map(|&(_, start)| start as usize)
    }

    pub fn has_record_for_each_corner(&self) -> bool {
        self.columns.iter().any(|&(output, _)| is_of_primitive(output) && in_record(output).is_some())
    }
}

fn is_of_primitive(output: Output) -> bool {
    use Output::*;
    matches!(output, PrimitiveSlot(_) | Layer | ViewportIndex | PrimitiveId | Corner(_) | IsCulled)
}

/// What a record calls the output, if it has it.
fn in_record(output: Output) -> Option<Output> {
    match output {
        Output::PrimitiveSlot(slot) => Some(Output::Slot(slot)),
        Output::PrimitiveId | Output::Corner(_) | Output::IsCulled => None,
        _ => Some(output),
    }
}

/// Gives each output its column when the shader first names it.
struct Columns<'b> {
    params: Expr<'b>,
    modes: Modes,
    starts: RefCell<BTreeMap<Output, u32>>,
    end: Cell<u32>,
}

impl<'b> Columns<'b> {
    fn address(&self, entry: Expr<'b>, output: Output) -> Address<'b> {
        let grid = self.params.offset(offset_of!(ComputeParams, grid) as u32);
        let outputs = field!(grid, Grid.outputs);
        if let Output::Count(index) = output {
            return outputs.at(4 * index);
        }
        let length = if is_of_primitive(output) { self.modes.output_primitives } else { self.modes.output_vertices };
        let length = length.unwrap_or(1);
        let add = || self.end.replace(self.end.get() + length.next_multiple_of(MAX_LANES as u32));
        let start = *self.starts.borrow_mut().entry(output).or_insert_with(add);
        outputs.offset(4 * start).at(entry * 4).guarded(entry.ult(length))
    }
}

impl<'b> Primitive<'b> for Columns<'b> {
    fn load(&self, entry: Expr<'b>, output: Output) -> Expr<'b> {
        self.params.builder().load(self.address(entry, output), Width::Words(1), Type::F32, Memory::Mutable)[0]
    }
}

impl<'b> Patch<'b> for Columns<'b> {
    fn store(&self, entry: Expr<'b>, output: Output, word: Expr<'b>, guard: Expr<'b>) {
        self.params.builder().store(self.address(entry, output).guarded(guard), Width::Words(1), &[word]);
    }
}

/// The kernel that runs one workgroup of a task or mesh shader.
pub fn build(program: &Program, stage: &mut crate::pipeline::Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(stage.lanes);
    let (params, modes) = (builder.params(), program.info.modes);
    let columns = Columns { params, modes, starts: RefCell::default(), end: (MAX_LANES as u32).into() };
    stage.compute = compute::emit(&builder, program, Some(&columns))?;
    stage.mesh = Some(Interface {
        payload_bytes: program.info.payload_bytes,
        output_words: columns.end.get(),
        columns: columns.starts.into_inner().into_iter().collect(),
    });
    Ok(builder.finish())
}

/// The second kernel of a mesh stage, and the layout of the records that it writes.
pub fn build_records(program: &Program, interface: &Interface) -> (Function, record::Layout) {
    let builder = Builder::new(MAX_LANES as u32);
    let (b, params) = (&builder, builder.params());
    let layout = b.count(b.int(0), field!(params, MeshParams.count), b.lanes(), |first| {
        let position = first + b.lane_index();
        let [vertex, primitive] = match interface.has_record_for_each_corner() {
            true => [0, 4].map(|word| field!(params, MeshParams.corners).offset(word).read(position * 8, Type::I32)),
            false => [position; 2],
        };
        let read = |&(output, start): &(Output, u32)| {
            let entry = if is_of_primitive(output) { primitive } else { vertex };
            Some((in_record(output)?, field!(params, MeshParams.outputs).offset(4 * start).read(entry * 4, Type::F32)))
        };
        let outputs: Outputs<'_> = interface.columns.iter().filter_map(read).collect();
        let (uniforms, records) = (field!(params, MeshParams.uniforms), field!(params, MeshParams.records));
        record::write(uniforms, records, position * field!(params, MeshParams.record_bytes), &outputs, &program.info)
    });
    (builder.finish(), layout)
}
