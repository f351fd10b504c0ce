//! Lookups whose results the specification fixes.

use ash::vk::{self, ImageViewType as Kind, SamplerAddressMode as Address};

use crate::abi::{Isa, MAX_LANES, Rows};
use crate::fixture::{TestImage, describe, tiers};
use crate::format::Format;
use crate::lookup::{Lod, Operation, Request, routines, row};
use crate::resource::{
    Conversion, ImageDescription, ImageView, Sampler, SamplerDescription, Texture, ViewDescription, ViewOptions,
};

const LINEAR: SamplerDescription = SamplerDescription {
    mag_filter: vk::Filter::LINEAR,
    min_filter: vk::Filter::LINEAR,
    mipmap_mode: vk::SamplerMipmapMode::LINEAR,
    address_modes: [Address::CLAMP_TO_EDGE; 3],
    lod_bias: 0.0,
    max_anisotropy: None,
    compare: None,
    min_lod: 0.0,
    max_lod: vk::LOD_CLAMP_NONE,
    border_color: vk::BorderColor::FLOAT_OPAQUE_WHITE,
    custom_border: [0; 4],
    unnormalized: false,
    reduction: vk::SamplerReductionMode::WEIGHTED_AVERAGE,
    non_seamless_cubes: false,
};

/// One call, with the same input in all lanes.
#[derive(Clone, Copy)]
struct Lookup {
    operation: Operation,
    sampler: SamplerDescription,
    request: Request,
    rows: Rows,
}

fn at(coordinates: &[f32]) -> Lookup {
    let lookup =
        Lookup { operation: Operation::Sample, sampler: LINEAR, request: Request::default(), rows: Rows::default() };
    lookup.with(row::COORDINATES, coordinates)
}

fn texel(operation: Operation, coordinates: &[i32]) -> Lookup {
    let request = Request { coordinates: coordinates.len() as u32, ..Default::default() };
    Lookup { operation, request, ..at(bytemuck::cast_slice(coordinates)) }
}

impl Lookup {
    fn with<T: bytemuck::Pod>(mut self, first: usize, values: &[T]) -> Self {
        for (row, &word) in self.rows.0[first..].iter_mut().zip(bytemuck::cast_slice::<T, u32>(values)) {
            *row = [word; MAX_LANES];
        }
        self
    }

    fn lod(self, lod: Lod) -> Self {
        Self { request: Request { lod, ..self.request }, ..self }
    }

    fn on(mut self, texture: &Texture) -> [u32; 4] {
        let request = Request { operation: self.operation, ..self.request };
        routines::run(&mut self.rows, texture, &Sampler::new(&self.sampler), request, 1);
        [0, 1, 2, 3].map(|row| self.rows.0[row][0])
    }

    fn words(self, image: &TestImage, view: ViewDescription) -> [u32; 4] {
        let results: Vec<_> = tiers().map(|isa| self.on(&view.texture(&image.image, isa))).collect();
        assert!(results.iter().all(|result| *result == results[0]), "the tiers differ: {results:?}");
        results[0]
    }

    fn floats(self, image: &TestImage, kind: Kind) -> [f32; 4] {
        self.words(image, image.view(kind)).map(f32::from_bits)
    }

    fn red(self, image: &TestImage) -> f32 {
        self.floats(image, Kind::TYPE_2D)[0]
    }
}

fn floats(size: [u32; 3], texels: &[f32]) -> TestImage {
    TestImage::with(describe(vk::Format::R32_SFLOAT, size), texels)
}

/// Each level of 16 by 16 texels holds its own number.
fn pyramid() -> TestImage {
    let image = TestImage::new(ImageDescription { levels: 5, ..describe(vk::Format::R32_SFLOAT, [16, 16, 1]) });
    (0..5).for_each(|level| image.upload(&image.region(level), &[level as f32; 256]));
    image
}

