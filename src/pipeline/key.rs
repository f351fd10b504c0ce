//! Keys: hashes of content, equal in every process. Each kind has its own blake3 context.

use std::fmt;

use bytemuck::{Pod, Zeroable};
use serde::Serialize;

/// The version of the binary format.
pub const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable, Serialize)]
#[repr(transparent)]
pub struct Key(pub [u8; 32]);

impl Key {
    /// Of a pipeline whose stages have these keys.
    pub fn pipeline(stages: &[Self]) -> Self {
        Self::derive("Kiln pipeline key", &stages)
    }

    pub(super) fn derive(context: &str, content: &impl Serialize) -> Self {
        let bytes = postcard::to_stdvec(content).expect("plain data serializes");
        Self(blake3::derive_key(context, &bytes))
    }

    pub fn from_hex(text: &str) -> Option<Self> {
        blake3::Hash::from_hex(text).ok().map(|hash| Self(hash.into()))
    }
}

impl fmt::Display for Key {
    /// A precision shortens the key to that many digits.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&blake3::Hash::from(self.0).to_hex())
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
