//! Runs draws: vertex batches, then bins, then tiles.

mod commands;

use std::sync::Arc;

pub use commands::{Attachment, Clear, Counters, Draw, DrawState, Indices, Load, PackedTexel, Target, Targets};

use crate::abi::Isa;
use crate::workers::Workers;

/// A queue's renderer. It keeps its buffers from one pass to the next.
pub struct Renderer {}

impl Renderer {
    pub fn new(workers: Arc<Workers>, isa: Isa) -> Self {
        Self {}
    }

    pub fn begin(&mut self, targets: Targets) {
        todo!()
    }

    /// The work may wait until the next flush.
    pub fn draw(&mut self, state: &DrawState, draw: &Draw) {
        todo!()
    }

    pub fn clear(&mut self, clear: &Clear) {
        todo!()
    }

    /// Finishes all work so far, and brings the attachments' memory up to date. Does nothing outside a pass.
    pub fn flush(&mut self) {
        todo!()
    }

    /// Flushes, resolves and ends the pass.
    pub fn end(&mut self) {
        todo!()
    }
}
