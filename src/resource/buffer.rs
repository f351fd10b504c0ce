//! Buffers and their views.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicUsize, Ordering};

use ash::prelude::VkResult;
use ash::vk;

use super::Texture;
use super::memory::STRUCTURE_ALIGNMENT;
use super::{Placement, RawSurface, Reservation, Span, requirements};
use crate::abi::Isa;
use crate::format::Format;

/// `maxTexelBufferElements`. It keeps offsets below 2³¹.
pub const MAX_TEXEL_BUFFER_ELEMENTS: u32 = 1 << 27;

#[derive(Debug)]
pub struct Buffer {
    size: u64,
    holds_structures: bool,
    address: AtomicUsize,
    /// Set if it is sparse.
    pub reservation: Option<Reservation>,
}

impl Buffer {
    /// It has no memory until it is bound.
    pub fn new(size: u64, holds_structures: bool) -> Self {
        Self { size, holds_structures, address: AtomicUsize::new(0), reservation: None }
    }

    pub fn sparse(size: u64, placement: Placement) -> VkResult<Self> {
        let reservation = Reservation::new(size, placement)?;
        Ok(Self {
            size,
            holds_structures: false,
            address: reservation.address().into(),
            reservation: Some(reservation),
        })
    }

    pub fn requirements(&self) -> vk::MemoryRequirements {
        let needed = requirements(self.size, self.reservation.is_some());
        if self.holds_structures { needed.alignment(STRUCTURE_ALIGNMENT) } else { needed }
    }

    /// # Safety
    ///
    /// The buffer's size in bytes from `address` on meets the contract of [`Span::new`].
    pub unsafe fn bind(&self, address: usize) {
        self.address.store(address, Ordering::Relaxed);
    }

    /// Also the device address.
    pub fn address(&self) -> usize {
        self.address.load(Ordering::Relaxed)
    }

    /// The part of a range that lies in the buffer, so `size` may be `vk::WHOLE_SIZE`.
    pub fn span(&self, offset: u64, size: u64) -> Span {
        let offset = offset.min(self.size);
        match self.address() {
            0 => Span::default(),
            // SAFETY: the range lies in what was bound.
            address => unsafe { Span::new(address + offset as usize, size.min(self.size - offset) as usize) },
        }
    }
}

pub struct BufferView {
    /// `None` if the range is too short for a texel.
    pub(super) texture: Option<Box<Texture>>,
}

impl BufferView {
    pub fn new(span: Span, format: Format, isa: Isa) -> Self {
        let texels = (span.size / format.bytes() as usize).min(MAX_TEXEL_BUFFER_ELEMENTS as usize) as u32;
        let levels = [RawSurface::row(span.address, format, texels)];
        let texture = || Texture::new(&levels, vk::ImageViewType::TYPE_1D, format, Default::default(), isa);
        Self { texture: (texels > 0).then(|| Box::new(texture())) }
    }
}
