//! What the routines know about an image view or a buffer view.

use std::mem::offset_of;
use std::sync::LazyLock;

use ash::vk;

use super::routines::{self, Routines};
use super::ycbcr::{Conversion, Planes};
use super::{Operation, Request, VIEW_BASE_OFFSET};
use crate::abi::{Isa, MAX_LANES, Rows};
use crate::format::{Codec, Format};
use crate::resource::sampler::{WHOLE, fixed_point};
use crate::resource::{Sampler, Surface};
use crate::simd::{Int, Portable, Row, Simd, with_tier};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Sampled as a plane of one row.
    Line,
    Plane,
    Cube,
    Volume,
}

/// Each fact by level, so that lanes on different levels find theirs with one permutation.
#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Levels {
    /// The last is layers, faces or slices.
    pub size: [Row; 3],
    pub offset: Row,
    pub row_pitch: Row,
    pub slice_pitch: Row,
}

/// Indices of the swizzle beyond those of the codec's fields.
const ZERO: usize = 4;
const ONE: usize = 5;

/// Unless it has `blocks`, every texel within `levels` and `samples` is at an offset below 2³¹ from `base`, in device
/// memory that the application keeps alive, and that memory's slack follows the last.
#[repr(C)]
pub struct Texture {
    routines: Routines,
    pub(super) base: usize,
    pub(super) levels: Levels,
    pub(super) codec: Codec,
    pub(super) shape: Shape,
    pub(super) arrayed: bool,
    pub(super) integer: bool,
    pub(super) level_count: u32,
    /// In fixed point. Lookups go no finer.
    pub(super) min_level: i32,
    /// A cube is one layer.
    pub(super) layers: u32,
    pub(super) samples: u32,
    pub(super) sample_pitch: u32,
    swizzle: [usize; 4],
    /// For each field, the first row of the result that shows it, or else a spare one.
    homes: [usize; 4],
    /// Whether that leaves no row of the result to fill.
    permuted: bool,
    /// The levels of blocks, if there is no decoded copy in this format. Offsets then only number the texels.
    pub(super) blocks: Vec<Surface>,
    pub(super) planes: Option<Box<Planes>>,
}

const _: () = assert!(offset_of!(Texture, routines) == 0 && offset_of!(Texture, base) == VIEW_BASE_OFFSET as usize);

impl Texture {
    /// `levels` lie in order in memory, and are in the decoded form of `format`.
    pub fn new(
        levels: &[Surface],
        kind: vk::ImageViewType,
        format: Format,
        components: vk::ComponentMapping,
        isa: Isa,
    ) -> Self {
        use vk::ImageViewType as Kind;
        let first = &levels[0];
        let mut table = Levels::default();
        for (level, surface) in levels.iter().enumerate() {
            table.size[0][level] = surface.width;
            table.size[1][level] = surface.height;
            table.size[2][level] = surface.layers;
            table.offset[level] = (surface.address - first.address) as u32;
            table.row_pitch[level] = surface.row_pitch as u32;
            table.slice_pitch[level] = surface.layer_pitch as u32;
        }
        let shape = match kind {
            Kind::TYPE_1D | Kind::TYPE_1D_ARRAY => Shape::Line,
            Kind::CUBE | Kind::CUBE_ARRAY if first.layers >= 6 => Shape::Cube,
            Kind::TYPE_3D => Shape::Volume,
            _ => Shape::Plane,
        };
        let codec = Codec::new(format.decoded());
        let swizzle = swizzle(format, &codec, components);
        let homes = [0, 1, 2, 3].map(|field| swizzle.iter().position(|&shown| shown == field).unwrap_or(4));
        Self {
            routines: with_tier!(isa, Tier => routines::of_tier::<Tier>()),
            base: first.address,
            levels: table,
            codec,
            shape,
            arrayed: matches!(kind, Kind::TYPE_1D_ARRAY | Kind::TYPE_2D_ARRAY | Kind::CUBE_ARRAY),
            integer: format.is_integer(),
            level_count: levels.len() as u32,
            layers: if shape == Shape::Cube { first.layers / 6 } else { first.layers },
            samples: first.samples,
            sample_pitch: first.sample_pitch as u32,
            swizzle,
            homes,
            permuted: homes.iter().all(|&row| row < 4),
            blocks: Vec::new(),
            min_level: 0,
            planes: None,
        }
    }

