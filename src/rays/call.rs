//! Running one stage, and serving the calls that it makes.

use std::cell::RefCell;
use std::ptr;

use super::Launch;
use super::table::{Record, by_index};
use super::trace::{Bundle, report, trace};
use crate::abi::{MAX_LANES, Routine, Rows};
use crate::codegen::Line;
use crate::pipeline::kernel::params::RayParams;
use crate::shader::{RayCall, RayContext, RayStage, Verdict, Verdicts, call_row};

/// Calls below this depth do nothing, which keeps a shader that never stops recursing within the thread's stack.
const MOST_NESTED_SHADERS: u32 = 128;

/// One worker's buffers that no running shader has.
#[derive(Default)]
pub struct Spares {
    workspaces: RefCell<Vec<Vec<Line>>>,

    pub(super) bundles: RefCell<Vec<Box<Bundle>>>,
}

/// A running shader, or what is about to run one.
#[derive(Clone, Copy)]
pub struct Caller<'a> {
    pub launch: &'a Launch<'a>,
    pub spares: &'a Spares,
    ids: &'a [[u32; MAX_LANES]; 3],
    depth: u32,
    /// The rays of the trace that it serves, or null. They are alive, and borrowed only while no shader runs.
    pub bundle: *mut Bundle,
    /// The address and the size of a payload, which a shader further up the stack has.
    incoming: (usize, u32),
    /// Set in an intersection shader.
    pub intersecting: Option<Record<'a>>,
}

impl<'a> Caller<'a> {
    pub fn new(launch: &'a Launch<'a>, spares: &'a Spares, ids: &'a [[u32; MAX_LANES]; 3]) -> Self {
        Self { launch, spares, ids, depth: 0, bundle: ptr::null_mut(), incoming: (0, 0), intersecting: None }
    }

    /// Runs the record's shader of this stage, if it has one. Only a trace may run the stages that have a ray.
    pub fn run(&self, stage: RayStage, record: Record<'a>, mask: u32) -> Verdicts {
        let mut verdicts = [Verdict::Accepted as u32; MAX_LANES];
        let Some(shader) = record.group.0[stage as usize].as_ref().filter(|_| self.depth < MOST_NESTED_SHADERS) else {
            return verdicts;
        };
        let callee = Self {
            depth: self.depth + 1,
            intersecting: Some(record).filter(|_| stage == RayStage::Intersection),
            ..*self
        };
        let mut workspace = self.spares.workspaces.borrow_mut().pop().unwrap_or_default();
        let (frame, private) = shader.workspace(&mut workspace, 1);
        let ((queries, attributes), data) = (Bundle::addresses(self.bundle, stage), record.data);
        let rays = RayContext {
            routine: serve as Routine as usize,
            caller: ptr::from_ref(&callee).expose_provenance(),
            queries,
            attributes,
            incoming: self.incoming.0,
            incoming_bytes: self.incoming.1,
            record: [data.address as u32, (data.address >> 32) as u32, data.size.min(i32::MAX as usize) as u32],
            verdicts: verdicts.as_mut_ptr().expose_provenance(),
        };
        let (context, ids) = (shader.context(self.launch.bindings, private), self.ids.as_ptr().expose_provenance());
        // SAFETY: a kernel of this stage, with the memory that it asked for, and with started queries if it has a ray.
        // The application keeps what the bindings name alive.
        unsafe { shader.kernel.start(frame, &RayParams { context, rays, ids, size: self.launch.size, mask }) };
        self.spares.workspaces.borrow_mut().push(workspace);
        verdicts
    }

    /// The same for each record that some lanes have the index of.
    pub fn run_each(&self, stage: RayStage, indices: &[u32; MAX_LANES], mask: u32) {
        for (index, lanes) in by_index(indices, mask) {
            self.launch.record(stage, index).map(|record| self.run(stage, record, lanes));
        }
    }
}

/// The routine that takes a [`RayCall`].
///
/// # Safety
///
/// The pointers are the [`Caller`] that runs the calling shader, and a payload of the size that the rows give.
unsafe extern "C" fn serve(rows: &mut Rows, caller: *const u8, payload: *const u8, call: u32, mask: u32) {
    if mask == 0 {
        return;
    }
    // SAFETY: the caller's promise.
    let caller = unsafe { &*caller.cast::<Caller<'_>>() };
    let incoming =
        (payload.expose_provenance(), rows.0[call_row::PAYLOAD_BYTES][mask.trailing_zeros() as usize % MAX_LANES]);
    let with_payload = Caller { incoming, bundle: ptr::null_mut(), ..*caller };
    if call == RayCall::Trace as u32 {
        // SAFETY: the application answers for the structures that its shaders name.
        unsafe { trace(with_payload, rows, mask) };
    } else if call == RayCall::Execute as u32 {
        with_payload.run_each(RayStage::Callable, &rows.0[call_row::INDEX], mask);
    } else {
        rows.0[0] = report(caller, rows, mask);
    }
}
