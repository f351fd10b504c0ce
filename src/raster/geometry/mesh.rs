//! What one stage hands to the next.

use crate::raster::records::Records;

/// Primitives and their shaded vertices.
#[derive(Clone, Copy)]
pub struct Mesh<'a> {
    pub records: Records,
    /// Which record each corner of each primitive has.
    pub corners: &'a [u32],
    pub corners_of_each: usize,
    pub ids: Ids<'a>,
}

#[derive(Clone, Copy)]
pub enum Ids<'a> {
    CountingFrom(u32),
    /// That of their patch.
    All(u32),
    Listed(&'a [u32]),
}

impl Mesh<'_> {
    pub fn primitive_count(&self) -> usize {
        self.corners.len() / self.corners_of_each
    }

    #[inline]
    pub fn id(&self, primitive: u32) -> u32 {
        match self.ids {
            Ids::CountingFrom(first) => first.wrapping_add(primitive),
            Ids::All(id) => id,
            Ids::Listed(ids) => ids[primitive as usize],
        }
    }
}
