//! Commands and copies whose arguments the device reads from memory.

use std::ptr;

use ash::vk;
use kiln_toolkit::generated::*;

use crate::gpu::Binding;
use crate::support::{extension_with, glsl, gpu_with, on_every_tier_with};

#[test]
fn each_sequence_up_to_the_count_in_memory_pushes_its_constant_and_dispatches() {
    let features = || PhysicalDeviceDeviceGeneratedCommandsFeaturesEXT {
        device_generated_commands: vk::TRUE,
        ..Default::default()
    };
    let source = "layout(binding = 0) buffer Counts { uint counts[]; };
        layout(push_constant) uniform Push { uint place; };
        void main() { atomicAdd(counts[place], 1); }";
    let counts = on_every_tier_with(
        || extension_with(EXT_DEVICE_GENERATED_COMMANDS_EXTENSION_NAME, features()),
        |gpu| unsafe {
            let counts = gpu.buffer(&[0u32; 4]);
            let pipeline = gpu.compute(&glsl("comp", source), gpu.bindings(&[Binding::Storage(counts)]));
            let update_range = vk::PushConstantRange { stage_flags: vk::ShaderStageFlags::ALL, offset: 0, size: 4 };
            let constant = IndirectCommandsPushConstantTokenEXT { update_range };
            let data = IndirectCommandsTokenDataEXT { p_push_constant: &constant };
            let tokens =
                [(INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_CONSTANT_EXT, 0), (INDIRECT_COMMANDS_TOKEN_TYPE_DISPATCH_EXT, 4)]
                    .map(|(ty, offset)| IndirectCommandsLayoutTokenEXT { ty, data, offset, ..Default::default() });
            let info = IndirectCommandsLayoutCreateInfoEXT {
                shader_stages: vk::ShaderStageFlags::COMPUTE,
                indirect_stride: 16,
                pipeline_layout: pipeline.bindings.layout,
                token_count: 2,
                p_tokens: tokens.as_ptr(),
                ..Default::default()
            };
            let create: PFN_vkCreateIndirectCommandsLayoutEXT = gpu.command(c"vkCreateIndirectCommandsLayoutEXT");
            let mut layout = IndirectCommandsLayoutEXT::null();
            create(gpu.device.handle(), &info, ptr::null(), &mut layout).result().unwrap();
            let sequences = gpu.buffer(&[[3u32, 2, 3, 1], [0, 5, 1, 1], [1, 0, 1, 1], [2, 9, 9, 9]]);
            let info = GeneratedCommandsInfoEXT {
                shader_stages: vk::ShaderStageFlags::COMPUTE,
                indirect_commands_layout: layout,
                indirect_address: gpu.address(sequences),
                indirect_address_size: sequences.size as u64,
                max_sequence_count: 4,
                sequence_count_address: gpu.address(gpu.buffer(&[3u32])),
                ..Default::default()
            };
            gpu.run(|commands| {
                commands.bind(pipeline);
                let execute: PFN_vkCmdExecuteGeneratedCommandsEXT = gpu.command(c"vkCmdExecuteGeneratedCommandsEXT");
                execute(commands.handle, vk::FALSE, &info);
                commands.barrier();
            });
            let destroy: PFN_vkDestroyIndirectCommandsLayoutEXT = gpu.command(c"vkDestroyIndirectCommandsLayoutEXT");
            destroy(gpu.device.handle(), layout, ptr::null());
            gpu.read::<u32>(counts)
        },
    );
    assert_eq!(counts, [5, 0, 0, 6]);
}

#[test]
fn an_indirect_copy_reads_its_regions_when_it_runs() {
    let features = PhysicalDeviceCopyMemoryIndirectFeaturesKHR { indirect_memory_copy: vk::TRUE, ..Default::default() };
    let gpu = gpu_with(&[], extension_with(KHR_COPY_MEMORY_INDIRECT_EXTENSION_NAME, features));
    let (source, target, regions) = (gpu.buffer(&[1u32, 2, 3, 4]), gpu.buffer(&[0u32; 4]), gpu.empty_buffer(64));
    let copy_address_range = StridedDeviceAddressRangeKHR { address: gpu.address(regions), size: 64, stride: 32 };
    let recording = gpu.record(|commands| unsafe {
        let copy: PFN_vkCmdCopyMemoryIndirectKHR = gpu.command(c"vkCmdCopyMemoryIndirectKHR");
        copy(commands.handle, &CopyMemoryIndirectInfoKHR { copy_count: 2, copy_address_range, ..Default::default() });
        commands.barrier();
    });
    let [from, to] = [source, target].map(|buffer| gpu.address(buffer));
    gpu.write(regions, 0, &[[from + 8, to, 8, 0], [from, to + 12, 4, 0]]);
    gpu.submit(recording);
    assert_eq!(gpu.read::<u32>(target), [3, 4, 0, 1]);
}
