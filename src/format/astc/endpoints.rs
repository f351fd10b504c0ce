//! The two colours of each partition.

use std::array::from_fn;

use super::Block;
use super::block::{Layout, value_count};

type Color = [i32; 4];

/// By partition, in 8 bits. `None` for one that needs HDR.
pub fn read(block: Block, layout: &Layout) -> [Option<[[u32; 4]; 2]>; 4] {
    let range = layout.endpoint_range;
    let values = range.read(block.0 >> layout.endpoint_start, layout.endpoint_values);
    let mut rest = &values[..];
    layout.endpoint_modes.map(|mode| {
        let own = rest.split_off(..value_count(mode?) as usize)?;
        let pair = colors(mode?, from_fn(|index| own.get(index).map_or(0, |&value| range.endpoint(value) as i32)))?;
        Some(pair.map(|color| color.map(|channel| channel.clamp(0, 255) as u32)))
    })
}

fn colors(mode: u32, values: [i32; 8]) -> Option<[Color; 2]> {
    let [even, odd]: [Color; 2] = [0, 1].map(|parity| from_fn(|index| values[2 * index + parity]));
    // Where the odd values are offsets, their top bits belong to the even ones.
    let base: Color = from_fn(|index| even[index] >> 1 | odd[index] & 0x80);
    let moved: Color = from_fn(|index| base[index] + (odd[index] << 25 >> 26));
    let grey = |[luminance, alpha, ..]: Color| [luminance, luminance, luminance, alpha];
    let mut pair = match mode {
        0 | 4 => [even, odd].map(grey),
        1 => {
            let low = even[0] >> 2 | odd[0] & 0xc0;
            [[low; 4], [low + (odd[0] & 0x3f); 4]]
        }
        5 => [base, moved].map(grey),
        6 | 10 => {
            let [red, green, blue, scale, low_alpha, high_alpha, ..] = values;
            let scaled = |channel: i32| (channel * scale) >> 8;
            [[scaled(red), scaled(green), scaled(blue), low_alpha], [red, green, blue, high_alpha]]
        }
        8 | 12 => ordered(even, odd),
        9 | 13 => ordered(base, moved),
        _ => return None,
    };
    if matches!(mode, 0 | 1 | 6 | 8 | 9) {
        pair.iter_mut().for_each(|color| color[3] = 255);
    }
    Some(pair)
}

/// The brighter colour coming first means that both are to be drawn towards their blue.
fn ordered(first: Color, second: Color) -> [Color; 2] {
    let brightness = |color: Color| color[0] + color[1] + color[2];
    if brightness(first) <= brightness(second) {
        return [first, second];
    }
    [second, first].map(|[red, green, blue, alpha]| [(red + blue) >> 1, (green + blue) >> 1, blue, alpha])
}
