//! Ranges of device memory.
#![allow(unsafe_code)]

use std::ops::Deref;
use std::{ptr, slice};

/// An address and a size, which promise nothing. Kernels read buffer descriptors and vertex buffers in this form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct RawSpan {
    pub address: usize,
    pub size: usize,
}

/// A range of memory that may be accessed. Safe code can read its address and size, and can only narrow it. So a
/// safe function may copy from and to one. Borrowing it takes a further promise, since spans can overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Span(RawSpan);

impl Span {
    /// # Safety
    ///
    /// Whenever this span or a part of it is accessed, those bytes are valid for the access, and no other thread has a
    /// conflicting one under way. For device memory, Vulkan's valid usage makes the application see to both.
    pub unsafe fn new(address: usize, size: usize) -> Self {
        Self(RawSpan { address, size })
    }

    /// The memory at a device address, which is empty if that is null. It ends where addresses do.
    ///
    /// # Safety
    ///
    /// As for [`Self::new`].
    pub unsafe fn at(address: u64, size: u64) -> Self {
        let size = if address == 0 { 0 } else { size.min(!address) };
        Self(RawSpan { address: address as usize, size: size as usize })
    }

    /// # Safety
    ///
    /// Nothing writes the span's bytes while the result lives.
    pub unsafe fn bytes<'a>(self) -> &'a [u8] {
        match self.size {
            0 => &[],
            // SAFETY: the span's contract, and the caller's.
            size => unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(self.address), size) },
        }
    }

    /// # Safety
    ///
    /// Nothing else accesses the span's bytes while the result lives.
    pub unsafe fn bytes_mut<'a>(self) -> &'a mut [u8] {
        match self.size {
            0 => &mut [],
            // SAFETY: the span's contract, and the caller's.
            size => unsafe { slice::from_raw_parts_mut(ptr::with_exposed_provenance_mut(self.address), size) },
        }
    }

    /// What is left after `offset` bytes.
    pub fn skip(self, offset: usize) -> Self {
        let offset = offset.min(self.size);
        Self(RawSpan { address: self.address + offset, size: self.size - offset })
    }

    /// No more than its first `size` bytes.
    pub fn take(self, size: usize) -> Self {
        Self(RawSpan { address: self.address, size: self.size.min(size) })
    }
}

impl Deref for Span {
    type Target = RawSpan;

    fn deref(&self) -> &RawSpan {
        &self.0
    }
}

#[test]
fn no_part_of_a_span_reaches_outside_it() {
    let mut bytes = [0u8; 8];
    let span = crate::fixture::span(&mut bytes);
    let (start, end) = (span.address, span.address + 8);
    assert_eq!(*span.skip(3).take(usize::MAX), RawSpan { address: start + 3, size: 5 });
    assert_eq!(*span.take(4).skip(1), RawSpan { address: start + 1, size: 3 });
    assert_eq!(*span.skip(usize::MAX), RawSpan { address: end, size: 0 });
}

#[test]
fn the_null_span_borrows_as_empty() {
    // SAFETY: it has no bytes.
    assert!(unsafe { Span::default().bytes().is_empty() && Span::default().bytes_mut().is_empty() });
}
