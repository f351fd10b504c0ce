//! Takes neighbouring rays through the trees together (after Benthin, Wald, Woop, Ernst and Mark 2012).
//!
//! One beam around all the rays is tested against a node's eight boxes, which costs what one ray does. Each box that it
//! meets is then tested against all sixteen rays at once. Where few of them are left, those go on alone.
//!
//! A packet meets triangles in another order than a lone ray, and that must not show. So it takes only rays for which
//! no shader sees a candidate, and [`Query`] settles ties and first hits in a way that no order changes.
#![allow(unsafe_code)]

use bytemuck::Zeroable;

use super::layout::{Child, Instance, Kind, Node, WIDTH};
use super::query::Query;
use super::ray::Ray;
use super::sheaf::{Cones, Rays, Sheaf, extreme};
use super::triangles::Crossings;
use super::walk::{ENTRIES_FOR_A_TREE, Stack};
use crate::abi::{MAX_LANES, lanes_of};
use crate::simd::{Row, Simd, outlined};

const FEWEST_RAYS: u32 = 6;
const MOST_LONE_RAYS: u32 = 2;
/// Of the angle between the first ray and any other, squared.
const LEAST_COSINE_SQUARED: f32 = 0.9;

pub type Queries<'a> = [Option<&'a mut Query>; MAX_LANES];
/// What the walks through both levels share.
struct Packet<'a, 'b> {
    queries: &'a mut Queries<'b>,
    starts: Row,
    ends: Row,
    /// The lanes that still search.
    alive: u32,
}

/// Brings to their end those of the queries that gain from going together. The others are left as they are.
#[inline(always)]
pub fn finish_together<S: Simd>(queries: &mut Queries<'_>) {
    let Some(&&mut Query { ray: Ray { direction: leading, .. }, .. }) = queries.iter().flatten().next() else { return };
    let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let (mut lanes, mut leader, limit) = (0u32, None, LEAST_COSINE_SQUARED * dot(leading, leading));
    for (lane, query) in queries.iter().enumerate() {
        let Some(query) = query else { continue };
        let (leader, along) = (*leader.get_or_insert(&**query), dot(leading, query.ray.direction));
        let is_near = along * along.abs() > limit * dot(query.ray.direction, query.ray.direction);
        lanes |= u32::from(is_near & query.starts_like(leader)) << lane;
    }
    // SAFETY: the result is used only while the queries are.
    let top =
        leader.filter(|_| lanes.count_ones() >= FEWEST_RAYS).and_then(|it| unsafe { it.top_without_candidates() });
    let Some(top) = top else { return };
    let (mut rays, mut packet) =
        (Rays::default(), Packet { queries, starts: Row::default(), ends: Row::default(), alive: lanes });
    for lane in lanes_of(lanes) {
        let Some(query) = &mut packet.queries[lane] else { continue };
        for axis in 0..3 {
            rays.origins[axis][lane] = query.ray.origin[axis].to_bits();
            rays.directions[axis][lane] = query.ray.direction[axis].to_bits();
        }
        [packet.starts[lane], packet.ends[lane]] = query.interval().map(f32::to_bits);
        query.join_packet();
    }
    packet.walk::<S>(
        &rays,
        lanes,
        top.nodes,
        #[inline(always)]
        |packet, leaf, lanes| {
            if let Some(instance) = top.instances().get(leaf.index()) {
                let rays = &rays;
                outlined!(S, packet.search::<S>(rays, lanes, instance, leaf.index() as u32));
            }
        },
    );
}

