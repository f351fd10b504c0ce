//! What each format can be used for.

use ash::vk::{self, FormatFeatureFlags2 as Features, ImageCreateFlags as Flags, ImageUsageFlags as Usage};

use super::{Content, Format, Numeric, long_components};
use crate::vk_ext;

/// Of 1D, 2D and cube images.
pub const MAX_IMAGE_SIDE: u32 = 16384;
pub const MAX_IMAGE_SIDE_3D: u32 = 4096;
pub const MAX_IMAGE_LAYERS: u32 = 2048;
/// It keeps a texel's offset in a 32-bit lane.
pub const MAX_IMAGE_BYTES: u64 = 1 << 31;
/// For every format and use that can be multisampled, storage images and integers included.
pub const SAMPLE_COUNTS: vk::SampleCountFlags = vk::SampleCountFlags::from_raw(1 | 2 | 4 | 8);

/// They need a system that can map a file's pages over a part of a reservation.
pub const HAS_SPARSE_RESOURCES: bool = cfg!(unix);

const ATTACHMENT: Features =
    Features::from_raw(Features::COLOR_ATTACHMENT.as_raw() | Features::DEPTH_STENCIL_ATTACHMENT.as_raw());

/// Each usage, with the features of which it needs one.
const NEEDS: [(Usage, Features); 8] = [
    (Usage::HOST_TRANSFER_EXT, Features::HOST_IMAGE_TRANSFER_EXT),
    (Usage::TRANSFER_SRC, Features::TRANSFER_SRC),
    (Usage::TRANSFER_DST, Features::TRANSFER_DST),
    (Usage::SAMPLED, Features::SAMPLED_IMAGE),
    (Usage::STORAGE, Features::STORAGE_IMAGE),
    (Usage::COLOR_ATTACHMENT, Features::COLOR_ATTACHMENT),
    (Usage::DEPTH_STENCIL_ATTACHMENT, Features::DEPTH_STENCIL_ATTACHMENT),
    (Usage::INPUT_ATTACHMENT, ATTACHMENT),
];

fn when(condition: bool, features: Features) -> Features {
    if condition { features } else { Features::empty() }
}

impl Format {
    /// Of linear images, optimal images and buffers.
    pub fn features_of(format: vk::Format) -> [Features; 3] {
        let [linear, optimal, buffer] =
            Self::new(format).filter(|format| !format.is_internal()).map_or_else(Default::default, |format| {
                let [linear, optimal] = [vk::ImageTiling::LINEAR, vk::ImageTiling::OPTIMAL];
                [format.image_features(linear), format.image_features(optimal), format.buffer_features()]
            });
        [linear, optimal, buffer | when(long_components(format).is_some(), Features::VERTEX_BUFFER)]
    }

    /// Empty if there can be no such image. It does not depend on the tier.
    pub fn image_features(self, tiling: vk::ImageTiling) -> Features {
        let aspects = self.aspects();
        let may_be_linear = aspects == vk::ImageAspectFlags::COLOR;
        if self.is_scaled()
            || self.is_internal()
            || !(tiling == vk::ImageTiling::OPTIMAL || tiling == vk::ImageTiling::LINEAR && may_be_linear)
        {
            return Features::empty();
        }
        let basic = Features::SAMPLED_IMAGE
            | Features::TRANSFER_SRC
            | Features::TRANSFER_DST
            | Features::HOST_IMAGE_TRANSFER_EXT
            | vk_ext::FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR;
        if self.is_ycbcr() {
            return basic
                | Features::MIDPOINT_CHROMA_SAMPLES
                | Features::COSITED_CHROMA_SAMPLES
                | Features::SAMPLED_IMAGE_FILTER_LINEAR
                | Features::SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER
                | when(self.is_planar(), Features::DISJOINT);
        }
        let blits = self.0.content != Content::LongInteger;
        basic
            | when(blits, Features::BLIT_SRC)
            | when(blits && self.scheme().is_none(), Features::BLIT_DST)
            | when(!self.is_integer(), Features::SAMPLED_IMAGE_FILTER_LINEAR | Features::SAMPLED_IMAGE_FILTER_MINMAX)
            | when(aspects.contains(vk::ImageAspectFlags::DEPTH), Features::SAMPLED_IMAGE_DEPTH_COMPARISON)
            | when(aspects != vk::ImageAspectFlags::COLOR, Features::DEPTH_STENCIL_ATTACHMENT)
            | when(self.is_renderable(), Features::COLOR_ATTACHMENT)
            | when(self.is_renderable() && !self.is_integer(), Features::COLOR_ATTACHMENT_BLEND)
            | self.storage_features(Features::STORAGE_IMAGE, Features::STORAGE_IMAGE_ATOMIC)
    }

