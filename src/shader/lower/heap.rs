//! Finds descriptors in heaps: by the shader's own offsets, or by the mappings that stand in for its layout.

use std::mem::offset_of;

use spirv::{BuiltIn, StorageClass};

use super::Lowering;
use crate::ir::{Address, Expr, Memory, Type, Width};
use crate::resource::{
    Bindings, DESCRIPTOR_BYTES, EMBEDDED_SAMPLERS, HeapLayout, HeapPlace, Location, MAX_PUSH_CONSTANT_BYTES,
    MappingSource, RESOURCE_HEAP, SAMPLER_HEAP,
};
use crate::shader::error::{Checked, Fault};
use crate::shader::module::{Kind, Variable};
use crate::vk_ext;

/// The mapping of one variable.
#[derive(Clone, Copy)]
pub struct Mapped {
    /// Among the layout's.
    mapping: usize,
    /// The mapping's element that the variable starts with.
    first: u32,
}

/// What one word of a descriptor's value names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Resource,
    Sampler,
    CombinedImage,
    CombinedSampler,
}

impl Role {
    pub fn of(kind: &Kind, word: u32) -> Self {
        match (kind, word) {
            (Kind::Sampler, _) => Self::Sampler,
            (Kind::SampledImage(_), 0) => Self::CombinedImage,
            (Kind::SampledImage(_), _) => Self::CombinedSampler,
            _ => Self::Resource,
        }
    }
}

