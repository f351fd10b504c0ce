//! How a shader asks for an image operation.
//!
//! An image descriptor holds a view pointer and a sampler pointer, which are never null. The shader loads an
//! [`crate::abi::Routine`] from the view at [`Operation::routine_offset`] and calls it with the two pointers and
//! [`Request::immediate`]. Every routine is memory-safe for any bits in any lane. All but [`Operation::Write`] ignore
//! the mask, write no memory and give results in every lane. Any row may be overwritten.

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Gives four components. With `compare`, the first is the result.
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
    /// For atomics. Gives the texel's offset, below 2³¹, from the pointer at [`VIEW_BASE_OFFSET`] of the view, and a
    /// word that is zero if the texel is out of bounds.
    Locate,
    /// Gives the size in SPIR-V's order in rows 0 to 2, the level count in row 3 and the sample count in row 4.
    QuerySize,
}

impl Operation {
    pub(super) const COUNT: usize = 7;

    /// From the view pointer.
    pub const fn routine_offset(self) -> u32 {
        (self as usize * size_of::<usize>()) as u32
    }
}

pub const VIEW_BASE_OFFSET: u32 = (Operation::COUNT * size_of::<usize>()) as u32;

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

/// Which rows a call has filled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Request {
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
}

impl Request {
    pub const fn immediate(self) -> u32 {
        self.lod as u32
            | self.coordinates << 3
            | (self.compare as u32) << 6
            | (self.offset as u32) << 7
            | (self.min_lod as u32) << 8
            | (self.sample as u32) << 9
            | self.component << 10
    }

    #[inline(always)]
    pub(super) const fn from_immediate(bits: u32) -> Self {
        Self {
            lod: match bits & 7 {
                0 => Lod::Zero,
                1 => Lod::Explicit,
                2 => Lod::Implicit,
                3 => Lod::Bias,
                _ => Lod::Gradient,
            },
            coordinates: bits >> 3 & 7,
            compare: bits & 1 << 6 != 0,
            offset: bits & 1 << 7 != 0,
            min_lod: bits & 1 << 8 != 0,
            sample: bits & 1 << 9 != 0,
            component: bits >> 10 & 3,
        }
    }
}
