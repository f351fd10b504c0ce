//! Picks the rays of a vector that gain from going together: neighbours as a [`packet`], and the others as
//! a [`swarm`].
//!
//! Both meet triangles in another order than a lone ray, and that must not show. So they take only the pass in which no
//! shader sees a candidate, and [`Query`](super::Query) settles ties and first hits in a way that no order changes.
#![allow(unsafe_code)]

use super::group::{Group, Queries};
use super::sheaf::Rays;
use super::{packet, swarm};
use crate::abi::lanes_of;
use crate::simd::{Simd, outlined};

const FEWEST_IN_PACKET: u32 = 6;
const FEWEST_IN_SWARM: u32 = 3;
/// Of the angle between a packet's first ray and any other, squared.
const LEAST_COSINE_SQUARED: f32 = 0.9;

/// Takes those queries through their first pass. The others are left as they are.
#[inline(always)]
pub fn take_first_pass_together<S: Simd>(queries: &mut Queries<'_>) {
    let Some(leader) = queries.iter().flatten().next() else { return };
    let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let leading = leader.ray.direction;
    let (mut alike, mut near, limit) = (0u32, 0u32, LEAST_COSINE_SQUARED * dot(leading, leading));
    for (lane, query) in queries.iter().enumerate() {
        let Some(query) = query else { continue };
        let (direction, along) = (query.ray.direction, dot(leading, query.ray.direction));
        alike |= u32::from(query.starts_like(leader)) << lane;
        near |= u32::from(along * along.abs() > limit * dot(direction, direction)) << lane;
    }
    let at_least = |fewest: u32, lanes: u32| if lanes.count_ones() >= fewest { lanes } else { 0 };
    let in_packet = at_least(FEWEST_IN_PACKET, alike & near);
    let in_swarm = at_least(FEWEST_IN_SWARM, alike & !in_packet);
    let alive = in_packet | in_swarm;
    // SAFETY: the result is used only while the queries are.
    let Some(top) = (alive != 0).then(|| unsafe { leader.top_for_group() }).flatten() else { return };
    let (mut group, mut rays) = (Group::new(queries, top, alive), Rays::default());
    for lane in lanes_of(alive) {
        let Some(query) = &mut group.queries[lane] else { continue };
        for axis in 0..3 {
            rays.origins[axis][lane] = query.ray.origin[axis].to_bits();
            rays.directions[axis][lane] = query.ray.direction[axis].to_bits();
        }
        [group.starts[lane], group.ends[lane]] = query.interval().map(f32::to_bits);
        query.join_group();
    }
    let (group, rays) = (&mut group, &rays);
    if in_packet != 0 {
        packet::finish::<S>(group, rays, in_packet);
    }
    if in_swarm != 0 {
        outlined!(S, swarm::finish::<S>(group, rays, in_swarm));
    }
}
