//! The attachments of one pass of dynamic rendering.

use ash::vk;

use super::View;
use super::image::aspects;

#[derive(Clone, Copy)]
pub struct Attachment {
    pub view: View,
    /// With none, the pass starts from what the view holds.
    pub clear: Option<vk::ClearValue>,
    pub store: bool,
    pub resolve: Option<(View, vk::ResolveModeFlags)>,
}

impl Attachment {
    pub fn load(view: View) -> Self {
        Self { view, clear: None, store: true, resolve: None }
    }

    pub fn color(view: View, float32: [f32; 4]) -> Self {
        Self { clear: Some(vk::ClearValue { color: vk::ClearColorValue { float32 } }), ..Self::load(view) }
    }

    pub fn depth(view: View, depth: f32, stencil: u32) -> Self {
        let depth_stencil = vk::ClearDepthStencilValue { depth, stencil };
        Self { clear: Some(vk::ClearValue { depth_stencil }), ..Self::load(view) }
    }

    /// Lets the driver drop the contents when the pass ends.
    pub fn transient(self) -> Self {
        Self { store: false, ..self }
    }

    /// Averages the samples into `target` when the pass ends.
    pub fn resolved(self, target: View) -> Self {
        Self { resolve: Some((target, vk::ResolveModeFlags::AVERAGE)), ..self }
    }

    pub(super) fn info(&self) -> vk::RenderingAttachmentInfo<'static> {
        let (target, mode) = self.resolve.unwrap_or_default();
        vk::RenderingAttachmentInfo::default()
            .image_view(self.view.handle)
            .image_layout(vk::ImageLayout::GENERAL)
            .load_op(if self.clear.is_some() { vk::AttachmentLoadOp::CLEAR } else { vk::AttachmentLoadOp::LOAD })
            .clear_value(self.clear.unwrap_or_default())
            .store_op(if self.store { vk::AttachmentStoreOp::STORE } else { vk::AttachmentStoreOp::DONT_CARE })
            .resolve_mode(mode)
            .resolve_image_view(target.handle)
            .resolve_image_layout(vk::ImageLayout::GENERAL)
    }
}

#[derive(Clone)]
pub struct Pass {
    pub colors: Vec<Attachment>,
    pub depth_stencil: Option<Attachment>,
    pub area: vk::Rect2D,
    /// If the attachments have fewer, the device needs `VK_EXT_multisampled_render_to_single_sampled`.
    pub samples: vk::SampleCountFlags,
    pub layers: u32,
    pub view_mask: u32,
}

impl Pass {
    /// A pass over the whole of `attachments`, of which one may be for depth and stencil.
    pub fn new(attachments: &[Attachment]) -> Self {
        let is_color = |attachment: &Attachment| aspects(attachment.view.format) == vk::ImageAspectFlags::COLOR;
        let (colors, mut others): (Vec<_>, Vec<_>) = attachments.iter().copied().partition(is_color);
        let View { extent, samples, .. } = attachments[0].view;
        Self { colors, depth_stencil: others.pop(), area: extent.into(), samples, layers: 1, view_mask: 0 }
    }

    /// The depth attachment and the stencil attachment.
    pub(super) fn depth_and_stencil(&self) -> [Option<Attachment>; 2] {
        [vk::ImageAspectFlags::DEPTH, vk::ImageAspectFlags::STENCIL]
            .map(|aspect| self.depth_stencil.filter(|attachment| aspects(attachment.view.format).contains(aspect)))
    }
}
