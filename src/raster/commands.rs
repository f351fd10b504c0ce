//! What the queue asks of the renderer.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use parking_lot::Mutex;

use super::Counters;
use crate::pipeline::kernel::record::MAX_FEEDBACK_BUFFERS;
use crate::pipeline::{AttachmentFormats, DynamicState, GraphicsProgram, MAX_VERTEX_BINDINGS};
use crate::resource::{Bindings, Span, Surface};

/// A texel in its format's own bits, as little-endian words.
pub type PackedTexel = [u32; 4];

#[derive(Clone, Copy, Debug)]
pub enum Load {
    Keep,
    Clear(PackedTexel),
    DontCare,
}

#[derive(Clone, Copy, Debug)]
pub struct Attachment {
    pub surface: Surface,
    pub load: Load,
    /// False if nobody reads what the pass leaves in `surface`.
    pub store: bool,
    pub resolve: Option<(Surface, vk::ResolveModeFlags)>,
    /// Its layout lets shaders read it during the pass.
    pub is_readable: bool,
}

/// Attachments of one sample are drawn with more, and resolved into themselves.
#[derive(Clone, Copy, Debug)]
pub struct Upsampling {
    pub samples: u32,
    pub depth_mode: vk::ResolveModeFlags,
    pub stencil_mode: vk::ResolveModeFlags,
    pub flags: vk::RenderingFlags,
}

/// One subpass, or one span of dynamic rendering.
#[derive(Clone, Debug, Default)]
pub struct Targets {
    pub area: vk::Rect2D,
    /// Ignored if there is a view mask.
    pub layers: u32,
    pub view_mask: u32,
    pub colors: Vec<Option<Attachment>>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
    /// The queue carries this out, and the renderer ignores it.
    pub upsampling: Option<Upsampling>,
}

impl Targets {
    pub fn formats(&self) -> AttachmentFormats {
        let format = |attachment: &Option<Attachment>| Some(attachment.as_ref()?.surface.format);
        let colors = std::array::from_fn(|index| format(self.colors.get(index)?));
        AttachmentFormats { colors, depth: format(&self.depth), has_stencil: self.stencil.is_some() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Color(u32),
    Depth,
    Stencil,
}

#[derive(Clone, Debug)]
pub struct Clear {
    pub target: Target,
    pub texel: PackedTexel,
    pub rect: vk::Rect2D,
    /// Ignored if there is a view mask.
    pub layers: Range<u32>,
}

/// Transform feedback while it is active.
#[derive(Debug)]
pub struct Feedback {
    pub buffers: [Span; MAX_FEEDBACK_BUFFERS],
    /// Where each buffer's next vertex goes. Up to date once the renderer has finished its draws.
    pub offsets: Mutex<[usize; MAX_FEEDBACK_BUFFERS]>,
}

/// Shared, so that a draw which changes nothing copies nothing. The queue changes a part with `Arc::make_mut`.
#[derive(Clone)]
pub struct DrawState {
    pub program: Arc<GraphicsProgram>,
    pub dynamic: Arc<DynamicState>,
    pub bindings: Arc<Bindings>,
    pub vertex_buffers: Arc<[Span; MAX_VERTEX_BINDINGS]>,
    pub counters: Option<Arc<Counters>>,
    pub feedback: Option<Arc<Feedback>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Indices {
    pub buffer: Span,
    /// 1, 2 or 4.
    pub bytes: u32,
    pub vertex_offset: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Draw {
    pub indices: Option<Indices>,
    /// The first vertex, or the first index.
    pub first: u32,
    pub count: u32,
    pub first_instance: u32,
    pub instance_count: u32,
    pub draw_index: u32,
}
