//! What Vulkan 1.4 and extensions add to images: copies by the host, YCbCr, a least level, and 64-bit texels.

use ash::vk;

use crate::gpu::{Binding, Bindings, Gpu, Image, sampler_info, texture_info};
use crate::support::{assert_close, extensions, glsl, gpu_with, on_every_tier, on_every_tier_with, shade};

const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;

#[test]
fn the_host_copies_a_region_in_and_the_whole_image_out() {
    let gpu = gpu_with(&[], extensions(&[vk::EXT_HOST_IMAGE_COPY_NAME]));
    let info = texture_info(vk::Format::R8_UINT, 4, 3);
    let image = gpu.texture(info.usage(info.usage | vk::ImageUsageFlags::HOST_TRANSFER_EXT), &[0u8; 12]);
    let (host, given, mut all) =
        (ash::ext::host_image_copy::Device::new(&gpu.instance, &gpu.device), [1u8, 2, 9, 3, 4], [9u8; 12]);
    let regions = [vk::MemoryToImageCopyEXT::default()
        .host_pointer(given.as_ptr().cast())
        .memory_row_length(3)
        .image_subresource(image.level(0))
        .image_offset(vk::Offset3D { x: 1, y: 1, z: 0 })
        .image_extent(vk::Extent3D { width: 2, height: 2, depth: 1 })];
    let copy =
        vk::CopyMemoryToImageInfoEXT::default().dst_image(image.handle).dst_image_layout(GENERAL).regions(&regions);
    raw!(host.copy_memory_to_image(&copy)).unwrap();
    let whole = vk::ImageToMemoryCopyEXT::default().image_subresource(image.level(0)).image_extent(image.extent(0));
    let regions = [whole.host_pointer(all.as_mut_ptr().cast())];
    let copy =
        vk::CopyImageToMemoryInfoEXT::default().src_image(image.handle).src_image_layout(GENERAL).regions(&regions);
    raw!(host.copy_image_to_memory(&copy)).unwrap();
    assert_eq!(all, [0, 0, 0, 0, 0, 1, 2, 0, 0, 3, 4, 0]);
    assert_eq!(gpu.pixels::<u8>(&image), all);
}

/// The toolkit's sets have no immutable samplers, which a conversion needs.
fn with_immutable_sampler(gpu: &Gpu, image_view: vk::ImageView, sampler: vk::Sampler) -> Bindings {
    let (device, ty, samplers) = (&gpu.device, vk::DescriptorType::COMBINED_IMAGE_SAMPLER, [sampler]);
    let slot = vk::DescriptorSetLayoutBinding::default().descriptor_type(ty).stage_flags(vk::ShaderStageFlags::COMPUTE);
    let slots = [
        slot.immutable_samplers(&samplers),
        slot.binding(1).descriptor_type(vk::DescriptorType::STORAGE_BUFFER).descriptor_count(1),
    ];
    let set_layouts = [gpu.own(
        raw!(device.create_descriptor_set_layout(&vk::DescriptorSetLayoutCreateInfo::default().bindings(&slots), None))
            .unwrap(),
    )];
    let layout = gpu.own(
        raw!(device.create_pipeline_layout(&vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts), None))
            .unwrap(),
    );
    let sizes = slots.map(|slot| vk::DescriptorPoolSize { ty: slot.descriptor_type, descriptor_count: 3 });
    let pool = gpu.own(
        raw!(
            device
                .create_descriptor_pool(&vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes), None)
        )
        .unwrap(),
    );
    let set = raw!(device.allocate_descriptor_sets(
        &vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&set_layouts)
    ))
    .unwrap()[0];
    let images = [vk::DescriptorImageInfo { sampler, image_view, image_layout: GENERAL }];
    raw!(device.update_descriptor_sets(
        &[vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(ty).image_info(&images)],
        &[]
    ));
    Bindings { set, set_layout: set_layouts[0], layout }
}

fn fill_plane(gpu: &Gpu, image: &Image, aspect: vk::ImageAspectFlags, [width, height]: [u32; 2], bytes: &[u8]) {
    let region = vk::BufferImageCopy::default().image_subresource(image.level(0).aspect_mask(aspect));
    let (region, buffer) = (region.image_extent(vk::Extent3D { width, height, depth: 1 }), gpu.buffer(bytes));
    gpu.run(|commands| {
        crate::record!(commands.cmd_copy_buffer_to_image(buffer.handle, image.handle, GENERAL, &[region]))
    });
}

