//! Reading index buffers.
#![allow(unsafe_code)]

use std::ops::Range;

use super::{Draw, Indices};

impl Indices {
    fn bytes(&self) -> &[u8] {
        match self.buffer.size {
            0 => &[],
            // SAFETY: the application keeps a bound buffer alive, and unchanged while draws read it.
            size => unsafe { std::slice::from_raw_parts(self.buffer.address as *const u8, size) },
        }
    }

    /// The indices from a position on. Past the end of the buffer they read as zero.
    #[inline]
    fn read(&self, position: u32, indices: &mut [u32]) {
        let bytes = self.bytes().get(position as usize * self.bytes as usize..).unwrap_or_default();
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
                indices.read(first, &mut chunk);
                for (position, _) in (first..end).zip(&chunk).filter(|&(_, &index)| index == marker) {
                    runs.push(std::mem::replace(&mut start, position + 1)..position);
                }
            }
        }
        runs.push(start..end);
    }
}
