//! Takes scattered rays through the trees in turns.
//!
//! A lone ray spends most of its time waiting: for the next node to come from memory, and for branches that no CPU can
//! predict. So each ray of a swarm takes one step, asks for the memory of its next one, and lets the others go. The step
//! through a node has no branch: it sorts all eight children in a vector, and stores that on the ray's stack.

use super::group::{Group, Target};
use super::layout::{Child, Node, WIDTH};
use super::query::Query;
use super::ray::Cone;
use super::sheaf::{Cones, Rays};
use super::triangles::Shear;
use super::walk::Columns;
use crate::abi::{MAX_LANES, lanes_of};
use crate::simd::{Int, Simd, prefetch};

/// A stack's first entry is never used, so that an empty one still has a top.
const BOTTOM: usize = 1;
const CACHE_LINE: usize = 64;
/// Enough for a node, and for the vertices of most leaves.
const LINES_AHEAD: usize = 5;
const SLOT_BITS: u32 = WIDTH as u32 - 1;

/// Where one ray is. Its query lends it a stack.
#[derive(Clone, Copy)]
struct Walker<'a> {
    /// In the space of the tree that it is in, like the shear.
    cone: Cone,
    shear: Shear,
    nodes: &'a [Node],
    /// `None` in the instance tree.
    target: Option<Target<'a>>,
    /// The entry to visit next, and the lowest one of this tree.
    top: usize,
    floor: usize,
    next: Child,
}

#[inline(always)]
pub fn finish<S: Simd>(group: &mut Group<'_, '_>, rays: &Rays, lanes: u32) {
    let world = Cones::new::<S>(rays);
    let start = Walker {
        cone: Cone::default(),
        shear: Shear::default(),
        nodes: group.top.nodes,
        target: None,
        top: BOTTOM,
        floor: BOTTOM,
        next: Child::ROOT,
    };
    let mut walkers = [start; MAX_LANES];
    for lane in lanes_of(lanes) {
        walkers[lane].cone = world.of(lane);
    }
    let mut at_nodes = lanes;
    while lanes & group.alive != 0 {
        let (stepping, others) = (at_nodes & group.alive, lanes & !at_nodes & group.alive);
        at_nodes = 0;
        for lane in lanes_of(stepping) {
            let (walker, Some(query)) = (&mut walkers[lane], &mut group.queries[lane]) else { continue };
            walker.open_node::<S>(query.columns(), [group.starts[lane], group.ends[lane]]);
            at_nodes |= u32::from(walker.look_ahead(query)) << lane;
        }
        let mut entering = 0;
        for lane in lanes_of(others) {
            let walker = &mut walkers[lane];
            match &walker.target {
                _ if walker.top < BOTTOM => {
                    group.alive &= !(1 << lane);
                    continue;
                }
                _ if walker.top < walker.floor => {
                    *walker = Walker { cone: world.of(lane), top: walker.top, ..start };
                    walker.drop_those_behind(group, lane);
                }
                None => {
                    entering |= 1 << lane;
                    continue;
                }
                Some(target) => {
                    walker.top -= 1;
                    if let Some(words) = target.tree.leaf(walker.next)
                        && group.try_leaf::<S>(lane, &walker.shear, target, (walker.next, words))
                    {
                        walker.drop_those_behind(group, lane);
                    }
                }
            }
            let Some(query) = &mut group.queries[lane] else { continue };
            at_nodes |= u32::from(walker.look_ahead(query)) << lane;
            group.alive &= !(u32::from(walker.top < BOTTOM) << lane);
        }
        while entering != 0 {
            at_nodes |= enter_instance::<S>(group, rays, &mut walkers, &mut entering);
        }
    }
}

