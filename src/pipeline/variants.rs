//! The second compilation, of kernels that have used enough time to be worth it.
//!
//! A **variant** is a kernel compiled with the facts of the descriptors that it met, and with the passes that cost too much
//! for the first compilation. It gives the same bytes, so it can take over at any draw, or in the middle of a dispatch.
//! The general code runs meanwhile, and whenever no variant has the facts at hand.
//!
//! The general code is timed. Once it has used several times what a compilation is likely to take, that time pays for
//! one. So compiling never costs more than a fraction of the time that a kernel has already had.
#![allow(unsafe_code)]

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::binary::PackedSource;
use super::{Executable, Interface};
use crate::config::Recompile;
use crate::error::catch_panic;
use crate::log::{Log, Topic};
use crate::lookup::{Known, Wanted};
use crate::resource::Bindings;
use crate::threads;

/// Of one kernel.
const MOST_VARIANTS: usize = 8;

/// About what compiling takes: for a start, and for each instruction of the IR.
const FIXED_NANOSECONDS: u64 = 500_000;
const NANOSECONDS_PER_INSTRUCTION: u64 = 3_000;
const INSTRUCTIONS_PER_LOOKUP: u64 = 200;
/// A variant saves a part of the time only, so the general code must have used this many times its cost.
const PRICE_FACTOR: u64 = 3;

/// A kernel's variants, and what is needed to make more.
pub struct Variants {
    source: PackedSource,
    wanted: Wanted,
    /// The nanoseconds that pay for a variant, and those that the general code has used since the last one.
    price: u64,
    used: AtomicU64,
    /// How many of `made` are filled or about to be.
    claimed: AtomicUsize,
    made: [OnceLock<Variant>; MOST_VARIANTS],
}

struct Variant {
    /// The [`Wanted::numbers`] that it was made for.
    numbers: Box<[Option<u32>]>,
    /// `None` if it did not compile, as when inlining takes it past a limit.
    executable: Option<Arc<Executable>>,
}

impl Variants {
    pub(super) fn new(source: PackedSource, interface: &Interface) -> Self {
        let instructions =
            u64::from(interface.instructions) + u64::from(interface.wanted.lookups) * INSTRUCTIONS_PER_LOOKUP;
        Self {
            source,
            wanted: interface.wanted.clone(),
            price: PRICE_FACTOR * (FIXED_NANOSECONDS + instructions * NANOSECONDS_PER_INSTRUCTION),
            used: AtomicU64::new(0),
            claimed: AtomicUsize::new(0),
            made: Default::default(),
        }
    }

    /// Tells of time that the general code has used.
    pub fn add_time(&self, time: Duration) {
        self.used.fetch_add(time.as_nanos() as u64, Relaxed);
    }

    fn find(&self, numbers: impl Iterator<Item = Option<u32>> + Clone) -> Option<&Variant> {
        let mut made = self.made.iter().take(self.claimed.load(Relaxed)).filter_map(OnceLock::get);
        made.find(|variant| variant.numbers.iter().copied().eq(numbers.clone()))
    }

    fn claim(&self) -> Option<usize> {
        self.claimed.fetch_update(Relaxed, Relaxed, |count| (count < MOST_VARIANTS).then_some(count + 1)).ok()
    }

    fn make(&self, slot: usize, numbers: Box<[Option<u32>]>, known: &Known, log: &Log) {
        let (start, name) = (Instant::now(), format!("{} variant {slot}", self.source));
        let executable = catch_panic(|| self.source.compile_again(known, &name, log)).and_then(|result| result);
        match &executable {
            Ok(_) => log.info(Topic::Pipeline, format_args!("{name}: ready after {:.1?}", start.elapsed())),
            Err(error) => log.info(Topic::Pipeline, format_args!("{name}: not made, because {error}")),
        }
        self.made[slot].get_or_init(|| Variant { numbers, executable: executable.ok().map(Arc::new) });
        // What ran while it was being compiled is no reason for another.
        self.used.store(0, Relaxed);
    }
}

/// Picks a queue's variants, and compiles them one at a time on a thread of its own.
pub struct Recompiler {
    when: Recompile,
    log: Log,
    thread: Mutex<Option<JoinHandle<()>>>,
}

impl Recompiler {
    pub fn new(when: Recompile, log: Log) -> Self {
        Self { when, log, thread: Mutex::default() }
    }

    /// The variant to run in place of `general`, if there is one. Unless the settings force it, this never waits.
    ///
    /// # Safety
    ///
    /// `bindings` are those of a draw or dispatch with `general`.
    pub unsafe fn variant_of<'a>(&self, general: &'a Executable, bindings: &Bindings) -> Option<&'a Arc<Executable>> {
        let variants = general.variants.as_ref().filter(|_| self.when != Recompile::Never)?;
        // SAFETY: the caller's promise.
        let numbers = unsafe { variants.wanted.numbers(bindings) };
        if let Some(variant) = variants.find(numbers.clone()) {
            return variant.executable.as_ref();
        }
        if self.when == Recompile::WhenHot && variants.used.load(Relaxed) < variants.price {
            return None;
        }
        let mut thread = if self.when == Recompile::Always { self.thread.lock() } else { self.thread.try_lock()? };
        // Another worker may just have made it.
        if thread.as_ref().is_none_or(JoinHandle::is_finished) && variants.find(numbers.clone()).is_none() {
            // SAFETY: the caller's promise.
            let known = unsafe { variants.wanted.facts(bindings) };
            let (slot, variants, log) = (variants.claim()?, variants.clone(), self.log.clone());
            let numbers = numbers.clone().collect();
            *thread = threads::spawn("kiln-compiler", move || variants.make(slot, numbers, &known, &log)).ok();
            if self.when == Recompile::Always {
                thread.take()?.join().ok();
            }
        }
        variants.find(numbers)?.executable.as_ref()
    }
}

impl Drop for Recompiler {
    /// Waits for the thread, so that none outlives its device.
    fn drop(&mut self) {
        self.thread.get_mut().take().map(JoinHandle::join);
    }
}
