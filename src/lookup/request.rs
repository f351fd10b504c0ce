//! How a shader asks for an image operation.

use ash::vk;

use crate::resource::{AddressMode, Reduction, SamplerFacts, Shape, ViewFacts};

/// Where the inputs go. Only the rows that the [`Request`] calls for are read.
pub mod row {
    /// Up to four, in SPIR-V's order: the layer follows the last dimension. Floats for operations with a sampler,
    /// already divided if projective. Otherwise integers, with any offset already added. An input attachment takes
    /// x, y and the layer, which a view that is no array ignores.
    pub const COORDINATES: usize = 0;
    /// A float bias or level of detail, or the integer level of an operation without a sampler.
    pub const LOD: usize = 4;
    pub const REFERENCE: usize = 5;
    pub const MIN_LOD: usize = 6;
    pub const SAMPLE: usize = 7;
    /// One for each dimension, and three for a cube.
    pub const GRADIENT_X: usize = 8;
    pub const GRADIENT_Y: usize = 11;
    /// One integer for each dimension. They may differ between lanes.
    pub const OFFSET: usize = 14;
    /// The four components to write. Fill those that the shader lacks with zero.
    pub const TEXEL: usize = 17;
}

/// Results are floats or integers as the view's format has them, from row 0 on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Operation {
    /// Gives four components. With `compare`, the first is the result.
    #[default]
    Sample,
    /// Gives four texels' components. For four offsets, gather four times and take row 3 of each.
    Gather,
    /// Gives the level that would be read, and the level of detail.
    QueryLod,
    /// Reads a texel of a sampled or storage image, texel buffer or input attachment. Out of bounds it is zero, with
    /// an alpha of one if the format has none.
    Fetch,
    /// Writes a texel, unless it is out of bounds.
    Write,
    /// For atomics. Gives the texel's offset, below 2³¹, from [`crate::resource::Texture::base`], and a
    /// word that is zero if the texel is out of bounds.
    Locate,
    /// Gives the size in SPIR-V's order in rows 0 to 2, the level count in row 3 and the sample count in row 4.
    QuerySize,
}

impl Operation {
    const ALL: [Self; 7] =
        [Self::Sample, Self::Gather, Self::QueryLod, Self::Fetch, Self::Write, Self::Locate, Self::QuerySize];

    pub fn has_sampler(self) -> bool {
        matches!(self, Self::Sample | Self::Gather | Self::QueryLod)
    }

    pub fn result_count(self) -> usize {
        match self {
            Self::Write => 0,
            Self::QueryLod | Self::Locate => 2,
            Self::Sample | Self::Gather | Self::Fetch => 4,
            Self::QuerySize => 5,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lod {
    /// Level zero, with no row. Gathers always use it.
    #[default]
    Zero,
    /// From [`row::LOD`].
    Explicit,
    /// From the differences in each quad of lanes, where bit 0 of a lane is x and bit 1 is y.
    Implicit,
    /// Implicit, plus [`row::LOD`].
    Bias,
    /// From [`row::GRADIENT_X`] and [`row::GRADIENT_Y`].
    Gradient,
}

impl Lod {
    const ALL: [Self; 5] = [Self::Zero, Self::Explicit, Self::Implicit, Self::Bias, Self::Gradient];
}

/// What a shader knows of an image operation: which it is, and which rows it has filled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Request {
    pub operation: Operation,
    /// Only `Zero` or `Explicit` without a sampler.
    pub lod: Lod,
    /// How many coordinates an operation without a sampler has. The others count as zero.
    pub coordinates: u32,
    pub compare: bool,
    pub offset: bool,
    pub min_lod: bool,
    pub sample: bool,
    /// Which one a gather takes.
    pub component: u32,
    /// The caller has eight lanes and not sixteen.
    pub is_narrow: bool,
    /// Look at [`crate::resource::Texture::residency`] in place of the texels. The results are floats.
    pub of_residency: bool,
}

impl Request {
    /// The form in which it travels in a call.
    pub const fn immediate(self) -> u32 {
        self.lod as u32
            | self.coordinates << 3
            | (self.compare as u32) << 6
            | (self.offset as u32) << 7
            | (self.min_lod as u32) << 8
            | (self.sample as u32) << 9
            | self.component << 10
            | (self.is_narrow as u32) << 12
            | (self.of_residency as u32) << 13
            | (self.operation as u32) << 14
    }

    #[inline]
    pub(super) fn from_immediate(bits: u32) -> Self {
        let flag = |bit: u32| bits >> bit & 1 != 0;
        Self {
            lod: Lod::ALL.get(bits as usize & 7).copied().unwrap_or_default(),
            coordinates: bits >> 3 & 7,
            compare: flag(6),
            offset: flag(7),
            min_lod: flag(8),
            sample: flag(9),
            component: bits >> 10 & 3,
            is_narrow: flag(12),
            of_residency: flag(13),
            operation: Operation::ALL.get(bits as usize >> 14).copied().unwrap_or_default(),
        }
    }

    /// The facts as this request sees them: those that cannot matter have one value, so that equal code is made once.
    pub(super) fn relevant(self, view: ViewFacts, mut sampler: SamplerFacts) -> (ViewFacts, SamplerFacts) {
        if !self.operation.has_sampler() {
            return (view, SamplerFacts::NULL);
        }
        if self.of_residency {
            // One texel that counts and is missing decides, and a border is never missing.
            sampler.reduction = Reduction::Min;
            sampler.address_modes =
                sampler.address_modes.map(|mode| if mode == AddressMode::Border { AddressMode::Edge } else { mode });
        }
        if !self.compare {
            sampler.compare = vk::CompareOp::NEVER.as_raw();
        }
        if view.format.is_integer() && self.operation != Operation::QueryLod {
            // Integers cannot be blended.
            (sampler.mag_linear, sampler.min_linear, sampler.blends_levels) = (false, false, false);
            sampler.reduction = Reduction::Average;
        }
        let has_footprint = matches!(self.lod, Lod::Implicit | Lod::Bias | Lod::Gradient);
        sampler.is_anisotropic &= has_footprint && view.shape == Shape::Plane && !view.format.is_integer();
        sampler.seamless &= view.shape == Shape::Cube;
        let wrapped_axes = match view.shape {
            _ if sampler.seamless => 0,
            Shape::Line => 1,
            Shape::Plane | Shape::Cube => 2,
            Shape::Volume => 3,
        };
        sampler.address_modes[wrapped_axes..].fill(AddressMode::Edge);
        (view, sampler)
    }
}
