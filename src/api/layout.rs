//! Descriptor set layouts and pipeline layouts.

use std::sync::Arc;

use ash::vk::{self, DescriptorSetLayoutCreateFlags as Flags};

use super::{Allocator, Handle, chain, objects, slice};
use crate::error::Result;
use crate::resource::{BindingDescription, PipelineLayout, SetLayout};

objects! {
    vk::DescriptorSetLayout => Arc<SetLayout>, destroy_descriptor_set_layout;
    vk::PipelineLayout => PipelineLayout, destroy_pipeline_layout;
}

pub(super) fn has_sampler(kind: vk::DescriptorType) -> bool {
    matches!(kind, vk::DescriptorType::SAMPLER | vk::DescriptorType::COMBINED_IMAGE_SAMPLER)
}

unsafe fn new_set_layout(info: &vk::DescriptorSetLayoutCreateInfo) -> SetLayout {
    let flags = chain::find::<vk::DescriptorSetLayoutBindingFlagsCreateInfo>(info.p_next)
        .map_or(&[][..], |flags| slice(flags.p_binding_flags, flags.binding_count));
    let describe = |(index, binding): (usize, &vk::DescriptorSetLayoutBinding)| {
        let sampler_count = if has_sampler(binding.descriptor_type) { binding.descriptor_count } else { 0 };
        let samplers = slice(binding.p_immutable_samplers, sampler_count);
        BindingDescription {
            binding: binding.binding,
            kind: binding.descriptor_type,
            count: binding.descriptor_count,
            stages: binding.stage_flags,
            flags: flags.get(index).copied().unwrap_or_default(),
            immutable_samplers: samplers.iter().map(|sampler| sampler.get().clone()).collect(),
        }
    };
    let layout = SetLayout::new(slice(info.p_bindings, info.binding_count).iter().enumerate().map(describe).collect());
    // Sets that are pushed, or hold only samplers, stay in the driver's memory.
    let is_kept = info.flags.intersects(Flags::PUSH_DESCRIPTOR_KHR | Flags::EMBEDDED_IMMUTABLE_SAMPLERS_EXT);
    if info.flags.contains(Flags::DESCRIPTOR_BUFFER_EXT) && !is_kept { layout.for_descriptor_buffers() } else { layout }
}

pub unsafe fn create_descriptor_set_layout(
    _: vk::Device,
    info: &vk::DescriptorSetLayoutCreateInfo,
    allocator: Allocator,
    out: &mut vk::DescriptorSetLayout,
) -> Result {
    *out = allocator.create(Arc::new(new_set_layout(info)))?;
    Ok(())
}

pub unsafe fn get_descriptor_set_layout_support(
    _: vk::Device,
    info: &vk::DescriptorSetLayoutCreateInfo,
    out: &mut vk::DescriptorSetLayoutSupport,
) {
    let (is_supported, max_variable_count) = new_set_layout(info).support();
    out.supported = is_supported.into();
    if let Some(variable) = chain::find_mut::<vk::DescriptorSetVariableDescriptorCountLayoutSupport>(out.p_next) {
        variable.max_variable_descriptor_count = max_variable_count;
    }
}

pub unsafe fn create_pipeline_layout(
    _: vk::Device,
    info: &vk::PipelineLayoutCreateInfo,
    allocator: Allocator,
    out: &mut vk::PipelineLayout,
) -> Result {
    let sets = slice(info.p_set_layouts, info.set_layout_count).iter().map(|set| set.get_optional().cloned());
    *out = allocator.create(PipelineLayout::new(sets.collect()))?;
    Ok(())
}
