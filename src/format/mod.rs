//! Texel formats.

use ash::vk;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Format(i32);

/// How the bits of a channel stand for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    Unorm,
    Snorm,
    Uscaled,
    Sscaled,
    Uint,
    Sint,
    /// 10 or 11 bits, with a 5-bit exponent.
    Ufloat,
    Sfloat,
    /// Never alpha, which is `Unorm` in an sRGB format.
    Srgb,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    /// From bit 0 of the texel, read as a little-endian number.
    pub shift: u32,
    pub bits: u32,
    pub numeric: Numeric,
}

impl Format {
    /// `None` for `UNDEFINED` and for formats that Kiln lacks, which have no features.
    pub fn new(format: vk::Format) -> Option<Self> {
        Some(Self(format.as_raw()))
    }

    pub fn vk(self) -> vk::Format {
        vk::Format::from_raw(self.0)
    }

    /// Of a texel, or of a block in a compressed format.
    pub fn bytes(self) -> u32 {
        todo!()
    }

    /// Red, green, blue and alpha. A format of only depth or only stencil has it as red.
    pub fn channels(self) -> [Option<Channel>; 4] {
        todo!()
    }

    /// Colour, or depth and stencil as far as it has them.
    pub fn aspects(self) -> vk::ImageAspectFlags {
        todo!()
    }

    /// The format of one aspect's surface, if it has that aspect.
    pub fn plane(self, aspect: vk::ImageAspectFlags) -> Option<Self> {
        todo!()
    }

    pub fn is_integer(self) -> bool {
        todo!()
    }

    /// A texel's bits, from those of four floats or integers such as a `vk::ClearColorValue`. A plane of depth (a
    /// float) or stencil takes the first.
    pub fn pack(self, components: [u32; 4]) -> [u32; 4] {
        todo!()
    }

    pub fn image_features(self, tiling: vk::ImageTiling) -> vk::FormatFeatureFlags2 {
        todo!()
    }

    pub fn buffer_features(self) -> vk::FormatFeatureFlags2 {
        todo!()
    }

    /// `None` if no such image can exist. `usage` includes any separate stencil usage.
    pub fn image_properties(
        self,
        kind: vk::ImageType,
        tiling: vk::ImageTiling,
        usage: vk::ImageUsageFlags,
        flags: vk::ImageCreateFlags,
    ) -> Option<vk::ImageFormatProperties> {
        todo!()
    }
}

/// Of 1D, 2D and cube images.
pub const MAX_IMAGE_SIDE: u32 = 16384;
pub const MAX_IMAGE_SIDE_3D: u32 = 2048;
pub const MAX_IMAGE_LAYERS: u32 = 2048;
/// For every format and use that can be multisampled, storage images and integers included.
pub const SAMPLE_COUNTS: vk::SampleCountFlags = vk::SampleCountFlags::from_raw(1 | 4);
