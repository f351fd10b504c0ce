//! Moves texels between a tile's planes and the rows of an image.

use std::array::from_fn;

use crate::pipeline::kernel::params::tile::{self, PLANE_QUADS, QUADS_PER_ROW};
use crate::raster::rect::Rect;

pub type Quad = [u32; 4];

fn row_start(y: i32) -> usize {
    y as usize / 2 * QUADS_PER_ROW as usize
}

/// A pixel's quad in a plane, and its place there.
pub fn locate(x: i32, y: i32) -> (usize, usize) {
    (row_start(y) + x as usize / 2, ((y & 1) * 2 + (x & 1)) as usize)
}

/// The quads from pixel `y` of the tile down, for a rectangle of whole quads.
pub fn quad_row(rect: Rect, y: i32) -> std::ops::Range<usize> {
    row_start(y) + rect.min[0] as usize / 2..row_start(y) + rect.end[0] as usize / 2
}

/// Two quads at a time, which makes whole vectors of the rows too.
#[inline]
fn transfer_quads<const STORE: bool>(quads: &mut [Quad], upper: &mut [u8], lower: &mut [u8]) {
    let pairs = quads.as_chunks_mut().0.iter_mut();
    for (([left, right], upper), lower) in pairs.zip(upper.as_chunks_mut::<16>().0).zip(lower.as_chunks_mut::<16>().0) {
        let exchange = wide::f64x2::transpose;
        if STORE {
            [*upper, *lower] = bytemuck::cast(exchange(bytemuck::cast([*left, *right])));
        } else {
            [*left, *right] = bytemuck::cast(exchange(bytemuck::cast([*upper, *lower])));
        }
    }
}

/// Texels of less than a word go through rows of words.
#[inline]
fn transfer_narrow_quads<const BYTES: usize, const STORE: bool>(quads: &mut [Quad], rows: [&mut [u8]; 2]) {
    let mut words = [[0u32; tile::SIZE as usize]; 2];
    if STORE {
        let [upper, lower] = words.each_mut().map(bytemuck::bytes_of_mut);
        transfer_quads::<STORE>(quads, upper, lower);
    }
    for (row, words) in rows.into_iter().zip(&mut words) {
        for (texel, word) in row.as_chunks_mut::<BYTES>().0.iter_mut().zip(words) {
            transfer_word::<STORE>(word, texel);
        }
    }
    if !STORE {
        let [upper, lower] = words.each_mut().map(bytemuck::bytes_of_mut);
        transfer_quads::<STORE>(quads, upper, lower);
    }
}

/// `planes` starts at the first quad.
#[inline]
fn transfer_wide_quads<const WORDS: usize, const STORE: bool>(planes: &mut [Quad], rows: [&mut [u8]; 2]) {
    let [upper, lower] = rows.map(|row| row.as_chunks_mut::<4>().0.as_chunks_mut::<WORDS>().0.as_chunks_mut::<2>().0);
    for (quad, (upper, lower)) in upper.iter_mut().zip(lower).enumerate() {
        if STORE {
            let words: [Quad; WORDS] = from_fn(|word| planes[word * PLANE_QUADS + quad]);
            let texel = |lane: usize| from_fn(|word| words[word][lane].to_le_bytes());
            (*upper, *lower) = ([texel(0), texel(1)], [texel(2), texel(3)]);
        } else {
            let texels = [upper[0], upper[1], lower[0], lower[1]];
            for word in 0..WORDS {
                planes[word * PLANE_QUADS + quad] = from_fn(|lane| u32::from_le_bytes(texels[lane][word]));
            }
        }
    }
}

#[inline(always)]
fn transfer_word<const STORE: bool>(word: &mut u32, bytes: &mut [u8]) {
    if STORE {
        bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
    } else {
        *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
    }
}

pub fn transfer_texels<'a, const BYTES: usize, const STORE: bool>(
    planes: &mut [Quad],
    rect: Rect,
    row: impl Fn(i32) -> &'a mut [u8],
) {
    if rect.is_whole_quads() && rect.size()[0] % 4 == 0 {
        for y in (rect.min[1]..rect.end[1]).step_by(2) {
            let (quads, upper, lower) = (quad_row(rect, y), row(y), row(y + 1));
            match BYTES {
                ..4 => transfer_narrow_quads::<BYTES, STORE>(&mut planes[quads], [upper, lower]),
                4 => transfer_quads::<STORE>(&mut planes[quads], upper, lower),
                8 => transfer_wide_quads::<2, STORE>(&mut planes[quads.start..], [upper, lower]),
                12 => transfer_wide_quads::<3, STORE>(&mut planes[quads.start..], [upper, lower]),
                _ => transfer_wide_quads::<4, STORE>(&mut planes[quads.start..], [upper, lower]),
            }
        }
        return;
    }
    for y in rect.min[1]..rect.end[1] {
        for (x, texel) in (rect.min[0]..).zip(row(y).as_chunks_mut::<BYTES>().0) {
            let (quad, lane) = locate(x, y);
            for (plane, bytes) in texel.chunks_mut(4).enumerate() {
                transfer_word::<STORE>(&mut planes[plane * PLANE_QUADS + quad][lane], bytes);
            }
        }
    }
}
