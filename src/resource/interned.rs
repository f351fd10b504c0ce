//! The views and samplers behind raw descriptors that were made from a description, and so have no object of the
//! application's to live in. Equal descriptions share one, which gives them equal bytes.

use std::any::Any;
use std::collections::BTreeMap;
use std::ops::Range;

use parking_lot::Mutex;

use super::{BufferView, Descriptor, RawDescriptor, Span};
use crate::abi::Isa;
use crate::format::Format;

/// The address of the texels, and words that say all the rest.
type Key = (usize, Vec<u64>);

#[derive(Default)]
pub struct Interned(Mutex<BTreeMap<Key, (RawDescriptor, Box<dyn Any + Send + Sync>)>>);

impl Interned {
    fn find_or_add<T: Any + Send + Sync>(
        &self,
        key: Key,
        make: impl FnOnce() -> T,
        describe: impl FnOnce(&T) -> Descriptor<'_>,
    ) -> RawDescriptor {
        let add = || -> (_, Box<dyn Any + Send + Sync>) {
            let object = Box::new(make());
            (describe(&object).raw(), object)
        };
        self.0.lock().entry(key).or_insert_with(add).0
    }

    pub fn texel_buffer(&self, span: Span, format: Format, isa: Isa) -> RawDescriptor {
        let key = (span.address, vec![span.size as u64, format.vk().as_raw() as u64]);
        self.find_or_add(key, || BufferView::new(span, format, isa), |view| Descriptor::TexelBuffer(Some(view)))
    }

    /// Drops the views of memory that is being freed. All else lasts as long as the device.
    pub fn forget(&self, addresses: Range<usize>) {
        let mut objects = self.0.lock();
        let keys = objects.range((addresses.start, vec![])..(addresses.end, vec![])).map(|(key, _)| key.clone());
        Vec::from_iter(keys).iter().for_each(|key| _ = objects.remove(key));
    }
}
