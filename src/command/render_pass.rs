//! Render passes, and how each subpass becomes the renderer's [`Targets`].

use std::sync::Arc;

use ash::vk;

use crate::codegen::with_default_float_mode;
use crate::format::Format;
use crate::raster::{Attachment, Load, PackedTexel, Targets, Upsampling};
use crate::resource::{ImageView, Surface};

/// Indexes the arrays of three in this module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Color,
    Depth,
    Stencil,
}

impl Aspect {
    pub const ALL: [Self; 3] = [Self::Color, Self::Depth, Self::Stencil];

    pub fn flag(self) -> vk::ImageAspectFlags {
        match self {
            Self::Color => vk::ImageAspectFlags::COLOR,
            Self::Depth => vk::ImageAspectFlags::DEPTH,
            Self::Stencil => vk::ImageAspectFlags::STENCIL,
        }
    }
}

/// The bits of a `VkClearValue`.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClearValue(pub [u32; 4]);

impl ClearValue {
    pub(super) fn pack(self, aspect: Aspect, format: Format) -> PackedTexel {
        let components = if aspect == Aspect::Stencil { [self.0[1], 0, 0, 0] } else { self.0 };
        with_default_float_mode(|| format.pack(components))
    }
}

/// The surfaces of an image view, by aspect.
#[derive(Clone, Copy, Debug, Default)]
pub struct AttachmentView([Option<Surface>; 3]);

