//! Takes neighbouring rays through the trees together (after Benthin, Wald, Woop, Ernst and Mark 2012).
//!
//! One beam around all the rays is tested against a node's eight boxes, which costs what one ray does. Each box that it
//! meets is then tested against all sixteen rays at once. Where few of them are left, those go on alone.
//!
//! A packet meets triangles in another order than a lone ray, and that must not show. So it takes only rays for which
//! no shader sees a candidate, and [`Query`] settles ties and first hits in a way that no order changes.
#![allow(unsafe_code)]

use bytemuck::Zeroable;

use super::bounds::Transform;
use super::layout::{Child, Instance, Kind, Node, WIDTH};
use super::query::Query;
use super::ray::{Ray, Slabs, cone};
use super::triangles::{Crossings, Shear};
use super::walk::{ENTRIES_FOR_A_TREE, Stack};
use crate::abi::{MAX_LANES, lanes_of};
use crate::simd::{Float, Int, Pair, Row, Simd, outlined};

const FEWEST_RAYS: u32 = 6;
const MOST_LONE_RAYS: u32 = 2;
/// Of the angle between the first ray and any other, squared.
const LEAST_COSINE_SQUARED: f32 = 0.9;

pub type Queries<'a> = [Option<&'a mut Query>; MAX_LANES];
/// For x, y and z.
type Vectors = [Row; 3];

#[derive(Default)]
struct Rays {
    origins: Vectors,
    directions: Vectors,
}

/// What the walks through both levels share.
struct Packet<'a, 'b> {
    queries: &'a mut Queries<'b>,
    starts: Row,
    ends: Row,
    /// The lanes that still search.
    alive: u32,
}

#[inline(always)]
fn floats<S: Simd>(row: &Row) -> Float<Pair<S>> {
    Int::load(row).as_float()
}

#[inline(always)]
fn vector_of(rows: &Vectors, lane: usize) -> [f32; 3] {
    [f32::from_bits(rows[0][lane]), f32::from_bits(rows[1][lane]), f32::from_bits(rows[2][lane])]
}

impl Rays {
    #[inline(always)]
    fn shears(&self) -> [Shear; MAX_LANES] {
        let mut shears = [Shear::default(); MAX_LANES];
        for (lane, shear) in shears.iter_mut().enumerate() {
            *shear = Shear::new(&Ray {
                origin: vector_of(&self.origins, lane),
                direction: vector_of(&self.directions, lane),
            });
        }
        shears
    }

