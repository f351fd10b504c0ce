//! The operations with integer coordinates and no sampler.

use super::routines::Call;
use super::texels::Offsets;
use super::texture::Shape;
use super::{Lod, row};
use crate::abi::Rows;
use crate::format::{Codec, Common};
use crate::simd::{Int, Mask, Simd, outlined};

#[inline(always)]
fn requested_level<S: Simd>(rows: &Rows, call: &Call) -> Int<S> {
    if call.request().lod == Lod::Zero { Int::from(0) } else { Int::load(&rows.0[row::LOD]) }
}

#[inline(always)]
fn coordinate<S: Simd>(rows: &Rows, call: &Call, index: usize, used: bool) -> Int<S> {
    let given = used && index < call.request().coordinates as usize;
    if given { Int::load(&rows.0[row::COORDINATES + index]) } else { Int::from(0) }
}

/// Each lane's texel, and whether that is the one it asked for.
#[inline(always)]
fn find<S: Simd>(rows: &Rows, call: &Call) -> (Offsets<S>, Mask<S>) {
    let texture = call.texture;
    let line = texture.shape == Shape::Line;
    let sliced = texture.arrayed || matches!(texture.shape, Shape::Cube | Shape::Volume);
    let x = coordinate(rows, call, 0, true);
    let y = coordinate(rows, call, 1, !line);
    let slice = coordinate(rows, call, if line { 1 } else { 2 }, sliced);
    let index = requested_level(rows, call);
    let level = texture.level(index);
    let [width, height, depth] = level.size;
    let has_level = (index - texture.first_level()).is_below(texture.level_count - texture.first_level());
    let inside = has_level & x.is_below(width) & y.is_below(height) & slice.is_below(depth);
    let offsets = texture.offsets(&level, [x, y, slice]);
    if call.request().sample {
        let sample = Int::load(&rows.0[row::SAMPLE]);
        return (texture.of_sample(offsets, sample), inside & sample.is_below(texture.samples));
    }
    (offsets, inside)
}

#[inline(always)]
pub fn fetch<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let (offsets, inside) = find::<S>(rows, call);
        let texture = call.texture;
        if S::NATIVE && texture.codec.common == Some(Common::Unorm8x4) {
            let [word] = texture.load_run(offsets);
            return texture.store_swizzled(&Codec::decode_bytes(inside.select(word, 0)), rows);
        }
        let mut words = texture.load(offsets);
        for word in &mut words {
            *word = inside.select(*word, 0);
        }
        texture.store_swizzled(&texture.codec.decode(&words), rows);
    });
}

#[inline(always)]
pub fn write<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let (offsets, inside) = find::<S>(rows, call);
        let words = call.texture.codec.encode(&Int::load_rows(&rows.0[row::TEXEL..]));
        call.texture.store(offsets, &words, call.mask & inside.bits());
    });
}

#[inline(always)]
pub fn locate<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let (offsets, inside) = find::<S>(rows, call);
        offsets.get().store(&mut rows.0[0]);
        inside.select(u32::MAX, 0).store(&mut rows.0[1]);
    });
}

#[inline(always)]
pub fn query_size<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let texture = call.texture;
        let [width, height, depth] = texture.level(requested_level::<S>(rows, call)).size;
        let layers = Int::from(texture.layers);
        width.store(&mut rows.0[0]);
        if texture.shape == Shape::Line { layers } else { height }.store(&mut rows.0[1]);
        if texture.shape == Shape::Volume { depth } else { layers }.store(&mut rows.0[2]);
        Int::<S>::from(texture.level_count).store(&mut rows.0[3]);
        Int::<S>::from(texture.samples).store(&mut rows.0[4]);
    });
}
