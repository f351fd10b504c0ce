//! The routine through which shaders work with their lanes' queries.
#![allow(unsafe_code)]

use super::bounds::Transform;
use super::group::Queries;
use super::grouping::take_first_pass_together;
use super::layout::{Instance, join_address};
use super::query::{Hit, HitKind, Query};
use super::ray::Ray;
use crate::abi::{Routine, Rows, lanes_of};
use crate::simd::{Simd, outlined, with_eight_lanes};

/// The inputs. Results are from row 0 on.
pub mod row {
    /// Of the lane's [`super::Query`], from the first pointer.
    pub const OFFSET: usize = 0;
    /// Two words.
    pub const STRUCTURE: usize = 1;
    pub const FLAGS: usize = 3;
    pub const MASK: usize = 4;
    pub const ORIGIN: usize = 5;
    pub const START: usize = 8;
    pub const DIRECTION: usize = 9;
    pub const END: usize = 12;
    /// The first that a caller may use for its own ends.
    pub const SPARE: usize = 13;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Which {
    Candidate,
    Committed,
}

/// What can be read of a query and one of its hits. Matrices come by columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Start,
    End,
    Flags,
    Mask,
    WorldOrigin,
    WorldDirection,
    Kind,
    Distance,
    Barycentrics,
    Primitive,
    Geometry,
    IsOpaque,
    Face,
    IsFrontFace,
    InstanceIndex,
    CustomIndex,
    RecordOffset,
    ObjectOrigin,
    ObjectDirection,
    ObjectToWorld,
    WorldToObject,
    Vertices,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Request {
    Start,
    /// Gives a word that is not zero if there is a candidate.
    Proceed,
    Finish,
    ConfirmTriangle,
    /// At the distance in [`row::END`].
    GenerateHit,
    Read(Item, Which),
}

impl Item {
    const ALL: [Self; 22] = {
        use Item::*;
        [
            Start,
            End,
            Flags,
            Mask,
            WorldOrigin,
            WorldDirection,
            Kind,
            Distance,
            Barycentrics,
            Primitive,
            Geometry,
            IsOpaque,
            Face,
            IsFrontFace,
            InstanceIndex,
            CustomIndex,
            RecordOffset,
            ObjectOrigin,
            ObjectDirection,
            ObjectToWorld,
            WorldToObject,
            Vertices,
        ]
    };

    pub fn words(self) -> usize {
        match self {
            Self::Barycentrics => 2,
            Self::WorldOrigin | Self::WorldDirection | Self::ObjectOrigin | Self::ObjectDirection => 3,
            Self::Vertices => 9,
            Self::ObjectToWorld | Self::WorldToObject => 12,
            _ => 1,
        }
    }
}

impl Request {
    const ACTIONS: [Self; 5] = [Self::Start, Self::Proceed, Self::Finish, Self::ConfirmTriangle, Self::GenerateHit];

    pub fn immediate(self) -> u32 {
        match self {
            Self::Read(item, which) => (Self::ACTIONS.len() + 2 * item as usize + which as usize) as u32,
            action => Self::ACTIONS.iter().position(|&it| it == action).unwrap_or(0) as u32,
        }
    }

