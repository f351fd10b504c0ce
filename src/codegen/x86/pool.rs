//! The constants that lie in front of a kernel's code.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::layout::DATA;
use super::step::{Base, Mem};

pub struct Pool {
    pub bytes: Vec<u8>,
    offsets: FxHashMap<SmallVec<[u32; 8]>, usize>,
}

impl Pool {
    pub fn new(data: &[u32]) -> Self {
        let mut bytes = vec![0; DATA.displacement as usize];
        bytes.extend(data.iter().flat_map(|word| word.to_le_bytes()));
        Self { bytes, offsets: FxHashMap::default() }
    }

    /// Aligned to their size.
    pub fn words(&mut self, words: impl IntoIterator<Item = u32>) -> Mem {
        let offset = *self.offsets.entry(words.into_iter().collect()).or_insert_with_key(|words| {
            let offset = self.bytes.len().next_multiple_of(4 * words.len());
            self.bytes.resize(offset, 0);
            self.bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
            offset
        });
        Mem::new(Base::Pool, offset as i32)
    }
}