    pub fn with_min_lod(self, lod: f32) -> Self {
        Self { min_level: fixed_point(lod, (self.level_count - 1) as f32).max(0), ..self }
    }

    /// The first whole level that can be read.
    #[inline(always)]
    pub(super) fn first_level(&self) -> u32 {
        self.min_level as u32 / WHOLE
    }

    /// Makes sampling read these planes. Queries still go by this texture.
    pub fn converting(mut self, conversion: Conversion, textures: Vec<Self>) -> Self {
        self.routines[Operation::Sample as usize] = routines::ycbcr_sample::<Portable<MAX_LANES>>();
        Self { planes: Some(Box::new(Planes { conversion, textures })), ..self }
    }

    /// Makes every lookup decode its own blocks, which is slow, and which only the portable routines do. Nothing is written.
    pub fn reading_blocks(self, blocks: Vec<Surface>) -> Self {
        let mut routines = routines::of_tier::<Portable<MAX_LANES>>();
        for operation in [Operation::Write, Operation::Locate] {
            routines[operation as usize] = routines::NULL[operation as usize];
        }
        Self { blocks, routines, ..self }
    }

    /// Every operation on it gives zeros and writes nothing.
    pub fn null() -> &'static Self {
        static NULL: LazyLock<Texture> = LazyLock::new(|| {
            let format = Format::known(vk::Format::R8_UINT);
            let levels = [Surface::row(0, format, 0)];
            let texture = Texture::new(&levels, vk::ImageViewType::TYPE_1D, format, Default::default(), Isa::Portable);
            Texture { routines: routines::NULL, ..texture }
        });
        &NULL
    }

    /// Does what a shader does, in the lanes of the tier that it was made for.
    pub fn run(&self, operation: Operation, rows: &mut Rows, sampler: &Sampler, request: Request, mask: u32) {
        routines::call(self.routines[operation as usize], rows, self, sampler, request, mask);
    }

    /// The field that a component shows, or else its constant.
    #[inline(always)]
    pub(super) fn source(&self, component: usize) -> Result<usize, u32> {
        match self.swizzle[component % 4] {
            ZERO => Err(0),
            ONE if self.integer => Err(1),
            ONE => Err(1f32.to_bits()),
            field => Ok(field % 4),
        }
    }

    /// Stores the results of an operation that gives a texel.
    #[inline(always)]
    pub(super) fn store_swizzled<S: Simd>(&self, fields: &[Int<S>; 4], rows: &mut Rows) {
        for (field, &home) in fields.iter().zip(&self.homes) {
            field.store(&mut rows.0[home]);
        }
        if self.permuted {
            return;
        }
        for component in 0..4 {
            match self.source(component) {
                Ok(field) if self.homes[field] == component => {}
                Ok(field) => rows.0[component] = rows.0[self.homes[field]],
                Err(constant) => Int::<S>::from(constant).store(&mut rows.0[component]),
            }
        }
    }
}

fn swizzle(format: Format, codec: &Codec, mapping: vk::ComponentMapping) -> [usize; 4] {
    let component = |index: usize| {
        let field = codec.fields().iter().position(|field| field.component == index);
        field.filter(|_| format.channels()[index].is_some()).unwrap_or(if index == 3 { ONE } else { ZERO })
    };
    let mapping = [mapping.r, mapping.g, mapping.b, mapping.a];
    std::array::from_fn(|index| match mapping[index] {
        vk::ComponentSwizzle::ZERO => ZERO,
        vk::ComponentSwizzle::ONE => ONE,
        vk::ComponentSwizzle::R => component(0),
        vk::ComponentSwizzle::G => component(1),
        vk::ComponentSwizzle::B => component(2),
        vk::ComponentSwizzle::A => component(3),
        _ => component(index),
    })
}
