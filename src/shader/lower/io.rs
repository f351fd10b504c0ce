//! Inputs, built-in values and outputs.

use spirv::GlslStd450Op;

use super::pointer::{Base, Pointer};
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Type};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::{Class, Id};
use crate::shader::number::{Float, Int, retype};
use crate::shader::ports::{Port, Qualifiers, Wire};
use crate::shader::{BuiltIn, Interpolation, Outputs, Position};

impl<'b> Lowering<'_, 'b> {
    pub fn read_input(&self, pointer: Pointer<'b>, ty: Id, variable: Id, position: Position<'b>) -> Checked<Exprs<'b>> {
        let ports = self.program.ports.of(variable);
        self.read_selected(pointer, ty, ports.len(), &|word| self.input_word(ports[word], position))
    }

    pub fn interpolate(&self, operation: Operation<'_>, function: GlslStd450Op) -> Checked<Exprs<'b>> {
        let position = match function {
            GlslStd450Op::InterpolateAtCentroid => Position::Centroid,
            GlslStd450Op::InterpolateAtSample => {
                Position::Sample(self.number::<Int<'b>>(operation.arguments.get(1)?)?.low)
            }
            _ => {
                let offset = self.numbers::<Float<'b>>(operation.arguments.get(1)?)?;
                require(offset.len() == 2)?;
                Position::Offset([offset[0].single(), offset[1].single()])
            }
        };
        let pointer = self.pointer(operation.arguments.get(0)?)?;
        let Base::Input(variable) = pointer.place.base else { return Err(Fault::Mismatch) };
        self.read_input(pointer, operation.ty, variable, position)
    }

    fn input_word(&self, Port { scalar, wire }: Port, position: Position<'b>) -> Checked<Expr<'b>> {
        let word = match wire {
            Wire::BuiltIn(built_in, index) => self.built_in(built_in.ok_or(Fault::Unsupported("built-in"))?, index)?,
            Wire::Slot(slot, Qualifiers { flat, no_perspective, centroid, sample, .. }) => {
                let at_centroid = centroid && !sample && matches!(position, Position::Default);
                let position = if at_centroid { Position::Centroid } else { position };
                let is_fragment = self.environment.alive.is_some();
                let interpolation = match no_perspective {
                    _ if flat || !is_fragment || scalar.class != Class::Float || scalar.bits == 64 => {
                        Interpolation::Flat
                    }
                    true => Interpolation::Linear(position),
                    false => Interpolation::Perspective(position),
                };
                self.environment.inputs.input(slot, interpolation)
            }
        };
        Ok(match (scalar.class, scalar.bits) {
            (Class::Float, 16) => retype(word, Type::F32).float_to_half(),
            (_, bits @ ..32) => self.int(word).resize(bits, false).low,
            _ => retype(word, scalar.word_type()),
        })
    }

    pub fn supplied(&self, built_in: BuiltIn) -> Expr<'b> {
        self.environment.inputs.built_in(built_in)
    }

    fn built_in(&self, built_in: spirv::BuiltIn, index: u32) -> Checked<Expr<'b>> {
        use spirv::BuiltIn::*;
        let (builder, size) = (self.builder, self.program.info.workgroup_size);
        let supplied = match (built_in, index) {
            (VertexIndex, 0) => BuiltIn::VertexIndex,
            (InstanceIndex, 0) => BuiltIn::InstanceIndex,
            (BaseVertex, 0) => BuiltIn::BaseVertex,
            (BaseInstance, 0) => BuiltIn::BaseInstance,
            (DrawIndex, 0) => BuiltIn::DrawIndex,
            (ViewIndex, 0) => BuiltIn::ViewIndex,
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
            (SubgroupId, 0) => BuiltIn::SubgroupId,
            (GlobalInvocationId, 0..3) => {
                let first = self.supplied(BuiltIn::WorkgroupId(index)) * size[index as usize];
                return Ok(first + self.supplied(BuiltIn::LocalInvocationId(index)));
            }
            (WorkgroupSize, 0..3) => return Ok(builder.int(size[index as usize])),
            (NumSubgroups, _) => return Ok(builder.int(size.iter().product::<u32>().div_ceil(builder.lanes()))),
            (SubgroupSize, _) => return Ok(builder.int(builder.lanes())),
            (SubgroupLocalInvocationId, _) => return Ok(builder.lane_index()),
            (SubgroupEqMask | SubgroupGeMask | SubgroupGtMask | SubgroupLeMask | SubgroupLtMask, 0) => {
                return Ok(self.lane_mask(built_in));
            }
            (
                SubgroupEqMask | SubgroupGeMask | SubgroupGtMask | SubgroupLeMask | SubgroupLtMask | SampleMask
                | DeviceIndex,
                _,
            ) => {
                return Ok(builder.int(0));
            }
            (HelperInvocation, _) => return Ok(!self.alive()),
            _ => return Err(Fault::Unsupported("built-in")),
        };
        Ok(self.supplied(supplied))
    }

    /// The lanes whose index compares with this lane's as the built-in's name says.
    pub fn lane_mask(&self, built_in: spirv::BuiltIn) -> Expr<'b> {
        use spirv::BuiltIn::*;
        let (own, all) = (self.builder.int(1) << self.builder.lane_index(), self.all_lanes());
        match built_in {
            SubgroupLtMask => own - 1,
            SubgroupLeMask => own + own - 1,
            SubgroupGeMask => -own & all,
            SubgroupGtMask => -(own + own) & all,
            _ => own,
        }
    }

    pub fn all_lanes(&self) -> u32 {
        (1 << self.builder.lanes()) - 1
    }

    pub fn outputs(&self) -> Outputs<'b> {
        let widened = |word: Expr<'b>, Port { scalar, .. }| match (scalar.class, scalar.bits) {
            (Class::Float, 16) => word.half_to_float(),
            (Class::Signed, bits @ ..32) => Int { bits, ..self.int(word) }.signed_word(),
            (Class::Bool, _) => retype(word, Type::I32),
            _ => word,
        };
        self.written.iter().map(|(&output, &(var, port))| (output, widened(self.builder.get(var), port))).collect()
    }
}
