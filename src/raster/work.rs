//! Draws and clears that wait for the workers, cut into batches.

use std::ops::Range;
use std::sync::Arc;

use super::pass::{DEPTH_SLOT, Pass, STENCIL_SLOT, slot_of};
use super::setup::{BATCH_PRIMITIVES, Setup};
use super::tasks::Tasks;
use super::{Clear, Counter, Counters, Draw, DrawState, Feedback};
use crate::pipeline::{Executable, GraphicsProgram, MAX_VERTEX_BINDINGS, Recompiler};
use crate::resource::{Bindings, Span};

/// What starting a segment costs, in primitives.
const SEGMENT_COST: u32 = 4;

pub struct DrawItem {
    pub program: Arc<GraphicsProgram>,
    /// Runs in place of the program's fragment stage.
    variant: Option<Arc<Executable>>,
    pub setup: Arc<Setup>,
    pub bindings: Arc<Bindings>,
    pub vertex_buffers: Arc<[Span; MAX_VERTEX_BINDINGS]>,
    pub counters: Option<Arc<Counters>>,
    pub feedback: Option<Arc<Feedback>>,
    pub draw: Draw,
    /// For a draw of meshes.
    pub tasks: Option<Box<Tasks>>,
}

impl DrawItem {
    #[allow(unsafe_code)]
    pub fn new(state: &DrawState, setup: Arc<Setup>, draw: &Draw, recompiler: &Recompiler) -> Self {
        let fragment = state.program.fragment.as_deref().filter(|_| !setup.state.rasterizer_discard);
        // SAFETY: these are the draw's bindings.
        let variant =
            fragment.and_then(|fragment| unsafe { recompiler.variant_of(fragment, &state.bindings) }).cloned();
        let (program, bindings) = (state.program.clone(), state.bindings.clone());
        let (counters, feedback) = (state.counters.clone(), state.feedback.clone());
        Self {
            program,
            variant,
            setup,
            bindings,
            vertex_buffers: state.vertex_buffers.clone(),
            counters,
            feedback,
            draw: *draw,
            tasks: None,
        }
    }

    pub fn count(&self, counter: Counter, amount: usize) {
        self.counters.iter().for_each(|counters| counters.add(counter, amount as u64));
    }

    /// The view as the stages before rasterization see it.
    pub fn view_index(&self, segment: &Segment) -> u32 {
        if self.setup.state.geometry_hides_view { 0 } else { segment.view }
    }

    /// `None` if nothing is rasterized.
    pub fn fragment(&self) -> Option<&Executable> {
        self.variant.as_deref().or(self.program.fragment.as_deref()).filter(|_| !self.setup.state.rasterizer_discard)
    }
}

pub enum Item {
    Draw(DrawItem),
    Clear(Clear),
}

impl Item {
    /// A bit for each slot of the pass that it may read or change.
    fn used_slots(&self) -> u32 {
        match self {
            Self::Clear(_) => self.written_slots(),
            Self::Draw(item) if item.setup.state.stencil_test || item.setup.state.orders_attachment_reads() => u32::MAX,
            Self::Draw(_) => !(1 << STENCIL_SLOT),
        }
    }

    /// A bit for each slot of the pass that it may change.
    fn written_slots(&self) -> u32 {
        match self {
            Self::Clear(clear) => 1 << slot_of(clear.target),
            Self::Draw(item) => item.fragment().map_or(0, |fragment| {
                let state = &item.setup.state;
                let writes_stencil = state.stencil_test && state.stencil.iter().any(|face| face.write_mask != 0);
                fragment.interface.fragment.colors
                    | u32::from(state.depth_test && state.depth_write) << DEPTH_SLOT
                    | u32::from(writes_stencil) << STENCIL_SLOT
            }),
        }
    }
}

/// Consecutive primitives of one run, or a clear. In a draw of meshes, the instance is one of the item's [`Tasks`], and
/// the primitives are workgroups of its grid.
#[derive(Clone, Default)]
pub struct Segment {
    pub item: u32,
    pub view: u32,
    pub first_instance: u32,
    /// Several only if they fit in a batch together.
    pub instance_count: u32,
    /// The positions of the run's vertices, and the id of its first primitive.
    pub run: Range<u32>,
    pub first_id: u32,
    /// Within the run.
    pub primitives: Range<u32>,
}

#[derive(Default)]
pub struct Work {
    pub items: Vec<Item>,
    pub segments: Vec<Segment>,
    /// Ranges of segments. The last may still grow.
    pub batches: Vec<Range<usize>>,
    pub used_slots: u32,
    pub written_slots: u32,
    /// Of the items' [`Tasks`].
    pub payload_bytes: usize,
    room_in_batch: u32,
}

impl Work {
    pub fn push_item(&mut self, item: Item) {
        self.used_slots |= item.used_slots();
        self.written_slots |= item.written_slots();
        self.items.push(item);
    }

    /// Adds as much of a segment of the last item as one batch takes, and leaves the rest in `segment`.
    /// Primitives that cost nothing stay together.
    pub fn push_segment(&mut self, segment: &mut Segment, primitive_cost: u32) {
        let primitive_cost = primitive_cost * segment.instance_count;
        let needed = if segment.instance_count > 1 { segment.primitives.len() as u32 * primitive_cost } else { 1 };
        if self.room_in_batch < needed {
            self.batches.push(self.segments.len()..self.segments.len());
            self.room_in_batch = BATCH_PRIMITIVES;
        }
        let Range { start, end } = segment.primitives;
        let count = (end - start).min(self.room_in_batch.checked_div(primitive_cost).unwrap_or(u32::MAX).max(1));
        self.room_in_batch =
            self.room_in_batch.saturating_sub(count * primitive_cost.max(1)).saturating_sub(SEGMENT_COST);
        let item = self.items.len() as u32 - 1;
        self.segments.push(Segment { item, primitives: start..start + count, ..segment.clone() });
        self.batches.last_mut().into_iter().for_each(|batch| batch.end += 1);
        segment.primitives.start += count;
    }

    pub fn push_clear(&mut self, clear: &Clear, pass: &Pass) {
        self.push_item(Item::Clear(clear.clone()));
        pass.views()
            .for_each(|view| self.push_segment(&mut Segment { view, instance_count: 1, ..Segment::default() }, 1));
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.segments.clear();
        self.batches.clear();
        (self.used_slots, self.written_slots, self.payload_bytes, self.room_in_batch) = (0, 0, 0, 0);
    }

    /// The last item stays, for segments that are still to come.
    pub fn clear_except_last_item(&mut self) {
        let last = self.items.pop();
        self.clear();
        last.into_iter().for_each(|item| self.push_item(item));
    }
}
