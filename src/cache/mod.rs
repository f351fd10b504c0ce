//! Stores of pipeline binaries, all by stage key: the internal cache (memory, precompiled folders and disk) and the
//! application's own `VkPipelineCache`.
//!
//! Many threads and processes use one cache, and any of them may be stopped or killed at any point. A key names its
//! content, so two writers of one entry write the same, and the worst that a race can cost is a compilation. That leaves
//! little to lock:
//!
//! | what | guarded by | if the other side stalls or dies |
//! |---|---|---|
//! | compiling a stage, among a process's threads | a claim on its key, in [`internal`] | a panic drops the claim, and the next waiter compiles |
//! | an entry on disk | nothing: it is written under a random name, renamed, and checked when read ([`folder`]) | a later scan removes the partial file |
//! | eviction | nothing: all who scan pick the same oldest files ([`disk`]) | the next writer past the limit scans |
//! | the count of a folder's bytes | a lock on its own small file ([`usage`]) | a waiter replaces the file, and scans |
//!
//! No mutex is held while a stage compiles or a file is read or written.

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