#[test]
fn address_modes_pick_their_texels() {
    let image = floats([4, 1, 1], &[10.0, 20.0, 30.0, 40.0]);
    for (mode, expected) in [
        (Address::REPEAT, [30.0, 40.0, 10.0, 20.0]),
        (Address::MIRRORED_REPEAT, [20.0, 10.0, 40.0, 30.0]),
        (Address::CLAMP_TO_EDGE, [10.0, 10.0, 40.0, 40.0]),
        (Address::CLAMP_TO_BORDER, [1.0; 4]),
        (Address::MIRROR_CLAMP_TO_EDGE, [20.0, 10.0, 40.0, 40.0]),
    ] {
        for filter in [vk::Filter::NEAREST, vk::Filter::LINEAR] {
            let sampler = SamplerDescription { address_modes: [mode; 3], mag_filter: filter, ..LINEAR };
            let moved = [-2, -1, 4, 5].map(|x| Lookup { sampler, ..at(&[(x as f32 + 0.5) / 4.0, 0.5]) }.red(&image));
            let request = Request { offset: true, ..Default::default() };
            let offset = |x| Lookup { sampler, request, ..at(&[0.125, 0.5]) }.with(row::OFFSET, &[x]).red(&image);
            assert_eq!([moved, [-2, -1, 4, 5].map(offset)], [expected; 2], "{mode:?} {filter:?}");
        }
    }
}

#[test]
fn linear_filters_weigh_their_neighbours() {
    let image = floats([2, 2, 2], &[0.0, 1.0, 10.0, 11.0, 100.0, 101.0, 110.0, 111.0]);
    let lookup = at(&[0.375, 0.5, 0.625]);
    assert_eq!(lookup.floats(&image, Kind::TYPE_3D), [80.25, 0.0, 0.0, 1.0]);
    let reduced = |reduction, lookup| Lookup { sampler: SamplerDescription { reduction, ..LINEAR }, ..lookup };
    assert_eq!(reduced(vk::SamplerReductionMode::MIN, lookup).floats(&image, Kind::TYPE_3D)[0], 0.0);
    assert_eq!(reduced(vk::SamplerReductionMode::MAX, at(&[0.5, 0.5, 0.25])).floats(&image, Kind::TYPE_3D)[0], 11.0);
}

#[test]
fn an_infinite_texel_without_weight_does_not_count() {
    assert_eq!(at(&[0.25, 0.5]).red(&floats([2, 1, 1], &[3.0, f32::INFINITY])), 3.0);
}

#[test]
fn bytes_are_blended_across_the_seam_and_swizzled() {
    let image =
        TestImage::with(describe(vk::Format::B8G8R8A8_UNORM, [2, 1, 1]), &[[0u8, 255, 102, 255], [255, 255, 0, 255]]);
    let sampler = SamplerDescription { address_modes: [Address::REPEAT; 3], ..LINEAR };
    let lookup = Lookup { sampler, ..at(&[1.0, 0.5]) };
    let [red, green, blue, alpha] = lookup.floats(&image, Kind::TYPE_2D);
    assert!((red - 0.2).abs() < 1e-6);
    assert_eq!([green, blue, alpha], [1.0, 0.5, 1.0]);
    let components = vk::ComponentMapping::default().r(vk::ComponentSwizzle::B).a(vk::ComponentSwizzle::ZERO);
    let swizzled = lookup.words(&image, ViewDescription { components, ..image.view(Kind::TYPE_2D) });
    assert_eq!(swizzled.map(f32::from_bits), [0.5, 1.0, 0.5, 0.0]);
}

