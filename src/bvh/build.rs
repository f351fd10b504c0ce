//! Building, updating, copying and measuring a structure.
#![allow(unsafe_code)]

use parking_lot::Mutex;

use super::fit::fit;
use super::input::{Geometry, Input};
use super::layout::{Header, Kind, Tree, TreeMut};
use super::registry::Registry;
use super::serial::serialized_size;
use super::split::Reference;
use super::topology::grow;
use crate::resource::{Memory, Span};
use crate::workers::Workers;

const REFERENCES_PER_TASK: usize = 1 << 13;

/// The most that a structure of so many primitives takes. No build needs the application's scratch memory.
pub fn size_for(kind: Kind, primitives: u64) -> u64 {
    kind.bytes(primitives, kind.most_nodes(primitives))
}

#[derive(Clone)]
pub struct Build {
    pub kind: Kind,
    pub geometries: Vec<Geometry>,
    /// Set for an update. It may be the target.
    pub source: Option<Span>,
    pub target: Span,
}

impl Build {
    /// Fails only for want of memory. A target that is too small becomes a structure that no ray hits.
    ///
    /// # Safety
    ///
    /// The geometries meet the contract of [`Input::new`], and nothing else accesses the target meanwhile.
    pub unsafe fn run(&self, workers: &Workers, registry: &Registry) -> ash::prelude::VkResult<()> {
        let names = (self.kind == Kind::Instances).then(|| registry.names());
        let no_names = Default::default();
        // SAFETY: the caller's promise.
        let input = &unsafe { Input::new(&self.geometries, names.as_deref().unwrap_or(&no_names)) };
        if let Some(source) = self.source {
            // SAFETY: the caller's promise.
            unsafe {
                copy(workers, source, self.target);
                TreeMut::open(self.target.bytes_mut()).into_iter().for_each(|tree| fit(workers, tree, input, None));
            }
            return Ok(());
        }
        let count: usize = self.geometries.iter().map(|it| it.range.primitive_count as usize).sum();
        // Device memory comes in huge pages, which spares thousands of faults.
        let memory = Memory::allocate((count * size_of::<Reference>()) as u64)?;
        memory.expect_dense_use();
        // SAFETY: the memory is this function's own, and the caller vouches for the target.
        let (scratch, target) =
            unsafe { (Span::at(memory.address() as u64, memory.size()).bytes_mut(), self.target.bytes_mut()) };
        let references = bytemuck::try_cast_slice_mut(scratch).unwrap_or_default();
        list(workers, input, references);
        let nodes = grow(workers, references, self.kind.leaf_size());
        if let Some(tree) = TreeMut::create(target, Header::new(self.kind, count, nodes.len())) {
            tree.words[count * self.kind.rows()..].fill(0);
            tree.nodes.iter_mut().zip(nodes).for_each(|(node, children)| node.children = children);
            fit(workers, tree, input, Some(references));
        }
        Ok(())
    }
}

fn list(workers: &Workers, input: &Input<'_>, mut references: &mut [Reference]) {
    let mut tasks = vec![];
    for (geometry, Geometry { range, .. }) in (0..).zip(input.geometries) {
        let own = references.split_off_mut(..range.primitive_count as usize).unwrap_or_default();
        let firsts = (0..).step_by(REFERENCES_PER_TASK);
        tasks.extend(
            own.chunks_mut(REFERENCES_PER_TASK).zip(firsts).map(|(chunk, first)| (geometry, first, Mutex::new(chunk))),
        );
    }
    workers.run(tasks.len(), |_, task| {
        let (geometry, first, chunk) = &tasks[task];
        for (reference, primitive) in chunk.lock().iter_mut().zip(*first..) {
            *reference = Reference::new(input.bounds(*geometry, primitive), *geometry, primitive);
        }
    });
}

/// A structure has no gaps, so this also compacts.
///
/// # Safety
///
/// Nothing else writes the source or accesses the target meanwhile. They are the same, or do not overlap.
pub unsafe fn copy(workers: &Workers, source: Span, target: Span) {
    const BYTES_PER_TASK: usize = 1 << 18;
    if source.address == target.address {
        return;
    }
    // SAFETY: the caller's promise.
    let (source, target) = unsafe { (source.bytes(), target.bytes_mut()) };
    let header = Tree::new(source).map_or(bytemuck::Zeroable::zeroed(), |tree| *tree.header);
    if let Some(size) = TreeMut::create(target, header).and(header.bytes()) {
        let tasks = Vec::from_iter(target[..size as usize].chunks_mut(BYTES_PER_TASK).map(Mutex::new));
        workers.run(tasks.len(), |_, task| {
            let mut part = tasks[task].lock();
            let length = part.len();
            part.copy_from_slice(&source[task * BYTES_PER_TASK..][..length]);
        });
    }
}

/// What a query can ask about a structure.
#[derive(Clone, Copy)]
pub enum Property {
    Size,
    SerializedSize,
    Instances,
}

impl Property {
    /// # Safety
    ///
    /// Nothing writes the structure meanwhile.
    pub unsafe fn of(self, structure: Span) -> u64 {
        // SAFETY: the caller's promise.
        let Some(tree) = Tree::new(unsafe { structure.bytes() }) else { return 0 };
        match self {
            Self::Size => tree.header.bytes().unwrap_or(0),
            Self::SerializedSize => serialized_size(&tree),
            Self::Instances => tree.instances().len() as u64,
        }
    }
}
