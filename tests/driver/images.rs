//! Images, texel buffers and samplers, as shaders reach them through descriptors.

use ash::vk::{self, Format, ImageCreateFlags as Flags, ImageUsageFlags as Usage};
use bytemuck::Pod;

use crate::gpu::{Binding, Gpu, sampler_info, texture_info};
use crate::support::{glsl, on_every_tier};

/// What `body` assigns to the `vec4 result` in each of `count` invocations, which it knows as `i`.
fn evaluate(gpu: &Gpu, declarations: &str, bindings: &[Binding], count: usize, body: &str) -> Vec<[f32; 4]> {
    let source = format!(
        "layout(local_size_x = {count}) in;
        layout(binding = {}) buffer Out {{ vec4 results[]; }};
        {declarations}
        void main() {{ int i = int(gl_LocalInvocationIndex); vec4 result; {body} results[i] = result; }}",
        bindings.len()
    );
    let results = gpu.buffer(&vec![[0f32; 4]; count]);
    let pipeline =
        gpu.compute(&glsl("comp", &source), gpu.bindings(&[bindings, &[Binding::Storage(results)]].concat()));
    gpu.run(|commands| {
        commands.bind(pipeline);
        commands.dispatch([1; 3]);
    });
    gpu.read(results)
}

fn texture<T: Pod>(
    gpu: &Gpu,
    info: vk::ImageCreateInfo<'static>,
    texels: &[T],
    sampler: vk::SamplerCreateInfo,
) -> Binding<'static> {
    Binding::Texture(gpu.texture(info, texels).view, gpu.sampler(sampler))
}

#[test]
fn separate_images_and_samplers_combine_from_arrays() {
    let results = on_every_tier(|gpu| {
        let image =
            |texels: [f32; 2]| Binding::SampledImage(gpu.texture(texture_info(Format::R32_SFLOAT, 2, 1), &texels).view);
        let samplers =
            [vk::Filter::NEAREST, vk::Filter::LINEAR].map(|filter| Binding::Sampler(gpu.sampler(sampler_info(filter))));
        let bindings = [Binding::Array(&[image([0.0, 4.0]), image([8.0, 16.0])]), Binding::Array(&samplers)];
        let declarations =
            "layout(binding = 0) uniform texture2D images[2]; layout(binding = 1) uniform sampler samplers[2];";
        let body = "for (int k = 0; k < 4; k++)
            result[k] = textureLod(sampler2D(images[k / 2], samplers[k % 2]), vec2(0.375, 0.5), 0).r;";
        evaluate(gpu, declarations, &bindings, 1, body)
    });
    assert_eq!(results, [[0.0, 1.0, 8.0, 10.0]]);
}

#[test]
fn a_shadow_sampler_compares_texels_and_its_border() {
    let results = on_every_tier(|gpu| {
        let sampler = sampler_info(vk::Filter::LINEAR)
            .address_mode_u(vk::SamplerAddressMode::CLAMP_TO_BORDER)
            .border_color(vk::BorderColor::FLOAT_OPAQUE_WHITE)
            .compare_enable(true)
            .compare_op(vk::CompareOp::LESS);
        let bindings = [texture(gpu, texture_info(Format::D32_SFLOAT, 2, 1), &[0.25f32, 0.75], sampler)];
        let body = "result = vec4(textureLod(depths, vec3(i * 0.25, 0.5, 0.5), 0));";
        evaluate(gpu, "layout(binding = 0) uniform sampler2DShadow depths;", &bindings, 5, body)
    });
    assert_eq!(results.iter().map(|result| result[0]).collect::<Vec<_>>(), [0.5, 0.0, 0.5, 1.0, 1.0]);
}

#[test]
fn a_direction_picks_the_face_of_a_cube_in_an_array() {
    let results = on_every_tier(|gpu| {
        let info = texture_info(Format::R32_SFLOAT, 1, 1).array_layers(12).flags(Flags::CUBE_COMPATIBLE);
        let image = gpu.texture(info, &std::array::from_fn::<_, 12, _>(|face| face as f32));
        let view = gpu.view(&image, image.view_info().view_type(vk::ImageViewType::CUBE_ARRAY));
        let bindings = [Binding::Texture(view, gpu.sampler(sampler_info(vk::Filter::LINEAR)))];
        let body = "vec4 at = vec4(0, 0, 0, i / 6); at[i % 6 / 2] = 3 - i % 2 * 6;
            result = vec4(textureLod(cubes, at, 0).r, textureSize(cubes, 0));";
        evaluate(gpu, "layout(binding = 0) uniform samplerCubeArray cubes;", &bindings, 12, body)
    });
    assert_eq!(results, (0..12).map(|face| [face as f32, 1.0, 1.0, 2.0]).collect::<Vec<_>>());
}

