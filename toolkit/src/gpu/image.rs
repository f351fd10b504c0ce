//! Images, views and samplers.

use ash::vk;
use bytemuck::Pod;

use super::Gpu;

#[derive(Clone, Copy, Debug)]
pub struct Image {
    pub handle: vk::Image,
    pub info: vk::ImageCreateInfo<'static>,
    /// All levels and layers.
    pub view: View,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    pub handle: vk::ImageView,
    pub format: vk::Format,
    pub extent: vk::Extent2D,
    pub samples: vk::SampleCountFlags,
}

pub(super) fn aspects(format: vk::Format) -> vk::ImageAspectFlags {
    use vk::{Format, ImageAspectFlags as Aspect};
    match format {
        Format::D16_UNORM | Format::X8_D24_UNORM_PACK32 | Format::D32_SFLOAT => Aspect::DEPTH,
        Format::D16_UNORM_S8_UINT | Format::D24_UNORM_S8_UINT | Format::D32_SFLOAT_S8_UINT => {
            Aspect::DEPTH | Aspect::STENCIL
        }
        Format::S8_UINT => Aspect::STENCIL,
        _ => Aspect::COLOR,
    }
}

/// A 2D image to copy and sample. Change it with the setters of `ImageCreateInfo`.
pub fn texture_info(format: vk::Format, width: u32, height: u32) -> vk::ImageCreateInfo<'static> {
    vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(format)
        .extent(vk::Extent3D { width, height, depth: 1 })
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::TRANSFER_SRC | vk::ImageUsageFlags::TRANSFER_DST | vk::ImageUsageFlags::SAMPLED)
}

/// A 2D image to draw to as well.
pub fn target_info(format: vk::Format, width: u32, height: u32) -> vk::ImageCreateInfo<'static> {
    let info = texture_info(format, width, height);
    info.usage(match aspects(format) {
        vk::ImageAspectFlags::COLOR => info.usage | vk::ImageUsageFlags::COLOR_ATTACHMENT,
        _ => info.usage | vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT,
    })
}

/// A repeating sampler that uses `filter` within and between all levels.
pub fn sampler_info(filter: vk::Filter) -> vk::SamplerCreateInfo<'static> {
    let between =
        if filter == vk::Filter::LINEAR { vk::SamplerMipmapMode::LINEAR } else { vk::SamplerMipmapMode::NEAREST };
    vk::SamplerCreateInfo::default()
        .mag_filter(filter)
        .min_filter(filter)
        .mipmap_mode(between)
        .max_lod(vk::LOD_CLAMP_NONE)
}

impl Image {
    pub fn range(&self) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange::default()
            .aspect_mask(aspects(self.info.format))
            .level_count(self.info.mip_levels)
            .layer_count(self.info.array_layers)
    }

    /// All layers of one level.
    pub fn level(&self, level: u32) -> vk::ImageSubresourceLayers {
        vk::ImageSubresourceLayers::default()
            .aspect_mask(aspects(self.info.format))
            .mip_level(level)
            .layer_count(self.info.array_layers)
    }

    pub fn extent(&self, level: u32) -> vk::Extent3D {
        let vk::Extent3D { width, height, depth } = self.info.extent;
        let [width, height, depth] = [width, height, depth].map(|side| (side >> level).max(1));
        vk::Extent3D { width, height, depth }
    }

    /// What [`Image::view`] was made from. Change it and pass it to [`Gpu::view`] for another view.
    pub fn view_info(&self) -> vk::ImageViewCreateInfo<'static> {
        use vk::{ImageType, ImageViewType as Type};
        let cube = self.info.flags.contains(vk::ImageCreateFlags::CUBE_COMPATIBLE);
        let view_type = match (self.info.image_type, self.info.array_layers) {
            (_, 6) if cube => Type::CUBE,
            (ImageType::TYPE_1D, 1) => Type::TYPE_1D,
            (ImageType::TYPE_1D, _) => Type::TYPE_1D_ARRAY,
            (ImageType::TYPE_2D, 1) => Type::TYPE_2D,
            (ImageType::TYPE_2D, _) => Type::TYPE_2D_ARRAY,
            _ => Type::TYPE_3D,
        };
        let info = vk::ImageViewCreateInfo::default().image(self.handle).view_type(view_type);
        info.format(self.info.format).subresource_range(self.range())
    }
}

impl Gpu {
    /// An image in the `GENERAL` layout whose contents are undefined.
    pub fn image(&self, info: vk::ImageCreateInfo<'static>) -> Image {
        let device = &self.device;
        // SAFETY: the image gets memory of its own that meets its requirements.
        let handle = unsafe {
            let handle = self.own(device.create_image(&info, None).expect("vkCreateImage"));
            let memory = self.allocate(device.get_image_memory_requirements(handle), Default::default());
            device.bind_image_memory(handle, memory, 0).expect("vkBindImageMemory");
            handle
        };
        let mut image = Image { handle, info, view: View::default() };
        image.view = self.view(&image, image.view_info());
        self.run(|commands| commands.make_general(&image));
        image
    }

    /// An image whose first level holds `texels`, with the other levels filtered from it.
    pub fn texture<T: Pod>(&self, info: vk::ImageCreateInfo<'static>, texels: &[T]) -> Image {
        let image = self.image(info);
        self.write_image(&image, image.level(0), texels);
        self.run(|commands| commands.filter_levels(&image));
        image
    }

    pub fn view(&self, image: &Image, info: vk::ImageViewCreateInfo) -> View {
        // SAFETY: the image is bound.
        let handle = self.own(unsafe { self.device.create_image_view(&info, None) }.expect("vkCreateImageView"));
        let vk::Extent3D { width, height, .. } = image.extent(info.subresource_range.base_mip_level);
        View { handle, format: info.format, extent: vk::Extent2D { width, height }, samples: image.info.samples }
    }

    pub fn sampler(&self, info: vk::SamplerCreateInfo) -> vk::Sampler {
        // SAFETY: the structure outlives the call.
        self.own(unsafe { self.device.create_sampler(&info, None) }.expect("vkCreateSampler"))
    }

    pub fn write_image<T: Pod>(&self, image: &Image, part: vk::ImageSubresourceLayers, texels: &[T]) {
        self.scope(|| {
            let staging = self.buffer(texels);
            self.run(|commands| commands.upload(staging, image, part));
        });
    }

    /// The texels of `part`, layer by layer and row by row. `T` is one texel.
    pub fn read_image<T: Pod>(&self, image: &Image, part: vk::ImageSubresourceLayers) -> Vec<T> {
        let vk::Extent3D { width, height, depth } = image.extent(part.mip_level);
        self.scope(|| {
            let staging = self.empty_buffer((width * height * depth * part.layer_count) as usize * size_of::<T>());
            self.run(|commands| commands.download(image, part, staging));
            self.read(staging)
        })
    }

    /// The texels of the first level.
    pub fn pixels<T: Pod>(&self, image: &Image) -> Vec<T> {
        self.read_image(image, image.level(0))
    }
}