impl AttachmentView {
    pub fn new(view: &ImageView) -> Self {
        Self(Aspect::ALL.map(|aspect| view.surface(aspect.flag())))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Operations {
    pub load: vk::AttachmentLoadOp,
    pub store: vk::AttachmentStoreOp,
}

impl Operations {
    /// One aspect of a view as a target, if the view has it.
    pub fn attachment(
        self,
        view: &AttachmentView,
        aspect: Aspect,
        clear: ClearValue,
        resolve: Option<(&AttachmentView, vk::ResolveModeFlags)>,
        is_readable: bool,
    ) -> Option<Attachment> {
        let surface = view.0[aspect as usize]?;
        let load = match self.load {
            vk::AttachmentLoadOp::CLEAR => Load::Clear(clear.pack(aspect, surface.format)),
            vk::AttachmentLoadOp::DONT_CARE => Load::DontCare,
            _ => Load::Keep,
        };
        let resolve = resolve.filter(|(_, mode)| !mode.is_empty());
        let resolve = resolve.and_then(|(view, mode)| Some((view.0[aspect as usize]?, mode)));
        let store = self.store != vk::AttachmentStoreOp::DONT_CARE;
        Some(Attachment { surface, load, store, resolve, is_readable })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct AttachmentDescription {
    pub format: Option<Format>,
    pub may_alias: bool,
    /// For colour or depth.
    pub operations: Operations,
    pub stencil_operations: Operations,
}

/// Attachments are given by their index in the render pass.
#[derive(Clone, Debug, Default)]
pub struct Subpass {
    pub view_mask: u32,
    pub inputs: Vec<Option<usize>>,
    pub colors: Vec<Option<usize>>,
    /// Empty, or one for each colour.
    pub resolves: Vec<Option<usize>>,
    pub depth_stencil: Option<usize>,
    /// Those of the colour and depth attachments whose layouts let shaders read them.
    pub readable: Vec<usize>,
    pub depth_stencil_resolve: Option<usize>,
    pub depth_resolve_mode: vk::ResolveModeFlags,
    pub stencil_resolve_mode: vk::ResolveModeFlags,
    /// With which attachments of one sample are drawn, if not with one.
    pub samples: Option<u32>,
}

impl Subpass {
    fn draws_to(&self, attachment: usize) -> bool {
        self.colors.contains(&Some(attachment)) || self.depth_stencil == Some(attachment)
    }

    fn reads(&self, attachment: usize) -> bool {
        self.inputs.contains(&Some(attachment))
    }

    fn uses(&self, attachment: usize) -> bool {
        self.draws_to(attachment)
            || self.reads(attachment)
            || self.resolves.contains(&Some(attachment))
            || self.depth_stencil_resolve == Some(attachment)
    }

    /// Without multiview, there is one view that stands for all layers.
    fn views(&self) -> u32 {
        self.view_mask.max(1)
    }
}

#[derive(Debug)]
pub struct RenderPass {
    pub attachments: Vec<AttachmentDescription>,
    pub subpasses: Vec<Subpass>,
}

/// What a pipeline needs to know of its subpass.
pub struct SubpassFormats {
    pub colors: Vec<Option<Format>>,
    pub depth_stencil: Option<Format>,
}

impl RenderPass {
    /// Up to the last attachment that is cleared.
    pub fn clear_value_count(&self) -> usize {
        let is_cleared = |attachment: &AttachmentDescription| {
            [attachment.operations.load, attachment.stencil_operations.load].contains(&vk::AttachmentLoadOp::CLEAR)
        };
        self.attachments.iter().rposition(is_cleared).map_or(0, |last| last + 1)
    }

    pub fn subpass_formats(&self, index: u32) -> SubpassFormats {
        let subpass = &self.subpasses[index as usize];
        let format = |attachment: &Option<usize>| self.attachments[(*attachment)?].format;
        SubpassFormats {
            colors: subpass.colors.iter().map(format).collect(),
            depth_stencil: format(&subpass.depth_stencil),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Framebuffer {
    /// Empty if it is imageless.
    pub views: Arc<[AttachmentView]>,
    pub layers: u32,
}

/// A render pass that has begun.
pub struct PassInstance {
    pass: Arc<RenderPass>,
    framebuffer: Framebuffer,
    area: vk::Rect2D,
    clear_values: Vec<ClearValue>,
    /// The index of the subpass to lower.
    current: usize,
}

impl PassInstance {
    pub fn new(
        pass: Arc<RenderPass>,
        framebuffer: Framebuffer,
        area: vk::Rect2D,
        clear_values: Vec<ClearValue>,
    ) -> Self {
        Self { pass, framebuffer, area, clear_values, current: 0 }
    }

    /// Passes that only clear and must run first, and the targets of the subpass itself.
    pub(super) fn next_subpass(&mut self) -> (Vec<Targets>, Targets) {
        let subpass = self.subpass();
        let color = |(index, &attachment): (usize, &Option<usize>)| {
            let resolve = subpass.resolves.get(index).copied().flatten();
            self.target(attachment?, Aspect::Color, resolve, vk::ResolveModeFlags::AVERAGE)
        };
        let plane = |aspect, mode| self.target(subpass.depth_stencil?, aspect, subpass.depth_stencil_resolve, mode);
        let targets = Targets {
            colors: subpass.colors.iter().enumerate().map(color).collect(),
            depth: plane(Aspect::Depth, subpass.depth_resolve_mode),
            stencil: plane(Aspect::Stencil, subpass.stencil_resolve_mode),
            upsampling: subpass.samples.map(|samples| Upsampling {
                samples,
                depth_mode: subpass.depth_resolve_mode,
                stencil_mode: subpass.stencil_resolve_mode,
                flags: vk::RenderingFlags::empty(),
            }),
            ..self.empty_targets(subpass.view_mask)
        };
        let clears = (0..self.pass.attachments.len()).filter_map(|index| self.early_clear(index)).collect();
        self.current += 1;
        (clears, targets)
    }

    fn subpass(&self) -> &Subpass {
        &self.pass.subpasses[self.current]
    }

    fn empty_targets(&self, view_mask: u32) -> Targets {
        Targets { area: self.area, layers: self.framebuffer.layers, view_mask, ..Targets::default() }
    }

    /// The views in which the subpass is the first to use an attachment. Its load operation applies to these.
    fn new_views(&self, attachment: usize) -> u32 {
        let earlier = self.pass.subpasses[..self.current].iter().filter(|subpass| subpass.uses(attachment));
        earlier.fold(self.subpass().views(), |views, subpass| views & !subpass.views())
    }

    /// The renderer loads all views alike, and only into its tiles, where input attachments do not look.
    fn loads_in_subpass(&self, attachment: usize) -> bool {
        let subpass = self.subpass();
        subpass.draws_to(attachment) && !subpass.reads(attachment) && self.new_views(attachment) == subpass.views()
    }

    fn operations(&self, attachment: usize, aspect: Aspect) -> Operations {
        let description = &self.pass.attachments[attachment];
        if aspect == Aspect::Stencil { description.stencil_operations } else { description.operations }
    }

    fn clear_value(&self, attachment: usize) -> ClearValue {
        self.clear_values.get(attachment).copied().unwrap_or_default()
    }

    fn target(
        &self,
        attachment: usize,
        aspect: Aspect,
        resolve: Option<usize>,
        mode: vk::ResolveModeFlags,
    ) -> Option<Attachment> {
        let mut operations = self.operations(attachment, aspect);
        if !self.loads_in_subpass(attachment) {
            operations.load = vk::AttachmentLoadOp::LOAD;
        }
        let is_used_later = self.pass.subpasses[self.current + 1..].iter().any(|later| later.uses(attachment));
        if is_used_later || self.pass.attachments[attachment].may_alias {
            operations.store = vk::AttachmentStoreOp::STORE;
        }
        let views = &self.framebuffer.views;
        let resolve = resolve.map(|resolve| (&views[resolve], mode));
        let is_readable = self.subpass().readable.contains(&attachment);
        operations.attachment(&views[attachment], aspect, self.clear_value(attachment), resolve, is_readable)
    }

    /// A pass of its own for a clear that is due now, and that the subpass cannot do.
    fn early_clear(&self, attachment: usize) -> Option<Targets> {
        let subpass = self.subpass();
        let is_overwritten = subpass.resolves.contains(&Some(attachment)) && !subpass.reads(attachment);
        if !subpass.uses(attachment) || is_overwritten || self.loads_in_subpass(attachment) {
            return None;
        }
        let views = Some(self.new_views(attachment)).filter(|&views| views != 0)?;
        let [color, depth, stencil] = Aspect::ALL.map(|aspect| {
            let operations = Operations { store: vk::AttachmentStoreOp::STORE, ..self.operations(attachment, aspect) };
            let view = &self.framebuffer.views[attachment];
            let target = operations.attachment(view, aspect, self.clear_value(attachment), None, false);
            target.filter(|target| matches!(target.load, Load::Clear(_)))
        });
        let empty = self.empty_targets(views & subpass.view_mask);
        color.or(depth).or(stencil).map(|_| Targets { colors: vec![color], depth, stencil, ..empty })
    }
}
