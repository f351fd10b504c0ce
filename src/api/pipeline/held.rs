//! What a `VkPipelineBinaryKHR` is.

use std::convert::Infallible;
use std::sync::Arc;

use crate::api::Allocator;
use crate::error::Result;
use crate::pipeline::Binary;

/// A binary in memory from the application's callbacks, if there are any. The callbacks and their memory may be gone
/// once the object that holds this is destroyed, so all others get a copy.
pub struct HeldBinary(pub(super) Binary);

impl HeldBinary {
    pub(super) fn new(binary: &Binary, allocator: Allocator) -> Result<Self> {
        binary.copy_with(|bytes| allocator.copy(bytes)).map(Self)
    }

    /// A copy on the driver's heap, which may be kept for any time.
    pub(super) fn share(&self) -> Arc<Binary> {
        let Ok(copy) = self.0.copy_with(|bytes| Ok::<_, Infallible>(bytes.to_vec()));
        Arc::new(copy)
    }
}
