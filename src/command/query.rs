//! Occlusion queries and timestamps.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use ash::prelude::VkResult;
use ash::vk;
use rustix::time::{ClockId, clock_gettime};

use super::{FOREVER, Monitor};

/// The device's clock is the host's monotonic one, in nanoseconds.
pub fn timestamp() -> u64 {
    let time = clock_gettime(ClockId::Monotonic);
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
}

#[derive(Debug, Default)]
struct Query {
    is_available: AtomicBool,
    value: AtomicU64,
}

/// Clones share their queries.
#[derive(Clone, Debug)]
pub struct QueryPool(Arc<Vec<Query>>);

impl QueryPool {
    pub fn new(count: u32) -> VkResult<Self> {
        let mut queries = Vec::new();
        queries.try_reserve_exact(count as usize).map_err(|_| vk::Result::ERROR_OUT_OF_HOST_MEMORY)?;
        queries.resize_with(count as usize, Query::default);
        Ok(Self(Arc::new(queries)))
    }

    pub fn range(&self, first: u32, count: u32) -> QueryRange {
        QueryRange { pool: self.clone(), indices: first..first.saturating_add(count) }
    }
}

#[derive(Clone, Debug)]
pub struct QueryRange {
    pool: QueryPool,
    indices: Range<u32>,
}

impl QueryRange {
    fn queries(&self) -> impl Iterator<Item = &Query> {
        self.pool.0.iter().skip(self.indices.start as usize).take(self.indices.len())
    }

    pub fn reset(&self) {
        for query in self.queries() {
            query.is_available.store(false, Ordering::Release);
            query.value.store(0, Ordering::Relaxed);
        }
    }

    /// With multiview, a query takes one index for each view.
    pub(super) fn for_views(&self, view_mask: u32) -> Self {
        self.pool.range(self.indices.start, view_mask.count_ones().max(1))
    }

    /// The first query gets the value, and those of further views zero.
    pub(super) fn complete(&self, mut value: u64) {
        for query in self.queries() {
            query.value.store(std::mem::take(&mut value), Ordering::Relaxed);
            query.is_available.store(true, Ordering::Release);
        }
    }

    /// Gives `write` each number that `flags` ask for, with its offset. Returns whether all results were available.
    pub fn results(
        &self,
        monitor: &Monitor,
        flags: vk::QueryResultFlags,
        stride: u64,
        mut write: impl FnMut(usize, &[u8]),
    ) -> VkResult<bool> {
        use vk::QueryResultFlags as Flags;
        let width = if flags.contains(Flags::TYPE_64) { 8 } else { 4 };
        let mut all_available = true;
        monitor.check()?;
        for (index, query) in self.queries().enumerate() {
            let load_available = || query.is_available.load(Ordering::Acquire);
            let is_available =
                load_available() || flags.contains(Flags::WAIT) && monitor.wait(FOREVER, load_available)?;
            let offset = index * stride as usize;
            if is_available || flags.contains(Flags::PARTIAL) {
                write(offset, &query.value.load(Ordering::Relaxed).to_le_bytes()[..width]);
            }
            if flags.contains(Flags::WITH_AVAILABILITY) {
                write(offset + width, &u64::from(is_available).to_le_bytes()[..width]);
            }
            all_available &= is_available;
        }
        Ok(all_available)
    }
}
