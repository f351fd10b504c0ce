//! `VK_KHR_dynamic_rendering_local_read` lets any fragment output location feed any colour attachment. Pipelines and
//! the renderer know only locations, so both get their attachments in that order.

use super::MAX_COLOR_ATTACHMENTS;

/// The location of each colour attachment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Locations([Option<u8>; MAX_COLOR_ATTACHMENTS]);

impl Default for Locations {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl Locations {
    /// With an empty list, each attachment has its index as its location.
    pub fn new(list: &[u32]) -> Self {
        let location =
            |index| if list.is_empty() { index } else { list.get(index).map_or(usize::MAX, |&at| at as usize) };
        Self(std::array::from_fn(|index| (location(index) < MAX_COLOR_ATTACHMENTS).then_some(location(index) as u8)))
    }

    /// `None` if nothing feeds the attachment.
    pub fn of(&self, attachment: usize) -> Option<u32> {
        self.0.get(attachment)?.map(u32::from)
    }

    /// Takes an item for each attachment, and gives one for each location.
    pub fn arrange<T: Clone + Default>(&self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut arranged = Vec::new();
        for (item, location) in items.into_iter().zip(self.0) {
            if let Some(location) = location.map(usize::from) {
                arranged.resize(arranged.len().max(location + 1), T::default());
                arranged[location] = item;
            }
        }
        arranged
    }
}
