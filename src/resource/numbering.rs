//! Small numbers that stand for facts within a process.

use parking_lot::Mutex;

/// A list, since a program has few sets of facts, and valgrind reports a static hash table as a possible leak.
pub struct Numbering<T>(Mutex<Vec<T>>);

impl<T: Copy + Eq> Numbering<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// `None` for a number that no item has.
    pub fn item_of(&self, number: u32) -> Option<T> {
        self.0.lock().get(number.checked_sub(1)? as usize).copied()
    }

    /// The same for equal items, and never zero.
    pub fn number_of(&self, item: T) -> u32 {
        let mut items = self.0.lock();
        let index = items.iter().position(|known| *known == item).unwrap_or_else(|| {
            items.push(item);
            items.len() - 1
        });
        index as u32 + 1
    }
}
