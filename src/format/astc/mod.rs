//! ASTC LDR blocks, at the precision that Vulkan asks for. The crates that decode them stop at 8 bits.

mod block;
mod endpoints;
mod sequence;
mod weights;

/// Magenta, for an illegal block and for a partition that needs HDR.
const ERROR_COLOR: [u16; 4] = [u16::MAX, 0, u16::MAX, u16::MAX];

#[derive(Clone, Copy)]
struct Block(u128);

impl Block {
    fn bits(self, first: u32, count: u32) -> u32 {
        (self.0 >> first) as u32 & ((1 << count) - 1)
    }
}

pub fn decode_halves(bytes: &[u8], size: [u32; 2], texels: &mut [[u16; 4]]) {
    decode(bytes, size, |byte| byte * 0x101, &mut |index, color| texels[index] = color.map(half_bits));
}

pub fn decode_srgb(bytes: &[u8], size: [u32; 2], texels: &mut [[u8; 4]]) {
    decode(bytes, size, |byte| byte << 8 | 0x80, &mut |index, color| texels[index] = color.map(|c| (c >> 8) as u8));
}

/// The largest value is one, and the others count 65536ths and round down.
fn half_bits(value: u16) -> u16 {
    match value {
        u16::MAX => half::f16::ONE.to_bits(),
        ..4 => value << 8,
        _ => ((f32::from(value).to_bits() >> 13) - ((127 + 16 - 15) << 10)) as u16,
    }
}

/// Gives `put` each texel in 16 bits. `widen` takes an endpoint there from 8.
fn decode(bytes: &[u8], size: [u32; 2], widen: fn(u32) -> u32, put: &mut impl FnMut(usize, [u16; 4])) {
    let (block, count) = (Block(u128::from_le_bytes(bytemuck::pod_read_unaligned(bytes))), size[0] * size[1]);
    let Some(layout) = block.layout(size) else {
        let color = block.constant_color().unwrap_or(ERROR_COLOR);
        return (0..count as usize).for_each(|index| put(index, color));
    };
    let endpoints = endpoints::read(block, &layout).map(|pair| pair.map(|pair| pair.map(|color| color.map(widen))));
    let (weights, partitioning) = (layout.grid.read(block), block.partitioning(count));
    let steps = size.map(|side| (1024 + side / 2) / (side - 1));
    for (index, [x, y]) in (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| [x, y])).enumerate() {
        let Some([low, high]) = endpoints[partitioning.at(x, y)] else {
            put(index, ERROR_COLOR);
            continue;
        };
        let planes = layout.grid.interpolate(&weights, [x * steps[0], y * steps[1]]);
        let blend = |channel: usize| {
            let weight = planes[usize::from(layout.second_plane_channel == Some(channel))];
            ((low[channel] * (64 - weight) + high[channel] * weight + 32) >> 6) as u16
        };
        put(index, std::array::from_fn(blend));
    }
}
