//! The inputs of the stages that take whole primitives.

use std::cell::Cell;
use std::mem::offset_of;

use super::params::{PrimitiveParams, row};
use super::record::{Layout, Place};
use super::{environment, field};
use crate::ir::{Builder, Expr, Memory, Type, Width};
use crate::shader::{BuiltIn, Environment, Inputs, Output, Primitive};

/// Of the record of a whole patch, and of each of its vertices.
pub const PATCH_RECORD_BYTES: u32 = Layout::FULL.rows * row::BYTES as u32;

pub struct Invocation<'b> {
    pub params: Expr<'b>,
    /// Indexes the arrays of [`PrimitiveParams`] that have an entry for each lane.
    lane: Expr<'b>,
    /// Only in a tessellation evaluation shader.
    coordinates: Option<[Expr<'b>; 3]>,
    /// Collects the locations that it reads.
    pub locations: Cell<u32>,
}

impl<'b> Invocation<'b> {
    /// Each lane has its own primitive.
    pub fn per_lane(b: &'b Builder) -> Self {
        Self { params: b.params(), lane: b.lane_index(), coordinates: None, locations: Cell::new(0) }
    }

    /// All lanes are vertices of one patch.
    pub fn in_domain(b: &'b Builder, coordinates: [Expr<'b>; 3]) -> Self {
        Self { lane: b.int(0), coordinates: Some(coordinates), ..Self::per_lane(b) }
    }

    pub fn exists(&self) -> Expr<'b> {
        self.lane.ult(field!(self.params, PrimitiveParams.count))
    }

    fn of_lane(&self, array: usize) -> Expr<'b> {
        self.params.offset(array as u32).read(self.lane * 4, Type::I32)
    }

    /// Among those of this call.
    pub fn primitive(&self) -> Expr<'b> {
        self.of_lane(offset_of!(PrimitiveParams, primitives))
    }

    pub fn environment(&self) -> Environment<'_, 'b> {
        Environment { input_primitive: Some(self), ..environment(self.params.builder(), self) }
    }
}

impl<'b> Inputs<'b> for Invocation<'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b> {
        match (built_in, self.coordinates) {
            (BuiltIn::PrimitiveId, _) => self.of_lane(offset_of!(PrimitiveParams, ids)),
            (BuiltIn::InvocationId, _) => self.of_lane(offset_of!(PrimitiveParams, invocations)),
            (BuiltIn::PatchVertices, _) => field!(self.params, PrimitiveParams.corner_count),
            (BuiltIn::ViewIndex, _) => field!(self.params, PrimitiveParams.view),
            (BuiltIn::TessCoord(axis @ 0..3), Some(coordinates)) => coordinates[axis as usize],
            _ => self.params.builder().int(0),
        }
    }
}

impl<'b> Primitive<'b> for Invocation<'b> {
    fn load(&self, vertex: Expr<'b>, output: Output) -> Expr<'b> {
        let (params, b) = (self.params, self.params.builder());
        let (word, first) = match Place::of(output) {
            Some(Place::Patch(word)) if self.coordinates.is_some() => {
                return field!(params, PrimitiveParams.patches).read(4 * word, Type::F32);
            }
            Some(Place::Vertex(word)) => (word, None),
            Some(Place::Distance(word)) => (word, Some(field!(params, PrimitiveParams.input_distances))),
            _ => return b.int(0),
        };
        if let Output::Slot(slot) = output {
            self.locations.update(|locations| locations | 1 << slot.location);
        }
        let count = field!(params, PrimitiveParams.corner_count);
        let corner = self.primitive() * count + vertex.umin(count - 1);
        let record = field!(params, PrimitiveParams.corners).read(corner * 4, Type::I32);
        let words = field!(params, PrimitiveParams.inputs).offset(first.unwrap_or(b.int(0)) + 4 * word);
        let address = words.at(record * field!(params, PrimitiveParams.input_bytes));
        let is_written = first.map_or(b.bool(true), |first| first.differs(0));
        b.load(address.guarded(is_written), Width::Words(1), Type::F32, Memory::Fixed)[0]
    }
}
