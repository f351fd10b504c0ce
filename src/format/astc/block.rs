//! Where the parts of a block lie, and which partition a texel is in.

use super::Block;
use super::sequence::{self, Range};
use super::weights::Grid;

const CONSTANT_MODE: u32 = 0x1fc;
const MAX_ENDPOINT_VALUES: u32 = 18;

pub struct Layout {
    pub grid: Grid,
    pub second_plane_channel: Option<usize>,
    /// By partition.
    pub endpoint_modes: [Option<u32>; 4],
    pub endpoint_range: Range,
    pub endpoint_start: u32,
    pub endpoint_values: u32,
}

/// How many values an endpoint mode reads.
pub fn value_count(mode: u32) -> u32 {
    mode / 4 * 2 + 2
}

impl Block {
    fn partitions(self) -> u32 {
        self.bits(11, 2) + 1
    }

    /// `Some` for a legal block of one LDR colour.
    pub fn constant_color(self) -> Option<[u16; 4]> {
        let extent @ [left, right, top, bottom] = [12, 25, 38, 51].map(|first| self.bits(first, 13));
        (self.bits(0, 10) == CONSTANT_MODE && (extent == [0x1fff; 4] || left < right && top < bottom))
            .then(|| [64, 80, 96, 112].map(|first| self.bits(first, 16) as u16))
    }

    /// `None` if the block is illegal or of one colour.
    pub fn layout(self, [width, height]: [u32; 2]) -> Option<Layout> {
        let (grid, partitions) = (Grid::new(self)?, self.partitions());
        let weight_bits = grid.range.bits_for(grid.count());
        let is_legal = grid.size[0] <= width
            && grid.size[1] <= height
            && grid.count() as usize <= sequence::CAPACITY
            && (24..=96).contains(&weight_bits)
            && partitions * grid.planes < 8;
        if !is_legal {
            return None;
        }

        // From the top down lie the weights, the rest of the modes, and the second plane's channel.
        let (endpoint_start, class) = if partitions == 1 { (17, 0) } else { (29, self.bits(23, 2)) };
        let extra_bits = if class == 0 { 0 } else { 3 * partitions - 4 };
        let extra_start = 128 - weight_bits - extra_bits;
        let endpoint_end = extra_start - 2 * (grid.planes - 1);
        let modes = self.bits(endpoint_start - 4, 4) | self.bits(extra_start, extra_bits) << 4;
        let mode = |index: u32| match class {
            0 => modes,
            _ => (class - 1 + (modes >> index & 1)) * 4 + (modes >> (partitions + 2 * index) & 3),
        };
        let endpoint_modes = [0, 1, 2, 3].map(|index| (index < partitions).then(|| mode(index)));
        let endpoint_values = endpoint_modes.into_iter().flatten().map(value_count).sum();
        let fits = |range: &Range| endpoint_start + range.bits_for(endpoint_values) <= endpoint_end;
        let endpoint_range = Range::OF_ENDPOINTS.into_iter().find(fits)?;
        let second_plane_channel = (grid.planes == 2).then(|| self.bits(endpoint_end, 2) as usize);
        (endpoint_values <= MAX_ENDPOINT_VALUES).then_some(Layout {
            grid,
            second_plane_channel,
            endpoint_modes,
            endpoint_range,
            endpoint_start,
            endpoint_values,
        })
    }

    pub fn partitioning(self, texels: u32) -> Partitioning {
        let seed = self.bits(13, 10) + (self.partitions() - 1) * 1024;
        let mut hash = (seed ^ seed >> 15).wrapping_mul(0xeede_0891);
        hash = (hash ^ hash >> 5).wrapping_mul(0x1_0001);
        hash ^= hash >> 7;
        hash ^= hash >> 3;
        hash ^= hash << 6;
        hash ^= hash >> 17;
        let mut shifts = [if self.partitions() == 3 { 6 } else { 5 }, if seed & 2 == 0 { 5 } else { 4 }];
        shifts.rotate_left(seed as usize & 1);
        let scale = if texels < 31 { 2 } else { 1 };
        let slope = |index: u32| scale * ((hash >> (4 * index) & 15).pow(2) >> shifts[index as usize & 1]);
        let waves = [0, 1, 2, 3].map(|index| [slope(2 * index), slope(2 * index + 1), hash >> (14 - 4 * index)]);
        Partitioning { waves, count: self.partitions() as usize }
    }
}

/// Each partition has a sawtooth wave over the block, and takes the texels where its own is highest.
pub struct Partitioning {
    waves: [[u32; 3]; 4],
    count: usize,
}

impl Partitioning {
    pub fn at(&self, x: u32, y: u32) -> usize {
        let height = |&index: &usize| {
            let [across, down, phase] = self.waves[index];
            (across * x + down * y + phase) & 63
        };
        (0..self.count).rev().max_by_key(height).unwrap_or(0)
    }
}
