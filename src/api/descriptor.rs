//! Descriptor pools, sets, and their updates.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk;
use vk::DescriptorType as Kind;

use super::children::Children;
use super::layout::has_sampler;
use super::structure::memory_of;
use super::{Allocator, Handle, chain, objects, slice, slice_mut};
use crate::device::Device;
use crate::error::Result;
use crate::resource::{Descriptor, DescriptorSet, Element};

/// Sets come from the heap, so a pool has no size and never runs out. Vulkan would let it refuse what goes past the
/// declared sizes, but many programs declare too little and have only met drivers that do not mind.
type DescriptorPool = Children<vk::DescriptorSet>;

pub struct Template {
    entries: Vec<vk::DescriptorUpdateTemplateEntry>,
    /// For push descriptors.
    pub(super) bind_point: vk::PipelineBindPoint,
}

objects! {
    vk::DescriptorPool => DescriptorPool, destroy_descriptor_pool;
    vk::DescriptorSet => Arc<DescriptorSet>;
    vk::DescriptorUpdateTemplate => Template, destroy_descriptor_update_template;
}

pub fn create_descriptor_pool(
    _: vk::Device,
    _: &vk::DescriptorPoolCreateInfo,
    allocator: Allocator,
    out: &mut vk::DescriptorPool,
) -> Result {
    *out = allocator.create(DescriptorPool::new(allocator))?;
    Ok(())
}

pub fn reset_descriptor_pool(device: &Device, pool: &mut DescriptorPool, _: vk::DescriptorPoolResetFlags) -> Result {
    if !device.monitor.is_stuck() {
        pool.clear();
    }
    Ok(())
}

pub unsafe fn allocate_descriptor_sets(
    _: vk::Device,
    info: &vk::DescriptorSetAllocateInfo,
    out: *mut vk::DescriptorSet,
) -> Result {
    let (pool, out) = (info.descriptor_pool.get_mut(), slice_mut(out, info.descriptor_set_count));
    let counts = chain::find::<vk::DescriptorSetVariableDescriptorCountAllocateInfo>(info.p_next)
        .map_or(&[][..], |counts| slice(counts.p_descriptor_counts, counts.descriptor_set_count));
    for (index, layout) in slice(info.p_set_layouts, info.descriptor_set_count).iter().enumerate() {
        let set = DescriptorSet::new(layout.get().clone(), counts.get(index).copied().unwrap_or(0));
        out[index] = set.map_err(Into::into).and_then(|set| pool.add(Arc::new(set))).inspect_err(|_| {
            pool.remove(&out[..index]);
            out.fill(vk::DescriptorSet::null());
        })?;
    }
    Ok(())
}

pub unsafe fn free_descriptor_sets(device: &Device, pool: &mut DescriptorPool, sets: &[vk::DescriptorSet]) -> Result {
    if !device.monitor.is_stuck() {
        pool.remove(sets);
    }
    Ok(())
}

pub unsafe fn update_descriptor_sets(
    _: vk::Device,
    writes: &[vk::WriteDescriptorSet],
    copies: &[vk::CopyDescriptorSet],
) {
    for write in writes {
        apply_write(write.dst_set.get(), write);
    }
    for copy in copies {
        let source = Element { binding: copy.src_binding, index: copy.src_array_element };
        let target = Element { binding: copy.dst_binding, index: copy.dst_array_element };
        copy.dst_set.get().copy(target, copy.src_set.get(), source, copy.descriptor_count);
    }
}

/// What the application supplies for a kind of descriptor.
enum Source {
    Bytes,
    BufferInfo,
    BufferView,
    ImageInfo,
    Structure,
}

impl Source {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::INLINE_UNIFORM_BLOCK => Self::Bytes,
            Kind::UNIFORM_BUFFER
            | Kind::STORAGE_BUFFER
            | Kind::UNIFORM_BUFFER_DYNAMIC
            | Kind::STORAGE_BUFFER_DYNAMIC => Self::BufferInfo,
            Kind::UNIFORM_TEXEL_BUFFER | Kind::STORAGE_TEXEL_BUFFER => Self::BufferView,
            Kind::ACCELERATION_STRUCTURE_KHR => Self::Structure,
            _ => Self::ImageInfo,
        }
    }
}

