//! Executable memory. A page is never writable and executable at once.
//!
//! A process may have only some 65,000 mappings, so kernels take their pages from shared chunks. Free pages keep the
//! protection of used ones, which makes each chunk one mapping however it is used.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::fmt::Display;
use std::io;

use parking_lot::Mutex;
use rustix::mm::{self, Advice, MapFlags, MprotectFlags, ProtFlags};
use rustix::param::page_size;

const CHUNK_PAGES: usize = u128::BITS as usize;

/// By address, a bit for each page that is used.
static CHUNKS: Mutex<BTreeMap<usize, u128>> = Mutex::new(BTreeMap::new());

/// Fails under a sandbox or a security policy that forbids generated code.
pub fn try_mapping_code() -> io::Result<()> {
    Mapping::new(&[0]).map(drop)
}

pub struct Mapping {
    address: usize,
    pages: usize,
    /// A profiler has been told of it, so it stays for good.
    is_named: bool,
}

impl Mapping {
    pub fn new(code: &[u8]) -> io::Result<Self> {
        let pages = code.len().div_ceil(page_size()).max(1);
        let address = if pages < CHUNK_PAGES { take_pages(pages) } else { reserve(pages) }?;
        let mapping = Self { address, pages, is_named: false };
        let (start, length) = (mapping.address as *mut c_void, pages * page_size());
        // SAFETY: these pages are this mapping's alone, and hold the code.
        unsafe {
            mm::mprotect(start, length, MprotectFlags::READ | MprotectFlags::WRITE)?;
            std::ptr::copy_nonoverlapping(code.as_ptr(), start.cast(), code.len());
            mm::mprotect(start, length, MprotectFlags::READ | MprotectFlags::EXEC)?;
        }
        Ok(mapping)
    }

    pub fn named(mut self, name: &dyn Display) -> Self {
        self.is_named = super::perf_map::add(self.address, self.pages * page_size(), name);
        self
    }

    pub fn address(&self) -> usize {
        self.address
    }
}

fn reserve(pages: usize) -> io::Result<usize> {
    let (protection, flags) = (ProtFlags::READ | ProtFlags::EXEC, MapFlags::PRIVATE | MapFlags::NORESERVE);
    // SAFETY: the system picks the address, so nothing else is there.
    Ok(unsafe { mm::mmap_anonymous(std::ptr::null_mut(), pages * page_size(), protection, flags) }? as usize)
}

fn take_pages(pages: usize) -> io::Result<usize> {
    let (mut chunks, run) = (CHUNKS.lock(), (1u128 << pages) - 1);
    for (address, used) in chunks.iter_mut().filter(|(_, used)| used.count_zeros() as usize >= pages) {
        if let Some(first) = (0..=CHUNK_PAGES - pages).find(|first| *used & run << first == 0) {
            *used |= run << first;
            return Ok(address + first * page_size());
        }
    }
    let address = reserve(CHUNK_PAGES)?;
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
        let Self { address, pages, is_named: false } = *self else { return };
        // SAFETY: the pages are still this mapping's, and whoever runs its code holds a reference to it.
        unsafe { mm::madvise(address as *mut c_void, pages * page_size(), Advice::LinuxDontNeed) }.ok();
        let unused = if pages < CHUNK_PAGES { release_pages(address, pages) } else { Some((address, pages)) };
        if let Some((address, pages)) = unused {
            // SAFETY: this is a whole reservation, of which no page is in use or can be handed out.
            unsafe { mm::munmap(address as *mut c_void, pages * page_size()) }.ok();
        }
    }
}

#[test]
fn kernels_with_gaps_between_them_share_their_mappings() {
    let mut all: Vec<_> = (0..140_000u32).map(|index| Mapping::new(&index.to_ne_bytes()).unwrap()).collect();
    all.retain(|mapping| (mapping.address / page_size()).is_multiple_of(2));
    assert!(std::fs::read_to_string("/proc/self/maps").unwrap().lines().count() < 5000);
    // SAFETY: each holds a word.
    assert!(all.iter().map(|mapping| unsafe { *(mapping.address as *const u32) }).is_sorted_by(|a, b| a < b));
}
