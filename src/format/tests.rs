use ash::vk::{self, Format as F, ImageCreateFlags as Flags, ImageUsageFlags as Usage};
use proptest::prelude::*;

use super::*;

fn pack(format: F, components: [f32; 4]) -> [u32; 4] {
    Format::known(format).pack(components.map(f32::to_bits))
}

fn unpack(codec: &Codec, words: [u32; 4]) -> [u32; 4] {
    let mut components = [0; 4];
    for field in codec.fields() {
        components[field.component] = field.decode([Int::<Scalar>::from(words[field.word])])[0].to_row()[0];
    }
    components
}

fn decode<T: bytemuck::Pod>(format: F, block: &[u8], count: usize) -> Vec<T> {
    let mut decoded = DecodedBlock::default();
    Format::known(format).decode_block(block, &mut decoded);
    bytemuck::cast_slice(decoded.bytes())[..count].to_vec()
}

#[test]
fn packing_rounds_and_clamps() {
    assert_eq!(pack(F::B8G8R8A8_UNORM, [2.0, 0.5, f32::NAN, 0.25])[0], 0x40ff_8000);
    assert_eq!(pack(F::R8G8B8A8_SNORM, [-2.0, 1.0, f32::NAN, -0.25])[0], 0xe000_7f81);
    assert_eq!(pack(F::R8G8B8A8_SRGB, [0.5, 0.001, 1.0, 0.5])[0], 0x80ff_03bc);
    assert_eq!(pack(F::R5G6B5_UNORM_PACK16, [1.0, 0.0, 0.1, 1.0])[0], 0xf803);
    assert_eq!(pack(F::R16G16B16_SFLOAT, [1.0, -2.0, 1e9, 5.0]), [0xc000_3c00, 0x7c00, 0, 0]);
    assert_eq!(pack(F::B10G11R11_UFLOAT_PACK32, [1.0, -1.0, 1e9, 0.0])[0], 0x3df << 22 | 0x3c0);
    assert_eq!(pack(F::E5B9G9R9_UFLOAT_PACK32, [0.9999, 0.5, 0.0, 0.0])[0], 16 << 27 | 128 << 9 | 256);
    assert_eq!(pack(F::X8_D24_UNORM_PACK32, [1.0; 4])[0], 0xff_ffff);
    assert_eq!(Format::known(F::A2B10G10R10_UINT_PACK32).pack([5000, 1, 0, 2])[0], 2 << 30 | 1 << 10 | 1023);
    assert_eq!(Format::known(F::S8_UINT).pack([0x102, 0, 0, 0])[0], 2);
}

#[test]
fn every_normalized_code_survives_the_round_trip_and_the_ends_are_exact() {
    for format in Format::all().filter(|format| format.0.content == Content::Color) {
        let codec = Codec::new(format);
        for (component, channel) in format.channels().into_iter().enumerate() {
            let Some(Channel { shift, bits, numeric: numeric @ (Numeric::Unorm | Numeric::Srgb | Numeric::Snorm) }) =
                channel
            else {
                continue;
            };
            let top = (1u128 << (bits - u32::from(numeric == Numeric::Snorm))) - 1;
            let words = |code: u128| bytemuck::cast::<_, [u32; 4]>(code << shift);
            assert_eq!([0, top].map(|code| f32::from_bits(unpack(&codec, words(code))[component])), [0.0, 1.0]);
            for code in (0..=top).step_by(top as usize / 1024 + 1) {
                assert_eq!(format.pack(unpack(&codec, words(code))), words(code), "{format:?} {code}");
            }
        }
    }
}

#[test]
fn srgb_follows_its_curve() {
    for code in 1..256u32 {
        let value = f64::from(code) / 255.0;
        let exact = if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
        let found = f32::from_bits(srgb::decode(Int::<Scalar>::from(code)).bits().to_row()[0]);
        assert!((f64::from(found) / exact - 1.0).abs() < 1e-4, "{code}: {found} for {exact}");
    }
}

#[test]
fn blocks_decode_to_known_texels() {
    // Base 100, multiplier 2, table 0, and index 7 (+14) for the texel at 0, 1 and index 0 (-3) for the others.
    let eac: Vec<u16> = decode(F::EAC_R11_UNORM_BLOCK, &[100, 0x20, 0b0001_1100, 0, 0, 0, 0, 0], 5);
    assert_eq!([eac[0] >> 5, eac[1] >> 5, eac[4] >> 5], [756, 756, 1028]);
    assert_eq!(decode::<i16>(F::EAC_R11_SNORM_BLOCK, &[0x80, 0x20, 0, 0, 0, 0, 0, 0], 1), [-32767]);
    assert_eq!(decode::<u16>(F::BC4_UNORM_BLOCK, &[255, 0, 0b1000, 0, 0, 0, 0, 0], 2), [65535, 0]);
    // Not opaque, with every index 2.
    assert_eq!(decode::<u32>(F::ETC2_R8G8B8A1_UNORM_BLOCK, &[0x80, 0x80, 0x80, 0, 0xff, 0xff, 0, 0], 1), [0]);
}

