//! One mip level of one aspect of an image, as plain addresses.

use crate::format::Format;

/// Texels lie in rows. Depth and stencil are surfaces of their own, so `format` never has both. Whoever holds a
/// surface relies on the application to keep its memory alive.
#[derive(Clone, Copy, Debug)]
pub struct Surface {
    pub address: usize,
    pub format: Format,
    pub width: u32,
    pub height: u32,
    /// Array layers, or the slices of a 3D image.
    pub layers: u32,
    pub samples: u32,
    pub row_pitch: usize,
    pub layer_pitch: usize,
    pub sample_pitch: usize,
}

impl Surface {
    /// A single row of texels.
    pub fn row(address: usize, format: Format, width: u32) -> Self {
        Self { address, format, width, height: 1, layers: 1, samples: 1, row_pitch: 0, layer_pitch: 0, sample_pitch: 0 }
    }

    /// Of the first sample.
    pub fn texel_address(&self, x: u32, y: u32, layer: u32) -> usize {
        let in_layer = y as usize * self.row_pitch + x as usize * self.format.bytes() as usize;
        self.address + layer as usize * self.layer_pitch + in_layer
    }

    /// The part of a box of texels that lies in this surface. The third axis is layers.
    pub fn crop(&self, origin: [u32; 3], extent: [u32; 3]) -> Self {
        let size = [self.width, self.height, self.layers];
        let [x, y, layer] = [0, 1, 2].map(|axis| origin[axis].min(size[axis]));
        Self {
            address: self.texel_address(x, y, layer),
            width: extent[0].min(self.width - x),
            height: extent[1].min(self.height - y),
            layers: extent[2].min(self.layers - layer),
            ..*self
        }
    }

    /// Those of `count` layers that it has, so the count may be `vk::REMAINING_ARRAY_LAYERS`.
    pub fn layer_range(&self, first: u32, count: u32) -> Self {
        self.crop([0, 0, first], [self.width, self.height, count])
    }
}