impl<'b> Lowering<'_, 'b> {
    /// The heap that a built-in variable stands for.
    pub fn heap_of(&self, variable: &Variable) -> Option<u32> {
        match BuiltIn::from_u32(self.module.decorations.of(variable.id).built_in?)? {
            BuiltIn::ResourceHeapEXT => Some(RESOURCE_HEAP),
            BuiltIn::SamplerHeapEXT => Some(SAMPLER_HEAP),
            _ => None,
        }
    }

    /// Its address and its size.
    pub fn heap(&self, heap: u32) -> (Expr<'b>, Expr<'b>) {
        let bindings = self.environment.bindings;
        let start = bindings.read(offset_of!(Bindings, sets) as u32 + heap * size_of::<usize>() as u32, Type::Ptr);
        (start.offset(DESCRIPTOR_BYTES), bindings.read(offset_of!(Bindings, heap_bytes) as u32 + 4 * heap, Type::I32))
    }

    /// The offset of a descriptor in the heap's set, and whether it lies in the heap.
    pub fn locate_in_heap(&self, heap: u32, offset: Expr<'b>) -> (Expr<'b>, Expr<'b>) {
        let whole = |bytes: Expr<'b>| bytes & !(DESCRIPTOR_BYTES - 1);
        (whole(offset) + DESCRIPTOR_BYTES, offset.ult(whole(self.heap(heap).1)))
    }

    pub fn handle_in_heap(&self, heap: u32, offset: Expr<'b>) -> Expr<'b> {
        let (offset, exists) = self.locate_in_heap(heap, offset);
        exists.select(offset + heap, 0)
    }

    pub fn find_mapping(
        &self,
        layout: &HeapLayout,
        variable: &Variable,
        set: u32,
        binding: u32,
    ) -> Checked<Option<Mapped>> {
        let resource = self.resource_type(variable)?;
        Ok(layout.mappings.iter().enumerate().find_map(|(index, mapping)| {
            let first = binding.checked_sub(mapping.first_binding).filter(|&first| first < mapping.binding_count)?;
            (mapping.set == set && mapping.resources & resource != 0).then_some(Mapped { mapping: index, first })
        }))
    }

    fn resource_type(&self, variable: &Variable) -> Checked<vk_ext::SpirvResourceTypeFlagsEXT> {
        let (ty, decorations) =
            (self.module.innermost(variable.data_type.ok_or(Fault::Mismatch)?)?, &self.module.decorations);
        let is_read_only = decorations.of(variable.id).non_writable;
        Ok(match &self.module.ty(ty)?.kind {
            Kind::Sampler => vk_ext::SPIRV_RESOURCE_TYPE_SAMPLER_BIT_EXT,
            Kind::Structure => vk_ext::SPIRV_RESOURCE_TYPE_ACCELERATION_STRUCTURE_BIT_EXT,
            Kind::SampledImage(_) => vk_ext::SPIRV_RESOURCE_TYPE_COMBINED_SAMPLED_IMAGE_BIT_EXT,
            Kind::Image(image) if !image.is_storage => vk_ext::SPIRV_RESOURCE_TYPE_SAMPLED_IMAGE_BIT_EXT,
            Kind::Image(_) if is_read_only => vk_ext::SPIRV_RESOURCE_TYPE_READ_ONLY_IMAGE_BIT_EXT,
            Kind::Image(_) => vk_ext::SPIRV_RESOURCE_TYPE_READ_WRITE_IMAGE_BIT_EXT,
            _ if variable.class == StorageClass::Uniform && !decorations.of(ty).buffer_block => {
                vk_ext::SPIRV_RESOURCE_TYPE_UNIFORM_BUFFER_BIT_EXT
            }
            Kind::Struct(members)
                if is_read_only || (0..members.len()).all(|member| decorations.of_member(ty, member).non_writable) =>
            {
                vk_ext::SPIRV_RESOURCE_TYPE_READ_ONLY_STORAGE_BUFFER_BIT_EXT
            }
            _ => vk_ext::SPIRV_RESOURCE_TYPE_READ_WRITE_STORAGE_BUFFER_BIT_EXT,
        })
    }

    fn source(&self, mapped: Mapped) -> Option<MappingSource> {
        Some(self.program.layout.heaps.as_ref()?.mappings[mapped.mapping].source)
    }

    /// Of element `index` of the variable. It lies outside every heap if the mapping has no descriptors.
    pub fn offset_in_heap(&self, mapped: Mapped, index: Expr<'b>, role: Role) -> Expr<'b> {
        let place = match (self.source(mapped), role) {
            (Some(MappingSource::Descriptors { sampler, .. }), Role::CombinedSampler) => sampler,
            (Some(MappingSource::Descriptors { resource, .. }), Role::CombinedImage) => resource,
            (Some(MappingSource::Descriptors { resource, .. }), _) => HeapPlace { unused_bits: [0; 2], ..resource },
            _ => return self.builder.int(u32::MAX),
        };
        self.offset_of_element(place, index + mapped.first)
    }

    fn offset_of_element(&self, place: HeapPlace, element: Expr<'b>) -> Expr<'b> {
        let offset = element * place.array_stride + place.offset;
        let Some(location) = place.index else { return offset };
        let word = self.read_location(location, element * if place.has_index_array { 4 } else { 0 });
        let [low, high] = place.unused_bits.map(u32::from);
        offset + (word << high >> (high + low)) * place.index_stride
    }

    pub fn mapped_handle(&self, mapped: Mapped, index: Expr<'b>, role: Role) -> Expr<'b> {
        let is_sampler = matches!(role, Role::Sampler | Role::CombinedSampler);
        let embedded_count = self.program.layout.heaps.as_ref().map_or(0, |heaps| heaps.embedded_samplers.len());
        match self.source(mapped) {
            Some(MappingSource::Descriptors { embedded_sampler: Some(number), .. })
                if is_sampler && (number as usize) < embedded_count =>
            {
                self.builder.int((number + 1) * DESCRIPTOR_BYTES + EMBEDDED_SAMPLERS)
            }
            _ => self.handle_in_heap(
                if is_sampler { SAMPLER_HEAP } else { RESOURCE_HEAP },
                self.offset_in_heap(mapped, index, role),
            ),
        }
    }

    /// The two words of the address that the variable is mapped to, if it is.
    pub fn mapped_address(&self, mapped: Mapped) -> Option<[Expr<'b>; 2]> {
        let MappingSource::Address(location) = self.source(mapped)? else { return None };
        Some([0, 4].map(|offset| self.read_location(location, self.builder.int(offset))))
    }

    /// The address and the size of a buffer that is mapped straight to memory.
    pub fn buffer_without_descriptor(&self, mapped: Mapped) -> Option<(Expr<'b>, Expr<'b>)> {
        match self.source(mapped)? {
            MappingSource::Descriptors { .. } => None,
            MappingSource::Data(location) => Some(self.bytes_from(location)),
            MappingSource::HeapData(place) => {
                let (start, size) = self.heap(RESOURCE_HEAP);
                let offset = self.offset_of_element(place, self.builder.int(0)).umin(size);
                Some((start.offset(offset), size - offset))
            }
            MappingSource::Address(_) => self.mapped_address(mapped).map(|address| self.unbounded(address)),
        }
    }

    fn unbounded(&self, [low, high]: [Expr<'b>; 2]) -> (Expr<'b>, Expr<'b>) {
        (self.builder.pointer_from_words(low, high), (low | high).equals(0).select(0, i32::MAX))
    }

    /// The address of a location, and how many bytes there are from it on.
    fn bytes_from(&self, location: Location) -> (Expr<'b>, Expr<'b>) {
        match location {
            Location::Pushed(offset) => {
                let (size, start) = (MAX_PUSH_CONSTANT_BYTES as u32, offset_of!(Bindings, push_constants) as u32);
                let offset = offset.min(size);
                (self.environment.bindings.offset(start + offset), self.builder.int(size - offset))
            }
            Location::InRecord(offset) => {
                let [low, high, size] = self.shader_record().unwrap_or([self.builder.int(0); 3]);
                (self.builder.pointer_from_words(low, high).offset(size.umin(offset)), size - size.umin(offset))
            }
            Location::Indirect { address, offset } => {
                let words = [0, 4].map(|word| self.read_location(Location::Pushed(address), self.builder.int(word)));
                let (start, size) = self.unbounded(words);
                (start.offset(offset), size)
            }
        }
    }

    /// The word that lies `offset` bytes past a location.
    fn read_location(&self, location: Location, offset: Expr<'b>) -> Expr<'b> {
        let (base, size) = self.bytes_from(location);
        let memory = if matches!(location, Location::Pushed(_)) { Memory::Fixed } else { Memory::ReadOnly };
        self.builder.load(Address { base, offset, guard: offset.ult(size & !3u32) }, Width::Words(1), Type::I32, memory)
            [0]
    }
}