impl Packet<'_, '_> {
    #[inline(always)]
    fn search<S: Simd>(&mut self, rays: &Rays, lanes: u32, instance: &Instance, number: u32) {
        let leader = self.queries[lanes.trailing_zeros() as usize % MAX_LANES].as_deref();
        // SAFETY: the result is used only while the queries are.
        let Some(tree) = leader.filter(|it| it.sees(instance)).and_then(|it| unsafe { it.tree_of(instance) }) else {
            return;
        };
        if tree.kind != Kind::Triangles {
            return;
        }
        let (rays, proper) = rays.transformed::<S>(&instance.to_object);
        let (mut crossings, mut shears) = (Crossings::default(), None);
        self.walk::<S>(
            &rays,
            lanes & proper,
            tree.nodes,
            #[inline(always)]
            |packet, leaf, lanes| {
                let Some(words) = tree.leaf(leaf) else { return };
                let shears = shears.get_or_insert_with(
                    #[inline(always)]
                    || rays.shears(),
                );
                for lane in lanes_of(lanes) {
                    let Some(query) = &mut packet.queries[lane] else { continue };
                    let shear = &shears[lane];
                    let crossed =
                        shear.test::<S>(words, leaf.count(), leaf.lanes(), query.open_interval(), &mut crossings);
                    if crossed != 0 {
                        let is_over =
                            query.take_crossings(shear, &crossings, crossed, (instance, number), (leaf, words));
                        packet.alive &= !(u32::from(is_over) << lane);
                        packet.ends[lane] = query.interval()[1].to_bits();
                    }
                }
            },
        );
    }

    /// Calls `visit` with each leaf, and the lanes whose rays meet its box.
    #[inline(always)]
    fn walk<S: Simd>(
        &mut self,
        rays: &Rays,
        mut lanes: u32,
        nodes: &[Node],
        mut visit: impl FnMut(&mut Self, Child, u32),
    ) {
        let cones = Cones::new::<S>(rays);
        while lanes != 0 {
            let sheaf = cones.first_sheaf(lanes);
            lanes &= !sheaf.lanes;
            self.walk_sheaf::<S>(&sheaf, nodes, &mut visit);
        }
    }

    /// One loop serves the sheaf and its lone rays, so that there is one copy of `visit`.
    #[inline(always)]
    fn walk_sheaf<S: Simd>(
        &mut self,
        sheaf: &Sheaf<'_>,
        nodes: &[Node],
        visit: &mut impl FnMut(&mut Self, Child, u32),
    ) {
        let beam = sheaf.beam::<S>();
        let (start, end) =
            (extreme::<S>(&self.starts, sheaf.lanes, false), extreme::<S>(&self.ends, sheaf.lanes, true));
        // Its entries name a slot of a node. Those of a lone ray lie above them, from the height `floor` on.
        let (mut stack, mut floor) = (Stack::<ENTRIES_FOR_A_TREE>::zeroed(), 0);
        // The last child that was met and by which lanes, and those of them that have yet to go through it alone.
        let (mut child, mut lanes, mut lone) = (Child::ROOT, sheaf.lanes, 0u32);
        loop {
            if lone == 0 && child.count() == 0 && lanes.count_ones() <= MOST_LONE_RAYS {
                (lone, floor) = (lanes, stack.height);
                stack.push(child);
            }
            let mut found = (child.count() != 0).then_some((child, lanes));
            if let Some(lane) = lanes_of(lone).next() {
                if self.alive >> lane & 1 != 0 {
                    let (start, end) = (f32::from_bits(self.starts[lane]), f32::from_bits(self.ends[lane]));
                    found = stack.next_leaf(floor, nodes, &sheaf.ray::<S>(lane), start, end).zip(Some(1 << lane));
                }
                if found.is_none() {
                    (lone, stack.height) = (lone & (lone - 1), floor);
                    if lone != 0 {
                        stack.push(child);
                    }
                }
            } else if let (None, Some(node)) = (found, nodes.get(child.index())) {
                let (met, distances) = beam.test(node, start.into(), end.into());
                stack.push_slots(child.index(), met, distances);
            }
            if let Some((leaf, lanes)) = found {
                visit(self, leaf, lanes);
            }
            if lone != 0 {
                continue;
            }
            loop {
                let Some(place) = stack.pop().filter(|_| sheaf.lanes & self.alive != 0) else { return };
                let (Some(node), slot) = (nodes.get(place as usize / WIDTH), place as usize % WIDTH) else { return };
                (child, lanes) =
                    (node.children[slot], sheaf.meeting::<S>(node, slot, [&self.starts, &self.ends]) & self.alive);
                if lanes != 0 {
                    break;
                }
            }
        }
    }
}
