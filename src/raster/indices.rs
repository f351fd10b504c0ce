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

    /// Calls `visit` with each index at these positions. Past the end of the buffer they read as zero.
    #[inline]
    fn for_each(&self, positions: Range<u32>, mut visit: impl FnMut(u32)) {
        let (all, width) = (self.bytes(), self.bytes as usize);
        let [start, end] = [positions.start, positions.end].map(|position| (position as usize * width).min(all.len()));
        let bytes = &all[start..end.max(start)];
        match width {
            1 => bytes.iter().for_each(|&index| visit(index.into())),
            2 => bytes.as_chunks().0.iter().for_each(|&index| visit(u16::from_le_bytes(index).into())),
            _ => bytes.as_chunks().0.iter().for_each(|&index| visit(u32::from_le_bytes(index))),
        }
        (bytes.len() / width..positions.len()).for_each(|_| visit(0));
    }
}

impl Draw {
    /// Calls `visit` with the vertex index at each of these positions.
    #[inline]
    pub(super) fn for_each_vertex(&self, positions: Range<u32>, mut visit: impl FnMut(u32)) {
        match self.indices {
            Some(indices) => {
                indices.for_each(positions, |index| visit(index.wrapping_add_signed(indices.vertex_offset)))
            }
            None => positions.for_each(visit),
        }
    }

    /// Replaces `runs` with the stretches of positions between restarts.
    pub(super) fn split(&self, restarts: bool, runs: &mut Vec<Range<u32>>) {
        let (mut start, end) = (self.first, self.first.saturating_add(self.count));
        runs.clear();
        if let Some(indices) = self.indices.filter(|_| restarts) {
            let (marker, mut position) = (u32::MAX >> (32 - 8 * indices.bytes), start);
            indices.for_each(start..end, |index| {
                position += 1;
                if index == marker {
                    runs.push(std::mem::replace(&mut start, position)..position - 1);
                }
            });
        }
        runs.push(start..end);
    }
}
