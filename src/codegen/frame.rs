//! A kernel's frame: the memory that its caller provides, and that outlives its barriers.

use crate::abi::MAX_LANES;

/// The unit of a kernel's frame: one vector, and one cache line.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub [u32; MAX_LANES]);

/// The start of a frame.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Header {
    /// Where to go on after a barrier, or zero.
    pub resume: u64,
    pub params: u64,
    /// The address of a waiting frame that machine code goes on with in place of returning, or zero.
    pub next: u64,
}

/// Machine code keeps its spilled registers from this byte of the frame on.
pub const SPILLS_OFFSET: usize = size_of::<Line>();

impl Header {
    /// Panics if the frame is empty.
    pub fn of(frame: &mut [Line]) -> &mut Self {
        bytemuck::from_bytes_mut(&mut bytemuck::bytes_of_mut(&mut frame[0])[..size_of::<Self>()])
    }
}
