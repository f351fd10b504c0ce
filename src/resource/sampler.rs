//! Samplers.

use ash::vk;
use serde::Serialize;

use super::numbering::Numbering;

/// `maxSamplerLodBias`.
pub const MAX_LOD_BIAS: f32 = 16.0;
/// `maxSamplerAnisotropy`.
pub const MAX_ANISOTROPY: f32 = 16.0;
/// `subTexelPrecisionBits` and `mipmapPrecisionBits`.
pub const FILTER_PRECISION_BITS: u32 = 8;
/// One texel or level in fixed point.
pub const WHOLE: u32 = 1 << FILTER_PRECISION_BITS;
/// No level of detail beyond this, either way, differs from it.
pub const MAX_LOD: f32 = 1000.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct SamplerDescription {
    pub mag_filter: vk::Filter,
    pub min_filter: vk::Filter,
    pub mipmap_mode: vk::SamplerMipmapMode,
    pub address_modes: [vk::SamplerAddressMode; 3],
    pub lod_bias: f32,
    pub max_anisotropy: Option<f32>,
    pub compare: Option<vk::CompareOp>,
    pub min_lod: f32,
    pub max_lod: f32,
    pub border_color: vk::BorderColor,
    /// The bits of the floats or integers, if `border_color` is custom.
    pub custom_border: [u32; 4],
    pub unnormalized: bool,
    pub reduction: vk::SamplerReductionMode,
    pub non_seamless_cubes: bool,
}

/// A description in a form that can be compared and stored.
pub type SamplerWords = [u32; 19];

impl SamplerDescription {
    pub fn to_words(self) -> SamplerWords {
        let ([u, v, w], [red, green, blue, alpha]) = (self.address_modes.map(|mode| mode.as_raw()), self.custom_border);
        let compare = self.compare.map_or(-1, vk::CompareOp::as_raw);
        let numbers = [self.lod_bias, self.max_anisotropy.unwrap_or(1.0), self.min_lod, self.max_lod].map(f32::to_bits);
        let [mag, min, mipmap] = [self.mag_filter.as_raw(), self.min_filter.as_raw(), self.mipmap_mode.as_raw()];
        let modes = [mag, min, mipmap, u, v, w, compare, self.border_color.as_raw(), self.reduction.as_raw()];
        let rest = [red, green, blue, alpha, self.unnormalized.into(), self.non_seamless_cubes.into()];
        let mut words = modes.map(i32::cast_unsigned).into_iter().chain(numbers).chain(rest);
        std::array::from_fn(|_| words.next().unwrap_or_default())
    }

