//! The grid of weights, which is stretched over the block.

use super::Block;
use super::sequence::{CAPACITY, Range};

pub struct Grid {
    pub size: [u32; 2],
    pub planes: u32,
    pub range: Range,
}

impl Grid {
    /// `None` if the block's mode is reserved, or that of one colour.
    pub fn new(block: Block) -> Option<Self> {
        let (low, middle, a, b) = (block.bits(0, 2), block.bits(2, 2), block.bits(5, 2), block.bits(7, 2));
        let mut flags = block.bits(9, 2);
        let size = match (low, middle, b, a) {
            (1.., 0, ..) => [b + 4, a + 2],
            (1.., 1, ..) => [b + 8, a + 2],
            (1.., 2, ..) => [a + 2, b + 8],
            (1.., _, ..2, _) => [a + 2, b + 6],
            (1.., ..) => [b, a + 2],
            (0, 0, ..) => return None,
            (0, _, 0, _) => [12, a + 2],
            (0, _, 1, _) => [a + 2, 12],
            (0, _, 2, _) => [a + 6, std::mem::take(&mut flags) + 6],
            (0, _, _, 0) => [6, 10],
            (0, _, _, 1) => [10, 6],
            _ => return None,
        };
        let range = if low == 0 { middle } else { low } * 2 + block.bits(4, 1) - 2;
        let range = [[2, 3, 4, 5, 6, 8], [10, 12, 16, 20, 24, 32]][flags as usize & 1][range as usize];
        Some(Self { size, planes: 1 + flags / 2, range: Range(range) })
    }

    pub fn count(&self) -> u32 {
        self.size[0] * self.size[1] * self.planes
    }

    /// Row after row, with the planes interleaved.
    pub fn read(&self, block: Block) -> [u32; CAPACITY] {
        let mut weights = self.range.read(block.0.reverse_bits(), self.count());
        weights[..self.count() as usize].iter_mut().for_each(|weight| *weight = self.range.weight(*weight));
        weights
    }

    /// Each plane's weight at a place that is given in 1024ths of the block.
    pub fn interpolate(&self, weights: &[u32; CAPACITY], place: [u32; 2]) -> [u32; 2] {
        let [x, y] = [0, 1].map(|axis| (place[axis] * (self.size[axis] - 1) + 32) >> 6);
        let (right, below) = (x % 16, y % 16);
        let both = (right * below + 8) >> 4;
        let shares = [16 + both - right - below, right - both, below - both, both];
        let first = y / 16 * self.size[0] + x / 16;
        let corners = [first, first + 1, first + self.size[0], first + self.size[0] + 1];
        // A corner beyond the grid has no share.
        let weight = |corner: u32, plane: u32| weights[(corner * self.planes + plane) as usize % CAPACITY];
        [0, 1].map(|plane| (0..4).fold(8, |sum, index| sum + shares[index] * weight(corners[index], plane)) >> 4)
    }
}
