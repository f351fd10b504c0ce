//! Shader modules, pipelines, pipeline caches and pipeline binaries.

mod binary;
mod cache;
mod create;
mod executable;
mod fields;
mod graphics;
mod held;
mod mappings;
mod module;
mod output;
mod rays;
mod request;
mod shader_object;

pub use self::binary::*;
pub use self::cache::*;
pub use self::create::*;
pub use self::executable::*;
pub use self::module::*;
pub use self::rays::*;
pub(super) use self::shader_object::BINARY_UUID;
pub use self::shader_object::*;
