//! Transform feedback. Workers note which primitives to capture, and the queue's thread writes them in order.

use super::bins::{Batch, Captured};
use super::work::{DrawItem, Item};
use super::{Counter, Feedback};
use crate::transfer;

/// Appends what the batch captured to the buffers. Batches must come in drawing order.
pub fn write(batch: &Batch, items: &[Item]) {
    for captured in &batch.captured {
        if let Item::Draw(item @ DrawItem { feedback: Some(feedback), .. }) = &items[captured.item as usize] {
            feedback.write(item, captured, batch);
        }
    }
}

impl Feedback {
    fn write(&self, item: &DrawItem, &Captured { stream, ref vertices, .. }: &Captured, batch: &Batch) {
        let layouts = item.program.last_before_rasterization().interface.feedback.0.iter().enumerate();
        let targets = layouts.filter_map(|(index, layout)| {
            Some((index, layout.as_ref().filter(|layout| layout.stream == stream && self.buffers[index].address != 0)?))
        });
        let (mut offsets, corners) = (self.offsets.lock(), item.setup.corners);
        let wanted = vertices.len() / corners;
        // A primitive goes to all buffers of its stream, or to none.
        let written = targets.clone().fold(wanted, |count, (index, layout)| {
            let room = self.buffers[index].size.saturating_sub(offsets[index]);
            count.min(room / (corners * layout.stride as usize).max(1))
        });
        for (index, layout) in targets {
            for &vertex in &batch.captured_vertices[vertices.clone()][..written * corners] {
                let record = batch.records.rows[vertex as usize..].as_flattened();
                for &(word, offset) in &layout.words {
                    let target = self.buffers[index].skip(offsets[index] + offset as usize);
                    transfer::update_buffer(target, &record[word as usize].to_ne_bytes());
                }
                offsets[index] += layout.stride as usize;
            }
        }
        item.count(Counter::PRIMITIVES_TO_CAPTURE.of_stream(stream), wanted);
        item.count(Counter::PRIMITIVES_CAPTURED.of_stream(stream), written);
    }
}
