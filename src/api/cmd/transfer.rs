//! Copies, blits, resolves and clears. The `2` forms add little but pNext chains, so they forward to the first forms.

use std::sync::Arc;

use ash::vk;
use vk::ImageLayout as Layout;

use crate::api::{Handle, chain, slice};
use crate::command::CommandBuffer;
use crate::resource::{Buffer, Image};
use crate::workers::Workers;
use crate::{transfer, vk_ext};

fn push_regions<R: Copy + Send + Sync + 'static>(
    commands: &mut CommandBuffer,
    regions: &[R],
    run: impl Fn(&Workers, &R) + Send + Sync + 'static,
) {
    let regions = regions.to_vec();
    commands.push_task(move |workers| regions.iter().for_each(|region| run(workers, region)));
}

/// The regions of a `2` form's info, as the older structure with these fields.
macro_rules! regions {
    ($info:ident as $region:ident { $($field:ident),* }) => {
        &Vec::from_iter(slice($info.p_regions, $info.region_count).iter().map(|r| vk::$region { $($field: r.$field),* }))
    };
    ($info:ident as BufferImageCopy) => {
        regions!($info as BufferImageCopy {
            buffer_offset, buffer_row_length, buffer_image_height, image_subresource, image_offset, image_extent
        })
    };
}

pub fn cmd_copy_buffer(commands: &mut CommandBuffer, source: &Buffer, target: &Buffer, regions: &[vk::BufferCopy]) {
    for region in regions {
        let (from, to) = (source.span(region.src_offset, region.size), target.span(region.dst_offset, region.size));
        commands.push_task(move |workers| transfer::copy_buffer(workers, from, to));
    }
}

pub unsafe fn cmd_copy_buffer2(commands: &mut CommandBuffer, info: &vk::CopyBufferInfo2) {
    let regions = regions!(info as BufferCopy { src_offset, dst_offset, size });
    cmd_copy_buffer(commands, info.src_buffer.get(), info.dst_buffer.get(), regions);
}

pub fn cmd_update_buffer(commands: &mut CommandBuffer, buffer: &Buffer, offset: u64, bytes: &[u8]) {
    let (target, bytes) = (buffer.span(offset, bytes.len() as u64), bytes.to_vec());
    commands.push_task(move |_| transfer::update_buffer(target, &bytes));
}

pub fn cmd_fill_buffer(commands: &mut CommandBuffer, buffer: &Buffer, offset: u64, size: u64, word: u32) {
    let target = buffer.span(offset, size);
    commands.push_task(move |workers| transfer::fill_buffer(workers, target, word));
}

pub fn cmd_copy_buffer_to_image(
    commands: &mut CommandBuffer,
    buffer: &Buffer,
    image: &Arc<Image>,
    _: Layout,
    regions: &[vk::BufferImageCopy],
) {
    let (buffer, image) = (buffer.span(0, vk::WHOLE_SIZE), image.clone());
    push_regions(commands, regions, move |workers, region| {
        transfer::copy_buffer_to_image(workers, buffer, &image, region)
    });
}

pub unsafe fn cmd_copy_buffer_to_image2(commands: &mut CommandBuffer, info: &vk::CopyBufferToImageInfo2) {
    let regions = regions!(info as BufferImageCopy);
    cmd_copy_buffer_to_image(commands, info.src_buffer.get(), info.dst_image.get(), Layout::GENERAL, regions);
}

pub fn cmd_copy_image_to_buffer(
    commands: &mut CommandBuffer,
    image: &Arc<Image>,
    _: Layout,
    buffer: &Buffer,
    regions: &[vk::BufferImageCopy],
) {
    let (buffer, image) = (buffer.span(0, vk::WHOLE_SIZE), image.clone());
    push_regions(commands, regions, move |workers, region| {
        transfer::copy_image_to_buffer(workers, &image, buffer, region)
    });
}

