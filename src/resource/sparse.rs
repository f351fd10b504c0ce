//! What sparse resources have in place of one piece of memory.
//!
//! A buffer, or an image without residency, is a [`Reservation`]: addresses into which the system maps the memory that
//! is bound. An image with residency cannot be, since its blocks are boxes of texels and Kiln's images are rows. It keeps
//! its texels in pages of its own, and [`crate::transfer::BoundBlocks`] copies blocks between those and the bound memory.
//! Neither kind costs a shader anything.

use std::io;
use std::ops::Range;

use ash::prelude::VkResult;
use ash::vk;

use super::memory::SLACK;
use super::{ImageDescription, Memory, Placement};
use crate::os::memory::Pages;

/// A multiple of every system's page size.
pub const SPARSE_BLOCK_BYTES: u64 = 1 << 16;

/// Where nothing is bound, it has zeros that may be overwritten.
#[derive(Debug)]
pub struct Reservation(Pages);

impl Reservation {
    pub fn new(bytes: u64, placement: Placement) -> VkResult<Self> {
        placement.pages(bytes.next_multiple_of(SPARSE_BLOCK_BYTES) as usize + SLACK).map(Self)
    }

    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// Binds memory from an offset on, or nothing.
    #[cfg(unix)]
    pub fn bind(&self, range: Range<usize>, memory: Option<(&Memory, u64)>) -> io::Result<()> {
        let Some((memory, offset)) = memory else { return self.0.show_zeros(range) };
        let (file, start) = memory.file().ok_or(io::ErrorKind::InvalidInput)?;
        self.0.show_file(range, file, start + offset)
    }

    #[cfg(not(unix))]
    pub fn bind(&self, _: Range<usize>, _: Option<(&Memory, u64)>) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// One block of an image with residency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub level: u32,
    pub layer: u32,
    /// Of its first texel.
    pub origin: [u32; 3],
}

/// Even the smallest level takes a whole block, so there is no mip tail.
impl ImageDescription {
    /// In texels: Vulkan's standard shape.
    pub fn block_shape(&self) -> [u32; 3] {
        self.format.sparse_block_shape(self.kind)
    }

    fn level_size(&self, level: u32) -> [u32; 3] {
        [self.extent.width, self.extent.height, self.extent.depth].map(|side| (side >> level).max(1))
    }

    /// Those of a box of texels, in the order in which they take memory.
    pub fn blocks_in(
        &self,
        level: u32,
        layer: u32,
        start: [u32; 3],
        size: [u32; 3],
    ) -> impl Iterator<Item = Block> + use<> {
        let (shape, limit) = (self.block_shape(), self.level_size(level));
        let along =
            move |axis: usize| (start[axis]..limit[axis].min(start[axis] + size[axis])).step_by(shape[axis] as usize);
        let rows = along(2).flat_map(move |z| along(1).map(move |y| (y, z)));
        rows.flat_map(move |(y, z)| along(0).map(move |x| Block { level, layer, origin: [x, y, z] }))
    }

    /// All of them, in the order of their offsets in an opaque binding.
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        let levels = (0..self.layers).flat_map(move |layer| (0..self.levels).map(move |level| (level, layer)));
        levels.flat_map(move |(level, layer)| self.blocks_in(level, layer, [0; 3], self.level_size(level)))
    }

    /// Between a block's texels and memory that holds them in rows.
    pub fn region_of(&self, Block { level, layer, origin }: Block) -> vk::BufferImageCopy {
        let (shape, limit) = (self.block_shape(), self.level_size(level));
        let [width, height, depth] = [0, 1, 2].map(|axis| shape[axis].min(limit[axis] - origin[axis]));
        let [x, y, z] = origin.map(u32::cast_signed);
        vk::BufferImageCopy {
            buffer_offset: 0,
            buffer_row_length: shape[0],
            buffer_image_height: shape[1],
            image_subresource: vk::ImageSubresourceLayers {
                aspect_mask: vk::ImageAspectFlags::COLOR,
                mip_level: level,
                base_array_layer: layer,
                layer_count: 1,
            },
            image_offset: vk::Offset3D { x, y, z },
            image_extent: vk::Extent3D { width, height, depth },
        }
    }
}
