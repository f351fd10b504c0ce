//! Images.
#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ash::prelude::VkResult;
use ash::vk;

use super::memory::SLACK;
use super::{
    DecodedCopy, MEMORY_ALIGNMENT, Placement, RawSurface, Reservation, SPARSE_BLOCK_BYTES, Surface, requirements,
};
use crate::format::{Format, MAX_IMAGE_BYTES, MAX_IMAGE_SIDE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// The size of a level, in texels or blocks of `format`. Subsampled planes of odd size round up.
    pub(super) fn level(&self, format: Format, divisors: [u32; 2], level: u32) -> RawSurface {
        let Self { extent, layers, samples, .. } = *self;
        let sides = [extent.width.div_ceil(divisors[0]), extent.height.div_ceil(divisors[1]), extent.depth];
        let [width, height, depth] = sides.map(|side| (side >> level).max(1));
        let (width, height) = (width.div_ceil(format.block()[0]), height.div_ceil(format.block()[1]));
        RawSurface { height, layers: layers.saturating_mul(depth), samples, ..RawSurface::row(0, format, width) }
    }

    /// The levels of a plane from an offset on, and where they end. `pad` gives the pitch of a row or a sample's plane.
    fn lay_out(&self, (format, divisors): Plane, start: usize, pad: Padding) -> (Vec<RawSurface>, usize) {
        let (mut levels, mut end) = (vec![], start);
        for level in 0..self.levels.min(MAX_IMAGE_SIDE.ilog2() + 1) {
            let size = self.level(format, divisors, level);
            let address = end.checked_next_multiple_of(MEMORY_ALIGNMENT as usize).unwrap_or(usize::MAX);
            let row_pitch = pad(size.width as usize * format.bytes() as usize);
            let sample_pitch = pad(row_pitch.saturating_mul(size.height as usize));
            let layer_pitch = sample_pitch.saturating_mul(size.samples as usize);
            end = layer_pitch.saturating_mul(size.layers as usize).saturating_add(address);
            levels.push(RawSurface { address, row_pitch, layer_pitch, sample_pitch, ..size });
        }
        (levels, end)
    }
}

/// A format, and how many of the image's texels across and down share one of its own.
type Plane = (Format, [u32; 2]);

type Padding = fn(usize) -> usize;

/// Rows that lie a multiple of this apart would compete for a few sets of the cache.
const CONFLICTING_PITCH: usize = 1024;
const CACHE_LINE: usize = 64;

const TIGHT: Padding = |pitch| pitch;
const SPREAD: Padding =
    |pitch| if pitch.is_multiple_of(CONFLICTING_PITCH) { pitch.saturating_add(CACHE_LINE) } else { pitch };
/// At least [`SPREAD`], and unlike that, never less for a larger pitch.
const ROOM_TO_SPREAD: Padding =
    |pitch| if pitch >= CONFLICTING_PITCH { pitch.saturating_add(CACHE_LINE) } else { pitch };

/// An image has up to three planes: colour, or depth and stencil, or luma and chroma, or compressed blocks and
/// most often a decoded copy of them for sampling. A plane is its levels in order, a level its layers or slices, and a
/// layer its samples.
#[derive(Debug)]
pub struct Image {
    pub description: ImageDescription,
    /// The levels of each plane, with offsets for addresses.
    planes: [Vec<RawSurface>; 3],
    /// By plane if they are disjoint. Otherwise only the first counts.
    sizes: [usize; 3],
    addresses: [AtomicUsize; 3],
    /// The offsets of the states of a decoded copy's pages.
    page_states: Range<usize>,
    /// Set if it brings its own addresses.
    pub reservation: Option<Reservation>,
    /// With sparse residency: an image of the same size, whose texels are one where memory is bound and zero elsewhere.
    pub residency: Option<Box<Self>>,
}

