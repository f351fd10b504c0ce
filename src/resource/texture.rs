//! What shaders know about an image view or a buffer view.

use std::sync::LazyLock;

use ash::vk;
use serde::Serialize;

use super::conversion::Conversion;
use super::decoder::{Compressed, decode_lanes, refresh_pages};
use super::numbering::Numbering;
use super::sampler::fixed_point;
use super::{DecodedCopy, RawSurface, Surface};
use crate::abi::{Isa, Routine};
use crate::format::{Format, MAX_IMAGE_SIDE};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Shape {
    Line,
    Plane,
    Cube,
    Volume,
}

impl Shape {
    /// Along how many axes texels are filtered.
    pub fn dimensions(self) -> usize {
        match self {
            Self::Line => 1,
            Self::Plane | Self::Cube => 2,
            Self::Volume => 3,
        }
    }
}

/// What a component of a lookup's result shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Source {
    /// The index of red, green, blue or alpha, which the format has.
    Channel(u8),
    Zero,
    One,
}

/// Where a view's texels come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub enum Storage {
    /// Every operation gives zeros and writes nothing.
    Null,
    Texels,
    /// A [`DecodedCopy`] of compressed blocks.
    DecodedCopy,
    /// Each lookup decodes its own blocks, which is slow.
    Blocks,
}

/// All that the code for a view depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct ViewFacts {
    /// Never a compressed one: this is what blocks decode to.
    pub format: Format,
    pub swizzle: [Source; 4],
    pub shape: Shape,
    pub arrayed: bool,
    pub has_levels: bool,
    pub has_min_level: bool,
    pub storage: Storage,
    /// Sampling goes through [`Texture::planes`], and only queries by the other facts.
    pub has_planes: bool,
    pub isa: Isa,
}

static VIEW_FACTS: Numbering<ViewFacts> = Numbering::new();

impl ViewFacts {
    /// Those that have this [`Texture::facts_number`].
    pub fn numbered(number: u32) -> Option<Self> {
        VIEW_FACTS.item_of(number)
    }
}

/// In bytes.
#[derive(Clone, Copy, Default)]
#[repr(C, align(16))]
pub struct LevelPlace {
    /// From [`Texture::base`].
    pub start: u32,
    pub row_pitch: u32,
    pub slice_pitch: u32,
}

/// Generated code reads this. Each level is half the size of the one before, rounded down. Unless the storage is
/// [`Storage::Blocks`], every texel is at an offset below 2³¹ from `base`, in device memory that the application keeps
/// alive.
#[repr(C)]
pub struct Texture {
    pub base: usize,
    /// Of the first level. The last is layers, faces or slices.
    pub size: [u32; 3],
    pub level_count: u32,
    /// In fixed point. Lookups go no finer.
    pub min_level: u32,
    /// A cube is one layer.
    pub layers: u32,
    pub samples: u32,
    pub sample_pitch: u32,
    /// Equal for equal facts, and quicker to compare.
    pub facts_number: u32,
    /// Of `base` in a decoded copy, and the address of that copy's states.
    pub offset_in_copy: u32,
    pub page_states: usize,
    pub planes: Option<Box<Planes>>,
    /// The same view of [`super::Image::residency`].
    pub residency: Option<Box<Self>>,
    pub compressed: Option<Box<Compressed>>,
    /// The address of the [`Routine`] that goes with `compressed`.
    pub decoder: usize,
    pub facts: ViewFacts,
    pub levels: [LevelPlace; MAX_IMAGE_SIDE.ilog2() as usize + 1],
}

/// What a view with a conversion samples.
pub struct Planes {
    pub conversion: Conversion,
    /// Luma, and then Cb and Cr in one texture or two.
    pub textures: Vec<Texture>,
}

