//! Reading index buffers.
#![allow(unsafe_code)]

use std::ops::Range;

use super::{Draw, Indices};
use crate::resource::Span;

impl Indices {
    /// The part of the buffer that holds `count` indices from a position on.
    fn part(&self, position: u32, count: usize) -> Span {
        self.buffer.skip(position as usize * self.bytes as usize).take(count * self.bytes as usize)
    }

    /// The indices from a position on, all of which belong to a draw. Past the end of the buffer they read as zero.
    #[inline]
    fn read(&self, position: u32, indices: &mut [u32]) {
        let part = self.part(position, indices.len());
        let bytes = match part.size {
            0 => &[],
            // SAFETY: the application keeps a bound buffer alive, and the indices of a running draw unchanged. It may
            // be writing the rest of the buffer, so no more than those is borrowed.
            size => unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(part.address), size) },
        };
        match self.bytes {
            1 => widen(bytes.as_chunks().0, indices, |bytes| u8::from_le_bytes(bytes).into()),
            2 => widen(bytes.as_chunks().0, indices, |bytes| u16::from_le_bytes(bytes).into()),
            _ => widen(bytes.as_chunks().0, indices, u32::from_le_bytes),
        }
    }
}

#[inline]
fn widen<const N: usize>(stored: &[[u8; N]], indices: &mut [u32], convert: impl Fn([u8; N]) -> u32) {
    indices.iter_mut().zip(stored).for_each(|(index, &bytes)| *index = convert(bytes));
    indices.iter_mut().skip(stored.len()).for_each(|index| *index = 0);
}

impl Draw {
    /// The vertex indices from a position on.
    #[inline]
    pub(super) fn read_vertices(&self, position: u32, vertices: &mut [u32]) {
        match self.indices {
            Some(indices) => {
                indices.read(position, vertices);
                vertices.iter_mut().for_each(|vertex| *vertex = vertex.wrapping_add_signed(indices.vertex_offset));
            }
            None => (0..).zip(vertices).for_each(|(offset, vertex)| *vertex = position.wrapping_add(offset)),
        }
    }

    /// Replaces `runs` with the stretches of positions between restarts.
    pub(super) fn split(&self, restarts: bool, runs: &mut Vec<Range<u32>>) {
        let (mut start, end) = (self.first, self.first.saturating_add(self.count));
        runs.clear();
        if let Some(indices) = self.indices.filter(|_| restarts) {
            let (marker, mut chunk) = (u32::MAX >> (32 - 8 * indices.bytes), [0; 256]);
            for first in (start..end).step_by(chunk.len()) {
                let length = chunk.len().min((end - first) as usize);
                indices.read(first, &mut chunk[..length]);
                for (position, _) in (first..end).zip(&chunk).filter(|&(_, &index)| index == marker) {
                    runs.push(std::mem::replace(&mut start, position + 1)..position);
                }
            }
        }
        runs.push(start..end);
    }
}

/// The page after the draw's indices belongs to the buffer, but any access to it faults.
#[test]
fn a_draw_touches_none_of_the_buffer_but_its_own_indices() {
    use crate::os::memory::{Pages, page_size};
    let memory = Pages::zeroed(1 << 20).unwrap();
    // SAFETY: the memory outlives the span, and the draw must keep out of the page that is closed below.
    let (page, buffer) = (page_size(), unsafe { Span::new(memory.address(), 1 << 20) });
    crate::transfer::update_buffer(buffer.skip(page - 4), &[7, 8, 255, 9]);
    memory.close_page(page);

    let (indices, first) = (Indices { buffer, bytes: 1, vertex_offset: 0 }, page as u32 - 4);
    let draw = Draw { indices: Some(indices), first, count: 4, first_instance: 0, instance_count: 1, draw_index: 0 };
    let (mut runs, mut vertices) = (Vec::new(), [0; 2]);
    draw.split(true, &mut runs);
    draw.read_vertices(first, &mut vertices);
    assert_eq!((runs, vertices), (vec![first..first + 2, first + 3..first + 4], [7, 8]));
    assert_eq!(indices.part(first, 2).size, 2);
}
