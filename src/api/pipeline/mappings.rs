//! Reads how a shader's bindings map to descriptor heaps.

use std::ffi::c_void;

use ash::vk;

use super::fields::{invalid, is_set};
use crate::api::image::read_sampler;
use crate::api::{chain, slice};
use crate::error::Result;
use crate::resource::{HeapLayout, HeapPlace, Location, Mapping, MappingSource, ShaderLayout};
use crate::vk_ext::{self, DescriptorSetAndBindingMappingEXT};

/// A word with both indices has the image's in this many low bits, and the sampler's above.
const IMAGE_INDEX_BITS: u8 = 20;

pub(super) unsafe fn read_heap_layout(first: *const c_void) -> Result<ShaderLayout> {
    let given = chain::find::<vk_ext::ShaderDescriptorSetAndBindingMappingInfoEXT>(first);
    let mut layout = HeapLayout::default();
    for info in given.map_or(&[][..], |given| slice(given.p_mappings, given.mapping_count)) {
        let source = read_source(info, &mut layout)?;
        let &DescriptorSetAndBindingMappingEXT { descriptor_set: set, first_binding, binding_count, .. } = info;
        layout.mappings.push(Mapping { set, first_binding, binding_count, resources: info.resource_mask, source });
    }
    Ok(ShaderLayout { bindings: vec![], heaps: Some(layout) })
}

unsafe fn read_source(info: &DescriptorSetAndBindingMappingEXT, layout: &mut HeapLayout) -> Result<MappingSource> {
    let data = &info.source_data;
    let place = |offset, array_stride, index, index_stride| HeapPlace {
        offset,
        array_stride,
        index,
        index_stride,
        ..HeapPlace::default()
    };
    let (pushed, indirect) =
        (|offset| Some(Location::Pushed(offset)), |address, offset| Some(Location::Indirect { address, offset }));
    Ok(match info.source {
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_CONSTANT_OFFSET_EXT => {
            let it = data.constant_offset;
            let resource = place(it.heap_offset, it.heap_array_stride, None, 0);
            let sampler = place(it.sampler_heap_offset, it.sampler_heap_array_stride, None, 0);
            descriptors([resource, sampler], vk::FALSE, it.p_embedded_sampler, layout)
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT => {
            let it = data.push_index;
            let resource = place(it.heap_offset, it.heap_array_stride, pushed(it.push_offset), it.heap_index_stride);
            let index = pushed(it.sampler_push_offset);
            let sampler =
                place(it.sampler_heap_offset, it.sampler_heap_array_stride, index, it.sampler_heap_index_stride);
            descriptors([resource, sampler], it.use_combined_image_sampler_index, it.p_embedded_sampler, layout)
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_EXT => {
            let it = data.indirect_index;
            let index = indirect(it.push_offset, it.address_offset);
            let resource = place(it.heap_offset, it.heap_array_stride, index, it.heap_index_stride);
            let index = indirect(it.sampler_push_offset, it.sampler_address_offset);
            let sampler =
                place(it.sampler_heap_offset, it.sampler_heap_array_stride, index, it.sampler_heap_index_stride);
            descriptors([resource, sampler], it.use_combined_image_sampler_index, it.p_embedded_sampler, layout)
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_INDIRECT_INDEX_ARRAY_EXT => {
            let it = data.indirect_index_array;
            let resource = place(it.heap_offset, 0, indirect(it.push_offset, it.address_offset), it.heap_index_stride);
            let index = indirect(it.sampler_push_offset, it.sampler_address_offset);
            let sampler = place(it.sampler_heap_offset, 0, index, it.sampler_heap_index_stride);
            let places = [resource, sampler].map(|place| HeapPlace { has_index_array: true, ..place });
            descriptors(places, it.use_combined_image_sampler_index, it.p_embedded_sampler, layout)
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_RESOURCE_HEAP_DATA_EXT => {
            MappingSource::HeapData(place(data.heap_data.heap_offset, 0, pushed(data.heap_data.push_offset), 1))
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_PUSH_DATA_EXT => MappingSource::Data(Location::Pushed(data.push_data_offset)),
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_PUSH_ADDRESS_EXT => {
            MappingSource::Address(Location::Pushed(data.push_address_offset))
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_INDIRECT_ADDRESS_EXT => {
            let it = data.indirect_address;
            MappingSource::Address(Location::Indirect { address: it.push_offset, offset: it.address_offset })
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_SHADER_RECORD_INDEX_EXT => {
            let it = data.shader_record_index;
            let index = Some(Location::InRecord(it.shader_record_offset));
            let resource = place(it.heap_offset, it.heap_array_stride, index, it.heap_index_stride);
            let index = Some(Location::InRecord(it.sampler_shader_record_offset));
            let sampler =
                place(it.sampler_heap_offset, it.sampler_heap_array_stride, index, it.sampler_heap_index_stride);
            descriptors([resource, sampler], it.use_combined_image_sampler_index, it.p_embedded_sampler, layout)
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_SHADER_RECORD_DATA_EXT => {
            MappingSource::Data(Location::InRecord(data.shader_record_data_offset))
        }
        vk_ext::DESCRIPTOR_MAPPING_SOURCE_SHADER_RECORD_ADDRESS_EXT => {
            MappingSource::Address(Location::InRecord(data.shader_record_address_offset))
        }
        _ => return Err(invalid("a descriptor mapping has an unknown source")),
    })
}

unsafe fn descriptors(
    [mut resource, mut sampler]: [HeapPlace; 2],
    shares_index: vk::Bool32,
    embedded: *const vk::SamplerCreateInfo,
    layout: &mut HeapLayout,
) -> MappingSource {
    if is_set(shares_index) {
        (resource.unused_bits, sampler.unused_bits) = ([0, 32 - IMAGE_INDEX_BITS], [IMAGE_INDEX_BITS, 0]);
        sampler.index = resource.index;
    }
    let embedded_sampler = embedded.as_ref().map(|info| {
        layout.embedded_samplers.push(read_sampler(info).to_words());
        layout.embedded_samplers.len() as u32 - 1
    });
    MappingSource::Descriptors { resource, sampler, embedded_sampler }
}
