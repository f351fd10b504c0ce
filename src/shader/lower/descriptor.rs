//! Finds descriptors in their sets.

use std::mem::offset_of;

use super::Lowering;
use super::heap::{Mapped, Role};
use super::pointer::add;
use super::value::{Vars, fetch};
use crate::ir::{Address, Expr, Exprs, Memory, Type, Width};
use crate::lookup::Descriptors;
use crate::resource::{
    BindingKind, Bindings, DESCRIPTOR_BYTES, EMBEDDED_SAMPLERS, FACTS_NUMBER_SHIFT, MAX_SETS, RESOURCE_HEAP, RawSpan,
    ShaderBinding,
};
use crate::shader::error::{Checked, Fault};
use crate::shader::module::Variable;
use crate::shader::number::Int;
use crate::shader::services::Services;

/// What leads a variable to its descriptors.
#[derive(Clone, Copy)]
pub enum Binding {
    /// An index into the layout's bindings.
    InSet(usize),
    Mapped(Mapped),
    /// The resource heap, where a descriptor's index is its offset.
    InHeap,
}

/// A handle is the offset of an image's or a sampler's descriptor, with the set in these bits. Zero is no descriptor.
const HANDLE_SET_MASK: u32 = MAX_SETS as u32 - 1;
const _: () = assert!(MAX_SETS.is_power_of_two() && HANDLE_SET_MASK < DESCRIPTOR_BYTES);

/// Each draw compares the facts of all descriptors that a lookup may go through.
const LONGEST_WATCHED_ARRAY: u32 = 32;

impl<'p, 'b> Lowering<'p, 'b> {
    pub fn find_binding(&self, variable: &Variable) -> Checked<Binding> {
        let decorations = self.module.decorations.of(variable.id);
        let (set, binding) = (decorations.set.unwrap_or(0), decorations.binding.unwrap_or(0));
        let found = match &self.program.layout.heaps {
            Some(heaps) => self.find_mapping(heaps, variable, set, binding)?.map(Binding::Mapped),
            None => {
                let bindings = &self.program.layout.bindings;
                bindings
                    .binary_search_by_key(&(set, binding), |entry| (entry.set, entry.binding))
                    .ok()
                    .map(Binding::InSet)
            }
        };
        found.ok_or(Fault::Unbound { set, binding })
    }

