//! Small numbers that stand for facts within a process.

use std::collections::HashMap;
use std::hash::Hash;

use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

pub struct Numbering<T>(Mutex<HashMap<T, u32, FxBuildHasher>>);

impl<T: Eq + Hash> Numbering<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(HashMap::with_hasher(FxBuildHasher)))
    }

    /// The same for equal items, and never zero.
    pub fn number_of(&self, item: T) -> u32 {
        let mut numbers = self.0.lock();
        let next = numbers.len() as u32 + 1;
        *numbers.entry(item).or_insert(next)
    }
}
