//! Declares variables, and reads and writes those that are not in memory.

use std::ops::Range;

use spirv::StorageClass;

use super::composite::select;
use super::descriptor::Binding;
use super::pointer::{Base, Pointer};
use super::value::{self, Value};
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Memory, Width};
use crate::shader::BuiltIn;
use crate::shader::error::{Checked, Fault, require};
use crate::shader::homes::Home;
use crate::shader::module::{Id, Kind, Variable};

/// A variable's range of [`Lowering::registers`].
#[derive(Clone, Copy, Default)]
pub struct Registers {
    variable: Id,
    first: usize,
    count: usize,
}

impl<'b> Lowering<'_, 'b> {
    pub fn declare_globals(&mut self) -> Checked<()> {
        self.zero_private_memory();
        self.read_ray_built_ins();
        let module = self.module;
        // An output's initializer counts even if nothing else names it.
        let initialized = module.entry.interface.iter().filter_map(|id| module.variables.get(id));
        for variable in
            self.program.usage.variables.iter().chain(initialized.filter(|variable| variable.initializer.is_some()))
        {
            match variable.class {
                _ if self.definitions.contains_key(&variable.id) => {}
                StorageClass::Output if self.environment.output_patch.is_some() => self.declare_in_patch(variable)?,
                StorageClass::Private | StorageClass::Output => self.declare(variable)?,
                StorageClass::RayPayloadKHR | StorageClass::CallableDataKHR => self.declare(variable)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The first invocation of a patch runs first, so it is the one to initialize what they share.
    fn declare_in_patch(&mut self, variable: &Variable) -> Checked<()> {
        self.define(variable.id, self.global_pointer(variable)?)?;
        let Some(initializer) = variable.initializer else { return Ok(()) };
        let (builder, pointer, value) = (self.builder, self.pointer(variable.id)?, self.data(initializer)?);
        builder.when(self.supplied(BuiltIn::InvocationId).equals(0), || self.store(pointer, &value))
    }

    /// Zeroes the variables, so that even a shader that reads one too early is repeatable.
    fn zero_private_memory(&self) {
        let (builder, bytes) = (self.builder, self.program.homes.variable_bytes);
        let memory = self.environment.private_memory;
        if bytes > 0 {
            let row = 4 * builder.lanes();
            builder.count(builder.int(0), builder.int(bytes * builder.lanes()), row, |offset| {
                builder.store(memory.at(offset + builder.lane_index() * 4), Width::Words(1), &[builder.int(0)]);
            });
        }
    }

    /// A function, private or output variable.
    pub fn declare(&mut self, variable: &Variable) -> Checked<()> {
        let ty = variable.data_type.ok_or(Fault::Mismatch)?;
        let bytes = self.module.ty(ty)?.words.saturating_mul(4);
        let base = match self.program.homes.of(variable.id) {
            Some(Home::Private(start)) => Base::Private { start, bytes },
            Some(Home::Table(start)) => {
                Base::Table { start, bytes: bytes.min(4 * self.program.homes.tables.len() as u32 - start) }
            }
            _ => {
                let first = self.registers.len();
                self.registers.extend(self.new_vars(ty)?);
                // In a loop, a geometry shader may emit a vertex ahead of the code that writes it.
                if self.environment.strips.is_some() {
                    self.note_written(variable.id, first, 0..self.registers.len() - first);
                }
                Base::Registers(Registers { variable: variable.id, first, count: self.registers.len() - first })
            }
        };
        let pointer = self.new_pointer(base, &[]);
        self.define(variable.id, pointer.into_value(variable.pointer_type))?;
        variable.initializer.map_or(Ok(()), |initializer| self.store(pointer, &self.data(initializer)?))
    }

    /// A pointer to a variable whose storage the kernel or the application provides.
    pub fn global_pointer(&self, variable: &Variable) -> Checked<Value<'b>> {
        let (base, offset) = match (variable.class, self.program.homes.of(variable.id)) {
            (_, Some(Home::Shared(offset))) => (Base::Shared, offset),
            _ if self.program.ports.is_per_vertex(variable.id) => (Base::Vertices(variable.id), 0),
            (StorageClass::Input | StorageClass::Output, _) => (Base::Ports(variable.id), 0),
            (StorageClass::PushConstant, _) => (Base::PushConstants, 0),
            (StorageClass::TaskPayloadWorkgroupEXT, _) => (Base::TaskPayload, 0),
            (StorageClass::IncomingRayPayloadKHR | StorageClass::IncomingCallableDataKHR, _) => (Base::Incoming, 0),
            (StorageClass::HitAttributeKHR, _) => (Base::HitAttributes, 0),
            (StorageClass::ShaderRecordBufferKHR, _) => {
                return Ok(self.new_pointer(Base::Span, &self.shader_record()?).into_value(variable.pointer_type));
            }
            (StorageClass::UniformConstant, _) => match self.heap_of(variable) {
                Some(heap) => (Base::Heap(heap), 0),
                None => (Base::Handles(self.find_binding(variable)?), 0),
            },
            (StorageClass::Uniform | StorageClass::StorageBuffer, _) => {
                let binding = self.find_binding(variable)?;
                let memory = match self.buffer_memory(variable)? {
                    Memory::Fixed if self.may_be_stale(binding) => Memory::ReadOnly,
                    memory => memory,
                };
                (Base::Buffer(binding, memory), 0)
            }
            _ => return Err(Fault::Unsupported("storage class")),
        };
        Ok(self.new_pointer(base, &[]).advanced(offset).into_value(variable.pointer_type))
    }

    /// The descriptor at a pointer into the resource heap.
    pub fn buffer_in_heap(&self, operation: Operation<'_>) -> Checked<Pointer<'b>> {
        let descriptor = self.pointer(operation.arguments.get(0)?)?;
        require(matches!(descriptor.place.base, Base::Heap(_)))?;
        Ok(self.new_pointer(Base::Buffer(Binding::InHeap, Memory::Mutable), &[descriptor.total_offset()]))
    }

    fn buffer_memory(&self, variable: &Variable) -> Checked<Memory> {
        let Some(ty) = variable.data_type else { return Ok(Memory::Mutable) };
        let (block, decorations) = (self.module.innermost(ty)?, &self.module.decorations);
        if variable.class == StorageClass::Uniform && !decorations.of(block).buffer_block {
            return Ok(Memory::Fixed);
        }
        let Kind::Struct(members) = &self.module.ty(block)?.kind else { return Ok(Memory::Mutable) };
        let mut members =
            (0..members.len()).map(|member| decorations.of_member(block, member).or(decorations.of(variable.id)));
        Ok(if members.all(|member| member.non_writable && !member.coherent && !member.aliased) {
            Memory::ReadOnly
        } else {
            Memory::Mutable
        })
    }

    /// Each first word that a pointer into `total` words may mean for a value of `count`, and when it does.
    /// With several indices some are members of another type, which the pointer cannot mean after all.
    pub fn candidates(
        &self,
        pointer: Pointer<'b>,
        count: usize,
        total: usize,
    ) -> impl Iterator<Item = (usize, Option<Expr<'b>>)> + use<'b> {
        let (place, varying) = (pointer.place, pointer.varying);
        let offsets = (0..=place.reach).step_by(place.step.max(4) as usize);
        let first_word = move |offset| (place.offset as usize + offset as usize) / 4;
        let fitting = offsets.take_while(move |&offset| first_word(offset) + count <= total);
        fitting.map(move |offset| (first_word(offset), (place.reach > 0).then(|| varying.equals(offset))))
    }

    /// Selects among the candidates that `read` gives. Out of bounds the value is the first of them, or zero.
    pub fn read_selected(
        &self,
        pointer: Pointer<'b>,
        ty: Id,
        total: usize,
        read: &dyn Fn(usize) -> Checked<Expr<'b>>,
    ) -> Checked<Exprs<'b>> {
        let (count, mut chosen) = (self.module.value_words(ty)?, None::<Exprs<'b>>);
        for (first, condition) in self.candidates(pointer, count, total) {
            let words: Exprs<'b> = (first..first + count).map(read).collect::<Checked<_>>()?;
            chosen = Some(match (chosen, condition) {
                (Some(earlier), Some(_)) if !value::types_agree(&words, &earlier) => earlier,
                (Some(earlier), Some(condition)) => select(condition, &words, &earlier)?,
                _ => words,
            });
        }
        chosen.map_or_else(|| self.literal_words(ty, &|_| 0), Ok)
    }

    pub fn read_registers(
        &self,
        pointer: Pointer<'b>,
        ty: Id,
        Registers { first, count, .. }: Registers,
    ) -> Checked<Exprs<'b>> {
        self.read_selected(pointer, ty, count, &|word| Ok(self.builder.get(self.registers[first + word])))
    }

    pub fn write_registers(&mut self, pointer: Pointer<'b>, words: &[Expr<'b>], registers: Registers) -> Checked<()> {
        let Registers { variable, first, count } = registers;

        for (start, condition) in self.candidates(pointer, words.len(), count) {
            let vars = &self.registers[first + start..][..words.len()];
            match condition.map(|condition| (condition, value::fetch(self.builder, vars))) {
                Some((_, held)) if !value::types_agree(words, &held) => continue,
                Some((condition, held)) => value::assign(self.builder, vars, &select(condition, words, &held)?)?,
                None => value::assign(self.builder, vars, words)?,
            }
            self.note_written(variable, first, start..start + words.len());
        }
        Ok(())
    }

    /// Makes these words of a variable, whose registers start at `first`, outputs if they have ports.
    fn note_written(&mut self, variable: Id, first: usize, words: Range<usize>) {
        let ports = self.program.ports.of(variable).iter().skip(words.start);
        let outputs = self.registers[first..][words].iter().zip(ports);
        self.written.extend(outputs.filter_map(|(&var, &port)| Some((port.output()?, (var, port)))));
    }
}
