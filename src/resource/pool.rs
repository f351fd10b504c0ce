//! Descriptor pools. Sets come from the heap, so a pool only keeps count and never fragments.

use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;
use rustc_hash::FxHashMap;

use super::{DescriptorSet, SetLayout};

#[derive(Debug)]
pub struct DescriptorPool {
    max_sets: usize,
    /// How many descriptors of each kind are left.
    room: FxHashMap<vk::DescriptorType, i64>,
    /// By address.
    sets: FxHashMap<usize, Arc<DescriptorSet>>,
}

impl DescriptorPool {
    pub fn new(max_sets: u32, sizes: &[vk::DescriptorPoolSize]) -> Self {
        let mut room = FxHashMap::default();
        for size in sizes {
            *room.entry(size.ty).or_default() += i64::from(size.descriptor_count);
        }
        Self { max_sets: max_sets as usize, room, sets: FxHashMap::default() }
    }

    /// The pool keeps the set alive until it is freed, so its address can be its handle.
    pub fn allocate(&mut self, layout: &Arc<SetLayout>, variable_count: u32) -> VkResult<Arc<DescriptorSet>> {
        let set = Arc::new(DescriptorSet::new(layout.clone(), variable_count)?);
        self.adjust_room(&set, -1);
        if self.sets.len() == self.max_sets || self.room.values().any(|&room| room < 0) {
            self.adjust_room(&set, 1);
            return Err(vk::Result::ERROR_OUT_OF_POOL_MEMORY);
        }
        self.sets.insert(Arc::as_ptr(&set).addr(), set.clone());
        Ok(set)
    }

    pub fn free(&mut self, set: *const DescriptorSet) {
        if let Some(set) = self.sets.remove(&set.addr()) {
            self.adjust_room(&set, 1);
        }
    }

    pub fn reset(&mut self) {
        for set in std::mem::take(&mut self.sets).values() {
            self.adjust_room(set, 1);
        }
    }

    fn adjust_room(&mut self, set: &DescriptorSet, sign: i64) {
        for (kind, count) in set.counts() {
            *self.room.entry(kind).or_default() += sign * i64::from(count);
        }
    }
}
