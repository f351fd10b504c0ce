//! Sequences of integers, in which each value is some low bits and perhaps a digit of base three or five.

pub const CAPACITY: usize = 64;

/// How many values there can be.
#[derive(Clone, Copy)]
pub struct Range(pub u32);

impl Range {
    /// From the finest down.
    pub const OF_ENDPOINTS: [Self; 17] = {
        let (mut ranges, mut index) = ([Self(0); 17], 0);
        while index < ranges.len() {
            ranges[index] = Self([256, 192, 160][index % 3] >> (index / 3));
            index += 1;
        }
        ranges
    };

    fn low_bits(self) -> u32 {
        self.0.trailing_zeros()
    }

    fn base(self) -> u32 {
        self.0 >> self.low_bits()
    }

    pub fn bits_for(self, count: u32) -> u32 {
        count * self.low_bits()
            + match self.base() {
                3 => (count * 8).div_ceil(5),
                5 => (count * 7).div_ceil(3),
                _ => 0,
            }
    }

    /// Reads `count` values from the low end of `stream`.
    pub fn read(self, stream: u128, count: u32) -> [u32; CAPACITY] {
        let mut stream = stream & !(u128::MAX << self.bits_for(count));
        let mut take = |bits: u32| {
            let taken = stream as u32 & ((1 << bits) - 1);
            stream >>= bits;
            taken
        };
        // The digits of a group share one code, of which this many bits follow each value's low bits.
        let shares: &[u32] = match self.base() {
            3 => &[2, 2, 1, 2, 1],
            5 => &[3, 2, 2],
            _ => &[0; 5],
        };
        let digits = if self.base() == 5 { quints } else { trits };
        let mut values = [0; CAPACITY];
        for group in values[..count as usize].chunks_mut(shares.len()) {
            let (mut code, mut length) = (0, 0);
            for (value, &share) in group.iter_mut().zip(shares) {
                *value = take(self.low_bits());
                code |= take(share) << length;
                length += share;
            }
            group.iter_mut().zip(digits(code)).for_each(|(value, digit)| *value |= digit << self.low_bits());
        }
        values
    }

    /// From 0 to 255.
    pub fn endpoint(self, value: u32) -> u32 {
        const TRITS: [[u32; 2]; 6] = [[204, 0], [93, 0x1160], [44, 0x850], [22, 0x410], [11, 0x204], [5, 0x101]];
        const QUINTS: [[u32; 2]; 5] = [[113, 0], [54, 0x10c0], [26, 0x828], [13, 0x408], [6, 0x202]];
        self.expand(value, 8, &TRITS, &QUINTS)
    }

    /// From 0 to 64.
    pub fn weight(self, value: u32) -> u32 {
        let weight = match self.0 {
            3 => [0, 32, 63][value as usize],
            5 => [0, 16, 32, 47, 63][value as usize],
            _ => self.expand(value, 6, &[[50, 0], [23, 0x450], [11, 0x210]], &[[28, 0], [13, 0x420]]),
        };
        weight + u32::from(weight > 32)
    }

    /// Stretches a value to `width` bits. By the number of low bits, the tables give the worth of the digit, and in
    /// sixteenths that of the low bits but the last, which mirrors the result.
    fn expand(self, value: u32, width: u32, trits: &[[u32; 2]], quints: &[[u32; 2]]) -> u32 {
        let bits = self.low_bits();
        let [digit_worth, low_worth] = match self.base() {
            3 => trits[bits as usize - 1],
            5 => quints[bits as usize - 1],
            _ => return (0..width).step_by(bits as usize).fold(0, |all, at| all | value << (width - bits) >> at),
        };
        let mirror = (value & 1) * ((2 << width) - 1);
        let sum = (value >> bits) * digit_worth + (value % (1 << bits) / 2 * low_worth) / 16;
        mirror & 1 << (width - 1) | (sum ^ mirror) >> 2
    }
}

fn trits(code: u32) -> [u32; 5] {
    let (rest, fourth, fifth) = match (code >> 2 & 7, code >> 5 & 3) {
        (7, _) => (code >> 5 << 2 | code & 3, 2, 2),
        (_, 3) => (code & 31, code >> 7, 2),
        (_, fourth) => (code & 31, fourth, code >> 7),
    };
    match (rest & 3, rest >> 2 & 3) {
        (3, first) => [first.min(2), rest >> 4, 2, fourth, fifth],
        (first, 3) => [first, 2, 2, fourth, fifth],
        (first, second) => [first, second, rest >> 4, fourth, fifth],
    }
}

/// The last two are not digits.
fn quints(code: u32) -> [u32; 5] {
    let (rest, third) = match (code >> 1 & 3, code >> 5) {
        (3, 0) => return [4, 4, if code & 1 == 1 { 4 } else { code >> 3 }, 0, 0],
        (3, top) => (code & 0b11001 | (3 - top) << 1, 4),
        (_, top) => (code & 31, top),
    };
    if rest & 7 == 5 { [rest >> 3, 4, third, 0, 0] } else { [rest & 7, rest >> 3, third, 0, 0] }
}
