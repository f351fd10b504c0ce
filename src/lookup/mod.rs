//! Image access as IR: sampling, gathering, fetching, storing and queries, written once.
//!
//! The code depends on the **facts** of a view and a sampler, such as format, shape, filters and wrapping. Addresses,
//! sizes and biases stay data. A kernel that does not know the facts calls [`routines::dispatch`], which compiles a
//! routine for each set that it meets. One that knows them calls [`Access::emit`] and gets the same code inline.
//!
//! Two rules make those forms give the same bits. Every lane is computed, active or not, and any bits in a lane are safe.
//! And a lane's result depends on its own quad alone: where the lanes together choose a shortcut, such as loading
//! neighbours in pairs or skipping a level, the shortcut gives what the long way gives.

mod compressed;
mod cube;
mod filter;
mod footprint;
mod known;
mod lod;
mod planes;
mod position;
mod request;
pub mod routines;
mod sample;
mod storage;
#[cfg(test)]
mod tests;
pub mod texel;
mod view;

pub use known::{Descriptors, Known, Wanted};
pub use lod::FINE_DIFFERENCES;
pub use request::{Lod, Operation, Request, row};

use self::view::View;
use crate::abi::ROW_COUNT;
use crate::ir::{Builder, Expr, Exprs};
use crate::resource::{SamplerFacts, Storage, ViewFacts};

/// One image operation on descriptors whose facts are known.
pub struct Access<'b> {
    request: Request,
    view: View<'b>,
    sampler: SamplerFacts,
    /// The address of a [`crate::resource::Sampler`].
    sampler_address: Expr<'b>,
    /// By [`row`]. Those that the shader leaves out are zero.
    inputs: [Expr<'b>; ROW_COUNT],
}

impl<'b> Access<'b> {
    /// `pointers` are those of a descriptor with these facts, whose view has no planes if it is sampled.
    pub fn new(
        request: Request,
        (view, sampler): (ViewFacts, SamplerFacts),
        pointers: [Expr<'b>; 2],
        given: &[(usize, Expr<'b>)],
    ) -> Self {
        let mut inputs = [pointers[0].builder().int(0); ROW_COUNT];
        given.iter().for_each(|&(row, value)| inputs[row] = value);
        let (view, sampler) = request.relevant(view, sampler);
        Self { request, view: View::new(view, pointers[0]), sampler, sampler_address: pointers[1], inputs }
    }

    /// The words that the [`Operation`] gives, as floats or integers. Only a write looks at `guard`.
    pub fn emit(&self, guard: Expr<'b>) -> Exprs<'b> {
        if self.view.facts.storage == Storage::Null {
            return Exprs::from_elem(self.builder().int(0), self.request.operation.result_count());
        }
        match self.request.operation {
            Operation::Sample => self.sample(),
            Operation::Gather => self.gather(),
            Operation::QueryLod => self.query_lod(),
            Operation::Fetch => self.fetch(),
            Operation::Write => self.write(guard),
            Operation::Locate => self.locate(),
            Operation::QuerySize => self.query_size(),
        }
    }

    fn builder(&self) -> &'b Builder {
        self.sampler_address.builder()
    }

    fn int(&self, row: usize) -> Expr<'b> {
        self.inputs[row].as_int()
    }

    fn float(&self, row: usize) -> Expr<'b> {
        self.inputs[row].as_float()
    }

    fn vector(&self, first_row: usize) -> [Expr<'b>; 3] {
        [0, 1, 2].map(|axis| self.float(first_row + axis))
    }
}
