//! Drawing with several samples to attachments that have one. Each gets a stand-in, which is resolved into it. Unless the
//! pass loads the attachment or visits a tile twice, the samples never leave the tile and the stand-in is not touched.

use ash::prelude::VkResult;
use ash::vk;

use crate::raster::{Attachment, Load, Targets, Upsampling};
use crate::resource::{Image, ImageDescription, Surface};
use crate::transfer;
use crate::workers::Workers;

/// The stand-ins by attachment. They are kept for the next pass, which may be the rest of a suspended one.
#[derive(Default)]
pub struct Upsampler(Vec<Option<Image>>);

impl Upsampler {
    /// Fails if there is no memory for a stand-in.
    pub fn substitute(&mut self, workers: &Workers, targets: &mut Targets) -> VkResult<()> {
        let Some(Upsampling { samples, depth_mode, stencil_mode, flags }) = targets.upsampling else { return Ok(()) };
        let [resumes, suspends] =
            [vk::RenderingFlags::RESUMING, vk::RenderingFlags::SUSPENDING].map(|flag| flags.contains(flag));
        self.0.resize_with(2 + targets.colors.len(), || None);
        let colors = targets.colors.iter_mut().map(|color| (color, vk::ResolveModeFlags::AVERAGE));
        let attachments =
            [(&mut targets.depth, depth_mode), (&mut targets.stencil, stencil_mode)].into_iter().chain(colors);
        for ((attachment, mode), kept) in attachments.zip(&mut self.0) {
            let Some(attachment) = attachment.as_mut().filter(|it| it.surface.samples == 1) else { continue };
            let surface = stand_in(kept, &attachment.surface, samples)?;
            if matches!(attachment.load, Load::Keep) && !resumes {
                transfer::copy_to_each_sample(workers, &attachment.surface, &surface, targets.area);
            }
            let resolve = (attachment.store && !suspends && !mode.is_empty()).then_some((attachment.surface, mode));
            *attachment = Attachment { surface, store: suspends, resolve, is_readable: false, ..*attachment };
        }
        Ok(())
    }
}

fn stand_in(kept: &mut Option<Image>, of: &Surface, samples: u32) -> VkResult<Surface> {
    let wanted = ImageDescription {
        flags: vk::ImageCreateFlags::empty(),
        kind: vk::ImageType::TYPE_2D,
        format: of.format,
        extent: vk::Extent3D { width: of.width, height: of.height, depth: 1 },
        levels: 1,
        layers: of.layers,
        samples,
        tiling: vk::ImageTiling::OPTIMAL,
        usage: vk::ImageUsageFlags::empty(),
    };
    let image = match kept.take().filter(|image| image.description == wanted) {
        Some(image) => image,
        None => Image::new(wanted)?.with_own_pages()?,
    };
    Ok(kept.insert(image).surface(of.format.aspects(), 0))
}
