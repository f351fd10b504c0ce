//! Samplers.

use ash::vk;

/// `maxSamplerLodBias`.
pub const MAX_LOD_BIAS: f32 = 16.0;
/// `maxSamplerAnisotropy`.
pub const MAX_ANISOTROPY: f32 = 16.0;
/// `subTexelPrecisionBits` and `mipmapPrecisionBits`.
pub const FILTER_PRECISION_BITS: u32 = 8;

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

/// Descriptors point at it, so it must not move once written to one.
#[derive(Clone, Debug)]
pub struct Sampler {}

impl Sampler {
    pub fn new(description: &SamplerDescription) -> Self {
        todo!()
    }

    pub(super) fn null() -> &'static Self {
        todo!()
    }
}
