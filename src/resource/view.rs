//! Image views.

use ash::vk::{self, ImageAspectFlags as Aspects};

use super::{Conversion, Image, RawSurface, Surface, Texture};
use crate::abi::Isa;
use crate::format::Format;

#[derive(Clone, Copy, Debug)]
pub struct ViewDescription {
    pub kind: vk::ImageViewType,
    pub format: Format,
    pub components: vk::ComponentMapping,
    /// May use `vk::REMAINING_MIP_LEVELS` and `vk::REMAINING_ARRAY_LAYERS`.
    pub range: vk::ImageSubresourceRange,
}

/// What extensions add to a view.
#[derive(Clone, Copy, Debug, Default)]
pub struct ViewOptions {
    pub conversion: Option<Conversion>,
    /// Counted from the image's first level.
    pub min_lod: f32,
    /// The first slice and the count that a storage descriptor sees of a volume.
    pub slices: Option<[u32; 2]>,
}

/// Copies what it needs from its image, which must be bound.
pub struct ImageView {
    pub(super) texture: Box<Texture>,
    sliced: Option<Box<Texture>>,
    format: Format,
    /// Colour or depth, and stencil.
    attachments: [Option<Surface>; 2],
}

impl ImageView {
    pub fn new(image: &Image, description: &ViewDescription, options: &ViewOptions, isa: Isa) -> Self {
        let ViewDescription { format, range, kind, components } = *description;
        let luma = description.ycbcr_textures(image, isa).and_then(|textures| textures.into_iter().next());
        if let Some(luma) = luma {
            // Without a conversion it shows the luma.
            let texture = match options.conversion.zip(description.ycbcr_textures(image, isa)) {
                Some((conversion, textures)) => luma.converting(conversion, textures),
                None => luma,
            };
            return Self { texture: Box::new(texture), sliced: None, format, attachments: [None; 2] };
        }
        let attachment = |aspects: Aspects| {
            let aspect = aspects & format.aspects();
            let plane = if image.description.format.is_planar() { range.aspect_mask } else { aspect };
            Some(description.narrow(image.surface(plane, range.base_mip_level), format.plane(aspect)?))
        };
        let attachments = [attachment(Aspects::COLOR | Aspects::DEPTH), attachment(Aspects::STENCIL)];
        let sliced = options.slices.zip(attachments[0]).map(|([first, count], level)| level.layer_range(first, count));
        let sliced = sliced.filter(|level| level.layers > 0);
        let sliced = sliced.map(|level| Box::new(Texture::new(&[*level], kind, format, components, isa)));
        let min_lod = options.min_lod - range.base_mip_level as f32;
        let mut texture = description.texture(image, isa).with_min_lod(min_lod);
        texture.residency = description.residency(image, isa).map(|texture| Box::new(texture.with_min_lod(min_lod)));
        Self { texture: Box::new(texture), sliced, format, attachments }
    }

    pub fn storage_texture(&self) -> &Texture {
        self.sliced.as_ref().unwrap_or(&self.texture)
    }

    /// The first level as an attachment, if the format has this aspect. The view's own aspects do not matter.
    pub fn surface(&self, aspect: Aspects) -> Option<Surface> {
        self.attachments[usize::from(aspect == Aspects::STENCIL)].filter(|_| self.format.aspects().contains(aspect))
    }
}

impl ViewDescription {
    pub fn texture(&self, image: &Image, isa: Isa) -> Texture {
        let aspect = self.range.aspect_mask;
        let format = self.format.plane(aspect).unwrap_or(self.format);
        let levels = image.levels(&self.range);
        let stored: Vec<_> = levels.clone().map(|level| self.narrow(image.surface(aspect, level), format)).collect();
        let texture = |levels: Vec<RawSurface>| Texture::new(&levels, self.kind, format, self.components, isa);
        if format.scheme().is_none() {
            return texture(stored.iter().map(|level| **level).collect());
        }
        match image.decoded_copy().filter(|_| format.decodes_like(image.description.format)) {
            Some(copy) => {
                texture(levels.map(|level| *self.narrow(copy.texels(level), format.decoded())).collect()).in_copy(copy)
            }
            None => {
                let size = |(level, blocks): (u32, &Surface)| RawSurface {
                    layers: blocks.layers,
                    ..image.description.level(format.decoded(), [1, 1], level)
                };
                texture(levels.zip(&stored).map(size).collect()).reading_blocks(stored)
            }
        }
    }

    /// Every component shows whether the texel is resident. `None` for a view of compressed blocks as texels.
    fn residency(&self, image: &Image, isa: Isa) -> Option<Texture> {
        let residency = image.residency.as_ref().filter(|_| self.format.block() == image.description.format.block())?;
        let red = vk::ComponentSwizzle::R;
        let components = vk::ComponentMapping { r: red, g: red, b: red, a: red };
        Some(Self { format: residency.description.format, components, ..*self }.texture(residency, isa))
    }

    /// Luma, and then chroma in one texture or two. `None` unless the format is a YCbCr one.
    fn ycbcr_textures(&self, image: &Image, isa: Isa) -> Option<Vec<Texture>> {
        if let Some(parts) = self.format.interleaved_parts() {
            let pairs = self.narrow(image.surface(Aspects::COLOR, self.range.base_mip_level), self.format);
            let texture = |((format, components), width)| {
                Texture::new(
                    &[*pairs.viewed_as(format).crop([0; 3], [width, pairs.height, pairs.layers])],
                    self.kind,
                    format,
                    components,
                    isa,
                )
            };
            return Some(parts.into_iter().zip([image.description.extent.width, pairs.width]).map(texture).collect());
        }
        let texture = |((format, _), aspect_mask)| {
            let range = vk::ImageSubresourceRange { aspect_mask, ..self.range };
            Self { format, range, components: Default::default(), ..*self }.texture(image, isa)
        };
        let aspects = [Aspects::PLANE_0, Aspects::PLANE_1, Aspects::PLANE_2];
        Some(self.format.ycbcr_planes()?.into_iter().zip(aspects).map(texture).collect())
    }

    /// The view's layers of a surface. Slices count as layers unless the view is a volume.
    fn narrow(&self, surface: Surface, format: Format) -> Surface {
        let count = if self.kind == vk::ImageViewType::TYPE_3D { surface.layers } else { self.range.layer_count };
        let surface = surface.layer_range(self.range.base_array_layer, count);
        assert!(surface.layers > 0 && format.bytes() == surface.format.bytes(), "the view does not fit its image");
        surface.viewed_as(format)
    }
}
