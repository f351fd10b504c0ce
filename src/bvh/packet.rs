//! Takes neighbouring rays through the trees together (after Benthin, Wald, Woop, Ernst and Mark 2012).
//!
//! One beam around all the rays is tested against a node's eight boxes, which costs what one ray does. Each box that it
//! meets is then tested against all sixteen rays at once. Where few of them are left, those go on alone.

use bytemuck::Zeroable;

use super::group::{Group, Target};
use super::layout::{Child, Node, WIDTH};
use super::sheaf::{Cones, Rays, Sheaf, extreme};
use super::walk::{ENTRIES_FOR_A_TREE, Stack};
use crate::abi::lanes_of;
use crate::simd::{Simd, outlined};

const MOST_LONE_RAYS: u32 = 2;

#[inline(always)]
pub fn finish<S: Simd>(group: &mut Group<'_, '_>, rays: &Rays, lanes: u32) {
    group.walk::<S>(
        rays,
        lanes,
        group.top.nodes,
        #[inline(always)]
        |group, leaf, lanes| {
            if let Some(target) = &group.target(leaf, lanes) {
                outlined!(S, group.search::<S>(rays, lanes, target));
            }
        },
    );
}

impl Group<'_, '_> {
    #[inline(always)]
    fn search<S: Simd>(&mut self, rays: &Rays, lanes: u32, target: &Target<'_>) {
        let ((rays, proper), mut shears) = (rays.transformed::<S>(&target.instance.to_object), None);
        self.walk::<S>(
            &rays,
            lanes & proper,
            target.tree.nodes,
            #[inline(always)]
            |group, leaf, lanes| {
                let Some(words) = target.tree.leaf(leaf) else { return };
                let shears = shears.get_or_insert_with(
                    #[inline(always)]
                    || rays.shears(),
                );
                for lane in lanes_of(lanes) {
                    group.try_leaf::<S>(lane, &shears[lane], target, (leaf, words));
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
