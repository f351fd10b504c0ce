//! Descriptor set layouts and pipeline layouts.

use std::sync::Arc;

use ash::vk;

use super::{BindingKind, DESCRIPTOR_BYTES, MAX_SET_DESCRIPTORS, Sampler, ShaderBinding, ShaderLayout};

/// `maxInlineUniformBlockSize`.
pub const MAX_INLINE_BLOCK_BYTES: u32 = 4096;

#[derive(Clone, Debug)]
pub struct BindingDescription {
    pub binding: u32,
    pub kind: vk::DescriptorType,
    /// Descriptors, or the bytes of an inline block.
    pub count: u32,
    pub stages: vk::ShaderStageFlags,
    pub flags: vk::DescriptorBindingFlags,
    /// Empty, or one for each descriptor. They are shared with the application's samplers, because a descriptor that
    /// is copied out of a set goes on pointing at its sampler after that set and this layout are gone.
    pub immutable_samplers: Vec<Arc<Sampler>>,
}

impl BindingDescription {
    pub(super) fn is_inline(&self) -> bool {
        self.kind == vk::DescriptorType::INLINE_UNIFORM_BLOCK
    }

    pub(super) fn is_variable(&self) -> bool {
        self.flags.contains(vk::DescriptorBindingFlags::VARIABLE_DESCRIPTOR_COUNT)
    }

    fn dynamic_count(&self) -> u32 {
        match self.kind {
            vk::DescriptorType::UNIFORM_BUFFER_DYNAMIC | vk::DescriptorType::STORAGE_BUFFER_DYNAMIC => self.count,
            _ => 0,
        }
    }

    /// How many descriptors' room `count` elements take.
    pub(super) fn slots(&self, count: u32) -> u32 {
        if self.is_inline() { count.div_ceil(DESCRIPTOR_BYTES) } else { count }
    }
}

#[derive(Debug)]
pub(super) struct Binding {
    pub description: BindingDescription,
    /// Slot 0 of a set holds its variable count.
    pub first_slot: u32,
    first_dynamic: u32,
}

#[derive(Debug)]
pub struct SetLayout {
    /// By binding number, without those that are always empty.
    pub(super) bindings: Vec<Binding>,
    dynamic_count: u32,
    /// Its sets lie in descriptor buffers.
    is_raw: bool,
}

impl SetLayout {
    /// Bindings lie in the order of their numbers, and empty ones take no room.
    pub fn new(mut descriptions: Vec<BindingDescription>) -> Self {
        descriptions.retain(|description| description.count > 0 || description.is_variable());
        descriptions.sort_by_key(|description| description.binding);
        let (mut slot, mut dynamic_count) = (1u32, 0u32);
        let place = |description: BindingDescription| {
            let (first_slot, first_dynamic) = (slot, dynamic_count);
            slot = slot.saturating_add(description.slots(description.count));
            dynamic_count = dynamic_count.saturating_add(description.dynamic_count());
            Binding { description, first_slot, first_dynamic }
        };
        Self { bindings: descriptions.into_iter().map(place).collect(), dynamic_count, is_raw: false }
    }

    pub fn for_descriptor_buffers(self) -> Self {
        Self { is_raw: true, ..self }
    }

    /// In a descriptor buffer, which leaves out slot 0. For a number past the last binding's, it is the size of the set.
    pub fn raw_offset(&self, binding: u32) -> u64 {
        let earlier = self.bindings.iter().map(|it| &it.description).take_while(|it| it.binding < binding);
        earlier.map(|it| u64::from(it.slots(it.count)) * u64::from(DESCRIPTOR_BYTES)).sum()
    }

    pub(super) fn binding(&self, number: u32) -> Option<&Binding> {
        let index = self.bindings.binary_search_by_key(&number, |binding| binding.description.binding).ok()?;
        Some(&self.bindings[index])
    }

    /// How many dynamic offsets binding a set takes.
    pub fn dynamic_count(&self) -> u32 {
        self.dynamic_count
    }

    /// Whether sets of this layout can exist, and the most that its variable count could be, or zero if it has none.
    pub fn support(&self) -> (bool, u32) {
        let slots = |binding: &Binding| u64::from(binding.description.slots(binding.description.count));
        let total: u64 = self.bindings.iter().map(slots).sum();
        let variable = self.bindings.last().filter(|binding| binding.description.is_variable());
        let room = variable.map_or(0, |binding| u64::from(MAX_SET_DESCRIPTORS).saturating_sub(total - slots(binding)));
        let is_inline = variable.is_some_and(|binding| binding.description.is_inline());
        let most = if is_inline { (room as u32 * DESCRIPTOR_BYTES).min(MAX_INLINE_BLOCK_BYTES) } else { room as u32 };
        let is_too_large = |it: &BindingDescription| it.is_inline() && it.count > MAX_INLINE_BLOCK_BYTES;
        let blocks_fit = !self.bindings.iter().any(|binding| is_too_large(&binding.description));
        (total <= u64::from(MAX_SET_DESCRIPTORS) && blocks_fit, most)
    }
}

#[derive(Clone, Debug, Default)]
pub struct PipelineLayout {
    sets: Vec<Option<Arc<SetLayout>>>,
}

impl PipelineLayout {
    pub fn new(sets: Vec<Option<Arc<SetLayout>>>) -> Self {
        Self { sets }
    }

    pub fn set(&self, set: u32) -> Option<&Arc<SetLayout>> {
        self.sets.get(set as usize)?.as_ref()
    }

    /// Only the bindings that the stage can see, so that the others stay out of its key.
    pub fn shader_layout(&self, stage: vk::ShaderStageFlags) -> ShaderLayout {
        let sets = (0..).zip(&self.sets).filter_map(|(set, layout)| Some((set, layout.as_deref()?)));
        let bindings = sets
            .flat_map(|(set, layout)| layout.bindings.iter().map(move |binding| (set, binding)))
            .filter(|(_, binding)| binding.description.stages.intersects(stage))
            .map(|(set, binding)| self.shader_binding(set, binding));
        ShaderLayout { bindings: bindings.collect(), heaps: None }
    }

    fn shader_binding(&self, set: u32, binding: &Binding) -> ShaderBinding {
        let (description, is_raw) = (&binding.description, self.set(set).is_some_and(|layout| layout.is_raw));
        let kind = if description.is_inline() {
            BindingKind::InlineBlock
        } else if description.dynamic_count() > 0 {
            BindingKind::DynamicBuffers(binding.first_dynamic)
        } else {
            BindingKind::Descriptors
        };
        ShaderBinding {
            set,
            binding: description.binding,
            kind,
            offset: binding.first_slot * DESCRIPTOR_BYTES,
            count: description.count,
            variable_count: description.is_variable(),
            partially_bound: description.flags.contains(vk::DescriptorBindingFlags::PARTIALLY_BOUND)
                || description.kind == vk::DescriptorType::MUTABLE_EXT
                || is_raw,
            is_raw,
        }
    }
}
