//! One mip level of one aspect of an image, as plain addresses.
#![allow(unsafe_code)]

use std::ops::Deref;

use super::Span;
use crate::format::Format;

/// Where texels lie, which promises nothing. They lie in rows. Depth and stencil are surfaces of their own, so `format`
/// never has both.
#[derive(Clone, Copy, Debug)]
pub struct RawSurface {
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

impl RawSurface {
    /// A single row of texels.
    pub fn row(address: usize, format: Format, width: u32) -> Self {
        Self { address, format, width, height: 1, layers: 1, samples: 1, row_pitch: 0, layer_pitch: 0, sample_pitch: 0 }
    }

    /// Of the first sample.
    pub fn texel_address(&self, x: u32, y: u32, layer: u32) -> usize {
        let in_layer = y as usize * self.row_pitch + x as usize * self.format.bytes() as usize;
        self.address + layer as usize * self.layer_pitch + in_layer
    }

    /// The address after its last texel.
    fn end(&self) -> usize {
        let [y, layer, sample] = [self.height, self.layers, self.samples].map(|count| count.saturating_sub(1));
        self.texel_address(self.width, y, layer) + sample as usize * self.sample_pitch
    }
}

/// Texels that may be accessed. As with a [`Span`], safe code can only narrow it.
#[derive(Clone, Copy, Debug)]
pub struct Surface(RawSurface);

impl Surface {
    /// # Safety
    ///
    /// Its texels meet the contract of [`Span::new`], and a few more bytes after the last are readable, as they are in
    /// device memory.
    pub unsafe fn new(raw: RawSurface) -> Self {
        Self(raw)
    }

    /// `None` unless all of its texels lie in the span. Only a copy may use it, since nothing after them is readable.
    pub fn within(span: Span, raw: RawSurface) -> Option<Self> {
        (raw.address >= span.address && raw.end() <= span.address + span.size).then_some(Self(raw))
    }

    /// The same rows as texels of another format.
    pub fn viewed_as(&self, format: Format) -> Self {
        Self(RawSurface { format, width: self.width * self.format.bytes() / format.bytes(), ..self.0 })
    }

    /// The part of a box of texels that lies in this surface. The third axis is layers.
    pub fn crop(&self, origin: [u32; 3], extent: [u32; 3]) -> Self {
        let size = [self.width, self.height, self.layers];
        let [x, y, layer] = [0, 1, 2].map(|axis| origin[axis].min(size[axis]));
        Self(RawSurface {
            address: self.texel_address(x, y, layer),
            width: extent[0].min(self.width - x),
            height: extent[1].min(self.height - y),
            layers: extent[2].min(self.layers - layer),
            ..self.0
        })
    }

    /// Those of `count` layers that it has, so the count may be `vk::REMAINING_ARRAY_LAYERS`.
    pub fn layer_range(&self, first: u32, count: u32) -> Self {
        self.crop([0, 0, first], [self.width, self.height, count])
    }
}

impl Deref for Surface {
    type Target = RawSurface;

    fn deref(&self) -> &RawSurface {
        &self.0
    }
}

#[test]
fn a_surface_is_not_made_of_a_span_that_is_too_short() {
    let mut bytes = [0u8; 20];
    let (span, format) = (crate::fixture::span(&mut bytes), Format::known(ash::vk::Format::R32_UINT));
    let rows = |row_pitch| RawSurface { height: 2, row_pitch, ..RawSurface::row(span.address, format, 2) };
    assert!(Surface::within(span, rows(12)).is_some() && Surface::within(span, rows(13)).is_none());
}
