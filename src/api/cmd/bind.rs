//! Binding pipelines, descriptors, constants and buffers.

use std::ffi::c_void;

use ash::vk;

use crate::api::debug::pipeline_name;
use crate::api::descriptor::{Template, apply_write};
use crate::api::{Handle, slice};
use crate::command::{BindPoint, CommandBuffer};
use crate::device::Product;
use crate::resource::{Buffer, PipelineLayout};

pub(in crate::api) fn bind_point(point: vk::PipelineBindPoint) -> BindPoint {
    match point {
        vk::PipelineBindPoint::COMPUTE => BindPoint::Compute,
        vk::PipelineBindPoint::RAY_TRACING_KHR => BindPoint::Rays,
        _ => BindPoint::Graphics,
    }
}

pub(in crate::api) fn bind_points_of(stages: vk::ShaderStageFlags) -> impl Iterator<Item = vk::PipelineBindPoint> {
    let points =
        [vk::PipelineBindPoint::GRAPHICS, vk::PipelineBindPoint::COMPUTE, vk::PipelineBindPoint::RAY_TRACING_KHR];
    points.into_iter().filter(move |&point| stages.intersects(bind_point(point).stages()))
}

pub unsafe fn cmd_bind_pipeline(commands: &mut CommandBuffer, point: vk::PipelineBindPoint, pipeline: vk::Pipeline) {
    if let Product::Pipeline(linked) = &pipeline.get().product {
        commands.bind_pipeline(linked, bind_point(point), || pipeline_name(pipeline));
    }
}

pub unsafe fn cmd_bind_descriptor_sets(
    commands: &mut CommandBuffer,
    point: vk::PipelineBindPoint,
    _: vk::PipelineLayout,
    first: u32,
    sets: &[vk::DescriptorSet],
    dynamic_offsets: &[u32],
) {
    let mut dynamic_offsets = dynamic_offsets.iter().copied();
    for (index, set) in (first..).zip(sets) {
        if let Some(set) = set.get_optional() {
            commands.bind_descriptor_set(bind_point(point), index, set, &mut dynamic_offsets);
        }
    }
}

pub unsafe fn cmd_bind_descriptor_sets2(commands: &mut CommandBuffer, info: &vk::BindDescriptorSetsInfoKHR) {
    let sets = slice(info.p_descriptor_sets, info.descriptor_set_count);
    let dynamic_offsets = slice(info.p_dynamic_offsets, info.dynamic_offset_count);
    for point in bind_points_of(info.stage_flags) {
        cmd_bind_descriptor_sets(commands, point, info.layout, info.first_set, sets, dynamic_offsets);
    }
}

pub unsafe fn cmd_push_descriptor_set2(commands: &mut CommandBuffer, info: &vk::PushDescriptorSetInfoKHR) {
    let writes = slice(info.p_descriptor_writes, info.descriptor_write_count);
    for point in bind_points_of(info.stage_flags) {
        cmd_push_descriptor_set(commands, point, info.layout.get(), info.set, writes);
    }
}

pub unsafe fn cmd_push_descriptor_set_with_template2(
    commands: &mut CommandBuffer,
    info: &vk::PushDescriptorSetWithTemplateInfoKHR,
) {
    let (template, layout) = (info.descriptor_update_template.get(), info.layout.get());
    cmd_push_descriptor_set_with_template(commands, template, layout, info.set, info.p_data);
}

pub unsafe fn cmd_push_descriptor_set(
    commands: &mut CommandBuffer,
    point: vk::PipelineBindPoint,
    layout: &PipelineLayout,
    index: u32,
    writes: &[vk::WriteDescriptorSet],
) {
    commands.push_descriptor_set(bind_point(point), layout, index, |set| {
        writes.iter().for_each(|write| apply_write(set, write));
    });
}

pub unsafe fn cmd_push_descriptor_set_with_template(
    commands: &mut CommandBuffer,
    template: &Template,
    layout: &PipelineLayout,
    index: u32,
    data: *const c_void,
) {
    commands.push_descriptor_set(bind_point(template.bind_point), layout, index, |set| template.apply(set, data));
}

pub fn cmd_push_constants(
    commands: &mut CommandBuffer,
    _: vk::PipelineLayout,
    stages: vk::ShaderStageFlags,
    offset: u32,
    bytes: &[u8],
) {
    commands.push_constants(stages, offset, bytes);
}

pub unsafe fn cmd_push_constants2(commands: &mut CommandBuffer, info: &vk::PushConstantsInfoKHR) {
    commands.push_constants(info.stage_flags, info.offset, slice(info.p_values.cast(), info.size));
}

pub fn cmd_bind_index_buffer(commands: &mut CommandBuffer, buffer: Option<&Buffer>, offset: u64, kind: vk::IndexType) {
    cmd_bind_index_buffer2(commands, buffer, offset, vk::WHOLE_SIZE, kind);
}

pub fn cmd_bind_index_buffer2(
    commands: &mut CommandBuffer,
    buffer: Option<&Buffer>,
    offset: u64,
    size: u64,
    kind: vk::IndexType,
) {
    commands.bind_index_buffer(buffer.map(|buffer| buffer.span(offset, size)).unwrap_or_default(), kind);
}

pub unsafe fn cmd_bind_vertex_buffers(
    commands: &mut CommandBuffer,
    first: u32,
    buffers: &[vk::Buffer],
    offsets: &[u64],
) {
    cmd_bind_vertex_buffers2(commands, first, buffers, offsets, &[], &[]);
}

pub unsafe fn cmd_bind_vertex_buffers2(
    commands: &mut CommandBuffer,
    first: u32,
    buffers: &[vk::Buffer],
    offsets: &[u64],
    sizes: &[u64],
    strides: &[u64],
) {
    for (index, (buffer, &offset)) in buffers.iter().zip(offsets).enumerate() {
        let size = sizes.get(index).copied().unwrap_or(vk::WHOLE_SIZE);
        let span = buffer.get_optional().map(|buffer| buffer.span(offset, size));
        commands.bind_vertex_buffer(first as usize + index, span.unwrap_or_default());
    }
    for (binding, &stride) in (first as usize..).zip(strides) {
        commands.dynamic_state().vertex_strides[binding] = stride as u32;
    }
}