    pub fn buffer_features(self) -> Features {
        let is_color = self.0.content == Content::Color;
        when(is_color && self.numeric() != Numeric::Srgb, Features::VERTEX_BUFFER)
            | when(
                is_color && !self.is_scaled() || self.0.content == Content::LongInteger,
                Features::UNIFORM_TEXEL_BUFFER,
            )
            | when(self.can_be_position(), Features::ACCELERATION_STRUCTURE_VERTEX_BUFFER_KHR)
            | self.storage_features(Features::STORAGE_TEXEL_BUFFER, Features::STORAGE_TEXEL_BUFFER_ATOMIC)
    }

    /// `None` if no such image can exist. `usage` includes any separate stencil usage.
    pub fn image_properties(
        self,
        kind: vk::ImageType,
        tiling: vk::ImageTiling,
        usage: Usage,
        flags: Flags,
    ) -> Option<vk::ImageFormatProperties> {
        let features = self.image_features(tiling);
        let mut of_views = features;
        if flags.contains(Flags::EXTENDED_USAGE) {
            let planes = self.ycbcr_planes().unwrap_or(vec![(self, [1, 1])]);
            let views = Self::all().filter(|&view| planes.iter().any(|(plane, _)| plane.can_be_viewed_as(view, flags)));
            views.for_each(|view| of_views |= view.image_features(tiling));
        }
        let may_be_sparse =
            HAS_SPARSE_RESOURCES && tiling == vk::ImageTiling::OPTIMAL && !flags.contains(Flags::DISJOINT);
        let may_have_residency = may_be_sparse && kind != vk::ImageType::TYPE_1D && self.has_sparse_blocks();
        let mut unsupported = Flags::PROTECTED;
        unsupported |= if may_be_sparse { Flags::empty() } else { Flags::SPARSE_BINDING | Flags::SPARSE_ALIASED };
        unsupported |= if may_have_residency { Flags::empty() } else { Flags::SPARSE_RESIDENCY };
        let lacking = NEEDS.iter().any(|&(used, needed)| usage.contains(used) && !of_views.intersects(needed));
        let is_ycbcr = self.is_ycbcr();
        if features.is_empty() || lacking || is_ycbcr && kind != vk::ImageType::TYPE_2D || flags.intersects(unsupported)
        {
            return None;
        }
        let ([width, height, depth], max_array_layers) = match kind {
            vk::ImageType::TYPE_1D => ([MAX_IMAGE_SIDE, 1, 1], MAX_IMAGE_LAYERS),
            vk::ImageType::TYPE_2D => ([MAX_IMAGE_SIDE, MAX_IMAGE_SIDE, 1], MAX_IMAGE_LAYERS),
            _ => ([MAX_IMAGE_SIDE_3D; 3], 1),
        };
        let multisampled = kind == vk::ImageType::TYPE_2D
            && tiling == vk::ImageTiling::OPTIMAL
            && !flags.intersects(Flags::CUBE_COMPATIBLE | Flags::SPARSE_RESIDENCY)
            && features.intersects(ATTACHMENT);
        Some(vk::ImageFormatProperties {
            max_extent: vk::Extent3D { width, height, depth },
            max_mip_levels: if is_ycbcr { 1 } else { width.ilog2() + 1 },
            max_array_layers,
            sample_counts: if multisampled { SAMPLE_COUNTS } else { vk::SampleCountFlags::TYPE_1 },
            max_resource_size: MAX_IMAGE_BYTES,
        })
    }

