//! Images, their views, and samplers.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk;

use super::memory::{address, report_bound, write_requirements};
use super::{Allocator, Handle, chain, objects};
use crate::device::Device;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::resource::{
    Conversion, Image, ImageDescription, ImageView, Sampler, SamplerDescription, ViewDescription, ViewOptions,
};

objects! {
    vk::Image => Arc<Image>;
    vk::ImageView => ImageView, destroy_image_view;
    vk::Sampler => Arc<Sampler>, destroy_sampler;
    vk::SamplerYcbcrConversion => Conversion, destroy_sampler_ycbcr_conversion;
}

pub(super) fn supported_format(format: vk::Format) -> Result<Format> {
    let missing =
        || Error::new(vk::Result::ERROR_FORMAT_NOT_SUPPORTED, format_args!("Kiln lacks the format {format:?}"));
    Format::new(format).ok_or_else(missing)
}

pub(super) unsafe fn stencil_usage(first: *const c_void) -> vk::ImageUsageFlags {
    chain::find::<vk::ImageStencilUsageCreateInfo>(first).map(|stencil| stencil.stencil_usage).unwrap_or_default()
}

pub(super) unsafe fn new_image(info: &vk::ImageCreateInfo) -> Result<Image> {
    let image = Image::new(ImageDescription {
        flags: info.flags,
        kind: info.image_type,
        tiling: info.tiling,
        format: supported_format(info.format)?,
        extent: info.extent,
        levels: info.mip_levels,
        layers: info.array_layers,
        samples: info.samples.as_raw(),
        usage: info.usage | stencil_usage(info.p_next),
    })?;
    let external = chain::find::<vk::ExternalMemoryImageCreateInfo>(info.p_next).map(|info| info.handle_types);
    let is_in_host_memory =
        external.unwrap_or_default().contains(vk::ExternalMemoryHandleTypeFlags::HOST_ALLOCATION_EXT);
    Ok(if is_in_host_memory { image.with_slack() } else { image })
}

pub unsafe fn create_image(
    _: vk::Device,
    info: &vk::ImageCreateInfo,
    allocator: Allocator,
    out: &mut vk::Image,
) -> Result {
    let (image, is_sparse) = (new_image(info)?, info.flags.contains(vk::ImageCreateFlags::SPARSE_BINDING));
    *out = allocator.create(Arc::new(if is_sparse { image.with_own_pages()? } else { image }))?;
    Ok(())
}

pub unsafe fn destroy_image(device: &Device, handle: vk::Image, allocator: Allocator) {
    let Some(image) = handle.get_optional().filter(|_| !device.monitor.is_stuck()) else { return };
    if image.reservation.is_some() {
        device.bound_blocks.forget_image(&device.workers, image);
        device.interned.forget(image.address()..image.address() + 1);
    }
    allocator.destroy(handle);
}

pub fn get_image_memory_requirements(_: vk::Device, image: &Arc<Image>, out: &mut vk::MemoryRequirements) {
    *out = image.requirements(vk::ImageAspectFlags::empty());
}

pub unsafe fn get_image_memory_requirements2(
    _: vk::Device,
    info: &vk::ImageMemoryRequirementsInfo2,
    out: &mut vk::MemoryRequirements2,
) {
    let plane = chain::find::<vk::ImagePlaneMemoryRequirementsInfo>(info.p_next).map(|plane| plane.plane_aspect);
    write_requirements(info.image.get().requirements(plane.unwrap_or_default()), out);
}

pub unsafe fn get_device_image_memory_requirements(
    _: vk::Device,
    info: &vk::DeviceImageMemoryRequirements,
    out: &mut vk::MemoryRequirements2,
) {
    write_requirements(
        new_image(&*info.p_create_info).map(|image| image.requirements(info.plane_aspect)).unwrap_or_default(),
        out,
    );
}

pub unsafe fn bind_image_memory(device: vk::Device, image: vk::Image, memory: vk::DeviceMemory, offset: u64) -> Result {
    bind_image_memory2(device, &[vk::BindImageMemoryInfo::default().image(image).memory(memory).memory_offset(offset)])
}

pub unsafe fn bind_image_memory2(_: vk::Device, infos: &[vk::BindImageMemoryInfo]) -> Result {
    for info in infos {
        let presentable = chain::find::<vk::BindImageMemorySwapchainInfoKHR>(info.p_next)
            .and_then(|bind| bind.swapchain.get_optional()?.swapchain.images().nth(bind.image_index as usize));
        let address = presentable.map_or_else(|| address(info.memory, info.memory_offset), |image| image.address());
        if presentable.is_none() {
            info.memory.get().expect_dense_use();
        }
        let plane = chain::find::<vk::BindImagePlaneMemoryInfo>(info.p_next).map(|plane| plane.plane_aspect);
        info.image.get().bind(plane.unwrap_or_default(), address);
        report_bound(info.p_next);
    }
    Ok(())
}

