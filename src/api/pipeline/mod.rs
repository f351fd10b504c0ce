//! Shader modules, pipelines, pipeline caches and pipeline binaries.

mod binary;
mod cache;
mod create;
mod executable;
mod graphics;
mod module;
mod request;

pub use self::binary::*;
pub use self::cache::*;
pub use self::create::*;
pub use self::executable::*;
pub use self::module::*;

// PLACEHOLDERS: api deletes these when its own objects land.
pub struct RenderPass;
pub struct SubpassFormats {
    colors: Vec<Option<crate::format::Format>>,
    depth_stencil: Option<crate::format::Format>,
}
impl RenderPass {
    fn subpass_formats(&self, _: u32) -> SubpassFormats {
        todo!()
    }
}
super::objects! {
    ash::vk::RenderPass => RenderPass;
    ash::vk::PipelineLayout => crate::resource::PipelineLayout;
}
