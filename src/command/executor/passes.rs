//! Passes, and clearing inside them.

use ash::prelude::VkResult;
use ash::vk;

use super::Executor;
use crate::command::{Aspect, ClearAttachment};
use crate::pipeline::Locations;
use crate::raster::{Attachment, Clear, Load, Target, Targets};

impl Executor<'_> {
    pub(super) fn begin_rendering(&mut self, mut targets: Targets) -> VkResult<()> {
        let give_up = |_: &_| self.monitor.lose_device("there is no memory for an attachment's extra samples");
        self.upsampler.substitute(self.workers, &mut targets).inspect_err(give_up)?;
        self.renderer.begin(&targets);
        (self.pass, self.link_is_stale) = (Some(targets), true);
        Ok(())
    }

    pub(super) fn end_rendering(&mut self) {
        self.set_locations(Locations::default());
        self.renderer.end();
        self.bound_blocks.settle_aliases(self.workers);
        self.pass = None;
        self.report_done();
        self.queries.complete(self.monitor);
    }

    pub(super) fn clear(&mut self, clear: &ClearAttachment) {
        let Some(pass) = &self.pass else { return };
        let (target, attachment) = match clear.aspect {
            Aspect::Color => match self.locations.of(clear.index as usize) {
                Some(location) => (Target::Color(location), pass.colors.get(clear.index as usize).copied().flatten()),
                None => return,
            },
            Aspect::Depth => (Target::Depth, pass.depth),
            Aspect::Stencil => (Target::Stencil, pass.stencil),
        };
        if let Some(attachment) = attachment {
            let vk::ClearRect { rect, base_array_layer, layer_count } = clear.rect;
            let texel = clear.value.pack(clear.aspect, attachment.surface.format);
            self.renderer.clear(&Clear {
                target,
                texel,
                rect,
                layers: base_array_layer..base_array_layer + layer_count,
            });
        }
    }

    /// Goes on with the same pass, with its colour attachments in another order.
    pub(super) fn set_locations(&mut self, locations: Locations) {
        let Some(pass) = self.pass.as_ref().filter(|_| locations != self.locations) else { return };
        let keep = |attachment: Option<Attachment>| Some(Attachment { load: Load::Keep, ..attachment? });
        let colors = locations.arrange(pass.colors.iter().copied().map(keep));
        self.renderer.suspend();
        self.renderer.begin(&Targets { colors, depth: keep(pass.depth), stencil: keep(pass.stencil), ..*pass });
        (self.locations, self.link_is_stale) = (locations, true);
    }
}