pub fn get_image_subresource_layout(
    _: vk::Device,
    image: &Arc<Image>,
    subresource: &vk::ImageSubresource,
    out: &mut vk::SubresourceLayout,
) {
    *out = image.subresource_layout(*subresource);
}

unsafe fn write_layout(image: &Image, subresource: vk::ImageSubresource, out: &mut vk::SubresourceLayout2KHR) {
    out.subresource_layout = image.subresource_layout(subresource);
    if let Some(copy) = chain::find_mut::<vk::SubresourceHostMemcpySizeEXT>(out.p_next) {
        copy.size = image.packed_bytes(subresource);
    }
}

pub unsafe fn get_image_subresource_layout2(
    _: vk::Device,
    image: &Arc<Image>,
    subresource: &vk::ImageSubresource2KHR,
    out: &mut vk::SubresourceLayout2KHR,
) {
    write_layout(image, subresource.image_subresource, out);
}

pub unsafe fn get_device_image_subresource_layout(
    _: vk::Device,
    info: &vk::DeviceImageSubresourceInfoKHR,
    out: &mut vk::SubresourceLayout2KHR,
) {
    if let Ok(image) = new_image(&*info.p_create_info) {
        write_layout(&image, (*info.p_subresource).image_subresource, out);
    }
}

pub unsafe fn create_image_view(
    device: &Device,
    info: &vk::ImageViewCreateInfo,
    allocator: Allocator,
    out: &mut vk::ImageView,
) -> Result {
    let (description, options) = read_view(info)?;
    *out = allocator.create(ImageView::new(info.image.get(), &description, &options, device.config().isa))?;
    Ok(())
}

pub(super) unsafe fn read_view(info: &vk::ImageViewCreateInfo) -> Result<(ViewDescription, ViewOptions)> {
    let description = ViewDescription {
        kind: info.view_type,
        format: supported_format(info.format)?,
        components: info.components,
        range: info.subresource_range,
    };
    let options = ViewOptions {
        conversion: chain::find::<vk::SamplerYcbcrConversionInfo>(info.p_next).map(|info| *info.conversion.get()),
        min_lod: chain::find::<vk::ImageViewMinLodCreateInfoEXT>(info.p_next).map_or(0.0, |info| info.min_lod),
        slices: chain::find::<vk::ImageViewSlicedCreateInfoEXT>(info.p_next)
            .map(|info| [info.slice_offset, info.slice_count]),
    };
    Ok((description, options))
}

/// A view names the same conversion as its sampler, so only the view looks at it.
pub fn create_sampler_ycbcr_conversion(
    _: vk::Device,
    info: &vk::SamplerYcbcrConversionCreateInfo,
    allocator: Allocator,
    out: &mut vk::SamplerYcbcrConversion,
) -> Result {
    *out = allocator.create(Conversion::new(info, supported_format(info.format)?))?;
    Ok(())
}

pub unsafe fn create_sampler(
    _: vk::Device,
    info: &vk::SamplerCreateInfo,
    allocator: Allocator,
    out: &mut vk::Sampler,
) -> Result {
    *out = allocator.create(Arc::new(Sampler::new(&read_sampler(info))))?;
    Ok(())
}

pub(super) unsafe fn read_sampler(info: &vk::SamplerCreateInfo) -> SamplerDescription {
    let border = chain::find::<vk::SamplerCustomBorderColorCreateInfoEXT>(info.p_next);
    let reduction = chain::find::<vk::SamplerReductionModeCreateInfo>(info.p_next);
    SamplerDescription {
        mag_filter: info.mag_filter,
        min_filter: info.min_filter,
        mipmap_mode: info.mipmap_mode,
        address_modes: [info.address_mode_u, info.address_mode_v, info.address_mode_w],
        lod_bias: info.mip_lod_bias,
        max_anisotropy: (info.anisotropy_enable != vk::FALSE).then_some(info.max_anisotropy),
        compare: (info.compare_enable != vk::FALSE).then_some(info.compare_op),
        min_lod: info.min_lod,
        max_lod: info.max_lod,
        border_color: info.border_color,
        custom_border: border.map(|border| border.custom_border_color.uint32).unwrap_or_default(),
        unnormalized: info.unnormalized_coordinates != vk::FALSE,
        reduction: reduction.map(|reduction| reduction.reduction_mode).unwrap_or_default(),
        non_seamless_cubes: info.flags.contains(vk::SamplerCreateFlags::NON_SEAMLESS_CUBE_MAP_EXT),
    }
}
