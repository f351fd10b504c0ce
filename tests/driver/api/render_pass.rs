//! Subpasses, imageless framebuffers, multiview and suspended rendering.

use ash::vk;

use super::{SIDE, VIEWPORT, adding, clearing, float_target, gpu_with_extension, layers, rect};
use crate::gpu::{Attachment, Bindings, Commands, Gpu, Graphics, Image, Pass, Pipeline};
use crate::record;
use crate::support::{glsl, gpu};

const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;

fn clear_value(value: f32) -> vk::ClearValue {
    vk::ClearValue { color: vk::ClearColorValue { float32: [value; 4] } }
}

fn cover_target(commands: &Commands) {
    record!(commands.cmd_set_viewport(0, &[VIEWPORT]));
    record!(commands.cmd_set_scissor(0, &[rect(0, 0, SIDE, SIDE)]));
}

/// Clears to zero, unless it resumes.
pub fn begin_rendering(commands: &Commands, target: &Image, flags: vk::RenderingFlags) {
    let color = vk::RenderingAttachmentInfo::default().image_view(target.view.handle).image_layout(GENERAL);
    let colors = [color.load_op(vk::AttachmentLoadOp::CLEAR)];
    let info = vk::RenderingInfo::default().flags(flags).render_area(rect(0, 0, SIDE, SIDE)).layer_count(1);
    record!(commands.cmd_begin_rendering(&info.color_attachments(&colors)));
}

#[derive(Clone, Copy, Default)]
struct Subpass {
    color: u32,
    input: Option<u32>,
    view_mask: u32,
}

/// Every attachment is cleared. Only the last is stored.
fn render_pass(gpu: &Gpu, attachment_count: usize, subpasses: &[Subpass]) -> vk::RenderPass {
    let attachment = vk::AttachmentDescription2::default()
        .format(vk::Format::R32_SFLOAT)
        .samples(vk::SampleCountFlags::TYPE_1)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .initial_layout(GENERAL)
        .final_layout(GENERAL);
    let mut attachments = vec![attachment.store_op(vk::AttachmentStoreOp::DONT_CARE); attachment_count];
    attachments[attachment_count - 1] = attachment;
    let reference = |index| {
        vk::AttachmentReference2::default().attachment(index).layout(GENERAL).aspect_mask(vk::ImageAspectFlags::COLOR)
    };
    let references = Vec::from_iter(subpasses.iter().map(|it| ([reference(it.color)], it.input.map(reference))));
    let descriptions = Vec::from_iter(subpasses.iter().zip(&references).map(|(subpass, (colors, input))| {
        let description = vk::SubpassDescription2::default().view_mask(subpass.view_mask);
        description.color_attachments(colors).input_attachments(input.as_slice())
    }));
    let dependencies = Vec::from_iter((1..subpasses.len() as u32).map(|next| vk::SubpassDependency2 {
        src_subpass: next - 1,
        dst_subpass: next,
        src_stage_mask: vk::PipelineStageFlags::ALL_GRAPHICS,
        dst_stage_mask: vk::PipelineStageFlags::ALL_GRAPHICS,
        src_access_mask: vk::AccessFlags::MEMORY_WRITE,
        dst_access_mask: vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE,
        ..Default::default()
    }));
    let info = vk::RenderPassCreateInfo2::default().attachments(&attachments).subpasses(&descriptions);
    gpu.own(raw!(gpu.device.create_render_pass2(&info.dependencies(&dependencies), None)).unwrap())
}

