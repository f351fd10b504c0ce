//! Query pools.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use ash::prelude::VkResult;
use ash::vk;

use super::{FOREVER, Monitor};
use crate::os::clock;
use crate::raster::Counter;
use crate::sanitizer;

/// The device's clock is the host's monotonic one, in nanoseconds.
fn timestamp() -> u64 {
    clock::now().nanoseconds
}

#[derive(Debug)]
struct Pool {
    /// What each value of a query counts. Empty for timestamps and for properties of acceleration structures.
    counters: Vec<Counter>,
    is_available: Vec<AtomicBool>,
    /// Those of one query after another.
    values: Vec<AtomicU64>,
}

/// Clones share their queries.
#[derive(Clone, Debug)]
pub struct QueryPool(Arc<Pool>);

fn zeroed<T: Default>(count: usize) -> VkResult<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| vk::Result::ERROR_OUT_OF_HOST_MEMORY)?;
    items.resize_with(count, T::default);
    Ok(items)
}

impl QueryPool {
    /// Each query has a value for each of `counters`, or one timestamp if there are none. All start unavailable.
    pub fn new(count: u32, counters: Vec<Counter>) -> VkResult<Self> {
        let (is_available, values) = (zeroed(count as usize)?, zeroed(count as usize * counters.len().max(1))?);
        Ok(Self(Arc::new(Pool { counters, is_available, values })))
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
    /// Whether each is available, and its values.
    fn queries(&self) -> impl Iterator<Item = (&AtomicBool, &[AtomicU64])> {
        let Pool { counters, is_available, values } = &*self.pool.0;
        let all = is_available.iter().zip(values.chunks(counters.len().max(1)));
        all.skip(self.indices.start as usize).take(self.indices.len())
    }

    /// Makes them unavailable and zero, at once.
    pub fn reset(&self) {
        for (is_available, values) in self.queries() {
            is_available.store(false, Ordering::Release);
            values.iter().for_each(|value| value.store(0, Ordering::Relaxed));
        }
    }

    pub(super) fn starts_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.pool.0, &other.pool.0) && self.indices.start == other.indices.start
    }

    /// With multiview, a query takes one index for each view.
    pub(super) fn for_views(&self, view_mask: u32) -> Self {
        self.pool.range(self.indices.start, view_mask.count_ones().max(1))
    }

    /// The first query gets the counts or the time, and those of further views zero.
    pub(super) fn complete(&self, count: impl Fn(Counter) -> u64) {
        self.complete_with(|index| self.pool.0.counters.get(index).map_or_else(timestamp, |&counter| count(counter)));
    }

    /// `result` takes the index of a value.
    pub(super) fn complete_with(&self, result: impl Fn(usize) -> u64) {
        for (view, (is_available, values)) in self.queries().enumerate() {
            for (index, value) in values.iter().enumerate() {
                value.store(if view == 0 { result(index) } else { 0 }, Ordering::Relaxed);
            }
            sanitizer::release(&self.pool.0.is_available);
            is_available.store(true, Ordering::Release);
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
        for (index, (is_available, values)) in self.queries().enumerate() {
            let load_available = || is_available.load(Ordering::Acquire);
            let is_available =
                load_available() || flags.contains(Flags::WAIT) && monitor.wait(FOREVER, load_available)?;
            if is_available {
                sanitizer::acquire(&self.pool.0.is_available);
            }
            let offset = index * stride as usize;
            for (index, value) in values.iter().enumerate().filter(|_| is_available || flags.contains(Flags::PARTIAL)) {
                write(offset + index * width, &value.load(Ordering::Relaxed).to_le_bytes()[..width]);
            }
            if flags.contains(Flags::WITH_AVAILABILITY) {
                write(offset + values.len() * width, &u64::from(is_available).to_le_bytes()[..width]);
            }
            all_available &= is_available;
        }
        Ok(all_available)
    }
}
