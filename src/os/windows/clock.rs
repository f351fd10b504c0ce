//! Clocks.

use std::time::Duration;

use ash::vk;
use windows_sys::Win32::System::Performance::{QueryPerformanceCounter, QueryPerformanceFrequency};

pub const HOST_DOMAIN: vk::TimeDomainKHR = vk::TimeDomainKHR::QUERY_PERFORMANCE_COUNTER;

#[derive(Clone, Copy)]
pub struct Reading {
    pub ticks: u64,
    pub nanoseconds: u64,
}

pub fn now() -> Reading {
    let (mut ticks, mut per_second) = (0, 1);
    // SAFETY: each writes one number, and neither can fail.
    unsafe {
        QueryPerformanceCounter(&mut ticks);
        QueryPerformanceFrequency(&mut per_second);
    }
    Reading { ticks: ticks as u64, nanoseconds: (ticks as u128 * 1_000_000_000 / per_second as u128) as u64 }
}

/// Windows counts a thread's time in steps of 16 milliseconds.
pub fn thread_time() -> Option<Duration> {
    None
}
