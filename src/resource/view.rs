//! Image views.

use ash::vk;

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
}

impl ImageView {
    pub fn new(image: &Image, description: &ViewDescription, isa: Isa) -> Self {
        todo!()
    }

    pub fn format(&self) -> Format {
        todo!()
    }

    /// The first level as an attachment, if the format has this aspect. The view's own aspects do not matter.
    pub fn surface(&self, aspect: vk::ImageAspectFlags) -> Option<Surface> {
        todo!()
    }
}
