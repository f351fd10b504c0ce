//! The second compilation, of kernels that have used enough time to be worth it.
//!
//! A **variant** is a kernel compiled with the facts of the descriptors that it met, and with the passes that cost too much
//! for the first compilation. It gives the same bytes, so it can take over at any draw, or in the middle of a dispatch.
//! The general code runs meanwhile, and whenever no variant has the facts at hand.
//!
//! The general code is timed. Once it has used several times what a compilation is likely to take, that time pays for
//! one. So compiling never costs more than a fraction of the time that a kernel has already had. A variant that
//! an earlier run has stored costs next to nothing, so it is looked for much sooner.
#![allow(unsafe_code)]

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::binary::PackedSource;
use super::{Binary, Executable, FragmentState, Interface, Key};
use crate::error::catch_panic;
use crate::log::{Log, Topic};
use crate::lookup::{Known, Wanted};
use crate::resource::Bindings;

/// Of one kernel.
const MOST_VARIANTS: usize = 8;

/// About what compiling takes: for a start, and for each instruction of the IR.
const FIXED_NANOSECONDS: u64 = 500_000;
const NANOSECONDS_PER_INSTRUCTION: u64 = 3_000;
const INSTRUCTIONS_PER_LOOKUP: u64 = 200;
/// A variant saves a part of the time only, so the general code must have used this many times its cost.
const PRICE_FACTOR: u64 = 3;

/// Where variants outlast their process. No program ever sees what is in it.
pub trait VariantStore: Send + Sync {
    fn find_variant(&self, key: Key) -> Option<Binary>;

    /// Under its [`super::Header::stage_key`]. It may fail quietly.
    fn keep_variant(&self, variant: &Binary);
}

/// A kernel's variants, and what is needed to make more.
pub struct Variants {
    source: PackedSource,
    wanted: Wanted,
    /// The nanoseconds that pay for a variant, and those that the general code has used since the last one.
    price: u64,
    used: AtomicU64,
    /// Whether the store has been asked since the last one.
    was_looked_for: AtomicBool,
    /// Whether an [`Order`] exists.
    is_on_order: AtomicBool,
    /// How many of `made` are filled.
    count: AtomicUsize,
    made: [OnceLock<Variant>; MOST_VARIANTS],
}

/// The work for a kernel's next variant. A kernel has at most one at a time.
pub(super) struct Order {
    variants: Arc<Variants>,
    numbers: Box<[Option<u32>]>,
    known: Known,
    is_forced: bool,
}

/// What a kernel has for some descriptors.
pub(super) enum Choice<'a> {
    Variant(&'a Arc<Executable>),
    General,
    /// The general code, while this is carried out.
    Order(Order),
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
            was_looked_for: AtomicBool::new(false),
            is_on_order: AtomicBool::new(false),
            count: AtomicUsize::new(0),
            made: Default::default(),
        }
    }

    /// Those of the same fragment shader, with the fixed function of `state` around it.
    pub(super) fn fused_with(&self, state: &FragmentState, interface: &Interface) -> Self {
        Self::new(self.source.with_output(state), interface)
    }

    /// Tells of time that the general code has used.
    pub fn add_time(&self, time: Duration) {
        self.used.fetch_add(time.as_nanos() as u64, Relaxed);
    }

    fn find(&self, numbers: impl Iterator<Item = Option<u32>> + Clone) -> Option<&Variant> {
        let mut made = self.made.iter().take(self.count.load(Relaxed)).filter_map(OnceLock::get);
        made.find(|variant| variant.numbers.iter().copied().eq(numbers.clone()))
    }

    /// With `is_forced`, a missing variant is ordered whatever time the kernel has used.
    ///
    /// # Safety
    ///
    /// `bindings` are those of a draw or dispatch with the kernel.
    pub(super) unsafe fn choose<'a>(self: &'a Arc<Self>, bindings: &Bindings, is_forced: bool) -> Choice<'a> {
        // SAFETY: the caller's promise.
        let numbers = unsafe { self.wanted.numbers(bindings) };
        if let Some(variant) = self.find(numbers.clone()) {
            return variant.executable.as_ref().map_or(Choice::General, Choice::Variant);
        }
        let used = self.used.load(Relaxed);
        let is_due = is_forced || used >= self.price || used >= FIXED_NANOSECONDS && !self.was_looked_for.load(Relaxed);
        if !is_due || self.count.load(Relaxed) == MOST_VARIANTS || self.is_on_order.swap(true, Acquire) {
            return Choice::General;
        }
        // SAFETY: the caller's promise.
        let known = unsafe { self.wanted.facts(bindings) };
        Choice::Order(Order { variants: self.clone(), numbers: numbers.collect(), known, is_forced })
    }
}

impl Order {
    /// The time that the general code has used.
    pub(super) fn urgency(&self) -> u64 {
        self.variants.used.load(Relaxed)
    }

    /// Compiles only if the kernel has paid for it by now.
    pub(super) fn carry_out(self, store: Option<&dyn VariantStore>, log: &Log) {
        let Variants { source, made, count, price, used, was_looked_for, .. } = &*self.variants;
        // The order before may have finished just as this one was placed.
        let slot = count.load(Relaxed);
        if slot == MOST_VARIANTS || self.variants.find(self.numbers.iter().copied()).is_some() {
            return;
        }
        let (start, name) = (Instant::now(), format!("{source} variant {slot}"));
        let stored = store.and_then(|store| store.find_variant(source.variant_key(&self.known)));
        was_looked_for.store(stored.is_none(), Relaxed);
        if stored.is_none() && !self.is_forced && used.load(Relaxed) < *price {
            return;
        }
        let outcome = if stored.is_some() { "loaded from the disk cache" } else { "ready" };
        let make = || {
            let binary = stored.map_or_else(|| self.compile(store), Ok)?;
            let stage = binary.code().map_err(|error| error.to_string())?;
            if log.is_on(Topic::Asm) {
                log.info(Topic::Asm, format_args!("{name}:\n{}", stage.disassemble()));
            }
            stage.load(&name).map_err(|error| error.to_string())
        };
        let executable = catch_panic(make).and_then(|result| result);
        match &executable {
            Ok(_) => log.info(Topic::Pipeline, format_args!("{name}: {outcome} after {:.1?}", start.elapsed())),
            Err(error) => log.info(Topic::Pipeline, format_args!("{name}: not made, because {error}")),
        }
        made[slot].get_or_init(|| Variant { numbers: self.numbers.clone(), executable: executable.ok().map(Arc::new) });
        count.store(slot + 1, Relaxed);
        // What ran in the meantime is no reason for another.
        used.store(0, Relaxed);
        was_looked_for.store(false, Relaxed);
    }

    fn compile(&self, store: Option<&dyn VariantStore>) -> Result<Binary, String> {
        let binary = self.variants.source.compile_again(&self.known)?;
        store.into_iter().for_each(|store| store.keep_variant(&binary));
        Ok(binary)
    }
}

impl Drop for Order {
    fn drop(&mut self) {
        self.variants.is_on_order.store(false, Release);
    }
}