#[test]
fn a_conversion_turns_luma_and_shared_chroma_into_colours() {
    let source = "layout(local_size_x = 4) in; layout(binding = 0) uniform sampler2D video;
        layout(binding = 1) buffer B { vec4 colors[]; };
        void main() { colors[gl_LocalInvocationIndex] = texture(video, vec2(gl_LocalInvocationIndex + 0.5, 1) / 4); }";
    let colors = on_every_tier(|gpu| {
        let format = vk::Format::G8_B8R8_2PLANE_420_UNORM;
        let info = vk::SamplerYcbcrConversionCreateInfo::default()
            .format(format)
            .ycbcr_model(vk::SamplerYcbcrModelConversion::YCBCR_601)
            .ycbcr_range(vk::SamplerYcbcrRange::ITU_NARROW)
            .x_chroma_offset(vk::ChromaLocation::MIDPOINT)
            .y_chroma_offset(vk::ChromaLocation::MIDPOINT);
        let conversion = raw!(gpu.device.create_sampler_ycbcr_conversion(&info, None)).unwrap();
        let converting = vk::SamplerYcbcrConversionInfo::default().conversion(conversion);
        let colors = gpu.scope(|| {
            let (image, edge) = (gpu.image(texture_info(format, 4, 2)), vk::SamplerAddressMode::CLAMP_TO_EDGE);
            // Black and white with no chroma, then red twice.
            fill_plane(gpu, &image, vk::ImageAspectFlags::PLANE_0, [4, 2], &[16, 235, 81, 81].repeat(2));
            fill_plane(gpu, &image, vk::ImageAspectFlags::PLANE_1, [2, 1], &[128, 128, 90, 240]);
            let sampler =
                sampler_info(vk::Filter::NEAREST).address_mode_u(edge).address_mode_v(edge).address_mode_w(edge);
            let sampler = gpu.sampler(sampler.push_next(&mut { converting }));
            let view = gpu.view(&image, image.view_info().push_next(&mut { converting }));
            let (bindings, colors) = (with_immutable_sampler(gpu, view.handle, sampler), gpu.buffer(&[0f32; 16]));
            let buffers = [vk::DescriptorBufferInfo { buffer: colors.handle, offset: 0, range: vk::WHOLE_SIZE }];
            let write = vk::WriteDescriptorSet::default().dst_set(bindings.set).dst_binding(1).buffer_info(&buffers);
            raw!(gpu.device.update_descriptor_sets(&[write.descriptor_type(vk::DescriptorType::STORAGE_BUFFER)], &[]));
            gpu.run(|commands| {
                commands.bind(gpu.compute(&glsl("comp", source), bindings));
                commands.dispatch([1; 3]);
            });
            gpu.read::<f32>(colors)
        });
        raw!(gpu.device.destroy_sampler_ycbcr_conversion(conversion, None));
        colors
    });
    assert_close(
        &colors,
        [[0.0, 0.0, 0.0, 1.0], [1.0; 4], [1.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0]].as_flattened(),
        0.005,
    );
}

#[test]
fn a_view_keeps_lookups_and_fetches_from_its_finer_levels() {
    let source = "layout(binding = 0) uniform sampler2D image; layout(location = 0) out vec4 color;
        void main() { color = vec4(textureLod(image, vec2(0), 0).r, texelFetch(image, ivec2(0), 0).r, texelFetch(image, ivec2(0), 1).r, 1); }";
    let pixels = on_every_tier_with(
        || extensions(&[vk::EXT_IMAGE_VIEW_MIN_LOD_NAME]),
        |gpu| {
            let image = gpu.image(texture_info(vk::Format::R32_SFLOAT, 4, 1).mip_levels(3));
            (0..3).for_each(|level| gpu.write_image(&image, image.level(level), &[level as f32 + 1.0; 4]));
            let view = gpu.view(
                &image,
                image.view_info().push_next(&mut vk::ImageViewMinLodCreateInfoEXT::default().min_lod(1.25)),
            );
            shade(
                gpu,
                &glsl("frag", source),
                &[Binding::Texture(view, gpu.sampler(sampler_info(vk::Filter::LINEAR)))],
                [1, 1],
            )
        },
    );
    assert_eq!(pixels, [[2.25, 0.0, 2.0, 1.0]]);
}

#[test]
fn atomics_on_a_texel_of_64_bits_carry_into_its_upper_half() {
    let source = "#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
        #extension GL_EXT_shader_image_int64 : require
        layout(local_size_x = 8) in; layout(binding = 0, r64ui) uniform u64image2D image;
        void main() { imageAtomicAdd(image, ivec2(0), imageLoad(image, ivec2(1, 0)).x); }";
    let texels = on_every_tier_with(
        || extensions(&[vk::EXT_SHADER_IMAGE_ATOMIC_INT64_NAME]),
        |gpu| {
            let info = texture_info(vk::Format::R64_UINT, 2, 1);
            let image = gpu.texture(info.usage(info.usage | vk::ImageUsageFlags::STORAGE), &[1, 0x1_8000_0000u64]);
            gpu.run(|commands| {
                commands.bind(gpu.compute(&glsl("comp", source), gpu.bindings(&[Binding::StorageImage(image.view)])));
                commands.dispatch([1; 3]);
            });
            gpu.pixels::<u64>(&image)
        },
    );
    assert_eq!(texels, [0xc_0000_0001, 0x1_8000_0000]);
}
