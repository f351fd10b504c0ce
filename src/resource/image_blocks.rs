//! The blocks of an image with sparse residency.

use ash::vk;

use super::ImageDescription;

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
