//! Inputs and outputs.

use spirv::{GlslStd450Op, Op, StorageClass};

use super::pointer::{Base, Pointer};
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Type};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::{Class, Id, Operands, Scalar};
use crate::shader::number::{Float, Int, retype};
use crate::shader::ports::{Qualifiers, Wire};
use crate::shader::{BuiltIn, Interpolation, MAX_STREAMS, Output, Outputs, Position, Primitive, Slot, Stage};

pub const WRONG_STAGE: Fault = Fault::Unsupported("instruction in this stage");

impl<'p, 'b> Lowering<'p, 'b> {
    pub fn read_ports(&self, pointer: Pointer<'b>, ty: Id, variable: Id, position: Position<'b>) -> Checked<Exprs<'b>> {
        let (ports, primitive) = (self.program.ports.of(variable), self.primitive_of(variable));
        self.read_selected(pointer, ty, ports.len(), &|word| {
            let port = ports[word];
            let word = match (primitive, port.output(), port.wire) {
                (Some(primitive), Some(output), _) if output != Output::PrimitiveId => {
                    primitive.load(pointer.keys[0], output)
                }
                (.., Wire::BuiltIn(built_in, index)) => {
                    self.built_in(built_in.ok_or(Fault::Unsupported("built-in"))?, index)?
                }
                (.., Wire::Slot(slot, qualifiers)) => self.varying(slot, qualifiers, port.scalar, position),
            };
            Ok(self.narrowed(word, port.scalar))
        })
    }

    pub fn write_ports(&self, pointer: Pointer<'b>, words: &[Expr<'b>], variable: Id) -> Checked<()> {
        let patch = self.environment.output_patch.filter(|_| self.is_output(variable)).ok_or(Fault::Mismatch)?;
        let ports = self.program.ports.of(variable);
        for (first, condition) in self.candidates(pointer, words.len(), ports.len()) {
            self.spend(words.len())?;
            if words.iter().zip(&ports[first..]).any(|(word, port)| word.ty() != port.scalar.word_type()) {
                require(condition.is_some())?;
                continue;
            }
            let guard = condition.unwrap_or(self.builder.bool(true));
            for (&word, &port) in words.iter().zip(&ports[first..]) {
                if let Some(output) = port.output() {
                    patch.store(pointer.keys[0], output, self.widened(word, port.scalar), guard);
                }
            }
        }
        Ok(())
    }

    pub fn read_vertices(&self, ty: Id, variable: Id) -> Checked<Exprs<'b>> {
        let element = self.module.part(ty, &[0])?.ty;
        let mut words = Exprs::new();
        for vertex in 0..self.module.value_words(ty)? / self.module.value_words(element)?.max(1) {
            words.extend(self.load(self.vertex_pointer(variable, vertex), element)?);
        }
        Ok(words)
    }

    pub fn write_vertices(&self, words: &[Expr<'b>], variable: Id) -> Checked<()> {
        let mut vertices = words.chunks(self.program.ports.of(variable).len().max(1)).enumerate();
        vertices
            .try_for_each(|(vertex, words)| self.write_ports(self.vertex_pointer(variable, vertex), words, variable))
    }

    fn vertex_pointer(&self, variable: Id, vertex: usize) -> Pointer<'b> {
        self.new_pointer(Base::Ports(variable), &[self.builder.int(vertex as u32)])
    }

    fn is_output(&self, variable: Id) -> bool {
        self.module.variables.get(&variable).is_some_and(|variable| variable.class == StorageClass::Output)
    }

    fn primitive_of(&self, variable: Id) -> Option<&'p dyn Primitive<'b>> {
        if self.is_output(variable) { Some(self.environment.output_patch?) } else { self.environment.input_primitive }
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
        let Base::Ports(variable) = pointer.place.base else { return Err(Fault::Mismatch) };
        self.read_ports(pointer, operation.ty, variable, position)
    }

    fn varying(&self, slot: Slot, qualifiers: Qualifiers, scalar: Scalar, position: Position<'b>) -> Expr<'b> {
        let Qualifiers { flat, no_perspective, centroid, sample, .. } = qualifiers;
        let at_centroid = centroid && !sample && matches!(position, Position::Default);
        let position = if at_centroid { Position::Centroid } else { position };
        let varies = self.module.stage == Stage::Fragment && scalar.class == Class::Float && scalar.bits < 64;
        let interpolation = match no_perspective {
            _ if flat || !varies => Interpolation::Flat,
            true => Interpolation::Linear(position),
            false => Interpolation::Perspective(position),
        };
        self.environment.inputs.input(slot, interpolation).unwrap_or(self.builder.int(0))
    }

    /// From a word as it travels between stages.
    fn narrowed(&self, word: Expr<'b>, scalar: Scalar) -> Expr<'b> {
        match (scalar.class, scalar.bits) {
            (Class::Float, 16) => retype(word, Type::F32).float_to_half(),
            (_, bits @ ..32) => self.int(word).resize(bits, false).low,
            _ => retype(word, scalar.word_type()),
        }
    }

    fn widened(&self, word: Expr<'b>, scalar: Scalar) -> Expr<'b> {
        match (scalar.class, scalar.bits) {
            (Class::Float, 16) => word.half_to_float(),
            (Class::Signed, bits @ ..32) => Int { bits, ..self.int(word) }.signed_word(),
            (Class::Bool, _) => retype(word, Type::I32),
            _ => word,
        }
    }

    pub fn outputs(&self) -> Outputs<'b> {
        let written = self.written.iter();
        written.map(|(&output, &(var, port))| (output, self.widened(self.builder.get(var), port.scalar))).collect()
    }

    /// Emits a vertex or ends a primitive.
    pub fn extend_strip(&self, op: Op, operands: Operands<'_>) -> Checked<()> {
        let strips = self.environment.strips.ok_or(WRONG_STAGE)?;
        let stream = operands.optional(0).map_or(Ok(0), |id| self.module.literal(id))? % MAX_STREAMS;
        match op {
            Op::EmitVertex | Op::EmitStreamVertex => strips.emit_vertex(stream, &self.outputs()),
            _ => strips.end_primitive(stream),
        }
        Ok(())
    }

    /// Says how much a mesh shader puts out, or ends a task shader with the grid that it launches. Only the counts of the
    /// workgroup's first invocation matter.
    pub fn set_counts(&self, op: Op, operands: Operands<'_>) -> Checked<()> {
        let (builder, outputs) = (self.builder, self.environment.output_patch.ok_or(WRONG_STAGE)?);
        let is_first = self.supplied(BuiltIn::LocalInvocationIndex).equals(0);
        for (index, &id) in (0..3).zip(operands.0) {
            outputs.store(builder.int(0), Output::Count(index), self.number::<Int<'b>>(id)?.low, is_first);
        }
        if op == Op::EmitMeshTasksEXT {
            builder.break_if(true, self.labels[0]);
        }
        Ok(())
    }

    pub fn demote(&self) -> Checked<()> {
        self.builder.set(self.environment.alive.ok_or(WRONG_STAGE)?, false);
        Ok(())
    }
}
