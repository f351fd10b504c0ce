//! The internal cache, which serves every pipeline creation: memory, then precompiled folders, then the disk.
//!
//! A fault in a folder is never more than a miss.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::{Condvar, Mutex};

use super::disk::DiskCache;
use super::memory::MemoryCache;
use super::{Access, Folder, FolderError};
use crate::config::Config;
use crate::log::{Log, Topic};
use crate::pipeline::{Binary, Key, VariantStore};

const MEMORY_LIMIT: usize = 32 << 20;

/// Where a stage came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Binary,
    Library,
    PipelineCache,
    Memory,
    Precompiled,
    Disk,
    Compiler,
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Binary => "loaded from a pipeline binary",
            Self::Library => "taken from a pipeline library",
            Self::PipelineCache => "loaded from the pipeline cache",
            Self::Memory => "loaded from memory",
            Self::Precompiled => "loaded from a read-only folder",
            Self::Disk => "loaded from the disk cache",
            Self::Compiler => "compiled",
        })
    }
}

pub struct InternalCache {
    memory: Mutex<MemoryCache>,
    precompiled: Vec<PathBuf>,
    disk: Option<DiskCache>,
    /// The stages that some thread is compiling.
    claimed: Mutex<HashSet<Key>>,
    released: Condvar,
    /// The folders whose trouble has been reported.
    reported: Mutex<HashSet<PathBuf>>,
    log: Log,
}

impl InternalCache {
    /// Touches no file.
    pub fn new(config: &Config, log: Log) -> Self {
        let folder = config.cache_dir.clone().filter(|_| config.cache_size > 0);
        Self {
            memory: Mutex::new(MemoryCache::new(MEMORY_LIMIT)),
            precompiled: config.precompiled_dirs.clone(),
            disk: folder.map(|folder| DiskCache::new(folder, config.cache_size)),
            claimed: Mutex::default(),
            released: Condvar::new(),
            reported: Mutex::default(),
            log,
        }
    }

    /// Never compiles and never fails: trouble with a folder is a warning and a miss. A hit counts as a use for
    /// eviction.
    pub fn find(&self, key: Key) -> Option<(Arc<Binary>, Origin)> {
        let disk = self.disk.as_ref().and_then(|disk| self.open(&disk.path, Access::Private));
        let remembered = self.memory.lock().get(key);
        let found = remembered.map(|binary| (binary, Origin::Memory)).or_else(|| {
            let in_precompiled = |path: &PathBuf| self.read(&self.open(path, Access::Shared)?, key);
            let (binary, origin) = match self.precompiled.iter().find_map(in_precompiled) {
                Some(binary) => (binary, Origin::Precompiled),
                None => (self.read(disk.as_ref()?, key)?, Origin::Disk),
            };
            Some((self.remember(binary), origin))
        })?;
        // A hit in memory is a use of the file too.
        if let Some(disk) = disk {
            disk.touch(key);
        }
        Some(found)
    }

    /// Compiles and stores a stage that [`Self::find`] missed. Of the threads that ask at once, one compiles.
    /// Messages go to `log`.
    pub fn compile_once<E>(
        &self,
        key: Key,
        log: &Log,
        compile: impl FnOnce() -> Result<Binary, E>,
    ) -> Result<(Arc<Binary>, Origin), E> {
        let _claim = self.claim(key);
        if let Some(binary) = self.memory.lock().get(key) {
            return Ok((binary, Origin::Memory));
        }
        let binary = self.remember(compile()?);
        if let Some(disk @ DiskCache { path, .. }) = &self.disk {
            match disk.write(&binary) {
                Ok(()) => log.info(Topic::Cache, format_args!("wrote entry {key:.16} to {path:?}")),
                Err(error) => self.report(log, path, "cannot write to", &error),
            }
        }
        Ok((binary, Origin::Compiler))
    }

    fn remember(&self, binary: Binary) -> Arc<Binary> {
        let binary = Arc::new(binary);
        self.memory.lock().insert(binary.clone());
        binary
    }

    fn claim(&self, key: Key) -> Claim<'_> {
        let mut claimed = self.claimed.lock();
        while !claimed.insert(key) {
            self.released.wait(&mut claimed);
        }
        Claim { cache: self, key }
    }

    fn open(&self, path: &Path, access: Access) -> Option<Folder> {
        let opened = Folder::open(path, access).inspect_err(|error| {
            // The disk cache is made by its first write.
            if access == Access::Shared || !error.is_not_found() {
                self.report(&self.log, path, "not using", error);
            }
        });
        opened.ok()
    }

    fn report(&self, log: &Log, path: &Path, what: &str, error: &FolderError) {
        if self.reported.lock().insert(path.to_owned()) {
            log.warn(format_args!("{what} the cache folder {path:?}: {error}"));
        }
    }

    fn read(&self, folder: &Folder, key: Key) -> Option<Binary> {
        let binary = folder.read(key).inspect_err(|error| {
            if !error.is_not_found() {
                self.log.warn(format_args!("ignoring the cache entry {key:.16}: {error}"));
            }
        });
        binary.ok()
    }
}

/// A variant is only ever a gain in speed, so trouble with one is not reported.
impl VariantStore for InternalCache {
    fn find_variant(&self, key: Key) -> Option<Binary> {
        let folder = Folder::open(&self.disk.as_ref()?.path, Access::Private).ok()?;
        folder.read_variant(key).inspect(|_| folder.touch_variant(key)).ok()
    }

    fn keep_variant(&self, variant: &Binary) {
        self.disk.as_ref().and_then(|disk| disk.write_variant(variant).ok());
    }
}

/// Wakes the waiting threads even if the compiler panics.
struct Claim<'a> {
    cache: &'a InternalCache,
    key: Key,
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.cache.claimed.lock().remove(&self.key);
        self.cache.released.notify_all();
    }
}
