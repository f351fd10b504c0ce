//! The thread that makes a queue's variants.
#![allow(unsafe_code)]

use std::sync::Arc;
use std::thread::JoinHandle;

use parking_lot::Mutex;

use super::Executable;
use super::variants::{Choice, Order, VariantStore};
use crate::config::Recompile;
use crate::log::Log;
use crate::resource::Bindings;
use crate::threads;

/// Picks variants, and has the missing ones made one at a time, on a thread that lives as long as there are orders.
pub struct Recompiler {
    when: Recompile,
    workshop: Arc<Workshop>,
    thread: Mutex<Option<JoinHandle<()>>>,
}

struct Workshop {
    /// `None` while no thread works on them.
    orders: Mutex<Option<Vec<Order>>>,
    store: Option<Arc<dyn VariantStore>>,
    log: Log,
}

impl Workshop {
    fn work(&self, first: Order) {
        for order in std::iter::once(first).chain(std::iter::from_fn(|| self.take_most_urgent())) {
            order.carry_out(self.store.as_deref(), &self.log);
        }
    }

    fn take_most_urgent(&self) -> Option<Order> {
        let mut orders = self.orders.lock();
        orders.take_if(|orders| orders.is_empty());
        let orders = orders.as_mut()?;
        let most_urgent = (0..orders.len()).max_by_key(|&index| orders[index].urgency())?;
        Some(orders.swap_remove(most_urgent))
    }
}

impl Recompiler {
    pub fn new(when: Recompile, store: Option<Arc<dyn VariantStore>>, log: Log) -> Self {
        Self { when, workshop: Arc::new(Workshop { orders: Mutex::default(), store, log }), thread: Mutex::default() }
    }

    /// The variant to run in place of `general`, if there is one. Unless the settings force it, this never waits for a
    /// compilation.
    ///
    /// # Safety
    ///
    /// `bindings` are those of a draw or dispatch with `general`.
    pub unsafe fn variant_of<'a>(&self, general: &'a Executable, bindings: &Bindings) -> Option<&'a Arc<Executable>> {
        let variants = general.variants.as_ref().filter(|_| self.when != Recompile::Never)?;
        let is_forced = self.when == Recompile::Always;
        // Holding this makes the other workers wait for the variant too.
        let forcing = is_forced.then(|| self.thread.lock());
        // SAFETY: the caller's promise.
        match (unsafe { variants.choose(bindings, is_forced) }, forcing) {
            (Choice::Variant(variant), _) => Some(variant),
            (Choice::General, _) => None,
            (Choice::Order(order), None) => {
                self.place(order, &mut self.thread.lock());
                None
            }
            (Choice::Order(order), Some(mut thread)) => {
                self.place(order, &mut thread);
                thread.take()?.join().ok()?;
                // SAFETY: the caller's promise.
                let Choice::Variant(variant) = (unsafe { variants.choose(bindings, false) }) else { return None };
                Some(variant)
            }
        }
    }

    fn place(&self, order: Order, thread: &mut Option<JoinHandle<()>>) {
        let mut orders = self.workshop.orders.lock();
        if let Some(orders) = &mut *orders {
            return orders.push(order);
        }
        // The last thread has seen that there are no orders, and is ending.
        thread.take().map(JoinHandle::join);
        let workshop = self.workshop.clone();
        *thread = threads::spawn("kiln-compiler", move || workshop.work(order)).ok();
        *orders = thread.is_some().then(Vec::new);
    }
}

impl Drop for Recompiler {
    /// Cancels what has not begun and waits for the thread, so that none outlives its device.
    fn drop(&mut self) {
        *self.workshop.orders.lock() = None;
        self.thread.get_mut().take().map(JoinHandle::join);
    }
}
