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
}
