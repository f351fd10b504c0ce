//! Images in memory of their own, for tests.
#![allow(unsafe_code)]

use ash::vk;

use crate::abi::Isa;
use crate::format::Format;
use crate::resource::{Image, ImageDescription, Memory, Span, Texture, ViewDescription};
use crate::transfer;
use crate::workers::Workers;

pub struct TestImage {
    pub image: Image,
    _memory: Memory,
}

/// A single level and layer. It is a volume if it has depth.
pub fn describe(format: vk::Format, [width, height, depth]: [u32; 3]) -> ImageDescription {
    ImageDescription {
        flags: vk::ImageCreateFlags::empty(),
        kind: if depth > 1 { vk::ImageType::TYPE_3D } else { vk::ImageType::TYPE_2D },
        format: Format::known(format),
        extent: vk::Extent3D { width, height, depth },
        levels: 1,
        layers: 1,
        samples: 1,
        tiling: vk::ImageTiling::OPTIMAL,
        usage: vk::ImageUsageFlags::SAMPLED,
    }
}

pub fn span<T>(items: &mut [T]) -> Span {
    // SAFETY: a test uses the span only while it has the items.
    unsafe { Span::new(items.as_mut_ptr().expose_provenance(), size_of_val(items)) }
}

pub fn word_at(address: usize) -> u32 {
    let mut word = [0];
    // SAFETY: a test asks only for words of its own memory.
    transfer::copy_buffer(&Workers::new(1), unsafe { Span::new(address, 4) }, span(&mut word));
    word[0]
}

pub fn tiers() -> impl Iterator<Item = Isa> {
    Isa::ALL.into_iter().filter(|isa| isa.is_supported())
}

impl TestImage {
    pub fn new(description: ImageDescription) -> Self {
        let image = Image::new(description).unwrap();
        let memory = Memory::allocate(image.requirements(vk::ImageAspectFlags::COLOR).size).unwrap();
        // SAFETY: the memory has the size, and stays with the image.
        unsafe { image.bind(vk::ImageAspectFlags::COLOR, memory.address()) };
        Self { image, _memory: memory }
    }

    pub fn with<T: Clone>(description: ImageDescription, texels: &[T]) -> Self {
        let image = Self::new(description);
        image.upload(&image.region(0), texels);
        image
    }

    pub fn range(&self) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange::default()
            .aspect_mask(self.image.description.format.aspects())
            .level_count(vk::REMAINING_MIP_LEVELS)
            .layer_count(vk::REMAINING_ARRAY_LAYERS)
    }

    /// A whole level, tightly packed.
    pub fn region(&self, level: u32) -> vk::BufferImageCopy {
        let vk::Extent3D { width, height, depth } = self.image.description.extent;
        let [width, height, depth] = [width, height, depth].map(|side| (side >> level).max(1));
        let layers = vk::ImageSubresourceLayers::default()
            .aspect_mask(self.image.description.format.aspects())
            .mip_level(level)
            .layer_count(vk::REMAINING_ARRAY_LAYERS);
        vk::BufferImageCopy::default().image_subresource(layers).image_extent(vk::Extent3D { width, height, depth })
    }

    pub fn upload<T: Clone>(&self, region: &vk::BufferImageCopy, texels: &[T]) {
        transfer::copy_buffer_to_image(&Workers::new(1), span(&mut texels.to_vec()), &self.image, region);
    }

    pub fn download<T: Clone + Default>(&self, region: &vk::BufferImageCopy, count: usize) -> Vec<T> {
        let mut texels = vec![T::default(); count];
        transfer::copy_image_to_buffer(&Workers::new(1), &self.image, span(&mut texels), region);
        texels
    }

    pub fn view(&self, kind: vk::ImageViewType) -> ViewDescription {
        let format = self.image.description.format;
        ViewDescription { kind, format, components: Default::default(), range: self.range() }
    }

    pub fn texture(&self, kind: vk::ImageViewType, isa: Isa) -> Texture {
        self.view(kind).texture(&self.image, isa)
    }
}
