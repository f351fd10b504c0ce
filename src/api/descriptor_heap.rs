//! `VK_EXT_descriptor_heap`: raw descriptors that shaders find by their offsets in two ranges of memory.

use ash::vk::{self, DescriptorType as Kind};

use super::descriptor_buffer::{no_capture, texel_buffer, write_descriptor};
use super::image::{read_sampler, read_view};
use super::{Handle, slice, slice_mut};
use crate::command::{Command, CommandBuffer};
use crate::device::Device;
use crate::error::Result;
use crate::resource::{DESCRIPTOR_BYTES, Descriptor, RESOURCE_HEAP, RawDescriptor, SAMPLER_HEAP, Span};
use crate::vk_ext::{BindHeapInfoEXT, HostAddressRangeEXT, PushDataInfoEXT, ResourceDescriptorInfoEXT};

pub fn get_physical_device_descriptor_size(_: vk::PhysicalDevice, _: Kind) -> u64 {
    DESCRIPTOR_BYTES.into()
}

pub unsafe fn write_sampler_descriptors(
    device: &Device,
    infos: &[vk::SamplerCreateInfo],
    places: &[HostAddressRangeEXT],
) -> Result {
    for (info, place) in infos.iter().zip(places) {
        write_descriptor(device.interned.sampler(&read_sampler(info)), slice_mut(place.address.cast(), place.size));
    }
    Ok(())
}

pub unsafe fn write_resource_descriptors(
    device: &Device,
    infos: &[ResourceDescriptorInfoEXT],
    places: &[HostAddressRangeEXT],
) -> Result {
    for (info, place) in infos.iter().zip(places) {
        write_descriptor(describe(device, info)?, slice_mut(place.address.cast(), place.size));
    }
    Ok(())
}

unsafe fn describe(device: &Device, info: &ResourceDescriptorInfoEXT) -> Result<RawDescriptor> {
    // Every member of the union is a pointer.
    let Some(range) = info.data.p_address_range.as_ref() else { return Ok(RawDescriptor::default()) };
    Ok(match info.ty {
        Kind::SAMPLED_IMAGE | Kind::STORAGE_IMAGE | Kind::INPUT_ATTACHMENT => {
            let view = &*(*info.data.p_image).p_view;
            let ((description, options), isa) = (read_view(view)?, device.config().isa);
            device.interned.view(view.image.get(), &description, &options, info.ty == Kind::STORAGE_IMAGE, isa)
        }
        Kind::UNIFORM_TEXEL_BUFFER | Kind::STORAGE_TEXEL_BUFFER => {
            let texels = &*info.data.p_texel_buffer;
            texel_buffer(device, texels.address_range.address, texels.address_range.size, texels.format)
        }
        _ => Descriptor::Buffer(Span::at(range.address, range.size)).raw(),
    })
}

pub unsafe fn cmd_bind_resource_heap(commands: &mut CommandBuffer, info: &BindHeapInfoEXT) {
    commands
        .push(Command::Heap { index: RESOURCE_HEAP, memory: Span::at(info.heap_range.address, info.heap_range.size) });
}

pub unsafe fn cmd_bind_sampler_heap(commands: &mut CommandBuffer, info: &BindHeapInfoEXT) {
    commands
        .push(Command::Heap { index: SAMPLER_HEAP, memory: Span::at(info.heap_range.address, info.heap_range.size) });
}

pub unsafe fn cmd_push_data(commands: &mut CommandBuffer, info: &PushDataInfoEXT) {
    commands.push_constants(vk::ShaderStageFlags::ALL, info.offset, slice(info.data.address.cast(), info.data.size));
}

/// A sampler holds its border colour itself, so the index is never looked at.
pub fn register_custom_border_color(
    _: vk::Device,
    _: &vk::SamplerCustomBorderColorCreateInfoEXT,
    keeps_index: bool,
    index: &mut u32,
) -> Result {
    if !keeps_index {
        *index = 0;
    }
    Ok(())
}

pub fn unregister_custom_border_color(_: vk::Device, _: u32) {}

pub fn get_image_opaque_capture_data(_: vk::Device, _: &[vk::Image], _: &mut [HostAddressRangeEXT]) -> Result {
    no_capture()
}
