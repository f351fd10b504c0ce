//! The operations with integer coordinates and no sampler.

use smallvec::smallvec;

use super::view::Level;
use super::{Access, Lod, row, texel};
use crate::ir::{Expr, Exprs, field};
use crate::resource::{Shape, Storage, Texture};

/// The texel that each lane asks for.
struct Target<'b> {
    level: Level<'b>,
    coordinates: [Expr<'b>; 3],
    /// From the first sample to the one that is meant.
    sample_offset: Expr<'b>,
    /// Whether the view has it. If not, the rest means nothing.
    exists: Expr<'b>,
}

impl<'b> Target<'b> {
    fn offset(&self) -> Expr<'b> {
        self.level.offset(self.coordinates) + self.sample_offset
    }
}

impl<'b> Access<'b> {
    fn requested_level(&self) -> Expr<'b> {
        if self.request.lod == Lod::Zero { self.builder().int(0) } else { self.int(row::LOD) }
    }

    fn target(&self) -> Target<'b> {
        let (view, zero, is_line) = (self.view, self.builder().int(0), self.view.facts.shape == Shape::Line);
        let coordinate = |index: usize, is_used: bool| {
            if is_used && index < self.request.coordinates as usize { self.int(row::COORDINATES + index) } else { zero }
        };
        let coordinates =
            [coordinate(0, true), coordinate(1, !is_line), coordinate(if is_line { 1 } else { 2 }, view.is_sliced())];
        let (index, level) = (self.requested_level(), view.level(self.requested_level()));
        let mut is_missing = (view.level_count() - view.first_level()).ule(index - view.first_level());
        for (coordinate, size) in coordinates.into_iter().zip(level.size) {
            // No side is zero.
            if coordinate.as_literal() != Some(0) {
                is_missing = is_missing | size.ule(coordinate);
            }
        }
        let mut sample_offset = zero;
        if self.request.sample {
            is_missing = is_missing | field!(view.address, Texture.samples).ule(self.int(row::SAMPLE));
            sample_offset = self.int(row::SAMPLE) * field!(view.address, Texture.sample_pitch);
        }
        Target { level, coordinates, sample_offset, exists: !is_missing }
    }

    pub(super) fn fetch(&self) -> Exprs<'b> {
        let target = self.target();
        let words = match self.view.facts.storage {
            Storage::Blocks => target.level.load(target.level.confine(target.coordinates)),
            _ => target.level.load_at(target.exists.select(target.offset(), 0), self.view.facts.format.bytes()),
        };
        let words: Exprs<'b> = words.into_iter().map(|word| target.exists.select(word, 0)).collect();
        let channels = self.view.channels().map(|channel| channel.map(|it| texel::decode_for_lookup(&words, it)));
        self.view.swizzled(|index| channels[index].unwrap_or(self.builder().int(0)))
    }

    /// Only texels that lie in memory as they are can be changed.
    fn writable_target(&self) -> Target<'b> {
        let target = self.target();
        Target { exists: target.exists & (self.view.facts.storage == Storage::Texels), ..target }
    }

    pub(super) fn write(&self, guard: Expr<'b>) -> Exprs<'b> {
        let (target, format) = (self.writable_target(), self.view.facts.format);
        let mut words = Exprs::from_elem(self.builder().int(0), format.bytes().div_ceil(4) as usize);
        for (component, channel) in self.view.channels().into_iter().enumerate() {
            // The channels that share an exponent are in no storage format.
            if let Some(channel) = channel {
                let (word, value) = (&mut words[texel::word_index(channel)], self.inputs[row::TEXEL + component]);
                *word = *word | texel::encode(value, channel) << (channel.shift % 32);
            }
        }
        let address = field!(self.view.address, Texture.base).at(target.offset());
        texel::store(address.guarded(target.exists & guard), format.bytes(), &words);
        Exprs::new()
    }

    pub(super) fn locate(&self) -> Exprs<'b> {
        let target = self.writable_target();
        smallvec![target.exists.select(target.offset(), 0), target.exists.select(u32::MAX, 0)]
    }

    pub(super) fn query_size(&self) -> Exprs<'b> {
        let (view, shape) = (self.view, self.view.facts.shape);
        let ([width, height, depth], layers) =
            (view.level(self.requested_level()).size, field!(view.address, Texture.layers));
        smallvec![
            width,
            if shape == Shape::Line { layers } else { height },
            if shape == Shape::Volume { depth } else { layers },
            view.level_count(),
            field!(view.address, Texture.samples),
        ]
    }
}
