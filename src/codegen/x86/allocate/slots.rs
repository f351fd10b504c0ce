//! Gives each spilled register a place in the frame, which others take over once it is dead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::liveness::Interval;
use crate::codegen::x86::step::Class;

/// Returns each register's byte offset, and the bytes in all. `spans` are the times at which the slots hold something.
pub fn assign(spans: impl Iterator<Item = (usize, Interval)>, classes: &[Class], vector_bytes: u32) -> (Vec<u32>, u32) {
    let mut spans: Vec<_> = spans.collect();
    // Vectors go first, which aligns them.
    spans.sort_by_key(|&(virt, span)| (classes[virt] != Class::Vector, span.start));
    let (mut offsets, mut total) = (vec![0; classes.len()], 0);
    for group in spans.chunk_by(|a, b| (classes[a.0] == Class::Vector) == (classes[b.0] == Class::Vector)) {
        let mut taken = BinaryHeap::new();
        for &(virt, span) in group {
            offsets[virt] = match taken.peek() {
                Some(&Reverse((end, offset))) if end < span.start => {
                    taken.pop();
                    offset
                }
                _ => {
                    let bytes = if classes[virt] == Class::Vector { vector_bytes } else { 8 };
                    total += bytes;
                    total - bytes
                }
            };
            taken.push(Reverse((span.end, offsets[virt])));
        }
    }
    (offsets, total)
}
