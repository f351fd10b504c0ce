//! The constants that lie in front of a kernel's code. Offsets count bytes from the first.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What a load with a false guard reads: a line of zeros.
pub const ZEROS_OFFSET: usize = 0;
/// The function's own constant data.
pub const DATA_OFFSET: usize = 64;

/// Code starts on a cache line.
const CODE_ALIGNMENT: usize = 64;

pub struct Pool {
    bytes: Vec<u8>,
    offsets: FxHashMap<SmallVec<[u32; 8]>, usize>,
}

impl Pool {
    pub fn new(data: &[u32]) -> Self {
        let mut bytes = vec![0; DATA_OFFSET];
        bytes.extend(data.iter().flat_map(|word| word.to_le_bytes()));
        Self { bytes, offsets: FxHashMap::default() }
    }

    /// The offset of these words, which is a multiple of their size. Equal lists are stored once.
    pub fn words(&mut self, words: impl IntoIterator<Item = u32>) -> usize {
        *self.offsets.entry(words.into_iter().collect()).or_insert_with_key(|words| {
            let offset = self.bytes.len().next_multiple_of(4 * words.len());
            self.bytes.resize(offset, 0);
            self.bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
            offset
        })
    }

    /// The bytes, padded to where the code starts.
    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.resize(self.bytes.len().next_multiple_of(CODE_ALIGNMENT), 0);
        self.bytes
    }
}