    /// Of a triangle in an acceleration structure.
    fn can_be_position(self) -> bool {
        let starts_with_x = matches!(self.channels(), [Some(red), Some(_), ..] if red.shift == 0 && red.bits >= 8);
        self.has_plain_channels()
            && starts_with_x
            && matches!(self.numeric(), Numeric::Unorm | Numeric::Snorm | Numeric::Sfloat)
    }

    fn has_sparse_blocks(self) -> bool {
        // These have padding in each channel, and exist for the planes of YCbCr images.
        let is_padded = self.channels()[0].is_some_and(|red| matches!((red.shift, red.bits), (6, 10) | (4, 12)));
        self.aspects() == vk::ImageAspectFlags::COLOR
            && !self.is_ycbcr()
            && !is_padded
            && self.bytes().is_power_of_two()
    }

    /// In texels. Each doubling of the texel's size halves one side, in the order that Vulkan's standard shapes have.
    pub fn sparse_block_shape(self, kind: vk::ImageType) -> [u32; 3] {
        let (mut shape, halved) =
            if kind == vk::ImageType::TYPE_3D { ([64, 32, 32], [0, 2, 1, 0]) } else { ([256, 256, 1], [1, 0, 1, 0]) };
        halved.into_iter().take(self.bytes().ilog2() as usize).for_each(|axis| shape[axis] /= 2);
        [shape[0] * self.block()[0], shape[1] * self.block()[1], shape[2]]
    }

    fn can_be_viewed_as(self, view: Self, flags: Flags) -> bool {
        // The alpha format is a class of its own.
        let content =
            |format: Self| if format.0.content == Content::LongInteger { Content::Color } else { format.0.content };
        let class = |format: Self| (content(format), format.block(), format.channels()[0].is_some());
        let as_blocks = flags.contains(Flags::BLOCK_TEXEL_VIEW_COMPATIBLE) && content(view) == Content::Color;
        self.aspects() == vk::ImageAspectFlags::COLOR
            && self.bytes() == view.bytes()
            && (as_blocks || class(self) == class(view))
    }

    fn storage_features(self, storage: Features, atomic: Features) -> Features {
        // SPIR-V has no image format with a signed alpha of two bits.
        let narrow_sign = self.numeric() == Numeric::Sint && self.channels()[3].is_some_and(|alpha| alpha.bits == 2);
        let storable =
            self.is_renderable() && self.bytes().is_power_of_two() && self.numeric() != Numeric::Srgb && !narrow_sign;
        let one_word = matches!(self.vk(), vk::Format::R32_UINT | vk::Format::R32_SINT | vk::Format::R32_SFLOAT);
        let is_long = self.0.content == Content::LongInteger;
        when(
            storable || is_long,
            storage | Features::STORAGE_READ_WITHOUT_FORMAT | Features::STORAGE_WRITE_WITHOUT_FORMAT,
        ) | when(one_word || is_long, atomic)
    }

    /// Whether [`Self::channels`] says all about a texel.
    fn has_plain_channels(self) -> bool {
        self.0.content == Content::Color && self.vk() != vk::Format::E5B9G9R9_UFLOAT_PACK32
    }

    fn is_renderable(self) -> bool {
        self.has_plain_channels() && !self.is_scaled() && (self.bytes().is_power_of_two() || self.bytes() == 12)
    }

    /// These only serve to read the chroma of interleaved formats.
    fn is_internal(self) -> bool {
        use vk::Format as F;
        matches!(self.vk(), F::R10X6G10X6B10X6A10X6_UNORM_4PACK16 | F::R12X4G12X4B12X4A12X4_UNORM_4PACK16)
    }

    /// These are for vertices only.
    fn is_scaled(self) -> bool {
        matches!(self.numeric(), Numeric::Uscaled | Numeric::Sscaled)
    }
}
