//! Executable memory. A page is never writable and executable at once.
//!
//! A process may have only some 65,000 mappings, so kernels take their pages from shared chunks.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io;

use parking_lot::Mutex;

use super::emit::MachineCode;
use crate::os::code;
use crate::os::memory::page_size;

const CHUNK_PAGES: usize = u128::BITS as usize;

/// By address, a bit for each page that is used.
static CHUNKS: Mutex<BTreeMap<usize, u128>> = Mutex::new(BTreeMap::new());

/// Fails under a sandbox or a security policy that forbids generated code.
pub fn try_mapping_code() -> io::Result<()> {
    Mapping::new(&[0]).map(drop)
}

/// Machine code that any thread can run until this is dropped. It starts at a page.
pub struct Mapping {
    address: usize,
    pages: usize,
    /// A profiler has been told of it, so it stays for good.
    is_named: bool,
    #[cfg(windows)]
    unwind_entry: Option<code::UnwindEntry>,
}

impl Mapping {
    #[cfg(not(windows))]
    pub fn of_kernel(code: &MachineCode) -> io::Result<Self> {
        Self::new(&code.bytes)
    }

    #[cfg(windows)]
    pub fn of_kernel(code: &MachineCode) -> io::Result<Self> {
        use super::x86::unwind::{ENTRY_BYTES, with_tables};
        let bytes = with_tables(code);
        let mut mapping = Self::new(&bytes)?;
        let entry = mapping.address + bytes.len() - ENTRY_BYTES;
        // SAFETY: the tables describe this code, and the entry is dropped before the pages are given back.
        mapping.unwind_entry = Some(unsafe { code::UnwindEntry::register(mapping.address, entry) }?);
        Ok(mapping)
    }

    fn new(bytes: &[u8]) -> io::Result<Self> {
        let pages = bytes.len().div_ceil(page_size()).max(1);
        let address = if pages < CHUNK_PAGES { take_pages(pages) } else { code::reserve(pages * page_size()) }?;
        let mapping = Self {
            address,
            pages,
            is_named: false,
            #[cfg(windows)]
            unwind_entry: None,
        };
        // SAFETY: these pages are this mapping's alone, and hold the code.
        unsafe { code::write(address, pages * page_size(), bytes) }?;
        Ok(mapping)
    }

    /// Tells profilers what the code is, if `KILN_PERF_MAP` asks for that.
    pub fn named(mut self, name: &dyn Display) -> Self {
        self.is_named = super::perf_map::add(self.address, self.pages * page_size(), name);
        self
    }

    pub fn address(&self) -> usize {
        self.address
    }
}

fn take_pages(pages: usize) -> io::Result<usize> {
    let (mut chunks, run) = (CHUNKS.lock(), (1u128 << pages) - 1);
    for (address, used) in chunks.iter_mut().filter(|(_, used)| used.count_zeros() as usize >= pages) {
        if let Some(first) = (0..=CHUNK_PAGES - pages).find(|first| *used & run << first == 0) {
            *used |= run << first;
            return Ok(address + first * page_size());
        }
    }
    let address = code::reserve(CHUNK_PAGES * page_size())?;
    chunks.insert(address, run);
    Ok(address)
}

/// Gives pages back to their chunk. Returns the range to unmap, if that leaves one with no use.
fn release_pages(address: usize, pages: usize) -> Option<(usize, usize)> {
    let mut chunks = CHUNKS.lock();
    let (&chunk, used) = chunks.range_mut(..=address).next_back()?;
    *used &= !(((1u128 << pages) - 1) << ((address - chunk) / page_size()));
    if *used != 0 {
        return None;
    }
    chunks.remove(&chunk);
    if chunks.is_empty() {
        // An empty map keeps its last node, which leak checkers would report.
        *chunks = BTreeMap::new();
    }
    Some((chunk, CHUNK_PAGES))
}

impl Drop for Mapping {
    fn drop(&mut self) {
        #[cfg(windows)]
        drop(self.unwind_entry.take());
        let Self { address, pages, is_named: false, .. } = *self else { return };
        // SAFETY: the pages are still this mapping's, and whoever runs its code holds a reference to it.
        unsafe { code::discard(address, pages * page_size()) };
        let unused = if pages < CHUNK_PAGES { release_pages(address, pages) } else { Some((address, pages)) };
        if let Some((address, pages)) = unused {
            // SAFETY: this is a whole reservation, of which no page is in use or can be handed out.
            unsafe { code::release(address, pages * page_size()) };
        }
    }
}

#[test]
fn kernels_with_gaps_between_them_share_their_mappings() {
    // Twice the mappings that Linux allows. Windows has no such limit.
    let count: u32 = if cfg!(windows) { 1000 } else { 140_000 };
    let mut all: Vec<_> = (0..count).map(|index| Mapping::new(&index.to_ne_bytes()).unwrap()).collect();
    all.retain(|mapping| (mapping.address / page_size()).is_multiple_of(2));
    #[cfg(target_os = "linux")]
    assert!(std::fs::read_to_string("/proc/self/maps").unwrap().lines().count() < 5000);
    // SAFETY: each holds a word.
    assert!(all.iter().map(|mapping| unsafe { *(mapping.address as *const u32) }).is_sorted_by(|a, b| a < b));
}