/// A write is a template of one entry.
pub(super) unsafe fn apply_write(set: &DescriptorSet, write: &vk::WriteDescriptorSet) {
    let (data, stride) = match Source::of(write.descriptor_type) {
        Source::Bytes => match chain::find::<vk::WriteDescriptorSetInlineUniformBlock>(write.p_next) {
            Some(block) => (block.p_data, 1),
            None => return,
        },
        Source::Structure => match chain::find::<vk::WriteDescriptorSetAccelerationStructureKHR>(write.p_next) {
            Some(list) => (list.p_acceleration_structures.cast(), size_of::<vk::AccelerationStructureKHR>()),
            None => return,
        },
        Source::BufferInfo => (write.p_buffer_info.cast(), size_of::<vk::DescriptorBufferInfo>()),
        Source::BufferView => (write.p_texel_buffer_view.cast(), size_of::<vk::BufferView>()),
        Source::ImageInfo => (write.p_image_info.cast(), size_of::<vk::DescriptorImageInfo>()),
    };
    let &vk::WriteDescriptorSet { dst_binding, dst_array_element, descriptor_count, descriptor_type, .. } = write;
    let entry = vk::DescriptorUpdateTemplateEntry {
        dst_binding,
        dst_array_element,
        descriptor_count,
        descriptor_type,
        offset: 0,
        stride,
    };
    apply_entry(set, &entry, data);
}

unsafe fn apply_entry(set: &DescriptorSet, entry: &vk::DescriptorUpdateTemplateEntry, data: *const c_void) {
    let first = Element { binding: entry.dst_binding, index: entry.dst_array_element };
    let (kind, data) = (entry.descriptor_type, data.wrapping_byte_add(entry.offset));
    let items = (0..entry.descriptor_count as usize).map(|index| data.byte_add(index * entry.stride));
    match Source::of(kind) {
        Source::Bytes => set.write_inline(first, slice(data.cast(), entry.descriptor_count)),
        Source::BufferInfo => {
            let infos = items.map(|item| item.cast::<vk::DescriptorBufferInfo>().read_unaligned());
            let spans = infos.map(|info| info.buffer.get_optional().map(|buffer| buffer.span(info.offset, info.range)));
            set.write(first, spans.map(|span| Descriptor::Buffer(span.unwrap_or_default())));
        }
        Source::Structure => {
            let handles = items.map(|item| item.cast::<vk::AccelerationStructureKHR>().read_unaligned());
            set.write(first, handles.map(|handle| Descriptor::Buffer(memory_of(handle))));
        }
        Source::BufferView => {
            let views = items.map(|item| item.cast::<vk::BufferView>().read_unaligned().get_optional());
            set.write(first, views.map(Descriptor::TexelBuffer));
        }
        Source::ImageInfo => {
            // The handles that a descriptor does not use may be garbage.
            let takes_sampler = has_sampler(kind) && !set.has_immutable_samplers(first.binding);
            let describe = |info: vk::DescriptorImageInfo| {
                let view = if kind == Kind::SAMPLER { None } else { info.image_view.get_optional() };
                if kind == Kind::STORAGE_IMAGE {
                    return Descriptor::StorageImage(view);
                }
                let sampler = if takes_sampler { info.sampler.get_optional() } else { None };
                Descriptor::Image(view, sampler.map(Arc::as_ref))
            };
            set.write(first, items.map(|item| describe(item.cast::<vk::DescriptorImageInfo>().read_unaligned())));
        }
    }
}

impl Template {
    pub(super) unsafe fn apply(&self, set: &DescriptorSet, data: *const c_void) {
        self.entries.iter().for_each(|entry| apply_entry(set, entry, data));
    }
}

pub unsafe fn create_descriptor_update_template(
    _: vk::Device,
    info: &vk::DescriptorUpdateTemplateCreateInfo,
    allocator: Allocator,
    out: &mut vk::DescriptorUpdateTemplate,
) -> Result {
    let entries = slice(info.p_descriptor_update_entries, info.descriptor_update_entry_count).to_vec();
    *out = allocator.create(Template { entries, bind_point: info.pipeline_bind_point })?;
    Ok(())
}

pub unsafe fn update_descriptor_set_with_template(
    _: vk::Device,
    set: &Arc<DescriptorSet>,
    template: &Template,
    data: *const c_void,
) {
    template.apply(set, data);
}
