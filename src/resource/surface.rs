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
