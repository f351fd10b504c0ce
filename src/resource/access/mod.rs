//! The routines through which shaders reach images and texel buffers.
//!
//! A lane's result depends on its own quad alone. Where the lanes together choose a shortcut, such as loading
//! neighbours in pairs or skipping a level, the shortcut gives the same bits as the long way.

mod cube;
mod filter;
mod footprint;
mod lod;
mod position;
mod request;
mod routines;
mod sample;
mod storage;
#[cfg(test)]
mod tests;
mod texels;
mod texture;
mod ycbcr;

pub use request::{Lod, Operation, Request, VIEW_BASE_OFFSET, row};
pub use texels::{load_words, store_words};
pub use texture::Texture;
pub use ycbcr::Conversion;
