//! Keeps images with sparse residency in step with the memory that is bound to them.
//!
//! Such an image works on texels of its own (see `resource/sparse.rs`). A block is copied in when memory is bound to it,
//! and out when that ends. Only memory that is bound to several blocks at once needs more: at each barrier, whichever
//! block has changed is copied to the others.
#![allow(unsafe_code)]

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::{copy_buffer_to_image, copy_image_to_buffer, lines};
use crate::resource::{Block, Image, SPARSE_BLOCK_BYTES, Span};
use crate::workers::Workers;

/// Those of a device.
#[derive(Default)]
pub struct BoundBlocks {
    tables: Mutex<Tables>,
    /// Spares barriers the lock.
    has_aliases: AtomicBool,
}

#[derive(Default)]
struct Tables {
    /// By address.
    pieces: BTreeMap<usize, Piece>,
    /// Those of the pieces with several users.
    aliased: BTreeSet<usize>,
    /// The address of each block's piece, by that of its image.
    images: HashMap<usize, HashMap<Block, usize>>,
}

/// A block's worth of device memory.
struct Piece {
    memory: Span,
    users: Vec<(Arc<Image>, Block)>,
    /// Of the memory when it last agreed with its users. If it differs, another kind of resource has taken it over.
    digest: blake3::Hash,
}

impl BoundBlocks {
    /// `memory` stays valid until [`Self::forget_memory`] is told of it.
    pub fn bind(&self, workers: &Workers, image: &Arc<Image>, block: Block, memory: Option<Span>) {
        let mut tables = self.tables.lock();
        let of_image = tables.images.entry(image.address()).or_default();
        if let Some(old) = of_image.remove(&block) {
            tables.leave(workers, old, image, block);
        }
        let shape = image.description.block_shape().into_iter().product::<u32>() as usize;
        let mut filler = vec![0; shape.max(SPARSE_BLOCK_BYTES as usize)];
        match memory {
            Some(memory) => tables.join(workers, memory, image, block),
            None => with_span(&mut filler, |zeros| load(workers, zeros, image, block)),
        }
        filler.fill(if memory.is_some() { u8::MAX } else { 0 });
        if let Some(residency) = &image.residency {
            with_span(&mut filler, |bytes| {
                copy_buffer_to_image(workers, bytes, residency, &image.description.region_of(block))
            });
        }
        self.has_aliases.store(!tables.aliased.is_empty(), Ordering::Relaxed);
    }

    /// Has all blocks that share memory show what any of them has written.
    #[inline]
    pub fn settle_aliases(&self, workers: &Workers) {
        if self.has_aliases.load(Ordering::Relaxed) {
            let Tables { pieces, aliased, .. } = &mut *self.tables.lock();
            aliased
                .iter()
                .for_each(|address| pieces.get_mut(address).into_iter().for_each(|piece| piece.settle(workers)));
        }
    }

    /// Leaves the texels of an image that is being destroyed in its memory.
    pub fn forget_image(&self, workers: &Workers, image: &Arc<Image>) {
        let mut tables = self.tables.lock();
        for (block, address) in tables.images.remove(&image.address()).unwrap_or_default() {
            tables.leave(workers, address, image, block);
        }
    }

    /// For memory that is being freed.
    pub fn forget_memory(&self, addresses: Range<usize>) {
        let mut tables = self.tables.lock();
        for address in Vec::from_iter(tables.pieces.range(addresses).map(|(&address, _)| address)) {
            tables.pieces.remove(&address);
            tables.aliased.remove(&address);
        }
    }
}

impl Tables {
    fn join(&mut self, workers: &Workers, memory: Span, image: &Arc<Image>, block: Block) {
        let piece = self.pieces.entry(memory.address).and_modify(|piece| piece.settle(workers));
        let piece = piece.or_insert_with(|| Piece { memory, users: vec![], digest: blake3::hash(&read(memory)) });
        load(workers, memory, image, block);
        piece.users.push((image.clone(), block));
        self.aliased.extend((piece.users.len() > 1).then_some(memory.address));
        self.images.entry(image.address()).or_default().insert(block, memory.address);
    }

    fn leave(&mut self, workers: &Workers, address: usize, image: &Arc<Image>, block: Block) {
        let Some(piece) = self.pieces.get_mut(&address) else { return };
        piece.settle(workers);
        piece.users.retain(|(user, place)| !Arc::ptr_eq(user, image) || *place != block);
        match piece.users.len() {
            0 => _ = self.pieces.remove(&address),
            1 => _ = self.aliased.remove(&address),
            _ => {}
        }
    }
}

impl Piece {
    /// Makes the memory and all users agree.
    fn settle(&mut self, workers: &Workers) {
        let mut bytes = read(self.memory);
        if blake3::hash(&bytes) == self.digest {
            let changes = |(image, block): &(Arc<Image>, Block)| {
                let mut texels = bytes.clone();
                with_span(&mut texels, |span| {
                    copy_image_to_buffer(workers, image, span, &image.description.region_of(*block))
                });
                (texels != bytes).then_some(texels)
            };
            let Some(changed) = self.users.iter().find_map(changes) else { return };
            lines::write_bytes(self.memory, &changed);
            bytes = changed;
        }
        self.digest = blake3::hash(&bytes);
        self.users.iter().for_each(|(image, block)| load(workers, self.memory, image, *block));
    }
}

fn load(workers: &Workers, memory: Span, image: &Image, block: Block) {
    copy_buffer_to_image(workers, memory, image, &image.description.region_of(block));
}

fn read(memory: Span) -> Vec<u8> {
    let mut bytes = vec![0; memory.size];
    with_span(&mut bytes, |target| lines::copy_bytes(memory, target));
    bytes
}

/// `access` must not keep the span.
fn with_span(bytes: &mut [u8], access: impl FnOnce(Span)) {
    // SAFETY: the bytes are borrowed for the call, and no caller in this file keeps the span.
    access(unsafe { Span::new(bytes.as_mut_ptr().expose_provenance(), bytes.len()) });
}
