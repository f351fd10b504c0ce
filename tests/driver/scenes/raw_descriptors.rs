//! Descriptors as bytes in the application's memory: descriptor buffers and heaps.

use ash::vk;
use kiln_toolkit::generated::*;

use crate::gpu::{Bindings, Buffer, Gpu, Shader};
use crate::record;
use crate::support::{extension_with, extensions, glsl, on_every_tier_with};

const DESCRIPTOR_BYTES: usize = 16;
const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_BUFFER;
const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;
/// The third buffer's descriptor is left as zeros, and each of the others has one word fewer than the shader reads.
const EXPECTED: [u32; 6] = [10, 0, 20, 0, 0, 0];

fn shader() -> Shader {
    let source = "layout(binding = 0) buffer Words { uint words[]; } buffers[4];
        void main() {
            for (uint i = 0; i < 6; i++) buffers[0].words[i] = buffers[1 + i / 2].words[i % 2];
        }";
    glsl("comp", source)
}

/// The output, and two inputs.
fn buffers(gpu: &Gpu) -> [Buffer; 3] {
    [gpu.buffer(&[7u32; 6]), gpu.buffer(&[10u32]), gpu.buffer(&[20u32])]
}

/// A table with the descriptors of `buffers` from its third on, and zeros elsewhere.
fn table(gpu: &Gpu, usage: vk::BufferUsageFlags, buffers: [Buffer; 3], describe: impl Fn(Buffer, &mut [u8])) -> Buffer {
    let mut descriptors = [[0u8; DESCRIPTOR_BYTES]; 6];
    buffers.into_iter().zip(&mut descriptors[2..]).for_each(|(buffer, bytes)| describe(buffer, bytes));
    let table = gpu.empty_buffer_for(size_of_val(&descriptors), usage);
    gpu.write(table, 0, &descriptors);
    table
}

#[test]
fn a_descriptor_buffer_is_read_from_its_offset_and_zeros_are_a_null_descriptor() {
    let words = on_every_tier_with(
        || extensions(&[vk::EXT_DESCRIPTOR_BUFFER_NAME]),
        |gpu| unsafe {
            let device = ash::ext::descriptor_buffer::Device::new(&gpu.instance, &gpu.device);
            let (buffers, usage) = (buffers(gpu), vk::BufferUsageFlags::RESOURCE_DESCRIPTOR_BUFFER_EXT);
            let table = table(gpu, usage, buffers, |buffer, bytes| {
                let range =
                    vk::DescriptorAddressInfoEXT::default().address(gpu.address(buffer)).range(buffer.size as u64);
                let data = vk::DescriptorDataEXT { p_storage_buffer: &range };
                device.get_descriptor(&vk::DescriptorGetInfoEXT::default().ty(STORAGE).data(data), bytes);
            });
            let slot = vk::DescriptorSetLayoutBinding::default().descriptor_type(STORAGE).descriptor_count(4);
            let slots = [slot.stage_flags(vk::ShaderStageFlags::COMPUTE)];
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&slots);
            let info = info.flags(vk::DescriptorSetLayoutCreateFlags::DESCRIPTOR_BUFFER_EXT);
            let sets = [gpu.own(gpu.device.create_descriptor_set_layout(&info, None).unwrap())];
            let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets);
            let layout = gpu.own(gpu.device.create_pipeline_layout(&info, None).unwrap());
            let bindings = Bindings { set: vk::DescriptorSet::null(), set_layout: sets[0], layout };
            let pipeline = shader().with_compute_info(gpu, bindings, |info| {
                gpu.try_compute(info.flags(vk::PipelineCreateFlags::DESCRIPTOR_BUFFER_EXT), bindings).unwrap()
            });
            gpu.run(|commands| {
                let bound = vk::DescriptorBufferBindingInfoEXT::default().address(gpu.address(table)).usage(usage);
                device.cmd_bind_descriptor_buffers(commands.handle, &[bound]);
                let offset = 2 * DESCRIPTOR_BYTES as u64;
                device.cmd_set_descriptor_buffer_offsets(commands.handle, COMPUTE, layout, 0, &[0], &[offset]);
                record!(commands.cmd_bind_pipeline(COMPUTE, pipeline.handle));
                commands.dispatch([1; 3]);
            });
            gpu.read::<u32>(buffers[0])
        },
    );
    assert_eq!(words, EXPECTED);
}

