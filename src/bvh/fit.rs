//! Fills a tree with the vertices or instances that its leaves name, and with the boxes around them.
#![allow(unsafe_code)]

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::bounds::Bounds;
use super::input::{INACTIVE_TRIANGLE, Input};
use super::layout::{Child, GEOMETRY_ROW, Kind, Node, OPAQUE, PRIMITIVE_ROW, TreeMut, VERTEX_ROWS, WIDTH};
use super::split::Reference;
use crate::workers::Workers;

const NODES_PER_TASK: usize = 128;

/// `order` has the primitives of a new tree. Without it, each leaf keeps the ones that it has.
pub fn fit(workers: &Workers, tree: TreeMut<'_>, input: &Input<'_>, order: Option<&[Reference]>) {
    let TreeMut { header, kind, words, nodes } = tree;
    // SAFETY: the two types have one layout, and the words stay borrowed. Atomic words keep the workers sound even in a
    // damaged tree, whose leaves may overlap.
    let words = unsafe { &*(std::ptr::from_mut(words) as *const [AtomicU32]) };
    let tasks = Vec::from_iter(nodes.chunks_mut(NODES_PER_TASK).map(Mutex::new));
    workers.run(tasks.len(), |_, task| {
        for node in tasks[task].lock().iter_mut() {
            for (slot, child) in node.children.into_iter().enumerate() {
                let leaf = words.get(child.words(kind)).filter(|_| (1..=kind.leaf_size()).contains(&child.count()));
                node.set_bounds(
                    slot,
                    leaf.map_or(Bounds::EMPTY, |leaf| fill(leaf, kind, child, input, order).widened()),
                );
            }
        }
    });
    drop(tasks);
    for index in (0..nodes.len()).rev() {
        for slot in 0..WIDTH {
            let child = nodes[index].children[slot];
            if let Some(bounds) = nodes.get(child.index()).filter(|_| child.count() == 0).map(Node::bounds) {
                nodes[index].set_bounds(slot, bounds);
            }
        }
    }
    header.contents = input.contents(kind);
    header.bounds = nodes.first().map_or(Bounds::EMPTY, Node::bounds);
}

fn fill(leaf: &[AtomicU32], kind: Kind, child: Child, input: &Input<'_>, order: Option<&[Reference]>) -> Bounds {
    let mut bounds = Bounds::EMPTY;
    for lane in 0..child.count() {
        let word = |row: usize| &leaf[row * child.count() + lane];
        let kept = || [word(GEOMETRY_ROW).load(Relaxed) & !OPAQUE, word(PRIMITIVE_ROW).load(Relaxed)];
        let [geometry, primitive] = order.map_or_else(kept, |order| order[child.index() + lane].numbers());
        let is_opaque = input.geometries.get(geometry as usize).is_some_and(|it| it.is_opaque);
        word(PRIMITIVE_ROW).store(primitive, Relaxed);
        word(GEOMETRY_ROW).store(if is_opaque { geometry | OPAQUE } else { geometry }, Relaxed);
        bounds = bounds.union(match kind {
            Kind::Triangles => {
                let corners = input.triangle(geometry, primitive);
                let around = Bounds::around(corners);
                let corners = if around.is_empty() { INACTIVE_TRIANGLE } else { corners };
                (VERTEX_ROWS..)
                    .zip(corners.as_flattened())
                    .for_each(|(row, value)| word(row).store(value.to_bits(), Relaxed));
                around
            }
            Kind::Boxes => input.bounds(geometry, primitive),
            Kind::Instances => {
                let instance = input.instance(primitive);
                let values: &[u32] = bytemuck::cast_slice(bytemuck::bytes_of(&instance));
                leaf.iter().zip(values).for_each(|(word, &value)| word.store(value, Relaxed));
                input.bounds_of_instance(&instance)
            }
        });
    }
    bounds
}