#[test]
fn a_compressed_texture_is_sampled_and_gathered() {
    let results = on_every_tier(|gpu| {
        let image = gpu.image(texture_info(Format::BC1_RGB_UNORM_BLOCK, 4, 4));
        // Red and blue endpoints, and only the texel at 1, 0 picks the second.
        gpu.write_image(&image, image.level(0), &[0x001f_f800u32, 1 << 2]);
        let bindings = [Binding::Texture(image.view, gpu.sampler(sampler_info(vk::Filter::LINEAR)))];
        let body = "result = i == 0 ? textureLod(blocks, vec2(0.25), 0) : textureGather(blocks, vec2(0.25), 2);";
        evaluate(gpu, "layout(binding = 0) uniform sampler2D blocks;", &bindings, 2, body)
    });
    let expected = [0.75f32, 0.0, 0.25, 1.0, 0.0, 0.0, 1.0, 0.0];
    let close = results.as_flattened().iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-6);
    assert!(close, "{results:?}");
}

#[test]
fn a_storage_view_in_another_format_takes_atomics_and_drops_those_outside() {
    let texels = on_every_tier(|gpu| {
        let info = texture_info(Format::R8G8B8A8_UNORM, 2, 1).flags(Flags::MUTABLE_FORMAT);
        let image = gpu.texture(info.usage(info.usage | Usage::STORAGE), &[[1u8, 0, 0, 9]; 2]);
        let bindings = [Binding::StorageImage(gpu.view(&image, image.view_info().format(Format::R32_UINT)))];
        let body = "result = vec4(imageAtomicAdd(words, ivec2(i % 4 - 1, 0), 1u << i % 4 * 8));";
        evaluate(gpu, "layout(binding = 0, r32ui) uniform uimage2D words;", &bindings, 20, body);
        gpu.pixels::<[u8; 4]>(&image)
    });
    assert_eq!(texels, [[1, 5, 0, 9], [1, 0, 5, 9]]);
}

#[test]
fn texel_buffers_convert_both_ways_and_read_zero_past_their_end() {
    let halves = on_every_tier(|gpu| {
        let (source, target) = (gpu.buffer(&[[127i8, -128], [0, 127]]), gpu.buffer(&[[7u16; 4]; 3]));
        let bindings = [
            Binding::UniformTexels(gpu.buffer_view(source, Format::R8G8_SNORM)),
            Binding::StorageTexels(gpu.buffer_view(target, Format::R16G16B16A16_SFLOAT)),
        ];
        let declarations = "layout(binding = 0) uniform samplerBuffer source;
            layout(binding = 1, rgba16f) uniform writeonly imageBuffer target;";
        let body = "result = vec4(texelFetch(source, i).rg, textureSize(source), 0); imageStore(target, i, result);";
        evaluate(gpu, declarations, &bindings, 3, body);
        gpu.read::<[u16; 4]>(target)
    });
    assert_eq!(halves, [[0x3c00, 0xbc00, 0x4000, 0], [0, 0x3c00, 0x4000, 0], [0, 0, 0x4000, 0]]);
}

#[test]
fn new_memory_reads_as_zero_where_old_memory_was_written() {
    for size in [4096, 8 << 20] {
        for _ in 0..3 {
            let gpu = crate::support::gpu();
            let buffer = gpu.empty_buffer(size);
            assert!(gpu.read::<u64>(buffer).iter().all(|&word| word == 0));
            gpu.write(buffer, 0, &vec![0xa5u8; size]);
        }
    }
}

#[test]
fn a_hidden_format_is_reported_as_unsupported() {
    let support = |hidden: &str, format: Format| {
        let gpu = crate::support::gpu_with(&[("KILN_HIDE_FORMATS", hidden)], Default::default());
        let (kind, tiling) = (vk::ImageType::TYPE_2D, vk::ImageTiling::OPTIMAL);
        #[allow(unsafe_code)]
        // SAFETY: the physical device belongs to the instance.
        let (features, limits) = unsafe {
            let (instance, physical) = (&gpu.instance, gpu.physical);
            (
                instance.get_physical_device_format_properties(physical, format).optimal_tiling_features,
                instance.get_physical_device_image_format_properties(
                    physical,
                    format,
                    kind,
                    tiling,
                    Usage::SAMPLED,
                    Flags::empty(),
                ),
            )
        };
        [!features.is_empty(), limits.is_ok()]
    };
    assert_eq!(support("", Format::R4G4_UNORM_PACK8), [true; 2]);
    assert_eq!(support("R4G4_UNORM_PACK8", Format::R4G4_UNORM_PACK8), [false; 2]);
    assert_eq!(support("R4G4_UNORM_PACK8", Format::R8G8_UNORM), [true; 2]);
}

#[test]
fn a_volume_may_be_4096_slices_deep() {
    let texels = on_every_tier(|gpu| {
        let extent = vk::Extent3D { width: 1, height: 1, depth: 4096 };
        let info = texture_info(Format::R32_SFLOAT, 1, 1).image_type(vk::ImageType::TYPE_3D).extent(extent);
        let image = gpu.texture(info, &Vec::from_iter((0..4096).map(|slice| slice as f32)));
        let bindings = [Binding::Texture(image.view, gpu.sampler(sampler_info(vk::Filter::LINEAR)))];
        let body = "result = vec4(textureLod(volume, vec3(0, 0, 4095.0 / 4096), 0).r, textureSize(volume, 0));";
        evaluate(gpu, "layout(binding = 0) uniform sampler3D volume;", &bindings, 1, body)
    });
    assert_eq!(texels, [[4094.5, 1.0, 1.0, 4096.0]]);
}
