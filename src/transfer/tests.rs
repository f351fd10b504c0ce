use ash::vk::{self, Format as F, ImageAspectFlags as Aspects, ResolveModeFlags as Mode};

use super::*;
use crate::fixture::{TestImage, describe, span, tiers};
use crate::resource::{ImageDescription, Surface};
use crate::workers::Workers;

fn offset([x, y, z]: [i32; 3]) -> vk::Offset3D {
    vk::Offset3D { x, y, z }
}

/// The whole of `source`, through the corners `from`, to the whole of a new image.
fn blit<T>(
    source: &TestImage,
    from: [[i32; 3]; 2],
    target: ImageDescription,
    filter: vk::Filter,
    count: usize,
) -> Vec<T>
where
    T: Clone + Default + PartialEq,
{
    let vk::Extent3D { width, height, depth } = target.extent;
    let target = TestImage::new(target);
    let region = vk::ImageBlit {
        src_subresource: source.region(0).image_subresource,
        src_offsets: from.map(offset),
        dst_subresource: target.region(0).image_subresource,
        dst_offsets: [[0; 3], [width, height, depth].map(|side| side as i32)].map(offset),
    };
    let mut results = tiers().map(|isa| {
        blit_image(&Workers::new(2), isa, &source.image, &target.image, &region, filter);
        target.download(&target.region(0), count)
    });
    let first = results.next().unwrap();
    assert!(results.all(|result| result == first), "the tiers differ");
    first
}

/// Resolves a row of 21 texels, which leaves a tail on every tier.
fn resolved<T: Copy + Default + PartialEq>(format: F, samples: [T; 4], mode: Mode) -> T {
    let source = TestImage::with(describe(format, [21, 4, 1]), &samples.map(|sample| [sample; 21]));
    let target = TestImage::new(describe(format, [21, 1, 1]));
    let rows = source.image.surface(source.range().aspect_mask, 0);
    #[allow(unsafe_code)]
    // SAFETY: these are the image's own texels.
    let planes = unsafe {
        Surface::new(crate::resource::RawSurface { height: 1, samples: 4, sample_pitch: rows.row_pitch, ..*rows })
    };
    let rect = vk::Extent2D { width: 21, height: 1 }.into();
    resolve(&planes, &target.image.surface(target.range().aspect_mask, 0), rect, 0, mode);
    let texels: Vec<T> = target.download(&target.region(0), 21);
    assert!(texels.iter().all(|texel| *texel == texels[0]));
    texels[0]
}

#[test]
fn large_fills_and_copies_cover_exactly_their_range() {
    let (workers, count) = (Workers::new(2), 300_001);
    let (mut source, mut target) = (vec![0u32; count + 2], vec![1u32; count + 3]);
    fill_buffer(&workers, span(&mut source[1..=count]), 0x0102_0304);
    copy_buffer(&workers, span(&mut source), span(&mut target));
    assert!(target[1..=count].iter().all(|&word| word == 0x0102_0304));
    assert_eq!([target[0], target[count + 1], target[count + 2]], [0, 0, 1]);
}

#[test]
fn a_buffer_has_its_own_offset_and_pitches() {
    let image = TestImage::new(ImageDescription { layers: 2, ..describe(F::R8_UINT, [3, 2, 1]) });
    let region =
        image.region(0).buffer_offset(1).buffer_row_length(4).buffer_image_height(2).image_offset(offset([1, 1, 0]));
    image.upload(&region.image_extent(vk::Extent3D { width: 2, height: 1, depth: 1 }), &(0..11).collect::<Vec<u8>>());
    assert_eq!(image.download::<u8>(&image.region(0), 12), [0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 9, 10]);
}

#[test]
fn layers_copy_to_slices() {
    let source = TestImage::with(ImageDescription { layers: 2, ..describe(F::R16_UINT, [1, 1, 1]) }, &[7u16, 8]);
    let target = TestImage::new(describe(F::R8G8_UNORM, [1, 1, 3]));
    let region = vk::ImageCopy::default()
        .src_subresource(source.region(0).image_subresource)
        .dst_subresource(target.region(0).image_subresource)
        .dst_offset(offset([0, 0, 1]))
        .extent(vk::Extent3D { width: 1, height: 1, depth: 2 });
    copy_image(&Workers::new(1), &source.image, &target.image, &region);
    assert_eq!(target.download::<u16>(&target.region(0), 3), [0, 7, 8]);
}

