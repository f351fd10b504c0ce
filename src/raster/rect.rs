//! Rectangles of pixels.

use ash::vk;

use crate::pipeline::kernel::params::tile;

/// `min` is inside and `end` is not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub min: [i32; 2],
    pub end: [i32; 2],
}

impl Rect {
    pub fn of_tile([column, row]: [u32; 2]) -> Self {
        let min = [column, row].map(|index| (index * tile::SIZE) as i32);
        Self { min, end: min.map(|start| start + tile::SIZE as i32) }
    }

    pub fn is_empty(self) -> bool {
        (self.min[0] >= self.end[0]) | (self.min[1] >= self.end[1])
    }

    pub fn size(self) -> [i32; 2] {
        [self.end[0] - self.min[0], self.end[1] - self.min[1]]
    }

    pub fn intersect(self, other: Self) -> Self {
        Self {
            min: [self.min[0].max(other.min[0]), self.min[1].max(other.min[1])],
            end: [self.end[0].min(other.end[0]), self.end[1].min(other.end[1])],
        }
    }

    pub fn relative_to(self, [x, y]: [i32; 2]) -> Self {
        Self { min: [self.min[0] - x, self.min[1] - y], end: [self.end[0] - x, self.end[1] - y] }
    }

    pub fn is_whole_quads(self) -> bool {
        (self.min[0] | self.min[1] | self.end[0] | self.end[1]) & 1 == 0
    }
}

impl From<vk::Rect2D> for Rect {
    fn from(vk::Rect2D { offset, extent }: vk::Rect2D) -> Self {
        let end = [offset.x.saturating_add_unsigned(extent.width), offset.y.saturating_add_unsigned(extent.height)];
        Self { min: [offset.x, offset.y], end }
    }
}

impl From<Rect> for vk::Rect2D {
    fn from(rect: Rect) -> Self {
        let ([x, y], [width, height]) = (rect.min, rect.size().map(|size| size as u32));
        Self { offset: vk::Offset2D { x, y }, extent: vk::Extent2D { width, height } }
    }
}
