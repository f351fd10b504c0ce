//! Ray queries. Each lane's lies in private memory, where only the routine of [`crate::bvh`] touches it.

use std::mem::offset_of;

use smallvec::SmallVec;
use spirv::Op;

use super::memory::Piece;
use super::pointer::Base;
use super::{Lowering, Operation};
use crate::bvh::{Item, Query, Request, Which, row};
use crate::ir::{Call, Expr, Exprs, Type, Width};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::{Id, Operands};
use crate::shader::number::retype;
use crate::shader::services::Services;

pub type Inputs<'b> = SmallVec<[(usize, Expr<'b>); 20]>;

/// Where each lane's query is, and whether it may be used.
#[derive(Clone, Copy)]
pub struct Queries<'b> {
    pub base: Expr<'b>,
    pub index: Expr<'b>,
    pub guard: Expr<'b>,
}

/// What an instruction reads, if it is one of those.
pub fn item_of(op: Op) -> Option<Item> {
    Some(match op {
        Op::RayQueryGetRayTMinKHR => Item::Start,
        Op::RayQueryGetRayFlagsKHR => Item::Flags,
        Op::RayQueryGetWorldRayOriginKHR => Item::WorldOrigin,
        Op::RayQueryGetWorldRayDirectionKHR => Item::WorldDirection,
        Op::RayQueryGetIntersectionTypeKHR => Item::Kind,
        Op::RayQueryGetIntersectionTKHR => Item::Distance,
        Op::RayQueryGetIntersectionInstanceCustomIndexKHR => Item::CustomIndex,
        Op::RayQueryGetIntersectionInstanceIdKHR => Item::InstanceIndex,
        Op::RayQueryGetIntersectionInstanceShaderBindingTableRecordOffsetKHR => Item::RecordOffset,
        Op::RayQueryGetIntersectionGeometryIndexKHR => Item::Geometry,
        Op::RayQueryGetIntersectionPrimitiveIndexKHR => Item::Primitive,
        Op::RayQueryGetIntersectionBarycentricsKHR => Item::Barycentrics,
        Op::RayQueryGetIntersectionFrontFaceKHR => Item::IsFrontFace,
        Op::RayQueryGetIntersectionCandidateAABBOpaqueKHR => Item::IsOpaque,
        Op::RayQueryGetIntersectionObjectRayOriginKHR => Item::ObjectOrigin,
        Op::RayQueryGetIntersectionObjectRayDirectionKHR => Item::ObjectDirection,
        Op::RayQueryGetIntersectionObjectToWorldKHR => Item::ObjectToWorld,
        Op::RayQueryGetIntersectionWorldToObjectKHR => Item::WorldToObject,
        Op::RayQueryGetIntersectionTriangleVertexPositionsKHR => Item::Vertices,
        _ => return None,
    })
}

impl<'b> Lowering<'_, 'b> {
    /// Those that a pointer names. With `starts`, they count as started from here on.
    fn queries(&self, id: Id, starts: bool) -> Checked<Queries<'b>> {
        let (pointer, homes, builder) = (self.pointer(id)?, &self.program.homes, self.builder);
        let Base::Private { start, .. } = pointer.place.base else { return Err(Fault::Mismatch) };
        require(start / 4 < homes.query_count)?;
        let word = [Piece::new(0, Width::Words(1), Type::I32)];
        if starts {
            self.store_pieces(pointer, &word, &[builder.int(1)])?;
        }
        Ok(Queries {
            base: self.environment.private_memory.offset(homes.queries * builder.lanes()),
            index: ((pointer.total_offset() + start) >> 2) * builder.lanes() + builder.lane_index(),
            guard: self.load_pieces(pointer, &word)?[0].differs(0),
        })
    }

    /// The results are integers, and zero where the guard fails.
    pub fn call_queries(&self, queries: Queries<'b>, request: Request, inputs: &[(usize, Expr<'b>)]) -> Exprs<'b> {
        let count = match request {
            Request::Read(item, _) => item.words(),
            _ => usize::from(request == Request::Proceed),
        };
        let results = self.builder.call(&Call {
            target: self.environment.services.read(offset_of!(Services, queries) as u32, Type::Ptr),
            pointers: [queries.base, self.builder.null()],
            immediate: request.immediate(),
            guard: queries.guard,
            inputs: &[&[(row::OFFSET, queries.index * size_of::<Query>() as u32)], inputs].concat(),
            results: &[Type::I32; 12][..count],
            pure: matches!(request, Request::Read(..)),
        });
        results.into_iter().map(|word| queries.guard.select(word, 0)).collect()
    }

    /// Consecutive rows from `first` on, of values that have `words` words between them.
    pub fn rows_of(&self, first: usize, ids: &[Id], words: usize) -> Checked<Inputs<'b>> {
        let mut inputs = Inputs::new();
        for &id in ids {
            inputs.extend((first + inputs.len()..).zip(self.data(id)?.words));
        }
        require(inputs.len() == words && inputs.iter().all(|(_, word)| word.ty() != Type::Bool)).map(|()| inputs)
    }

    pub fn change_query(&self, op: Op, operands: Operands<'_>) -> Checked<()> {
        let (request, inputs) = match op {
            Op::RayQueryInitializeKHR => {
                (Request::Start, self.rows_of(row::STRUCTURE, operands.skip(1).0, row::SPARE - row::STRUCTURE)?)
            }
            Op::RayQueryGenerateIntersectionKHR => {
                (Request::GenerateHit, self.rows_of(row::END, operands.skip(1).0, 1)?)
            }
            Op::RayQueryConfirmIntersectionKHR => (Request::ConfirmTriangle, Inputs::new()),
            _ => (Request::Finish, Inputs::new()),
        };
        self.call_queries(self.queries(operands.get(0)?, request == Request::Start)?, request, &inputs);
        Ok(())
    }

    /// Goes on with a query, or reads it.
    pub fn ask_query(&self, Operation { op, ty, arguments, .. }: Operation<'_>) -> Checked<Exprs<'b>> {
        let is_committed = arguments.optional(1).map_or(Ok(0), |id| self.module.literal(id))? != 0;
        let which = if is_committed { Which::Committed } else { Which::Candidate };
        let request = item_of(op).map_or(Request::Proceed, |item| Request::Read(item, which));
        let (words, word_type) = (
            self.call_queries(self.queries(arguments.get(0)?, false)?, request, &[]),
            self.module.scalar(ty)?.word_type(),
        );
        Ok(words.into_iter().map(|word| retype(word, word_type)).collect())
    }
}
