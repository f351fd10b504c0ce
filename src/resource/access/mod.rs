//! The routines through which shaders reach images and texel buffers.

mod request;

pub use request::{Lod, Operation, Request, VIEW_BASE_OFFSET, row};

pub struct Texture {}

impl Texture {
    pub fn null() -> &'static Self {
        todo!()
    }
}