#[test]
fn a_binding_is_mapped_into_a_heap_by_a_pushed_index_and_is_null_past_its_end() {
    let features = || PhysicalDeviceDescriptorHeapFeaturesEXT { descriptor_heap: vk::TRUE, ..Default::default() };
    let words = on_every_tier_with(
        || extension_with(EXT_DESCRIPTOR_HEAP_EXTENSION_NAME, features()),
        |gpu| unsafe {
            let buffers = buffers(gpu);
            let range =
                |buffer: Buffer| DeviceAddressRangeEXT { address: gpu.address(buffer), size: buffer.size as u64 };
            let heap = table(gpu, BUFFER_USAGE_DESCRIPTOR_HEAP_BIT_EXT, buffers, |buffer, bytes| {
                let range = range(buffer);
                let data = ResourceDescriptorDataEXT { p_address_range: &range };
                let info = ResourceDescriptorInfoEXT { ty: STORAGE, data, ..Default::default() };
                let place = HostAddressRangeEXT { address: bytes.as_mut_ptr().cast(), size: bytes.len() };
                let write: PFN_vkWriteResourceDescriptorsEXT = gpu.command(c"vkWriteResourceDescriptorsEXT");
                write(gpu.device.handle(), 1, &info, &place).result().unwrap();
            });
            let stride = DESCRIPTOR_BYTES as u32;
            let push_index = DescriptorMappingSourcePushIndexEXT {
                heap_index_stride: stride,
                heap_array_stride: stride,
                ..Default::default()
            };
            let mapping = DescriptorSetAndBindingMappingEXT {
                binding_count: 1,
                resource_mask: SPIRV_RESOURCE_TYPE_ALL_EXT,
                source: DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT,
                source_data: DescriptorMappingSourceDataEXT { push_index },
                ..Default::default()
            };
            let mappings = ShaderDescriptorSetAndBindingMappingInfoEXT {
                mapping_count: 1,
                p_mappings: &mapping,
                ..Default::default()
            };
            let bindings = Bindings { layout: vk::PipelineLayout::null(), ..gpu.bindings(&[]) };
            let pipeline = shader().with_compute_info(gpu, bindings, |mut info| {
                info.stage.p_next = (&raw const mappings).cast();
                let mut flags =
                    vk::PipelineCreateFlags2CreateInfoKHR::default().flags(PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT);
                gpu.try_compute(info.push_next(&mut flags), bindings).unwrap()
            });
            let results = [6, 4].map(|descriptors| {
                gpu.run(|commands| {
                    let heap_range = DeviceAddressRangeEXT { size: descriptors * u64::from(stride), ..range(heap) };
                    let bind: PFN_vkCmdBindResourceHeapEXT = gpu.command(c"vkCmdBindResourceHeapEXT");
                    bind(commands.handle, &BindHeapInfoEXT { heap_range, ..Default::default() });
                    let index = 2u32;
                    let data = HostAddressRangeConstEXT { address: (&raw const index).cast(), size: 4 };
                    let push: PFN_vkCmdPushDataEXT = gpu.command(c"vkCmdPushDataEXT");
                    push(commands.handle, &PushDataInfoEXT { data, ..Default::default() });
                    record!(commands.cmd_bind_pipeline(COMPUTE, pipeline.handle));
                    commands.dispatch([1; 3]);
                });
                gpu.read::<u32>(buffers[0])
            });
            results.concat()
        },
    );
    assert_eq!(words, [EXPECTED, [10, 0, 0, 0, 0, 0]].concat());
}
