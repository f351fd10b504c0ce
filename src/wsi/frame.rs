//! A presented image, in the layout that all window systems take: rows from the top, padded to four bytes.
#![allow(unsafe_code)]

use ash::vk;

use crate::command::read_bytes;
use crate::resource::{Image, Memory, Span, Surface};

/// A band stays in the processor's cache, and fits the request size of every X server.
const BAND_BYTES: usize = 128 << 10;

pub struct Frame<'a> {
    texels: Surface,
    memory: &'a Memory,
}

impl<'a> Frame<'a> {
    /// Of an image that is bound to `memory`.
    pub fn new(image: &Image, memory: &'a Memory) -> Self {
        Self { texels: image.surface(vk::ImageAspectFlags::COLOR, 0), memory }
    }

    pub fn extent(&self) -> vk::Extent2D {
        vk::Extent2D { width: self.texels.width, height: self.texels.height }
    }

    /// The distance between the rows of a band.
    pub fn stride(&self) -> usize {
        self.row_bytes().next_multiple_of(4)
    }

    fn row_bytes(&self) -> usize {
        self.texels.width as usize * self.texels.format.bytes() as usize
    }

    /// Fills `rows` with whole ones, from this one on.
    pub fn copy_rows(&self, top: usize, rows: &mut [u8]) {
        // SAFETY: the memory is borrowed, and the application may not write to an image that it has presented.
        let memory = unsafe { Span::new(self.memory.address(), self.memory.size() as usize) };
        for (y, row) in (top..).zip(rows.chunks_exact_mut(self.stride())) {
            let offset = self.texels.texel_address(0, y as u32, 0) - self.memory.address();
            read_bytes(memory.skip(offset), &mut row[..self.row_bytes()]);
        }
    }

    /// Hands over copies of a few whole rows at a time, each with the number of its first row.
    pub fn for_each_band(&self, mut take: impl FnMut(usize, &mut [u8])) {
        let (height, stride) = (self.texels.height as usize, self.stride());
        let band_rows = (BAND_BYTES / stride).clamp(1, height);
        let mut band = vec![0; band_rows * stride];
        for top in (0..height).step_by(band_rows) {
            let band = &mut band[..band_rows.min(height - top) * stride];
            self.copy_rows(top, band);
            take(top, band);
        }
    }
}
