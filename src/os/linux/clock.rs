//! Clocks.

use std::time::Duration;

use ash::vk;
use rustix::time::{ClockId, clock_gettime};

/// The name by which Vulkan knows the host's clock.
pub const HOST_DOMAIN: vk::TimeDomainKHR = vk::TimeDomainKHR::CLOCK_MONOTONIC;

/// One reading of the host's clock, which never goes back and is the same for all threads.
#[derive(Clone, Copy)]
pub struct Reading {
    /// As an application reads it, in the unit of [`HOST_DOMAIN`].
    pub ticks: u64,
    pub nanoseconds: u64,
}

pub fn now() -> Reading {
    let time = clock_gettime(ClockId::Monotonic);
    let nanoseconds = time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64;
    Reading { ticks: nanoseconds, nanoseconds }
}

/// How long the calling thread has had a core, if the system can tell to well within a millisecond. It takes a system
/// call, unlike [`now`].
pub fn thread_time() -> Option<Duration> {
    clock_gettime(ClockId::ThreadCPUTime).try_into().ok()
}
