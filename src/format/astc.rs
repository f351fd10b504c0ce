//! ASTC LDR blocks. The crate that decodes them may panic on an illegal one, so those are found first.

const ERROR_COLOR: u32 = 0xffff_00ff;
const HDR_ENDPOINT_MODES: [u32; 6] = [2, 3, 7, 11, 14, 15];

/// Gives `B8G8R8A8` texels, which are magenta if the block is illegal or their partition needs HDR.
pub fn decode(bytes: &[u8], [width, height]: [u32; 2], texels: &mut [u32]) {
    let (block, texels) = (Block(bytemuck::pod_read_unaligned(bytes)), &mut texels[..(width * height) as usize]);
    let Some(hdr) = hdr_partitions(block, [width, height]) else { return texels.fill(ERROR_COLOR) };
    texture2ddecoder::decode_astc_block(bytes, width as usize, height as usize, texels);
    if hdr != 0 {
        let scale = if texels.len() < 31 { 2 } else { 1 };
        for (index, texel) in (0..).zip(texels) {
            if hdr >> block.partition(index % width * scale, index / width * scale) & 1 == 1 {
                *texel = ERROR_COLOR;
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Block(u128);

impl Block {
    fn bits(self, first: u32, count: u32) -> u32 {
        (self.0 >> first) as u32 & ((1 << count) - 1)
    }

    fn partitions(self) -> u32 {
        self.bits(11, 2) + 1
    }

    fn partition(self, x: u32, y: u32) -> u32 {
        let seed = self.bits(13, 10) + (self.partitions() - 1) * 1024;
        let mut hash = (seed ^ seed >> 15).wrapping_mul(0xeede_0891);
        hash = (hash ^ hash >> 5).wrapping_mul(0x1_0001);
        hash ^= hash >> 7;
        hash ^= hash >> 3;
        hash ^= hash << 6;
        hash ^= hash >> 17;
        let mut shifts = [if self.partitions() == 3 { 6 } else { 5 }, if seed & 2 == 0 { 5 } else { 4 }];
        shifts.rotate_left(seed as usize & 1);
        let slope = |index: u32| (hash >> (4 * index) & 15).pow(2) >> shifts[index as usize & 1];
        let score = |index: &u32| (slope(2 * index) * x + slope(2 * index + 1) * y + (hash >> (14 - 4 * index))) & 63;
        (0..self.partitions()).rev().max_by_key(score).unwrap_or(0)
    }
}

struct Weights {
    grid: [u32; 2],
    planes: u32,
    /// How many values a weight can have.
    levels: u32,
}

impl Weights {
    /// `None` if the block's mode is reserved.
    fn new(block: Block) -> Option<Self> {
        let (low, middle, a, b) = (block.bits(0, 2), block.bits(2, 2), block.bits(5, 2), block.bits(7, 2));
        let mut flags = block.bits(9, 2);
        let grid = match (low, middle, b, a) {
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
        let levels = [[2, 3, 4, 5, 6, 8], [10, 12, 16, 20, 24, 32]][flags as usize & 1][range as usize];
        Some(Self { grid, planes: 1 + flags / 2, levels })
    }
}

/// The length of `count` values, which are packed as bits and either a trit or a quint.
fn sequence_bits(count: u32, levels: u32) -> u32 {
    let bits = levels.trailing_zeros();
    count * bits
        + match levels >> bits {
            3 => (count * 8).div_ceil(5),
            5 => (count * 7).div_ceil(3),
            _ => 0,
        }
}

/// A bit for each partition whose endpoints need HDR, or `None` if the block is illegal.
fn hdr_partitions(block: Block, [width, height]: [u32; 2]) -> Option<u32> {
    if block.bits(0, 9) == 0x1fc {
        let extent @ [left, right, top, bottom] = [12, 25, 38, 51].map(|first| block.bits(first, 13));
        return (block.bits(9, 1) == 0 && (extent == [0x1fff; 4] || left < right && top < bottom)).then_some(0);
    }
    let Weights { grid: [columns, rows], planes, levels } = Weights::new(block)?;
    let (count, partitions) = (columns * rows * planes, block.partitions());
    let weight_bits = sequence_bits(count, levels);
    if columns > width || rows > height || count > 64 || !(24..=96).contains(&weight_bits) || partitions * planes == 8 {
        return None;
    }
    let (header_bits, class) = if partitions == 1 { (17, 0) } else { (29, block.bits(23, 2)) };
    let extra_bits = if class == 0 { 0 } else { 3 * partitions - 4 };
    let modes = block.bits(header_bits - 4, 4) | block.bits(128 - weight_bits - extra_bits, extra_bits) << 4;
    let modes = (0..partitions).map(|index| match class {
        0 => modes,
        _ => (class - 1 + (modes >> index & 1)) * 4 + (modes >> (partitions + 2 * index) & 3),
    });
    let values = modes.clone().map(|mode| mode / 4 * 2 + 2).sum();
    let fits = header_bits + sequence_bits(values, 6) + 2 * (planes - 1) + extra_bits + weight_bits <= 128;
    (values <= 18 && fits)
        .then(|| modes.rev().fold(0, |mask, mode| mask << 1 | u32::from(HDR_ENDPOINT_MODES.contains(&mode))))
}