impl Image {
    /// Cheap, so it also serves queries about images that do not exist.
    ///
    /// A larger image must never need less memory than a smaller one. So an image asks for what its roomiest layout
    /// would take, up to the limit, and then takes the best layout that fits.
    pub fn new(description: ImageDescription) -> VkResult<Self> {
        const LIMIT: usize = MAX_IMAGE_BYTES as usize;
        let is_optimal = description.tiling == vk::ImageTiling::OPTIMAL;
        let [best, roomiest] = if is_optimal { [SPREAD, ROOM_TO_SPREAD] } else { [TIGHT; 2] };
        // A copy of blocks that shaders or the host write would go stale.
        let wants_copy = description.format.scheme().is_some() && is_optimal && !description.has_writable_blocks();
        let sizes = Self::laid_out(description, roomiest, wants_copy).sizes.map(|size| size.min(LIMIT));
        let layouts = [(best, wants_copy), (TIGHT, wants_copy), (TIGHT, false)].into_iter();
        let mut images = layouts.map(|(padding, has_copy)| Self::laid_out(description, padding, has_copy));
        let image = images.find(|image| image.sizes.iter().all(|&size| size <= LIMIT));
        Ok(Self { sizes, ..image.ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)? })
    }

    fn laid_out(description: ImageDescription, padding: Padding, has_copy: bool) -> Self {
        let format = description.format;
        let formats = match format.plane(vk::ImageAspectFlags::DEPTH) {
            Some(depth) => [Some(depth), format.plane(vk::ImageAspectFlags::STENCIL)],
            None => [Some(format), has_copy.then(|| format.decoded())],
        };
        let planes = format.ycbcr_planes();
        let planes = planes.unwrap_or_else(|| formats.into_iter().flatten().map(|format| (format, [1, 1])).collect());
        let (sizes, addresses) = Default::default();
        let mut image = Self {
            description,
            planes: Default::default(),
            sizes,
            addresses,
            page_states: 0..0,
            reservation: None,
            residency: None,
        };
        for (index, plane) in planes.into_iter().enumerate() {
            let size = &mut image.sizes[image.binding(index)];
            (image.planes[index], *size) = description.lay_out(plane, *size, padding);
        }
        if has_copy {
            let end = image.sizes[0];
            image.sizes[0] = end.saturating_add(DecodedCopy::page_count(end - image.planes[1][0].address));
            image.page_states = end..image.sizes[0];
        }
        image
    }

    /// For the application's own memory, which has no slack after it.
    pub fn with_slack(self) -> Self {
        Self { sizes: self.sizes.map(|size| size + SLACK), ..self }
    }

    /// For a sparse image, or one that only the driver knows. It is bound from the start, and its planes are not disjoint.
    pub fn with_own_pages(mut self) -> VkResult<Self> {
        if self.has_residency() {
            let (flags, format) = (vk::ImageCreateFlags::empty(), Format::known(vk::Format::R8_UNORM));
            self.residency =
                Some(Box::new(Self::new(ImageDescription { flags, format, ..self.description })?.with_own_pages()?));
        }
        let reservation = Reservation::new(self.sizes[0] as u64, Placement::Anywhere)?;
        self.addresses[0] = reservation.address().into();
        Ok(Self { reservation: Some(reservation), ..self })
    }

    pub fn has_residency(&self) -> bool {
        self.description.flags.contains(vk::ImageCreateFlags::SPARSE_RESIDENCY)
    }

    /// Which of the sizes and addresses is a plane's.
    fn binding(&self, plane: usize) -> usize {
        let is_disjoint = self.description.flags.contains(vk::ImageCreateFlags::DISJOINT);
        if is_disjoint && self.description.format.is_planar() { plane } else { 0 }
    }

    pub fn requirements(&self, aspect: vk::ImageAspectFlags) -> vk::MemoryRequirements {
        let size = match self.has_residency() {
            true => self.description.blocks().count() as u64 * SPARSE_BLOCK_BYTES,
            false => self.sizes[self.binding(self.plane_index(aspect))] as u64,
        };
        requirements(size, self.description.flags.contains(vk::ImageCreateFlags::SPARSE_BINDING))
    }

    /// The aspect counts only if the planes are disjoint.
    ///
    /// # Safety
    ///
    /// The [`Self::requirements`] from `address` on lie in a [`super::Memory`], and meet the contract of
    /// [`super::Span::new`].
    pub unsafe fn bind(&self, aspect: vk::ImageAspectFlags, address: usize) {
        self.addresses[self.binding(self.plane_index(aspect))].store(address, Ordering::Relaxed);
    }

    /// Of its first plane. Zero until it is bound.
    pub fn address(&self) -> usize {
        self.addresses[0].load(Ordering::Relaxed)
    }

    /// Words that are equal only for images whose views would be the same.
    pub(super) fn identity(&self) -> impl Iterator<Item = u64> {
        let ImageDescription { flags, kind, format, extent, levels, layers, samples, tiling, usage } = self.description;
        let modes = [kind.as_raw(), format.vk().as_raw(), tiling.as_raw()].map(i32::cast_unsigned);
        let sizes =
            [flags.as_raw(), usage.as_raw(), extent.width, extent.height, extent.depth, levels, layers, samples];
        let addresses = self.addresses.iter().map(|address| address.load(Ordering::Relaxed) as u64);
        modes.into_iter().chain(sizes).map(u64::from).chain(addresses)
    }

    pub fn is_volume(&self) -> bool {
        self.description.kind == vk::ImageType::TYPE_3D
    }

    /// Needs no memory to be bound.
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

    /// All layers or slices of a level. A compressed image's surface is measured in blocks. It is empty until the image
    /// is bound.
    pub fn surface(&self, aspect: vk::ImageAspectFlags, level: u32) -> Surface {
        self.placed(self.plane_index(aspect), level)
    }

    /// `None` unless the image is compressed and has one. Whoever writes blocks must mark them stale in it.
    pub fn decoded_copy(&self) -> Option<DecodedCopy> {
        let levels = (0..self.planes[0].len() as u32).map(|level| (self.placed(0, level), self.placed(1, level)));
        let states = self.address() + self.page_states.start..self.address() + self.page_states.end;
        (!states.is_empty()).then(|| DecodedCopy::new(levels.collect(), states))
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
        let (surface, start) =
            (self.planes[plane][level as usize], self.addresses[self.binding(plane)].load(Ordering::Relaxed));
        let surface = if start == 0 { RawSurface { width: 0, height: 0, layers: 0, ..surface } } else { surface };
        // SAFETY: the level lies in what was bound.
        unsafe { Surface::new(RawSurface { address: start + surface.address, ..surface }) }
    }
}
