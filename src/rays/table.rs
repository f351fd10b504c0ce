//! Shader binding tables. Their bytes are the application's, so a handle is looked up and never followed.

use super::Launch;
use crate::abi::{MAX_LANES, lanes_of};
use crate::pipeline::{Group, GroupHandle};
use crate::resource::Span;
use crate::shader::RayStage;

#[derive(Clone, Copy)]
pub struct Table {
    pub records: Span,
    pub stride: u64,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub group: &'a Group,
    /// From after the handle to the end of the table.
    pub data: Span,
}

impl<'a> Launch<'a> {
    /// `None` if it lies outside the stage's table, or has a handle that the pipeline lacks, such as zeros.
    pub(super) fn record(&self, stage: RayStage, index: u32) -> Option<Record<'a>> {
        let table = self.tables[match stage {
            RayStage::Generation => 0,
            RayStage::Miss => 1,
            RayStage::AnyHit | RayStage::ClosestHit | RayStage::Intersection => 2,
            RayStage::Callable => 3,
        }];
        let record = table.records.skip(table.stride.saturating_mul(index.into()) as usize);
        // SAFETY: Vulkan lets nothing write a table during a launch.
        let handle: &GroupHandle = unsafe { record.bytes() }.first_chunk()?;
        Some(Record { group: self.pipeline.groups.get(handle)?, data: record.skip(size_of::<GroupHandle>()) })
    }
}

/// Each index that some lanes of the mask have, with those lanes.
pub fn by_index(indices: &[u32; MAX_LANES], mut mask: u32) -> impl Iterator<Item = (u32, u32)> {
    std::iter::from_fn(move || {
        let index = indices[lanes_of(mask).next()?];
        let lanes = mask & (0..MAX_LANES).fold(0, |lanes, lane| lanes | u32::from(indices[lane] == index) << lane);
        mask &= !lanes;
        Some((index, lanes))
    })
}
