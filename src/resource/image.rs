//! Images.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ash::prelude::VkResult;
use ash::vk;

use super::memory::SLACK;
use super::{MEMORY_ALIGNMENT, Surface};
use crate::format::{Format, MAX_IMAGE_BYTES, MAX_IMAGE_SIDE};

#[derive(Clone, Copy, Debug)]
pub struct ImageDescription {
    pub flags: vk::ImageCreateFlags,
    pub kind: vk::ImageType,
    pub format: Format,
    pub extent: vk::Extent3D,
    pub levels: u32,
    pub layers: u32,
    pub samples: u32,
    /// Both are rows, and those of linear tiling have no gaps.
    pub tiling: vk::ImageTiling,
    pub usage: vk::ImageUsageFlags,
}

impl ImageDescription {
    /// Whether shaders or attachments may write the blocks of a compressed image, through an uncompressed view.
    fn has_writable_blocks(&self) -> bool {
        self.flags.contains(vk::ImageCreateFlags::BLOCK_TEXEL_VIEW_COMPATIBLE)
            && self.usage.intersects(vk::ImageUsageFlags::STORAGE | vk::ImageUsageFlags::COLOR_ATTACHMENT)
    }

    /// The levels of a plane from an offset on, and where they end. `None` if the numbers overflow.
    pub(super) fn lay_out(&self, format: Format, divisors: [u32; 2], start: usize) -> Option<(Vec<Surface>, usize)> {
        let (mut levels, mut end) = (vec![], start);
        for level in 0..self.levels.min(MAX_IMAGE_SIDE.ilog2() + 1) {
            let surface =
                self.level(format, divisors, level, end.checked_next_multiple_of(MEMORY_ALIGNMENT as usize)?)?;
            end = surface.layer_pitch.checked_mul(surface.layers as usize)?.checked_add(surface.address)?;
            levels.push(surface);
        }
        Some((levels, end))
    }

    fn level(&self, format: Format, divisors: [u32; 2], level: u32, address: usize) -> Option<Surface> {
        let Self { extent, layers, samples, tiling, .. } = *self;
        let sides = [extent.width / divisors[0], extent.height / divisors[1], extent.depth];
        let [width, height, depth] = sides.map(|side| (side >> level).max(1));
        let (width, height) = (width.div_ceil(format.block()[0]), height.div_ceil(format.block()[1]));
        let layers = layers.checked_mul(depth)?;
        let mut row_pitch = width as usize * format.bytes() as usize;
        let mut sample_pitch = row_pitch.checked_mul(height as usize)?;
        // The largest images have no room for padding.
        if tiling == vk::ImageTiling::OPTIMAL
            && sample_pitch.saturating_mul(layers as usize) <= MAX_IMAGE_BYTES as usize / 16
        {
            row_pitch = spread_over_cache(row_pitch);
            sample_pitch = spread_over_cache(row_pitch * height as usize);
        }
        let layer_pitch = sample_pitch.checked_mul(samples as usize)?;
        Some(Surface { address, format, width, height, layers, samples, row_pitch, layer_pitch, sample_pitch })
    }
}

/// An image has up to three planes: colour, or depth and stencil, or luma and chroma, or compressed blocks and
/// most often a decoded copy of them for sampling. A plane is its levels in order, a level its layers or slices, and a
/// layer its samples.
#[derive(Debug)]
pub struct Image {
    pub description: ImageDescription,
    /// The levels of each plane, with offsets for addresses.
    planes: [Vec<Surface>; 3],
    /// By plane if they are disjoint. Otherwise only the first counts.
    sizes: [usize; 3],
    addresses: [AtomicUsize; 3],
}

impl Image {
    /// Cheap, so it also serves queries about images that do not exist.
    pub fn new(description: ImageDescription) -> VkResult<Self> {
        let format = description.format;
        let formats = match format.plane(vk::ImageAspectFlags::DEPTH) {
            Some(depth) => [Some(depth), format.plane(vk::ImageAspectFlags::STENCIL)],
            None => [Some(format), None],
        };
        let planes = format.ycbcr_planes();
        let planes = planes.unwrap_or_else(|| formats.into_iter().flatten().map(|format| (format, [1, 1])).collect());
        let mut image = Self { description, planes: Default::default(), sizes: [0; 3], addresses: Default::default() };
        for (plane, (format, divisors)) in planes.into_iter().enumerate() {
            let size = &mut image.sizes[image.binding(plane)];
            (image.planes[plane], *size) = description
                .lay_out(format, divisors, *size)
                .filter(|&(_, end)| end as u64 <= MAX_IMAGE_BYTES)
                .ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?;
        }
        if format.scheme().is_some() {
            image.add_decoded_copy().ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?;
        }
        Ok(image)
    }

