//! The instructions and built-ins of the stages of a ray tracing pipeline.

use spirv::{BuiltIn, Op};

use super::io::WRONG_STAGE;
use super::pointer::Base;
use super::ray_query::{Inputs, Queries};
use super::{Lowering, Operation};
use crate::bvh::{Item, Request, Which, row};
use crate::ir::{Call, Expr, Exprs, Type, Width, field};
use crate::shader::error::{Checked, Fault};
use crate::shader::module::{Id, Operands};
use crate::shader::ports::Wire;
use crate::shader::{RayCall, RayContext, RayStage, Stage, Verdict, call_row};

fn item_of(built_in: BuiltIn, stage: RayStage) -> Option<Item> {
    Some(match built_in {
        BuiltIn::RayTminKHR => Item::Start,
        BuiltIn::RayTmaxKHR if stage == RayStage::AnyHit => Item::Distance,
        BuiltIn::RayTmaxKHR => Item::End,
        BuiltIn::IncomingRayFlagsKHR => Item::Flags,
        BuiltIn::CullMaskKHR => Item::Mask,
        BuiltIn::WorldRayOriginKHR => Item::WorldOrigin,
        BuiltIn::WorldRayDirectionKHR => Item::WorldDirection,
        BuiltIn::ObjectRayOriginKHR => Item::ObjectOrigin,
        BuiltIn::ObjectRayDirectionKHR => Item::ObjectDirection,
        BuiltIn::ObjectToWorldKHR => Item::ObjectToWorld,
        BuiltIn::WorldToObjectKHR => Item::WorldToObject,
        BuiltIn::PrimitiveId => Item::Primitive,
        BuiltIn::RayGeometryIndexKHR => Item::Geometry,
        BuiltIn::InstanceId => Item::InstanceIndex,
        BuiltIn::InstanceCustomIndexKHR => Item::CustomIndex,
        BuiltIn::HitKindKHR => Item::Face,
        BuiltIn::HitTriangleVertexPositionsKHR => Item::Vertices,
        _ => return None,
    })
}

impl<'b> Lowering<'_, 'b> {
    fn rays(&self) -> Checked<Expr<'b>> {
        self.environment.rays.ok_or(WRONG_STAGE)
    }

    /// As the keys of a [`Base::Span`].
    pub fn shader_record(&self) -> Checked<[Expr<'b>; 3]> {
        let rays = self.rays()?;
        Ok([0, 1, 2].map(|word| field!(rays, RayContext.record[word])))
    }

    /// `None` unless the stage has a ray, and the built-in tells of that.
    fn read_ray(&self, built_in: BuiltIn) -> Option<Exprs<'b>> {
        let (Stage::Ray(stage), builder) = (self.module.stage, self.builder) else { return None };
        let which = match stage {
            RayStage::AnyHit | RayStage::Intersection => Which::Candidate,
            RayStage::ClosestHit | RayStage::Miss => Which::Committed,
            RayStage::Generation | RayStage::Callable => return None,
        };
        let queries = Queries {
            base: field!(self.environment.rays?, RayContext.queries),
            index: builder.lane_index(),
            guard: builder.bool(true),
        };
        Some(self.call_queries(queries, Request::Read(item_of(built_in, stage)?, which), &[]))
    }

    /// One call at the start serves every use of a built-in, and goes away if there is none.
    pub fn read_ray_built_ins(&mut self) {
        let ports = self.module.entry.interface.iter().flat_map(|&variable| self.program.ports.of(variable));
        let declared =
            ports.filter_map(|port| if let Wire::BuiltIn(built_in, 0) = port.wire { built_in } else { None });
        self.ray_built_ins = declared.filter_map(|built_in| Some((built_in, self.read_ray(built_in)?))).collect();
    }

    pub fn ray_built_in(&self, built_in: BuiltIn, index: u32) -> Option<Expr<'b>> {
        // Each hit that it reports may shorten the ray.
        if built_in == BuiltIn::RayTmaxKHR && self.module.stage == Stage::Ray(RayStage::Intersection) {
            return self.read_ray(built_in)?.first().copied();
        }
        self.ray_built_ins.iter().find(|(other, _)| *other == built_in)?.1.get(index as usize).copied()
    }

    fn call_rays(
        &self,
        call: RayCall,
        payload: Expr<'b>,
        inputs: &[(usize, Expr<'b>)],
        results: &[Type],
    ) -> Checked<Exprs<'b>> {
        let rays = self.rays()?;
        Ok(self.builder.call(&Call {
            target: field!(rays, RayContext.routine),
            pointers: [field!(rays, RayContext.caller), payload],
            immediate: call as u32,
            guard: self.builder.bool(true),
            inputs,
            results,
            pure: false,
        }))
    }

    fn call_with_payload(&self, call: RayCall, mut inputs: Inputs<'b>, payload: Id) -> Checked<()> {
        let (rays, builder) = (self.rays()?, self.builder);
        let (address, bytes) = match self.pointer(payload)?.place.base {
            Base::Private { start, bytes } => {
                (self.environment.private_memory.offset(start * builder.lanes()), builder.int(bytes))
            }
            Base::Incoming => (field!(rays, RayContext.incoming), field!(rays, RayContext.incoming_bytes)),
            _ => return Err(Fault::Mismatch),
        };
        inputs.push((call_row::PAYLOAD_BYTES, bytes));
        self.call_rays(call, address, &inputs, &[]).map(drop)
    }

    pub fn trace_ray(&self, operands: Operands<'_>) -> Checked<()> {
        let [structure, flags, mask, offset, stride, miss, origin, start, direction, end, payload] =
            operands.first()?;
        let ids = [structure, flags, mask, origin, start, direction, end, offset, stride, miss];
        self.call_with_payload(
            RayCall::Trace,
            self.rows_of(row::STRUCTURE, &ids, call_row::PAYLOAD_BYTES - row::STRUCTURE)?,
            payload,
        )
    }

    pub fn execute_callable(&self, operands: Operands<'_>) -> Checked<()> {
        let [index, data] = operands.first()?;
        self.call_with_payload(RayCall::Execute, self.rows_of(call_row::INDEX, &[index], 1)?, data)
    }

    pub fn report_intersection(&self, Operation { arguments, .. }: Operation<'_>) -> Checked<Exprs<'b>> {
        let [distance, kind] = arguments.first()?;
        let inputs = [self.rows_of(row::END, &[distance], 1)?[0], self.rows_of(call_row::INDEX, &[kind], 1)?[0]];
        let verdict = self.call_rays(RayCall::Report, self.builder.null(), &inputs, &[Type::I32])?[0];
        self.builder.break_if(verdict.equals(Verdict::Last as u32), self.labels[0]);
        Ok(smallvec::smallvec![verdict.equals(Verdict::Accepted as u32)])
    }

    /// Ends an any-hit shader.
    pub fn judge(&self, op: Op) -> Checked<()> {
        let (builder, verdict) =
            (self.builder, if op == Op::TerminateRayKHR { Verdict::Last } else { Verdict::Ignored });
        let place = field!(self.rays()?, RayContext.verdicts).at(builder.lane_index() * 4);
        builder.store(place, Width::Words(1), &[builder.int(verdict as u32)]);
        builder.break_if(true, self.labels[0]);
        Ok(())
    }
}
