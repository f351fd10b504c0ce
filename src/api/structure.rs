//! Acceleration structures, their copies and their properties. Each command is the same on the queue and on the host.

use ash::vk::{self, Handle as _};

use super::deferred::done_at_once;
use super::{Allocator, Handle, objects};
use crate::bvh::{self, Property, Registry};
use crate::command::{Command, CommandBuffer, QueryPool};
use crate::device::{Device, PipelineFactory};
use crate::error::Result;
use crate::log::Log;
use crate::resource::Span;

/// Its buffer may be bound later.
pub struct Structure {
    buffer: vk::Buffer,
    offset: u64,
    size: u64,
}

objects! {
    vk::AccelerationStructureKHR => Structure;
}

/// Empty for a null handle.
pub(super) unsafe fn memory_of(handle: vk::AccelerationStructureKHR) -> Span {
    handle.get_optional().map(|it| it.buffer.get().span(it.offset, it.size)).unwrap_or_default()
}

/// For a structure that instances may name from now on.
pub(super) unsafe fn registered(handle: vk::AccelerationStructureKHR, registry: &Registry) -> Span {
    let memory = memory_of(handle);
    registry.add(handle.as_raw(), memory.address as u64);
    memory
}

pub fn create_acceleration_structure(
    _: vk::Device,
    info: &vk::AccelerationStructureCreateInfoKHR,
    allocator: Allocator,
    out: &mut vk::AccelerationStructureKHR,
) -> Result {
    *out = allocator.create(Structure { buffer: info.buffer, offset: info.offset, size: info.size })?;
    Ok(())
}

pub unsafe fn destroy_acceleration_structure(
    device: &Device,
    handle: vk::AccelerationStructureKHR,
    allocator: Allocator,
) {
    if !device.monitor.is_stuck() {
        device.structures.remove(handle.as_raw());
        allocator.destroy(handle);
    }
}

pub unsafe fn get_acceleration_structure_device_address(
    device: &Device,
    info: &vk::AccelerationStructureDeviceAddressInfoKHR,
) -> u64 {
    registered(info.acceleration_structure, &device.structures).address as u64
}

pub unsafe fn copy_acceleration_structure(
    device: &Device,
    operation: vk::DeferredOperationKHR,
    info: &vk::CopyAccelerationStructureInfoKHR,
) -> vk::Result {
    bvh::copy(&device.workers, memory_of(info.src), registered(info.dst, &device.structures));
    done_at_once(operation)
}

pub unsafe fn cmd_copy_acceleration_structure(
    commands: &mut CommandBuffer,
    info: &vk::CopyAccelerationStructureInfoKHR,
) {
    let (source, target) = (memory_of(info.src), registered(info.dst, &commands.settings().structures));
    commands.push_task(move |workers| bvh::copy(workers, source, target));
}

pub unsafe fn copy_acceleration_structure_to_memory(
    device: &Device,
    operation: vk::DeferredOperationKHR,
    info: &vk::CopyAccelerationStructureToMemoryInfoKHR,
) -> vk::Result {
    bvh::serialize(memory_of(info.src), info.dst.device_address, PipelineFactory::cache_uuid(device.config().isa));
    done_at_once(operation)
}

pub unsafe fn cmd_copy_acceleration_structure_to_memory(
    commands: &mut CommandBuffer,
    info: &vk::CopyAccelerationStructureToMemoryInfoKHR,
) {
    let (source, target, driver) =
        (memory_of(info.src), info.dst.device_address, PipelineFactory::cache_uuid(commands.settings().isa));
    commands.push_task(move |_| bvh::serialize(source, target, driver));
}

/// Vulkan has no result for data that is refused.
unsafe fn deserialize(source: u64, target: Span, registry: &Registry, log: &Log) {
    if let Err(reason) = bvh::deserialize(source, target, registry) {
        log.error(format_args!("a serialized acceleration structure is left empty, because {reason}"));
    }
}

pub unsafe fn copy_memory_to_acceleration_structure(
    device: &Device,
    operation: vk::DeferredOperationKHR,
    info: &vk::CopyMemoryToAccelerationStructureInfoKHR,
) -> vk::Result {
    deserialize(info.src.device_address, registered(info.dst, &device.structures), &device.structures, device.log());
    done_at_once(operation)
}

pub unsafe fn cmd_copy_memory_to_acceleration_structure(
    commands: &mut CommandBuffer,
    info: &vk::CopyMemoryToAccelerationStructureInfoKHR,
) {
    let (registry, log) = (commands.settings().structures.clone(), commands.settings().log.clone());
    let (source, target) = (info.src.device_address, registered(info.dst, &registry));
    commands.push_task(move |_| deserialize(source, target, &registry, &log));
}

pub unsafe fn get_device_acceleration_structure_compatibility(
    _: vk::Device,
    info: &vk::AccelerationStructureVersionInfoKHR,
    out: &mut vk::AccelerationStructureCompatibilityKHR,
) {
    use vk::AccelerationStructureCompatibilityKHR as Compatibility;
    *out =
        if bvh::is_compatible(&*info.p_version_data) { Compatibility::COMPATIBLE } else { Compatibility::INCOMPATIBLE };
}

pub(super) fn property(kind: vk::QueryType) -> Option<Property> {
    use vk::QueryType as Kind;
    match kind {
        Kind::ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR | Kind::ACCELERATION_STRUCTURE_SIZE_KHR => Some(Property::Size),
        Kind::ACCELERATION_STRUCTURE_SERIALIZATION_SIZE_KHR => Some(Property::SerializedSize),
        Kind::ACCELERATION_STRUCTURE_SERIALIZATION_BOTTOM_LEVEL_POINTERS_KHR => Some(Property::Instances),
        _ => None,
    }
}

pub unsafe fn write_acceleration_structures_properties(
    _: vk::Device,
    structures: &[vk::AccelerationStructureKHR],
    kind: vk::QueryType,
    out: &mut [u8],
    stride: usize,
) -> Result {
    for (index, &structure) in structures.iter().enumerate() {
        let value = property(kind).map_or(0, |property| property.of(memory_of(structure)));
        out.iter_mut().skip(index * stride).zip(value.to_ne_bytes()).for_each(|(place, byte)| *place = byte);
    }
    Ok(())
}

pub unsafe fn cmd_write_acceleration_structures_properties(
    commands: &mut CommandBuffer,
    structures: &[vk::AccelerationStructureKHR],
    kind: vk::QueryType,
    pool: &QueryPool,
    first: u32,
) {
    for (query, &structure) in (first..).zip(structures) {
        let memory = memory_of(structure);
        let measure = move || property(kind).map_or(0, |property| property.of(memory));
        commands.push(Command::Measure(Box::new((pool.range(query, 1), Box::new(measure)))));
    }
}
