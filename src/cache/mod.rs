//! Stores of pipeline binaries, all by stage key: the internal cache (memory, precompiled folders and disk) and the
//! application's own `VkPipelineCache`.

mod application;
mod disk;
mod folder;
mod internal;
mod memory;
#[cfg(test)]
mod tests;
mod usage;

pub use application::{PipelineCache, PipelineCacheHeader};
pub use disk::{Removed, clear, trim};
pub use folder::{Entry, EntryKind, Folder, FolderError};
pub use internal::{InternalCache, Origin};

pub use crate::os::Access;