#[test]
fn astc_gives_halves_that_round_down_or_the_top_bytes_of_srgb() {
    let constant = [0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 3, 0, 0xff, 0x7f, 0xfe, 0xff, 0xff, 0xff];
    let halves = [3.0 / 65536.0, 0.5 - 1.0 / 4096.0, 1.0 - 1.0 / 2048.0, 1.0].map(|x| half::f16::from_f32(x).to_bits());
    assert_eq!(decode::<[u16; 4]>(F::ASTC_12X12_UNORM_BLOCK, &constant, 144), [halves; 144]);
    assert_eq!(decode::<[u8; 4]>(F::ASTC_5X4_SRGB_BLOCK, &constant, 20), [[0, 0x7f, 0xff, 0xff]; 20]);
    assert_eq!(decode::<u32>(F::ASTC_4X4_SRGB_BLOCK, &[0; 16], 16), [0xffff_00ff; 16]);

    // A 4×4 grid of 2-bit weights between the luminances 0 and 1. The first texel's weight is 21 of 64.
    let ramp = (0x42_u128 | 1 << 25 | 1 << 127).to_le_bytes();
    assert_eq!(decode::<u16>(F::ASTC_4X4_UNORM_BLOCK, &ramp, 1), [half::f16::from_f32(84.0 / 65536.0).to_bits()]);
}

#[test]
fn astc_agrees_with_an_8_bit_decoder() {
    let mut random = blake3::Hasher::new().finalize_xof();
    for format in
        Format::all().filter(|format| format.decoded().vk() == F::R16G16B16A16_SFLOAT && format.block()[0] > 1)
    {
        let ([width, height], mut compared) = (format.block().map(|side| side as usize), 0);
        while compared < 500 {
            let (mut block, mut expected) = ([0; 16], [0; 144]);
            random.fill(&mut block);
            let texels: Vec<[u16; 4]> = decode(format.vk(), &block, width * height);
            // That decoder has HDR, may panic on an illegal block, and does not round a block of one colour.
            if texels.contains(&[0x3c00, 0, 0x3c00, 0x3c00]) || block[0] == 0xfc {
                continue;
            }
            texture2ddecoder::decode_astc_block(&block, width, height, &mut expected);
            for (texel, [blue, green, red, alpha]) in texels.iter().zip(expected.map(u32::to_le_bytes)) {
                for (&half, byte) in texel.iter().zip([red, green, blue, alpha]) {
                    let error = half::f16::from_bits(half).to_f32() * 255.0 - f32::from(byte);
                    assert!(error.abs() < 0.7, "{format:?} {block:?}");
                }
            }
            compared += 1;
        }
    }
}

#[test]
fn only_the_astc_partition_that_needs_hdr_is_magenta() {
    let block = 0x82e2_00d0_ab87_f774_6f95_133d_deb6_cf0d_u128.to_le_bytes();
    let texels: Vec<u32> = decode(F::ASTC_4X4_SRGB_BLOCK, &block, 16);
    assert_eq!(
        texels.iter().rev().fold(0, |mask, &texel| mask << 1 | u32::from(texel == 0xffff_00ff)),
        0b0010_1100_1000_0111
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..Default::default() })]

    #[test]
    fn any_block_decodes_to_the_same_texels_whatever_came_before(block: [u8; 16], earlier: [u8; 16]) {
        for format in Format::all().filter(|format| format.scheme().is_some()) {
            let (bytes, [width, height]) = (format.bytes() as usize, format.block());
            let length = (width * height * format.decoded().bytes()) as usize;
            let mut decoded = DecodedBlock::default();
            format.decode_block(&earlier[..bytes], &mut decoded);
            format.decode_block(&block[..bytes], &mut decoded);
            prop_assert_eq!(&decoded.bytes()[..length], decode::<u8>(format.vk(), &block[..bytes], length));
        }
    }
}

#[test]
fn extended_usage_borrows_the_features_of_views() {
    let supported = |format, flags| {
        let (kind, tiling) = (vk::ImageType::TYPE_2D, vk::ImageTiling::OPTIMAL);
        Format::known(format).image_properties(kind, tiling, Usage::STORAGE, flags).is_some()
    };
    assert!(!supported(F::R8G8B8A8_SRGB, Flags::MUTABLE_FORMAT));
    assert!(supported(F::R8G8B8A8_SRGB, Flags::EXTENDED_USAGE));
    assert!(!supported(F::BC7_UNORM_BLOCK, Flags::EXTENDED_USAGE));
    assert!(supported(F::BC7_UNORM_BLOCK, Flags::EXTENDED_USAGE | Flags::BLOCK_TEXEL_VIEW_COMPATIBLE));
    assert!(!supported(F::D32_SFLOAT, Flags::EXTENDED_USAGE));
}

#[test]
fn a_format_is_stored_as_its_vulkan_number() {
    assert_eq!(serde_json::to_string(&Format::known(F::R8G8B8A8_UNORM)).unwrap(), "37");
    assert!(serde_json::from_str::<Format>("0").is_err());
}
