//! The tiers and their shortcuts give the same bits, for any input.

use ash::vk::{self, ImageViewType as Kind};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::abi::{Isa, MAX_LANES, Rows};
use crate::fixture::{TestImage, describe, tiers};
use crate::format::Format;
use crate::lookup::{Lod, Operation, Request, routines, row};
use crate::resource::{ImageDescription, Sampler, SamplerDescription, Texture};

struct Dice(TestRng);

impl Dice {
    fn below(&mut self, count: u32) -> u32 {
        self.0.next_u32() % count
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u32) as usize]
    }

    fn rarely(&mut self) -> bool {
        self.below(5) == 0
    }

    fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.below(1 << 20) as f32 / (1 << 20) as f32
    }

    fn image(&mut self, format: vk::Format, kind: Kind) -> TestImage {
        let [width, height] = [0; 2].map(|_| self.pick(&[1u32, 5, 37, 64, 64]));
        let (extent, layers) = match kind {
            Kind::TYPE_1D_ARRAY => ([width, 1, 1], 3),
            Kind::CUBE_ARRAY => ([width, width, 1], 12),
            Kind::TYPE_3D => ([width, height, 4], 1),
            _ => ([width, height, 1], 2),
        };
        let levels = self.pick(&[1, width.ilog2() + 1]);
        let image = TestImage::new(ImageDescription { levels, layers, ..describe(format, extent) });
        let words: Vec<_> =
            (0..image.image.requirements(Default::default()).size / 4 + 1).map(|_| self.0.next_u32()).collect();
        (0..levels).for_each(|level| image.upload(&image.region(level), &words));
        image
    }

    fn sampler(&mut self) -> Sampler {
        let filter = |dice: &mut Self| if dice.rarely() { vk::Filter::NEAREST } else { vk::Filter::LINEAR };
        Sampler::new(&SamplerDescription {
            mag_filter: filter(self),
            min_filter: filter(self),
            mipmap_mode: vk::SamplerMipmapMode::from_raw(self.below(2) as i32),
            address_modes: [0; 3].map(|_| vk::SamplerAddressMode::from_raw(self.pick(&[0, 0, 0, 1, 2, 2, 3, 4]))),
            lod_bias: self.between(-1.0, 1.0),
            max_anisotropy: self.rarely().then_some(8.0),
            compare: Some(vk::CompareOp::from_raw(self.below(8) as i32)),
            max_lod: vk::LOD_CLAMP_NONE,
            border_color: vk::BorderColor::FLOAT_OPAQUE_WHITE,
            reduction: vk::SamplerReductionMode::from_raw(self.pick(&[0, 0, 0, 0, 1, 2])),
            non_seamless_cubes: self.rarely(),
            ..Default::default()
        })
    }

    fn request(&mut self) -> Request {
        Request {
            lod: self.pick(&[Lod::Zero, Lod::Explicit, Lod::Implicit, Lod::Implicit, Lod::Bias, Lod::Gradient]),
            coordinates: 3,
            compare: self.rarely(),
            offset: self.rarely(),
            min_lod: self.rarely(),
            sample: self.rarely(),
            component: self.below(4),
            is_narrow: self.rarely(),
            ..Request::default()
        }
    }

    /// Mostly lanes that lie close together, as the shortcuts need, and sometimes any bits.
    fn rows(&mut self, operation: Operation) -> Rows {
        let (wild, spread) = (self.rarely(), self.pick(&[0.002, 0.05, 0.1, 1.0]));
        Rows(std::array::from_fn(|index| {
            let center = if index < row::GRADIENT_X { self.between(-0.2, 1.2) } else { 0.0 };
            [0; MAX_LANES].map(|_| match operation {
                _ if wild && self.rarely() => {
                    self.pick(&[0x7f80_0000, 0xff80_0000, 0x7fc0_0000, 1 << 31, u32::MAX >> 1])
                }
                _ if wild => self.0.next_u32(),
                Operation::Fetch => self.pick(&[0, 0, 0, 1, 1, 4, 64, u32::MAX]),
                _ if index >= row::OFFSET => self.below(8).wrapping_sub(4),
                _ => (center + self.between(0.0, spread)).to_bits(),
            })
        }))
    }
}

/// The first two quads' results. Which NaN comes out is left open.
fn results(texture: &Texture, operation: Operation, mut rows: Rows, sampler: &Sampler, request: Request) -> Vec<u32> {
    routines::run(&mut rows, texture, sampler, Request { operation, ..request }, 0);
    let count = if operation == Operation::QueryLod { 2 } else { 4 };
    let words = rows.0[..count].iter().flat_map(|row| &row[..8]);
    words.map(|&word| if f32::from_bits(word).is_nan() { u32::MAX } else { word }).collect()
}

#[test]
fn every_tier_gives_the_same_bits_whatever_the_other_quads_hold() {
    let mut dice = Dice(TestRng::deterministic_rng(RngAlgorithm::XorShift));
    let sampled = Format::all().filter(|format| {
        let is_plain = format.aspects().as_raw().is_power_of_two() && !format.is_ycbcr();
        is_plain && !format.image_features(vk::ImageTiling::OPTIMAL).is_empty()
    });
    let formats = sampled.map(Format::vk).chain([vk::Format::R8G8B8A8_UNORM; 60]);
    for format in formats {
        let kind =
            dice.pick(&[Kind::TYPE_1D_ARRAY, Kind::TYPE_2D, Kind::TYPE_2D_ARRAY, Kind::CUBE_ARRAY, Kind::TYPE_3D]);
        let image = dice.image(format, kind);
        let textures: Vec<_> = tiers().map(|isa| (isa, image.texture(kind, isa))).collect();
        let portable = image.texture(kind, Isa::Portable);
        // Each round compiles a routine for each tier, so its inputs are what is varied most.
        for _ in 0..6 {
            let others = [Operation::Gather, Operation::QueryLod, Operation::Fetch];
            let operation = if dice.rarely() { dice.pick(&others) } else { Operation::Sample };
            let (sampler, request) = (dice.sampler(), dice.request());
            for _ in 0..16 {
                let rows = dice.rows(operation);
                let expected = results(&portable, operation, rows, &sampler, request);
                let mut mixed = if dice.rarely() { dice.rows(operation) } else { rows };
                mixed.0.iter_mut().zip(rows.0).for_each(|(mixed, row)| mixed[..8].copy_from_slice(&row[..8]));
                for (isa, texture) in &textures {
                    let found = results(texture, operation, mixed, &sampler, request);
                    assert_eq!(found, expected, "{isa} {format:?} {kind:?} {operation:?} {request:?} {sampler:?}");
                }
            }
        }
    }
}
