//! What shaders need of the driver that is the same for every draw and dispatch.

use std::ptr;
use std::sync::LazyLock;

use crate::bvh;
use crate::resource::{Sampler, Texture};

/// All are addresses.
#[repr(C)]
pub struct Services {
    /// What a null descriptor points to.
    pub(super) null_descriptor: [usize; 2],
    /// The routine that takes a [`bvh::Request`].
    pub(super) queries: usize,
}

pub static SERVICES: LazyLock<Services> = LazyLock::new(|| Services {
    null_descriptor: [ptr::from_ref(Texture::null()) as usize, ptr::from_ref(Sampler::null()) as usize],
    queries: bvh::best_routine() as usize,
});