    /// Takes any words.
    pub fn from_words(words: &SamplerWords) -> Self {
        let (mode, number) = (|index: usize| words[index].cast_signed(), |index: usize| f32::from_bits(words[index]));
        Self {
            mag_filter: vk::Filter::from_raw(mode(0)),
            min_filter: vk::Filter::from_raw(mode(1)),
            mipmap_mode: vk::SamplerMipmapMode::from_raw(mode(2)),
            address_modes: [3, 4, 5].map(|index| vk::SamplerAddressMode::from_raw(mode(index))),
            compare: (mode(6) >= 0).then(|| vk::CompareOp::from_raw(mode(6))),
            border_color: vk::BorderColor::from_raw(mode(7)),
            reduction: vk::SamplerReductionMode::from_raw(mode(8)),
            lod_bias: number(9),
            max_anisotropy: Some(number(10)),
            min_lod: number(11),
            max_lod: number(12),
            custom_border: [words[13], words[14], words[15], words[16]],
            unnormalized: words[17] != 0,
            non_seamless_cubes: words[18] != 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum AddressMode {
    Repeat,
    Mirror,
    Edge,
    Border,
    MirrorOnce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Reduction {
    Average,
    Min,
    Max,
}

/// All that the code for a sampler depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct SamplerFacts {
    pub mag_linear: bool,
    pub min_linear: bool,
    pub blends_levels: bool,
    /// Its greatest level of detail is not above zero.
    pub stays_on_first_level: bool,
    pub is_anisotropic: bool,
    pub unnormalized: bool,
    pub seamless: bool,
    pub address_modes: [AddressMode; 3],
    pub reduction: Reduction,
    /// A `VkCompareOp`.
    pub compare: i32,
}

impl SamplerFacts {
    /// Those that have this [`Sampler::facts_number`].
    pub fn numbered(number: u32) -> Option<Self> {
        if number == 0 { Some(Self::NULL) } else { SAMPLER_FACTS.item_of(number) }
    }

    pub const NULL: Self = Self {
        mag_linear: false,
        min_linear: false,
        blends_levels: false,
        stays_on_first_level: true,
        is_anisotropic: false,
        unnormalized: false,
        seamless: true,
        address_modes: [AddressMode::Edge; 3],
        reduction: Reduction::Average,
        compare: vk::CompareOp::NEVER.as_raw(),
    };
}

static SAMPLER_FACTS: Numbering<SamplerFacts> = Numbering::new();

/// Descriptors point at it, so it must not move once written to one. Generated code reads it.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Sampler {
    /// In fixed point, like the two limits.
    pub lod_bias: i32,
    pub min_lod: i32,
    pub max_lod: i32,
    pub max_anisotropy: f32,
    pub border: [u32; 4],
    /// Equal for equal facts, and quicker to compare. Zero is for [`Self::null`].
    pub facts_number: u32,
    pub facts: SamplerFacts,
}

impl Sampler {
    pub fn new(description: &SamplerDescription) -> Self {
        let address_modes = description.address_modes.map(|mode| match mode {
            vk::SamplerAddressMode::REPEAT => AddressMode::Repeat,
            vk::SamplerAddressMode::MIRRORED_REPEAT => AddressMode::Mirror,
            vk::SamplerAddressMode::CLAMP_TO_BORDER => AddressMode::Border,
            vk::SamplerAddressMode::MIRROR_CLAMP_TO_EDGE => AddressMode::MirrorOnce,
            _ => AddressMode::Edge,
        });
        let reduction = match description.reduction {
            vk::SamplerReductionMode::MIN => Reduction::Min,
            vk::SamplerReductionMode::MAX => Reduction::Max,
            _ => Reduction::Average,
        };
        let [mag_linear, min_linear] =
            [description.mag_filter, description.min_filter].map(|filter| filter == vk::Filter::LINEAR);
        // Averaging along a footprint would defeat a sampler that asks for single texels or extremes.
        let anisotropy = description
            .max_anisotropy
            .filter(|&max| max > 1.0 && (mag_linear || min_linear) && reduction == Reduction::Average);
        let max_lod = fixed_point(description.max_lod, MAX_LOD);
        let facts = SamplerFacts {
            mag_linear,
            min_linear,
            blends_levels: description.mipmap_mode == vk::SamplerMipmapMode::LINEAR,
            stays_on_first_level: max_lod <= 0,
            is_anisotropic: anisotropy.is_some(),
            unnormalized: description.unnormalized,
            seamless: !description.non_seamless_cubes,
            address_modes,
            reduction,
            compare: description.compare.unwrap_or_default().as_raw(),
        };
        Self {
            lod_bias: fixed_point(description.lod_bias, MAX_LOD_BIAS),
            min_lod: fixed_point(description.min_lod, MAX_LOD),
            max_lod,
            max_anisotropy: anisotropy.map_or(1.0, |max| max.min(MAX_ANISOTROPY)),
            border: border(description),
            facts_number: SAMPLER_FACTS.number_of(facts),
            facts,
        }
    }

    /// Stands in where a descriptor has no sampler.
    pub const fn null() -> &'static Self {
        &Self {
            lod_bias: 0,
            min_lod: 0,
            max_lod: 0,
            max_anisotropy: 1.0,
            border: [0; 4],
            facts_number: 0,
            facts: SamplerFacts::NULL,
        }
    }
}

pub(super) fn fixed_point(lod: f32, limit: f32) -> i32 {
    (lod.clamp(-limit, limit) * WHOLE as f32).round_ties_even() as i32
}

fn border(description: &SamplerDescription) -> [u32; 4] {
    const ONE: u32 = 1f32.to_bits();
    match description.border_color {
        vk::BorderColor::FLOAT_OPAQUE_BLACK => [0, 0, 0, ONE],
        vk::BorderColor::INT_OPAQUE_BLACK => [0, 0, 0, 1],
        vk::BorderColor::FLOAT_OPAQUE_WHITE => [ONE; 4],
        vk::BorderColor::INT_OPAQUE_WHITE => [1; 4],
        vk::BorderColor::FLOAT_CUSTOM_EXT | vk::BorderColor::INT_CUSTOM_EXT => description.custom_border,
        _ => [0; 4],
    }
}
