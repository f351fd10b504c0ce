//! Finds the leaves that a ray may hit, the nearer ones first.

use bytemuck::Zeroable;

use super::layout::{Child, Node, WIDTH};
use super::ray::Slabs;
use super::topology::MOST_LEVELS;
use crate::abi::lanes_of;
use crate::simd::{Float, Simd};

/// For one tree. A walk through a deeper one, which no build makes, leaves nodes out.
pub const ENTRIES_FOR_A_TREE: usize = MOST_LEVELS * (WIDTH - 1) + WIDTH;

/// The children that are still to be visited. Each has the bits of its distance above it, so they sort as numbers.
#[derive(Clone, Copy, Zeroable)]
#[repr(C)]
pub struct Stack<const CAPACITY: usize> {
    pub height: usize,
    entries: [u64; CAPACITY],
}

/// The memory of an empty [`Stack`] as two lists, for a walk that stores whole vectors in them.
pub struct Columns<'a> {
    pub distances: &'a mut [u32],
    pub children: &'a mut [Child],
}

impl<const CAPACITY: usize> Stack<CAPACITY> {
    #[inline(always)]
    pub fn columns(&mut self) -> Columns<'_> {
        let (distances, children) = bytemuck::cast_slice_mut(&mut self.entries).split_at_mut(CAPACITY);
        Columns { distances, children: bytemuck::cast_slice_mut(children) }
    }

    #[inline(always)]
    pub fn push(&mut self, child: Child) {
        if let Some(entry) = self.entries.get_mut(self.height) {
            *entry = child.0.into();
            self.height += 1;
        }
    }

    /// For a packet, whose entries are the slots of all nodes, numbered in a row. The nearest ends on top.
    #[inline(always)]
    pub fn push_slots<S: Simd>(&mut self, node: usize, met: u32, distances: Float<S>) {
        let Some(room) = self.entries.get_mut(self.height..self.height + WIDTH) else { return };
        let mut bits = [0u32; WIDTH];
        distances.bits().store_bytes(bytemuck::bytes_of_mut(&mut bits));
        for (count, slot) in lanes_of(met).enumerate() {
            let mut new = u64::from(bits[slot % WIDTH]) << 32 | (node * WIDTH + slot) as u64;
            for held in &mut room[..count % WIDTH] {
                (*held, new) = (new.max(*held), new.min(*held));
            }
            room[count % WIDTH] = new;
        }
        self.height += met.count_ones() as usize;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        self.height = self.height.checked_sub(1)?;
        self.entries.get(self.height).map(|&entry| entry as u32)
    }

    /// Takes entries down to the height `floor`. The distances are not negative.
    #[inline(always)]
    pub fn next_leaf<S: Simd>(
        &mut self,
        floor: usize,
        nodes: &[Node],
        slabs: &Slabs<S>,
        start: f32,
        end: f32,
    ) -> Option<Child> {
        let (mut height, starts, ends) = (self.height, Float::from(start), Float::from(end));
        'stack: while height > floor {
            height -= 1;
            let entry = *self.entries.get(height)?;
            if (entry >> 32) as u32 > end.to_bits() {
                continue;
            }
            let mut child = Child(entry as u32);
            while child.count() == 0 {
                let Some(node) = nodes.get(child.index()) else { continue 'stack };
                let (mut met, distances) = slabs.test(node, starts, ends);
                if met == 0 {
                    continue 'stack;
                }
                let first = met.trailing_zeros() as usize % WIDTH;
                (child, met) = (node.children[first], met & (met - 1));
                if met == 0 {
                    continue;
                }
                let Some(room) = self.entries.get_mut(height..height + WIDTH) else { continue 'stack };
                let mut bits = [0u32; WIDTH];
                distances.bits().store_bytes(bytemuck::bytes_of_mut(&mut bits));
                let entry =
                    |slot: usize| u64::from(bits[slot % WIDTH]) << 32 | u64::from(node.children[slot % WIDTH].0);
                // Each new entry sinks into place with no branch, and the nearest stays in hand.
                let (one, other) = (entry(first), entry(met.trailing_zeros() as usize));
                let (mut nearest, mut count) = (one.min(other), 1);
                (room[0], met) = (one.max(other), met & (met - 1));
                while met != 0 {
                    let mut new = entry(met.trailing_zeros() as usize);
                    for held in &mut room[..count % WIDTH] {
                        (*held, new) = (new.max(*held), new.min(*held));
                    }
                    (room[count % WIDTH], nearest) = (new.max(nearest), new.min(nearest));
                    (count, met) = (count + 1, met & (met - 1));
                }
                (child, height) = (Child(nearest as u32), height + count);
            }
            self.height = height;
            return Some(child);
        }
        self.height = height;
        None
    }
}