    fn in_set(&self, binding: Binding) -> Option<&'p ShaderBinding> {
        if let Binding::InSet(index) = binding { Some(&self.program.layout.bindings[index]) } else { None }
    }

    /// Whether a descriptor that the shader does not reach may be invalid.
    pub fn may_be_stale(&self, binding: Binding) -> bool {
        self.in_set(binding).is_none_or(|binding| binding.partially_bound)
    }

    pub fn set_address(&self, set: Expr<'b>) -> Expr<'b> {
        let place = set * size_of::<usize>() as u32 + offset_of!(Bindings, sets) as u32;
        let bound = self.environment.bindings.read(place, Type::Ptr);
        match self.program.layout.heaps {
            Some(_) => set.equals(EMBEDDED_SAMPLERS).select(self.environment.embedded_samplers, bound),
            None => bound,
        }
    }

    /// Descriptors, or the bytes of an inline block.
    fn count(&self, binding: &ShaderBinding) -> Expr<'b> {
        match binding.variable_count && !binding.is_raw {
            true => self.set_address(self.builder.int(binding.set)).read(0, Type::I32),
            false => self.builder.int(binding.count),
        }
    }

    /// The offset of a descriptor in its set, and whether it exists.
    fn locate(&self, binding: &ShaderBinding, index: Expr<'b>) -> (Expr<'b>, Expr<'b>) {
        match index.as_literal() {
            Some(index) if index < binding.count && !binding.variable_count => {
                (self.builder.int(binding.offset + index * DESCRIPTOR_BYTES), self.builder.bool(true))
            }
            _ => (index * DESCRIPTOR_BYTES + binding.offset, index.ult(self.count(binding))),
        }
    }

    fn span_field(&self, binding: Binding, index: Expr<'b>, field: usize, width: Width, ty: Type) -> Exprs<'b> {
        let (set, (offset, guard), memory) = match binding {
            Binding::InSet(number) => {
                let binding = &self.program.layout.bindings[number];
                (binding.set, self.locate(binding, index), Memory::Fixed)
            }
            Binding::Mapped(mapped) => {
                let offset = self.offset_in_heap(mapped, index, Role::Resource);
                (RESOURCE_HEAP, self.locate_in_heap(RESOURCE_HEAP, offset), Memory::ReadOnly)
            }
            Binding::InHeap => (RESOURCE_HEAP, self.locate_in_heap(RESOURCE_HEAP, index), Memory::ReadOnly),
        };
        let (base, offset) = (self.set_address(self.builder.int(set)), add(offset, self.builder.int(field as u32)));
        self.builder.load(Address { base, offset, guard }, width, ty, memory)
    }

    fn dynamic_offset(&self, binding: Binding, index: Expr<'b>) -> Option<Expr<'b>> {
        let binding = self.in_set(binding)?;
        let BindingKind::DynamicBuffers(first) = binding.kind else { return None };
        let table = offset_of!(Bindings, dynamic_offsets) as u32 + binding.set * size_of::<usize>() as u32;
        let address = self.environment.bindings.read(table, Type::Ptr).at((index + first) * 4);
        Some(self.builder.load(address.guarded(index.ult(binding.count)), Width::Words(1), Type::I32, Memory::Fixed)[0])
    }

    fn span_size(&self, binding: Binding, index: Expr<'b>) -> Expr<'b> {
        self.span_field(binding, index, offset_of!(RawSpan, size), Width::Words(1), Type::I32)[0]
    }

    /// The address and size of a buffer, for a uniform index. One that does not exist is empty.
    pub fn buffer(&self, binding: Binding, index: Expr<'b>) -> (Expr<'b>, Expr<'b>) {
        if let Binding::Mapped(mapped) = binding
            && let Some(buffer) = self.buffer_without_descriptor(mapped)
        {
            return buffer;
        }
        if let Some(binding) = self.in_set(binding).filter(|binding| binding.kind == BindingKind::InlineBlock) {
            return (self.set_address(self.builder.int(binding.set)).offset(binding.offset), self.count(binding));
        }
        let address = self.span_field(binding, index, offset_of!(RawSpan, address), Width::Pointer, Type::Ptr)[0];
        (
            self.dynamic_offset(binding, index).map_or(address, |offset| address.offset(offset)),
            self.span_size(binding, index),
        )
    }

    /// The two words of a buffer's address, and its size, for any index.
    pub fn span_words(&self, binding: Binding, index: Expr<'b>) -> [Expr<'b>; 3] {
        if let Binding::Mapped(mapped) = binding
            && let Some([low, high]) = self.mapped_address(mapped)
        {
            return [low, high, self.builder.int(i32::MAX as u32)];
        }
        let words = self.span_field(binding, index, offset_of!(RawSpan, address), Width::Words(2), Type::I32);
        let address = Int::from_pair([words[0], words[1]], self.context);
        let address = self.dynamic_offset(binding, index).map_or(address, |offset| address + self.int(offset));
        [address.low, address.high, self.span_size(binding, index)]
    }

    pub fn handle(&self, binding: Binding, index: Expr<'b>, role: Role) -> Expr<'b> {
        let binding = match binding {
            Binding::InSet(number) => &self.program.layout.bindings[number],
            Binding::Mapped(mapped) => return self.mapped_handle(mapped, index, role),
            Binding::InHeap => return self.handle_in_heap(RESOURCE_HEAP, index),
        };
        let (offset, exists) = self.locate(binding, index);
        let handle = add(offset, self.builder.int(binding.set));
        let handle = if exists.as_literal() == Some(1) { handle } else { exists.select(handle, 0) };
        let (offset, count) = offset.as_literal().map_or((binding.offset, binding.count), |offset| (offset, 1));
        let &ShaderBinding { set, is_raw, .. } = binding;
        if (is_raw || !binding.partially_bound) && !binding.variable_count && count <= LONGEST_WATCHED_ARRAY {
            self.handle_origins.borrow_mut().insert(handle.value(), Descriptors { set, offset, count, is_raw });
        }
        handle
    }

    /// A pointer in the descriptor that a uniform handle names.
    pub fn descriptor_pointer(&self, handle: Expr<'b>, field: u32) -> Expr<'b> {
        let address = self.set_address(handle & HANDLE_SET_MASK).at((handle & !HANDLE_SET_MASK) + field);
        if self.program.layout.has_raw_descriptors() {
            let words = self.builder.load(address, Width::Words(2), Type::I32, Memory::ReadOnly);
            let (low, high) = (words[0], words[1] & ((1u32 << (FACTS_NUMBER_SHIFT - 32)) - 1));
            let null = self.environment.services.read(offset_of!(Services, null_descriptor) as u32 + field, Type::Ptr);
            return (low | high).equals(0).select(null, self.builder.pointer_from_words(low, high));
        }
        let memory = if handle.as_literal().is_some() { Memory::Fixed } else { Memory::ReadOnly };
        self.builder.load(address, Width::Pointer, Type::Ptr, memory)[0]
    }

    /// Runs `body` with `keys` made uniform, and gives its results, which have the given types, in every lane.
    pub fn with_uniform(
        &self,
        keys: &[Expr<'b>],
        types: &[Type],
        body: &dyn Fn(&[Expr<'b>]) -> Exprs<'b>,
    ) -> Exprs<'b> {
        if keys.iter().all(|key| key.as_literal().is_some()) {
            return body(keys);
        }
        self.through_variables(types, |keep| self.builder.for_each_distinct(keys, |keys| keep(body(keys))))
    }

    /// Like [`Self::with_uniform`], with zeros for results where a handle names no descriptor.
    pub fn with_handles(
        &self,
        handles: &[Expr<'b>],
        types: &[Type],
        body: &dyn Fn(&[Expr<'b>]) -> Exprs<'b>,
    ) -> Exprs<'b> {
        if handles.iter().all(|handle| handle.as_literal().is_some_and(|bits| bits != 0)) {
            return body(handles);
        }
        let exist = handles.iter().fold(self.builder.bool(true), |all, handle| all & handle.differs(0));
        self.through_variables(types, |keep| self.builder.when(exist, || keep(self.with_uniform(handles, types, body))))
    }

    /// Carries results out of the blocks that `region` opens. It gets the function that keeps them.
    fn through_variables(&self, types: &[Type], region: impl FnOnce(&dyn Fn(Exprs<'b>))) -> Exprs<'b> {
        let vars: Vars = types.iter().map(|&ty| self.builder.var_with(self.builder.constant(ty, 0))).collect();
        region(&|results| vars.iter().zip(results).for_each(|(&var, result)| self.builder.set(var, result)));
        fetch(self.builder, &vars)
    }
}