pub unsafe fn cmd_copy_image_to_buffer2(commands: &mut CommandBuffer, info: &vk::CopyImageToBufferInfo2) {
    let regions = regions!(info as BufferImageCopy);
    cmd_copy_image_to_buffer(commands, info.src_image.get(), Layout::GENERAL, info.dst_buffer.get(), regions);
}

pub fn cmd_copy_image(
    commands: &mut CommandBuffer,
    source: &Arc<Image>,
    _: Layout,
    target: &Arc<Image>,
    _: Layout,
    regions: &[vk::ImageCopy],
) {
    let (source, target) = (source.clone(), target.clone());
    push_regions(commands, regions, move |workers, region| transfer::copy_image(workers, &source, &target, region));
}

pub unsafe fn cmd_copy_image2(commands: &mut CommandBuffer, info: &vk::CopyImageInfo2) {
    let regions = regions!(info as ImageCopy { src_subresource, src_offset, dst_subresource, dst_offset, extent });
    cmd_copy_image(commands, info.src_image.get(), Layout::GENERAL, info.dst_image.get(), Layout::GENERAL, regions);
}

pub fn cmd_blit_image(
    commands: &mut CommandBuffer,
    source: &Arc<Image>,
    _: Layout,
    target: &Arc<Image>,
    _: Layout,
    regions: &[vk::ImageBlit],
    filter: vk::Filter,
) {
    let (isa, source, target) = (commands.settings().isa, source.clone(), target.clone());
    push_regions(commands, regions, move |workers, region| {
        transfer::blit_image(workers, isa, &source, &target, region, filter)
    });
}

pub unsafe fn cmd_blit_image2(commands: &mut CommandBuffer, info: &vk::BlitImageInfo2) {
    let regions = regions!(info as ImageBlit { src_subresource, src_offsets, dst_subresource, dst_offsets });
    let (source, target) = (info.src_image.get(), info.dst_image.get());
    cmd_blit_image(commands, source, Layout::GENERAL, target, Layout::GENERAL, regions, info.filter);
}

pub fn cmd_resolve_image(
    commands: &mut CommandBuffer,
    source: &Arc<Image>,
    _: Layout,
    target: &Arc<Image>,
    _: Layout,
    regions: &[vk::ImageResolve],
) {
    push_resolve(commands, source.clone(), target.clone(), regions, [vk::ResolveModeFlags::AVERAGE; 2]);
}

fn push_resolve(
    commands: &mut CommandBuffer,
    source: Arc<Image>,
    target: Arc<Image>,
    regions: &[vk::ImageResolve],
    modes: [vk::ResolveModeFlags; 2],
) {
    push_regions(commands, regions, move |workers, region| {
        transfer::resolve_image(workers, &source, &target, region, modes)
    });
}

pub unsafe fn cmd_resolve_image2(commands: &mut CommandBuffer, info: &vk::ResolveImageInfo2) {
    let regions = regions!(info as ImageResolve { src_subresource, src_offset, dst_subresource, dst_offset, extent });
    let modes = chain::find::<vk_ext::ResolveImageModeInfoKHR>(info.p_next)
        .map_or([vk::ResolveModeFlags::AVERAGE; 2], |modes| [modes.resolve_mode, modes.stencil_resolve_mode]);
    push_resolve(commands, info.src_image.get().clone(), info.dst_image.get().clone(), regions, modes);
}

pub unsafe fn cmd_clear_color_image(
    commands: &mut CommandBuffer,
    image: &Arc<Image>,
    _: Layout,
    color: &vk::ClearColorValue,
    ranges: &[vk::ImageSubresourceRange],
) {
    let (image, color) = (image.clone(), color.uint32);
    push_regions(commands, ranges, move |workers, range| transfer::clear_color(workers, &image, color, range));
}

pub fn cmd_clear_depth_stencil_image(
    commands: &mut CommandBuffer,
    image: &Arc<Image>,
    _: Layout,
    &value: &vk::ClearDepthStencilValue,
    ranges: &[vk::ImageSubresourceRange],
) {
    let image = image.clone();
    push_regions(commands, ranges, move |workers, range| transfer::clear_depth_stencil(workers, &image, value, range));
}
