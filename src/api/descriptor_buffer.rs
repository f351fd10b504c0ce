//! `VK_EXT_descriptor_buffer`: sets of raw descriptors in the application's buffers.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk::{self, DescriptorType as Kind};

use super::cmd::{bind_point, bind_points_of};
use super::{Handle, slice};
use crate::command::CommandBuffer;
use crate::device::Device;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::resource::{Descriptor, PipelineLayout, RawDescriptor, SetLayout, Span};

pub fn get_descriptor_set_layout_size(_: vk::Device, layout: &Arc<SetLayout>, out: &mut u64) {
    *out = layout.raw_offset(u32::MAX);
}

pub fn get_descriptor_set_layout_binding_offset(_: vk::Device, layout: &Arc<SetLayout>, binding: u32, out: &mut u64) {
    *out = layout.raw_offset(binding);
}

pub unsafe fn get_descriptor(device: &Device, info: &vk::DescriptorGetInfoEXT, out: &mut [u8]) {
    let sampler = |handle: vk::Sampler| handle.get_optional().map(Arc::as_ref);
    let image = || info.data.p_sampled_image.as_ref();
    let view = || image()?.image_view.get_optional();
    let buffer = || info.data.p_uniform_buffer.as_ref().copied().unwrap_or_default();
    let descriptor = match info.ty {
        Kind::SAMPLER => Descriptor::Image(None, sampler(*info.data.p_sampler)).raw(),
        Kind::COMBINED_IMAGE_SAMPLER => Descriptor::Image(view(), image().and_then(|it| sampler(it.sampler))).raw(),
        Kind::SAMPLED_IMAGE | Kind::INPUT_ATTACHMENT => Descriptor::Image(view(), None).raw(),
        Kind::STORAGE_IMAGE => Descriptor::StorageImage(view()).raw(),
        Kind::UNIFORM_TEXEL_BUFFER | Kind::STORAGE_TEXEL_BUFFER => {
            texel_buffer(device, buffer().address, buffer().range, buffer().format)
        }
        Kind::ACCELERATION_STRUCTURE_KHR => Descriptor::Buffer(Span::at(info.data.acceleration_structure, 0)).raw(),
        _ => Descriptor::Buffer(Span::at(buffer().address, buffer().range)).raw(),
    };
    write_descriptor(descriptor, out);
}

pub(super) unsafe fn texel_buffer(device: &Device, address: u64, size: u64, format: vk::Format) -> RawDescriptor {
    let intern = |format| device.interned.texel_buffer(Span::at(address, size), format, device.config().isa);
    Format::new(format).filter(|_| address != 0).map(intern).unwrap_or_default()
}

pub(super) fn write_descriptor(descriptor: RawDescriptor, out: &mut [u8]) {
    out.iter_mut().zip(descriptor).for_each(|(place, byte)| *place = byte);
}

pub fn cmd_bind_descriptor_buffers(commands: &mut CommandBuffer, infos: &[vk::DescriptorBufferBindingInfoEXT]) {
    commands.bind_descriptor_buffers(infos.iter().map(|info| info.address as usize));
}

pub fn cmd_set_descriptor_buffer_offsets(
    commands: &mut CommandBuffer,
    point: vk::PipelineBindPoint,
    _: vk::PipelineLayout,
    first: u32,
    buffers: &[u32],
    offsets: &[u64],
) {
    for (index, (&buffer, &offset)) in (first..).zip(buffers.iter().zip(offsets)) {
        commands.bind_raw_set(bind_point(point), index, buffer, offset as usize);
    }
}

pub unsafe fn cmd_set_descriptor_buffer_offsets2(
    commands: &mut CommandBuffer,
    info: &vk::SetDescriptorBufferOffsetsInfoEXT,
) {
    let (buffers, offsets) = (slice(info.p_buffer_indices, info.set_count), slice(info.p_offsets, info.set_count));
    for point in bind_points_of(info.stage_flags) {
        cmd_set_descriptor_buffer_offsets(commands, point, info.layout, info.first_set, buffers, offsets);
    }
}

/// A new set already holds its immutable samplers.
pub fn cmd_bind_descriptor_buffer_embedded_samplers(
    commands: &mut CommandBuffer,
    point: vk::PipelineBindPoint,
    layout: &PipelineLayout,
    index: u32,
) {
    commands.push_descriptor_set(bind_point(point), layout, index, |_| ());
}

pub unsafe fn cmd_bind_descriptor_buffer_embedded_samplers2(
    commands: &mut CommandBuffer,
    info: &vk::BindDescriptorBufferEmbeddedSamplersInfoEXT,
) {
    for point in bind_points_of(info.stage_flags) {
        cmd_bind_descriptor_buffer_embedded_samplers(commands, point, info.layout.get(), info.set);
    }
}

/// Descriptors hold addresses on the driver's heap, which no later run can be promised.
pub(super) fn no_capture() -> Result {
    Err(Error::new(vk::Result::ERROR_FEATURE_NOT_PRESENT, "Kiln cannot capture and replay descriptors"))
}

macro_rules! captures {
    ($($function:ident($info:ident);)*) => {$(
        pub fn $function(_: vk::Device, _: &vk::$info, _: *mut c_void) -> Result {
            no_capture()
        }
    )*};
}

captures! {
    get_buffer_opaque_capture_descriptor_data(BufferCaptureDescriptorDataInfoEXT);
    get_image_opaque_capture_descriptor_data(ImageCaptureDescriptorDataInfoEXT);
    get_image_view_opaque_capture_descriptor_data(ImageViewCaptureDescriptorDataInfoEXT);
    get_sampler_opaque_capture_descriptor_data(SamplerCaptureDescriptorDataInfoEXT);
    get_acceleration_structure_opaque_capture_descriptor_data(AccelerationStructureCaptureDescriptorDataInfoEXT);
}
