//! Secondaries, indirect commands, dynamic state, and the ways to bind descriptors.

use ash::vk;

use super::{SIDE, VIEWPORT, adding, clearing, float_target, gpu_with_extension, layers, rect};
use crate::gpu::{Binding, Bindings, Buffer, Gpu, Options, Pipeline};
use crate::record;
use crate::support::{glsl, gpu, gpu_with};

const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;

#[test]
fn each_draw_sees_the_constants_of_its_own_moment_on_every_submission() {
    let gpu = gpu();
    let target = float_target(&gpu, 1);
    let pipeline = gpu.graphics(&adding(&gpu, &clearing(&target), "value"));
    let recording = gpu.record(|commands| {
        commands.render(&clearing(&target), || {
            commands.bind(pipeline);
            for value in 1..=1000 {
                commands.push(&(value as f32));
                commands.draw(0..3, 0..1);
            }
        });
    });
    for _ in 0..2 {
        gpu.submit(recording);
        assert_eq!(layers(&gpu, &target), [500_500.0]);
    }
}

#[test]
fn a_secondary_draws_into_the_pass_that_executes_it() {
    let gpu = gpu();
    let (device, target) = (&gpu.device, float_target(&gpu, 1));
    let pipeline = gpu.graphics(&adding(&gpu, &clearing(&target), "3"));
    let info =
        vk::CommandBufferAllocateInfo::default().level(vk::CommandBufferLevel::SECONDARY).command_buffer_count(1);
    let secondary = raw!(device.allocate_command_buffers(&info.command_pool(gpu.command_pool))).unwrap()[0];
    let formats = [target.info.format];
    let mut rendering = vk::CommandBufferInheritanceRenderingInfo::default()
        .color_attachment_formats(&formats)
        .rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let inheritance = vk::CommandBufferInheritanceInfo::default().push_next(&mut rendering);
    let flags = vk::CommandBufferUsageFlags::RENDER_PASS_CONTINUE | vk::CommandBufferUsageFlags::SIMULTANEOUS_USE;
    let info = vk::CommandBufferBeginInfo::default().flags(flags).inheritance_info(&inheritance);
    raw!(device.begin_command_buffer(secondary, &info)).unwrap();
    raw!(device.cmd_bind_pipeline(secondary, pipeline.bind_point, pipeline.handle));
    raw!(device.cmd_set_viewport(secondary, 0, &[VIEWPORT]));
    raw!(device.cmd_set_scissor(secondary, 0, &[rect(0, 0, SIDE, SIDE)]));
    raw!(device.cmd_draw(secondary, 3, 1, 0, 0));
    raw!(device.end_command_buffer(secondary)).unwrap();

    gpu.run(|commands| {
        super::render_pass::begin_rendering(commands, &target, vk::RenderingFlags::CONTENTS_SECONDARY_COMMAND_BUFFERS);
        record!(commands.cmd_execute_commands(&[secondary, secondary]));
        record!(commands.cmd_end_rendering());
    });
    assert_eq!(layers(&gpu, &target), [6.0]);
}

#[test]
fn indirect_draws_follow_their_stride_and_the_smaller_count() {
    let gpu = gpu();
    let target = float_target(&gpu, 1);
    let pipeline = gpu.graphics(&adding(&gpu, &clearing(&target), "1"));
    // With 1, 2, 4 and 8 instances, so that the sum tells which ran. As indexed draws, they are the same.
    let draws = gpu.buffer(&[1u32, 2, 4, 8].map(|instances| [3, instances, 0, 0, 0, 99]));
    let (counts, indices) = (gpu.buffer(&[2u32, 9]), gpu.buffer(&[0u16, 1, 2]));
    let sum = |body: &dyn Fn(&crate::gpu::Commands)| {
        gpu.run(|commands| {
            commands.render(&clearing(&target), || {
                commands.bind(pipeline);
                record!(commands.cmd_bind_index_buffer(indices.handle, 0, vk::IndexType::UINT16));
                body(commands);
            });
        });
        layers(&gpu, &target)[0]
    };
    let (draws, counts) = (draws.handle, counts.handle);
    assert_eq!(sum(&|commands| record!(commands.cmd_draw_indirect(draws, 24, 2, 48))), 10.0);
    assert_eq!(sum(&|commands| record!(commands.cmd_draw_indexed_indirect(draws, 0, 4, 24))), 15.0);
    assert_eq!(sum(&|commands| record!(commands.cmd_draw_indirect_count(draws, 0, counts, 0, 4, 24))), 3.0);
    assert_eq!(sum(&|commands| record!(commands.cmd_draw_indexed_indirect_count(draws, 0, counts, 4, 3, 24))), 7.0);
}

