//! What outlasts the command buffers that a queue runs.

use std::sync::Arc;

use super::upsampler::Upsampler;
use crate::abi::Isa;
use crate::command::Monitor;
use crate::compute::Dispatcher;
use crate::pipeline::{Linker, Recompiler};
use crate::raster::Renderer;
use crate::rays::Tracer;
use crate::transfer::BoundBlocks;
use crate::workers::Workers;

/// What a device's queues have in common.
#[derive(Clone)]
pub struct Shared {
    pub monitor: Arc<Monitor>,
    pub workers: Arc<Workers>,
    pub bound_blocks: Arc<BoundBlocks>,
}

/// One queue's own.
pub struct Equipment {
    pub(super) renderer: Renderer,
    pub(super) linker: Linker,
    pub(super) dispatcher: Dispatcher,
    pub(super) tracer: Tracer,
    pub(super) upsampler: Upsampler,
}

impl Equipment {
    pub fn new(Shared { workers, .. }: &Shared, isa: Isa, recompiler: Arc<Recompiler>) -> Self {
        Self {
            renderer: Renderer::new(workers.clone(), isa, recompiler.clone()),
            linker: Linker::new(isa),
            dispatcher: Dispatcher::new(workers, recompiler),
            tracer: Tracer::new(workers),
            upsampler: Upsampler::default(),
        }
    }
}