impl Texture {
    /// `levels` lie in order in memory, and are in the decoded form of `format`.
    pub(super) fn new(
        levels: &[RawSurface],
        kind: vk::ImageViewType,
        format: Format,
        components: vk::ComponentMapping,
        isa: Isa,
    ) -> Self {
        use vk::ImageViewType as Kind;
        let first = &levels[0];
        let shape = match kind {
            Kind::TYPE_1D | Kind::TYPE_1D_ARRAY => Shape::Line,
            Kind::CUBE | Kind::CUBE_ARRAY if first.layers >= 6 => Shape::Cube,
            Kind::TYPE_3D => Shape::Volume,
            _ => Shape::Plane,
        };
        let facts = ViewFacts {
            format: format.decoded(),
            swizzle: swizzle(format, components),
            shape,
            arrayed: matches!(kind, Kind::TYPE_1D_ARRAY | Kind::TYPE_2D_ARRAY | Kind::CUBE_ARRAY),
            has_levels: levels.len() > 1,
            has_min_level: false,
            storage: Storage::Texels,
            has_planes: false,
            isa,
        };
        let place = |surface: &RawSurface| LevelPlace {
            start: (surface.address - first.address) as u32,
            row_pitch: surface.row_pitch as u32,
            slice_pitch: surface.layer_pitch as u32,
        };
        Self {
            base: first.address,
            size: [first.width, first.height, first.layers],
            level_count: levels.len() as u32,
            min_level: 0,
            layers: if shape == Shape::Cube { first.layers / 6 } else { first.layers },
            samples: first.samples,
            sample_pitch: first.sample_pitch as u32,
            facts_number: VIEW_FACTS.number_of(facts),
            offset_in_copy: 0,
            page_states: 0,
            planes: None,
            residency: None,
            compressed: None,
            decoder: 0,
            facts,
            levels: std::array::from_fn(|level| levels.get(level).map(place).unwrap_or_default()),
        }
    }

    fn with_facts(mut self, change: impl FnOnce(&mut ViewFacts)) -> Self {
        change(&mut self.facts);
        Self { facts_number: VIEW_FACTS.number_of(self.facts), ..self }
    }

    pub(super) fn with_min_lod(self, lod: f32) -> Self {
        match fixed_point(lod, (self.level_count - 1) as f32) {
            ..=0 => self,
            level => Self { min_level: level as u32, ..self }.with_facts(|facts| facts.has_min_level = true),
        }
    }

    pub(super) fn converting(self, conversion: Conversion, textures: Vec<Self>) -> Self {
        let planes = Some(Box::new(Planes { conversion, textures }));
        Self { planes, ..self }.with_facts(|facts| facts.has_planes = true)
    }

    /// For a texture whose levels lie in `copy`.
    pub(super) fn in_copy(self, copy: DecodedCopy) -> Self {
        let (offset_in_copy, page_states) = ((self.base - copy.start()) as u32, copy.states());
        let compressed = Some(Box::new(Compressed::Copy(copy)));
        Self { offset_in_copy, page_states, compressed, decoder: refresh_pages as Routine as usize, ..self }
            .with_facts(|facts| facts.storage = Storage::DecodedCopy)
    }

    /// For a texture whose levels only give the sizes of the texels in `blocks`.
    pub(super) fn reading_blocks(self, blocks: Vec<Surface>) -> Self {
        let compressed = Some(Box::new(Compressed::Blocks(blocks)));
        Self { compressed, decoder: decode_lanes as Routine as usize, ..self }
            .with_facts(|facts| facts.storage = Storage::Blocks)
    }

    /// What a null descriptor points at, so that no lookup follows a null pointer.
    pub fn null() -> &'static Self {
        static NULL: LazyLock<Texture> = LazyLock::new(|| {
            let format = Format::known(vk::Format::R8_UINT);
            let levels = [RawSurface::row(0, format, 0)];
            let texture = Texture::new(&levels, vk::ImageViewType::TYPE_1D, format, Default::default(), Isa::Portable);
            texture.with_facts(|facts| facts.storage = Storage::Null)
        });
        &NULL
    }
}

fn swizzle(format: Format, mapping: vk::ComponentMapping) -> [Source; 4] {
    let channel = |index: u8| match format.channels()[usize::from(index)] {
        Some(_) => Source::Channel(index),
        None if index == 3 => Source::One,
        None => Source::Zero,
    };
    [(0, mapping.r), (1, mapping.g), (2, mapping.b), (3, mapping.a)].map(|(own, swizzle)| match swizzle {
        vk::ComponentSwizzle::ZERO => Source::Zero,
        vk::ComponentSwizzle::ONE => Source::One,
        vk::ComponentSwizzle::R => channel(0),
        vk::ComponentSwizzle::G => channel(1),
        vk::ComponentSwizzle::B => channel(2),
        vk::ComponentSwizzle::A => channel(3),
        _ => channel(own),
    })
}