#[test]
fn the_level_follows_gradients_biases_and_limits() {
    let (image, center) = (pyramid(), at(&[0.5, 0.5]));
    let mut implicit = center.lod(Lod::Implicit);
    implicit.rows.0[1] = std::array::from_fn(|lane| ((lane & 2) as f32 / 8.0).to_bits());
    assert_eq!(implicit.red(&image), 2.0);
    assert_eq!(implicit.lod(Lod::Bias).with(row::LOD, &[0.75f32]).red(&image), 2.75);
    let gradient = center.lod(Lod::Gradient).with(row::GRADIENT_X, &[3.0f32 / 16.0, 4.0 / 16.0]);
    assert!((gradient.red(&image) - 2.321_928).abs() < 1.0 / 256.0);

    let explicit = |lod: f32, sampler| Lookup { sampler, ..center.lod(Lod::Explicit).with(row::LOD, &[lod]) };
    let nearest = SamplerDescription { mipmap_mode: vk::SamplerMipmapMode::NEAREST, ..LINEAR };
    assert_eq!([1.5, 1.51, 99.0].map(|lod| explicit(lod, nearest).red(&image)), [1.0, 2.0, 4.0]);
    let limited = SamplerDescription { lod_bias: 1.0, min_lod: 1.25, max_lod: 3.0, ..LINEAR };
    assert_eq!([0.0, 1.0, 3.0].map(|lod| explicit(lod, limited).red(&image)), [1.25, 2.0, 3.0]);
    let query =
        Lookup { operation: Operation::QueryLod, sampler: SamplerDescription { max_lod: 1.0, ..LINEAR }, ..implicit };
    assert_eq!(query.floats(&image, Kind::TYPE_2D)[..2], [1.0, 2.0]);
}

#[test]
fn each_lane_takes_its_implicit_level_from_its_own_row_and_column() {
    let image = pyramid();
    let mut rows = at(&[0.0, 0.5]).rows;
    // The upper row of a quad steps by one texel, and the lower by four. The right column does by three.
    rows.0[row::COORDINATES] = std::array::from_fn(|lane| ([0.0f32, 1.0, 0.0, 4.0][lane % 4] / 16.0).to_bits());
    for isa in tiers() {
        let (texture, mut rows) = (image.view(Kind::TYPE_2D).texture(&image.image, isa), rows);
        let request = Request { lod: Lod::Implicit, ..Default::default() };
        routines::run(&mut rows, &texture, &Sampler::new(&LINEAR), request, 1);
        for (level, step) in rows.0[0].into_iter().map(f32::from_bits).zip([1.0f32, 3.0, 4.0, 4.0]) {
            assert!((level - step.log2()).abs() < 1.0 / 256.0, "level {level} for a step of {step} on {isa:?}");
        }
    }
}

#[test]
fn anisotropy_averages_along_the_long_axis_of_a_finer_level() {
    let image = pyramid();
    image.upload(&image.region(0), &[[0.0f32, 0.0, 0.0, 8.0]; 64]);
    let lookup =
        at(&[0.5, 0.5]).lod(Lod::Gradient).with(row::GRADIENT_X, &[0.25f32]).with(row::GRADIENT_Y, &[0.0f32, 0.0625]);
    let with = |max| Lookup { sampler: SamplerDescription { max_anisotropy: Some(max), ..LINEAR }, ..lookup };
    assert_eq!(with(2.0).red(&image), 1.0);
    assert_eq!(with(16.0).red(&image), 2.0);
    assert_eq!(with(16.0).with(row::GRADIENT_X, &[0.0625f32]).red(&image), 4.0);
}