    fn from_immediate(immediate: u32) -> Option<Self> {
        let Some(read) = (immediate as usize).checked_sub(Self::ACTIONS.len()) else {
            return Some(Self::ACTIONS[immediate as usize]);
        };
        Some(Self::Read(*Item::ALL.get(read / 2)?, [Which::Candidate, Which::Committed][read % 2]))
    }
}

pub fn best_routine() -> Routine {
    with_eight_lanes!(Tier => routine::<Tier>)
}

/// # Safety
///
/// Each lane has a query of its own, which has been started unless this does that, as [`Query::start`] demands.
unsafe extern "C" fn routine<S: Simd>(rows: &mut Rows, queries: *const u8, _: *const u8, immediate: u32, mask: u32) {
    let (Some(request), offsets) = (Request::from_immediate(immediate), rows.0[row::OFFSET]) else { return };
    // SAFETY: the caller's promise.
    let lanes = lanes_of(mask)
        .map(|lane| (lane, unsafe { &mut *queries.add(offsets[lane] as usize).cast::<Query>().cast_mut() }));
    match request {
        // SAFETY: the caller's promise.
        Request::Start => lanes.for_each(|(lane, query)| unsafe { start(query, rows, lane) }),
        Request::Proceed => {
            let mut queries = Queries::default();
            lanes.for_each(|(lane, query)| queries[lane] = Some(query));
            let all = &mut queries;
            outlined!(S, take_first_pass_together::<S>(all));
            proceed::<S>(&mut queries, &mut rows.0[0]);
        }
        Request::Finish => lanes.for_each(|(_, query)| query.finish()),
        Request::ConfirmTriangle => lanes
            .filter(|(_, query)| query.candidate.kind() == HitKind::Triangle)
            .for_each(|(_, query)| _ = query.commit()),
        Request::GenerateHit => {
            for (lane, query) in lanes.filter(|(_, query)| query.candidate.kind() == HitKind::Box) {
                query.candidate.distance = f32::from_bits(rows.0[row::END][lane]);
                if (query.start..=query.end).contains(&query.candidate.distance) {
                    query.commit();
                }
            }
        }
        Request::Read(item, which) => {
            for (lane, query) in lanes {
                if item != Item::Kind && query.rewind_if_unsettled() {
                    proceed::<S>(&mut [Some(&mut *query)], &mut [0]);
                }
                read(query, item, which, rows, lane);
            }
        }
    }
}

#[inline(never)]
fn proceed<S: Simd>(queries: &mut [Option<&mut Query>], have_candidates: &mut [u32]) {
    outlined!(S, {
        for (query, has_candidate) in queries.iter_mut().zip(have_candidates) {
            if let Some(query) = query {
                *has_candidate = query.proceed::<S>().into();
            }
        }
    });
}

/// # Safety
///
/// As for [`Query::start`].
#[inline(always)]
unsafe fn start(query: &mut Query, rows: &Rows, lane: usize) {
    let word = |row: usize| rows.0[row][lane];
    let float = |row: usize| f32::from_bits(word(row));
    let vector = |row: usize| [float(row), float(row + 1), float(row + 2)];
    let ray = Ray { origin: vector(row::ORIGIN), direction: vector(row::DIRECTION) };
    let structure = join_address([word(row::STRUCTURE), word(row::STRUCTURE + 1)]);
    // SAFETY: the caller's promise.
    unsafe { query.start(structure, word(row::FLAGS), word(row::MASK), ray, [float(row::START), float(row::END)]) }
}

#[inline(always)]
fn read(query: &Query, item: Item, which: Which, rows: &mut Rows, lane: usize) {
    static NO_INSTANCE: std::sync::LazyLock<Instance> = std::sync::LazyLock::new(bytemuck::Zeroable::zeroed);
    let hit = if which == Which::Candidate { &query.candidate } else { &query.committed };
    let instance = || query.instance_of(hit).unwrap_or_else(|| &NO_INSTANCE);
    let columns = |matrix: &Transform| [0, 1, 2, 3].map(|column| matrix.map(|row| row[column]));
    let mut floats =
        |values: &[f32]| rows.0.iter_mut().zip(values).for_each(|(row, value)| row[lane] = value.to_bits());
    let word = match item {
        Item::Start => query.start.to_bits(),
        Item::End => query.end.to_bits(),
        Item::Flags => query.flags & !(u32::MAX << Query::HIDDEN_FLAGS),
        Item::Mask => query.mask,
        // Candidates are numbered without the kind that has no hit.
        Item::Kind if which == Which::Candidate => (hit.kind() == HitKind::Box).into(),
        Item::Kind => hit.kind() as u32,
        Item::Distance => hit.distance.to_bits(),
        Item::Primitive => hit.primitive,
        Item::Geometry => hit.geometry,
        Item::IsOpaque => hit.is_opaque,
        Item::Face => hit.face,
        Item::IsFrontFace => (hit.face == Hit::FRONT_FACE).into(),
        Item::InstanceIndex => instance().index,
        Item::CustomIndex => instance().custom_index_and_mask & 0xff_ffff,
        Item::RecordOffset => query.record_offset(hit),
        Item::WorldOrigin => return floats(&query.ray.origin),
        Item::WorldDirection => return floats(&query.ray.direction),
        Item::Barycentrics => return floats(&hit.barycentrics),
        Item::ObjectOrigin => return floats(&query.ray.transformed(&instance().to_object).origin),
        Item::ObjectDirection => return floats(&query.ray.transformed(&instance().to_object).direction),
        Item::ObjectToWorld => return floats(columns(&instance().to_world).as_flattened()),
        Item::WorldToObject => return floats(columns(&instance().to_object).as_flattened()),
        Item::Vertices => return floats(query.vertices_of(hit).unwrap_or_default().as_flattened()),
    };
    rows.0[0][lane] = word;
}
