//! What the stages of a ray tracing pipeline and the code that calls them agree on.
//!
//! A ray stays in its lane through every shader that it reaches. So a payload is a variable in the private memory of the
//! shader that traces, which the shaders below it address in the same way.

use crate::abi::MAX_LANES;
use crate::bvh::row;

/// A hit's attributes take a word for each of `maxRayHitAttributeSize` bytes, since narrow numbers are widened.
pub const ATTRIBUTE_WORDS: usize = 32;

/// Addresses are `usize`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct RayContext {
    /// The routine that takes a [`RayCall`], and its first pointer. The second is a payload.
    pub routine: usize,
    pub caller: usize,
    /// A [`crate::bvh::Query`] for each lane, and [`ATTRIBUTE_WORDS`] rows, in the stages that have a ray.
    pub queries: usize,
    pub attributes: usize,
    /// The payload or the callable data, and its size for one lane.
    pub incoming: usize,
    pub incoming_bytes: u32,
    /// The data after the handle in the shader binding table: the two words of its address, and its size.
    pub record: [u32; 3],
    /// A row for [`Verdict`]s.
    pub verdicts: usize,
}

pub type Verdicts = [u32; MAX_LANES];

/// What becomes of a candidate.
#[derive(Clone, Copy)]
pub enum Verdict {
    Accepted,
    Ignored,
    /// Accepted, and the search ends.
    Last,
}

#[derive(Clone, Copy)]
pub enum RayCall {
    /// With the rows that start a query, and those of [`call_row`].
    Trace,
    /// With the record's index in [`call_row::INDEX`].
    Execute,
    /// With the distance in [`row::END`] and the kind of hit in [`call_row::INDEX`]. Gives a [`Verdict`].
    Report,
}

pub mod call_row {
    pub const RECORD_OFFSET: usize = super::row::SPARE;
    pub const RECORD_STRIDE: usize = RECORD_OFFSET + 1;
    /// Of the miss shader, when tracing.
    pub const INDEX: usize = RECORD_STRIDE + 1;
    pub const PAYLOAD_BYTES: usize = INDEX + 1;
}