#[test]
fn conditional_rendering_skips_draws_by_a_word_in_a_buffer() {
    let mut features = vk::PhysicalDeviceConditionalRenderingFeaturesEXT::default().conditional_rendering(true);
    let gpu = gpu_with_extension(vk::EXT_CONDITIONAL_RENDERING_NAME, &mut features);
    let load = |name: &std::ffi::CStr| raw!(gpu.instance.get_device_proc_addr(gpu.device.handle(), name.as_ptr()));
    let functions = ash::ext::conditional_rendering::DeviceFn::load(|name| load(name).unwrap() as _);
    let (target, words) = (float_target(&gpu, 1), gpu.buffer(&[0u32, 256]));
    let pipeline = gpu.graphics(&adding(&gpu, &clearing(&target), "1"));
    let (plain, inverted) = (Default::default(), vk::ConditionalRenderingFlagsEXT::INVERTED);
    gpu.run(|commands| {
        commands.render(&clearing(&target), || {
            commands.bind(pipeline);
            for (offset, flags, instances) in [(0, plain, 1), (4, plain, 2), (0, inverted, 4), (4, inverted, 8)] {
                let info =
                    vk::ConditionalRenderingBeginInfoEXT { buffer: words.handle, offset, flags, ..Default::default() };
                raw!((functions.cmd_begin_conditional_rendering_ext)(commands.handle, &info));
                commands.draw(0..3, 0..instances);
                raw!((functions.cmd_end_conditional_rendering_ext)(commands.handle));
            }
            commands.draw(0..3, 0..16);
        });
    });
    assert_eq!(layers(&gpu, &target), [22.0]);
}

#[test]
fn an_indirect_dispatch_reads_what_an_earlier_command_wrote() {
    let gpu = gpu();
    let (groups, total) = (gpu.buffer(&[0u32; 3]), gpu.buffer(&[0u32]));
    let shader = glsl("comp", "layout(binding = 0) buffer B { uint total; }; void main() { atomicAdd(total, 1); }");
    let pipeline = gpu.compute(&shader, gpu.bindings(&[Binding::Storage(total)]));
    gpu.run(|commands| {
        record!(commands.cmd_update_buffer(groups.handle, 0, bytemuck::bytes_of(&[2u32, 3, 5])));
        commands.barrier();
        commands.bind(pipeline);
        record!(commands.cmd_dispatch_indirect(groups.handle, 0));
    });
    assert_eq!(gpu.read::<u32>(total), [30]);
}

#[test]
fn dynamic_state_yields_to_a_pipeline_that_has_its_own() {
    let gpu = gpu();
    let target = float_target(&gpu, 1);
    let fixed = adding(&gpu, &clearing(&target), "value");
    let mut dynamic = fixed.clone();
    dynamic.dynamic.push(vk::DynamicState::CULL_MODE);
    let (fixed, dynamic) = (gpu.graphics(&fixed), gpu.graphics(&dynamic));
    gpu.run(|commands| {
        let draw = |value: f32| {
            commands.push(&value);
            commands.draw(0..3, 0..1);
        };
        commands.render(&clearing(&target), || {
            commands.bind(dynamic);
            record!(commands.cmd_set_cull_mode(vk::CullModeFlags::NONE));
            draw(1.0);
            record!(commands.cmd_set_cull_mode(vk::CullModeFlags::FRONT_AND_BACK));
            draw(2.0);
            commands.bind(fixed);
            draw(4.0);
        });
    });
    assert_eq!(layers(&gpu, &target), [5.0]);
}

/// A pipeline that adds the first word of binding 0 to that of binding 1. Its set is still to be allocated.
fn accumulator(gpu: &Gpu, kind: vk::DescriptorType, flags: vk::DescriptorSetLayoutCreateFlags) -> Pipeline {
    let binding = vk::DescriptorSetLayoutBinding::default().descriptor_type(kind).descriptor_count(1);
    let bindings = [0, 1].map(|index| binding.binding(index).stage_flags(vk::ShaderStageFlags::COMPUTE));
    let info = vk::DescriptorSetLayoutCreateInfo::default().flags(flags).bindings(&bindings);
    let set_layouts = [gpu.own(raw!(gpu.device.create_descriptor_set_layout(&info, None)).unwrap())];
    let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts);
    let layout = gpu.own(raw!(gpu.device.create_pipeline_layout(&info, None)).unwrap());
    let source = "layout(binding = 0) buffer A { uint term; }; layout(binding = 1) buffer B { uint sum; };
        void main() { sum += term; }";
    gpu.compute(&glsl("comp", source), Bindings { set: vk::DescriptorSet::null(), set_layout: set_layouts[0], layout })
}

