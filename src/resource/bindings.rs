//! What a shader sees of a command buffer's state.

pub const MAX_SETS: usize = 8;
pub const MAX_DYNAMIC_BUFFERS: usize = 32;
pub const MAX_PUSH_CONSTANT_BYTES: usize = 256;

/// A range of device memory, whose owner the application keeps alive. Also a buffer descriptor. Below 2³¹ bytes
/// wherever a shader sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Span {
    pub address: usize,
    pub size: usize,
}

impl Span {
    /// What is left after `offset` bytes.
    pub fn skip(self, offset: usize) -> Self {
        let offset = offset.min(self.size);
        Self { address: self.address + offset, size: self.size - offset }
    }

    /// No more than its first `size` bytes.
    pub fn take(self, size: usize) -> Self {
        Self { address: self.address, size: self.size.min(size) }
    }
}

#[derive(Clone)]
#[repr(C)]
pub struct Bindings {
    /// The address of each set's descriptors.
    pub sets: [usize; MAX_SETS],
    /// The address of each set's dynamic offsets, which are by binding and element.
    pub dynamic_offsets: [usize; MAX_SETS],
    pub push_constants: [u8; MAX_PUSH_CONSTANT_BYTES],
}