    /// With the roundings of [`Ray::transformed`], and with the lanes in which the result is proper.
    #[inline(always)]
    fn transformed<S: Simd>(&self, transform: &Transform) -> (Self, u32) {
        let (mut moved, mut length, mut distance) = (Self::default(), Float::from(0.0), Float::from(0.0));
        for (axis, &[x, y, z, offset]) in transform.iter().enumerate() {
            let ([a, b, c], [d, e, f]) = (&self.origins, &self.directions);
            let origin = floats::<S>(a) * x + floats::<S>(b) * y + floats::<S>(c) * z + offset;
            let direction = floats::<S>(d) * x + floats::<S>(e) * y + floats::<S>(f) * z;
            origin.bits().store(&mut moved.origins[axis]);
            direction.bits().store(&mut moved.directions[axis]);
            (length, distance) = (length + direction.abs(), distance + origin.abs());
        }
        (moved, (Float::from(0.0).lt(length) & (length + distance).lt(f32::INFINITY)).bits())
    }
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
        let (mut factors, mut backwards) = ([Vectors::default(); 2], [0; 3]);
        let [x, y, z] = &rays.directions;
        let [entering, leaving] = cone([floats::<S>(x), floats::<S>(y), floats::<S>(z)]);
        for axis in 0..3 {
            entering[axis].bits().store(&mut factors[0][axis]);
            leaving[axis].bits().store(&mut factors[1][axis]);
            backwards[axis] = Int::<Pair<S>>::load(&rays.directions[axis]).lt(0).bits();
        }
        // Rays go together only if they enter boxes through the same three planes.
        while let Some(leader) = lanes_of(lanes).next() {
            let first_plane = [backwards[0] >> leader & 1, backwards[1] >> leader & 1, backwards[2] >> leader & 1];
            let group = (0..3).fold(lanes, |group, axis| group & (backwards[axis] ^ first_plane[axis].wrapping_sub(1)));
            lanes &= !group;
            let sheaf =
                Sheaf { origins: &rays.origins, factors: &factors, first_plane: first_plane.map(|it| it as usize) };
            self.walk_group::<S>(&sheaf, group, nodes, &mut visit);
        }
    }

    #[inline(always)]
    fn walk_group<S: Simd>(
        &mut self,
        sheaf: &Sheaf<'_>,
        group: u32,
        nodes: &[Node],
        visit: &mut impl FnMut(&mut Self, Child, u32),
    ) {
        let beam = sheaf.beam::<S>(group);
        let (start, end) = (extreme::<S>(&self.starts, group, false), extreme::<S>(&self.ends, group, true));
        // Its entries name a slot of a node. A lone ray's entries lie above them, from the height `floor` on.
        let stack = &mut Stack::zeroed();
        let (mut next, mut lone, mut lone_root, mut floor) = (Some((Child::ROOT, group)), 0u32, Child::ROOT, 0);
        loop {
            let (leaf, lanes) = if let Some(lane) = lanes_of(lone).next() {
                let [start, end] = [self.starts[lane], self.ends[lane]].map(f32::from_bits);
                let leaf = if self.alive >> lane & 1 == 0 {
                    None
                } else {
                    stack.next_leaf(floor, nodes, &sheaf.ray::<S>(lane), start, end)
                };
                let Some(leaf) = leaf else {
                    (lone, stack.height) = (lone & (lone - 1), floor);
                    if lone != 0 {
                        stack.push(lone_root);
                    }
                    continue;
                };
                (leaf, 1 << lane)
            } else {
                let Some((child, lanes)) = next.take().or_else(
                    #[inline(always)]
                    || self.pop::<S>(stack, sheaf, group, nodes),
                ) else {
                    return;
                };
                if child.count() == 0 {
                    if lanes.count_ones() <= MOST_LONE_RAYS {
                        (lone, lone_root, floor) = (lanes, child, stack.height);
                        stack.push(child);
                    } else if let Some(node) = nodes.get(child.index()) {
                        let (met, distances) = beam.test(node, start.into(), end.into());
                        stack.push_slots(child.index(), met, distances);
                    }
                    continue;
                }
                (child, lanes)
            };
            visit(self, leaf, lanes);
        }
    }

    /// The next child whose box some rays meet, and their lanes.
    #[inline(always)]
    fn pop<S: Simd>(
        &self,
        stack: &mut Stack<ENTRIES_FOR_A_TREE>,
        sheaf: &Sheaf<'_>,
        group: u32,
        nodes: &[Node],
    ) -> Option<(Child, u32)> {
        while let Some(place) = stack.pop().filter(|_| group & self.alive != 0) {
            let (node, slot) = (nodes.get(place as usize / WIDTH)?, place as usize % WIDTH);
            let (mut near, mut far) = (floats::<S>(&self.starts), floats::<S>(&self.ends));
            for axis in 0..3 {
                let (origin, side) = (floats::<S>(&sheaf.origins[axis]), sheaf.first_plane[axis] & 1);
                let [first, last] = [node.planes[2 * axis + side][slot], node.planes[2 * axis + (side ^ 1)][slot]];
                near = ((Float::from(first) - origin) * floats::<S>(&sheaf.factors[0][axis])).max(near);
                far = ((Float::from(last) - origin) * floats::<S>(&sheaf.factors[1][axis])).min(far);
            }
            let lanes = near.le(far).bits() & group & self.alive;
            if lanes != 0 {
                return Some((node.children[slot], lanes));
            }
        }
        None
    }
}

/// Rays as the tests against boxes need them.
struct Sheaf<'a> {
    origins: &'a Vectors,
    /// For entering and for leaving, as [`cone`] gives them.
    factors: &'a [Vectors; 2],
    first_plane: [usize; 3],
}

impl Sheaf<'_> {
    #[inline(always)]
    fn ray<S: Simd>(&self, lane: usize) -> Slabs<S> {
        let factors = [vector_of(&self.factors[0], lane), vector_of(&self.factors[1], lane)];
        Slabs::from_parts([vector_of(self.origins, lane); 2], factors, self.first_plane)
    }

    /// It enters a box no later than any of the rays, and leaves it no sooner.
    #[inline(always)]
    fn beam<S: Simd>(&self, lanes: u32) -> Slabs<S> {
        let (mut origins, mut factors) = ([[0.0; 3]; 2], [[0.0; 3]; 2]);
        for axis in 0..3 {
            for side in 0..2 {
                let is_foremost = side == self.first_plane[axis];
                origins[side][axis] = extreme::<S>(&self.origins[axis], lanes, is_foremost);
                factors[side][axis] = extreme::<S>(&self.factors[side][axis], lanes, !is_foremost);
            }
        }
        Slabs::from_parts(origins, factors, self.first_plane)
    }
}

/// The greatest or the least float in some lanes.
#[inline(always)]
fn extreme<S: Simd>(row: &Row, lanes: u32, is_greatest: bool) -> f32 {
    let sign = u32::from(is_greatest) << 31;
    let is_out = (Int::<Pair<S>>::from(lanes) >> Int::lane_index() & 1).equals(0);
    let values = is_out.select(f32::INFINITY.to_bits(), Int::load(row) ^ sign).to_row();
    let [a, b, c, d]: [wide::f32x4; 4] = bytemuck::cast(values);
    let [a, b, c, d] = a.fast_min(b).fast_min(c.fast_min(d)).to_array();
    let least = |a: f32, b: f32| if a < b { a } else { b };
    f32::from_bits(least(least(a, b), least(c, d)).to_bits() ^ sign)
}
