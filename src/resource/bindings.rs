//! What a shader sees of a command buffer's state.

pub const MAX_SETS: usize = 8;
pub const MAX_DYNAMIC_BUFFERS: usize = 32;
pub const MAX_PUSH_CONSTANT_BYTES: usize = 256;

#[derive(Clone)]
#[repr(C)]
pub struct Bindings {
    /// The address of each set's descriptors.
    pub sets: [usize; MAX_SETS],
    /// The address of each set's dynamic offsets, which are by binding and element.
    pub dynamic_offsets: [usize; MAX_SETS],
    /// Of the resource heap and the sampler heap. Each starts one descriptor after the address of its set.
    pub heap_bytes: [u32; 2],
    pub push_constants: [u8; MAX_PUSH_CONSTANT_BYTES],
}
