//! What each format can be used for.

use ash::vk::{self, FormatFeatureFlags2 as Features, ImageCreateFlags as Flags, ImageUsageFlags as Usage};

use super::{Content, Format, Numeric};

/// Of 1D, 2D and cube images.
pub const MAX_IMAGE_SIDE: u32 = 16384;
pub const MAX_IMAGE_SIDE_3D: u32 = 2048;
pub const MAX_IMAGE_LAYERS: u32 = 2048;
/// It keeps a texel's offset in a 32-bit lane.
pub const MAX_IMAGE_BYTES: u64 = 1 << 31;
/// For every format and use that can be multisampled, storage images and integers included.
pub const SAMPLE_COUNTS: vk::SampleCountFlags = vk::SampleCountFlags::from_raw(1 | 4);

const ATTACHMENT: Features =
    Features::from_raw(Features::COLOR_ATTACHMENT.as_raw() | Features::DEPTH_STENCIL_ATTACHMENT.as_raw());

/// Each usage, with the features of which it needs one.
const NEEDS: [(Usage, Features); 7] = [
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
    pub fn image_features(self, tiling: vk::ImageTiling) -> Features {
        let color = self.0.content == Content::Color;
        if self.is_scaled() || !(tiling == vk::ImageTiling::OPTIMAL || tiling == vk::ImageTiling::LINEAR && color) {
            return Features::empty();
        }
        let aspects = self.aspects();
        (Features::SAMPLED_IMAGE | Features::TRANSFER_SRC | Features::TRANSFER_DST | Features::BLIT_SRC)
            | when(self.scheme().is_none(), Features::BLIT_DST)
            | when(!self.is_integer(), Features::SAMPLED_IMAGE_FILTER_LINEAR | Features::SAMPLED_IMAGE_FILTER_MINMAX)
            | when(aspects.contains(vk::ImageAspectFlags::DEPTH), Features::SAMPLED_IMAGE_DEPTH_COMPARISON)
            | when(aspects != vk::ImageAspectFlags::COLOR, Features::DEPTH_STENCIL_ATTACHMENT)
            | when(self.is_renderable(), Features::COLOR_ATTACHMENT)
            | when(self.is_renderable() && !self.is_integer(), Features::COLOR_ATTACHMENT_BLEND)
            | self.storage_features(Features::STORAGE_IMAGE, Features::STORAGE_IMAGE_ATOMIC)
    }

    pub fn buffer_features(self) -> Features {
        let linear = self.has_plain_channels() && self.numeric() != Numeric::Srgb;
        when(linear, Features::VERTEX_BUFFER)
            | when(linear && !self.is_scaled(), Features::UNIFORM_TEXEL_BUFFER)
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
            let views = Self::all().filter(|&view| self.can_be_viewed_as(view, flags));
            views.for_each(|view| of_views |= view.image_features(tiling));
        }
        let unsupported = Flags::SPARSE_BINDING | Flags::SPARSE_RESIDENCY | Flags::SPARSE_ALIASED | Flags::PROTECTED;
        let lacking = NEEDS.iter().any(|&(used, needed)| usage.contains(used) && !of_views.intersects(needed));
        if features.is_empty() || lacking || flags.intersects(unsupported) {
            return None;
        }
        let ([width, height, depth], max_array_layers) = match kind {
            vk::ImageType::TYPE_1D => ([MAX_IMAGE_SIDE, 1, 1], MAX_IMAGE_LAYERS),
            vk::ImageType::TYPE_2D => ([MAX_IMAGE_SIDE, MAX_IMAGE_SIDE, 1], MAX_IMAGE_LAYERS),
            _ => ([MAX_IMAGE_SIDE_3D; 3], 1),
        };
        let multisampled = kind == vk::ImageType::TYPE_2D
            && tiling == vk::ImageTiling::OPTIMAL
            && !flags.contains(Flags::CUBE_COMPATIBLE)
            && features.intersects(ATTACHMENT);
        Some(vk::ImageFormatProperties {
            max_extent: vk::Extent3D { width, height, depth },
            max_mip_levels: width.ilog2() + 1,
            max_array_layers,
            sample_counts: if multisampled { SAMPLE_COUNTS } else { vk::SampleCountFlags::TYPE_1 },
            max_resource_size: MAX_IMAGE_BYTES,
        })
    }

    fn can_be_viewed_as(self, view: Self, flags: Flags) -> bool {
        // The alpha format is a class of its own.
        let class = |format: Self| (format.0.content, format.block(), format.channels()[0].is_some());
        let as_blocks = flags.contains(Flags::BLOCK_TEXEL_VIEW_COMPATIBLE) && view.0.content == Content::Color;
        self.aspects() == vk::ImageAspectFlags::COLOR
            && self.bytes() == view.bytes()
            && (as_blocks || class(self) == class(view))
    }

    fn storage_features(self, storage: Features, atomic: Features) -> Features {
        // SPIR-V has no image format with a signed alpha of two bits.
        let narrow_sign = self.numeric() == Numeric::Sint && self.channels()[3].is_some_and(|alpha| alpha.bits == 2);
        let storable = self.is_renderable() && self.numeric() != Numeric::Srgb && !self.is_scaled() && !narrow_sign;
        let one_word = matches!(self.vk(), vk::Format::R32_UINT | vk::Format::R32_SINT | vk::Format::R32_SFLOAT);
        when(storable, storage | Features::STORAGE_READ_WITHOUT_FORMAT | Features::STORAGE_WRITE_WITHOUT_FORMAT)
            | when(one_word, atomic)
    }

    /// Whether [`Self::channels`] says all about a texel.
    fn has_plain_channels(self) -> bool {
        self.0.content == Content::Color && self.vk() != vk::Format::E5B9G9R9_UFLOAT_PACK32
    }

    fn is_renderable(self) -> bool {
        self.has_plain_channels() && self.bytes().is_power_of_two()
    }

    /// These are for vertices only.
    fn is_scaled(self) -> bool {
        matches!(self.numeric(), Numeric::Uscaled | Numeric::Sscaled)
    }
}