#[test]
fn depth_is_compared_before_it_is_filtered_or_gathered() {
    let image = TestImage::with(describe(vk::Format::D16_UNORM, [2, 2, 1]), &[0u16, 20000, 40000, 65535]);
    let sampler = SamplerDescription { compare: Some(vk::CompareOp::LESS_OR_EQUAL), ..LINEAR };
    let lookup = Lookup { sampler, request: Request { compare: true, ..Default::default() }, ..at(&[0.5, 0.5]) };
    assert_eq!([0.1f32, 0.5, 7.0].map(|depth| lookup.with(row::REFERENCE, &[depth]).red(&image)), [0.75, 0.5, 0.25]);
    let gather = Lookup { operation: Operation::Gather, ..lookup }.with(row::REFERENCE, &[0.1f32]);
    assert_eq!(gather.floats(&image, Kind::TYPE_2D), [1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_gather_goes_round_from_the_bottom_left() {
    let gather = Lookup { operation: Operation::Gather, ..at(&[0.25, 0.25]) };
    assert_eq!(gather.floats(&floats([2, 2, 1], &[1.0, 2.0, 3.0, 4.0]), Kind::TYPE_2D), [3.0, 4.0, 2.0, 1.0]);
}

#[test]
fn a_cube_is_continuous_over_every_edge_and_corner() {
    let texels: Vec<_> = (0..6 * 16).map(|index| (index * 37 % 96) as f32).collect();
    let image = TestImage::with(ImageDescription { layers: 6, ..describe(vk::Format::R32_SFLOAT, [4, 4, 1]) }, &texels);
    let value = |direction: [f32; 3]| at(&direction).floats(&image, Kind::CUBE)[0];
    assert_eq!(value([-1.0, 0.75, 0.25]), texels[16 + 2]);
    for (axis, signs, along) in (0..3).flat_map(|a| (0..4).flat_map(move |s| [-1.0, 0.3, 1.0].map(|t| (a, s, t)))) {
        let [one, other] = [[1.0001, 1.0], [1.0, 1.0001]].map(|[a, b]: [f32; 2]| {
            let mut direction = [if signs & 1 == 0 { a } else { -a }, if signs & 2 == 0 { b } else { -b }, along];
            direction.rotate_right(axis);
            value(direction)
        });
        assert!((one - other).abs() < 0.1, "{one} and {other} at {axis}, {signs}, {along}");
    }
}

#[test]
fn accesses_out_of_bounds_read_zero_and_write_nothing() {
    let image =
        TestImage::with(ImageDescription { layers: 2, ..describe(vk::Format::R16G16_SINT, [1, 1, 1]) }, &[5i16; 4]);
    let view = image.view(Kind::TYPE_2D_ARRAY);
    for isa in tiers() {
        for coordinates in [[0, 0, 1], [1, 0, 0], [0, -1, 0], [0, 0, 2]] {
            let write = texel(Operation::Write, &coordinates).with(row::TEXEL, &[-7 - coordinates[0], 70000]);
            write.on(&view.texture(&image.image, isa));
        }
        assert_eq!(image.download::<i16>(&image.region(0), 4), [5, 5, -7, i16::MAX]);
    }
    assert_eq!(texel(Operation::Fetch, &[0, 0, 1]).words(&image, view), [-7i32 as u32, 32767, 0, 1]);
    assert_eq!(texel(Operation::Fetch, &[0, 0, 2]).words(&image, view), [0, 0, 0, 1]);
    assert_eq!(texel(Operation::Locate, &[0, 0, 1]).words(&image, view)[..2], [4, u32::MAX]);
    assert_eq!(texel(Operation::Locate, &[i32::MIN, 0, 1]).words(&image, view)[1], 0);
    assert_eq!(at(&[0.5]).on(Texture::null()), [0; 4]);
}

#[test]
fn sizes_are_those_of_the_level_and_the_view() {
    let description = ImageDescription { levels: 3, layers: 12, ..describe(vk::Format::R8_UNORM, [10, 10, 1]) };
    let (image, query) = (TestImage::new(description), texel(Operation::QuerySize, &[]).lod(Lod::Explicit));
    assert_eq!(query.with(row::LOD, &[2]).words(&image, image.view(Kind::CUBE_ARRAY)), [2, 2, 2, 3]);
    assert_eq!(query.words(&image, image.view(Kind::TYPE_2D_ARRAY)), [10, 10, 12, 3]);
}

#[test]
fn blocks_that_a_shader_wrote_are_seen_when_sampled() {
    let (flags, usage) = (vk::ImageCreateFlags::BLOCK_TEXEL_VIEW_COMPATIBLE, vk::ImageUsageFlags::STORAGE);
    let image =
        TestImage::new(ImageDescription { flags, usage, ..describe(vk::Format::BC1_RGB_UNORM_BLOCK, [7, 7, 1]) });
    let blocks = ViewDescription { format: Format::known(vk::Format::R32G32_UINT), ..image.view(Kind::TYPE_2D) };
    // Red and blue endpoints, and only the texel at 1, 2 picks the second.
    let write = texel(Operation::Write, &[1, 1]).with(row::TEXEL, &[0x001f_f800, 1 << 18]);
    write.on(&blocks.texture(&image.image, Isa::Portable));
    assert_eq!(texel(Operation::Fetch, &[4, 4]).floats(&image, Kind::TYPE_2D), [1.0, 0.0, 0.0, 1.0]);
    assert_eq!(texel(Operation::Fetch, &[5, 6]).floats(&image, Kind::TYPE_2D), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_unorm_view_of_srgb_astc_has_its_full_precision() {
    let grey = |value: u16| [0xfdfc, 0xffff, 0xffff, 0xffff, value, value, value, 0xffff];
    let flags = vk::ImageCreateFlags::MUTABLE_FORMAT;
    let description = ImageDescription { flags, layers: 2, ..describe(vk::Format::ASTC_4X4_SRGB_BLOCK, [8, 8, 1]) };
    let image = TestImage::with(description, &[1, 2, 3, 4, 5, 6, 7, 8].map(grey));
    let view =
        ViewDescription { format: Format::known(vk::Format::ASTC_4X4_UNORM_BLOCK), ..image.view(Kind::TYPE_2D_ARRAY) };
    for (place, value) in [([7, 0, 0], 2.0f32), ([3, 4, 0], 3.0), ([7, 7, 1], 8.0)] {
        assert_eq!(texel(Operation::Fetch, &place).words(&image, view)[0], (value / 65536.0).to_bits());
    }
}

#[test]
fn an_image_too_large_for_a_decoded_copy_is_sampled_from_its_blocks() {
    let image = TestImage::new(describe(vk::Format::ASTC_8X8_UNORM_BLOCK, [16384, 16384, 1]));
    let last = image.region(0).image_offset(vk::Offset3D { x: 16376, y: 16376, z: 0 });
    let block: [u16; 8] = [0xfdfc, 0xffff, 0xffff, 0xffff, 0x4000, 0x8000, 0, 0xffff];
    image.upload(&last.image_extent(vk::Extent3D { width: 8, height: 8, depth: 1 }), &block);
    assert_eq!(at(&[1.0, 1.0]).floats(&image, Kind::TYPE_2D), [0.25, 0.5, 0.0, 1.0]);
}

/// A block of BC1 in one colour of five, six and five bits.
fn flat_block(color: u32) -> [u32; 2] {
    [color, 0]
}

#[test]
fn the_last_layer_of_a_compressed_array_is_reached_whatever_its_texels_would_take() {
    for (side, layers, levels) in [(4096, 16, 1), (4096, 32, 1), (4096, 64, 1), (2048, 256, 12)] {
        let description = describe(vk::Format::BC1_RGBA_UNORM_BLOCK, [side, side, 1]);
        let image = TestImage::new(ImageDescription { layers, levels, ..description });
        let mut last = image.region(0).image_extent(vk::Extent3D { width: 4, height: 4, depth: 1 });
        (last.image_offset.x, last.image_offset.y) = (side as i32 - 4, side as i32 - 4);
        last.image_subresource = last.image_subresource.base_array_layer(layers - 1).layer_count(1);
        image.upload(&last, &flat_block(0x07e0));
        let found = at(&[1.0, 1.0, (layers - 1) as f32]).floats(&image, Kind::TYPE_2D_ARRAY);
        assert_eq!(found, [0.0, 1.0, 0.0, 1.0], "{layers} layers");
    }
}

#[test]
fn a_linear_view_of_a_large_srgb_astc_array_reads_its_blocks() {
    let (flags, description) =
        (vk::ImageCreateFlags::MUTABLE_FORMAT, describe(vk::Format::ASTC_4X4_SRGB_BLOCK, [4096, 4096, 1]));
    let image = TestImage::new(ImageDescription { flags, layers: 32, ..description });
    let mut first = image.region(0).image_extent(vk::Extent3D { width: 4, height: 4, depth: 1 });
    first.image_subresource = first.image_subresource.base_array_layer(31).layer_count(1);
    image.upload(&first, &[0xfdfcu16, 0xffff, 0xffff, 0xffff, 0x4000, 0x8000, 0, 0xffff]);
    let view =
        ViewDescription { format: Format::known(vk::Format::ASTC_4X4_UNORM_BLOCK), ..image.view(Kind::TYPE_2D_ARRAY) };
    assert_eq!(texel(Operation::Fetch, &[3, 3, 31]).words(&image, view).map(f32::from_bits), [0.25, 0.5, 0.0, 1.0]);
}

#[test]
fn blocks_are_decoded_when_a_lookup_reaches_them_and_again_after_an_upload() {
    const SIDE: u32 = 1024;
    let image =
        TestImage::with(describe(vk::Format::BC1_RGB_UNORM_BLOCK, [SIDE, SIDE, 1]), &[flat_block(0xf800); 1 << 16]);
    let decoded_rows = || {
        let copy = image.image.decoded_copy().unwrap().texels(0);
        (0..SIDE).filter(|&y| crate::fixture::word_at(copy.texel_address(0, y, 0)) != 0).count()
    };
    assert_eq!(decoded_rows(), 0);
    assert_eq!(at(&[0.5, 0.5]).floats(&image, Kind::TYPE_2D), [1.0, 0.0, 0.0, 1.0]);
    assert!((1..SIDE as usize / 8).contains(&decoded_rows()), "{}", decoded_rows());

    let middle = image.region(0).image_offset(vk::Offset3D { x: 512, y: 512, z: 0 });
    image.upload(&middle.image_extent(vk::Extent3D { width: 4, height: 4, depth: 1 }), &flat_block(0x001f));
    assert_eq!(texel(Operation::Fetch, &[512, 512]).floats(&image, Kind::TYPE_2D), [0.0, 0.0, 1.0, 1.0]);
    for y in (0..SIDE as i32).step_by(3) {
        assert_eq!(texel(Operation::Fetch, &[1023, y]).floats(&image, Kind::TYPE_2D), [1.0, 0.0, 0.0, 1.0], "row {y}");
    }
}

#[test]
fn blocks_of_zeros_decode_without_an_upload() {
    let image = TestImage::new(describe(vk::Format::BC1_RGBA_UNORM_BLOCK, [8, 8, 1]));
    assert_eq!(at(&[0.5, 0.5]).floats(&image, Kind::TYPE_2D), [0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn interleaved_formats_give_each_texel_its_luma_and_its_pairs_chroma() {
    use vk::Format as F;
    let yuyv = [[10, 20, 30, 40], [50, 60, 70, 80]];
    let uyvy = yuyv.map(|[left, cb, right, cr]| [cb, left, cr, right]);
    for (format, codes, bits) in [
        (F::G8B8G8R8_422_UNORM, yuyv, 8),
        (F::B8G8R8G8_422_UNORM, uyvy, 8),
        (F::G10X6B10X6G10X6R10X6_422_UNORM_4PACK16, yuyv, 10),
        (F::B12X4G12X4R12X4G12X4_422_UNORM_4PACK16, uyvy, 12),
        (F::G16B16G16R16_422_UNORM, yuyv, 16),
    ] {
        let bytes = |code: u16| if bits == 8 { vec![code as u8] } else { (code << (16 - bits)).to_le_bytes().to_vec() };
        let image =
            TestImage::with(describe(format, [4, 1, 1]), &Vec::from_iter(codes.into_iter().flatten().flat_map(bytes)));
        let info = vk::SamplerYcbcrConversionCreateInfo::default().x_chroma_offset(vk::ChromaLocation::MIDPOINT);
        let conversion = Conversion::new(&info, Format::known(format));
        let options = ViewOptions { conversion: Some(conversion), ..Default::default() };
        for isa in tiers() {
            let view = ImageView::new(&image.image, &image.view(Kind::TYPE_2D), &options, isa);
            let sampler = SamplerDescription { mag_filter: vk::Filter::NEAREST, ..LINEAR };
            let found = [0.125, 0.375, 0.625, 0.875].map(|x| {
                let [cr, y, cb, _] = Lookup { sampler, ..at(&[x, 0.5]) }.on(view.storage_texture());
                [y, cb, cr].map(|value| (f32::from_bits(value) * ((1 << bits) - 1) as f32).round() as u32)
            });
            assert_eq!(found, [[10, 20, 40], [30, 20, 40], [50, 60, 80], [70, 60, 80]], "{format:?}");
        }
    }
}
