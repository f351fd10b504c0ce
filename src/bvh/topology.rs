//! Decides the shape of a tree, from the top down.
//!
//! A node starts as one child with all of its primitives, and splits the child with the largest area until it has eight.
//! The work goes in waves: a large set makes one node and leaves its children to the next wave, and a small one makes its
//! whole subtree. Each wave's nodes are appended in the order of its sets, whichever worker made them.

use parking_lot::Mutex;
use smallvec::SmallVec;

use super::layout::{Child, WIDTH};
use super::split::{Reference, set_giants_apart, split};
use crate::workers::Workers;

pub type Children = [Child; WIDTH];

const LARGEST_SUBTREE: usize = 1 << 14;
/// From here on sets are halved, so no tree is deeper than [`MOST_LEVELS`].
const LEVELS_BY_AREA: usize = 12;
pub const MOST_LEVELS: usize = LEVELS_BY_AREA + 10;

/// Primitives that will be one child.
struct Set<'a> {
    references: &'a mut [Reference],
    /// Among all of them.
    first: usize,
    level: usize,
    area: f32,
}

#[derive(Default)]
struct Subtree<'a> {
    nodes: Vec<Children>,
    /// The sets that are left to the next wave, each with the node and the slot that lead to it.
    deferred: Vec<(usize, usize, Set<'a>)>,
}

/// Also puts the references in the order of the leaves.
pub fn grow(workers: &Workers, references: &mut [Reference], leaf_size: usize) -> Vec<Children> {
    let mut nodes: Vec<Children> = vec![];
    let mut wave = vec![(None, Set { references, first: 0, level: 0, area: 0.0 })];
    while !wave.is_empty() {
        let (parents, jobs): (Vec<Option<(usize, usize)>>, Vec<_>) =
            wave.drain(..).map(|(parent, set)| (parent, Mutex::new((Some(set), Subtree::default())))).unzip();
        workers.run(jobs.len(), |_, index| {
            let (set, subtree) = &mut *jobs[index].lock();
            set.take().into_iter().for_each(|set| subtree.add(set, leaf_size));
        });
        for (parent, job) in parents.into_iter().zip(jobs) {
            let (start, (_, subtree)) = (nodes.len(), job.into_inner());
            if let Some((node, slot)) = parent {
                nodes[node][slot] = Child::node(start);
            }
            let moved = |child: Child| if child.count() == 0 { Child::node(start + child.index()) } else { child };
            nodes.extend(subtree.nodes.into_iter().map(|children| children.map(moved)));
            wave.extend(subtree.deferred.into_iter().map(|(node, slot, set)| (Some((start + node, slot)), set)));
        }
    }
    nodes
}

impl<'a> Subtree<'a> {
    fn add(&mut self, set: Set<'a>, leaf_size: usize) {
        let (node, is_large) = (self.nodes.len(), set.references.len() > LARGEST_SUBTREE);
        self.nodes.push([Child::NONE; WIDTH]);
        for (slot, child) in set.children(leaf_size).into_iter().enumerate() {
            match child.references.len() {
                0 => {}
                count if count <= leaf_size => self.nodes[node][slot] = Child::leaf(child.first, count),
                _ if is_large => self.deferred.push((node, slot, child)),
                _ => {
                    self.nodes[node][slot] = Child::node(self.nodes.len());
                    self.add(child, leaf_size);
                }
            }
        }
    }
}

impl Set<'_> {
    fn children(self, leaf_size: usize) -> SmallVec<[Self; WIDTH]> {
        let (level, must_halve) = (self.level + 1, self.level >= LEVELS_BY_AREA);
        let mut children: SmallVec<[Self; WIDTH]> = smallvec::smallvec![Self { level, ..self }];
        while children.len() < WIDTH {
            let candidates = (0..children.len()).filter(|&index| children[index].references.len() > leaf_size);
            let Some(largest) =
                candidates.reduce(|best, index| if children[index].area > children[best].area { index } else { best })
            else {
                break;
            };
            let (references, first) = (std::mem::take(&mut children[largest].references), children[largest].first);
            let giants = if level == 1 && children.len() == 1 { set_giants_apart(references) } else { None };
            let cut = giants.unwrap_or_else(|| split(references, leaf_size, must_halve));
            let (before, after) = references.split_at_mut(cut.length);
            children[largest] = Self { references: before, first, level, area: cut.areas[0] };
            children
                .insert(largest + 1, Self { references: after, first: first + cut.length, level, area: cut.areas[1] });
        }
        children
    }
}