    /// Leaves out a copy that would go stale or does not fit. `None` if lookups could not even number the texels.
    fn add_decoded_copy(&mut self) -> Option<()> {
        let (levels, end) = self.description.lay_out(self.description.format.decoded(), [1, 1], self.sizes[0])?;
        u32::try_from(end).ok()?;
        if !self.description.has_writable_blocks() {
            // A larger image must never need less memory than a smaller one.
            self.sizes[0] = end.min(MAX_IMAGE_BYTES as usize);
            self.planes[1] = if self.sizes[0] == end { levels } else { vec![] };
        }
        Some(())
    }

    /// For the application's own memory, which has no slack after it.
    pub fn with_slack(self) -> Self {
        Self { sizes: self.sizes.map(|size| size + SLACK), ..self }
    }

    /// Which of the sizes and addresses is a plane's.
    fn binding(&self, plane: usize) -> usize {
        let is_disjoint = self.description.flags.contains(vk::ImageCreateFlags::DISJOINT);
        if is_disjoint && self.description.format.is_planar() { plane } else { 0 }
    }

    /// `memory_type_bits` is left for the caller.
    pub fn requirements(&self, aspect: vk::ImageAspectFlags) -> vk::MemoryRequirements {
        let size = self.sizes[self.binding(self.plane_index(aspect))] as u64;
        vk::MemoryRequirements { size, alignment: MEMORY_ALIGNMENT, memory_type_bits: 0 }
    }

    /// The address must lie in a [`super::Memory`]. The aspect counts only if the planes are disjoint.
    pub fn bind(&self, aspect: vk::ImageAspectFlags, address: usize) {
        self.addresses[self.binding(self.plane_index(aspect))].store(address, Ordering::Relaxed);
    }

    pub fn address(&self) -> usize {
        self.addresses[0].load(Ordering::Relaxed)
    }

    pub fn is_volume(&self) -> bool {
        self.description.kind == vk::ImageType::TYPE_3D
    }

    pub fn subresource_layout(&self, subresource: vk::ImageSubresource) -> vk::SubresourceLayout {
        let surface = self.planes[self.plane_index(subresource.aspect_mask)][subresource.mip_level as usize];
        let pitch = surface.layer_pitch as u64;
        vk::SubresourceLayout {
            offset: surface.texel_address(0, 0, subresource.array_layer) as u64,
            size: pitch * u64::from(if self.is_volume() { surface.layers } else { 1 }),
            row_pitch: surface.row_pitch as u64,
            array_pitch: pitch,
            depth_pitch: pitch,
        }
    }

    /// Of one layer of a level, or of all its slices, with no gaps.
    pub fn packed_bytes(&self, subresource: vk::ImageSubresource) -> u64 {
        let surface = self.planes[self.plane_index(subresource.aspect_mask)][subresource.mip_level as usize];
        let depth = if self.is_volume() { surface.layers } else { 1 };
        [surface.width, surface.height, depth, surface.format.bytes()].map(u64::from).iter().product()
    }

    /// All layers or slices of a level. A compressed image's surface is measured in blocks.
    pub fn surface(&self, aspect: vk::ImageAspectFlags, level: u32) -> Surface {
        self.placed(self.plane_index(aspect), level)
    }

    /// The decoded copy of a level of a compressed image, which whoever writes blocks must bring up to date.
    pub fn decoded_surface(&self, level: u32) -> Option<Surface> {
        (self.description.format.scheme().is_some() && !self.planes[1].is_empty()).then(|| self.placed(1, level))
    }

    /// The levels that a range names.
    pub fn levels(&self, range: &vk::ImageSubresourceRange) -> Range<u32> {
        range.base_mip_level..range.base_mip_level.saturating_add(range.level_count).min(self.planes[0].len() as u32)
    }

    fn plane_index(&self, aspect: vk::ImageAspectFlags) -> usize {
        let index = match aspect {
            vk::ImageAspectFlags::STENCIL | vk::ImageAspectFlags::PLANE_1 => 1,
            vk::ImageAspectFlags::PLANE_2 => 2,
            _ => 0,
        };
        if self.planes[index].is_empty() { 0 } else { index }
    }

    fn placed(&self, plane: usize, level: u32) -> Surface {
        let surface = self.planes[plane][level as usize];
        Surface { address: self.addresses[self.binding(plane)].load(Ordering::Relaxed) + surface.address, ..surface }
    }
}

/// Rows that lie a large power of two apart would compete for a few sets of the cache.
fn spread_over_cache(pitch: usize) -> usize {
    if pitch.is_multiple_of(1024) { pitch + 64 } else { pitch }
}
