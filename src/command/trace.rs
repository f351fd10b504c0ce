//! A launch of rays, some or all of whose parameters may be read from memory when it runs.
#![allow(unsafe_code)]

use super::memory::read_words;
use crate::rays::Table;
use crate::resource::Span;

/// The tables are for ray generation, misses, hits and callables.
pub enum TraceCall {
    Direct([Table; 4], [u32; 3]),
    OfSize([Table; 4], Span),
    Indirect(Trusted),
}

/// A `VkTraceRaysIndirectCommand2KHR`, whose addresses may be followed.
pub struct Trusted(Span);

impl TraceCall {
    /// # Safety
    ///
    /// Whenever it runs, the ranges in the parameters meet the contract of [`Span::new`].
    pub unsafe fn indirect(parameters: Span) -> Self {
        Self::Indirect(Trusted(parameters))
    }

    /// `None` if they are cut short.
    pub(super) fn parameters(&self) -> Option<([Table; 4], [u32; 3])> {
        let parameters = match *self {
            Self::Direct(tables, size) => return Some((tables, size)),
            Self::OfSize(tables, size) => return Some((tables, read_words(size)?)),
            Self::Indirect(Trusted(parameters)) => parameters,
        };
        let numbers: [u64; 11] = bytemuck::cast(read_words::<22>(parameters)?);
        let table = |first: usize, stride| {
            // SAFETY: the promise of `indirect`.
            Table { records: unsafe { Span::at(numbers[first], numbers[first + 1]) }, stride }
        };
        let tables = [table(0, 0), table(2, numbers[4]), table(5, numbers[7]), table(8, numbers[10])];
        Some((tables, read_words(parameters.skip(size_of_val(&numbers)))?))
    }
}
