//! Descriptor pools, and descriptors that outlive what they were made from.

use ash::vk::{self, DescriptorType as Kind};

use crate::gpu::{Binding, Bindings, Gpu, Pipeline, texture_info};
use crate::support::{glsl, gpu};

fn set_layout(gpu: &Gpu, binding: vk::DescriptorSetLayoutBinding) -> vk::DescriptorSetLayout {
    let bindings = [binding.stage_flags(vk::ShaderStageFlags::ALL)];
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    gpu.own(raw!(gpu.device.create_descriptor_set_layout(&info, None)).unwrap())
}

/// Sets from a pool that declares room for one set, with one descriptor of `kind`.
fn allocate(gpu: &Gpu, kind: Kind, layouts: &[vk::DescriptorSetLayout]) -> Vec<vk::DescriptorSet> {
    let sizes = [vk::DescriptorPoolSize { ty: kind, descriptor_count: 1 }];
    let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
    let pool = gpu.own(raw!(gpu.device.create_descriptor_pool(&info, None)).unwrap());
    let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(layouts);
    raw!(gpu.device.allocate_descriptor_sets(&info)).unwrap()
}

#[test]
fn a_copied_immutable_sampler_outlives_the_set_and_layout_that_it_came_from() {
    let gpu = gpu();
    let [white, black] = [vk::BorderColor::FLOAT_OPAQUE_WHITE, vk::BorderColor::FLOAT_OPAQUE_BLACK].map(|color| {
        let info = vk::SamplerCreateInfo::default().address_mode_u(vk::SamplerAddressMode::CLAMP_TO_BORDER);
        [gpu.sampler(info.border_color(color))]
    });
    let view = gpu.texture(texture_info(vk::Format::R8G8B8A8_UNORM, 1, 1), &[0u32]).view;
    let texel = gpu.buffer(&[0f32; 4]);
    let bindings = gpu.bindings(&[Binding::Texture(view, black[0]), Binding::Storage(texel)]);
    let source = "layout(binding = 0) uniform sampler2D picture; layout(binding = 1) buffer B { vec4 texel; };
        void main() { texel = textureLod(picture, vec2(2), 0); }";
    let pipeline = gpu.compute(&glsl("comp", source), bindings);

    let kind = Kind::COMBINED_IMAGE_SAMPLER;
    let binding = vk::DescriptorSetLayoutBinding::default().descriptor_type(kind);
    gpu.scope(|| {
        let set = allocate(&gpu, kind, &[set_layout(&gpu, binding.immutable_samplers(&white))])[0];
        let image = [vk::DescriptorImageInfo::default().image_view(view.handle).image_layout(vk::ImageLayout::GENERAL)];
        let write = vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(kind).image_info(&image);
        let copy = vk::CopyDescriptorSet::default().src_set(set).dst_set(bindings.set).descriptor_count(1);
        raw!(gpu.device.update_descriptor_sets(&[write], &[copy]));
    });
    // These take over the memory of the layout that has gone.
    (0..64).for_each(|_| _ = set_layout(&gpu, binding.immutable_samplers(&black)));
    gpu.run(|commands| {
        commands.bind(pipeline);
        commands.dispatch([1; 3]);
    });
    assert_eq!(gpu.read::<f32>(texel), [1.0; 4]);
}

#[test]
fn a_pool_gives_working_sets_past_all_of_its_declared_sizes() {
    let gpu = gpu();
    let bindings = gpu.bindings(&[Binding::Storage(gpu.buffer(&[0u32]))]);
    let shader = glsl("comp", "layout(binding = 0) buffer B { uint word; }; void main() { word += 10; }");
    let pipeline = gpu.compute(&shader, bindings);
    for (set, word) in allocate(&gpu, Kind::SAMPLER, &[bindings.set_layout; 4]).into_iter().zip(0u32..) {
        let buffer = gpu.buffer(&[word]);
        let info = [vk::DescriptorBufferInfo::default().buffer(buffer.handle).range(vk::WHOLE_SIZE)];
        let write = vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(Kind::STORAGE_BUFFER);
        raw!(gpu.device.update_descriptor_sets(&[write.buffer_info(&info)], &[]));
        gpu.run(|commands| {
            commands.bind(Pipeline { bindings: Bindings { set, ..bindings }, ..pipeline });
            commands.dispatch([1; 3]);
        });
        assert_eq!(gpu.read::<u32>(buffer), [word + 10]);
    }
}
