//! The handles that a pool has given out, which go when it does.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::{Allocator, Handle};
use crate::error::Result;

pub struct Children<H: Handle> {
    allocator: Allocator,
    handles: FxHashSet<H>,
}

impl<H: Handle> Children<H> {
    pub fn new(allocator: Allocator) -> Self {
        Self { allocator, handles: FxHashSet::default() }
    }

    pub fn handles(&self) -> impl Iterator<Item = H> {
        self.handles.iter().copied()
    }

    pub fn clear(&mut self) {
        // SAFETY: each handle came from this allocator, and destroying its pool or resetting it ends its use.
        self.handles.drain().for_each(|handle| unsafe { self.allocator.destroy(handle) });
    }
}

impl<H: Handle + Eq + Hash> Children<H> {
    pub fn add(&mut self, object: H::Object) -> Result<H> {
        self.allocator.create(object).inspect(|&handle| _ = self.handles.insert(handle))
    }

    /// Passes over null handles.
    pub unsafe fn remove(&mut self, handles: &[H]) {
        for handle in handles {
            if self.handles.remove(handle) {
                self.allocator.destroy(*handle);
            }
        }
    }
}

impl<H: Handle> Drop for Children<H> {
    fn drop(&mut self) {
        self.clear();
    }
}
