//! Launching rays.

use ash::vk::StridedDeviceAddressRegionKHR as Region;

use crate::command::{Command, CommandBuffer, TraceCall};
use crate::rays::Table;
use crate::resource::Span;

unsafe fn tables(regions: [&Region; 4]) -> [Table; 4] {
    regions.map(|region| Table { records: Span::at(region.device_address, region.size), stride: region.stride })
}

pub unsafe fn cmd_trace_rays(
    commands: &mut CommandBuffer,
    generation: &Region,
    miss: &Region,
    hit: &Region,
    callable: &Region,
    width: u32,
    height: u32,
    depth: u32,
) {
    commands.push(Command::Trace(Box::new(TraceCall::Direct(
        tables([generation, miss, hit, callable]),
        [width, height, depth],
    ))));
}

pub unsafe fn cmd_trace_rays_indirect(
    commands: &mut CommandBuffer,
    generation: &Region,
    miss: &Region,
    hit: &Region,
    callable: &Region,
    size: u64,
) {
    commands.push(Command::Trace(Box::new(TraceCall::OfSize(
        tables([generation, miss, hit, callable]),
        Span::at(size, 12),
    ))));
}

pub unsafe fn cmd_trace_rays_indirect2(commands: &mut CommandBuffer, parameters: u64) {
    commands.push(Command::Trace(Box::new(TraceCall::indirect(Span::at(parameters, u64::MAX)))));
}
