//! The in-process cache: binaries with their mapped code, held to a size.

use std::sync::Arc;

use lru::LruCache;

use crate::pipeline::{Binary, Key};

pub struct MemoryCache {
    entries: LruCache<Key, Arc<Binary>>,
    bytes: usize,
    limit: usize,
}

impl MemoryCache {
    pub fn new(limit: usize) -> Self {
        Self { entries: LruCache::unbounded(), bytes: 0, limit }
    }

    pub fn get(&mut self, key: Key) -> Option<Arc<Binary>> {
        self.entries.get(&key).cloned()
    }

    pub fn insert(&mut self, binary: Arc<Binary>) {
        self.bytes += binary.footprint();
        if let Some(replaced) = self.entries.put(binary.header().stage_key, binary) {
            self.bytes -= replaced.footprint();
        }
        while self.bytes > self.limit
            && let Some((_, oldest)) = self.entries.pop_lru()
        {
            self.bytes -= oldest.footprint();
        }
    }
}
