//! Image views.

use ash::vk::{self, ImageAspectFlags as Aspects};

use super::access::Texture;
use super::{Image, Surface};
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

/// Copies what it needs from its image, which must be bound.
pub struct ImageView {
    pub(super) texture: Box<Texture>,
    format: Format,
    /// Colour or depth, and stencil.
    attachments: [Option<Surface>; 2],
}

impl ImageView {
    pub fn new(image: &Image, description: &ViewDescription, isa: Isa) -> Self {
        let ViewDescription { format, range, .. } = *description;
        let attachment = |aspects: Aspects| {
            let aspect = aspects & format.aspects();
            let surface = image.surface(aspect, range.base_mip_level);
            Some(description.narrow(surface, format.plane(aspect)?))
        };
        let attachments = [attachment(Aspects::COLOR | Aspects::DEPTH), attachment(Aspects::STENCIL)];
        Self { texture: Box::new(description.texture(image, isa)), format, attachments }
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
        if format.scheme().is_none() {
            return Texture::new(&stored, self.kind, format, self.components, isa);
        }
        let decoded = levels.filter_map(|level| Some(self.narrow(image.decoded_surface(level)?, format.decoded())));
        let texture = Texture::new(&decoded.collect::<Vec<_>>(), self.kind, format, self.components, isa);
        if image.is_decoded_as(format) { texture } else { texture.reading_blocks(stored) }
    }

    /// The view's layers of a surface. Slices count as layers unless the view is a volume.
    fn narrow(&self, surface: Surface, format: Format) -> Surface {
        let count = if self.kind == vk::ImageViewType::TYPE_3D { surface.layers } else { self.range.layer_count };
        let surface = surface.layer_range(self.range.base_array_layer, count);
        assert!(surface.layers > 0 && format.bytes() == surface.format.bytes(), "the view does not fit its image");
        Surface { format, ..surface }
    }
}
