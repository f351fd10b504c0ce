//! Built-in inputs: those that the kernel supplies, and those that follow from them.

use super::Lowering;
use crate::codegen::Routines;
use crate::ir::{Call, Expr, Exprs, Type};
use crate::shader::BuiltIn;
use crate::shader::error::{Checked, Fault};

impl<'b> Lowering<'_, 'b> {
    pub fn supplied(&self, built_in: BuiltIn) -> Expr<'b> {
        self.environment.inputs.built_in(built_in)
    }

    pub fn built_in(&self, built_in: spirv::BuiltIn, index: u32) -> Checked<Expr<'b>> {
        use spirv::BuiltIn::*;
        let (builder, size) = (self.builder, self.program.info.workgroup_size);
        if let Some(word) = self.ray_built_in(built_in, index) {
            return Ok(word);
        }
        let supplied = match (built_in, index) {
            (VertexIndex, 0) => BuiltIn::VertexIndex,
            (InstanceIndex, 0) => BuiltIn::InstanceIndex,
            (BaseVertex, 0) => BuiltIn::BaseVertex,
            (BaseInstance, 0) => BuiltIn::BaseInstance,
            (DrawIndex, 0) => BuiltIn::DrawIndex,
            (ViewIndex, 0) => BuiltIn::ViewIndex,
            (InvocationId, 0) => BuiltIn::InvocationId,
            (PatchVertices, 0) => BuiltIn::PatchVertices,
            (TessCoord, 0..3) => BuiltIn::TessCoord(index),
            (FragCoord, 0..4) => BuiltIn::FragCoord(index),
            (FrontFacing, 0) => BuiltIn::FrontFacing,
            (PointCoord, 0..2) => BuiltIn::PointCoord(index),
            (PrimitiveId, 0) => BuiltIn::PrimitiveId,
            (Layer, 0) => BuiltIn::Layer,
            (ViewportIndex, 0) => BuiltIn::ViewportIndex,
            (SampleId, 0) => BuiltIn::SampleId,
            (SamplePosition, 0..2) => BuiltIn::SamplePosition(index),
            (SampleMask, 0) => BuiltIn::SampleMask,
            (ClipDistance, _) => BuiltIn::ClipDistance(index),
            (CullDistance, _) => BuiltIn::CullDistance(index),
            (WorkgroupId, 0..3) => BuiltIn::WorkgroupId(index),
            (NumWorkgroups, 0..3) => BuiltIn::NumWorkgroups(index),
            (LocalInvocationId, 0..3) => BuiltIn::LocalInvocationId(index),
            (LocalInvocationIndex, 0) => BuiltIn::LocalInvocationIndex,
            (LaunchIdKHR, 0..3) => BuiltIn::LaunchId(index),
            (LaunchSizeKHR, 0..3) => BuiltIn::LaunchSize(index),
            (SubgroupId, 0) => {
                let first = self.supplied(BuiltIn::SubgroupId) * self.subgroups_in_vector();
                return Ok(first + builder.lane_index() / self.subgroup_lanes());
            }
            (GlobalInvocationId, 0..3) => {
                let first = self.supplied(BuiltIn::WorkgroupId(index)) * size[index as usize];
                return Ok(first + self.supplied(BuiltIn::LocalInvocationId(index)));
            }
            (WorkgroupSize, 0..3) => return Ok(builder.int(size[index as usize])),
            (NumSubgroups, _) => {
                return Ok(builder.int(size.iter().product::<u32>().div_ceil(self.program.subgroup_size)));
            }
            (SubgroupSize, _) => return Ok(builder.int(self.program.subgroup_size)),
            (SubgroupLocalInvocationId, _) => return Ok(self.index_in_subgroup()),
            (SubgroupEqMask | SubgroupGeMask | SubgroupGtMask | SubgroupLeMask | SubgroupLtMask, 0..4) => {
                return Ok(self.ballot_words(self.invocation_mask(built_in))[index as usize]);
            }
            (SampleMask | DeviceIndex, _) => return Ok(builder.int(0)),
            (HelperInvocation, _) => return Ok(!self.alive()),
            _ => return Err(Fault::Unsupported("built-in")),
        };
        Ok(self.supplied(supplied))
    }

    /// Two words, which make a 64-bit integer or a vector. One clock serves the subgroup and the device.
    pub fn read_clock(&self) -> Exprs<'b> {
        self.builder.call(&Call {
            target: self.environment.routines.read(Routines::CLOCK_OFFSET, Type::Ptr),
            pointers: [self.builder.null(); 2],
            immediate: 0,
            guard: self.builder.bool(true),
            inputs: &[],
            results: &[Type::I32; 2],
            pure: true,
        })
    }
}
