//! Memory, buffers, images, samplers and descriptors, and the routines through which shaders reach images.

mod bindings;
mod layout;
mod surface;

pub use bindings::{Bindings, MAX_DYNAMIC_BUFFERS, MAX_PUSH_CONSTANT_BYTES, MAX_SETS, Span};
pub use layout::{BindingKind, ShaderBinding, ShaderLayout};
pub use surface::Surface;
