//! Command pools and buffers, and the commands that belong to no kind of object.

mod bind;
mod draw;
mod feedback;
mod indirect_copy;
mod rendering;
mod state;
mod trace;
mod transfer;

use ash::vk;

pub use self::bind::*;
pub(super) use self::bind::{bind_point, bind_points_of};
pub use self::draw::*;
pub use self::feedback::*;
pub use self::indirect_copy::*;
pub use self::rendering::*;
pub use self::state::*;
pub(super) use self::state::{blend_equations, depth_bias, sample_locations};
pub use self::trace::*;
pub use self::transfer::*;
use super::barrier::Receiver;
use super::children::Children;
use super::{Allocator, Handle, objects, slice_mut};
use crate::command::CommandBuffer;
use crate::device::Device;
use crate::error::Result;
use crate::log::Log;

type CommandPool = Children<vk::CommandBuffer>;

objects! {
    vk::CommandPool => CommandPool, destroy_command_pool;
    vk::CommandBuffer => CommandBuffer;
}

impl Receiver for vk::CommandBuffer {
    fn log(commands: &CommandBuffer) -> &Log {
        &commands.settings().log
    }
}

pub fn create_command_pool(
    _: vk::Device,
    _: &vk::CommandPoolCreateInfo,
    allocator: Allocator,
    out: &mut vk::CommandPool,
) -> Result {
    *out = allocator.create(CommandPool::new(allocator))?;
    Ok(())
}

pub unsafe fn reset_command_pool(_: vk::Device, pool: &CommandPool, flags: vk::CommandPoolResetFlags) -> Result {
    let release_memory = flags.contains(vk::CommandPoolResetFlags::RELEASE_RESOURCES);
    pool.handles().for_each(|commands| commands.get_mut().reset(release_memory));
    Ok(())
}

/// A pool holds no memory of its own.
pub fn trim_command_pool(_: vk::Device, _: vk::CommandPool, _: vk::CommandPoolTrimFlags) {}

pub unsafe fn allocate_command_buffers(
    device: &Device,
    info: &vk::CommandBufferAllocateInfo,
    out: *mut vk::CommandBuffer,
) -> Result {
    let (pool, out) = (info.command_pool.get_mut(), slice_mut(out, info.command_buffer_count));
    for index in 0..out.len() {
        out[index] = pool.add(device.new_command_buffer()).inspect_err(|_| {
            pool.remove(&out[..index]);
            out.fill(vk::CommandBuffer::null());
        })?;
    }
    Ok(())
}

pub unsafe fn free_command_buffers(_: vk::Device, pool: &mut CommandPool, buffers: &[vk::CommandBuffer]) {
    pool.remove(buffers);
}

/// A secondary finds its pass and its query on the queue, so inheritance needs nothing here.
pub fn begin_command_buffer(commands: &mut CommandBuffer, _: &vk::CommandBufferBeginInfo) -> Result {
    commands.reset(false);
    Ok(())
}

pub fn end_command_buffer(commands: &mut CommandBuffer) -> Result {
    commands.end()
}

pub fn reset_command_buffer(commands: &mut CommandBuffer, flags: vk::CommandBufferResetFlags) -> Result {
    commands.reset(flags.contains(vk::CommandBufferResetFlags::RELEASE_RESOURCES));
    Ok(())
}

pub unsafe fn cmd_execute_commands(commands: &mut CommandBuffer, secondaries: &[vk::CommandBuffer]) {
    secondaries.iter().for_each(|secondary| commands.execute(secondary.get()));
}

/// The only mask is that of the one device.
pub fn cmd_set_device_mask(_: vk::CommandBuffer, _: u32) {}
