//! Images.

use ash::prelude::VkResult;
use ash::vk;

use super::Surface;
use crate::format::Format;

/// Linear and optimal tiling have the same layout.
#[derive(Clone, Copy, Debug)]
pub struct ImageDescription {
    pub flags: vk::ImageCreateFlags,
    pub kind: vk::ImageType,
    pub format: Format,
    pub extent: vk::Extent3D,
    pub levels: u32,
    pub layers: u32,
    pub samples: u32,
    pub usage: vk::ImageUsageFlags,
}

#[derive(Debug)]
pub struct Image {
    pub description: ImageDescription,
}

impl Image {
    /// Cheap, so it also serves queries about images that do not exist.
    pub fn new(description: ImageDescription) -> VkResult<Self> {
        todo!()
    }

    /// `memory_type_bits` is left for the caller.
    pub fn requirements(&self) -> vk::MemoryRequirements {
        todo!()
    }

    /// The address must lie in a [`super::Memory`].
    pub fn bind(&self, address: usize) {
        todo!()
    }

    pub fn address(&self) -> usize {
        todo!()
    }

    pub fn subresource_layout(&self, subresource: vk::ImageSubresource) -> vk::SubresourceLayout {
        todo!()
    }

    /// All layers or slices of a level. A compressed image's surface is measured in blocks.
    pub fn surface(&self, aspect: vk::ImageAspectFlags, level: u32) -> Surface {
        todo!()
    }
}
