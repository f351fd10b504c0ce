//! The facts of a kernel's descriptors: which ones its first compilation would have liked to know, and what its second
//! is told about them.
#![allow(unsafe_code)]

use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

use serde::{Deserialize, Serialize};

use crate::resource::{
    Bindings, DESCRIPTOR_BYTES, FACTS_NUMBER_SHIFT, SAMPLER_POINTER_OFFSET, Sampler, SamplerFacts, Texture,
    VIEW_POINTER_OFFSET, ViewFacts,
};

/// The descriptors that a lookup may go through: one, or a whole array if it is indexed at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Descriptors {
    pub set: u32,
    /// Of the first, in its set.
    pub offset: u32,
    pub count: u32,
    pub is_raw: bool,
}

/// The descriptors whose facts would let a kernel's lookups be inlined.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Wanted {
    pub views: BTreeSet<Descriptors>,
    pub samplers: BTreeSet<Descriptors>,
    /// How many places in the code use them.
    pub lookups: u32,
}

/// Has no entry for an array whose descriptors differ.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Known {
    pub views: BTreeMap<Descriptors, ViewFacts>,
    pub samplers: BTreeMap<Descriptors, SamplerFacts>,
}

/// What a descriptor points to.
trait Described {
    const POINTER_OFFSET: u32;

    fn facts_number(&self) -> u32;
}

impl Described for Texture {
    const POINTER_OFFSET: u32 = VIEW_POINTER_OFFSET;

    fn facts_number(&self) -> u32 {
        self.facts_number
    }
}

impl Described for Sampler {
    const POINTER_OFFSET: u32 = SAMPLER_POINTER_OFFSET;

    fn facts_number(&self) -> u32 {
        self.facts_number
    }
}

impl Descriptors {
    /// The number of their facts, if all have the same.
    ///
    /// # Safety
    ///
    /// As for [`Wanted::numbers`].
    unsafe fn common<T: Described>(self, bindings: &Bindings) -> Option<u32> {
        let set = Some(bindings.sets[self.set as usize]).filter(|&address| address != 0)?;
        let mut numbers = (0..self.count).map(|index| {
            let place = set + (self.offset + index * DESCRIPTOR_BYTES + T::POINTER_OFFSET) as usize;
            // SAFETY: the caller's promise.
            let pointer = unsafe { ptr::with_exposed_provenance::<usize>(place).read_unaligned() };
            if self.is_raw {
                return Some((pointer >> FACTS_NUMBER_SHIFT) as u32).filter(|&number| number != 0);
            }
            // SAFETY: the caller's promise.
            unsafe { ptr::with_exposed_provenance::<T>(pointer).as_ref() }.map(T::facts_number)
        });
        let first = numbers.next()??;
        numbers.all(|other| other == Some(first)).then_some(first)
    }
}

impl Wanted {
    /// A word for each view and sampler. They are equal wherever [`Self::facts`] are.
    ///
    /// # Safety
    ///
    /// `bindings` are those of a draw or dispatch with the kernel, so that these descriptors are valid.
    pub unsafe fn numbers<'a>(&'a self, bindings: &'a Bindings) -> impl Iterator<Item = Option<u32>> + Clone + 'a {
        // SAFETY: the caller's promise.
        unsafe {
            let views = self.views.iter().map(|views| views.common::<Texture>(bindings));
            views.chain(self.samplers.iter().map(|samplers| samplers.common::<Sampler>(bindings)))
        }
    }

    /// # Safety
    ///
    /// As for [`Self::numbers`].
    pub unsafe fn facts(&self, bindings: &Bindings) -> Known {
        // SAFETY: the caller's promise.
        unsafe {
            let views =
                self.views.iter().filter_map(|&it| Some((it, ViewFacts::numbered(it.common::<Texture>(bindings)?)?)));
            let samplers = self
                .samplers
                .iter()
                .filter_map(|&it| Some((it, SamplerFacts::numbered(it.common::<Sampler>(bindings)?)?)));
            Known { views: views.collect(), samplers: samplers.collect() }
        }
    }
}
