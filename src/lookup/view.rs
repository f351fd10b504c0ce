//! A view's levels and texels, as generated code reads them.

use std::mem::offset_of;

use smallvec::smallvec;

use super::{compressed, texel};
use crate::format::Channel;
use crate::ir::{Expr, Exprs, Memory, Type, Width, field};
use crate::resource::{FILTER_PRECISION_BITS, LevelPlace, Shape, Source, Storage, Texture, ViewFacts};

#[derive(Clone, Copy)]
pub struct View<'b> {
    pub facts: ViewFacts,
    /// Of a [`Texture`].
    pub address: Expr<'b>,
}

/// A level for each lane, which the view has.
#[derive(Clone, Copy)]
pub struct Level<'b> {
    view: View<'b>,
    index: Expr<'b>,
    /// The last is layers, faces or slices.
    pub size: [Expr<'b>; 3],
    start: Expr<'b>,
    row_pitch: Expr<'b>,
    slice_pitch: Expr<'b>,
}

impl<'b> View<'b> {
    pub fn new(facts: ViewFacts, address: Expr<'b>) -> Self {
        Self { facts, address }
    }

    fn int(&self, value: u32) -> Expr<'b> {
        self.address.builder().int(value)
    }

    pub fn is_sliced(&self) -> bool {
        self.facts.arrayed || matches!(self.facts.shape, Shape::Cube | Shape::Volume)
    }

    pub fn level_count(&self) -> Expr<'b> {
        if self.facts.has_levels { field!(self.address, Texture.level_count) } else { self.int(1) }
    }

    /// In fixed point. Lookups go no finer.
    pub fn min_level(&self) -> Expr<'b> {
        if self.facts.has_min_level { field!(self.address, Texture.min_level) } else { self.int(0) }
    }

    /// The first whole level that can be read.
    pub fn first_level(&self) -> Expr<'b> {
        self.min_level() >> FILTER_PRECISION_BITS
    }

    /// Of the first level. The last is layers, faces or slices.
    pub fn size(&self) -> [Expr<'b>; 3] {
        let side = |axis: u32, exists| if exists { field!(self.address, Texture.size[axis]) } else { self.int(1) };
        [side(0, true), side(1, self.facts.shape != Shape::Line), side(2, self.is_sliced())]
    }

    /// An index past the last level gives the last.
    pub fn level(&self, index: Expr<'b>) -> Level<'b> {
        let is_first = !self.facts.has_levels || index.as_literal() == Some(0);
        let index = if is_first { self.int(0) } else { index.umin(self.level_count() - 1) };
        let mut size = self.size();
        if !is_first {
            let shrinking = if self.facts.shape == Shape::Volume { 3 } else { 2 };
            size[..shrinking].iter_mut().for_each(|side| *side = (*side >> index).umax(1));
        }
        let (b, places) = (index.builder(), self.address.offset(offset_of!(Texture, levels) as u32));
        let width = Width::Words(if self.is_sliced() { 4 } else { 2 });
        let place = if is_first {
            b.load(places.at(0), width, Type::I32, Memory::Fixed)
        } else {
            b.load_mostly_uniform(places, index * size_of::<LevelPlace>() as u32, width, Memory::Unmasked)
        };
        let word = |offset: usize| place.get(offset / 4).copied().unwrap_or(self.int(0));
        Level {
            view: *self,
            index,
            size,
            start: if is_first { self.int(0) } else { word(offset_of!(LevelPlace, start)) },
            row_pitch: word(offset_of!(LevelPlace, row_pitch)),
            slice_pitch: word(offset_of!(LevelPlace, slice_pitch)),
        }
    }

    /// Red, green, blue and alpha, before the swizzle.
    pub fn channels(&self) -> [Option<Channel>; 4] {
        self.facts.format.channels()
    }

    /// What a component of the result shows, where `channel` gives the value of one that the format has.
    pub fn shown(&self, component: usize, channel: impl FnOnce(usize) -> Expr<'b>) -> Expr<'b> {
        let (b, is_integer) = (self.address.builder(), self.facts.format.is_integer());
        match self.facts.swizzle[component] {
            Source::Channel(index) => channel(index.into()),
            Source::Zero => texel::missing(b, 0, is_integer),
            Source::One => texel::missing(b, 3, is_integer),
        }
    }

    pub fn swizzled(&self, channel: impl Fn(usize) -> Expr<'b>) -> Exprs<'b> {
        (0..4).map(|component| self.shown(component, &channel)).collect()
    }

    /// Whether a texel and its right neighbour come in one load.
    pub fn loads_pairs(&self) -> bool {
        matches!(self.facts.format.bytes(), 1 | 2 | 4 | 8) && self.facts.storage != Storage::Blocks
    }
}

impl<'b> Level<'b> {
    /// Takes a coordinate that is out of range for the last one.
    pub fn confine(&self, texel: [Expr<'b>; 3]) -> [Expr<'b>; 3] {
        [0, 1, 2].map(|axis| texel[axis].umin(self.size[axis] - 1))
    }

    /// From [`Texture::base`]. The level has the texel.
    pub fn offset(&self, [x, y, slice]: [Expr<'b>; 3]) -> Expr<'b> {
        self.start + slice * self.slice_pitch + x * self.view.facts.format.bytes() + y * self.row_pitch
    }

    /// `bytes` bytes from each lane's offset, which is that of a texel.
    pub fn load_at(&self, offset: Expr<'b>, bytes: u32) -> Exprs<'b> {
        if self.view.facts.storage == Storage::DecodedCopy {
            compressed::decode_stale_pages(self.view.address, offset);
        }
        texel::load(field!(self.view.address, Texture.base).at(offset), bytes, Memory::Unmasked)
    }

    /// The words of a texel that the level has.
    pub fn load(&self, texel: [Expr<'b>; 3]) -> Exprs<'b> {
        match self.view.facts.storage {
            Storage::Blocks => compressed::decode_texels(self.view.address, self.index, texel),
            _ => self.load_at(self.offset(texel), self.view.facts.format.bytes()),
        }
    }

    /// The words of a texel that the level has, and of whatever follows it. Images are padded for that.
    pub fn load_pair(&self, texel: [Expr<'b>; 3]) -> [Exprs<'b>; 2] {
        let bytes = self.view.facts.format.bytes();
        let words = self.load_at(self.offset(texel), 2 * bytes);
        match bytes {
            1 | 2 => [smallvec![words[0]], smallvec![words[0] >> (8 * bytes)]],
            _ => [&words[..words.len() / 2], &words[words.len() / 2..]].map(Exprs::from_slice),
        }
    }
}
