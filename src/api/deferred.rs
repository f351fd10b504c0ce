//! `VK_KHR_deferred_host_operations`. Nothing is ever deferred, since the driver has workers of its own.

use ash::vk;

use super::{Allocator, objects};
use crate::error::Result;

pub struct DeferredOperation;

objects! {
    vk::DeferredOperationKHR => DeferredOperation, destroy_deferred_operation;
}

/// What a command that was offered an operation returns once it has succeeded.
pub(super) fn done_at_once(operation: vk::DeferredOperationKHR) -> vk::Result {
    if operation == vk::DeferredOperationKHR::null() {
        vk::Result::SUCCESS
    } else {
        vk::Result::OPERATION_NOT_DEFERRED_KHR
    }
}

pub fn create_deferred_operation(_: vk::Device, allocator: Allocator, out: &mut vk::DeferredOperationKHR) -> Result {
    *out = allocator.create(DeferredOperation)?;
    Ok(())
}

pub fn get_deferred_operation_max_concurrency(_: vk::Device, _: vk::DeferredOperationKHR) -> u32 {
    0
}

pub fn get_deferred_operation_result(_: vk::Device, _: vk::DeferredOperationKHR) -> Result {
    Ok(())
}

pub fn deferred_operation_join(_: vk::Device, _: vk::DeferredOperationKHR) -> Result {
    Ok(())
}
