//! Copies whose regions are read from device memory when they run.

use ash::vk;

use crate::api::Handle;
use crate::command::{CommandBuffer, read_bytes};
use crate::resource::Span;
use crate::transfer;
use crate::vk_ext::{
    CopyMemoryIndirectCommandKHR, CopyMemoryIndirectInfoKHR, CopyMemoryToImageIndirectCommandKHR,
    CopyMemoryToImageIndirectInfoKHR, StridedDeviceAddressRangeKHR,
};

/// The first `count` regions that lie in the range. `T` must be plain numbers.
unsafe fn regions<T: Default>(range: StridedDeviceAddressRangeKHR, count: u32) -> impl Iterator<Item = T> {
    let all = Span::at(range.address, range.size);
    let places = (0..count as usize).map(move |index| all.skip(index * range.stride as usize));
    places.take_while(|place| place.size >= size_of::<T>()).map(|place| {
        let mut region = T::default();
        read_bytes(place, std::slice::from_raw_parts_mut((&raw mut region).cast(), size_of::<T>()));
        region
    })
}

pub unsafe fn cmd_copy_memory_indirect(commands: &mut CommandBuffer, info: &CopyMemoryIndirectInfoKHR) {
    let (range, count) = (info.copy_address_range, info.copy_count);
    commands.push_task(move |workers| {
        for CopyMemoryIndirectCommandKHR { src_address, dst_address, size } in regions(range, count) {
            transfer::copy_buffer(workers, Span::at(src_address, size), Span::at(dst_address, size));
        }
    });
}

pub unsafe fn cmd_copy_memory_to_image_indirect(commands: &mut CommandBuffer, info: &CopyMemoryToImageIndirectInfoKHR) {
    let (range, count, image) = (info.copy_address_range, info.copy_count, info.dst_image.get().clone());
    commands.push_task(move |workers| {
        for mut copy in regions::<CopyMemoryToImageIndirectCommandKHR>(range, count) {
            // The slices of a volume are given as layers here.
            if image.is_volume() {
                let part = &mut copy.image_subresource;
                copy.image_offset.z = copy.image_offset.z.max(std::mem::take(&mut part.base_array_layer).cast_signed());
                copy.image_extent.depth = copy.image_extent.depth.max(std::mem::replace(&mut part.layer_count, 1));
            }
            let region = vk::BufferImageCopy {
                buffer_offset: 0,
                buffer_row_length: copy.buffer_row_length,
                buffer_image_height: copy.buffer_image_height,
                image_subresource: copy.image_subresource,
                image_offset: copy.image_offset,
                image_extent: copy.image_extent,
            };
            transfer::copy_buffer_to_image(workers, Span::at(copy.src_address, u64::MAX), &image, &region);
        }
    });
}
