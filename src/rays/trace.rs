//! One trace of a vector of rays, with the shaders that judge their candidates and take their results.

use std::mem::offset_of;
use std::ptr;
use std::sync::LazyLock;

use bytemuck::Zeroable;
use spirv::RayFlags;

use super::call::Caller;
use super::table::{Record, by_index};
use crate::abi::{MAX_LANES, Routine, Rows, lanes_of};
use crate::bvh::{self, Hit, HitKind, Item, Query, Request, Which, row};
use crate::shader::{ATTRIBUTE_WORDS, RayStage, Verdict, Verdicts, call_row};

type Row = [u32; MAX_LANES];

#[derive(Zeroable)]
#[repr(C, align(64))]
pub struct Bundle {
    candidate_attributes: [Row; ATTRIBUTE_WORDS],
    committed_attributes: [Row; ATTRIBUTE_WORDS],
    queries: [Query; MAX_LANES],
}

impl Bundle {
    /// Of the queries, and of the attributes that a stage sees.
    pub fn addresses(bundle: *mut Self, stage: RayStage) -> (usize, usize) {
        let attributes = if stage == RayStage::ClosestHit {
            offset_of!(Self, committed_attributes)
        } else {
            offset_of!(Self, candidate_attributes)
        };
        (bundle.expose_provenance() + offset_of!(Self, queries), bundle.expose_provenance() + attributes)
    }
}

impl<'a> Caller<'a> {
    /// `body` must run no shader.
    fn with_bundle<T>(&self, body: impl FnOnce(&mut Bundle) -> T) -> T {
        // SAFETY: only a trace and its intersection shaders come here, and those have a bundle. No shader runs meanwhile.
        body(unsafe { &mut *self.bundle })
    }

    /// Asks the record's any-hit shader about the candidates that are not opaque, and commits those that stand.
    fn judge(&self, record: Option<Record<'a>>, mask: u32) -> Verdicts {
        let in_doubt =
            self.with_bundle(|bundle| lanes_where(mask, |lane| bundle.queries[lane].candidate.is_opaque == 0));
        let record = record.filter(|_| in_doubt != 0);
        let mut verdicts =
            record.map_or([Verdict::Accepted as u32; MAX_LANES], |record| self.run(RayStage::AnyHit, record, in_doubt));
        self.with_bundle(|Bundle { queries, candidate_attributes, committed_attributes }| {
            for lane in lanes_of(lanes_where(mask, |lane| verdicts[lane] != Verdict::Ignored as u32)) {
                if queries[lane].candidate.kind() == HitKind::Box {
                    committed_attributes
                        .iter_mut()
                        .zip(&*candidate_attributes)
                        .for_each(|(to, from)| to[lane] = from[lane]);
                }
                if queries[lane].commit() || verdicts[lane] == Verdict::Last as u32 {
                    queries[lane].finish();
                    verdicts[lane] = Verdict::Last as u32;
                }
            }
        });
        verdicts
    }
}

fn lanes_where(mask: u32, test: impl Fn(usize) -> bool) -> u32 {
    lanes_of(mask).fold(0, |lanes, lane| lanes | u32::from(test(lane)) << lane)
}

/// # Safety
///
/// The rows name structures as [`Query::start`] demands.
pub unsafe fn trace(mut caller: Caller<'_>, rows: &mut Rows, mask: u32) {
    static WALK: LazyLock<Routine> = LazyLock::new(bvh::best_routine);
    let mut owner = caller.spares.bundles.borrow_mut().pop().unwrap_or_else(bytemuck::zeroed_box);
    caller.bundle = ptr::from_mut(&mut *owner);
    let [offsets, strides, misses] =
        [call_row::RECORD_OFFSET, call_row::RECORD_STRIDE, call_row::INDEX].map(|row| rows.0[row]);
    rows.0[row::FLAGS]
        .iter_mut()
        .for_each(|flags| *flags |= caller.launch.pipeline.flags.bits() << Query::HIDDEN_FLAGS);
    let mut walk = |request: Request, mask: u32| {
        rows.0[row::OFFSET] = std::array::from_fn(|lane| (lane * size_of::<Query>()) as u32);
        // SAFETY: each lane has a query, which the first request starts by the caller's promise.
        caller.with_bundle(|bundle| unsafe {
            WALK(rows, bundle.queries.as_mut_ptr().cast(), ptr::null(), request.immediate(), mask)
        });
        lanes_where(mask, |lane| rows.0[0][lane] != 0)
    };
    // Gives each lane its hit group's index, and a triangle its attributes. Returns the lanes with a box.
    let prepare = |mask: u32, is_committed: bool, indices: &mut Row| {
        caller.with_bundle(|bundle| {
            let mut boxes = 0;
            for lane in lanes_of(mask) {
                let query = &bundle.queries[lane];
                let (hit, attributes): (&Hit, _) = if is_committed {
                    (&query.committed, &mut bundle.committed_attributes)
                } else {
                    (&query.candidate, &mut bundle.candidate_attributes)
                };
                indices[lane] = query
                    .record_offset(hit)
                    .wrapping_add(hit.geometry.wrapping_mul(strides[lane] & 0xf))
                    .wrapping_add(offsets[lane] & 0xf);
                match hit.kind() {
                    HitKind::Box => boxes |= 1 << lane,
                    _ => [attributes[0][lane], attributes[1][lane]] = hit.barycentrics.map(f32::to_bits),
                }
            }
            boxes
        })
    };
    walk(Request::Start, mask);
    let (mut searching, mut indices) = (walk(Request::Proceed, mask), Row::default());
    while searching != 0 {
        let boxes = prepare(searching, false, &mut indices);
        caller.run_each(RayStage::Intersection, &indices, boxes);
        for (index, lanes) in by_index(&indices, searching & !boxes) {
            caller.judge(caller.launch.record(RayStage::AnyHit, index), lanes);
        }
        searching = walk(Request::Proceed, searching);
    }
    let (missed, skipping) = caller.with_bundle(|Bundle { queries, .. }| {
        (
            lanes_where(mask, |lane| queries[lane].committed.kind() == HitKind::None),
            lanes_where(mask, |lane| queries[lane].has_flag(RayFlags::SKIP_CLOSEST_HIT_SHADER_KHR)),
        )
    });
    // Reading a hit settles which one it is.
    walk(Request::Read(Item::Distance, Which::Committed), mask & !missed & !skipping);
    prepare(mask & !missed & !skipping, true, &mut indices);
    caller.run_each(RayStage::ClosestHit, &indices, mask & !missed & !skipping);
    caller.run_each(RayStage::Miss, &misses.map(|index| index & 0xffff), missed);
    caller.spares.bundles.borrow_mut().push(owner);
}

/// `OpReportIntersectionKHR`.
pub fn report(caller: &Caller<'_>, rows: &Rows, mask: u32) -> Verdicts {
    if caller.intersecting.is_none() {
        return [Verdict::Ignored as u32; MAX_LANES];
    }
    let within_ray = caller.with_bundle(|bundle| {
        for lane in lanes_of(mask) {
            let candidate = &mut bundle.queries[lane].candidate;
            (candidate.distance, candidate.face) =
                (f32::from_bits(rows.0[row::END][lane]), rows.0[call_row::INDEX][lane]);
        }
        lanes_where(mask, |lane| {
            let query = &bundle.queries[lane];
            (query.start..=query.end).contains(&query.candidate.distance)
        })
    });
    let verdicts = caller.judge(caller.intersecting, within_ray);
    std::array::from_fn(|lane| if within_ray >> lane & 1 != 0 { verdicts[lane] } else { Verdict::Ignored as u32 })
}
