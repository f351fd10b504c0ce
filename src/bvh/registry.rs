//! A device's structures, by the names that instances use for them: an address, or on the host a handle. A name comes
//! from memory that anything may have written, so it is looked up and never followed.

use std::collections::BTreeMap;

use parking_lot::{RwLock, RwLockReadGuard};

#[derive(Default)]
pub struct Registry(RwLock<Names>);

/// Addresses by a name and a handle, since several structures may lie at one address.
#[derive(Default)]
pub struct Names(BTreeMap<(u64, u64), u64>);

impl Names {
    /// Zero if there is none.
    pub fn address_of(&self, name: u64) -> u64 {
        self.0.range((name, 0)..=(name, u64::MAX)).next().map_or(0, |(_, &address)| address)
    }
}

impl Registry {
    pub fn add(&self, handle: u64, address: u64) {
        if !self.0.read_recursive().0.contains_key(&(address, handle)) {
            self.0.write().0.extend([handle, address].map(|name| ((name, handle), address)));
        }
    }

    pub fn remove(&self, handle: u64) {
        let names = &mut self.0.write().0;
        if let Some(address) = names.remove(&(handle, handle)) {
            names.remove(&(address, handle));
        }
    }

    pub(super) fn names(&self) -> RwLockReadGuard<'_, Names> {
        self.0.read()
    }
}
