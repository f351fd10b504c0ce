//! `VkPipelineCache`. Its data is the header that Vulkan prescribes, then whole binaries in the order of their keys.

use std::collections::BTreeMap;
use std::sync::Arc;

use ash::vk;
use parking_lot::RwLock;

use crate::log::{Log, Topic};
use crate::pipeline::{Binary, BinaryError, Header, Key};

/// `VkPipelineCacheHeaderVersionOne`, as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PipelineCacheHeader([u8; Self::BYTES]);

impl PipelineCacheHeader {
    const BYTES: usize = 32;

    pub fn new(vendor_id: u32, device_id: u32, uuid: [u8; vk::UUID_SIZE]) -> Self {
        let version = vk::PipelineCacheHeaderVersion::ONE.as_raw() as u32;
        let words = [Self::BYTES as u32, version, vendor_id, device_id].map(u32::to_le_bytes);
        Self(bytemuck::cast([bytemuck::cast(words), uuid]))
    }

    /// What follows any driver's header, if `data` starts with one.
    pub fn skip(data: &[u8]) -> Option<&[u8]> {
        let length_and_version = &Self::new(0, 0, [0; vk::UUID_SIZE]).0[..8];
        data.get(Self::BYTES..).filter(|_| data.starts_with(length_and_version))
    }
}

pub struct PipelineCache {
    header: PipelineCacheHeader,
    binaries: RwLock<BTreeMap<Key, Arc<Binary>>>,
}

impl PipelineCache {
    /// Keeps what is usable of `data`, which may be anything.
    pub fn new(header: PipelineCacheHeader, data: &[u8], log: &Log) -> Self {
        let cache = Self { header, binaries: RwLock::default() };
        match data.strip_prefix(&header.0) {
            Some(binaries) => Self::split(binaries).for_each(|binary| match binary {
                Ok(binary) => cache.insert(Arc::new(binary)),
                Err(error) => log.warn(format_args!("ignoring an entry of the pipeline cache data: {error}")),
            }),
            None if data.is_empty() => {}
            None => log.info(Topic::Cache, "ignoring pipeline cache data from another driver, release or tier"),
        }
        cache
    }

    /// The binaries that follow the header. It goes on past a damaged one as long as it can tell where the next begins.
    pub fn split(mut data: &[u8]) -> impl Iterator<Item = Result<Binary, BinaryError>> {
        std::iter::from_fn(move || {
            let length = Header::read(data).map_or(data.len(), |header| header.binary_bytes().min(data.len()));
            let bytes = data.split_off(..length).filter(|bytes| !bytes.is_empty())?;
            Some(Binary::parse(bytes.to_vec()))
        })
    }

    pub fn find(&self, key: Key) -> Option<Arc<Binary>> {
        self.binaries.read().get(&key).cloned()
    }

    /// Keeps what it already has under that key.
    pub fn insert(&self, binary: Arc<Binary>) {
        self.binaries.write().entry(binary.header().stage_key).or_insert(binary);
    }

    /// Shares the binaries. Any two caches may be merged at once, in either direction.
    pub fn merge(&self, source: &Self) {
        // Holding both locks could deadlock with a merge the other way.
        let binaries: Vec<_> = source.binaries.read().values().cloned().collect();
        binaries.into_iter().for_each(|binary| self.insert(binary));
    }

    /// The size of its data with every binary in it, until the next insertion.
    pub fn data_bytes(&self) -> usize {
        PipelineCacheHeader::BYTES + self.binaries.read().values().map(|binary| binary.bytes().len()).sum::<usize>()
    }

    /// The header and as many whole binaries as fit in `limit` bytes, and whether that is all of them.
    pub fn data(&self, limit: usize) -> (Vec<u8>, bool) {
        let binaries = self.binaries.read();
        let mut data = Vec::new();
        for part in std::iter::once(&self.header.0[..]).chain(binaries.values().map(|binary| binary.bytes())) {
            if data.len() + part.len() > limit {
                return (data, false);
            }
            data.extend_from_slice(part);
        }
        (data, true)
    }
}