/// Takes out of `waiting` its first lane, and all that are at the same instance. Returns those that are now at a node.
#[inline(always)]
fn enter_instance<'a, S: Simd>(
    group: &mut Group<'a, '_>,
    rays: &Rays,
    walkers: &mut [Walker<'a>; MAX_LANES],
    waiting: &mut u32,
) -> u32 {
    let leaf = walkers[waiting.trailing_zeros() as usize % MAX_LANES].next;
    let lanes = lanes_of(*waiting).fold(0, |lanes, lane| lanes | u32::from(walkers[lane].next == leaf) << lane);
    *waiting &= !lanes;
    let mut at_nodes = 0;
    if let Some(target) = group.target(leaf, lanes) {
        let (rays, proper) = rays.transformed::<S>(&target.instance.to_object);
        let cones = Cones::new::<S>(&rays);
        at_nodes = lanes & proper;
        for lane in lanes_of(at_nodes) {
            let walker = &mut walkers[lane];
            (walker.cone, walker.shear) = (cones.of(lane), Shear::new(&rays.of(lane)));
            (walker.nodes, walker.target) = (target.tree.nodes, Some(target));
            (walker.floor, walker.next) = (walker.top, Child::ROOT);
        }
    }
    for lane in lanes_of(lanes & !at_nodes) {
        let (walker, Some(query)) = (&mut walkers[lane], &mut group.queries[lane]) else { continue };
        walker.top -= 1;
        at_nodes |= u32::from(walker.look_ahead(query)) << lane;
    }
    at_nodes
}

impl Walker<'_> {
    /// Replaces the top entry with the children that the ray meets, the nearest on top.
    #[inline(always)]
    fn open_node<S: Simd>(&mut self, Columns { distances, children }: Columns<'_>, interval: [u32; 2]) {
        let room = self.top..self.top + WIDTH;
        self.top -= 1;
        let (Some(node), Some(distances), Some(children)) =
            (self.nodes.get(self.next.index()), distances.get_mut(room.clone()), children.get_mut(room))
        else {
            return;
        };
        let [start, end] = interval.map(f32::from_bits);
        let (met, entering) = self.cone.slabs::<S>().meet(node, start.into(), end.into());
        // A child's slot rides in the lowest bits of its distance. Those that are missed sort last, past the new top.
        let keys = sort_downwards(met.select(entering.bits() & !SLOT_BITS | Int::lane_index(), -1));
        keys.store_bytes(bytemuck::cast_slice_mut(distances));
        keys.lookup_float(bytemuck::cast_ref(&node.children)).bits().store_bytes(bytemuck::cast_slice_mut(children));
        self.top += met.bits().count_ones() as usize;
    }

    /// Reads the top entry, and asks for its memory. Returns whether it is a node of the tree that the ray is in.
    #[inline(always)]
    fn look_ahead(&mut self, query: &mut Query) -> bool {
        self.next = query.columns().children.get(self.top).copied().unwrap_or(Child::NONE);
        let is_node = self.next.count() == 0;
        let node = self.nodes.as_ptr().wrapping_add(self.next.index()).addr();
        let leaf = self.target.as_ref().map_or(node, |target| target.tree.vertex_address(self.next));
        let address = std::hint::select_unpredictable(is_node, node, leaf);
        for line in 0..LINES_AHEAD {
            prefetch(address + line * CACHE_LINE);
        }
        is_node & (self.top >= self.floor)
    }

    /// Of this tree's entries, keeps those that start no later than the ray now ends.
    #[inline(always)]
    fn drop_those_behind(&mut self, group: &mut Group<'_, '_>, lane: usize) {
        let Some(query) = &mut group.queries[lane] else { return };
        let (Columns { distances, children }, mut kept) = (query.columns(), self.floor);
        for index in self.floor..self.top + 1 {
            (distances[kept], children[kept]) = (distances[index], children[index]);
            kept += usize::from(distances[index] & !SLOT_BITS <= group.ends[lane]);
        }
        self.top = kept - 1;
    }
}

/// Batcher's bitonic network on eight signed numbers. In each stage, a lane meets the one whose index differs by some bits.
#[inline(always)]
fn sort_downwards<S: Simd>(mut keys: Int<S>) -> Int<S> {
    for differing in [1u32, 3, 1, 7, 2, 1] {
        let mut table = [0.0; WIDTH];
        keys.store_bytes(bytemuck::bytes_of_mut(&mut table));
        let others = (Int::<S>::lane_index() ^ differing).lookup_float(&table).bits();
        let is_first = Int::<S>::lane_index().lt(Int::lane_index() ^ differing);
        keys = is_first.select(keys.max(others), keys.min(others));
    }
    keys
}
