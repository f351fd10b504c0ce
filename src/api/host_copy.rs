//! Copies between images and the application's memory, on the caller's thread.
//!
//! The layout that `VK_HOST_IMAGE_COPY_MEMCPY_BIT` asks for is that of an ordinary copy with no gaps.

use ash::vk;

use super::{Handle, slice};
use crate::error::Result;
use crate::resource::Span;
use crate::transfer;
use crate::workers::Workers;

/// The application's memory as a buffer, and a region of it.
macro_rules! as_buffer_copy {
    ($region:ident) => {{
        let address = $region.p_host_pointer.expose_provenance();
        let region = vk::BufferImageCopy {
            buffer_offset: 0,
            buffer_row_length: $region.memory_row_length,
            buffer_image_height: $region.memory_image_height,
            image_subresource: $region.image_subresource,
            image_offset: $region.image_offset,
            image_extent: $region.image_extent,
        };
        (Span::new(address, usize::MAX - address), region)
    }};
}

pub unsafe fn copy_memory_to_image(_: vk::Device, info: &vk::CopyMemoryToImageInfoEXT) -> Result {
    for (memory, region) in slice(info.p_regions, info.region_count).iter().map(|region| as_buffer_copy!(region)) {
        transfer::copy_buffer_to_image(&Workers::new(1), memory, info.dst_image.get(), &region);
    }
    Ok(())
}

pub unsafe fn copy_image_to_memory(_: vk::Device, info: &vk::CopyImageToMemoryInfoEXT) -> Result {
    for (memory, region) in slice(info.p_regions, info.region_count).iter().map(|region| as_buffer_copy!(region)) {
        transfer::copy_image_to_buffer(&Workers::new(1), info.src_image.get(), memory, &region);
    }
    Ok(())
}

pub unsafe fn copy_image_to_image(_: vk::Device, info: &vk::CopyImageToImageInfoEXT) -> Result {
    for region in slice(info.p_regions, info.region_count) {
        let &vk::ImageCopy2 { src_subresource, src_offset, dst_subresource, dst_offset, extent, .. } = region;
        let region = vk::ImageCopy { src_subresource, src_offset, dst_subresource, dst_offset, extent };
        transfer::copy_image(&Workers::new(1), info.src_image.get(), info.dst_image.get(), &region);
    }
    Ok(())
}

/// Every layout is the same.
pub fn transition_image_layout(_: vk::Device, _: &[vk::HostImageLayoutTransitionInfoEXT]) -> Result {
    Ok(())
}
