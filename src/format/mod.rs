//! Texel formats.

mod astc;
mod codec;
mod compressed;
mod features;
#[rustfmt::skip]
mod generated;
mod srgb;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::{Hash, Hasher};

use ash::vk;
use serde::{Deserialize, Serialize};

pub use self::codec::Codec;
pub use self::compressed::{DecodedBlock, Scheme};
pub use self::features::{
    HAS_SPARSE_RESOURCES, MAX_IMAGE_BYTES, MAX_IMAGE_LAYERS, MAX_IMAGE_SIDE, MAX_IMAGE_SIDE_3D, SAMPLE_COUNTS,
};
use crate::simd::{Int, Scalar};

/// A format that Kiln has. It is stored as its Vulkan number.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(into = "i32", try_from = "i32")]
pub struct Format(&'static Facts);

/// How the bits of a channel stand for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    Unorm,
    Snorm,
    Uscaled,
    Sscaled,
    Uint,
    Sint,
    /// 10 or 11 bits, with a 5-bit exponent. Or 9 bits, with an exponent that the channels share.
    Ufloat,
    Sfloat,
    /// Never alpha, which is `Unorm` in an sRGB format.
    Srgb,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    /// From bit 0 of the texel, read as a little-endian number.
    pub shift: u32,
    /// Zero in a compressed format.
    pub bits: u32,
    pub numeric: Numeric,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Color,
    Depth,
    Stencil,
    DepthStencil,
    Compressed(Scheme),
    /// One integer of 64 bits, whose halves stand as red and green.
    LongInteger,
    /// Luma, and then chroma in one plane or two, of which this many texels across and down share one.
    Planar {
        planes: usize,
        divisors: [u32; 2],
    },
    /// Blocks of two texels, in which their two lumas take turns with the Cb and the Cr that they share.
    Interleaved {
        luma_first: bool,
    },
}

struct Facts {
    format: vk::Format,
    content: Content,
    bytes: u32,
    block: [u32; 2],
    channels: [Option<Channel>; 4],
}

const fn facts(
    format: vk::Format,
    content: Content,
    bytes: u32,
    block: [u32; 2],
    channels: [Option<Channel>; 4],
) -> Facts {
    Facts { format, content, bytes, block, channels }
}

const fn channel(shift: u32, bits: u32, numeric: Numeric) -> Option<Channel> {
    Some(Channel { shift, bits, numeric })
}

impl Format {
    /// `None` for `UNDEFINED` and for formats that Kiln lacks, which have no features.
    pub const fn new(format: vk::Format) -> Option<Self> {
        let mut index = 0;
        while index < generated::FORMATS.len() {
            if generated::FORMATS[index].format.as_raw() == format.as_raw() {
                return Some(Self(&generated::FORMATS[index]));
            }
            index += 1;
        }
        None
    }

    /// For a format that is named in the source.
    pub const fn known(format: vk::Format) -> Self {
        Self::new(format).expect("Kiln has the format")
    }

    pub fn all() -> impl Iterator<Item = Self> {
        generated::FORMATS.iter().map(Self)
    }

    pub fn vk(self) -> vk::Format {
        self.0.format
    }

    /// Of a texel, or of a block in a compressed format.
    pub const fn bytes(self) -> u32 {
        self.0.bytes
    }

    /// The width and height of a block in texels: one by one unless compressed or interleaved.
    pub fn block(self) -> [u32; 2] {
        self.0.block
    }

    /// Red, green, blue and alpha. A format of only depth or only stencil has it as red.
    pub const fn channels(self) -> [Option<Channel>; 4] {
        self.0.channels
    }

    /// Of the first channel.
    pub fn numeric(self) -> Numeric {
        self.0.channels.iter().flatten().next().map_or(Numeric::Unorm, |channel| channel.numeric)
    }

    pub fn is_integer(self) -> bool {
        matches!(self.numeric(), Numeric::Uint | Numeric::Sint)
    }

    /// Whether each byte is a channel from 0 to 1, so that arithmetic can work on all of them alike.
    pub fn is_unorm8(self) -> bool {
        self.0.channels.iter().flatten().all(|channel| channel.bits == 8 && channel.numeric == Numeric::Unorm)
    }

    pub fn scheme(self) -> Option<Scheme> {
        if let Content::Compressed(scheme) = self.0.content { Some(scheme) } else { None }
    }

    /// Colour, or depth and stencil as far as it has them.
    pub fn aspects(self) -> vk::ImageAspectFlags {
        match self.0.content {
            Content::Depth => vk::ImageAspectFlags::DEPTH,
            Content::Stencil => vk::ImageAspectFlags::STENCIL,
            Content::DepthStencil => vk::ImageAspectFlags::DEPTH | vk::ImageAspectFlags::STENCIL,
            _ => vk::ImageAspectFlags::COLOR,
        }
    }

    /// The format of one aspect's surface, if it has that aspect.
    pub fn plane(self, aspect: vk::ImageAspectFlags) -> Option<Self> {
        self.aspects().intersects(aspect).then(|| match self.vk() {
            _ if self.0.content != Content::DepthStencil => self,
            _ if aspect == vk::ImageAspectFlags::STENCIL => const { Self::known(vk::Format::S8_UINT) },
            vk::Format::D16_UNORM_S8_UINT => const { Self::known(vk::Format::D16_UNORM) },
            vk::Format::D24_UNORM_S8_UINT => const { Self::known(vk::Format::X8_D24_UNORM_PACK32) },
            _ => const { Self::known(vk::Format::D32_SFLOAT) },
        })
    }