/// Draws once in each subpass. Attachment `i` is cleared to `100 * (i + 1)`.
fn run(gpu: &Gpu, targets: &[&Image], subpasses: &[(Subpass, &Graphics)], imageless: bool) {
    let pass = render_pass(gpu, targets.len(), &Vec::from_iter(subpasses.iter().map(|(subpass, _)| *subpass)));
    let pipelines = subpasses.iter().zip(0..).map(|((_, graphics), index)| {
        graphics.with_info(gpu, |info| gpu.try_graphics(info.render_pass(pass).subpass(index), graphics.bindings))
    });
    let pipelines: Vec<Pipeline> = pipelines.map(Result::unwrap).collect();

    let (views, formats) = (Vec::from_iter(targets.iter().map(|it| it.view.handle)), [vk::Format::R32_SFLOAT]);
    let images = Vec::from_iter(targets.iter().map(|target| {
        let image = vk::FramebufferAttachmentImageInfo::default().usage(target.info.usage).width(SIDE).height(SIDE);
        image.layer_count(target.info.array_layers).view_formats(&formats)
    }));
    let mut images = vk::FramebufferAttachmentsCreateInfo::default().attachment_image_infos(&images);
    let mut late_views = vk::RenderPassAttachmentBeginInfo::default().attachments(&views);
    let clear_values = [100.0, 200.0].map(clear_value);
    let mut info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views).width(SIDE).height(SIDE);
    let mut begin = vk::RenderPassBeginInfo::default().render_pass(pass).render_area(rect(0, 0, SIDE, SIDE));
    if imageless {
        info = info.flags(vk::FramebufferCreateFlags::IMAGELESS).push_next(&mut images);
        info.p_attachments = std::ptr::dangling();
        begin = begin.push_next(&mut late_views);
    }
    let framebuffer = gpu.own(raw!(gpu.device.create_framebuffer(&info.layers(1), None)).unwrap());
    let begin = begin.framebuffer(framebuffer).clear_values(&clear_values);
    gpu.run(|commands| {
        record!(commands.cmd_begin_render_pass(&begin, vk::SubpassContents::INLINE));
        for (index, &pipeline) in pipelines.iter().enumerate() {
            if index > 0 {
                record!(commands.cmd_next_subpass(vk::SubpassContents::INLINE));
            }
            commands.bind(pipeline);
            cover_target(commands);
            commands.draw(0..3, 0..1);
        }
        record!(commands.cmd_end_render_pass());
        commands.barrier();
    });
}

/// Adds twice the input attachment to the target.
fn doubling(gpu: &Gpu, input: &Image) -> Graphics {
    let (device, kind) = (&gpu.device, vk::DescriptorType::INPUT_ATTACHMENT);
    let binding = vk::DescriptorSetLayoutBinding::default().descriptor_type(kind).descriptor_count(1);
    let bindings = [binding.stage_flags(vk::ShaderStageFlags::FRAGMENT)];
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    let layouts = [gpu.own(raw!(device.create_descriptor_set_layout(&info, None)).unwrap())];
    let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&layouts);
    let layout = gpu.own(raw!(device.create_pipeline_layout(&info, None)).unwrap());
    let sizes = [vk::DescriptorPoolSize { ty: kind, descriptor_count: 1 }];
    let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
    let pool = gpu.own(raw!(device.create_descriptor_pool(&info, None)).unwrap());
    let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
    let set = raw!(device.allocate_descriptor_sets(&info)).unwrap()[0];
    let images = [vk::DescriptorImageInfo::default().image_view(input.view.handle).image_layout(GENERAL)];
    let write = vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(kind).image_info(&images);
    raw!(device.update_descriptor_sets(&[write], &[]));
    let source = "layout(input_attachment_index = 0, binding = 0) uniform subpassInput earlier;
        layout(location = 0) out float color;
        void main() { color = 2 * subpassLoad(earlier).r; }";
    let bindings = Bindings { set, set_layout: layouts[0], layout };
    Graphics { fragment: Some(glsl("frag", source)), bindings, ..adding(gpu, &clearing(input), "0") }
}

#[test]
fn a_subpass_reads_what_the_last_one_drew_though_it_is_not_stored() {
    for imageless in [false, true] {
        let gpu = gpu();
        let (first, second) = (float_target(&gpu, 1), float_target(&gpu, 1));
        let (add, double) = (adding(&gpu, &clearing(&first), "3"), doubling(&gpu, &first));
        let reading = Subpass { color: 1, input: Some(0), view_mask: 0 };
        run(&gpu, &[&first, &second], &[(Subpass::default(), &add), (reading, &double)], imageless);
        assert_eq!(layers(&gpu, &second), [200.0 + 2.0 * 103.0]);
    }
}

#[test]
fn with_rasterization_order_a_primitive_reads_what_the_one_before_it_drew() {
    let mut features = vk::PhysicalDeviceRasterizationOrderAttachmentAccessFeaturesEXT::default()
        .rasterization_order_color_attachment_access(true);
    let gpu = super::gpu_with_extension(vk::EXT_RASTERIZATION_ORDER_ATTACHMENT_ACCESS_NAME, &mut features);
    let target = float_target(&gpu, 1);
    let triple = doubling(&gpu, &target);
    let pipeline = triple.with_info(&gpu, |info| {
        let blend = raw!(*info.p_color_blend_state)
            .flags(vk::PipelineColorBlendStateCreateFlags::RASTERIZATION_ORDER_ATTACHMENT_ACCESS_EXT);
        gpu.try_graphics(info.color_blend_state(&blend), triple.bindings).unwrap()
    });
    gpu.run(|commands| {
        commands.render(&crate::gpu::Pass::new(&[crate::gpu::Attachment::color(target.view, [1.0; 4])]), || {
            commands.bind(pipeline);
            commands.draw(0..3, 0..4);
        });
    });
    assert_eq!(layers(&gpu, &target), [81.0]);
}