/// The first word of a buffer's row of 16 bytes.
fn row(buffer: Buffer, row: u64) -> vk::DescriptorBufferInfo {
    vk::DescriptorBufferInfo { buffer: buffer.handle, offset: 16 * row, range: 4 }
}

fn rows(gpu: &Gpu) -> Buffer {
    gpu.buffer(&[1u32, 10, 100, 1000].map(|word| [word; 4]))
}

fn first_words(gpu: &Gpu, buffer: Buffer) -> Vec<u32> {
    gpu.read::<u32>(buffer).into_iter().step_by(4).collect()
}

#[test]
fn a_template_writes_dynamic_buffers_that_offsets_then_move() {
    let (gpu, kind) = (gpu(), vk::DescriptorType::STORAGE_BUFFER_DYNAMIC);
    let (device, buffer, pipeline) = (&gpu.device, rows(&gpu), accumulator(&gpu, kind, Default::default()));
    let (sizes, layouts) = ([vk::DescriptorPoolSize { ty: kind, descriptor_count: 2 }], [pipeline.bindings.set_layout]);
    let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
    let pool = gpu.own(raw!(device.create_descriptor_pool(&info, None)).unwrap());
    let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
    let sets = raw!(device.allocate_descriptor_sets(&info)).unwrap();

    // One entry runs on into the second binding, taking every other item.
    let (data, size) = ([3, 0, 3, 1].map(|index| row(buffer, index)), size_of::<vk::DescriptorBufferInfo>());
    let entry = vk::DescriptorUpdateTemplateEntry::default().descriptor_type(kind).descriptor_count(2);
    let entries = [entry.offset(size).stride(2 * size)];
    let info = vk::DescriptorUpdateTemplateCreateInfo::default().descriptor_update_entries(&entries);
    let template =
        raw!(device.create_descriptor_update_template(&info.descriptor_set_layout(layouts[0]), None)).unwrap();
    raw!(device.update_descriptor_set_with_template(sets[0], template, data.as_ptr().cast()));
    raw!(device.destroy_descriptor_update_template(template, None));

    gpu.run(|commands| {
        record!(commands.cmd_bind_pipeline(COMPUTE, pipeline.handle));
        for offsets in [[0, 0], [32, 32]] {
            record!(commands.cmd_bind_descriptor_sets(COMPUTE, pipeline.bindings.layout, 0, &sets, &offsets));
            commands.dispatch([1; 3]);
        }
    });
    assert_eq!(first_words(&gpu, buffer), [1, 11, 100, 1100]);
}

#[test]
fn pushed_descriptors_keep_what_a_later_push_leaves_alone_through_any_compatible_layout() {
    let gpu = gpu_with(&[], Options { extensions: vec![vk::KHR_PUSH_DESCRIPTOR_NAME], ..Options::default() });
    let (kind, buffer) = (vk::DescriptorType::STORAGE_BUFFER, rows(&gpu));
    let [first, second] =
        [(); 2].map(|()| accumulator(&gpu, kind, vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR));
    let pusher = ash::khr::push_descriptor::Device::new(&gpu.instance, &gpu.device);
    gpu.run(|commands| {
        let pushes =
            [(first, &[row(buffer, 0), row(buffer, 3)][..]), (first, &[row(buffer, 2)]), (second, &[row(buffer, 1)])];
        for (pipeline, infos) in pushes {
            record!(commands.cmd_bind_pipeline(COMPUTE, pipeline.handle));
            let writes = [vk::WriteDescriptorSet::default().descriptor_type(kind).buffer_info(infos)];
            raw!(pusher.cmd_push_descriptor_set(commands.handle, COMPUTE, pipeline.bindings.layout, 0, &writes));
            commands.dispatch([1; 3]);
        }
    });
    assert_eq!(first_words(&gpu, buffer), [1, 10, 100, 1111]);
}
