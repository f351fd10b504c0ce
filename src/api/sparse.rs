//! Sparse resources: what they need, and binding their memory on a queue.

use std::sync::Arc;

use ash::vk;

use super::image::new_image;
use super::queue::{points, submit};
use super::{Enumeration, Handle, chain, slice};
use crate::command::{Batch, Command, Queue, Recording, Semaphore};
use crate::error::Result;
use crate::format::Format;
use crate::resource::{Block, Image, Reservation, SPARSE_BLOCK_BYTES, Span};
use crate::transfer::BoundBlocks;
use crate::workers::Workers;

fn block_properties([width, height, depth]: [u32; 3]) -> vk::SparseImageFormatProperties {
    let properties = vk::SparseImageFormatProperties::default().aspect_mask(vk::ImageAspectFlags::COLOR);
    properties.image_granularity(vk::Extent3D { width, height, depth })
}

fn format_properties(info: &vk::PhysicalDeviceSparseImageFormatInfo2) -> Option<vk::SparseImageFormatProperties> {
    let format = Format::new(info.format)?;
    let limits = format.image_properties(info.ty, info.tiling, info.usage, vk::ImageCreateFlags::SPARSE_RESIDENCY)?;
    limits.sample_counts.contains(info.samples).then(|| block_properties(format.sparse_block_shape(info.ty)))
}

pub fn get_physical_device_sparse_image_format_properties(
    _: vk::PhysicalDevice,
    format: vk::Format,
    ty: vk::ImageType,
    samples: vk::SampleCountFlags,
    usage: vk::ImageUsageFlags,
    tiling: vk::ImageTiling,
    out: Enumeration<vk::SparseImageFormatProperties>,
) {
    let info = vk::PhysicalDeviceSparseImageFormatInfo2 { format, ty, samples, usage, tiling, ..Default::default() };
    _ = out.write(format_properties(&info));
}

pub fn get_physical_device_sparse_image_format_properties2(
    _: vk::PhysicalDevice,
    info: &vk::PhysicalDeviceSparseImageFormatInfo2,
    out: Enumeration<vk::SparseImageFormatProperties2>,
) {
    _ = out.fill(format_properties(info), |place, properties| place.properties = properties);
}

fn requirements(image: &Image) -> Option<vk::SparseImageMemoryRequirements> {
    image.has_residency().then(|| vk::SparseImageMemoryRequirements {
        format_properties: block_properties(image.description.block_shape()),
        image_mip_tail_first_lod: image.description.levels,
        ..Default::default()
    })
}

pub fn get_image_sparse_memory_requirements(
    _: vk::Device,
    image: &Arc<Image>,
    out: Enumeration<vk::SparseImageMemoryRequirements>,
) {
    _ = out.write(requirements(image));
}

pub unsafe fn get_image_sparse_memory_requirements2(
    _: vk::Device,
    info: &vk::ImageSparseMemoryRequirementsInfo2,
    out: Enumeration<vk::SparseImageMemoryRequirements2>,
) {
    _ = out.fill(requirements(info.image.get()), |place, needed| place.memory_requirements = needed);
}

pub unsafe fn get_device_image_sparse_memory_requirements(
    _: vk::Device,
    info: &vk::DeviceImageMemoryRequirements,
    out: Enumeration<vk::SparseImageMemoryRequirements2>,
) {
    let needed = new_image(&*info.p_create_info).ok().and_then(|image| requirements(&image));
    _ = out.fill(needed, |place, needed| place.memory_requirements = needed);
}