#[test]
fn each_view_is_cleared_once_when_it_is_first_used() {
    let gpu = gpu();
    let target = float_target(&gpu, 4);
    gpu.write_image(&target, target.level(0), &[-1.0f32; 4 * super::PIXELS]);
    let [ones, indices] = ["1", "10 * gl_ViewIndex"].map(|term| adding(&gpu, &clearing(&target), term));
    let views = |view_mask| Subpass { view_mask, ..Subpass::default() };
    run(&gpu, &[&target], &[(views(0b0011), &ones), (views(0b1010), &indices)], false);
    assert_eq!(layers(&gpu, &target), [101.0, 111.0, -1.0, 130.0]);
}

#[test]
fn resumed_rendering_goes_on_in_the_next_command_buffer_without_clearing() {
    let gpu = gpu();
    let target = float_target(&gpu, 1);
    let pipeline = gpu.graphics(&adding(&gpu, &clearing(&target), "value"));
    let (suspending, resuming) = (vk::RenderingFlags::SUSPENDING, vk::RenderingFlags::RESUMING);
    let buffers = [(suspending, 1.0f32), (suspending | resuming, 2.0), (resuming, 4.0)].map(|(flags, value)| {
        let recording = gpu.record(|commands| {
            begin_rendering(commands, &target, flags);
            commands.bind(pipeline);
            cover_target(commands);
            commands.push(&value);
            commands.draw(0..3, 0..1);
            record!(commands.cmd_end_rendering());
        });
        recording.0
    });
    super::submit((&gpu.device, gpu.queue), &[], &buffers, &[], vk::Fence::null());
    raw!(gpu.device.queue_wait_idle(gpu.queue)).unwrap();
    assert_eq!(layers(&gpu, &target), [7.0]);
}

#[test]
fn a_clear_inside_a_pass_falls_between_its_draws() {
    let gpu = gpu();
    let target = float_target(&gpu, 1);
    let pipeline = gpu.graphics(&adding(&gpu, &clearing(&target), "1"));
    let clear = vk::ClearAttachment::default().aspect_mask(vk::ImageAspectFlags::COLOR).clear_value(clear_value(10.0));
    let rects = [rect(0, 0, 2, 1), rect(5, 0, 1, 1)].map(|rect| vk::ClearRect::default().rect(rect).layer_count(1));
    gpu.run(|commands| {
        commands.render(&clearing(&target), || {
            commands.bind(pipeline);
            commands.draw(0..3, 0..1);
            record!(commands.cmd_clear_attachments(&[clear], &rects));
            commands.draw(0..3, 0..1);
        });
    });
    assert_eq!(gpu.pixels::<f32>(&target)[..9], [11.0, 11.0, 2.0, 2.0, 2.0, 11.0, 2.0, 2.0, 2.0]);
}

#[test]
fn dynamic_rendering_reads_its_own_clear_and_redirects_locations() {
    let mut features =
        vk::PhysicalDeviceDynamicRenderingLocalReadFeaturesKHR::default().dynamic_rendering_local_read(true);
    let gpu = gpu_with_extension(vk::KHR_DYNAMIC_RENDERING_LOCAL_READ_NAME, &mut features);
    let functions = ash::khr::dynamic_rendering_local_read::Device::new(&gpu.instance, &gpu.device);
    let (first, second) = (float_target(&gpu, 1), float_target(&gpu, 1));
    let pass = Pass::new(&[Attachment::color(first.view, [5.0; 4]), Attachment::color(second.view, [100.0; 4])]);
    let double = doubling(&gpu, &first);
    let double = Graphics { pass: pass.clone(), blends: double.blends.repeat(2), ..double };
    let info =
        vk::RenderingAttachmentLocationInfoKHR::default().color_attachment_locations(&[vk::ATTACHMENT_UNUSED, 0]);
    let pipeline = double.with_info(&gpu, |create| {
        let chained = vk::RenderingAttachmentLocationInfoKHR { p_next: create.p_next, ..info };
        gpu.try_graphics(
            vk::GraphicsPipelineCreateInfo { p_next: (&raw const chained).cast(), ..create },
            double.bindings,
        )
    });
    gpu.run(|commands| {
        commands.render(&pass, || {
            raw!((functions.fp().cmd_set_rendering_attachment_locations_khr)(commands.handle, &info));
            commands.bind(pipeline.unwrap());
            commands.draw(0..3, 0..1);
        });
    });
    assert_eq!([layers(&gpu, &first), layers(&gpu, &second)], [[5.0], [110.0]]);
}