#[test]
fn blocks_copied_from_texels_are_decoded_up_to_the_edge() {
    let source = TestImage::with(describe(F::R32G32_UINT, [1, 1, 1]), &[0xf800u32, 0]);
    let target = TestImage::new(describe(F::BC1_RGB_UNORM_BLOCK, [6, 1, 1]));
    let layers = source.region(0).image_subresource;
    let region = vk::ImageCopy::default().src_subresource(layers).dst_subresource(layers).dst_offset(offset([4, 0, 0]));
    copy_image(&Workers::new(1), &source.image, &target.image, &region.extent(source.image.description.extent));
    let texels: Vec<u32> =
        blit(&target, [[3, 0, 0], [6, 1, 1]], describe(F::R8G8B8A8_UNORM, [3, 1, 1]), vk::Filter::NEAREST, 3);
    assert_eq!(texels, [0xff00_0000, 0xff00_00ff, 0xff00_00ff]);
}

#[test]
fn clears_keep_to_their_aspect_levels_and_layers() {
    let image = TestImage::new(ImageDescription { levels: 2, layers: 2, ..describe(F::D24_UNORM_S8_UINT, [2, 1, 1]) });
    let value = vk::ClearDepthStencilValue { depth: 1.0, stencil: 9 };
    clear_depth_stencil(&Workers::new(1), &image.image, value, &image.range().base_mip_level(1).base_array_layer(1));
    clear_depth_stencil(
        &Workers::new(1),
        &image.image,
        value,
        &image.range().level_count(1).aspect_mask(Aspects::STENCIL),
    );
    let region = |level, aspect| {
        let region = image.region(level);
        region.image_subresource(region.image_subresource.aspect_mask(aspect))
    };
    assert_eq!(image.download::<u32>(&region(0, Aspects::DEPTH), 4), [0; 4]);
    assert_eq!(image.download::<u8>(&region(0, Aspects::STENCIL), 4), [9; 4]);
    assert_eq!(image.download::<u32>(&region(1, Aspects::DEPTH), 2), [0, 0xff_ffff]);
    assert_eq!(image.download::<u8>(&region(1, Aspects::STENCIL), 2), [0, 9]);
}

#[test]
fn a_clear_repeats_texels_of_three_bytes() {
    let image = TestImage::new(describe(F::B8G8R8_UINT, [700, 1, 2]));
    clear_color(&Workers::new(1), &image.image, [1, 2, 3, 4], &image.range());
    assert_eq!(image.download::<[u8; 3]>(&image.region(0), 1400), [[3, 2, 1]; 1400]);
}

#[test]
fn blits_scale_mirror_and_convert() {
    let source = TestImage::with(describe(F::R8_UNORM, [4, 1, 1]), &[0u8, 100, 200, 255]);
    let (whole, mirrored) = ([[0; 3], [4, 1, 1]], [[4, 0, 0], [0, 1, 1]]);
    assert_eq!(blit::<u8>(&source, whole, describe(F::R8_UNORM, [2, 1, 1]), vk::Filter::LINEAR, 2)[0], 50);
    assert_eq!(
        blit::<u8>(&source, mirrored, describe(F::R8_UNORM, [4, 1, 1]), vk::Filter::LINEAR, 4),
        [255, 200, 100, 0]
    );
    let wide: Vec<u32> = blit(&source, whole, describe(F::B8G8R8A8_UNORM, [20, 1, 1]), vk::Filter::NEAREST, 20);
    assert_eq!(wide, [0, 100, 200, 255].map(|red| [0xff00_0000 | red << 16; 5]).concat());
}

#[test]
fn a_blit_averages_srgb_as_light() {
    let source = TestImage::with(describe(F::R8_SRGB, [1, 1, 2]), &[0u8, 255]);
    let target = ImageDescription { kind: vk::ImageType::TYPE_3D, ..describe(F::R8_SRGB, [1; 3]) };
    assert_eq!(blit::<u8>(&source, [[0; 3], [1, 1, 2]], target, vk::Filter::LINEAR, 1), [188]);
}

#[test]
fn resolves_follow_their_mode() {
    assert_eq!(
        resolved(F::R8G8B8A8_UNORM, [0xff00_00ffu32, 0xff00_ff00, 0xff01_ff00, 0xff01_0000], Mode::AVERAGE),
        0xff01_8040
    );
    assert_eq!(resolved(F::R8_SRGB, [0u8, 255, 0, 255], Mode::AVERAGE), 188);
    assert_eq!(
        resolved(F::R32G32_SFLOAT, [[1f32, 0.0], [2.0, 0.0], [3.0, 0.0], [4.0, -8.0]], Mode::AVERAGE),
        [2.5, -2.0]
    );
    assert_eq!(resolved(F::R16_UINT, [5u16, 1, 9, 2], Mode::AVERAGE), 5);
    assert_eq!(resolved(F::S8_UINT, [5u8, 1, 200, 2], Mode::MAX), 200);
    assert_eq!(resolved(F::D32_SFLOAT, [0.5f32, 0.25, 1.0, 0.75], Mode::MIN), 0.25);
    assert_eq!(resolved(F::D16_UNORM, [5u16, 1, 9, 2], Mode::SAMPLE_ZERO), 5);
}
