//! Query pools and their commands.

use ash::vk;

use super::{Allocator, Enumeration, objects};
use crate::command::{Command, CommandBuffer, QueryPool};
use crate::device::Device;
use crate::error::{Error, Result};
use crate::os::clock;
use crate::raster::Counter;
use crate::resource::Buffer;

objects! {
    vk::QueryPool => QueryPool, destroy_query_pool;
}

pub fn create_query_pool(
    _: vk::Device,
    info: &vk::QueryPoolCreateInfo,
    allocator: Allocator,
    out: &mut vk::QueryPool,
) -> Result {
    let counters = match info.query_type {
        vk::QueryType::TIMESTAMP => vec![],
        kind if super::structure::property(kind).is_some() => vec![],
        vk::QueryType::OCCLUSION => vec![Counter::SAMPLES_PASSED],
        vk::QueryType::PIPELINE_STATISTICS => Counter::statistics(info.pipeline_statistics).collect(),
        vk::QueryType::PRIMITIVES_GENERATED_EXT => vec![Counter::PRIMITIVES_GENERATED],
        vk::QueryType::MESH_PRIMITIVES_GENERATED_EXT => vec![Counter::MESH_PRIMITIVES],
        vk::QueryType::TRANSFORM_FEEDBACK_STREAM_EXT => {
            vec![Counter::PRIMITIVES_CAPTURED, Counter::PRIMITIVES_TO_CAPTURE]
        }
        other => {
            let reason = format_args!("Kiln lacks queries of the type {other:?}");
            return Err(Error::new(vk::Result::ERROR_FEATURE_NOT_PRESENT, reason));
        }
    };
    *out = allocator.create(QueryPool::new(info.query_count, counters)?)?;
    Ok(())
}

pub fn reset_query_pool(_: vk::Device, pool: &QueryPool, first: u32, count: u32) {
    pool.range(first, count).reset();
}

pub fn get_query_pool_results(
    device: &Device,
    pool: &QueryPool,
    first: u32,
    count: u32,
    out: &mut [u8],
    stride: u64,
    flags: vk::QueryResultFlags,
) -> Result<vk::Result> {
    let write = |offset: usize, bytes: &[u8]| {
        if let Some(place) = out.get_mut(offset..offset + bytes.len()) {
            place.copy_from_slice(bytes);
        }
    };
    let all_available = pool.range(first, count).results(&device.monitor, flags, stride, write)?;
    Ok(if all_available { vk::Result::SUCCESS } else { vk::Result::NOT_READY })
}

pub fn cmd_reset_query_pool(commands: &mut CommandBuffer, pool: &QueryPool, first: u32, count: u32) {
    commands.push(Command::ResetQueries(pool.range(first, count)));
}

pub fn cmd_begin_query(commands: &mut CommandBuffer, pool: &QueryPool, query: u32, flags: vk::QueryControlFlags) {
    cmd_begin_query_indexed(commands, pool, query, flags, 0);
}

pub fn cmd_begin_query_indexed(
    commands: &mut CommandBuffer,
    pool: &QueryPool,
    query: u32,
    _: vk::QueryControlFlags,
    stream: u32,
) {
    commands.push(Command::BeginQuery { query: pool.range(query, 1), stream });
}

pub fn cmd_end_query(commands: &mut CommandBuffer, pool: &QueryPool, query: u32) {
    commands.push(Command::EndQuery(pool.range(query, 1)));
}

pub fn cmd_end_query_indexed(commands: &mut CommandBuffer, pool: &QueryPool, query: u32, _: u32) {
    cmd_end_query(commands, pool, query);
}

pub fn cmd_write_timestamp(commands: &mut CommandBuffer, _: vk::PipelineStageFlags, pool: &QueryPool, query: u32) {
    cmd_write_timestamp2(commands, vk::PipelineStageFlags2::ALL_COMMANDS, pool, query);
}

pub fn cmd_write_timestamp2(commands: &mut CommandBuffer, _: vk::PipelineStageFlags2, pool: &QueryPool, query: u32) {
    commands.push(Command::WriteTimestamp(pool.range(query, 1)));
}

pub fn cmd_copy_query_pool_results(
    commands: &mut CommandBuffer,
    pool: &QueryPool,
    first: u32,
    count: u32,
    buffer: &Buffer,
    offset: u64,
    stride: u64,
    flags: vk::QueryResultFlags,
) {
    let copy = (pool.range(first, count), buffer.span(offset, vk::WHOLE_SIZE), stride, flags);
    commands.push(Command::CopyQueries(Box::new(copy)));
}

pub fn get_physical_device_calibrateable_time_domains(
    _: vk::PhysicalDevice,
    out: Enumeration<vk::TimeDomainKHR>,
) -> vk::Result {
    out.write([vk::TimeDomainKHR::DEVICE, clock::HOST_DOMAIN])
}

/// Both domains are one clock.
pub fn get_calibrated_timestamps(
    _: vk::Device,
    infos: &[vk::CalibratedTimestampInfoKHR],
    timestamps: &mut [u64],
    max_deviation: &mut u64,
) -> Result {
    let now = clock::now();
    for (timestamp, info) in timestamps.iter_mut().zip(infos) {
        *timestamp = if info.time_domain == clock::HOST_DOMAIN { now.ticks } else { now.nanoseconds };
    }
    *max_deviation = 1;
    Ok(())
}