pub unsafe fn queue_bind_sparse(queue: &Queue, infos: &[vk::BindSparseInfo], fence: vk::Fence) -> Result {
    let batch = |info: &vk::BindSparseInfo| {
        let values = chain::find::<vk::TimelineSemaphoreSubmitInfo>(info.p_next).copied().unwrap_or_default();
        let wait_values = slice(values.p_wait_semaphore_values, values.wait_semaphore_value_count);
        let signal_values = slice(values.p_signal_semaphore_values, values.signal_semaphore_value_count);
        let (bindings, blocks, monitor) = (read_bindings(info), queue.bound_blocks().clone(), queue.monitor().clone());
        let bind = move |workers: &Workers| {
            if let Err(error) = bindings.iter().try_for_each(|binding| binding.apply(workers, &blocks)) {
                monitor.lose_device(format_args!("cannot bind sparse memory: {error}"));
            }
        };
        Batch {
            waits: points(slice(info.p_wait_semaphores, info.wait_semaphore_count), wait_values, Semaphore::wait_point),
            recordings: vec![Recording::of(Command::Task(Box::new(bind)))],
            signals: points(
                slice(info.p_signal_semaphores, info.signal_semaphore_count),
                signal_values,
                Semaphore::signal_point,
            ),
        }
    };
    submit(queue, infos.iter().map(batch), fence)
}

/// The application keeps the objects alive until the queue has come to it.
enum Binding {
    Buffer(vk::Buffer, vk::SparseMemoryBind),
    Opaque(vk::Image, vk::SparseMemoryBind),
    Texels(vk::Image, vk::SparseImageMemoryBind),
}

unsafe fn read_bindings(info: &vk::BindSparseInfo) -> Vec<Binding> {
    let mut bindings = vec![];
    for it in slice(info.p_buffer_binds, info.buffer_bind_count) {
        bindings.extend(slice(it.p_binds, it.bind_count).iter().map(|&bind| Binding::Buffer(it.buffer, bind)));
    }
    for it in slice(info.p_image_opaque_binds, info.image_opaque_bind_count) {
        bindings.extend(slice(it.p_binds, it.bind_count).iter().map(|&bind| Binding::Opaque(it.image, bind)));
    }
    for it in slice(info.p_image_binds, info.image_bind_count) {
        bindings.extend(slice(it.p_binds, it.bind_count).iter().map(|&bind| Binding::Texels(it.image, bind)));
    }
    bindings
}

impl Binding {
    unsafe fn apply(&self, workers: &Workers, bound: &BoundBlocks) -> std::io::Result<()> {
        let bind_blocks = |image, blocks: &mut dyn Iterator<Item = Block>, memory: vk::DeviceMemory, first: u64| {
            for (block, offset) in blocks.zip((first..).step_by(SPARSE_BLOCK_BYTES as usize)) {
                let memory = memory.get_optional().filter(|memory| offset + SPARSE_BLOCK_BYTES <= memory.size());
                bound.bind(
                    workers,
                    image,
                    block,
                    memory.map(|memory| Span::at(memory.address() as u64 + offset, SPARSE_BLOCK_BYTES)),
                );
            }
        };
        match *self {
            Self::Buffer(buffer, bind) => return map(buffer.get().reservation.as_ref(), bind),
            Self::Opaque(image, bind) if !image.get().has_residency() => {
                return map(image.get().reservation.as_ref(), bind);
            }
            Self::Opaque(image, bind) => {
                let [first, count] =
                    [bind.resource_offset, bind.size].map(|bytes| bytes.div_ceil(SPARSE_BLOCK_BYTES) as usize);
                let mut blocks = image.get().description.blocks().skip(first).take(count);
                bind_blocks(image.get(), &mut blocks, bind.memory, bind.memory_offset);
            }
            Self::Texels(
                image,
                vk::SparseImageMemoryBind { subresource, offset, extent, memory, memory_offset, .. },
            ) => {
                let (start, size) = (
                    [offset.x, offset.y, offset.z].map(i32::cast_unsigned),
                    [extent.width, extent.height, extent.depth],
                );
                let mut blocks =
                    image.get().description.blocks_in(subresource.mip_level, subresource.array_layer, start, size);
                bind_blocks(image.get(), &mut blocks, memory, memory_offset);
            }
        }
        Ok(())
    }
}

unsafe fn map(reservation: Option<&Reservation>, bind: vk::SparseMemoryBind) -> std::io::Result<()> {
    let range = bind.resource_offset as usize..(bind.resource_offset + bind.size) as usize;
    let memory = bind.memory.get_optional().map(|memory| (memory, bind.memory_offset));
    reservation.filter(|_| !range.is_empty()).map_or(Ok(()), |reservation| reservation.bind(range, memory))
}