    pub fn is_planar(self) -> bool {
        matches!(self.0.content, Content::Planar { .. })
    }

    pub fn is_ycbcr(self) -> bool {
        matches!(self.0.content, Content::Planar { .. } | Content::Interleaved { .. })
    }

    /// How many texels across and down share their chroma.
    pub fn chroma_divisors(self) -> [u32; 2] {
        match self.0.content {
            Content::Planar { divisors, .. } => divisors,
            _ => self.block(),
        }
    }

    /// The formats of one, two and four channels like those of a YCbCr format.
    fn ycbcr_parts(self) -> [Self; 3] {
        use vk::Format as F;
        match self.channels()[0].map_or(8, |channel| channel.bits) {
            8 => [F::R8_UNORM, F::R8G8_UNORM, F::R8G8B8A8_UNORM],
            10 => [F::R10X6_UNORM_PACK16, F::R10X6G10X6_UNORM_2PACK16, F::R10X6G10X6B10X6A10X6_UNORM_4PACK16],
            12 => [F::R12X4_UNORM_PACK16, F::R12X4G12X4_UNORM_2PACK16, F::R12X4G12X4B12X4A12X4_UNORM_4PACK16],
            _ => [F::R16_UNORM, F::R16G16_UNORM, F::R16G16B16A16_UNORM],
        }
        .map(Self::known)
    }

    /// The format of each plane of a planar format, and how many texels across and down share one of its own.
    pub fn ycbcr_planes(self) -> Option<Vec<(Self, [u32; 2])>> {
        let Content::Planar { planes, divisors } = self.0.content else { return None };
        let [single, pair, _] = self.ycbcr_parts();
        let chroma = (if planes == 2 { pair } else { single }, divisors);
        Some([(single, [1, 1]), chroma, chroma][..planes].to_vec())
    }

    /// Two ways to view an interleaved format: by texels for luma as red, and by blocks for Cb and Cr as red and green.
    pub fn interleaved_parts(self) -> Option<[(Self, vk::ComponentMapping); 2]> {
        use vk::ComponentSwizzle as Channel;
        let Content::Interleaved { luma_first } = self.0.content else { return None };
        let ([_, pair, four], mapping) = (self.ycbcr_parts(), vk::ComponentMapping::default());
        Some(if luma_first {
            [(pair, mapping), (four, mapping.r(Channel::G).g(Channel::A))]
        } else {
            [(pair, mapping.r(Channel::G)), (four, mapping.g(Channel::B))]
        })
    }

    /// What each location of a vertex attribute is fetched as. Components of 64 bits are pairs of words.
    pub fn of_vertex_locations(format: vk::Format) -> Vec<Self> {
        let [one, two] = [vk::Format::R32G32_UINT, vk::Format::R32G32B32A32_UINT].map(Self::known);
        match long_components(format) {
            None => Vec::from_iter(Self::new(format)),
            Some(1) => vec![one],
            Some(2) => vec![two],
            Some(3) => vec![two, one],
            Some(_) => vec![two, two],
        }
    }

    /// The format with unsigned integer channels that carries this one's bits unchanged.
    pub fn raw(self) -> Self {
        Self::known(match self.bytes() {
            1 => vk::Format::R8_UINT,
            2 => vk::Format::R16_UINT,
            3 => vk::Format::R8G8B8_UINT,
            4 => vk::Format::R32_UINT,
            6 => vk::Format::R16G16B16_UINT,
            8 => vk::Format::R32G32_UINT,
            12 => vk::Format::R32G32B32_UINT,
            _ => vk::Format::R32G32B32A32_UINT,
        })
    }

    /// A texel's bits, from those of four floats or integers such as a `vk::ClearColorValue`. A plane of depth (a
    /// float) or stencil takes the first.
    pub fn pack(self, components: [u32; 4]) -> [u32; 4] {
        if self.0.content == Content::Stencil {
            return [components[0] & 0xff, 0, 0, 0];
        }
        Codec::new(self).encode(&components.map(Int::<Scalar>::from)).map(|word| word.to_row()[0])
    }
}

/// How many components a format has, if they are of 64 bits.
fn long_components(format: vk::Format) -> Option<i32> {
    let (first, last) = (vk::Format::R64_UINT.as_raw(), vk::Format::R64G64B64A64_SFLOAT.as_raw());
    // Each count comes as unsigned, signed and float.
    (first..=last).contains(&format.as_raw()).then(|| (format.as_raw() - first) / 3 + 1)
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.vk() == other.vk()
    }
}

impl Eq for Format {}

impl Hash for Format {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.vk().hash(state);
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.vk().fmt(formatter)
    }
}

impl From<Format> for i32 {
    fn from(format: Format) -> Self {
        format.vk().as_raw()
    }
}

impl TryFrom<i32> for Format {
    type Error = &'static str;

    fn try_from(number: i32) -> Result<Self, Self::Error> {
        Self::new(vk::Format::from_raw(number)).ok_or("unknown format")
    }
}
